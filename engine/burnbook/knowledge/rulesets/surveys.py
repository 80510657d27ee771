"""A value by year, worked out for each year from its surveys."""

from dataclasses import replace
from itertools import pairwise

from burnbook.knowledge.rulesets.tables import Cell
from burnbook.language.values import Notation
from burnbook.translation import said


def by_year(name: str, surveys: dict[int, Cell], between: str, outside: str) -> Cell:
    """The surveys are numbers in one unit. All years have one error, as they share surveys."""
    figures = {year: (year, _number(cell.value)) for year, cell in sorted(surveys.items())}
    own = {
        year: replace(
            surveys[year],
            surveys=(figure,),
            year=year,
            drawn_together=surveys[year].drawn_together or f"the surveys of {name}",
        )
        for year, figure in figures.items()
    }
    first, last = min(own), max(own)
    span = f"from {first} to {last}" if first < last else f"of {first}"
    absent = Notation(
        "NE", said("{name} has no survey for this year, only {years}.", name=name, years=span)
    )
    beyond = replace(
        own[last], value=absent, amount=absent, interval=None, sd=None, surveys=(), year=None
    )
    years = {first - 1: own[first] if outside == "hold" else beyond, first: own[first]}
    for start, end in pairwise(own):
        for year in range(start + 1, end):
            is_step = between == "step"
            years[year] = (
                own[start]
                if is_step
                else _between(own[start], own[end], year, (year - start) / (end - start))
            )
        years[end] = own[end]
    years[last + 1] = own[last] if outside == "hold" else beyond
    return replace(own[last], surveys=tuple(figures.values()), years=years, year=None)


def _number(value: float | Notation) -> float:
    assert isinstance(value, float)
    return value


def _between(before: Cell, after: Cell, year: int, share: float) -> Cell:
    def mixed(first: float | Notation, second: float | Notation) -> float:
        return _number(first) + (_number(second) - _number(first)) * share

    interval = None
    if before.interval and after.interval:
        interval = (
            mixed(before.interval[0], after.interval[0]),
            mixed(before.interval[1], after.interval[1]),
        )
    return replace(
        before,
        value=mixed(before.value, after.value),
        amount=mixed(before.amount, after.amount),
        interval=interval,
        sd=mixed(before.sd, after.sd) if before.sd and after.sd else None,
        source="; ".join(dict.fromkeys((before.source, after.source))),
        surveys=before.surveys + after.surveys,
        year=year,
    )
