"""Why each row of a batch failed."""

import polars as pl

from burnbook.errors import Problem
from burnbook.evaluation.tables.evaluator import Batch, Rows, TableEvaluator
from burnbook.evaluation.tables.validation import FAULT_PARTS

_DIAGNOSED = 2_000  # failures of formulas are found one row at a time, which is slow
_UNDIAGNOSED = Problem(
    "not-evaluable", "the row cannot be evaluated", "`burnbook calc` with its values says why."
)
_SCHEMA = pl.Schema(dict.fromkeys((*FAULT_PARTS, "field"), pl.String))


class Diagnoser:
    def __init__(self, evaluator: TableEvaluator) -> None:
        self.evaluator, self.diagnosed = evaluator, 0

    def faults(self, rows: Rows, batch: Batch) -> pl.DataFrame:
        """The code, reason, cure and field of the first fault of each failed row."""
        assert batch.failed is not None
        evaluator, positions = self.evaluator, batch.failed.arg_true()
        faults = _SCHEMA.to_frame().clear(len(positions))
        for name, column in batch.inputs.items():
            if column.faults is not None:
                own = column.faults[positions].with_columns(
                    field=pl.when(pl.col("code").is_not_null()).then(pl.lit(name))
                )
                faults = _first_of(faults, own)
            if column.given is not None and name in evaluator.graph.required:
                faults = _first_of(
                    faults,
                    faults_where(~column.given[positions], evaluator.validator.missing(name)),
                )
        open_rows = faults["code"].is_null().arg_true()
        some = open_rows.head(max(_DIAGNOSED - self.diagnosed, 0))
        self.diagnosed += len(some)
        if len(some):
            found = [evaluator.failure(rows, positions[at]).problems[0] for at in some]
            parts = pl.DataFrame(
                [(one.code, one.message, one.cure, one.field) for one in found],
                schema=_SCHEMA,
                orient="row",
            )
            faults = pl.DataFrame([faults[name].scatter(some, parts[name]) for name in _SCHEMA])
        return _first_of(faults, faults_where(faults["code"].is_null(), _UNDIAGNOSED))


def faults_where(mask: pl.Series, problem: Problem) -> pl.DataFrame:
    parts = (problem.code, problem.message, problem.cure, problem.field)
    return pl.select(
        pl.when(mask).then(pl.lit(part, pl.String)).alias(name)
        for name, part in zip(_SCHEMA, parts, strict=True)
    )


def _first_of(faults: pl.DataFrame, further: pl.DataFrame) -> pl.DataFrame:
    known = faults["code"].is_not_null()
    return pl.DataFrame([faults[name].zip_with(known, further[name]) for name in _SCHEMA])
