"""The cells of a regular or rotated-pole grid, on a sphere."""

from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from burnbook import limits
from burnbook.errors import InputError, Problem
from burnbook.evaluation.tables.strata import Floats, Positions
from burnbook.support.extras import require

EARTH_RADIUS = 6_371_229.0  # metres; the sphere of COSMO and of GRIB 2

DIGITS = 9  # of a degree, so that an edge at 38.3 is 38.3 and not a hair more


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
        check_size(*self.shape)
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
        return np.round((self.x_edges[1:] + self.x_edges[:-1]) / 2, DIGITS), np.round(
            (self.y_edges[1:] + self.y_edges[:-1]) / 2, DIGITS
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
        x = np.round(x - 360 * np.floor((np.round(x, DIGITS) - self.x_edges[0]) / 360), DIGITS)
        (rows, columns), northwards = self.shape, np.sort(self.y_edges)
        column = np.searchsorted(self.x_edges, x, side="right") - 1
        row = (
            np.searchsorted(
                northwards, np.minimum(np.round(y, DIGITS), np.nextafter(90, 0)), side="right"
            )
            - 1
        )
        inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        row = row if self.y_edges[0] < self.y_edges[-1] else rows - 1 - row
        return np.where(inside, row * columns + column, -1)


def check_size(rows: int, columns: int) -> None:
    if min(rows, columns) < 1 or rows * columns > limits.GRID_CELLS:
        message = (
            f"the grid would have {columns:,} by {rows:,} cells; "
            f"it may have 1 to {limits.GRID_CELLS:,}"
        )
        refuse(message, "Give other bounds, or a coarser resolution.", "limit")
