"""Finds the headings among title rows, rows of groups and a row of units."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from burnbook import limits
from burnbook.activity.formats.grid import Grid, Record, refuse
from burnbook.activity.layout.candidates import suggesting
from burnbook.activity.layout.headings import Header, Heading, is_numeric, year_in
from burnbook.activity.unit_words import unit_in
from burnbook.activity.vocabulary import words
from burnbook.knowledge.rulesets.context import EVERY_METHOD
from burnbook.knowledge.rulesets.remarks import Notice

_NO_UNIT = ("-", "–", "[-]", "(-)")
_FURTHER_ROWS = 3  # of headings, above or below the main one
_JOINED_CODES = re.compile(r"(\w+(?:,\w+)+)\\\w+")  # as Eurostat heads its first column


def find_header(grid: Grid, is_wanted: Callable[[str], bool], line: int | None = None) -> Header:
    """The row that names the most wanted columns, unless `line` says which."""
    records = grid.preview
    if not records:
        refuse(
            "no-rows", "there is nothing in it", "Check that it is the right file.", grid.locate()
        )
    if grid.headed:
        position = 0
    elif line:
        lines = [number for number, _ in records]
        if line not in lines:
            message = f"row {line} is empty, or is not among the first {len(lines)}"
            refuse("missing-column", message, "Correct header_row.", grid.locate())
        position = lines.index(line)
    else:
        position = _likeliest(records[: limits.HEADER_SEARCH_ROWS], is_wanted)
    return _header_at(grid, position)


def _likeliest(records: list[Record], is_wanted: Callable[[str], bool]) -> int:
    rows = [[cell for cell in cells if cell] for _, cells in records]

    def words_in(row: list[str]) -> int:
        years = _years_in(row)
        return sum(not is_numeric(cell) or cell in years or is_wanted(cell) for cell in row)

    def merit(position: int) -> tuple[int, int, int]:
        row = rows[position]
        years, named = _years_in(row), words_in(row)
        # Numbers under a full row of words are data, whatever words stand beside them.
        is_data = named < len(row) and any(words_in(one) >= len(row) for one in rows[:position])
        return (
            0 if is_data else sum(cell in years or is_wanted(cell) for cell in row),
            named,
            -position,
        )

    # Headings stand above the data, so the search ends at the first row of several numbers.
    merits: list[tuple[int, int, int]] = []
    for position, row in enumerate(rows):
        has_numbers = len(row) > 1 and any(map(is_numeric, row))
        if has_numbers and any(wanted and named >= len(row) for wanted, named, _ in merits):
            break
        merits.append(merit(position))
    if (best := max(merits))[0]:
        return -best[2]
    widest = max(map(len, rows))
    return next(position for position, row in enumerate(rows) if len(row) * 2 > widest)


def _years_in(row: list[str]) -> list[str]:
    """The cells that head years, if they are in order and are all the numbers of their row."""
    cells = [cell for cell in row if year_in(cell)]
    steps = [int(year_in(b) or 0) - int(year_in(a) or 0) for a, b in pairwise(cells)]
    in_order = steps and (
        all(0 < one <= 10 for one in steps) or all(-10 <= one < 0 for one in steps)
    )
    return cells if in_order and all(cell in cells for cell in row if is_numeric(cell)) else []


def _header_at(grid: Grid, position: int) -> Header:
    records, first, last = grid.preview, position, position
    line, names = records[position]
    while (
        first > max(position - _FURTHER_ROWS, 0)
        and records[first - 1][0] == records[first][0] - 1
        and (any(records[first - 1][1][1:]) or not _cell(records[first][1], 0))
    ):
        first -= 1
    while (
        not grid.headed
        and last - position < _FURTHER_ROWS
        and _continues(names, records[last + 1 :])
    ):
        last += 1
    data, notices = records[last + 1 :], []
    lowest = [cell for cell in records[last][1] if cell]
    if last > position and len(lowest) == 1 and year_in(lowest[0]):
        message = f"{grid.locate(records[last][0])} holds only a year, so it is read as a heading."
        notices.append(Notice("year-row", message))
    if not grid.headed and _numbers_columns(data):
        message = f"{grid.locate(data[0][0])} only numbers the columns, so it is read as a heading."
        data, notices = data[1:], [*notices, Notice("numbering-row", message)]
    width = max(
        len(cells)
        for _, cells in (*records[position : last + 1], *(data if grid.addressed else ()))
    )
    # Separators that trail the headings alone are no columns.
    while (
        width > 1
        and not _cell(names, width - 1)
        and data
        and len(data[0][1]) < width
        and not grid.addressed
    ):
        width -= 1
    headings = _headings(grid, records[first : last + 1], position - first, width, data)
    if (joined := _JOINED_CODES.fullmatch(headings[0].name)) and not grid.addressed:
        codes = [cell.split(",") for cell in headings[0].sample]
        headings += [
            Heading(width + at, name, sample=tuple(filter(None, (_cell(one, at) for one in codes))))
            for at, name in enumerate(joined[1].split(","))
        ]
    # A lone cell among the headings may be meant for all of them, as a title is.
    lone = (cells for _, cells in records[position + 1 : last + 1] if sum(map(bool, cells)) == 1)
    above = (cells for _, cells in records[:position])
    titles = tuple(" ".join(filter(None, cells)) for cells in (*above, *lone))
    first_line = data[0][0] if data else records[-1][0] + 1
    return Header(grid, line, first_line, width, tuple(headings), titles, tuple(notices))


def _headings(
    grid: Grid, rows: list[Record], main: int, width: int, data: list[Record]
) -> list[Heading]:
    """A heading reaches to the right as far as its merged cell, or else as far as the next."""
    lines = [line for line, _ in rows]
    merged = [one for one in grid.merged if one[0] in lines and one[3] > one[1]]
    ends = {(line, left): right for line, left, _, right in merged}
    over: list[tuple[str, int]] = [("", 0)] * len(rows)  # each row's text, and its last column
    headings = []
    for index in range(width):
        own = [_cell(cells, index) for _, cells in rows]
        for level, text in enumerate(own):
            if text:
                end = ends.get((lines[level], index), index if merged else width)
                over[level] = (text, end)
                over[level + 1 :] = (
                    over[level + 1 :] if merged else [("", 0)] * (len(rows) - level - 1)
                )
        spread = [text if index <= end else "" for text, end in over]
        # A title that starts in the first column heads none in particular.
        spread = [
            text if any(cells[1:]) or at >= main else ""
            for at, (text, (_, cells)) in enumerate(zip(spread, rows, strict=True))
        ]
        below = (spread if merged else own)[main + 1 :]
        unit = next((text for text in below if _is_unit(text)), None)
        named = [
            at
            for at, text in enumerate(own)
            if text and (at <= main or text not in (unit, *_NO_UNIT))
        ]
        level = max(named, default=0)
        sample = tuple(filter(None, (_cell(cells, index) for _, cells in data)))
        groups = tuple(filter(None, spread[:level]))
        headings.append(Heading(index, own[level] if named else "", groups, unit, sample))
    return headings


def _continues(names: list[str], following: list[Record]) -> bool:
    """Whether the next row is more of the headings: units, or the parts of a group."""
    row = following[0][1] if following else []
    filled = {index: cell for index, cell in enumerate(row[: len(names) + 50]) if cell}
    cells, absent = list(filled.values()), words("missing")
    if _heads_years(names, following):
        return True
    if not cells or any(
        (is_numeric(cell) and not unit_in(cell)) or cell in absent for cell in cells
    ):
        return False
    if all(_is_unit(cell) or cell in _NO_UNIT for cell in cells):
        return any(map(_is_unit, cells)) or 0 not in filled
    over_numbers = all(
        any(is_numeric(_cell(below, index)) for _, below in following[1:5]) for index in filled
    )
    return any(not _cell(names, index) for index in filled) or (
        over_numbers and len(cells) > 1 and 0 not in filled
    )


def _heads_years(names: list[str], following: list[Record]) -> bool:
    """Whether the next row has no label, unlike those below it, and only years beside that."""
    row = following[0][1] if len(following) > 1 else []
    return (
        any(row)
        and not row[0]
        and all(year_in(cell) for cell in row if cell)
        and all(_cell(cells, 0) for _, cells in following[1:3])
        and not any(suggesting(name, EVERY_METHOD["year"]) for name in names[1:])
    )


def _numbers_columns(data: list[Record]) -> bool:
    """Whether the first row is the 1, 2, 3… with which official forms number their columns."""
    row = [cell for cell in data[0][1] if cell] if len(data) > 1 else []
    letters = [cell for cell in row[:2] if len(cell) == 1 and cell.isalpha()]
    numbers, labels = row[len(letters) :], [_cell(cells, 0) for _, cells in data[1:]]
    if len(row) < 3 or not any(
        numbers == [str(n) for n in range(first, first + len(numbers))] for first in (0, 1)
    ):
        return False
    return len(numbers) > 4 or (
        len(numbers) > 1 and all(len(label) > 2 for label in labels if label)
    )


def side_by_side(header: Header) -> Header:
    """Where the headings repeat whole, the table goes on in further blocks to the right."""
    named = [replace(one, name=_unmarked(one.name)) for one in header.headings if one.name]
    starts = [one.index for one in named if one.name == named[0].name]
    size = len(named) // max(len(starts), 1)
    if len(starts) < 2 or size < 2 or size * len(starts) != len(named):
        return header
    first = named[:size]
    for at, heading in enumerate(named):
        own, shift = first[at % size], starts[at // size] - starts[0]
        if replace(heading, index=heading.index - shift, sample=own.sample) != own:
            return header
    headings = (
        replace(one, sample=tuple(cell for twin in named[at::size] for cell in twin.sample))
        for at, one in enumerate(first)
    )
    return replace(header, headings=tuple(headings), blocks=tuple(starts))


def _unmarked(name: str) -> str:
    """Without a footnote's mark."""
    is_open = name.count(")") > name.count("(")
    return re.sub(r"\s*\w\)$" if is_open else r"[\s*†¹]+$|(?<=\))[²³]$", "", name)


def _is_unit(cell: str) -> bool:
    is_bracketed = cell[:1] + cell[-1:] in ("()", "[]")
    return cell.lower() not in (*_NO_UNIT, "year", "years", "yr") and (
        is_bracketed or bool(cell and unit_in(cell))
    )


def _cell(cells: list[str], index: int) -> str:
    return " ".join(cells[index].split()) if index < len(cells) else ""
