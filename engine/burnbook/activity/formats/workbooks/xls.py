"""xls, whose one stream is a list of records as [MS-XLS] describes them."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

import olefile
import polars as pl

from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import Grid
from burnbook.activity.formats.workbooks.package import refuse_document, refuse_password
from burnbook.activity.formats.workbooks.sheets import UNCALCULATED
from burnbook.activity.formats.workbooks.values import (
    MARKS,
    Survey,
    error_text,
    excel_sheets,
    style_marks,
)
from burnbook.errors import Location

_BEGIN, _END, _PASSWORD, _SHEET, _CALCULATED_BY = 0x809, 0x0A, 0x2F, 0x85, 0x1C1
_FORMAT, _STYLE, _ROW, _MERGED = 0x41E, 0xE0, 0x208, 0xE5
_FORMULA, _BOOLEAN_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, 0x203, 0x27E, 0xFD, 0x204, 0xD6}  # with one value
_BIFF8 = b"\x00\x06"
_HIDDEN = 0x20
_TO_BE_CALCULATED = 0x03


def xls_sheets(content: Content, file: str) -> list[Grid]:
    with content.open("rb") as stream, olefile.OleFileIO(stream) as container:
        if container.exists("EncryptedPackage"):
            refuse_password(file)
        name = next(filter(container.exists, ("Workbook", "Book")), None) or refuse_document(file)
        data = container.openstream(name).read()
    formats, format_ids, starts, calculated = {}, [], [], False
    is_unicode = data[4:6] == _BIFF8
    for kind, record in _records(data, 0):
        if kind == _PASSWORD:
            refuse_password(file)
        elif kind == _FORMAT:
            code = _string(record[4:]) if is_unicode else record[3:].decode("latin-1")
            formats[unpack_from("<H", record)[0]] = code
        elif kind == _STYLE:
            format_ids.append(unpack_from("<H", record, 2)[0])
        elif kind == _SHEET:
            name = _string(record[7:]) if is_unicode else record[7:].decode("latin-1")
            starts.append((name, unpack_from("<I", record)[0]))
        elif kind == _CALCULATED_BY:
            calculated = True
    styles, surveys = style_marks(format_ids, formats), []
    for name, start in starts:  # calamine lays out every sheet as it opens the workbook
        surveys.append(_survey(_records(data, start), styles, calculated))
        surveys[-1].extent.check(Location(file, sheet=name))
    return excel_sheets(content, file, lambda position, _: surveys[position])


def _records(data: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook or the sheet that begins here, without the charts within it."""
    depth = 0
    while at + 4 <= len(data):
        kind, size = unpack_from("<HH", data, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        at += 4 + size
        if depth == 1:
            yield kind, data[at - size : at]


def _string(data: bytes) -> str:
    return data[1:].decode("utf-16-le" if data[:1] == b"\1" else "latin-1", "replace")


def _survey(
    records: Iterator[tuple[int, bytes]], styles: dict[int, str], calculated: bool
) -> Survey:
    survey, marks = Survey(), []
    for kind, record in records:
        if kind in _CELLS:
            row, column, style = unpack_from("<3H", record)
            survey.extent.add(row + 1, column)
            mark = styles.get(style)
            if kind == _FORMULA:
                mark = _formula_mark(record, calculated) or mark
            elif kind == _BOOLEAN_OR_ERROR and record[7]:
                mark = error_text(record[6])
            if mark:
                marks.append((row + 1, column, mark))
        elif kind == _NUMBERS:
            row, first = unpack_from("<2H", record)
            for column, (style,) in enumerate(iter_unpack("<H4x", record[4:-2]), first):
                survey.extent.add(row + 1, column)
                if style in styles:
                    marks.append((row + 1, column, styles[style]))
        elif kind == _ROW and record[12] & _HIDDEN:
            line = unpack_from("<H", record)[0] + 1
            survey.hidden_lines.append((line, line))
        elif kind == _MERGED:
            for top, bottom, left, right in iter_unpack("<4H", record[2:]):
                survey.merged.append((top + 1, left, bottom + 1, right))
    survey.marks = pl.DataFrame(marks, MARKS, orient="row")
    return survey


def _formula_mark(record: bytes, calculated: bool) -> str | None:
    """A program that cannot calculate writes an empty text, or 0 and a request to calculate."""
    result, flags = record[6:14], record[14]
    is_number = result[6:] != b"\xff\xff"
    if not is_number and result[0] == 2:
        return error_text(result[2])
    is_placeholder = not any(result) and flags & _TO_BE_CALCULATED if is_number else result[0] == 3
    return UNCALCULATED if is_placeholder and not calculated else None
