"""Excel's three formats: calamine reads the values, and a survey adds what it leaves out."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import Any

import polars as pl
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import LINE, PREVIEW_ROWS, Grid, Merged, number_texts
from burnbook.activity.formats.workbooks.package import refuse_document
from burnbook.activity.formats.workbooks.sheets import (
    UNCALCULATED,
    Extent,
    Sheet,
    SheetGrid,
    within,
)
from burnbook.errors import Location
from burnbook.language.units import is_unit

# A mark is one of these formats, or else the text that stands for the cell.
PER_CENT = "%"
CLOCK = "h"  # midnight is then a time, and not just a day
UNIT = "in "  # and then the unit that a format shows beside the number
MARKS = pl.Schema({LINE: pl.Int64, "column": pl.Int64, "mark": pl.String})

_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", 22: "m/d/yy h:mm"}
_FORMAT_PARTS = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<symbol>[^\]-]*)[^\]]*\]|(?P<raised>[²³])'
    r"|[_*].|\[[^\]]*\]"  # padding and colours
)
_UNSCALED = re.compile(r"General|[#0?,.]*[#0?]", re.IGNORECASE)  # a last comma shows thousands
_NUMBERS = frozenset({float, int})
_TEXTS: dict[type, Callable[[Any], str | None]] = {
    bool: lambda value: str(value).lower(),
    datetime: lambda value: value.isoformat(" ").removesuffix(" 00:00:00"),
    **dict.fromkeys(_NUMBERS, lambda _: None),
}
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


@dataclass
class Survey:
    """What one pass over a sheet finds."""

    extent: Extent = field(default_factory=Extent)
    marks: pl.DataFrame = field(default_factory=MARKS.to_frame)
    uncalculated: list[Merged] = field(default_factory=list)  # the ranges of array formulas
    merged: list[Merged] = field(default_factory=list)
    hidden_lines: list[tuple[int, int]] = field(default_factory=list)


def style_marks(format_ids: Iterable[int], formats: Mapping[int, str]) -> dict[int, str]:
    """The styles that bear on a value, by their position."""
    marks = {}
    for style, number in enumerate(format_ids):
        code = formats.get(number) or _BUILT_IN_FORMATS.get(number, "")
        shown = _FORMAT_PARTS.sub("", code)
        if "%" in shown:
            marks[style] = PER_CENT
        elif "h" in shown.lower():
            marks[style] = CLOCK
        elif unit := _unit_shown(code.partition(";")[0]):
            marks[style] = UNIT + unit
    return marks


def _unit_shown(code: str) -> str | None:
    """A single letter but t is rather a scale, as in 5 k."""
    text = "".join(map("".join, _FORMAT_PARTS.findall(code))).strip()
    is_plain = _UNSCALED.fullmatch(_FORMAT_PARTS.sub("", code).strip())
    return text if is_plain and re.fullmatch(r"t|\S{2,20}", text) and is_unit(text) else None


def error_text(code: int) -> str:
    return _ERRORS.get(code, "#N/A" if code == 42 else "#ERROR!")


def excel_sheets(content: Content, file: str, survey: Callable[[int, str], Survey]) -> list[Grid]:
    """`survey` takes a sheet's position and name."""
    with content.open("rb") as stream:
        book = CalamineWorkbook.from_filelike(stream)

    def read(position: int, name: str) -> Sheet:
        found = survey(position, name)
        found.extent.check(Location(file, sheet=name))
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Sheet(_cells(rows, found), found.merged, found.hidden_lines)

    shown = SheetVisibleEnum.Visible
    return [
        SheetGrid(partial(read, position, one.name), file, one.name, hidden=one.visible != shown)
        for position, one in enumerate(book.sheets_metadata)
        if one.typ == SheetTypeEnum.WorkSheet
    ] or refuse_document(file)


def _cells(rows: list[list[Any]], survey: Survey) -> pl.DataFrame:
    height, width = max(len(rows), survey.extent.last_line), len(rows[0]) if rows else 0
    marks = survey.marks.partition_by("column", as_dict=True)
    columns = {LINE: pl.int_range(1, height + 1, dtype=pl.Int64, eager=True)}
    for index in range(max(width, survey.extent.last_column + 1)):
        values = [row[index] for row in rows] if index < width else []
        values += [""] * (height - len(values))
        if (index,) in marks or values.count("") < height:
            columns[str(index)] = _column(values, marks.get((index,)))
    cells = pl.DataFrame(columns)
    return cells.with_columns(
        cells[key].set(inside, UNCALCULATED) for key, inside in within(cells, survey.uncalculated)
    )


def _column(values: list[Any], marked: pl.DataFrame | None) -> pl.Series:
    # Under its headings a column is mostly of one type, which then needs no sorting out.
    head, rest = _sorted_out(values[:PREVIEW_ROWS]), _sorted_out(values[PREVIEW_ROWS:])
    numbers, texts = pl.concat([head, rest], rechunk=True)
    texts = texts.str.strip_chars().replace("", None)
    if marked is None:
        return texts.fill_null(number_texts(numbers))
    marks = texts.clear(len(texts)).scatter(marked[LINE] - 1, marked["mark"])
    if (shown := (marks == PER_CENT).fill_null(False) & numbers.is_not_null()).any():
        texts = texts.scatter(shown.arg_true(), _per_cents(numbers.filter(shown)))
    if (shown := (marks == CLOCK).fill_null(False)).any():
        texts = texts.str.replace(r"^\d{4}-\d\d-\d\d$", "$0 00:00:00").zip_with(shown, texts)
    if (shown := marks.str.starts_with(UNIT).fill_null(False)).any():
        measured = number_texts(numbers) + " " + marks.str.strip_prefix(UNIT)
        marks = measured.zip_with(shown, marks)
    marks = marks.replace([PER_CENT, CLOCK], None)
    return marks.fill_null(texts).fill_null(number_texts(numbers))


def _sorted_out(values: list[Any]) -> pl.DataFrame:
    """Each value as a number or as text, with null for the other."""
    kinds = set(map(type, values))
    numbers: list[Any] = [None] * len(values)
    texts = numbers
    if kinds <= _NUMBERS:
        numbers = values
    elif kinds == {str}:
        texts = values
    else:
        numbers = [one if type(one) in _NUMBERS else None for one in values]
        texts = [_TEXTS.get(type(one), str)(one) for one in values]
    return pl.DataFrame(
        {"number": numbers, "text": texts}, {"number": pl.Float64, "text": pl.String}
    )


def _per_cents(shares: pl.Series) -> pl.Series:
    """The point is moved in the text, because 0.07 × 100 is not 7 in binary."""
    parts = shares.cast(pl.String).str.split_exact("e", 1).struct
    power = parts.field("field_1").cast(pl.Int64).fill_null(0) + 2
    moved = (parts.field("field_0") + "e" + power.cast(pl.String)).cast(pl.Float64, strict=False)
    return number_texts(moved.fill_null(shares)) + "%"
