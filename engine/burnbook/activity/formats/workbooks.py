"""Workbooks.

xlsx goes through openpyxl, which streams and tells a percentage or an error from a plain cell.
xls and ods go through calamine, which gives an error as an empty cell.
"""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from burnbook import limits
from burnbook.activity.formats.grid import Grid, Record, RecordGrid, number_text, refuse
from burnbook.errors import BurnbookError, Location

_UNCALCULATED = re.compile(rb'<c r="(\w+)"[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_ODS_PARTS = re.compile(
    rb"<table:(table-row|table-cell|covered-table-cell|table)\s([^>]*)>|<table:(table-row)>"
)
_PIECE_BYTES = 4 << 20


def open_sheets(path: Path, file: str, *, zipped: bool) -> list[Grid]:
    with _reading(file):
        if not zipped:
            return _calamine_sheets(path, file)
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                message = f"the workbook unpacks to over {limits.UNPACKED_WORKBOOK_BYTES:,} bytes"
                refuse("limit", message, "Save the sheet as CSV.", Location(file))
            names = archive.namelist()
            if "content.xml" in names:
                _check_ods_size(archive, file)
                return _calamine_sheets(path, file)
        if "[Content_Types].xml" not in names:
            refuse(
                "unknown-format", "this is an archive, not a table", "Unpack it.", Location(file)
            )
        with _xlsx(path) as book:
            sheets = [(sheet.title, sheet.sheet_state != "visible") for sheet in book.worksheets]
    grids: list[Grid] = []
    for name, hidden in sheets:
        grids.append(RecordGrid(partial(_xlsx_rows, path, file, name), file, name))
        grids[-1].hidden = hidden
    return grids


@contextmanager
def _reading(file: str) -> Iterator[None]:
    try:
        yield
    except BurnbookError:
        raise
    except Exception:  # a damaged workbook can fail anywhere inside these libraries
        message = "this workbook is damaged, or is protected by a password"
        refuse(
            "damaged-file", message, "Open it in a spreadsheet, and save it again.", Location(file)
        )


@contextmanager
def _xlsx(path: Path) -> Iterator[Any]:
    import openpyxl

    with path.open("rb") as stream:  # by name, openpyxl would insist on the extension
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        yield book


def _xlsx_rows(path: Path, file: str, name: str) -> Iterator[Record]:
    with _reading(file), _xlsx(path) as book:
        sheet = book[name]
        sheet.reset_dimensions()  # the size that a sheet claims is often wrong
        with zipfile.ZipFile(path) as archive:
            uncalculated = {
                match[1].decode()
                for piece in _pieces(archive, sheet._worksheet_path, b"</c>")
                if b"<f" in piece
                for match in _UNCALCULATED.finditer(piece)
                if b't="str"' not in match[0]
            }
        for line, row in enumerate(sheet.iter_rows(), 1):
            if row:
                yield line, [_xlsx_text(cell, uncalculated) for cell in row]


def _xlsx_text(cell: Any, uncalculated: set[str]) -> str:
    value = cell.value
    if value is None:
        is_formula = uncalculated and getattr(cell, "coordinate", None) in uncalculated
        return "a formula that was never calculated" if is_formula else ""
    if isinstance(value, str):
        return value.strip()
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if type(value) in (int, float) and "%" in shown:
        return f"{number_text(float(Decimal(repr(value)) * 100))}%"
    return (
        value.isoformat(" ")
        if isinstance(value, datetime) and "h" in shown.lower()
        else _text(value)
    )


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return number_text(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value).strip()


def _calamine_sheets(path: Path, file: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with path.open("rb") as stream:
        book = CalamineWorkbook.from_filelike(stream)

    def rows(name: str) -> Iterator[Record]:
        with _reading(file):
            cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return ((line, [_text(value) for value in row]) for line, row in enumerate(cells, 1))

    grids: list[Grid] = []
    for sheet in book.sheets_metadata:
        grids.append(RecordGrid(partial(rows, sheet.name), file, sheet.name))
        grids[-1].hidden = sheet.visible != SheetVisibleEnum.Visible
        grids[-1].hides_percentages = True
    return grids


def _pieces(archive: zipfile.ZipFile, name: str, boundary: bytes) -> Iterator[bytes]:
    """A member's XML, cut only after `boundary`."""
    rest = b""
    with archive.open(name) as stream:
        while data := stream.read(_PIECE_BYTES):
            whole, found, rest = (rest + data).rpartition(boundary)
            yield whole + found
            rest = rest[-_PIECE_BYTES:]


def _check_ods_size(archive: zipfile.ZipFile, file: str) -> None:
    """calamine fills the rectangle up to the last value, however few bytes describe it."""
    rows = columns = widest = 0
    for piece in _pieces(archive, "content.xml", b">"):
        for part in _ODS_PARTS.finditer(piece):
            tag, attributes = part[1] or part[3], part[2] or b""
            repeat = re.search(rb'-repeated="(\d+)"', attributes)
            count = int(repeat[1]) if repeat else 1
            if tag == b"table":
                rows = widest = 0
            elif tag == b"table-row":
                rows, columns = rows + count, 0
            else:
                columns += count
                if (
                    b"value-type" in attributes
                    and rows * (widest := max(widest, columns)) > limits.WORKBOOK_CELLS
                ):
                    message = f"a sheet spans more than {limits.WORKBOOK_CELLS:,} cells"
                    refuse(
                        "limit",
                        message,
                        "Delete the stray cells, or save it as CSV.",
                        Location(file),
                    )
