"""Many rows at once, in Polars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial, reduce
from operator import or_

import polars as pl

from burnbook.errors import BurnbookError
from burnbook.evaluation.interpreter import in_order, unused_input
from burnbook.evaluation.programs.linearity import linear_feed
from burnbook.evaluation.programs.lowering import Varying, lower
from burnbook.evaluation.programs.polars_plan import Plan, column_of, expression_of
from burnbook.evaluation.programs.terms import Feed, Program, Term
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.tables.validation import CleanColumn, clean_column
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import HIDING_KEYS, NOTATION_KEYS, Value

_SHAPES_KEPT = 64


@dataclass(frozen=True)
class Rows:
    """Activity data by input: columns as the user gave them, and clean values that all share."""

    height: int
    columns: Mapping[str, pl.Series]
    units: Mapping[str, str | None] = field(default_factory=dict)
    constants: Mapping[str, Value] = field(default_factory=dict)


@dataclass
class Batch:
    """Evaluated rows. Those marked in `failed` hold meaningless values."""

    program: Program
    plan: Plan
    linear: Feed | None  # the quantity that its totals are proportional to
    fed: pl.DataFrame
    inputs: Mapping[str, CleanColumn]
    constants: Mapping[str, Value]
    failed: pl.Series | None = None
    repeats: pl.Series | None = None  # where each row is the sum of this many

    @property
    def height(self) -> int:
        return self.fed.height

    def weights(self, mask: pl.Series | None = None) -> pl.Series:
        """How many rows each stands for, and 0 outside the mask."""
        if mask is not None:
            return mask.cast(pl.Int64) if self.repeats is None else self.repeats * mask
        if self.repeats is not None:
            return self.repeats
        return pl.repeat(1, self.height, dtype=pl.Int64, eager=True)

    def count(self, mask: pl.Series | None) -> int:
        if self.repeats is not None:
            return int(self.weights(mask).sum())
        return self.height if mask is None else int(mask.sum())

    @cached_property
    def frame(self) -> pl.DataFrame:
        """Each row's results, which the totals of a linear method never ask for."""
        return self.plan.run(self.fed)

    def series(self, term: Term) -> pl.Series:
        if term.is_const:
            return pl.repeat(term.payload, self.height, eager=True)
        return self.frame[column_of(term)]

    def to_add(self, keys: list[pl.Series], amounts: list[pl.Series], weight: str) -> pl.DataFrame:
        """Results beside their `keys`, and the rows and `amounts` that each stands for."""
        if self.linear is None:
            return self.frame.with_columns(*keys, *amounts, self.weights().alias(weight))
        names, others = [key.name for key in keys], [one.name for one in amounts]
        (summed,) = (name for name, feed in self.plan.feeds.items() if feed == self.linear)
        alike = [*names, *(name for name in self.plan.feeds if name != summed)]
        rows = self.fed.with_columns(*keys, *amounts).lazy()
        count = pl.len().cast(pl.Int64)
        if self.repeats is not None:
            rows, count = rows.with_columns(self.repeats.alias(weight)), pl.col(weight).sum()
        sums = pl.col(summed, *others).sum(), count.alias(weight)
        # Sorted, so that the sums are then added in the same order every time.
        rows = rows.group_by(alike).agg(sums).sort(alike) if alike else rows.select(sums)
        return self.plan.run(rows.collect(engine="in-memory"), *names, *others, weight)

    def fed_for(self, plan: Plan) -> pl.DataFrame:
        return plan.fed(partial(_part, self.inputs), self.height)

    def amount(self, name: str) -> pl.Series | None:
        """An input's number in each row, which is 0 where it has none."""
        if name in self.inputs:
            return self.inputs[name].value
        constant = self.constants.get(name)
        return self.weights() * constant if type(constant) is float else None

    def unknown(self, name: str) -> pl.Series | None:
        """The rows that lack this amount, or hide it behind a key. None if there are none."""
        if name not in self.inputs:
            value = self.constants.get(name)
            is_known = value is not None and getattr(value, "key", None) not in HIDING_KEYS
            return None if is_known else pl.repeat(True, self.height, eager=True)
        given, key = self.inputs[name].given, self.inputs[name].key
        hiding = [number for number, one in enumerate(NOTATION_KEYS, 1) if one in HIDING_KEYS]
        masks = [~given] if given is not None else []
        masks += [key.is_in(hiding)] if key is not None else []
        return reduce(or_, masks) if masks else None

    def rows_reading(self, name: str) -> int:
        """How many rows give this input, and have a result that depends on it."""
        given = self.inputs[name].given if name in self.inputs else None
        unread = self.program.warnings.get(unused_input(name))
        return self.count(given) - (0 if unread is None else self.count(self.series(unread)))

    def value(self, output: str) -> pl.Expr:
        return _numbers(*self.program.outputs[output])

    def to_frame(self, notices: Sequence[Notice] = ()) -> pl.DataFrame:
        """Each output; the key and reason of those that can lack a number; and the warnings.

        `notices` are further warnings that hold for every row.
        """
        columns = _result_columns(self.program, tuple(notices))
        return self.frame.with_columns(*columns.values()).select(list(columns))


def _part(columns: Mapping[str, CleanColumn], wanted: Feed) -> pl.Series:
    series: pl.Series = getattr(columns[wanted.name], wanted.part)
    return series


def _numbers(value: Term, notation: Term) -> pl.Expr:
    """Null where there is a notation key."""
    if notation.is_const:
        return pl.lit(None, pl.Float64) if notation.payload else expression_of(value)
    return pl.when(expression_of(notation) == 0).then(expression_of(value))


@lru_cache(maxsize=_SHAPES_KEPT)
def _result_columns(program: Program, notices: tuple[Notice, ...]) -> dict[str, pl.Expr]:
    notations = program.notations
    keys = pl.Series([one and one.key for one in notations], dtype=pl.Enum(list(NOTATION_KEYS)))
    texts = [one.reason if one else None for one in notations]
    reasons = pl.Series(texts, dtype=pl.Enum(list(dict.fromkeys(filter(None, texts)))))
    columns = {name: _numbers(*terms) for name, terms in program.outputs.items()}
    for name, (_, notation) in program.outputs.items():
        for label, choices in ((f"{name}_notation", keys), (f"{name}_reason", reasons)):
            if not notation.is_const:
                columns[label] = pl.lit(choices).gather(expression_of(notation))
            elif notation.payload:
                columns[label] = pl.lit(choices[notation.payload], choices.dtype)
    columns["warnings"] = _warnings(program, notices)
    return {name: column.alias(name) for name, column in columns.items()}


def _warnings(program: Program, notices: Sequence[Notice]) -> pl.Expr:
    masks = {notice: expression_of(mask) for notice, mask in program.warnings.items()}
    masks |= {notice: pl.lit(True) for notice in notices}
    lines = [
        pl.when(masks[notice]).then(pl.lit(f"{notice.code}: {notice.message}"))
        for notice in in_order(set(masks))
    ]
    if not lines:
        return pl.lit(None, pl.String)
    return pl.concat_str(lines, separator="\n", ignore_nulls=True).replace("", None)


class TableEvaluator:
    def __init__(self, records: RecordEvaluator) -> None:
        self.graph, self.validator, self.records = records.graph, records.validator, records
        self._plan = lru_cache(maxsize=_SHAPES_KEPT)(self._make_plan)

    def evaluate(self, rows: Rows) -> Batch:
        clean = {
            name: clean_column(cells, self.validator.coercers[name], rows.units.get(name))
            for name, cells in rows.columns.items()
        }
        shape = {**rows.constants, **{name: column.shape for name, column in clean.items()}}
        program, plan, linear = self._plan(tuple(shape.items()))

        fed = plan.fed(partial(_part, clean), rows.height)
        batch = Batch(program, plan, linear, fed, clean, rows.constants)
        masks = [
            one.faults["code"].is_not_null() for one in clean.values() if one.faults is not None
        ]
        for name in self.graph.required - rows.constants.keys():
            if name not in clean:
                masks.append(pl.repeat(True, rows.height, eager=True))
            elif (given := clean[name].given) is not None:
                masks.append(~given)
        failed = reduce(or_, masks, batch.series(program.failed))
        batch.failed = failed if failed.any() else None
        return batch

    def failure(self, rows: Rows, row: int) -> BurnbookError:
        """The error that a failed row gives as a record."""
        cells = {name: cells[row] for name, cells in rows.columns.items()}
        try:
            given, _ = self.validator.validate(cells, rows.units, known=rows.constants)
            self.records.fail(given)
        except BurnbookError as error:
            return error

    def _make_plan(
        self, shape: tuple[tuple[str, Value | Varying], ...]
    ) -> tuple[Program, Plan, Feed | None]:
        program = lower(
            self.graph, self.records.code, self.validator.classes, dict(shape), accounts=True
        )
        return program, Plan(program.roots()), linear_feed(program, self.graph)
