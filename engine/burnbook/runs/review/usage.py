"""What a run's totals rest on: the factors and defaults that its rows read, and its activity."""

import math
from dataclasses import dataclass, field

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.evaluation.entries import describe_cell
from burnbook.evaluation.tables.strata import ArrayInterpreter, Stratum, walk
from burnbook.knowledge.graph import Input, Read, computed_outputs
from burnbook.knowledge.rulesets.remarks import english
from burnbook.knowledge.rulesets.tables import Cell, RowKey, Table
from burnbook.language.values import Notation, format_value
from burnbook.runs.folders.stored import StoredRun
from burnbook.types.results import FigureData
from burnbook.types.review import ExplainedTotalData, ExplanationData


@dataclass
class Use:
    """A factor or a default, the rows that read it, and what those rows add up to."""

    name: str
    figure: FigureData
    title: str = ""
    rows: int = 0
    outputs: dict[str, float] = field(default_factory=dict)
    place: tuple[Table, str, RowKey] | None = None  # of a factor: its table, column and row
    cell: Cell | None = None


@dataclass
class Usage:
    factors: dict[str, Use] = field(default_factory=dict)
    defaults: dict[tuple[str, str], Use] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)  # the publications that it rests on


def find_usage(run: StoredRun) -> Usage:
    """The graph says what each row read; the amounts are the stored ones."""
    usage, records = Usage(), run.job.evaluator.records
    graph, outputs = records.graph, computed_outputs(records.graph)

    cited: set[str | None] = {graph.rule.source}

    def start(part: Stratum) -> ArrayInterpreter:
        return ArrayInterpreter(graph, records.code, part.given)

    for stored, stratum in ((part, one) for part in run.parts() for one in part.strata()):
        for part, walker, _ in walk(stratum, start, lambda one: list(map(one.output, outputs))):
            counted: dict[int, Use] = {}
            cited |= {case.source for case in walker.taken.values()}
            cited |= {cell.source for _, cell in walker.cells.values() if cell}
            for name in outputs:
                found = (
                    _use(usage, walker, one) for one in walker.behind(graph.outputs[name].node)
                )
                uses = {id(use): use for use in found if use}
                counted |= uses
                amounts = stored.rows[name].gather(part.rows)
                for use in (
                    uses.values() if graph.outputs[name].additive and amounts.count() else ()
                ):
                    use.outputs[name] = use.outputs.get(name, 0.0) + float(amounts.sum())
            for use in counted.values():
                use.rows += len(part.rows)
    changes = (use.figure["change"] for use in usage.factors.values() if "change" in use.figure)
    cited |= {change["default"].get("source") for change in changes if "default" in change}
    names = set(map(graph.ruleset.publication, filter(None, cited)))
    usage.sources = {name: text for name, text in graph.ruleset.sources.items() if name in names}
    return usage


def _use(usage: Usage, walker: ArrayInterpreter, expr: object) -> Use | None:
    if isinstance(expr, Read) and (cell := walker.cells[expr][1]):
        key = walker.cells[expr][0]
        name = expr.table.cell_name(key, expr.column)
        if (label := cell.label(name)) not in usage.factors:
            default = expr.table.columns[expr.column].cells.get(key)
            default = None if default and cell in default.forms() else default
            usage.factors[label] = Use(
                name + f" in {cell.year}" * bool(cell.year),
                describe_cell(cell, default),
                place=(expr.table, expr.column, key),
                cell=cell,
            )
        return usage.factors[label]
    if isinstance(expr, Input) and expr.default in walker.taken and expr.default:
        case, value = walker.taken[expr.default], walker.seen[expr.default]
        shown = (
            format_value(value, expr.rule.unit)
            if isinstance(value, float | bool | str | Notation)
            else getattr(case.then, "text", "")
        )
        use = Use(
            expr.name, {"value": shown, "source": case.source or ""}, english(expr.rule.title)
        )
        return usage.defaults.setdefault((expr.name, shown), use)
    return None


def explain_totals(run: StoredRun, outputs: tuple[str, ...] = ()) -> ExplanationData:
    """For each output, how much of its total comes from each group and rests on each factor."""
    totals = run.result["totals"]
    for name in (name for name in outputs if name not in totals):
        message, cure = (
            f"the run has no total of {quoted(name)}",
            suggest(name, totals, "Its totals"),
        )
        raise InputError(Problem("unknown-output", message, cure, field="output"))
    factors = list(find_usage(run).factors.values())
    names = outputs or [name for name, total in totals.items() if total["value"] is not None]
    return {
        "method": run.result["method"],
        "rows": run.result["rows"],
        "outputs": {name: _explained(run, name, factors) for name in names},
    }


def _explained(run: StoredRun, name: str, factors: list[Use]) -> ExplainedTotalData:
    total = run.result["totals"][name]
    whole = total["value"] or math.inf
    groups = [(one, one["totals"][name]["value"] or 0.0) for one in run.result["groups"]]
    used = [(one, one.outputs[name]) for one in factors if name in one.outputs]
    return {
        **total,
        "groups": [
            {"by": one["by"], "rows": one["rows"], "contribution": part, "share": part / whole}
            for one, part in sorted(groups, key=lambda pair: -pair[1])
        ],
        "factors": [
            {
                "name": one.name,
                **one.figure,
                "rows": one.rows,
                "contribution": part,
                "share": part / whole,
            }
            for one, part in sorted(used, key=lambda pair: -pair[1])
        ],
    }
