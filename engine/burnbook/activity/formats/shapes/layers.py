"""Shapefiles and GeoPackages. GDAL gets a copy under our own name, and no choice of driver."""

import shutil
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NoReturn

import polars as pl

from burnbook import limits
from burnbook.activity.formats.code_pages import Guess, guess_code_page
from burnbook.activity.formats.content import Content, size_of
from burnbook.activity.formats.grid import Grid, refuse
from burnbook.activity.formats.shapes import SHAPEFILE, SIDE_SUFFIXES
from burnbook.activity.formats.shapes.features import FeatureGrid, Layer
from burnbook.errors import BurnbookError, Location, listing
from burnbook.support import geometry
from burnbook.support.extras import require

_NO_CODE_PAGE = (0, 87)  # a table's language driver: none, and "that of the machine"


def shapefile_grid(parts: Mapping[str, Content], name: str, own: str, encoding: str | None) -> Grid:
    """`parts` are by suffix, and `own` is the name of the .shp among them."""
    stem = PurePosixPath(own).stem
    if missing := [stem + one for one in SIDE_SUFFIXES[:-1] if one not in parts]:
        code = "missing-projection" if missing == [f"{stem}.prj"] else "missing-file"
        cure = "Keep all the files of a shapefile together, in one folder or one zip."
        refuse(code, f"this shapefile lacks {listing(missing)}", cure, Location(name))

    def read() -> Layer:
        with _copied(parts, name) as folder:
            with (folder / "layer.shp").open("rb") as stream:
                head = stream.read(28)
            if head[:4] != SHAPEFILE or 2 * int.from_bytes(head[24:]) > size_of(parts[".shp"]):
                _refuse_damaged(name)
            with (folder / "layer.dbf").open("rb") as stream:
                head = stream.read(12)
            count, start, width = (
                int.from_bytes(head[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12))
            )
            if start + count * width > size_of(parts[".dbf"]) or 100 + 8 * count != size_of(
                parts[".shx"]
            ):
                _refuse_damaged(name)
            if encoding or ".cpg" in parts or not (guess := _code_page(folder / "layer.dbf")):
                return _layer(str(folder / "layer.shp"), encoding=encoding)
            layer = _layer(str(folder / "layer.shp"), encoding=guess.encoding)
            return (
                layer
                if guess.encoding == "utf-8"
                else replace(layer, notices=(guess.notice(name),))
            )

    return FeatureGrid(name, read)


def _code_page(table: Path) -> Guess | None:
    """None where its text is ASCII, or it names its own."""
    content = table.read_bytes()
    start = int.from_bytes(content[8:10], "little")
    names = (content[at : at + 11].partition(b"\0")[0] for at in range(32, start - 1, 32))
    text = b" ".join([*names, *content[start:].split()])
    if text.isascii() or content[29] not in _NO_CODE_PAGE:
        return None
    return (
        Guess("utf-8") if "\ufffd" not in text.decode(errors="replace") else guess_code_page(text)
    )


def geopackage_grids(content: Content, name: str) -> list[Grid]:
    def read(layer: str) -> Layer:
        with _copied({".gpkg": content}, name) as folder:
            return _layer(f'GPKG:"{(folder / "layer.gpkg").as_posix()}"', layer=layer)

    with _copied({".gpkg": content}, name) as folder:
        address = f"{(folder / 'layer.gpkg').as_uri()}?immutable=1"
        with closing(sqlite3.connect(address, uri=True)) as database:
            made = dict(
                database.execute(
                    "SELECT name, lower(sql) FROM sqlite_master WHERE type IN ('table', 'view')"
                )
            )
            if "gpkg_contents" not in made:
                refuse(
                    "unknown-format",
                    "this database is no GeoPackage",
                    "Export it as one.",
                    Location(name),
                )
            listed = database.execute(
                "SELECT table_name FROM gpkg_contents WHERE data_type = 'features'"
            )
            layers = [one for (one,) in listed]
    # A view or a virtual table can compute anything, or read another file.
    plain = [
        one for one in layers if " ".join(str(made.get(one)).split()).startswith("create table")
    ]
    if not plain:
        refuse(
            "no-rows",
            "this GeoPackage has no plain table of features",
            "Export the layer to a new one.",
            Location(name),
        )
    return [
        FeatureGrid(name, partial(read, one), one if len(layers) > 1 else None) for one in plain
    ]


@contextmanager
def _copied(parts: Mapping[str, Content], name: str) -> Iterator[Path]:
    if sum(map(size_of, parts.values())) > limits.SHAPE_BYTES:
        message = f"a file of shapes is limited to {limits.SHAPE_BYTES:,} bytes"
        refuse("limit", message, "Split it, for example by year.", Location(name))
    with tempfile.TemporaryDirectory() as folder:
        for suffix, content in parts.items():
            with content.open("rb") as source, Path(folder, f"layer{suffix}").open("wb") as copy:
                shutil.copyfileobj(source, copy)
        try:
            yield Path(folder)
        except (BurnbookError, MemoryError):
            raise
        except Exception:  # GDAL, GEOS and SQLite each have their own
            _refuse_damaged(name)


def _refuse_damaged(name: str) -> NoReturn:
    refuse("damaged-file", "this file of shapes is damaged", "Get it again.", Location(name))


def _layer(address: str, **options: Any) -> Layer:
    reader = require("pyogrio.raw", "geo")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of rings, which are repaired and counted later
        about, _, shapes, fields = reader.read(
            address, force_2d=True, datetime_as_string=True, **options
        )
    columns = {
        str(name): _column(cells) for name, cells in zip(about["fields"], fields, strict=True)
    }
    return Layer(columns, geometry.shapely().from_wkb(shapes, on_invalid="fix"), about["crs"])


def _column(cells: Any) -> pl.Series:
    if cells.dtype.kind in "iu":
        return pl.Series(cells)
    if cells.dtype.kind == "f":  # by way of text, so that a single-precision 0.1 stays 0.1
        return pl.Series(cells, nan_to_null=True).cast(pl.String).cast(pl.Float64)
    texts = [
        None if one is None else "<Binary>" if isinstance(one, bytes) else str(one).strip()
        for one in cells
    ]
    return pl.Series(texts, dtype=pl.String).replace("", None)
