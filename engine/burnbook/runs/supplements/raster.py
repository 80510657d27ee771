"""A GeoTIFF of codes, of which only the windows under the shapes are read."""

import re
import shutil
import tempfile
import warnings
import weakref
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.activity.formats.archives import Unpacker
from burnbook.activity.formats.grid import refuse
from burnbook.activity.formats.shapes.features import read_projection
from burnbook.errors import Location
from burnbook.support import geometry
from burnbook.support.extras import require

Window = tuple[int, int, int, int]  # its first column and row, its width and its height

_TIFF = re.compile(r"\.tiff?$", re.IGNORECASE)
# So that no file beside it is looked for.
_ALONE = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_TIFF_INTERNAL_MASK": "YES",
    "GDAL_CACHEMAX": 64_000_000,
}
_BLOCK_CELLS = 100_000_000


class Raster:
    def __init__(self, file: File) -> None:
        self.file, self.where = file, Location(file.name)
        self._rasterio = require("rasterio", "geo")
        self.path = self._unpacked()
        with self.opened() as dataset:
            self.width, self.height = dataset.width, dataset.height
            if dataset.count != 1 or np.prod(dataset.block_shapes[0], dtype=float) > _BLOCK_CELLS:
                self._refuse(
                    "unknown-format",
                    "a map must have one band of codes, in tiles or strips",
                    "Save it so in a GIS.",
                )
            if dataset.transform.is_identity or dataset.transform.is_degenerate:
                self._refuse(
                    "missing-projection",
                    "this TIFF does not say where it lies",
                    "Save it as a GeoTIFF.",
                )
            self._to_map, self._to_cells = dataset.transform, ~dataset.transform
            projection = read_projection(dataset.crs and dataset.crs.to_wkt(), self.where)
        self._turns = (0, 360, -360) if projection.is_geographic else (0,)
        self._projection = require("pyproj", "geo").Transformer.from_crs(
            "EPSG:4326", projection, always_xy=True
        )

    def _unpacked(self) -> Path:
        self.file.open().close()
        if not zipfile.is_zipfile(self.file.path):
            return self.file.path.resolve()
        members = Unpacker(self.file.name).members(self.file.path, _TIFF)
        if len(members) != 1:
            self._refuse(
                "unknown-format",
                f"this archive holds {len(members)} maps",
                "Unpack it, and name one.",
            )
        folder = tempfile.mkdtemp()
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        with members.popitem()[1].open("rb") as source, Path(folder, "map.tif").open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return Path(folder, "map.tif")

    def _refuse(self, code: str, message: str, cure: str) -> NoReturn:
        refuse(code, message, cure, self.where)

    @contextmanager
    def opened(self) -> Iterator[Any]:
        rasterio = self._rasterio
        try:
            with rasterio.Env(**_ALONE), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                with rasterio.open(self.path, driver="GTiff") as dataset:
                    yield dataset
        except rasterio.errors.RasterioError:
            self._refuse(
                "damaged-file",
                "this is no GeoTIFF, or a damaged one",
                "Save it as a GeoTIFF again.",
            )

    def _in_cells(self, turn: float) -> Any:
        return lambda x, y: self._to_cells * self._projection.transform(np.add(x, turn), y)

    def _read(self, dataset: Any, window: Window, windows: set[Window]) -> Any:
        """NaN where the map has no data, by its value for that or by its mask."""
        windows.add(window)
        codes = dataset.read(1, window=self._rasterio.windows.Window(*window), masked=True)
        return codes.astype(float).filled(np.nan)

    def under_point(
        self, dataset: Any, x: float, y: float, windows: set[Window]
    ) -> dict[float, float]:
        for turn in self._turns:
            with np.errstate(all="ignore"):
                column, row = self._in_cells(turn)(x, y)
            if 0 <= column < self.width and 0 <= row < self.height:
                return {
                    float(self._read(dataset, (int(column), int(row), 1, 1), windows)[0, 0]): 1.0
                }
        return {}

    def under_shape(
        self, dataset: Any, shape: geometry.Shape, windows: set[Window]
    ) -> dict[float, float]:
        """Each code's share of its area. What they leave of 1 is off the map."""
        shares: Counter[Any] = Counter()
        sides = [
            (geometry.clipped(shape, -180 - turn, -90, 180 - turn, 90), turn)
            for turn in (0, -360, 360)
        ]
        sides = [(side, turn) for side, turn in sides if not side.is_empty]
        sizes = [geometry.hectares(side) for side, _ in sides]
        for (side, first), size in zip(sides, sizes, strict=True):
            for turn in self._turns:
                with np.errstate(all="ignore"):
                    in_cells = geometry.moved(side, self._in_cells(first + turn))
                if np.isfinite(in_cells.bounds).all() and (
                    areas := self._areas(dataset, in_cells, windows)
                ):
                    inside = geometry.clipped(in_cells, 0, 0, self.width, self.height)
                    on_map = (
                        size
                        if inside is in_cells
                        else geometry.hectares(
                            geometry.unwrapped(geometry.moved(inside, self._in_degrees))
                        )
                    )
                    whole = sum(areas.values())
                    shares.update(
                        {
                            code: area / whole * min(on_map, size) / sum(sizes)
                            for code, area in areas.items()
                        }
                    )
        return dict(shares)

    def _in_degrees(self, columns: Any, rows: Any) -> Any:
        return self._projection.transform(*(self._to_map * (columns, rows)), direction="INVERSE")

    def _areas(
        self, dataset: Any, shape: geometry.Shape, windows: set[Window]
    ) -> dict[float, float]:
        left, top, right, bottom = np.clip(shape.bounds, 0, (self.width, self.height) * 2)
        if (right - left) * (bottom - top) > limits.COVER_CELLS:
            self._refuse(
                "limit",
                f"a shape spans over {limits.COVER_CELLS:,} cells of this map",
                "Use a coarser map.",
            )
        areas: Counter[Any] = Counter()
        for column, row, shares in geometry.covered(shape, self.width, self.height):
            window = (column, row, shares.shape[1], shares.shape[0])
            under = shares > 0
            codes, places = np.unique(
                self._read(dataset, window, windows)[under], return_inverse=True
            )
            sums = np.bincount(places, (shares * self._cell_areas(window))[under])
            areas.update(dict(zip(codes.astype(float).tolist(), sums.tolist(), strict=True)))
        return dict(areas)

    def _cell_areas(self, window: Window) -> Any:
        """On the ground, which differs from cell to cell in most projections. It is measured in
        nine cells, and interpolated."""
        column, row, width, height = window
        columns, rows = (np.linspace(0, size - 1, min(size, 3)) for size in (width, height))
        around = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])
        measured = np.array(
            [
                [
                    abs(
                        geometry.ellipsoid().polygon_area_perimeter(
                            *self._in_degrees(column + x + around[0], row + y + around[1])
                        )[0]
                    )
                    for x in columns
                ]
                for y in rows
            ]
        )
        if not (np.isfinite(measured) & (measured > 0)).all():  # some lie beyond the Earth's edge
            return np.nan_to_num(measured, posinf=0).max() or 1.0
        across = np.array([np.interp(np.arange(width), columns, line) for line in measured])
        weights = np.array([np.interp(np.arange(height), rows, unit) for unit in np.eye(len(rows))])
        return weights.T @ across

    def write_windows(self, windows: Iterable[Window], target: Path) -> None:
        """The same map, with nothing but these windows in it."""
        rasterio = self._rasterio
        with self.opened() as source:
            kept = {
                key: getattr(source, key)
                for key in ("width", "height", "crs", "transform", "nodata")
            }
            options = {
                "tiled": True,
                "sparse_ok": True,
                "compress": "deflate",
                "bigtiff": "if_safer",
            }
            with rasterio.open(
                target.resolve(), "w", "GTiff", count=1, dtype=source.dtypes[0], **kept, **options
            ) as copy:
                for window in (rasterio.windows.Window(*one) for one in sorted(windows)):
                    copy.write(source.read(1, window=window), 1, window=window)
                    if rasterio.enums.MaskFlags.per_dataset in source.mask_flag_enums[0]:
                        copy.write_mask(source.read_masks(1, window=window), window=window)
