"""A program as Polars expressions."""

import operator
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import polars as pl

from burnbook.evaluation.program import Feed, Index, Term, needed
from burnbook.language.operators import OPERATORS
from burnbook.language.units import Scale

_DENSE_INDEX = 100_000
_NESTING = 16  # deeper expressions slow the planner, and in the end overflow its stack
_ZEROS = "zeros"

_TYPES: dict[type, type[pl.DataType]] = {
    bool: pl.Boolean,
    int: pl.Int64,
    float: pl.Float64,
    str: pl.String,
}
_FUNCTIONS: dict[str, Callable[..., pl.Expr]] = {
    **{name: OPERATORS[name] for name in ("+", "-", "*", "neg", "<", "<=", ">", ">=", "==", "!=")},
    **{
        name: getattr(pl.Expr, name)
        for name in ("abs", "sqrt", "cbrt", "exp", "log10", "floor", "ceil")
    },
    "/": operator.truediv,
    "^": pl.Expr.pow,
    "ln": pl.Expr.log,
    "min": lambda left, right: pl.when(right < left).then(right).otherwise(left),
    "max": lambda left, right: pl.when(right > left).then(right).otherwise(left),
    "not": operator.invert,
    "and": operator.and_,
    "or": operator.or_,
    "finite": pl.Expr.is_finite,
    "select": lambda test, yes, no: pl.when(test).then(yes).otherwise(no),
}


def column_of(term: Term) -> str:
    return (
        f"{term.payload.part} {term.payload.name}" if term.operator == "feed" else f"t{term.number}"
    )


def expression_of(term: Term) -> pl.Expr:
    """A root of a plan, in the frame that the plan gives."""
    if term.is_const:
        return pl.lit(term.payload, _TYPES[type(term.payload)])
    return pl.col(column_of(term))


def zeros(height: int) -> pl.Series:
    """Polars divides by a lone number by multiplying with its reciprocal, which rounds twice.

    Adding the number to this column makes the division exact, as a record's is.
    """
    return (pl.int_range(height, eager=True).cast(pl.Float64) * 0.0).alias(_ZEROS)


def scaled_series(numbers: pl.Series, scale: Scale) -> pl.Series:
    if scale.operator == "/":
        return numbers / (zeros(len(numbers)) + scale.number)
    return numbers if scale.number == 1 else numbers * scale.number


class Plan:
    """Terms that are used twice become columns, in as few rounds as their order allows."""

    def __init__(self, roots: Iterable[Term]) -> None:
        self.roots = [root for root in dict.fromkeys(roots) if not root.is_const]
        terms = needed(self.roots)
        uses = Counter(argument for term in terms for argument in term.arguments)
        uses.update(self.roots * 2)
        self.feeds: dict[str, Feed] = {
            column_of(t): t.payload for t in terms if t.operator == "feed"
        }
        self.divides_by_constant = False
        self.rounds: list[list[pl.Expr]] = []
        built: dict[Term, tuple[pl.Expr, int, int]] = {}  # with the rounds it needs and its depth
        for term in terms:
            if not term.arguments:
                built[term] = expression_of(term), 0, 0
                continue
            exprs, rounds, depths = zip(*(built[part] for part in term.arguments), strict=True)
            expr, after, depth = self._expression(term, list(exprs)), max(rounds), max(depths) + 1
            if uses[term] > 1 or depth >= _NESTING:
                if after == len(self.rounds):
                    self.rounds.append([])
                self.rounds[after].append(expr.alias(column_of(term)))
                expr, after, depth = expression_of(term), after + 1, 0
            built[term] = expr, after, depth

    def _expression(self, term: Term, arguments: list[pl.Expr]) -> pl.Expr:
        if term.operator == "lookup":
            return _looked_up(term.payload, arguments[0])
        if term.operator == "call":
            named = pl.struct(one.alias(str(at)) for at, one in enumerate(arguments))
            return named.map_batches(partial(_called, term.payload), pl.List(pl.Float64))
        if term.operator == "item":
            return arguments[0].list.get(int(term.arguments[1].payload))
        if term.operator == "/" and term.arguments[1].is_const:
            self.divides_by_constant = True
            arguments[1] = pl.col(_ZEROS) + arguments[1]
        return _FUNCTIONS[term.operator](*arguments)

    def run(self, feed: Callable[[Feed], pl.Series], height: int) -> pl.DataFrame:
        """A column for each root that is not a constant."""
        columns = [feed(wanted).alias(name) for name, wanted in self.feeds.items()]
        if not columns:
            return pl.DataFrame(height=height)
        frame = pl.DataFrame(
            [*columns, zeros(height)] if self.divides_by_constant else columns
        ).lazy()
        for expressions in self.rounds:
            frame = frame.with_columns(expressions)
        return frame.select(map(column_of, self.roots)).collect(engine="in-memory")


def _looked_up(index: Index, position: pl.Expr) -> pl.Expr:
    entries: dict[int, Any] = dict(index.entries)
    kind = _TYPES[type(index.default)]
    if index.size > _DENSE_INDEX:
        return position.replace_strict(entries, default=index.default, return_dtype=kind)
    values = [entries.get(at, index.default) for at in range(index.size)]
    return pl.lit(pl.Series(values, dtype=kind)).gather(position)


def _called(function: Callable[..., Any], arguments: pl.Series) -> pl.Series:
    rows = arguments.struct.unnest().iter_rows()
    return pl.Series([list(function(*row)) for row in rows], dtype=pl.List(pl.Float64))
