"""The cells that each row's mass is shared among: those of its shape, its disc or its point."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burnbook import limits
from burnbook.evaluation.tables.strata import Floats, Positions
from burnbook.exports.gridding.mesh import Mesh, refuse
from burnbook.support import geometry

_DISC = np.linspace(0, 360, 64, endpoint=False)


@dataclass(frozen=True)
class Pieces:
    """Shares of rows in cells, in the order of the rows."""

    rows: Positions
    cells: Positions
    shares: Floats

    @cached_property
    def _firsts(self) -> Positions:
        return np.append(0, np.cumsum(np.bincount(self.rows)))

    def of(self, rows: Positions) -> tuple[Positions, Positions]:
        """The pieces of these rows, and for each the place of its row among them."""
        last = len(self._firsts) - 1
        starts, ends = (self._firsts[np.minimum(at, last)] for at in (rows, rows + 1))
        owners = np.repeat(np.arange(len(rows)), counts := ends - starts)
        return starts[owners] + np.arange(len(owners)) - (np.cumsum(counts) - counts)[
            owners
        ], owners


def check_pieces(count: int) -> None:
    if count > limits.GRID_PIECES:
        message = f"the rows would be cut into over {limits.GRID_PIECES:,} parts"
        refuse(message, "Give a coarser resolution, or fewer levels.", "limit")


def rings(
    longitudes: Floats, latitudes: Floats, hectares: Floats, bearings: Floats = _DISC
) -> tuple[Floats, Floats]:
    """For each point, the edge of a disc of that area."""
    radii = np.sqrt(hectares * 10_000 / np.pi)
    x, y, bearing, radius = np.broadcast_arrays(
        longitudes[:, None], latitudes[:, None], bearings, radii[:, None]
    )
    east, north, _ = geometry.ellipsoid().fwd(x.ravel(), y.ravel(), bearing.ravel(), radius.ravel())
    return x + (east.reshape(x.shape) - x + 180) % 360 - 180, north.reshape(x.shape)


def pieces_of(mesh: Mesh, cells: Positions, shapes: Mapping[int, geometry.Shape]) -> Pieces:
    """`cells` has each row's own, or −1. A row that has a shape takes that instead."""
    points = cells >= 0
    points[list(shapes)] = False
    parts = [(np.flatnonzero(points), cells[points], np.ones(points.sum()))]
    known: dict[int, list[tuple[Positions, Floats]]] = {}
    count = len(cells)
    for row, shape in shapes.items():
        if id(shape) not in known:
            known[id(shape)] = list(_shared_out(mesh, shape))
        for own, shares in known[id(shape)]:
            parts.append((np.full(len(own), row), own, shares))
            check_pieces(count := count + len(own))
    rows, own, shares = (np.concatenate(some) for some in zip(*parts, strict=True))
    order = np.argsort(rows, kind="stable")
    return Pieces(rows[order], own[order], shares[order])


def _shared_out(mesh: Mesh, shape: geometry.Shape) -> Iterator[tuple[Positions, Floats]]:
    """In longitude and the sine of latitude, areas are those of the sphere."""
    (rows, columns), sines = mesh.shape, np.sin(np.radians(np.sort(mesh.y_edges)))
    turned = geometry.unwrapped(geometry.moved(shape, mesh.turned))
    flat = geometry.shapely().transform(
        turned, lambda x, y: (x, np.sin(np.radians(y))), interleaved=False
    )
    if not flat.is_valid:
        flat = geometry.shapely().make_valid(flat, method="structure", keep_collapsed=False)
    for edges in (mesh.x_edges + turn for turn in (-720, -360, 0, 360, 720)):
        if edges[0] >= flat.bounds[2] or edges[-1] <= flat.bounds[0]:
            continue
        inside = geometry.clipped(flat, edges[0], sines[0], edges[-1], sines[-1])
        if inside.is_empty:
            continue

        def in_cells(x: Floats, y: Floats, edges: Floats = edges) -> tuple[Floats, Floats]:
            return np.interp(x, edges, np.arange(columns + 1)), np.interp(
                y, sines, np.arange(rows + 1)
            )

        cells, areas = [], []
        for column, row, shares in geometry.covered(
            geometry.moved(inside, in_cells), columns, rows
        ):
            y, x = np.nonzero(shares)
            areas.append(shares[y, x] * np.diff(sines)[row + y] * np.diff(edges)[column + x])
            y = row + y if mesh.y_edges[0] < mesh.y_edges[-1] else rows - 1 - row - y
            cells.append(y * columns + column + x)
        if areas and (whole := sum(one.sum() for one in areas)):
            yield (
                np.concatenate(cells),
                np.concatenate(areas) / whole * min(inside.area / flat.area, 1),
            )
