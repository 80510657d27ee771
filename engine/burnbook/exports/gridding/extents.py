"""The grid that the options ask for, or that holds the rows."""

import math

import numpy as np

from burnbook.evaluation.tables.strata import Floats
from burnbook.exports.gridding import Gridding
from burnbook.exports.gridding.mesh import DIGITS, Mesh, check_size, refuse
from burnbook.exports.gridding.netcdf_mesh import read_mesh


def make_mesh(options: Gridding, longitudes: Floats, latitudes: Floats) -> Mesh:
    """The points are those to crop to, if the options give no extent."""
    extents = [options.like, options.bounds, options.origin or options.size or options.pole]
    if sum(map(bool, extents)) > 1:
        refuse(
            "the grid is given in two ways", "Give --like, or --bounds, or --origin with --size."
        )
    if options.like:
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
    check_size(rows, columns)
    west -= 360 * (pole is None and west + dx * columns > 360 + dx)
    return Mesh(
        np.round(west + dx * np.arange(columns + 1, dtype=np.float64), DIGITS),
        np.round(south + dy * np.arange(rows + 1, dtype=np.float64), DIGITS),
        pole,
    )


def _extent(
    longitudes: Floats, latitudes: Floats, dx: float, dy: float
) -> tuple[float, float, float, float]:
    """A box of whole cells round the points: from −180° or from 0°, whichever is narrower."""
    frames = ((longitudes + 180) % 360 - 180, longitudes % 360)
    west, east = min(
        ((one.min(), one.max()) for one in frames),
        key=lambda ends: round(ends[1] - ends[0], DIGITS),
    )

    def edge(degrees: float, size: float) -> float:
        return math.floor(round(degrees / size, DIGITS - 2)) * size

    return (
        edge(west, dx),
        edge(min(latitudes.min(), 90 - dy / 2), dy),
        edge(east, dx) + dx,
        edge(min(latitudes.max(), 90 - dy / 2), dy) + dy,
    )
