"""A source's latest year, its series and its uncertainty."""

from collections.abc import Iterator

from burnbook.evaluation.doubts import per_cent
from burnbook.evaluation.totals.figures import Total
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Bar, Block, Chart, Paragraph, Table
from burnbook.exports.chapter.factors import driver_title
from burnbook.exports.chapter.words import and_list, number, reported
from burnbook.language.values import NOTATION_KEYS
from burnbook.runs.review.dossier import Dossier
from burnbook.types.inventories import TrendData

_DRIVERS, _NAMED = 3, 8


def summary(dossier: Dossier) -> str:
    year, names = max(dossier.years), words.leading(dossier)
    totals = {name: reported(dossier, name, year) for name in names[:3]}
    amounts = [
        f"{words.amount(one.value, one.unit)} of {name}"
        for name, one in totals.items()
        if one.value is not None
    ]
    code = f" ({words.code_of(dossier)})" if words.code_of(dossier) else ""
    if not amounts:
        key = next(iter(totals.values() or dossier.years[year].totals.values())).notations
        said = f"is {key[0][0].key}, {NOTATION_KEYS[key[0][0].key]}" if key else "has no emission"
        return f"In {year}, {dossier.source}{code} {said}."
    text = f"In {year}, {dossier.source}{code} emitted {and_list(amounts)}."
    trend, lead = dossier.trends.get(names[0]), totals[names[0]]
    if trend and trend["to"] == year and (change := trend["change"]) is not None:
        size = words.change(abs(change)).lstrip("+")
        how = (
            f"{size} {'more' if change > 0 else 'less'} than"
            if abs(change) > 1e-9
            else "the same as"
        )
        text += f" That is {how.replace(' than', f' {names[0]} than')} in {trend['from']}."
    text += " These figures rest on years that were filled from others." * bool(lead.filled)
    return text + " Some rows are not estimated." * (lead.coverage is not None)


def _interval(total: Total) -> str:
    if total.low is None or total.high is None or total.low == total.high:
        return "none"
    return f"{number(total.low, 2)} to {number(total.high, 2)}" + "†" * bool(total.without_interval)


def _trend_interval(trend: TrendData | None) -> str:
    if not trend or trend["low"] is None:
        return "–"
    is_exact = trend["low"] == trend["high"]
    return (
        "no width" if is_exact else f"{words.change(trend['low'])} to {words.change(trend['high'])}"
    )


def latest_year(dossier: Dossier) -> Table:
    year, trends = max(dossier.years), dossier.trends
    span = next(iter(trends.values()), None)
    headings = ["Pollutant", "Emission", "Unit", "95 % interval"]
    headings += [f"Change, {span['from']} to {span['to']}", "Its 95 % interval"] if span else []
    rows = []
    for name in dossier.pollutants:
        total, trend = reported(dossier, name, year), trends.get(name)
        row = [name, words.figure(total), total.unit or "", _interval(total)]
        marks = "*" * ("partial" in trend) + "‡" * ("filled" in trend) if trend else ""
        change = words.change(trend["change"]) + marks if trend else "–"
        rows.append([*row, change, _trend_interval(trend)][: len(headings)])
    reasons: dict[str, list[str]] = {}
    for name, total in dossier.years[year].totals.items():
        if total.value is None:
            key = total.notations[0][0]
            reasons.setdefault(f"{key.key}. {key.reason}", []).append(name)
        elif name in dossier.graph.basis:
            reasons.setdefault(f"given {dossier.graph.basis[name]}.", []).append(name)
    notes = words.legend(rows) + [f"{', '.join(names)}: {why}" for why, names in reasons.items()]
    return Table(f"Emissions in {year}", headings, rows, frozenset({1, 3, 4, 5}), notes)


def series(dossier: Dossier) -> Iterator[Block]:
    if not (names := words.leading(dossier)):
        return
    lead, units = names[0], {name: words.reporting_unit(dossier, name) for name in names}
    totals = {year: reported(dossier, lead, year) for year in dossier.years}
    known = {year: one.value for year, one in totals.items() if one.value is not None}
    if len(known) > 1:
        least, most = (pick(known, key=known.__getitem__) for pick in (min, max))
        yield Paragraph(
            f"{lead} was highest in {most}, at {words.amount(known[most], units[lead])}, "
            f"and lowest in {least}, at {words.amount(known[least], units[lead])}."
        )
        bars = [
            Bar(year, value, totals[year].low, totals[year].high, bool(totals[year].filled))
            for year, value in known.items()
        ]
        yield Chart(f"{lead} by year, with its 95 % interval", f"{lead}, {units[lead]}", bars)
    rows = [
        [
            str(year),
            *(
                words.figure(reported(dossier, name, year)) if year in dossier.years else "NE"
                for name in names
            ),
        ]
        for year in dossier.span
    ]
    headings = ["Year", *(f"{name}, {units[name]}" for name in names)]
    yield Table(
        "Emissions by year", headings, rows, frozenset(range(1, len(headings))), words.legend(rows)
    )


def uncertainty(dossier: Dossier) -> Iterator[Block]:
    if not (spread := dossier.series.spread) or not (names := words.leading(dossier)):
        yield Paragraph("No intervals were computed.")
        return
    options, lead = spread.options, names[0]
    how = (
        f"Monte Carlo, with {options.draws:,} draws"
        if options.approach == "monte-carlo"
        else "error propagation"
    )
    errors = [f"{text} for {name}" for name, text in options.activity.items()]
    activity = (
        f"The errors of activity are {and_list(errors)}."
        if errors
        else "The activity counts as exact."
    )
    yield Paragraph(
        f"The intervals are of 95 %, by {how}. {activity} "
        "Each factor has one error in all years, so it largely cancels in a trend."
    )
    if drivers := spread.drivers.get(lead, [])[:_DRIVERS]:
        parts = (f"{driver_title(dossier, name)} ({per_cent(share)})" for name, share in drivers)
        yield Paragraph(f"Over all years, the variance of {lead} comes from: {'; '.join(parts)}.")
    if exact := spread.without_interval.get(lead):
        titles = [driver_title(dossier, name) for name in exact]
        more = f"; and {len(titles) - _NAMED} more" * (len(titles) > _NAMED)
        yield Paragraph(
            f"The interval of {lead} is incomplete, as these have none:"
            f" {'; '.join(titles[:_NAMED])}{more}."
        )
