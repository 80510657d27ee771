"""A source's method, and the activity that it was given."""

from collections.abc import Iterator

from burnbook.errors import some_of
from burnbook.evaluation.doubts import per_cent
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Bar, Block, Chart, Paragraph, Table
from burnbook.exports.chapter.words import and_list
from burnbook.language.values import NOTATION_KEYS
from burnbook.markup.figures import number, unit
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.explaining import explain_row
from burnbook.runs.review.usage import Use
from burnbook.translation import _, plural, translated

_VALUES_NAMED = 8


def method(dossier: Dossier) -> Iterator[Block]:
    graph, names, titles = dossier.graph, words.leading(dossier), words.glossary_of(dossier.graph)
    named = f"{graph.name}, {_('“{name}”', name=titles.method())}"
    if graph.rule.source:
        named += ", " + _("after {reference}", reference=translated(graph.rule.source))
    said = [_("The method is {method}.", method=named), titles.text(graph.description or "")]
    if names and (tiers := dossier.tiers(names[0])):
        first, later = (
            _("{share} rests on the default factors of Tier {tier}"),
            _("{share} on those of Tier {tier}"),
        )
        shares = and_list(
            (later if at else first).format(share=per_cent(share), tier=tier)
            for at, (tier, share) in enumerate(tiers.items())
        )
        said.append(
            _("Of the {name} of all years, {shares}.", name=titles.name(names[0]), shares=shares)
        )
    yield Paragraph(" ".join(" ".join(said).split()))
    if not names:
        return
    trace, rows = explain_row(dossier.run, 1).trace, dict[str, list[str]]()
    for step in trace[names[0]].walk():
        is_equation = step.formula and any(sign in step.formula for sign in ("*", " / ", "+"))
        if step.formula and is_equation and step.kind in ("step", "default"):
            name = step.name if step.name in graph.outputs else step.name.rpartition("/")[2]
            equation = f"{titles.name(name)} = {titles.formula(step.formula)}"
            rows.setdefault(step.formula, [equation, translated(step.source or "")])
    if rows:
        caption = _(
            "The equations of {name}, as the first row takes them", name=titles.name(names[0])
        )
        yield Table(caption, [_("Equation"), _("Published in")], list(rows.values()))


def activity(dossier: Dossier) -> Iterator[Block]:
    run, counts, titles = (
        dossier.run,
        dossier.run.result["counts"],
        words.glossary_of(dossier.graph),
    )
    said = [
        _(
            "The activity is from {files}: {rows} of {count} are used.",
            files=and_list(file.name for file in run.files),
            rows=plural("{count} row", "{count} rows", counts["used"]),
            count=number(counts["read"]),
        )
    ]
    if counts["rejected"]:
        said.append(_("{count} were rejected as faulty.", count=number(counts["rejected"])))
    for name, join in run.job.joined.items():
        keys = and_list(_("“{name}”", name=titles.name(one)) for one in join.on)
        said.append(
            _(
                "{file} gives “{name}”, by {keys}.",
                file=join.file.name,
                name=titles.name(name),
                keys=keys,
            )
        )
    filled = [
        year
        for year, group in dossier.years.items()
        if any(one.filled for one in group.totals.values())
    ]
    if filled:
        said.append(
            _("Values are filled from other years in {years}.", years=words.year_list(filled))
        )
    if missing := [year for year in dossier.span if year not in dossier.years]:
        said.append(_("There is no row for {years}.", years=words.year_list(missing)))
    yield Paragraph(" ".join(said))
    for measure in dossier.graph.activities:
        amounts = {
            year: amount
            for year in dossier.years
            for own, amount in dossier.measures[year]
            if own is measure and isinstance(amount, float)
        }
        if amounts and max(amounts) == max(dossier.years):
            ends = (
                _("{amount} in {year}", amount=words.amount(amounts[one], measure.unit), year=one)
                for one in dict.fromkeys((max(amounts), min(amounts)))
            )
            title = translated(measure.title)
            yield Paragraph(f"{title}: {and_list(ends)}.")
            if len(amounts) > 1:
                bars = [
                    Bar(year, amount, is_filled=year in filled) for year, amount in amounts.items()
                ]
                yield Chart(_("{name} by year", name=title), f"{title}, {unit(measure.unit)}", bars)
            break
    defaults: dict[str, list[Use]] = {}
    for use in (
        one
        for one in dossier.usage.defaults.values()
        if one.figure["source"] and one.figure["value"] not in NOTATION_KEYS
    ):
        defaults.setdefault(titles.name(use.name), []).append(use)
    rows = [
        [
            title,
            some_of(
                (titles.taken_as(use.name, str(use.figure["value"])) for use in uses),
                _VALUES_NAMED,
                "; ",
            ),
            number(sum(use.rows for use in uses)),
            "; ".join(dict.fromkeys(translated(use.figure["source"]) for use in uses)),
        ]
        for title, uses in defaults.items()
    ]
    if rows:
        yield Table(
            _("Inputs that were not given"),
            [_("Input"), _("Taken as"), _("Rows"), _("Published in")],
            rows,
            frozenset({2}),
        )
