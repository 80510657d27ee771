"""A frame as the rows of a sheet. Polars makes their XML, as cell by cell is far slower."""

import re
import zipfile
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import polars as pl

from burnbook.activity.formats.grid import column_letters
from burnbook.support.workbooks import CELL_CHARACTERS

_CELLS_AT_ONCE = 400_000
_UNWRITABLE = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]"
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}

Cells = list[list[str]]  # for each column of a sheet, those of the frame to try in turn


def save_with_rows(
    book: Any, frames: Mapping[Any, tuple[pl.DataFrame, Cells]], target: Path
) -> None:
    """Save an openpyxl workbook, with a frame under the one row of each of these sheets."""
    book.save(saved := BytesIO())
    parts = {sheet.path.lstrip("/"): one for sheet, one in frames.items()}
    with (
        zipfile.ZipFile(saved) as source,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in source.namelist():
            if name not in parts:
                archive.writestr(name, source.read(name))
                continue
            head, end, tail = source.read(name).partition(b"</sheetData>")
            frame, cells = parts[name]
            with archive.open(name, "w", force_zip64=frame.height * len(cells) > 10**7) as stream:
                stream.write(re.sub(rb"<dimension [^>]*>", b"", head))
                stream.writelines(_rows(frame, cells))
                stream.write(end + tail)


def _rows(frame: pl.DataFrame, cells: Cells) -> Iterator[bytes]:
    """A cell states its address only where the one before it may be missing."""
    number, pieces, follows = pl.col("#row").cast(pl.String), [], True
    for at, names in enumerate(cells):
        start = pl.lit("<c") if follows else f'<c r="{column_letters(at)}' + number + '"'
        pieces.append(pl.coalesce(_cell(start, name, frame.schema[name]) for name in names))
        follows = any(not frame[name].null_count() for name in names)
    line = pl.concat_str('<row r="' + number + '">', *pieces, pl.lit("</row>"), ignore_nulls=True)
    for some in frame.with_row_index("#row", 2).iter_slices(max(_CELLS_AT_ONCE // len(cells), 1)):
        lines = some.lazy().select(line).collect(engine="streaming")
        lines.write_csv(xml := BytesIO(), include_header=False, quote_style="never")
        yield xml.getvalue()


def _cell(start: pl.Expr, name: str, kind: pl.DataType) -> pl.Expr:
    value = pl.selectors.by_name(name).as_expr()
    if kind == pl.Boolean:
        return pl.concat_str(start, pl.lit(' t="b"><v>'), value.cast(pl.Int8), pl.lit("</v></c>"))
    if kind.is_numeric():
        return pl.concat_str(start, pl.lit("><v>"), value, pl.lit("</v></c>"))
    text = value.cast(pl.String).str.head(CELL_CHARACTERS).str.replace_all(_UNWRITABLE, "�")
    opening = pl.lit(' t="inlineStr"><is><t xml:space="preserve">')
    return pl.concat_str(start, opening, text.str.replace_many(_ESCAPES), pl.lit("</t></is></c>"))
