"""A filled template read as a pack's document, whose places are the sheet's cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from burnbook.activity.formats import File
from burnbook.activity.values.numbers import plain_cell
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
from burnbook.knowledge.documents.located import Mapping, Sequence, read_bytes
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.packs import Pack, ShownDefault, checked_pack
from burnbook.knowledge.rulesets.model import Notice
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, split_quantity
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
)

_NEEDED = ("ruleset", "table", "row", "column", "value", "source", "reason")
_SYNONYMS = {
    **dict.fromkeys(
        ("year from", "from", "start year", "first year", "valid from", "since"), "from year"
    ),
    **dict.fromkeys(("year to", "to", "end year", "last year", "valid to", "until"), "to year"),
}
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
    document.update({"columns": columns} if columns else {}, changes=changes)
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
                "Upgrade Burnbook.",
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
    if is_constant:
        change.put("set", _cell(row, numbers), row.at("value"))
    else:
        is_new = cells.get("new row", "").casefold() in _YES
        change.put("add_row" if is_new else "row", cells["row"], row.at("row"))
        if "aliases" in cells:
            change.put(
                "aliases", _split(cells["aliases"], ";", row.at("aliases")), row.at("aliases")
            )
        change.put("set", Mapping(row.at("value")), row.at("value"))
        change["set"].put(cells["column"], _cell(row, numbers), row.at("column"))
    years = Mapping(row.at("from year"))
    for key in (key for key in ("from", "to") if f"{key} year" in cells):
        text = cells[f"{key} year"].removesuffix(".0")
        years.put(
            key, int(text) if re.fullmatch("[0-9]{1,9}", text) else text, row.at(f"{key} year")
        )
    if years:
        change.put("years", years, years.location)
    if "where" in cells:
        change.put("where", _where(row, columns), row.at("where"))
    for key in ("source", "reason"):
        change.put(key, cells[key], row.at(key))
    return change


def _cell(row: SheetRow, numbers: list[str]) -> Mapping:
    cells, cell = row.cells, Mapping(row.at("value"))
    if cells["value"] in NOTATION_KEYS:
        cell.update(notation=cells["value"], reason=cells["reason"])
        return cell
    value, own_unit = _quantity(row, "value", numbers)
    unit = own_unit or cells.get("unit") or cells.get("default unit")
    if own_unit not in ("", "%", cells.get("unit", own_unit)):
        raise RulesetError(
            _fault(
                row, "unit", "unit-mismatch", "the value has a unit of its own", "Keep one of them."
            )
        )
    cell.put("value", value, row.at("value"))
    if unit:
        cell.put("unit", unit, row.at("unit"))
    if ("low" in cells) != ("high" in cells):
        absent = "high" if "low" in cells else "low"
        raise RulesetError(
            _fault(
                row,
                absent,
                "bad-interval",
                f"{absent} is empty",
                "Give both ends of the interval, or neither.",
            )
        )
    if "low" in cells:
        cell.put("interval", Sequence(row.at("low")), row.at("low"))
        for heading in ("low", "high"):
            bound, bound_unit = _quantity(row, heading, numbers)
            try:
                cell["interval"].put(
                    conversion(bound_unit, unit or "1")(bound) if bound_unit else bound,
                    row.at(heading),
                )
            except BurnbookError as error:
                raise RulesetError(error.problems[0].at(row.at(heading))) from None
    return cell


def _quantity(row: SheetRow, heading: str, numbers: list[str]) -> tuple[float, str]:
    """A number as a spreadsheet saves it in any locale, with any unit typed after it."""
    text = re.sub(r"(?<=\d)\s(?=\d{3}\b)", " ", row.cells[heading])
    if (plain := plain_cell(text, numbers, dots_are_decimal=row.grid.dots_are_decimal)) is None:
        cure = "Write it with no thousands mark, or add a 0 to its decimals."
        raise RulesetError(
            _fault(
                row,
                heading,
                "ambiguous-number",
                f"{quoted(text)} could have a decimal mark or a thousands mark",
                cure,
            )
        )
    if (parts := split_quantity(plain)) is None:
        raise RulesetError(
            _fault(
                row,
                heading,
                "not-a-number",
                f"{heading} is {quoted(text)}, which is not a number",
                "Give a number, such as 0.5.",
            )
        )
    return parts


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
