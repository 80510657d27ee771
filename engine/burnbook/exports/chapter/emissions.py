"""A source's latest year, its series and its uncertainty."""

from collections.abc import Iterator

from burnbook.evaluation.doubts import per_cent
from burnbook.evaluation.totals.figures import Total
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Bar, Block, Chart, Paragraph, Table
from burnbook.exports.chapter.words import and_list, called, number, reported
from burnbook.language.values import NOTATION_KEYS
from burnbook.markup import figures
from burnbook.markup.figures import unit
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import _, localised, translated
from burnbook.types.inventories import TrendData
from burnbook.types.results import UncertaintyData

_DRIVERS, _NAMED = 3, 8


def summary(dossier: Dossier) -> str:
    year, names = max(dossier.years), words.leading(dossier)
    totals = {name: reported(dossier, name, year) for name in names[:3]}
    amounts = [
        _(
            "{amount} of {pollutant}",
            amount=words.amount(one.value, one.unit),
            pollutant=called(dossier, name),
        )
        for name, one in totals.items()
        if one.value is not None
    ]
    source = dossier.source + (f" ({words.code_of(dossier)})" if words.code_of(dossier) else "")
    if not amounts:
        if not (
            keys := next(iter(totals.values() or dossier.years[year].totals.values())).notations
        ):
            return _("In {year}, {source} has no emission.", year=year, source=source)
        key = f"{keys[0][0].key}, {translated(NOTATION_KEYS[keys[0][0].key])}"
        return _("In {year}, {source} is {key}.", year=year, source=source, key=key)
    said = [
        _(
            "In {year}, {source} emitted {amounts}.",
            year=year,
            source=source,
            amounts=and_list(amounts),
        )
    ]
    trend, lead = dossier.trends.get(names[0]), totals[names[0]]
    if trend and trend["to"] == year and (change := trend["change"]) is not None:
        how = (
            _("That is {share} more {name} than in {year}.")
            if change > 0
            else _("That is {share} less {name} than in {year}.")
        )
        how = how if abs(change) > 1e-9 else _("That is the same as in {year}.")
        share = words.change(abs(change)).lstrip("+")
        said.append(how.format(share=share, name=called(dossier, names[0]), year=trend["from"]))
    said += [_("These figures rest on years that were filled from others.")] * bool(lead.filled)
    return " ".join(said + [_("Some rows are not estimated.")] * (lead.coverage is not None))


def _interval(total: Total) -> str:
    if total.low is None or total.high is None or total.low == total.high:
        return _("none")
    return _("{low} to {high}", low=number(total.low, 2), high=number(total.high, 2)) + "†" * bool(
        total.without_interval
    )


def _trend_interval(trend: TrendData | None) -> str:
    if not trend or trend["low"] is None:
        return "–"
    is_exact = trend["low"] == trend["high"]
    return (
        _("no width")
        if is_exact
        else _("{low} to {high}", low=words.change(trend["low"]), high=words.change(trend["high"]))
    )


def latest_year(dossier: Dossier) -> Table:
    year, trends = max(dossier.years), dossier.trends
    span = next(iter(trends.values()), None)
    headings = [_("Pollutant"), _("Emission"), _("Unit"), _("95 % interval")]
    headings += (
        [
            _("Change, {first} to {last}", first=span["from"], last=span["to"]),
            _("Its 95 % interval"),
        ]
        if span
        else []
    )
    rows = []
    for name in dossier.pollutants:
        total, trend = reported(dossier, name, year), trends.get(name)
        row = [called(dossier, name), words.figure(total), unit(total.unit), _interval(total)]
        marks = "*" * ("partial" in trend) + "‡" * ("filled" in trend) if trend else ""
        change = words.change(trend["change"]) + marks if trend else "–"
        rows.append([*row, change, _trend_interval(trend)][: len(headings)])
    reasons: dict[str, list[str]] = {}
    for name, total in dossier.years[year].totals.items():
        if total.value is None:
            key = total.notations[0][0]
            why = words.glossary_of(dossier.graph).text(key.reason)
            reasons.setdefault(f"{key.key}. {why}", []).append(called(dossier, name))
        elif name in dossier.graph.basis:
            reasons.setdefault(
                _("given {basis}.", basis=translated(dossier.graph.basis[name])), []
            ).append(name)
    notes = words.legend(rows) + [f"{', '.join(names)}: {why}" for why, names in reasons.items()]
    return Table(
        _("Emissions in {year}", year=year), headings, rows, frozenset({1, 3, 4, 5}), notes
    )


def series(dossier: Dossier) -> Iterator[Block]:
    if not (names := words.leading(dossier)):
        return
    lead, units = names[0], {name: words.reporting_unit(dossier, name) for name in names}
    totals = {year: reported(dossier, lead, year) for year in dossier.years}
    known = {year: one.value for year, one in totals.items() if one.value is not None}
    if len(known) > 1:
        least, most = (pick(known, key=known.__getitem__) for pick in (min, max))
        yield Paragraph(
            _(
                "{name} was highest in {most}, at {high}, and lowest in {least}, at {low}.",
                name=called(dossier, lead),
                most=most,
                high=words.amount(known[most], units[lead]),
                least=least,
                low=words.amount(known[least], units[lead]),
            )
        )
        bars = [
            Bar(year, value, totals[year].low, totals[year].high, bool(totals[year].filled))
            for year, value in known.items()
        ]
        caption = _("{name} by year, with its 95 % interval", name=called(dossier, lead))
        yield Chart(caption, f"{called(dossier, lead)}, {unit(units[lead])}", bars)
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
    headings = [_("Year"), *(f"{called(dossier, name)}, {unit(units[name])}" for name in names)]
    yield Table(
        _("Emissions by year"),
        headings,
        rows,
        frozenset(range(1, len(headings))),
        words.legend(rows),
    )


def uncertainty(dossier: Dossier) -> Iterator[Block]:
    if not (spread := dossier.series.spread) or not (names := words.leading(dossier)):
        yield Paragraph(_("No intervals were computed."))
        return
    lead = called(dossier, names[0])
    shared = _("Each factor has one error in all years, so it largely cancels in a trend.")
    yield Paragraph(f"{approach(dossier, spread.options.to_dict())} {shared}")
    if drivers := spread.drivers.get(names[0], [])[:_DRIVERS]:
        parts = "; ".join(f"{called(dossier, name)} ({per_cent(share)})" for name, share in drivers)
        yield Paragraph(
            _("Over all years, the variance of {name} comes from: {parts}.", name=lead, parts=parts)
        )
    if exact := spread.without_interval.get(names[0]):
        titles = [called(dossier, name) for name in exact[:_NAMED]]
        titles += [_("and {count} more", count=len(exact) - _NAMED)] * (len(exact) > _NAMED)
        yield Paragraph(
            _(
                "The interval of {name} is incomplete, as these have none: {parts}.",
                name=lead,
                parts="; ".join(titles),
            )
        )


def approach(dossier: Dossier, options: UncertaintyData) -> str:
    how = (
        _(
            "The intervals are of 95 %, by Monte Carlo, with {draws} draws and the seed {seed}.",
            draws=figures.number(options["draws"]),
            seed=options["seed"],
        )
        if "draws" in options
        else _("The intervals are of 95 %, by error propagation.")
    )
    errors = [
        _(
            "{error} for “{name}”",
            error=" ".join(map(translated, localised(text).split())),
            name=called(dossier, name),
        )
        for name, text in options["activity"].items()
    ]
    if not errors:
        return f"{how} {_('The activity counts as exact.')}"
    return f"{how} {_('The errors of activity are {errors}.', errors=and_list(errors))}"
