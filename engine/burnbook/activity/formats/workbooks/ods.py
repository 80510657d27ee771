"""ods, read as a stream.

calamine is of no use here: only a walk through every cell finds the place of a per cent, an
error or a merged cell, and that walk has the values in hand.
"""

import re
from datetime import time, timedelta
from decimal import Decimal
from functools import lru_cache
from xml.parsers import expat

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE, Grid, Merged, number_text
from burnbook.activity.formats.workbooks.package import (
    Package,
    refuse_document,
    refuse_password,
    refuse_size,
)
from burnbook.activity.formats.workbooks.sheets import UNCALCULATED, Extent, Sheet, SheetGrid
from burnbook.errors import Location

_Attributes = dict[str, str]

_CELLS = ("table-cell", "covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
_NOT_OF_THE_CELL = ("annotation", "frame", "custom-shape", "shapes", "dde-links", "tracked-changes")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_DURATION = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def ods_sheets(package: Package) -> list[Grid]:
    if b"encryption-data" in package.read("meta-inf/manifest.xml"):
        refuse_password(package.file)
    if b"spreadsheet" not in (package.read("mimetype") or b"spreadsheet"):
        refuse_document(package.file)
    reader = _Reader(package.file)
    for name in filter(package.__contains__, ("styles.xml", "content.xml")):
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.characters
        for piece in package.pieces(name):
            parser.Parse(piece)
        parser.Parse(b"", True)
    return [
        SheetGrid(table.sheet, package.file, table.name, hidden=table.hidden)
        for table in reader.tables
    ] or refuse_document(package.file)


class _Table:
    """Repeated rows and cells stay folded until the sheet is known to be within the limits."""

    def __init__(self, file: str, name: str, hidden: bool) -> None:
        self.file, self.name, self.hidden = file, name, hidden
        self.extent = Extent()
        self.runs: list[tuple[int, int, int, int, str]] = []  # line, rows, column, columns, text
        self.spans: list[tuple[int, int, int, int, int, int]] = []  # the same, and merged size
        self.hidden_lines: list[tuple[int, int]] = []

    def sheet(self) -> Sheet:
        self.extent.check(where := Location(self.file, sheet=self.name))
        size = sum(rows * count * len(text) for _, rows, _, count, text in self.runs)
        if size > limits.UNPACKED_WORKBOOK_BYTES:
            refuse_size(where)
        height = self.extent.last_line
        columns: dict[int, list[str | None]] = {}
        for line, rows, first, count, text in self.runs:
            for column in range(first, first + count):
                if column not in columns:
                    columns[column] = [None] * height
                columns[column][line - 1 : line - 1 + rows] = [text] * rows
        cells = pl.DataFrame(
            [pl.int_range(1, height + 1, dtype=pl.Int64, eager=True).alias(LINE)]
            + [pl.Series(str(key), texts, pl.String) for key, texts in columns.items()]
        )
        merged: list[Merged] = [
            (top, left, top + down - 1, left + across - 1)
            for line, rows, first, count, down, across in self.spans
            for top in range(line, min(line + rows, height + 1))
            for left in range(first, min(first + count, self.extent.last_column + 1))
        ]
        return Sheet(cells, merged, self.hidden_lines)


@lru_cache(1024)
def _local(name: str) -> str:
    """Without its prefix. LibreOffice's own value-type differs from the standard's on errors."""
    prefix, _, local = name.rpartition(":")
    return name if prefix == "calcext" else local


@lru_cache(1024)
def _locals(*names: str) -> tuple[str, ...]:
    return tuple(map(_local, names))


class _Reader:
    def __init__(self, file: str) -> None:
        self.file = file
        self.tables: list[_Table] = []
        self.per_cent_styles: set[str] = set()  # of numbers, and of the cells that use them
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.line, self.rows, self.column = 1, 1, 0
        self.cell: _Attributes | None = None
        self.paragraphs: list[str] = []
        self.in_paragraph = False
        self.skipped = 0  # the depth within a comment or a drawing
        self.folded: list[bool] = []  # for each group of rows that is open

    def start(self, name: str, given: _Attributes) -> None:
        tag = _local(name)
        if self.skipped or tag in _NOT_OF_THE_CELL:
            self.skipped += 1
            return
        attributes = given and dict(zip(_locals(*given), given.values(), strict=True))
        if self.cell is not None:
            self._start_within_cell(tag, attributes)
        elif tag in _CELLS:
            self.cell, self.paragraphs = attributes, []
        elif tag == "table-row":
            self.rows, self.column = _count(attributes, "number-rows-repeated"), 0
            if attributes.get("visibility", "visible") != "visible" or any(self.folded):
                self.tables[-1].hidden_lines.append((self.line, self.line + self.rows - 1))
        elif tag == "table-row-group":
            self.folded.append(attributes.get("display") == "false")
        elif tag == "table":
            hidden = attributes.get("style-name") in self.hidden_styles
            self.tables.append(_Table(self.file, attributes.get("name") or "Sheet", hidden))
            self.line = 1
        elif tag in ("style", "percentage-style"):
            self.style = attributes.get("name", "")
            if tag != "style" or attributes.get("data-style-name") in self.per_cent_styles:
                self.per_cent_styles.add(self.style)
        elif tag == "table-properties" and attributes.get("display") == "false":
            self.hidden_styles.add(self.style)

    def _start_within_cell(self, tag: str, attributes: _Attributes) -> None:
        if tag in ("p", "h"):
            self.paragraphs.append("")
            self.in_paragraph = True
        elif tag in _SPACES:
            self.characters(_SPACES[tag] * _count(attributes, "c"))
        elif not self.in_paragraph or tag == "table":
            self.skipped = 1

    def characters(self, text: str) -> None:
        is_read = self.in_paragraph and not self.skipped
        if is_read and len(self.paragraphs[-1]) <= limits.CELL_CHARACTERS:
            self.paragraphs[-1] += text

    def end(self, name: str) -> None:
        tag = _local(name)
        if self.skipped:
            self.skipped -= 1
        elif tag in ("p", "h"):
            self.in_paragraph = False
        elif tag in _CELLS and self.cell is not None:
            self._add(self.cell, is_covered=tag != "table-cell")
            self.cell = None
        elif tag == "table-row":
            self.line += self.rows
        elif tag == "table-row-group":
            self.folded.pop()

    def _add(self, cell: _Attributes, *, is_covered: bool) -> None:
        table, count = self.tables[-1], _count(cell, "number-columns-repeated")
        place = self.line, self.rows, self.column, count
        self.column += count
        if not is_covered and (text := self._text(cell)):
            table.runs.append((*place, text))
            table.extent.add(self.line + self.rows - 1, self.column - 1)
        if "number-rows-spanned" in cell or "number-columns-spanned" in cell:
            size = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            table.spans.append((*place, *size))

    def _text(self, cell: _Attributes) -> str:
        kind, shown = cell.get("value-type"), "\n".join(self.paragraphs).strip()
        is_formula = "formula" in cell
        if cell.get("calcext:value-type") == "error" or (is_formula and shown.startswith("#")):
            return shown or "#ERROR!"
        if kind in _NUMBERS and cell.get("value"):
            number = float(cell["value"])
            # A spreadsheet also writes what a result looks like, and a placeholder has no look.
            if is_formula and not (number or self.paragraphs or "calcext:value-type" in cell):
                return UNCALCULATED
            if kind == "percentage" or cell.get("style-name") in self.per_cent_styles:
                return f"{number_text(float(Decimal(repr(number)) * 100))}%"
            return number_text(number)
        if kind == "date" and (day := cell.get("date-value")):
            day = day.replace("T", " ").removesuffix(" 00:00:00")
            return f"{day} 00:00:00" if ":" in shown and ":" not in day else day
        if kind == "time" and (parts := _DURATION.fullmatch(cell.get("time-value", ""))):
            return _clock(*(float(part or 0) for part in parts.groups()))
        if kind == "boolean":
            return cell.get("boolean-value", shown).lower()
        if is_formula and not self.paragraphs and "string-value" not in cell:
            return UNCALCULATED
        return cell.get("string-value", "").strip() or shown


def _count(attributes: _Attributes, name: str) -> int:
    if name not in attributes:
        return 1
    count = max(int(attributes[name]), 1)
    return min(count, limits.CELL_CHARACTERS + 1) if name == "c" else count


def _clock(days: float, hours: float, minutes: float, seconds: float) -> str:
    span = timedelta(days=days, hours=hours, minutes=minutes, seconds=round(seconds))
    if span.days:
        return str(span)
    return str(time(span.seconds // 3600, span.seconds // 60 % 60, span.seconds % 60))
