"""A caller's own Polars, pandas or Arrow table: evaluated, and given back as the same kind."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from burnbook.errors import BurnbookError, InputError, Location, Problem, counted, quoted, suggest
from burnbook.evaluation.interpreter import unused_input
from burnbook.evaluation.tables.evaluator import Rows, TableEvaluator
from burnbook.knowledge.rulesets.model import Notice

_FAILURES_SHOWN = 10


def evaluate_frame(evaluator: TableEvaluator, table: Any, constants: Mapping[str, Any]) -> Any:
    names, read, join = _adapter(table)
    known, unused = evaluator.validator.validate(constants, partial=True)
    sources, notices = _input_columns(evaluator, names, known)
    rows = Rows(
        table.shape[0], {name: read(column) for name, column in sources.items()}, constants=known
    )
    batch = evaluator.evaluate(rows)
    if batch.failed is not None:
        raise _failures(evaluator, rows, batch.failed)
    results = batch.to_frame([*notices, *unused])
    renamed = {name: f"{name}_given" for name in names if name in results.columns}
    if clash := next((new for new in renamed.values() if new in names), None):
        message = f"the table has both {clash.removesuffix('_given')} and {clash}"
        raise InputError(
            Problem("duplicate-column", message, "Rename one: results need the first name.")
        )
    return join(renamed, results)


def _adapter(
    table: Any,
) -> tuple[list[Any], Callable[[Any], pl.Series], Callable[[dict[str, str], pl.DataFrame], Any]]:
    """The table's column names, a reader of one column, and a way to put results beside it."""
    if isinstance(table, pl.DataFrame):
        return (
            table.columns,
            table.get_column,
            lambda names, results: pl.concat([table.rename(names), results], how="horizontal"),
        )
    library = type(table).__module__.partition(".")[0]
    if library == "pandas" and hasattr(table, "columns"):
        return (
            list(table.columns),
            lambda name: _from_pandas(table[name]),
            lambda *parts: _beside_pandas(table, *parts),
        )
    if library == "pyarrow" and hasattr(table, "column_names"):
        return (
            table.column_names,
            lambda name: pl.Series(table[name]),
            lambda *parts: _beside_arrow(table, *parts),
        )
    message = f"a {type(table).__name__} is not a table"
    cure = "Pass a Polars or pandas DataFrame or an Arrow Table; collect a LazyFrame first."
    raise InputError(Problem("wrong-type", message, cure))


def _from_pandas(column: Any) -> pl.Series:
    """In pandas NaN means missing. Going through Python values needs no Arrow library."""
    if column.dtype.kind in "fiu" and not hasattr(column.dtype, "na_value"):
        return pl.Series(column.to_numpy(), nan_to_null=True)
    cells = column.astype(object).where(column.notna(), None)
    return pl.Series([None if cell is None else str(cell) for cell in cells], dtype=pl.String)


def _beside_pandas(table: Any, renamed: dict[str, str], results: pl.DataFrame) -> Any:
    import pandas as pd

    columns = {
        column.name: pd.Categorical.from_codes(
            column.to_physical().cast(pl.Int64).fill_null(-1).to_numpy(),
            column.dtype.categories.to_list(),
        )
        if isinstance(column.dtype, pl.Enum)
        else column.to_numpy()
        for column in results
    }
    return pd.concat(
        [table.rename(columns=renamed), pd.DataFrame(columns, index=table.index)], axis=1
    )


def _beside_arrow(table: Any, renamed: dict[str, str], results: pl.DataFrame) -> Any:
    added = results.rechunk().to_arrow()
    names = [renamed.get(name, name) for name in table.column_names] + added.column_names
    columns = (
        added.columns
        if hasattr(table, "to_batches")
        else [one.combine_chunks() for one in added.columns]
    )
    return type(table).from_arrays([*table.columns, *columns], names=names)


def _input_columns(
    evaluator: TableEvaluator, names: list[Any], constants: Mapping[str, Any]
) -> tuple[dict[str, Any], list[Notice]]:
    graph, validator = evaluator.graph, evaluator.validator
    sources: dict[str, Any] = {}
    problems, notices, others = [], [], []
    for column in names:
        name = validator.input_named(str(column))
        if name is None:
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
