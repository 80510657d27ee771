"""xlsb, whose parts are lists of records as [MS-XLSB] describes them."""

from collections.abc import Iterator
from struct import pack, unpack_from

import polars as pl

from burnbook.activity.formats.grid import Grid
from burnbook.activity.formats.workbooks.package import Package
from burnbook.activity.formats.workbooks.sheets import UNCALCULATED
from burnbook.activity.formats.workbooks.values import (
    MARKS,
    Survey,
    error_text,
    excel_sheets,
    style_marks,
)

_ROW, _MERGED, _SHEET, _CALCULATION = 0, 176, 156, 157
_FORMAT, _STYLE, _CELL_STYLES, _CELL_STYLES_END = 44, 47, 617, 618
_BLANK, _NUMBER_FORMULA = 1, 9
_CELLS = {*range(1, 12), 62}
_ERRORS = (3, 11)
_SHORT_CELLS = range(12, 19)  # the first seven kinds again, in the next column, which is not named
_HIDDEN, _OWN_HEIGHT = 0x1000, 0x2000


def xlsb_sheets(package: Package) -> list[Grid]:
    book = package.main_part()
    related = package.relations(book)
    parts, placeholders = {}, False
    for kind, record in _records(package.read(book)):
        if kind == _SHEET and record[8:12] != b"\xff" * 4:
            relation, end = _string(record, 8)
            parts[_string(record, end)[0]] = related[relation][1]
        elif kind == _CALCULATION and len(record) > 24:
            placeholders = bool(record[24] & 1)  # fFullCalcOnLoad
    package.measure(but=set(parts.values()))
    styles = _styles(package.read(dict(related.values()).get("styles", "xl/styles.bin")))
    return excel_sheets(
        package.content,
        package.file,
        lambda _, name: _survey(package.read(parts[name]), styles, placeholders),
    )


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and the length of a record are written seven bits to a byte."""
    at, end = 0, len(data)
    while at < end:
        kind = data[at]
        if kind & 0x80:
            at += 1
            kind = kind & 0x7F | data[at] << 7
        size = shift = 0
        while (byte := data[at := at + 1]) & 0x80 and shift < 21:
            size, shift = size | (byte & 0x7F) << shift, shift + 7
        start, at = at + 1, at + 1 + (size | byte << shift)
        yield kind, data[start:at]


def _string(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _styles(data: bytes) -> dict[int, str]:
    formats, styles, of_cells = {}, [], False
    for kind, record in _records(data):
        if kind == _FORMAT:
            formats[unpack_from("<H", record)[0]] = _string(record, 2)[0]
        elif kind in (_CELL_STYLES, _CELL_STYLES_END):
            of_cells = kind == _CELL_STYLES
        elif kind == _STYLE and of_cells:
            styles.append(unpack_from("<H", record, 2)[0])
    return style_marks(styles, formats)


def _survey(data: bytes, styles: dict[int, str], placeholders: bool) -> Survey:
    survey, marks, line, column = Survey(), [], 0, -1
    for kind, record in _records(data):
        if kind in _SHORT_CELLS:
            kind, record = kind - _SHORT_CELLS.start + _BLANK, pack("<I", column + 1) + record
        if kind in _CELLS:
            column, style = unpack_from("<II", record)
            if kind == _BLANK:
                continue
            survey.extent.add(line, column)
            if kind in _ERRORS:
                marks.append((line, column, error_text(record[8])))
            elif kind == _NUMBER_FORMULA and placeholders and not any(record[8:16]):
                marks.append((line, column, UNCALCULATED))
            elif mark := styles.get(style & 0xFFFFFF):
                marks.append((line, column, mark))
        elif kind == _ROW:
            row, _, height, flags = unpack_from("<IIHH", record)
            line, column = row + 1, -1
            if flags & _HIDDEN or (flags & _OWN_HEIGHT and not height):
                survey.hidden_lines.append((line, line))
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", record)
            survey.merged.append((top + 1, left, bottom + 1, right))
    survey.marks = pl.DataFrame(marks, MARKS, orient="row")
    return survey
