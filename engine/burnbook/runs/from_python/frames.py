"""A caller's own Polars, pandas or Arrow table: evaluated, and given back as the same kind."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from burnbook.activity.unit_words import readings
from burnbook.activity.values.cells import in_declared_unit
from burnbook.errors import BurnbookError, InputError, Location, Problem, counted, quoted, suggest
from burnbook.evaluation.interpreter import unused_input
from burnbook.evaluation.tables.evaluator import Rows, TableEvaluator
from burnbook.knowledge.rulesets.context import is_carried
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.runs.diagnosing import Diagnoser
from burnbook.runs.from_python.frame_units import frame_units
from burnbook.runs.from_python.table_kinds import adapter, with_named_index

_FAILURES_SHOWN = 10


def evaluate_frame(
    evaluator: TableEvaluator,
    table: Any,
    constants: Mapping[str, Any],
    outputs: Sequence[str] | None,
    skip_invalid: bool,
) -> Any:
    whole = with_named_index(table)
    (names, read, _), (own_names, _, join) = adapter(whole), adapter(table)
    graph = evaluator.graph
    for name in (name for name in outputs or () if name not in graph.outputs):
        message, cure = (
            f"{graph.name} has no output {quoted(name)}",
            suggest(name, graph.outputs, "Its outputs"),
        )
        raise InputError(Problem("unknown-output", message, cure, field="outputs"))
    known, unused = evaluator.validator.validate(constants, partial=True)
    sources, notices = _input_columns(evaluator, names, known)
    columns = {name: read(column) for name, column in sources.items()}
    units: dict[str, str | None] = {}
    for name, source in frame_units(whole, sources, graph.inputs, notices).items():
        units[name] = None if source.unit_key else source.unit
        if source.unit_key:
            columns[name] = in_declared_unit(
                columns[name], read(names[int(source.unit_key)]), source
            )
    rows = Rows(table.shape[0], columns, units, known)
    batch = evaluator.evaluate(rows)
    if batch.failed is not None and not skip_invalid:
        raise _failures(evaluator, rows, batch.failed)
    results = batch.to_frame([*notices, *unused])
    if outputs is not None:
        wanted = (
            f"{name}{end}"
            for name in dict.fromkeys(outputs)
            for end in ("", "_notation", "_reason")
        )
        results = results.select(*filter(results.columns.__contains__, wanted), "warnings")
    if batch.failed is not None:
        faults = Diagnoser(evaluator).faults(rows, batch)
        words = "row-rejected: " + faults["reason"] + " [" + faults["code"] + "]"
        results = results.select(pl.when(~batch.failed).then(pl.all()).name.keep())
        results = results.with_columns(results["warnings"].scatter(batch.failed.arg_true(), words))
    renamed = {name: f"{name}_given" for name in own_names if name in results.columns}
    if clash := next((new for new in renamed.values() if new in names), None):
        message = f"the table has both {clash.removesuffix('_given')} and {clash}"
        raise InputError(
            Problem("duplicate-column", message, "Rename one: results need the first name.")
        )
    return join(renamed, results)


def _input_columns(
    evaluator: TableEvaluator, names: list[Any], constants: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Notice]]:
    graph, validator = evaluator.graph, evaluator.validator
    sources: dict[str, Any] = {}
    problems, notices, others = [], [], []
    plain = {validator.input_named(str(column)) for column in names}
    for column in names:
        meant = (validator.input_named(part) for part, _ in readings(str(column)))
        name = next(filter(None, meant), None)
        if name in graph.inputs and is_carried(graph.inputs[name]):
            continue
        if name in plain | constants.keys() and not validator.input_named(str(column)) and name:
            message = f"The column {quoted(column)} is not read, as {name} is given otherwise."
            notices.append(Notice("unread-column", message))
        elif name is None:
            others.append(str(column))
        elif name not in graph.inputs:
            notices.append(unused_input(name))
        elif name in constants:
            message = f"{name} is both a constant and a column"
            problems.append(Problem("duplicate-input", message, "Keep one.", field=name))
        elif name in sources:
            message = f"both {quoted(sources[name])} and {quoted(column)} could be {name}"
            problems.append(Problem("ambiguous-column", message, "Rename or drop one.", field=name))
        else:
            sources[name] = column
    for name in (name for name in graph.inputs if name not in sources and name not in constants):
        if name in graph.required:
            cure = suggest(name, others, "Its other columns")
            problems.append(
                Problem("missing-column", f"the table has no column {name}", cure, field=name)
            )
        else:
            notices += validator.near_misses(name, others)
    if problems:
        raise InputError(*problems)
    return sources, notices


def _failures(evaluator: TableEvaluator, rows: Rows, failed: pl.Series) -> BurnbookError:
    positions = failed.arg_true()
    errors = {row: evaluator.failure(rows, row) for row in positions.head(_FAILURES_SHOWN)}
    problems = [
        replace(problem, location=Location(row=row + 1))
        for row, error in errors.items()
        for problem in error.problems
    ]
    if more := len(positions) - len(errors):
        problems.append(Problem("more-rows", f"and {counted(more, 'more row')} with faults"))
    return type(errors[positions[0]])(*problems)
