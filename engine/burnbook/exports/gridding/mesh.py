"""The cells of a regular or rotated-pole grid, on a sphere."""

import math
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from burnbook import limits
from burnbook.errors import InputError, Problem
from burnbook.evaluation.strata import Floats, Positions
from burnbook.exports.gridding import Gridding
from burnbook.extras import require

EARTH_RADIUS = 6_371_229.0  # metres; the sphere of COSMO and of GRIB 2

_DIGITS = 9  # of a degree, so that an edge at 38.3 is 38.3 and not a hair more


def refuse(message: str, cure: str, code: str = "usage") -> NoReturn:
    raise InputError(Problem(code, message, cure))


@dataclass(frozen=True)
class Mesh:
    x_edges: Floats  # eastwards
    y_edges: Floats  # northwards, or southwards as in some models' files
    pole: tuple[float, float, float] | None = (
        None  # its longitude, its latitude, and the grid's turn
    )

    def __post_init__(self) -> None:
        _check_size(*self.shape)
        if (
            self.x_edges[-1] - self.x_edges[0] > 360 + 1e-6
            or np.abs(self.y_edges).max() > 90 + 1e-6
        ):
            refuse(
                "the grid goes past a pole, or more than once round the Earth",
                "Correct its bounds or its size.",
            )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.y_edges) - 1, len(self.x_edges) - 1

    def centres(self) -> tuple[Floats, Floats]:
        return np.round((self.x_edges[1:] + self.x_edges[:-1]) / 2, _DIGITS), np.round(
            (self.y_edges[1:] + self.y_edges[:-1]) / 2, _DIGITS
        )

    def areas(self) -> Floats:
        bands = np.abs(np.diff(np.sin(np.radians(self.y_edges))))
        return np.asarray(EARTH_RADIUS**2 * np.outer(bands, np.radians(np.diff(self.x_edges))))

    def mapping(self) -> dict[str, Any]:
        """The attributes of CF's grid mapping."""
        if self.pole is None:
            return {"grid_mapping_name": "latitude_longitude", "earth_radius": EARTH_RADIUS}
        names = (
            "grid_north_pole_longitude",
            "grid_north_pole_latitude",
            "north_pole_grid_longitude",
        )
        return {
            "grid_mapping_name": "rotated_latitude_longitude",
            "earth_radius": EARTH_RADIUS,
        } | dict(zip(names, self.pole, strict=True))

    def turned(self, x: Floats, y: Floats, *, back: bool = False) -> tuple[Floats, Floats]:
        """True longitudes and latitudes in the grid's own coordinates, or the way `back`."""
        if self.pole is None:
            return x, y
        pyproj = require("pyproj", "grid")
        rotated = pyproj.CRS.from_cf(self.mapping())
        transformer = pyproj.Transformer.from_crs(rotated.source_crs, rotated, always_xy=True)
        turned: tuple[Floats, Floats] = transformer.transform(
            x, y, direction="INVERSE" if back else "FORWARD"
        )
        return turned

    def cells(self, longitudes: Floats, latitudes: Floats) -> Positions:
        """Each point's cell, counted row by row, or −1. A cell holds its west and south edges."""
        x, y = self.turned(longitudes, latitudes)
        x = np.round(x - 360 * np.floor((np.round(x, _DIGITS) - self.x_edges[0]) / 360), _DIGITS)
        (rows, columns), northwards = self.shape, np.sort(self.y_edges)
        column = np.searchsorted(self.x_edges, x, side="right") - 1
        row = (
            np.searchsorted(
                northwards, np.minimum(np.round(y, _DIGITS), np.nextafter(90, 0)), side="right"
            )
            - 1
        )
        inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        row = row if self.y_edges[0] < self.y_edges[-1] else rows - 1 - row
        return np.where(inside, row * columns + column, -1)


def make_mesh(options: Gridding, longitudes: Floats, latitudes: Floats) -> Mesh:
    """The points are those to crop to, if the options give no extent."""
    extents = [options.like, options.bounds, options.origin or options.size or options.pole]
    if sum(map(bool, extents)) > 1:
        refuse(
            "the grid is given in two ways", "Give --like, or --bounds, or --origin with --size."
        )
    if options.like:
        from burnbook.exports.gridding.netcdf_mesh import read_mesh

        return read_mesh(options.like)
    dx, dy = (
        options.resolution if isinstance(options.resolution, tuple) else (options.resolution,) * 2
    )
    numbers = (*(options.bounds or ()), *(options.origin or ()), *(options.pole or ()))
    if not (
        1e-5 <= dx <= 360 and 1e-5 <= dy <= 180 and all(abs(number) <= 720 for number in numbers)
    ):
        refuse(
            "the grid's degrees are out of range",
            "Give a resolution such as 0.1, and real coordinates.",
        )
    if extents[2]:
        if not (options.origin and options.size) or (options.pole and abs(options.pole[1]) > 90):
            refuse(
                "this grid needs an origin and a size, and a pole within 90°",
                "Give --origin X,Y --size NX,NY, and --pole LON,LAT to rotate it.",
            )
        pole = (float(options.pole[0]), float(options.pole[1]), 0.0) if options.pole else None
        return _regular(
            options.origin[0] - dx / 2, options.origin[1] - dy / 2, dx, dy, *options.size, pole
        )
    west, south, east, north = options.bounds or _extent(longitudes, latitudes, dx, dy)
    counts = ((east if east > west else east + 360) - west) / dx, (north - south) / dy
    if any(abs(count - round(count)) > 1e-6 for count in counts):
        refuse(
            "the bounds are not a whole number of cells apart",
            "Correct the bounds or the resolution.",
        )
    return _regular(west, south, dx, dy, round(counts[0]), round(counts[1]))


def _regular(
    west: float,
    south: float,
    dx: float,
    dy: float,
    columns: int,
    rows: int,
    pole: tuple[float, float, float] | None = None,
) -> Mesh:
    _check_size(rows, columns)
    return Mesh(
        np.round(west + dx * np.arange(columns + 1, dtype=np.float64), _DIGITS),
        np.round(south + dy * np.arange(rows + 1, dtype=np.float64), _DIGITS),
        pole,
    )


def _check_size(rows: int, columns: int) -> None:
    if min(rows, columns) < 1 or rows * columns > limits.GRID_CELLS:
        message = (
            f"the grid would have {columns:,} by {rows:,} cells; "
            f"it may have 1 to {limits.GRID_CELLS:,}"
        )
        refuse(message, "Give other bounds, or a coarser resolution.", "limit")


def _extent(
    longitudes: Floats, latitudes: Floats, dx: float, dy: float
) -> tuple[float, float, float, float]:
    """The least box of whole cells that holds the points. It may cross the 180th meridian."""
    eastwards = np.unique((longitudes + 180) % 360 - 180)
    gaps = np.diff(eastwards, append=eastwards[0] + 360)
    widest = len(gaps) - 1 if gaps[-1] == gaps.max() else int(gaps.argmax())
    west, east = (
        eastwards[(widest + 1) % len(gaps)],
        eastwards[widest] + 360 * (widest < len(gaps) - 1),
    )

    def edge(degrees: float, size: float) -> float:
        return math.floor(round(degrees / size, _DIGITS - 2)) * size

    return (
        edge(west, dx),
        edge(min(latitudes.min(), 90 - dy / 2), dy),
        edge(east, dx) + dx,
        edge(min(latitudes.max(), 90 - dy / 2), dy) + dy,
    )
