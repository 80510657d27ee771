"""File formats, each read as a grid of cells."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NoReturn

from burnbook.activity.formats.grid import Grid, refuse
from burnbook.errors import Location

_COMPRESSED = (b"\x1f\x8b", b"BZh9", b"7z\xbc\xaf", b"Rar!", b"\xfd7zXZ", b"%PDF")


@dataclass(frozen=True)
class File:
    path: Path
    name: str  # what to call it in messages

    @classmethod
    def of(cls, given: str | PathLike[str] | tuple[str | PathLike[str], str]) -> "File":
        path, name = given if isinstance(given, tuple) else (given, given)
        return cls(Path(path), str(name))

    def open(self) -> BinaryIO:
        try:
            return self.path.open("rb")
        except OSError as error:
            self.refuse_unreadable(error)

    def refuse_unreadable(self, error: OSError) -> NoReturn:
        message = f"cannot be read: {error.strerror}"
        refuse("unreadable-file", message, "Check the path.", Location(self.name))


def open_grids(file: File, encoding: str | None = None, separator: str | None = None) -> list[Grid]:
    """A workbook's sheets, or the one grid of another file. The content tells the format."""
    where = Location(file.name)
    try:
        with file.path.open("rb") as stream:
            start = stream.read(4096)
    except OSError as error:
        file.refuse_unreadable(error)
    if start.startswith(b"PAR1"):
        from burnbook.activity.formats.parquet import ParquetGrid

        return [ParquetGrid(file.path, file.name)]
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from burnbook.activity.formats.workbooks import open_sheets

        return open_sheets(file.path, file.name, zipped=start.startswith(b"PK"))
    if start.startswith(_COMPRESSED):
        cure = "Unpack it, or export the table as CSV or xlsx."
        refuse("unknown-format", "this is an archive or a document, not a table", cure, where)
    from burnbook.activity.formats.delimited import DelimitedGrid
    from burnbook.activity.formats.json_records import json_grid, looks_like_json
    from burnbook.activity.formats.text import TextFile

    text = TextFile(file.path, file.name, encoding)
    if text.sample.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
        cure = "Download it again as CSV, or open it in a spreadsheet and save it as xlsx."
        refuse("unknown-format", "this is a web page or XML, not a table", cure, where)
    return [json_grid(text) if looks_like_json(text.sample) else DelimitedGrid(text, separator)]
