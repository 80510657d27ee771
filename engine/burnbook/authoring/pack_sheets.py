"""A filled template read as a pack's document, whose places are the sheet's cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from burnbook.activity.formats import File
from burnbook.activity.values.numbers import plain_cell
from burnbook.authoring.sheet_cells import figure, quantity, refuse
from burnbook.authoring.sheets import SheetRow, read_rows
from burnbook.errors import (
    BurnbookError,
    InputError,
    Location,
    Problem,
    RulesetError,
    quoted,
    suggest,
)
from burnbook.knowledge.documents.located import Mapping, Sequence, duplicate_key, read_bytes
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.packs import Pack, ShownDefault, checked_pack
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import split_quantity
from burnbook.runs.input_files import unchanged

ADDRESS = ("format", "ruleset", "table", "row", "column")
DEFAULTS = (
    "title",
    "default value",
    "default unit",
    "default low",
    "default high",
    "default source",
)
NATIONAL = (
    "value",
    "unit",
    "low",
    "high",
    "from year",
    "to year",
    "where",
    "source",
    "reason",
    "new row",
    "aliases",
    "survey year",
    "between",
    "outside",
)

_NEEDED = ("ruleset", "table", "row", "column", "value", "source", "reason")
_SYNONYMS = {
    **dict.fromkeys(
        ("year from", "from", "start year", "first year", "valid from", "since"), "from year"
    ),
    **dict.fromkeys(("year to", "to", "end year", "last year", "valid to", "until"), "to year"),
}
_SURVEY = {"survey year", "between", "outside"}
_YES = ("yes", "y", "true", "1", "x", "да")


def read_sheet(path: Path, problems: list[Problem]) -> Pack:
    """The pack takes its name from the file. Rows with no national cell are passed over."""
    where = Location(str(path))
    document, changes, columns = Mapping(where), Sequence(where), Mapping(where)
    name = re.sub(r"[^0-9A-Za-z_\u00c0-\u04ff]+", "-", path.stem).strip("-_")[:80] or "national"
    document.update(format=FORMAT, pack=name)
    try:
        with unchanged(File(path, str(path))):
            document.content = read_bytes(path)
            rows = list(read_rows(path, _NEEDED, "a filled template", _SYNONYMS))
    except InputError as error:
        raise RulesetError(*error.problems) from None
    for heading in (
        one
        for one in (rows[0].places if rows else ())
        if one not in (*ADDRESS, *DEFAULTS, *NATIONAL)
    ):
        if (cure := suggest(heading, NATIONAL)).startswith("Did"):
            problems.append(
                Problem(
                    "unknown-key", f"unknown column {quoted(heading)}", cure, rows[0].grid.locate()
                )
            )
    alike: dict[tuple[str | None, ...], list[str]] = {}  # the figures of one column of one table
    for row in rows:
        figures = filter(None, map(row.cells.get, ("value", "low", "high")))
        alike.setdefault(_column_of(row), []).extend(figures)
    for row in rows:
        if row.cells.keys() & NATIONAL:
            try:
                changes.put(_change(row, columns, alike[_column_of(row)]), row.at())
            except BurnbookError as error:
                problems.extend(error.problems)
    if not changes and not problems:
        cure = "Fill in the columns value, source and reason; the default columns are not read."
        problems.append(Problem("no-changes", "no national value is filled in", cure, where))
    document.update(
        {"columns": columns} if columns else {}, changes=_gather_surveys(changes, problems)
    )
    shown = tuple(filter(None, map(_shown_default, rows)))
    return replace(
        checked_pack(document, problems), warnings=tuple(_unread(rows)), shown_defaults=shown
    )


def _column_of(row: SheetRow) -> tuple[str | None, ...]:
    return tuple(map(row.cells.get, ("ruleset", "table", "column")))


def _unread(rows: list[SheetRow]) -> Iterator[Notice]:
    firsts = {heading: row for row in reversed(rows) for heading in row.cells}
    for heading in sorted(firsts.keys() - {*ADDRESS, *DEFAULTS, *NATIONAL}):
        yield Notice(
            "unread-column",
            f"{firsts[heading].at(heading)}: a pack has no column {quoted(heading)}, so it is "
            "not read.",
        )
    for row in (row for row in rows if row.is_hidden and "value" in row.cells):
        yield Notice("hidden-row", f"{row.at()} is hidden, and changes a factor all the same.")


def _shown_default(row: SheetRow) -> ShownDefault | None:
    """A doubtful 1,234 may stand for either of its readings."""
    cells = row.cells
    if not {"ruleset", "table", "default value"} <= cells.keys():
        return None
    text = cells["default value"]
    plain = (
        {plain_cell(text, [hint], dots_are_decimal=False) for hint in ("0.5", "0,5")}
        if not re.fullmatch(r"\d+|0\.\d+", text)
        else {text}
    )
    readings = tuple(parts for one in plain if one and (parts := split_quantity(one)))
    address = cells["ruleset"], cells["table"], cells.get("row", ""), cells.get("column", "value")
    return ShownDefault(
        *address, text, readings, cells.get("default unit"), row.at("default value")
    )


def _fault(row: SheetRow, heading: str, code: str, message: str, cure: str) -> Problem:
    return Problem(code, message, cure, row.at(heading))


def _change(row: SheetRow, columns: Mapping, numbers: list[str]) -> Mapping:
    cells, change = row.cells, Mapping(row.at())
    if cells.get("format", str(FORMAT)).removesuffix(".0") != str(FORMAT):
        raise RulesetError(
            _fault(
                row,
                "format",
                "format",
                f"the row is in format {cells['format']}; this Burnbook reads format {FORMAT}",
                "Upgrade Burnbook."
                if cells["format"].removesuffix(".0").isdigit()
                else f"Write {FORMAT} there, or remove the row.",
            )
        )
    is_constant = "row" not in cells and cells.get("column", "value") == "value"
    needed = (
        "ruleset",
        "table",
        *(() if is_constant else ("row", "column")),
        "value",
        "source",
        "reason",
    )
    if empty := [heading for heading in needed if heading not in cells]:
        raise RulesetError(
            *(
                _fault(
                    row,
                    one,
                    "missing-cell",
                    f"{one} is empty",
                    "Fill it in, or clear the row's national cells.",
                )
                for one in empty
            )
        )
    change.put("ruleset", cells["ruleset"], row.at("ruleset"))
    change.put("constant" if is_constant else "table", cells["table"], row.at("table"))
    key, cell = _figure(row, numbers)
    if is_constant:
        change.put(key, cell, row.at("value"))
    else:
        is_new = cells.get("new row", "").casefold() in _YES
        change.put("add_row" if is_new else "row", cells["row"], row.at("row"))
        if "aliases" in cells:
            aliases = _split(cells["aliases"], ";", row.at("aliases"))
            change.put("aliases", aliases, row.at("aliases"))
        change.put(key, Mapping(row.at("value")), row.at("value"))
        change[key].put(cells["column"], cell, row.at("column"))
    years = Mapping(row.at("from year"))
    for end in (end for end in ("from", "to") if f"{end} year" in cells):
        years.put(end, _year(row, f"{end} year"), row.at(f"{end} year"))
    if years:
        change.put("years", years, years.location)
    if "where" in cells:
        change.put("where", _where(row, columns), row.at("where"))
    for key in ("source", "reason"):
        change.put(key, cells[key], row.at(key))
    return change


def _year(row: SheetRow, heading: str) -> int:
    if not re.fullmatch("[0-9]{4}", text := row.cells[heading].removesuffix(".0")):
        cure = "Give one year. A range goes in the two columns from year and to year."
        refuse(row, heading, "bad-years", f"{heading} is {quoted(text)}, which is not a year", cure)
    return int(text)


def _figure(row: SheetRow, numbers: list[str]) -> tuple[str, Any]:
    """The key of a change, and what stands under it."""
    cells = row.cells
    if scale := re.fullmatch(r"[x×*] ?(.+)", cells["value"]):
        factor, unit = quantity(replace(row, cells={"value": scale[1]}), "value", [])
        if unit or cells.keys() & {"low", "high", *_SURVEY}:
            refuse(
                row,
                "value",
                "schema",
                "a scale is a plain number, and stands alone",
                "Write it like x0.9.",
            )
        return "scale", factor
    parts = {part: part for part in ("unit", "low", "high")}
    cell = figure(row, "value", parts, numbers, cells.get("default unit"), cells["reason"])
    if not cells.keys() & _SURVEY:
        return "set", cell
    if "survey year" not in cells or "notation" in cell:
        refuse(
            row, "survey year", "missing-cell", "a survey needs a year and a number", "Give both."
        )
    series = Mapping(row.at("survey year"))
    series.put("by_year", Mapping(series.location), series.location)
    cell["source"] = cells["source"]
    series["by_year"].put(str(_year(row, "survey year")), cell, series.location)
    for key in cells.keys() & {"between", "outside"}:
        series.put(key, "NE" if cells[key].lower() == "ne" else cells[key].lower(), row.at(key))
    return "set", series


def _gather_surveys(changes: Sequence, problems: list[Problem]) -> Sequence:
    """The lines that survey the same cell for the same rows are one change."""
    gathered, firsts = Sequence(changes.location), dict[str, Mapping]()
    for change in changes:
        cell: Any = change.get("set", {})
        column, cell = ("", cell) if "constant" in change else next(iter(cell.items()), ("", cell))
        what = [change.get(key) for key in ("ruleset", "table", "constant", "years", "where")]
        name = repr((what, change.get("row") or change.get("add_row"), column))
        if "by_year" not in cell or (first := firsts.setdefault(name, cell)) is cell:
            gathered.put(change, change.location)
            continue
        for holder, own in ((first["by_year"], cell["by_year"]), (first, cell)):
            for key in own.keys() - {"by_year"}:
                if key in holder and (own is not cell or holder[key] != own[key]):
                    problems.append(duplicate_key(key, own.at(key), holder.at(key)))
                holder.put(key, own[key], own.at(key))
    return gathered


def _where(row: SheetRow, columns: Mapping) -> Mapping:
    """`region=north, south; owner=state`. A name that is no input is a declared column."""
    where, place = Mapping(row.at("where")), row.at("where")
    for test in _split(row.cells["where"], ";", place):
        name, equals, values = (part.strip() for part in test.partition("="))
        if not (equals and name.isidentifier() and values) or name in where:
            raise RulesetError(
                _fault(
                    row,
                    "where",
                    "schema",
                    f"{quoted(test)} is not a new NAME=VALUE",
                    "Write it like region=north, south; owner=state.",
                )
            )
        where.put(name, _split(values, ",", place), place)
        columns.put(name, Mapping(place), place)
    return where


def _split(text: str, separator: str, place: Location) -> Any:
    items = Sequence(place)
    for item in filter(None, map(str.strip, text.split(separator))):
        items.put(item, place)
    return items
