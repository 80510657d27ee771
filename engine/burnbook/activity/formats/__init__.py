"""File formats, each read as a grid of cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NoReturn

import polars as pl

from burnbook import limits
from burnbook.activity.formats import shapes
from burnbook.activity.formats.archives import Unpacker, is_compressed
from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import Grid, Record, refuse
from burnbook.errors import InputError, Location
from burnbook.support.writing import LOCKED

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLE = b"\xd0\xcf\x11\xe0"
_UNREAD = (b"7z\xbc\xaf", b"Rar!", b"\x28\xb5\x2f\xfd", b"%PDF")


@dataclass(frozen=True)
class File:
    path: Path
    name: str  # what to call it in messages

    def open(self) -> BinaryIO:
        try:
            return self.path.open("rb")
        except OSError as error:
            self.refuse_unreadable(error)

    def refuse_unreadable(self, error: OSError) -> NoReturn:
        message = f"cannot be read: {error.strerror}"
        cure = (
            f"{LOCKED} Check its permissions."
            if isinstance(error, PermissionError)
            else "Check the path."
        )
        refuse("unreadable-file", message, cure, Location(self.name))


def open_grids(file: File, encoding: str | None = None, separator: str | None = None) -> list[Grid]:
    """A workbook's sheets, a zip's tables, or one grid. The content tells the format."""
    if (name := file.path.name).startswith("~$") and ".xls" in name:
        message = "this is the lock that Excel keeps beside an open workbook"
        refuse("unknown-format", message, f"Name {name[2:]} itself.", Location(file.name))
    try:
        return _Opener(file.name, encoding, separator).grids(file.path, file.name, 0)
    except OSError as error:
        file.refuse_unreadable(error)


class _Opener:
    def __init__(self, file: str, encoding: str | None, separator: str | None) -> None:
        self.file, self.encoding, self.separator = file, encoding, separator
        self.beside: dict[Content, dict[str, Content]] = {}  # of a shapefile, by suffix
        self.inner: dict[Content, str] = {}  # its name in a zip

    @cached_property
    def unpacker(self) -> Unpacker:
        return Unpacker(self.file)

    def grids(self, content: Content, name: str, depth: int) -> list[Grid]:
        with content.open("rb") as stream:
            start = stream.read(4096)
        if start.startswith(b"PAR1"):
            from burnbook.activity.formats.parquet import ParquetGrid

            return [ParquetGrid(content, name)]
        if start.startswith(shapes.SQLITE):
            from burnbook.activity.formats.shapes.layers import geopackage_grids

            return geopackage_grids(content, name)
        if start.startswith(shapes.SHAPEFILE):
            from burnbook.activity.formats.shapes.layers import shapefile_grid

            parts = {".shp": content, **self.beside.get(content, {})}
            return [shapefile_grid(parts, name, self.inner.get(content, name), self.encoding)]
        if start.startswith((*_ZIP, _OLE)):
            from burnbook.activity.formats.workbooks import is_workbook, open_sheets

            if start.startswith(_OLE) or is_workbook(content, name):
                return open_sheets(content, name)
        elif not is_compressed(start):
            return [self._text_grid(content, name, start)]
        if depth == limits.ARCHIVE_NESTING:
            message = f"archives lie more than {limits.ARCHIVE_NESTING} deep in one another"
            refuse("limit", message, "Unpack it.", Location(name))
        if is_compressed(start):
            return self.grids(self.unpacker.stream(content, start), name, depth + 1)
        members = self.unpacker.members(content)
        for member in [one for one in members if one.lower().endswith(".shp")]:
            sides = (
                one
                for one in list(members)
                if one[:-4] == member[:-4] and one.lower().endswith(shapes.SIDE_SUFFIXES)
            )
            self.beside[members[member]] = {one[-4:].lower(): members.pop(one) for one in sides}
            self.inner[members[member]] = member
        if len(members) == 1:
            return self.grids(members.popitem()[1], name, depth + 1)
        return [
            grid
            for member, unpacked in members.items()
            for grid in self._as_sheets(unpacked, name, member, depth + 1)
        ]

    def _as_sheets(self, content: Content, archive: str, member: str, depth: int) -> list[Grid]:
        """One of several tables in a zip is chosen as a sheet is, by its name."""
        name = f"{archive}/{member}"
        try:
            grids = self.grids(content, name, depth)
        except InputError as error:
            grids = [_Unreadable(name, error)]
        for grid in grids:
            grid.file, grid.sheet = archive, f"{member}/{grid.sheet}" if grids[1:] else member
        return grids

    def _text_grid(self, content: Content, name: str, start: bytes) -> Grid:
        from burnbook.activity.formats.delimited import DelimitedGrid
        from burnbook.activity.formats.json_records import json_grid, looks_like_json
        from burnbook.activity.formats.text import TextFile

        where = Location(name)
        if start.startswith(_UNREAD) or start[257:263] in (b"ustar\0", b"ustar "):
            cure = "Unpack it, or export the table as CSV or xlsx. Only zip, gzip, bzip2 and xz"
            message = "this is an archive or a document, not a table"
            refuse("unknown-format", message, f"{cure} are unpacked here.", where)
        text = TextFile(content, name, self.encoding)
        if text.sample.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
            cure = "Download it again as CSV, or open it in a spreadsheet and save it as xlsx."
            refuse("unknown-format", "this is a web page or XML, not a table", cure, where)
        is_json = looks_like_json(text.sample)
        if is_json and shapes.is_geojson(text.sample):
            from burnbook.activity.formats.shapes.geojson import geojson_grid

            return geojson_grid(text)
        return json_grid(text) if is_json else DelimitedGrid(text, self.separator)


class _Unreadable(Grid):
    """A file of a zip, whose fault matters only when no other table is asked for."""

    def __init__(self, file: str, error: InputError) -> None:
        super().__init__(file)
        self.error = error

    @property
    def preview(self) -> list[Record]:
        raise self.error

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        raise self.error
