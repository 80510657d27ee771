"""What a run's totals rest on: the factors and defaults that its rows read, and its activity."""

import math
from dataclasses import dataclass, field
from typing import Any

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.evaluation.entries import describe_cell
from burnbook.evaluation.tables.strata import ArrayInterpreter, Stratum, summed, walk
from burnbook.knowledge.graph import Activity, Input, Read
from burnbook.knowledge.rulesets.model import english
from burnbook.language.values import Notation, format_value
from burnbook.runs.folders.row_writing import computed_outputs
from burnbook.runs.folders.stored import StoredRun, year_of

Entry = dict[str, Any]


@dataclass
class Usage:
    """Each entry has the `rows` that read it, and the `outputs` that those rows add up to."""

    factors: dict[str, Entry] = field(default_factory=dict)
    defaults: dict[tuple[str, str], Entry] = field(default_factory=dict)


def find_usage(run: StoredRun) -> Usage:
    usage, records = Usage(), run.job.evaluator.records
    graph, outputs = records.graph, computed_outputs(records.graph)

    def start(part: Stratum) -> ArrayInterpreter:
        return ArrayInterpreter(graph, records.code, part.given)

    for stratum in run.strata():
        for part, walker, values in walk(
            stratum, start, lambda one: list(map(one.output, outputs))
        ):
            counted: dict[int, Entry] = {}
            for name, value in zip(outputs, values, strict=True):
                found = (
                    _entry(usage, walker, expr) for expr in walker.behind(graph.outputs[name].node)
                )
                entries = {id(entry): entry for entry in found if entry}
                counted |= entries
                for entry in (
                    entries.values()
                    if graph.outputs[name].additive and not isinstance(value, Notation)
                    else ()
                ):
                    entry["outputs"][name] = entry["outputs"].get(name, 0.0) + summed(
                        value, len(part.rows)
                    )
            for entry in counted.values():
                entry["rows"] += len(part.rows)
    return usage


def _entry(usage: Usage, walker: ArrayInterpreter, expr: object) -> Entry | None:
    if isinstance(expr, Read) and (cell := walker.cells[expr][1]):
        key = walker.cells[expr][0]
        name = expr.table.cell_name(key, expr.column)
        if (label := cell.label(name)) not in usage.factors:
            default = expr.table.columns[expr.column].cells.get(key)
            usage.factors[label] = {
                "name": name,
                **describe_cell(cell, default),
                "rows": 0,
                "outputs": {},
            }
        return usage.factors[label]
    if isinstance(expr, Input) and expr.default in walker.taken and expr.default:
        case, value = walker.taken[expr.default], walker.seen[expr.default]
        shown = (
            format_value(value, expr.rule.unit)
            if isinstance(value, float | bool | str | Notation)
            else getattr(case.then, "text", "")
        )
        about = {
            "name": expr.name,
            "title": english(expr.rule.title),
            "value": shown,
            "source": case.source,
        }
        return usage.defaults.setdefault((expr.name, shown), about | {"rows": 0, "outputs": {}})
    return None


def explain_totals(run: StoredRun, outputs: tuple[str, ...] = ()) -> Entry:
    """For each output, how much of its total comes from each group and rests on each factor."""
    totals = run.result["totals"]
    for name in (name for name in outputs if name not in totals):
        raise InputError(
            Problem(
                "unknown-output",
                f"the run has no total of {quoted(name)}",
                suggest(name, totals, "Its totals"),
                field="output",
            )
        )
    factors, explained = find_usage(run).factors.values(), {}
    for name in outputs or [name for name, total in totals.items() if total["value"] is not None]:
        whole = totals[name]["value"] or math.inf
        groups = [
            {
                "by": one["by"],
                "rows": one["rows"],
                "contribution": one["totals"][name]["value"] or 0.0,
            }
            for one in run.result["groups"]
        ]
        used = [
            {key: part for key, part in one.items() if key != "outputs"}
            | {"contribution": one["outputs"][name]}
            for one in factors
            if name in one["outputs"]
        ]
        explained[name] = totals[name] | {
            kind: [
                one | {"share": one["contribution"] / whole}
                for one in sorted(parts, key=lambda one: -one["contribution"])
            ]
            for kind, parts in (("groups", groups), ("factors", used))
        }
    return {"method": run.result["method"], "rows": run.result["rows"], "outputs": explained}


def activity_by_year(run: StoredRun) -> tuple[Activity, dict[int | None, float | Notation]] | None:
    """The first of the ruleset's measures of activity that every row has."""
    for activity in run.job.evaluator.graph.activities:
        try:
            if years := _activity(run, activity):
                return activity, years
        except InputError as error:
            if error.problems[0].code not in ("missing-input", "refused"):
                raise
    return None


def _activity(run: StoredRun, activity: Activity) -> dict[int | None, float | Notation]:
    records = run.job.evaluator.records
    years: dict[int | None, float | Notation] = {}
    for stratum in run.strata():
        walked = walk(
            stratum,
            lambda part: ArrayInterpreter(records.graph, records.code, part.given),
            lambda one: one.value(activity.expr),
        )
        for part, _, value in walked:
            known = years.get(year := year_of(part))
            if not isinstance(value, Notation):
                years[year] = (known if isinstance(known, float) else 0.0) + summed(
                    value, len(part.rows)
                )
            elif value.key == "NE":
                return {}
            elif known is None:
                years[year] = value
    return years
