"""Findings of a series that several runs may make up: its jumps, and what one source lacks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from burnbook.errors import some_of
from burnbook.evaluation.totals.figures import Group, Total, added
from burnbook.exports.chapter.categories import by_code
from burnbook.exports.chapter.words import and_list, leading, year_list
from burnbook.exports.table_doubts import reported
from burnbook.inventory.checks import finding
from burnbook.language.values import HIDING_KEYS
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.jumps import jumps
from burnbook.translation import said
from burnbook.types.inventories import FindingData

_JUMPS_NAMED = 4


def of_handovers(dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    """Jumps in a code's total between two years that different sources give."""
    for code, own in by_code(dossiers).items():
        years = sorted({year for one in own for year in one.years})
        for pair in pairwise(years):
            sides = [[one for one in own if year in one.years] for year in pair]
            if sides[0] != sides[1]:
                sums = {
                    year: Group({}, 1, added([one.years[year] for one in side]))
                    for year, side in zip(pair, sides, strict=True)
                }
                names = [
                    name
                    for name in sides[1][0].pollutants
                    if all(name in one.totals for one in sums.values())
                ]
                yield from _jumps(None, f"{code}: ", [(sides[1][0], jumps(sums, names))])


def of_mixed_methods(dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    """A pollutant that one source of a code gives in a year, and another leaves NE."""
    for code, own in by_code(dossiers).items():
        for one in own if len(own) > 1 else ():
            lacking = [
                (name, year)
                for year, group in one.years.items()
                for name in reported(one, code[:3].lower())
                if _is_unknown(group.totals.get(name))
                and any(
                    name in other.pollutants and year in other.years
                    for other in own
                    if other is not one
                )
            ]
            if lacking:
                names, years = zip(*lacking, strict=True)
                message = said(
                    "It does not estimate {names}, so the total of {code} is partial in {years}.",
                    names=some_of(dict.fromkeys(names), 8),
                    code=code,
                    years=year_list(years),
                )
                yield finding("partial-total", one.source, message, years)


def _is_unknown(total: Total | None) -> bool:
    return not total or (total.value is None and total.notations[0][0].key in HIDING_KEYS)


def of_jumps(source: str, dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    return _jumps(source, "", [(one, jumps(one.years, one.pollutants)) for one in dossiers])


def _jumps(
    source: str | None, start: str, listed: list[tuple[Dossier, list[dict[str, Any]]]]
) -> Iterator[FindingData]:
    found: dict[tuple[int, int], dict[str, list[str]]] = {}
    for dossier, some in listed:
        for jump in some:
            names = [name for name in leading(dossier) if name in jump["outputs"]] or jump[
                "outputs"
            ]
            found.setdefault((jump["from"], jump["to"]), {}).setdefault(jump["change"], []).append(
                names[0]
            )
    for (before, after), changes in sorted(found.items()):
        parts = [f"{and_list(dict.fromkeys(names))} {change}" for change, names in changes.items()]
        yield finding(
            "jump",
            source,
            start
            + said(
                "From {first} to {last}: {parts}.",
                first=before,
                last=after,
                parts="; ".join(parts[:_JUMPS_NAMED]),
            ),
            [after],
        )
