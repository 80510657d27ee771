"""Steps that no author writes: the band of a number, and the month of a start."""

from functools import reduce

from burnbook.errors import Location, Problem
from burnbook.knowledge.compiler.conditions import compared
from burnbook.knowledge.graph import Apply, Case, Const, Expr, Formula, Given, Logic, Slot, Step
from burnbook.knowledge.rulesets.tables import Band, Table
from burnbook.language.values import format_value


def band_step(
    table: Table, bands: tuple[Band, ...], text: str, number: Expr, where: Location, method: str
) -> Step:
    cases = []
    for band in bands:
        words, slots = "", []
        for sign, end in band.ends:
            words += " and " * bool(words)
            slots.append(Slot(len(words), len(words + text), number, table.band_unit))
            words += f"{text} {sign} {format_value(end, table.band_unit)}"
        tests = [compared(sign, number, Const(end)) for sign, end in band.ends] or [Const(True)]
        when = Formula(
            words, reduce(lambda one, other: Logic("and", one, other), tests), tuple(slots)
        )
        because = f"It is in the band {band.row}."
        cases.append(Case(when, Formula(band.row, Const(band.row)), because, table.source))
    outside = Problem("out-of-range", f"{text} is in none of its bands", "Check it, or add a band.")
    name = f"{table.name} by {text}"
    return Step(name, None, (*cases, Case(None, outside)), where, method, row_of=table.name)


def month_step(start: Expr) -> Step:
    found = Formula("month of start", Apply("month", (start,)), (Slot(9, 14, start, None),))
    missing = Problem("missing-input", "it is not given", "Give month or start.", field="month")
    cases = (Case(Formula("given(start)", Given("start")), found), Case(None, missing))
    return Step("month", "1", cases, Location(), "", "Month")
