"""The total of each reporting code over all its sources."""

from collections.abc import Iterator, Sequence

from burnbook.evaluation.totals.figures import Total, added
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Block, Heading, Table
from burnbook.markup.figures import unit as unit_text
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import _
from burnbook.types.inventories import CategoryChangeData


def by_code(dossiers: Sequence[Dossier]) -> dict[str, list[Dossier]]:
    found: dict[str, list[Dossier]] = {}
    for one in dossiers:
        for code in words.codes_of(one):
            found.setdefault(code, []).append(one)
    return found


def _totals(sources: Sequence[Dossier]) -> dict[tuple[str, int], Total]:
    """By pollutant and year, in reporting units."""
    units = {name: words.reporting_unit(one, name) for one in sources for name in one.pollutants}
    years = sorted({year for one in sources for year in one.years})
    totals = {
        year: added([one.in_year(year) for one in sources if year in one.span]) for year in years
    }
    return {
        (name, year): totals[year][name].to(unit)
        for name, unit in units.items()
        for year in years
        if name in totals[year]
    }


def changes(old: Sequence[Dossier], new: Sequence[Dossier]) -> Iterator[CategoryChangeData]:
    sides = by_code(old), by_code(new)
    for code in sides[1] | sides[0]:
        before, after = (_totals(side.get(code, ())) for side in sides)
        for (name, year), total in (after | before).items():
            was, now = (
                side[name, year].value if (name, year) in side else None for side in (before, after)
            )
            change = (now or 0.0) - (was or 0.0)
            change *= abs(change) > 1e-11 * abs(was or 0.0)
            yield {
                "code": code,
                "output": name,
                "year": year,
                "unit": total.unit or "1",
                "old": was,
                "new": now,
                "change": change + 0.0,
                "per_cent": 100 * change / was + 0.0 if was else None,
            }


def shared(
    dossiers: Sequence[Dossier], changed: Sequence[CategoryChangeData], regrouped: set[str]
) -> Iterator[Block]:
    """For a code that has several sources, or other sources than it had."""
    for code, sources in by_code(dossiers).items():
        if (len(sources) < 2 and code not in regrouped) or not (names := words.leading(sources[0])):
            continue
        totals = _totals(sources)
        earlier = {
            one["year"]: one for one in changed if (one["code"], one["output"]) == (code, names[0])
        }
        years, rows = sorted({year for _name, year in totals}), []
        for year in years:
            row = [
                str(year),
                *(
                    words.figure(totals[name, year]) if (name, year) in totals else "NE"
                    for name in names
                ),
            ]
            if one := earlier.get(year):
                share = None if one["per_cent"] is None else one["per_cent"] / 100
                row += [
                    "–" if one["old"] is None else words.number(one["old"]),
                    words.change(share),
                ]
            rows.append(row + ["–", "–"] * (bool(earlier) and not one))
        headings = [
            _("Year"),
            *(f"{name}, {unit_text(words.reporting_unit(sources[0], name))}" for name in names),
        ]
        headings += [_("Previous {name}", name=names[0]), _("Change")] * bool(earlier)
        yield Heading(_("{code} in all", code=code), 2)
        caption = _("The sum of {sources}", sources=words.and_list(one.source for one in sources))
        yield Table(caption, headings, rows, frozenset(range(1, len(headings))), words.legend(rows))
