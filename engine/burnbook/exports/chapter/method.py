"""A source's method, and the activity that it was given."""

from collections.abc import Iterator

from burnbook.errors import counted, some_of
from burnbook.evaluation.doubts import per_cent
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Bar, Block, Chart, Paragraph, Table
from burnbook.exports.chapter.words import and_list
from burnbook.knowledge.rulesets.remarks import english
from burnbook.language.values import NOTATION_KEYS
from burnbook.markup.figures import unit
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.explaining import explain_row
from burnbook.runs.review.usage import Use

_VALUES_NAMED = 8


def method(dossier: Dossier) -> Iterator[Block]:
    graph, names = dossier.graph, words.leading(dossier)
    source = f", after {graph.rule.source}" if graph.rule.source else ""
    text = (
        f"The method is {graph.name}, “{english(graph.title)}”{source}. {graph.description or ''}"
    )
    if names and (tiers := dossier.tiers(names[0])):
        shares = and_list(
            f"{per_cent(share)} on those of Tier {tier}" for tier, share in tiers.items()
        )
        text += (
            f" Of the {names[0]} of all years,"
            f" {shares.replace('on those', 'rests on the default factors', 1)}."
        )
    yield Paragraph(" ".join(text.split()))
    if not names:
        return
    trace, rows = explain_row(dossier.run, 1).trace, dict[str, list[str]]()
    for step in trace[names[0]].walk():
        if (
            step.formula
            and any(sign in step.formula for sign in "*/+(")
            and step.kind in ("step", "default")
        ):
            name = step.name.partition(" (")[0]
            rows.setdefault(
                step.formula, [f"{name} = {step.formula.replace('*', '×')}", step.source or ""]
            )
    if rows:
        yield Table(
            f"The equations of {names[0]}, as the first row takes them",
            ["Equation", "Source"],
            list(rows.values()),
        )


def activity(dossier: Dossier) -> Iterator[Block]:
    run, counts = dossier.run, dossier.run.result["counts"]
    files = and_list(file.name for file in run.files)
    text = (
        f"The activity is from {files}: {counted(counts['used'], 'row')} of {counts['read']:,} are"
        " used."
    )
    text += f" {counts['rejected']:,} were rejected as faulty." * bool(counts["rejected"])
    for name, join in run.job.joined.items():
        text += f" {join.file.name} gives {name}, by {and_list(join.on)}."
    filled = [
        year
        for year, group in dossier.years.items()
        if any(one.filled for one in group.totals.values())
    ]
    text += f" Values are filled from other years in {words.year_list(filled)}." * bool(filled)
    missing = [year for year in dossier.span if year not in dossier.years]
    yield Paragraph(text + f" There is no row for {words.year_list(missing)}." * bool(missing))
    for measure in dossier.graph.activities:
        amounts = {
            year: amount
            for year in dossier.years
            for own, amount in dossier.measures[year]
            if own is measure and isinstance(amount, float)
        }
        if amounts and max(amounts) == max(dossier.years):
            ends = (
                f"{words.amount(amounts[one], measure.unit)} in {one}"
                for one in dict.fromkeys((max(amounts), min(amounts)))
            )
            yield Paragraph(f"{measure.title}: {and_list(ends)}.")
            if len(amounts) > 1:
                bars = [
                    Bar(year, amount, is_filled=year in filled) for year, amount in amounts.items()
                ]
                yield Chart(
                    f"{measure.title} by year", f"{measure.title}, {unit(measure.unit)}", bars
                )
            break
    defaults: dict[str, list[Use]] = {}
    for use in (
        one
        for one in dossier.usage.defaults.values()
        if one.figure["source"] and one.figure["value"] not in NOTATION_KEYS
    ):
        defaults.setdefault(use.title or use.name, []).append(use)
    rows = [
        [
            title,
            some_of((str(use.figure["value"]).replace("*", "×") for use in uses), _VALUES_NAMED),
            f"{sum(use.rows for use in uses):,}",
            "; ".join(dict.fromkeys(use.figure["source"] for use in uses)),
        ]
        for title, uses in defaults.items()
    ]
    if rows:
        yield Table(
            "Inputs that were not given",
            ["Input", "Taken as", "Rows", "Source"],
            rows,
            frozenset({2}),
        )
