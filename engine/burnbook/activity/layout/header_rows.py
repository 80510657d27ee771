"""Finds the headings among title rows, group headings and a row of units."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from burnbook import limits
from burnbook.activity.formats.grid import Grid, Record, refuse
from burnbook.activity.unit_words import readings, unit_in
from burnbook.errors import InputError, Location, Problem, listing, quoted, suggest
from burnbook.language.values import NOTATION_KEYS, fold_name

_NO_UNIT = ("-", "–", "[-]", "(-)")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")


def is_numeric(cell: str) -> bool:
    return _NUMERIC.match(cell) is not None or cell in NOTATION_KEYS


@dataclass(frozen=True)
class Heading:
    index: int
    name: str
    group: str = ""  # from the row above
    unit: str | None = None  # from the row below
    sample: tuple[str, ...] = ()  # the first cells that are not empty

    @property
    def key(self) -> str:
        """Its column in a chunk."""
        return str(self.index)

    @property
    def label(self) -> str:
        return self.name or f"#{self.index + 1}"


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    first_line: int  # of the data
    headings: tuple[Heading, ...]
    titles: tuple[str, ...]  # the text above the table

    def matching(self, wanted: object) -> list[Heading]:
        """By heading, by `group / heading`, by place as `#3`, or by heading without its unit."""
        text, name = str(wanted), fold_name(str(wanted))
        tests: tuple[Callable[[Heading], bool], ...] = (
            lambda one: one.name == text,
            lambda one: (
                name
                in (
                    fold_name(one.name),
                    fold_name(f"{one.group} / {one.name}"),
                    f"#{one.index + 1}",
                )
            ),
            lambda one: any(fold_name(part) == name for part, _ in readings(one.name)),
        )
        for test in tests:
            if found := [heading for heading in self.headings if test(heading)]:
                return found
        return []

    def find(self, wanted: object, asked_at: Location | None = None) -> Heading:
        found = self.matching(wanted)
        if len(found) == 1:
            return found[0]
        where, file = asked_at or self.location, f" in {self.grid.file}" if asked_at else ""
        if found:
            message = f"{len(found)} columns{file} could be {quoted(wanted)}"
            cure = f"Name one by its place: {listing(f'#{one.index + 1}' for one in found)}."
            raise InputError(Problem("ambiguous-column", message, cure, where))
        cure = suggest(str(wanted), [heading.label for heading in self.headings], "Its columns")
        raise InputError(
            Problem("missing-column", f"there is no column {quoted(wanted)}{file}", cure, where)
        )

    @property
    def location(self) -> Location:
        return self.grid.locate(self.line)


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
    def merit(position: int) -> tuple[int, int, int]:
        cells = [cell for cell in records[position][1] if cell]
        return sum(map(is_wanted, cells)), sum(not is_numeric(cell) for cell in cells), -position

    # Headings stand above the data, so the search ends at the first row of several numbers.
    candidates = []
    for position, (_, cells) in enumerate(records):
        candidates.append(position)
        filled = [cell for cell in cells if cell]
        if (
            len(filled) > 1
            and any(map(is_numeric, filled))
            and any(merit(one)[0] and merit(one)[1] >= len(filled) for one in candidates[:-1])
        ):
            candidates.pop()
            break
    best = max(candidates, key=merit)
    if merit(best)[0]:
        return best
    widest = max(sum(map(bool, cells)) for _, cells in records)
    return next(n for n, (_, cells) in enumerate(records) if sum(map(bool, cells)) * 2 > widest)


def _header_at(grid: Grid, position: int) -> Header:
    records = grid.preview
    line, names = records[position]
    above = records[position - 1][1] if position and records[position - 1][0] == line - 1 else []
    if not any(above[1:]):
        above = []  # a title, which heads no column in particular
    below = records[position + 1][1] if position + 1 < len(records) and not grid.headed else []
    if not _continues(names, below):
        below = []
    data = records[position + 1 + bool(below) :]
    width = max([len(names), len(below), *(len(cells) for _, cells in data if grid.sheet)])
    # Separators that trail the headings alone are no columns.
    while (
        width > 1
        and not _cell(names, width - 1)
        and data
        and len(data[0][1]) < width
        and not grid.sheet
    ):
        width -= 1
    headings, group, spanning = [], "", ""
    for index in range(width):
        name, lower = _cell(names, index), _cell(below, index)
        group, spanning = _cell(above, index) or group, name or spanning
        sample = tuple(filter(None, (_cell(cells, index) for _, cells in data)))
        lower = "" if lower in _NO_UNIT else lower
        if lower and not unit_in(lower) and not _is_bracketed(lower):
            headings.append(Heading(index, lower, spanning, None, sample))
        else:
            headings.append(
                Heading(index, name or _cell(above, index), group, lower or None, sample)
            )
    titles = tuple(cell for _, cells in records[: position - bool(above)] for cell in cells if cell)
    first_line = data[0][0] if data else records[-1][0] + 1
    return Header(grid, line, first_line, tuple(headings), titles)


def _continues(names: list[str], row: list[str]) -> bool:
    """Whether the row below the headings is more of them: units, or the parts of a group."""
    cells = [cell for cell in row if cell]
    if not cells or any(is_numeric(cell) and not unit_in(cell) for cell in cells):
        return False
    units = [cell for cell in cells if unit_in(cell) or _is_bracketed(cell)]
    under_gap = any(
        cell and not _cell(names, index) for index, cell in enumerate(row[: len(names) + 50])
    )
    return under_gap or all(cell in units or cell in _NO_UNIT for cell in cells)


def _is_bracketed(cell: str) -> bool:
    return cell[:1] + cell[-1:] in ("()", "[]")


def _cell(cells: list[str], index: int) -> str:
    return " ".join(cells[index].split()) if index < len(cells) else ""
