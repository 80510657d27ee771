"""A table that is kept in a CSV file or a workbook, read as the rows of a ruleset's table."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.activity.layout.column_units import differs
from burnbook.activity.screening.total_words import stated_kind
from burnbook.activity.unit_words import mention
from burnbook.authoring.sheet_cells import figure, refuse
from burnbook.authoring.sheets import SheetRow, read_rows
from burnbook.errors import BurnbookError, Problem, listing, quoted, suggest
from burnbook.knowledge.documents.located import Mapping, duplicate_key
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.rulesets.table_reader import ROW_FIELDS
from burnbook.language.values import fold_name
from burnbook.runs.input_files import unchanged

_PARTS = ("low", "high", "sd", "unit")
_ABOUT = (*sorted(ROW_FIELDS), "title ru", "reason")


def read_table(
    path: Path, sheet: str | None, name: str, table: Mapping, problems: list[Problem]
) -> tuple[Mapping, list[Notice]]:
    """`table` is its definition, with the columns to read."""
    columns = {fold_name(one): one for one in table.get("columns", ())}
    with unchanged(File(path, str(path))):
        found = read_rows(path, [*columns][:1], f"the table {name}", sheet=sheet, with_units=True)
        lines = list(islice(found, limits.TABLE_ROWS + 1))
    if not lines or len(lines) > limits.TABLE_ROWS:
        message = f"{path.name} must hold 1 to {limits.TABLE_ROWS:,} rows"
        raise BurnbookError(Problem("limit", message, "Check the file.", table.at("rows_from")))
    if other := next((one for one in lines if one.grid is not lines[0].grid), None):
        cure = f"Write rows_from: {{file: {path.name}, sheet: NAME}}."
        refuse(other, None, "ambiguous-sheet", f"several sheets could hold {name}", cure)
    declared = {
        fold_name(column): str(written.get("unit", 1) if isinstance(written, dict) else written)
        for column, written in table.get("columns", {}).items()
    }
    layout = _Layout(lines, columns, table.get("keys", [name]), name)
    for heading in columns:
        layout.check_unit(heading, declared[heading])
    rows = Mapping(lines[0].grid.locate())
    for line in lines:
        try:
            key = ", ".join(layout.key(line))
            if key in rows:
                problems.append(duplicate_key(key, line.at(), rows.at(key)))
            else:
                rows.put(key, layout.row(line, path.name, declared), line.at())
        except BurnbookError as error:
            problems += error.problems
    return rows, [*layout.doubts(path.name), *_sums(rows, list(columns.values()), path.name)]


def _sums(rows: Mapping, columns: list[str], file: str) -> Iterator[Notice]:
    """A row that is the sum of all others in every column is half of that column's sum."""
    figures = [
        {key: row[name]["value"] for key, row in rows.items() if "value" in row.get(name, ())}
        for name in columns
    ]
    halves = [
        {
            key
            for key, value in some.items()
            if value and math.isclose(2 * value, whole, rel_tol=1e-3)
        }
        for some in figures
        if len(some) > 2 and (whole := sum(some.values()))
    ]
    for key in sorted(set.intersection(*halves)) if halves else ():
        where = replace(rows.at(key), file=file)
        message = (
            f"{where}: {quoted(key)} equals the sum of the other rows. If it is a total, remove it."
        )
        yield Notice("possible-total", message)


class _Layout:
    """The keys are the columns that are named so, or else the first that are nothing else."""

    def __init__(
        self, lines: list[SheetRow], columns: dict[str, str], keys: list[str], name: str
    ) -> None:
        self.lines, self.columns, first = lines, columns, lines[0]
        parts = {f"{one} {part}" for one in columns for part in _PARTS}
        known = {*columns, *parts, *_ABOUT, *(_PARTS if len(columns) == 1 else ())}
        spare = [heading for heading in first.places if heading not in known]
        named = [next((one for one in spare if _is_like(one, key)), None) for key in keys]
        rest = iter(one for one in spare if one not in named)
        self.keys = [one or next(rest, "") for one in named]
        if "" in self.keys or (named.count(None) > 1):
            message = f"the headings do not say which columns name the rows of {name}"
            refuse(first, None, "missing-column", message, f"Head them {listing(keys)}.")
        self.unread = [one for one in rest if any(one in line.cells for line in lines)]
        for heading in self.unread:
            if (cure := suggest(heading, known - first.places.keys())).startswith("Did"):
                refuse(first, heading, "unknown-key", f"unknown column {quoted(heading)}", cure)
        self.numbers = {
            one: [line.cells[one] for line in lines if one in line.cells] for one in columns
        }

    def _heading_of(self, column: str, part: str) -> str:
        own = f"{column} {part}"
        return own if own in self.lines[0].places or len(self.columns) > 1 else part

    def check_unit(self, heading: str, declared: str) -> None:
        """Refuses a bare number if the file names another unit that could be meant for it."""
        first, beside = self.lines[0], self._heading_of(heading, "unit")
        headed = first.units.get(heading)
        listed = [line.cells[beside] for line in self.lines if beside in line.cells]
        titled = [mention(text, declared) for text in first.titles]
        if headed:
            doubts, lines = [one for one in listed if differs(one, headed)], self.lines
        else:
            said = (*listed, *filter(None, (one.unit for one in titled)))
            doubts = [one for one in said if differs(one, declared)]
            doubts += filter(None, (one.doubt for one in titled))
            lines = [
                line
                for line in self.lines
                if beside not in line.cells and _is_bare(line.cells.get(heading, ""))
            ]
        if doubts and lines:
            message = f"{heading} could be in {headed or declared} or in {doubts[0]}"
            cure = (
                f"Give its unit once in the heading, as in '{heading} ({declared})', or in every"
                " row."
            )
            refuse(lines[0], heading, "ambiguous-unit", message, cure)

    def key(self, line: SheetRow) -> Iterator[str]:
        for heading in self.keys:
            if not (cell := line.cells.get(heading)) or set(cell) & set("`[]{},"):
                message = f"{quoted(cell or '')} cannot be the name of a row"
                refuse(
                    line, heading, "wrong-keys", message, "Give a name with no brackets or commas."
                )
            if stated_kind(cell) == "total":
                message = (
                    f"the row {quoted(cell)} is a total, which a sum over rows would count again"
                )
                refuse(line, heading, "total-row", message, "Remove it, or give it another name.")
            yield re.sub(r"^(\d+)\.0$", r"\1", cell)

    def row(self, line: SheetRow, file: str, declared: dict[str, str]) -> Mapping:
        row, cells = Mapping(line.at()), line.cells
        row.update({key: cells[key] for key in ROW_FIELDS & cells.keys()})
        if "title ru" in cells:
            row["title"] = {"en": cells.get("title", ""), "ru": cells["title ru"]}
        if "aliases" in cells:
            row["aliases"] = [one.strip() for one in cells["aliases"].split(";") if one.strip()]
        for heading, name in (one for one in self.columns.items() if one[0] in cells):
            parts = {part: self._heading_of(heading, part) for part in _PARTS}
            reason = cells.get("reason") or cells.get("note") or f"{file} gives {cells[heading]}."
            unit, numbers = line.units.get(heading), self.numbers[heading]
            cell = figure(line, heading, parts, numbers, unit, reason, declared[heading])
            where = replace(line.at(heading), file=file)
            cell["place"] = str(where) if where.cell else f"{where}, column {heading}"
            row.put(name, cell, line.at(heading))
        return row

    def doubts(self, file: str) -> Iterator[Notice]:
        for heading in self.unread:
            yield Notice("unread-column", f"The column {quoted(heading)} of {file} is not read.")
        for line in islice((one for one in self.lines if one.is_hidden), 3):
            yield Notice(
                "hidden-row",
                f"{replace(line.at(), file=file)} is hidden, and is read all the same.",
            )


def _is_bare(cell: str) -> bool:
    return re.fullmatch(r"[-+−\d\s.,eE]+", cell) is not None


def _is_like(heading: str, table: str) -> bool:
    """A column is often headed by one of what the table's name is the plural of."""
    name = fold_name(table)
    return name in (heading, f"{heading}s", f"{heading}es", f"{heading[:-1]}ies")
