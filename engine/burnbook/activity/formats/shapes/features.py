"""Features as a table: their attributes, and then the area and the position of each shape."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from burnbook.activity.formats.grid import CHUNK_CELLS, LINE, PREVIEW_ROWS, Grid, Record, refuse
from burnbook.activity.formats.shapes import AREA, LATITUDE, LONGITUDE
from burnbook.errors import Location, counted
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.support import geometry
from burnbook.support.extras import require

_NAMES_A_FILE = re.compile(
    r"(?:grids|init|file)=\S*[/\\]|PARAMETERFILE\[[^\]]*[/\\]", re.IGNORECASE
)


@dataclass(frozen=True)
class Layer:
    attributes: dict[str, pl.Series]
    shapes: Any  # an array, with None for a feature that has none
    projection: str | None
    notices: tuple[Notice, ...] = ()


def read_projection(text: str | None, where: Location) -> Any:
    pyproj, cure = require("pyproj", "geo"), "Assign it in a GIS, and save the file again."
    try:
        found = (
            pyproj.CRS.from_user_input(text) if text and not _NAMES_A_FILE.search(text) else None
        )
    except pyproj.exceptions.CRSError:
        found = None
    if (
        found is None
        or not (found.is_geographic or found.is_projected)
        or "Undefined" in found.name
    ):
        refuse("missing-projection", "it declares no projection that is known", cure, where)
    return found


def _are_degrees(shapes: Any) -> bool:
    """As metres, they would lie at the origin and none would be larger than a room."""
    sizes = geometry.shapely().area(shapes)
    bounds = geometry.shapely().bounds(shapes[sizes > 0])
    return bool(len(bounds) and (np.abs(bounds) <= (360, 90, 360, 90)).all())


class FeatureGrid(Grid):
    """Features count from 1, so the headings stand as line 0."""

    headed = typed = True

    def __init__(self, file: str, read: Callable[[], Layer], sheet: str | None = None) -> None:
        super().__init__(file, sheet)
        self._read, self._repaired = read, list[int]()

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location(self.origin.file, sheet=self.origin.sheet, row=line or None)

    @cached_property
    def _layer(self) -> Layer:
        return self._read()

    @cached_property
    def shapes(self) -> Any:
        """In degrees of WGS 84, valid, and unbroken at the 180th meridian."""
        shapely, shapes = geometry.shapely(), self._layer.shapes.copy()
        source = read_projection(self._layer.projection, self.locate())
        to_degrees = require("pyproj", "geo").Transformer.from_crs(
            source, "EPSG:4326", always_xy=True
        )
        shapes[shapely.is_empty(shapes)] = None
        if source.is_projected and _are_degrees(shapes):
            self._refuse_place(0)
        for at, shape in ((at, one) for at, one in enumerate(shapes) if one is not None):
            if not np.isfinite(shape.bounds).all():
                self._refuse_place(at)
            if shape.geom_type == "GeometryCollection":
                parts = shapely.get_parts(shapely.get_parts(shape))
                shape = (
                    shapely.multipolygons(parts[shapely.area(parts) > 0]) if shape.area else shape
                )
            was_valid, is_surface = shape.is_valid, shapely.get_dimensions(shape) == 2
            if source.is_projected and is_surface and was_valid:
                shape = geometry.moved(shape, to_degrees.transform)
            else:
                shape = shapely.transform(shape, to_degrees.transform, interleaved=False)
            if not (np.abs(shape.bounds) <= (360, 90, 360, 90)).all():
                self._refuse_place(at)
            shape = geometry.unwrapped(shape)
            if shape.bounds[2] - shape.bounds[0] > 180:
                self._refuse_place(at)
            if not shape.is_valid:
                shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
                self._repaired += [at + 1] * (not was_valid)
            shapes[at] = None if shape.is_empty else shape
        return shapes

    def _refuse_place(self, at: int) -> None:
        message = "this shape's coordinates do not fit the file's projection"
        cure = (
            "Assign the right one in a GIS. GeoJSON that names none is in longitude and latitude."
        )
        refuse("missing-projection", message, cure, self.locate(at + 1))

    @cached_property
    def _table(self) -> pl.DataFrame:
        shapely, shapes = geometry.shapely(), self.shapes
        areas = [geometry.hectares(one) if one is not None and one.area else None for one in shapes]
        points = shapely.point_on_surface(shapes)
        own = {
            AREA: pl.Series(areas, dtype=pl.Float64),
            LATITUDE: pl.Series(shapely.get_y(points), nan_to_null=True),
            LONGITUDE: pl.Series((shapely.get_x(points) + 180) % 360 - 180, nan_to_null=True),
        }
        attributes = {
            name + " attribute" * (name.casefold() in own): one
            for name, one in self._layer.attributes.items()
        }
        self.check_size(0, [*attributes, *own])
        return pl.DataFrame(attributes | own)

    @cached_property
    def preview(self) -> list[Record]:
        rows = self._table.head(PREVIEW_ROWS).cast(pl.String).fill_null("").rows()
        return [(0, self._table.columns), *((n, list(row)) for n, row in enumerate(rows, 1))]

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        table = self._table.select(pl.nth(n).alias(str(n)) for n in range(self._table.width))
        lines = pl.int_range(1, table.height + 1, dtype=pl.Int64).alias(LINE)
        return table.with_columns(lines).iter_slices(max(CHUNK_CELLS // width, 1))

    def notices(self) -> list[Notice]:
        shapely, notices = geometry.shapely(), list(self._layer.notices)
        is_spread = (shapely.area(self.shapes) == 0) & (
            shapely.get_num_coordinates(self.shapes) > 1
        )
        for code, rows, what in (
            ("shapes-repaired", self._repaired, "with invalid rings, repaired"),
            (
                "shape-as-point",
                list(np.flatnonzero(is_spread) + 1),
                "of lines or several points, each taken to be at one of its points",
            ),
        ):
            if rows:
                first = self.locate(int(rows[0]))
                notices.append(
                    Notice(code, f"{counted(len(rows), 'shape')} {what}; the first is {first}.")
                )
        return notices
