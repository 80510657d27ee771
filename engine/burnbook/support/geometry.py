"""Shapes on the Earth, in degrees of WGS 84, and the cells of a lattice that they cover."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burnbook.support.extras import require

Shape = Any  # of Shapely
Floats = NDArray[np.float64]

_TILE = 1024  # cells along the side of a window
_BENDS = 32  # pieces, at the least, along a shape's width before it is projected


def shapely() -> Any:
    return require("shapely", "geo")


@cache
def ellipsoid() -> Any:
    return require("pyproj", "geo").Geod(ellps="WGS84")


def hectares(shape: Shape) -> float:
    """Geodesic. Normalising turns the holes against their shells, so that they subtract."""
    area = ellipsoid().geometry_area_perimeter(shapely().normalize(shape))[0]
    return abs(float(area)) / 10_000


def unwrapped(shape: Shape) -> Shape:
    """One that crosses the 180th meridian goes on past it."""
    west, _, east, _ = shape.bounds
    if east - west <= 180:
        return shape
    return shapely().transform(shape, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))


def moved(shape: Shape, function: Any) -> Shape:
    """`function` takes and gives x and y. Long edges get points, so that they can bend."""
    west, south, east, north = shape.bounds
    bendable = shapely().segmentize(shape, max(east - west, north - south, 1e-9) / _BENDS)
    return shapely().transform(bendable, function, interleaved=False)


def clipped(shape: Shape, west: float, south: float, east: float, north: float) -> Shape:
    """Only what has an area is kept."""
    tools, box = shapely(), shapely().box(west, south, east, north)
    if box.contains(shape.envelope):
        return shape
    whole = (
        shape
        if shape.is_valid
        else tools.make_valid(shape, method="structure", keep_collapsed=False)
    )
    parts = tools.get_parts(tools.get_parts(whole.intersection(box)))
    return (
        tools.multipolygons(parts[tools.area(parts) > 0])
        if tools.area(parts).any()
        else tools.Polygon()
    )


def covered(shape: Shape, columns: int, rows: int) -> Iterator[tuple[int, int, Floats]]:
    """Windows of the cells under a shape that is given in cells: each one's first column and row,
    and the exact share of each cell that it covers."""
    exact = require("exactextract", "geo")
    if (inside := clipped(shape, 0, 0, columns, rows)).is_empty:
        return
    left, top, right, bottom = inside.bounds
    for row in range(int(top), int(np.ceil(bottom)), _TILE):
        for column in range(int(left), int(np.ceil(right)), _TILE):
            width, height = (
                min(int(np.ceil(end)) - start, _TILE)
                for start, end in ((column, right), (row, bottom))
            )
            if (part := clipped(inside, column, row, column + width, row + height)).is_empty:
                continue
            window = exact.raster.NumPyRasterSource(
                np.zeros((height, width), np.int8), column, row, column + width, row + height
            )
            feature = {"type": "Feature", "properties": {}, "geometry": part.__geo_interface__}
            found = exact.exact_extract(
                window, [feature], ["cell_id", "coverage"], max_cells_in_memory=4 * _TILE**2
            )[0]["properties"]
            shares = np.zeros(height * width)
            shares[found["cell_id"]] = found["coverage"]
            yield column, row, shares.reshape(height, width)[::-1]
