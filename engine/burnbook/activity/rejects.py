"""Bad rows: counted by cause, and kept with their reasons when the run goes on without them."""

from dataclasses import dataclass, field, replace

import polars as pl

from burnbook.activity.formats.grid import FAULT, LINE
from burnbook.activity.header import Header
from burnbook.activity.layouts import ORIGIN, VALUE, WEIGHT
from burnbook.activity.sources import Source
from burnbook.errors import BurnbookError, EvaluationError, InputError, Location, Problem, counted
from burnbook.evaluation.columns import FAULT_PARTS
from burnbook.evaluation.table import Batch, Rows, TableEvaluator

_EXAMPLES = 3
_DIAGNOSED = 2_000  # failures of formulas are found one row at a time, which is slow
_UNDIAGNOSED = Problem(
    "not-evaluable", "the row cannot be evaluated", "`burnbook calc` with its values says why."
)
_ARITHMETIC = ("division-by-zero", "overflow", "undefined")
_SCHEMA = pl.Schema(dict.fromkeys((*FAULT_PARTS, "field"), pl.String))


def weight(frame: pl.DataFrame) -> int:
    """How many rows of the file these records stand for."""
    return int(frame[WEIGHT].sum()) if WEIGHT in frame.columns else frame.height


@dataclass
class _Cause:
    first: Problem
    rows: int = 0
    others: dict[str, Location] = field(default_factory=dict)


class Rejects:
    def __init__(self, keep: bool) -> None:
        self.keep = keep
        self.causes: dict[tuple[str, str | None], _Cause] = {}
        self.kept: list[pl.DataFrame] = []
        self.diagnosed = 0

    def add_malformed(self, header: Header, frame: pl.DataFrame) -> None:
        cure = (
            "If the file was cut short, get it again. "
            "Put quotes round a cell that holds the separator."
        )
        faults = frame.select(
            code=pl.lit("malformed-line"),
            reason=FAULT,
            cure=pl.lit(cure),
            field=pl.lit(None, pl.String),
        )
        self._add(header, frame, faults, {})

    def add_failed(
        self,
        header: Header,
        frame: pl.DataFrame,
        sources: dict[str, Source],
        rows: Rows,
        batch: Batch,
        evaluator: TableEvaluator,
    ) -> None:
        assert batch.failed is not None
        positions = batch.failed.arg_true()
        faults = _SCHEMA.to_frame().clear(len(positions))
        for name, column in batch.inputs.items():
            if column.faults is not None:
                own = column.faults[positions].with_columns(
                    field=pl.when(pl.col("code").is_not_null()).then(pl.lit(name))
                )
                faults = _first_of(faults, own)
            if column.given is not None and name in evaluator.graph.required:
                faults = _first_of(
                    faults, _where(~column.given[positions], evaluator.validator.missing(name))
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
        faults = _first_of(faults, _where(faults["code"].is_null(), _UNDIAGNOSED))
        self._add(header, frame[positions], faults, sources)

    def _add(
        self, header: Header, frame: pl.DataFrame, faults: pl.DataFrame, sources: dict[str, Source]
    ) -> None:
        both = frame.hstack(faults)
        for (code, name), group in both.group_by("code", "field", maintain_order=True):
            examples = group.unique("reason", keep="first", maintain_order=True).head(_EXAMPLES + 1)
            for row in examples.iter_rows(named=True):
                source = sources.get(name)
                column = source.headings[0].index if source else None
                if source and len(source.headings) > 1:
                    column = row[ORIGIN]
                where = header.grid.locate(row[LINE], column)
                cause = self.causes.setdefault(
                    (code, name), _Cause(Problem(code, row["reason"], row["cure"], where, name))
                )
                if row["reason"] != cause.first.message and len(cause.others) < _EXAMPLES:
                    cause.others.setdefault(row["reason"], where)
            self.causes[code, name].rows += weight(group)
        if self.keep:
            self.kept.append(_as_saved(header, both))

    def merge(self, other: "Rejects") -> None:
        self.kept += other.kept
        for key, theirs in other.causes.items():
            if (cause := self.causes.setdefault(key, theirs)) is not theirs:
                cause.rows += theirs.rows

    def summary(self) -> list[Problem]:
        problems = []
        for cause in self.causes.values():
            first = cause.first
            count = f" ({counted(cause.rows, 'row')} like this)" if cause.rows > 1 else ""
            others = "".join(
                f"\n  also {where}: {reason}" for reason, where in cause.others.items()
            )
            problems.append(replace(first, message=first.message + count, cure=first.cure + others))
        return problems

    def error(self, closing: Problem) -> BurnbookError:
        kind = (
            EvaluationError if all(code in _ARITHMETIC for code, _ in self.causes) else InputError
        )
        return kind(*self.summary(), closing)

    def frame(self) -> pl.DataFrame:
        empty = pl.Schema(
            {
                "file": pl.String,
                "sheet": pl.String,
                LINE: pl.Int64,
                "code": pl.String,
                "reason": pl.String,
            }
        )
        return pl.concat([empty.to_frame(), *self.kept], how="diagonal")


def _where(mask: pl.Series, problem: Problem) -> pl.DataFrame:
    parts = (problem.code, problem.message, problem.cure, problem.field)
    return pl.select(
        pl.when(mask).then(pl.lit(part, pl.String)).alias(name)
        for name, part in zip(_SCHEMA, parts, strict=True)
    )


def _first_of(faults: pl.DataFrame, further: pl.DataFrame) -> pl.DataFrame:
    known = faults["code"].is_not_null()
    return pl.DataFrame([faults[name].zip_with(known, further[name]) for name in _SCHEMA])


def _as_saved(header: Header, rows: pl.DataFrame) -> pl.DataFrame:
    """The place and the reason, then the row's own cells under their headings."""
    grid = header.grid
    columns = {"file": pl.lit(grid.file), "sheet": pl.lit(grid.sheet, pl.String)}
    columns |= {name: pl.col(name) for name in (LINE, "code", "reason")}
    for heading in header.headings:
        name = (
            heading.label
            if heading.label not in columns
            else f"{heading.label} #{heading.index + 1}"
        )
        if heading.key in rows.columns:
            columns[name] = pl.col(heading.key).cast(pl.String)
        else:
            columns[name] = pl.when(pl.col(ORIGIN) == heading.index).then(pl.col(VALUE))
    return rows.select(expr.alias(name) for name, expr in columns.items())
