"""A figure in a row of a sheet, with its unit and its interval, as a cell of a ruleset."""

import re
from dataclasses import replace
from typing import NoReturn

from burnbook.activity.values.numbers import plain_cell
from burnbook.authoring.sheets import SheetRow
from burnbook.errors import BurnbookError, Problem, RulesetError, quoted
from burnbook.knowledge.documents.located import Mapping, Sequence
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, split_quantity


def refuse(row: SheetRow, heading: str | None, code: str, message: str, cure: str) -> NoReturn:
    raise RulesetError(Problem(code, message, cure, row.at(heading)))


def figure(
    row: SheetRow,
    heading: str,
    parts: dict[str, str],
    numbers: list[str],
    unit: str | None,
    reason: str,
    declared: str = "1",
) -> Mapping:
    """`parts` head its unit, low, high and sd. `numbers` are its like, which settle `1,234`.

    A number with no `unit` is in the `declared` one.
    """
    cells, cell = row.cells, Mapping(row.at(heading))
    if cells[heading] in NOTATION_KEYS:
        cell.update(notation=cells[heading], reason=reason)
        return cell
    value, own_unit = quantity(row, heading, numbers)
    beside = cells.get(parts["unit"])
    if own_unit not in ("", "%", beside or own_unit):
        refuse(
            row,
            parts["unit"],
            "unit-mismatch",
            "the value has a unit of its own",
            "Keep one of them.",
        )
    cell.put("value", value, row.at(heading))
    if unit := own_unit or beside or unit:
        cell.put("unit", unit, row.at(parts["unit"]))

    def spread(part: str) -> float:
        number, own = quantity(row, parts[part], numbers)
        own = own or row.units.get(parts[part], "")
        try:
            return conversion(own, unit or declared)(number) if own else number
        except BurnbookError as error:
            problem = error.problems[0]
            cure = f"Give {parts[part]} in the unit of the value, and not as a share of it."
            problem = replace(problem, cure=cure) if own == "%" else problem
            raise RulesetError(problem.at(row.at(parts[part]))) from None

    ends = [part for part in ("low", "high") if parts[part] in cells]
    if len(ends) == 1:
        absent = parts["high" if ends == ["low"] else "low"]
        refuse(
            row,
            absent,
            "bad-interval",
            f"{absent} is empty",
            "Give both ends of the interval, or neither.",
        )
    if ends:
        cell.put("interval", Sequence(row.at(parts["low"])), row.at(parts["low"]))
        for part in ends:
            cell["interval"].put(spread(part), row.at(parts[part]))
    if parts.get("sd") in cells:
        cell.put("sd", spread("sd"), row.at(parts["sd"]))
    return cell


def quantity(row: SheetRow, heading: str, numbers: list[str]) -> tuple[float, str]:
    """A number as a spreadsheet saves it in any locale, with any unit typed after it."""
    text = re.sub(r"(?<=\d)\s(?=\d{3}\b)", " ", row.cells[heading])
    if (plain := plain_cell(text, numbers, dots_are_decimal=row.grid.dots_are_decimal)) is None:
        message = f"{quoted(text)} could have a decimal mark or a thousands mark"
        cure = "Write it with no thousands mark, or add a 0 to its decimals."
        refuse(row, heading, "ambiguous-number", message, cure)
    if (parts := split_quantity(plain)) is None:
        message = f"{heading} is {quoted(text)}, which is not a number"
        refuse(row, heading, "not-a-number", message, "Give a number, such as 0.5.")
    return parts
