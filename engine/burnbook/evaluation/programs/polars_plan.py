"""A program as Polars expressions."""

import operator
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import polars as pl

from burnbook.evaluation.programs.terms import Feed, Index, Term, needed
from burnbook.language.operators import EASINGS, OPERATORS, half_up
from burnbook.language.units import Scale

_DENSE_INDEX = 100_000
_NESTING = 16  # deeper expressions slow the planner, and in the end overflow its stack
_STREAMED_ROWS = 50_000  # from here on, evaluating in pieces that fit the cache is faster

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
    **EASINGS,
    "/": operator.truediv,
    "^": pl.Expr.pow,
    "ln": pl.Expr.log,
    "min": lambda left, right: pl.when(right < left).then(right).otherwise(left),
    "max": lambda left, right: pl.when(right > left).then(right).otherwise(left),
    "round": lambda number: half_up(number).floor() * number.sign() + 0.0,
    "month": lambda moment: moment.str.slice(5, 2).cast(pl.Float64, strict=False).fill_null(0),
    "whole": lambda number: number.cast(pl.Int64),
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


def _as_column(number: float, beside: pl.Expr) -> pl.Expr:
    """Polars divides by a lone number by multiplying with its reciprocal, which rounds twice.

    A column of that number makes the division exact, as a record's is.
    """
    return beside.is_null().cast(pl.Float64) + number


def collected(plan: pl.LazyFrame, height: int) -> pl.DataFrame:
    return plan.collect(engine="streaming" if height >= _STREAMED_ROWS else "in-memory")


def scaled_series(numbers: pl.Series, scale: Scale) -> pl.Series:
    if scale.operator == "/":
        return numbers / (numbers.is_null().cast(pl.Float64) + scale.number)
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
        self.divisors: dict[str, float] = {}
        self.rounds: list[list[pl.Expr]] = []
        self.calls: dict[str, Callable[..., Any]] = {}  # by the column of their arguments
        built: dict[Term, tuple[pl.Expr, int, int]] = {}  # with the rounds it needs and its depth
        for term in terms:
            if not term.arguments:
                built[term] = expression_of(term), 0, 0
                continue
            exprs, rounds, depths = zip(*(built[part] for part in term.arguments), strict=True)
            expr, after, depth = self._expression(term, list(exprs)), max(rounds), max(depths) + 1
            if uses[term] > 1 or depth >= _NESTING or term.operator == "call":
                if after == len(self.rounds):
                    self.rounds.append([])
                self.rounds[after].append(expr.alias(column_of(term)))
                expr, after, depth = expression_of(term), after + 1, 0
            built[term] = expr, after, depth

    def _expression(self, term: Term, arguments: list[pl.Expr]) -> pl.Expr:
        if term.operator == "lookup":
            return _looked_up(term.payload, arguments[0])
        if term.operator == "call":
            self.calls[column_of(term)] = term.payload
            return pl.struct(one.alias(str(at)) for at, one in enumerate(arguments))
        if term.operator == "item":
            return arguments[0].list.get(int(term.arguments[1].payload))
        if term.operator == "/" and term.arguments[1].is_const:
            self.divisors[name := column_of(term.arguments[1])] = term.arguments[1].payload
            arguments[1] = pl.col(name)
        return _FUNCTIONS[term.operator](*arguments)

    def fed(self, feed: Callable[[Feed], pl.Series], height: int) -> pl.DataFrame:
        columns = [feed(wanted).alias(name) for name, wanted in self.feeds.items()]
        return pl.DataFrame(columns) if columns else pl.DataFrame(height=height)

    def run(self, fed: pl.DataFrame, *kept: str) -> pl.DataFrame:
        """A column for each root that is not a constant, and the `kept` columns of `fed`."""
        if not self.feeds:
            return fed
        first = pl.col(next(iter(self.feeds)))
        frame = fed.lazy().with_columns(
            _as_column(number, first).alias(name) for name, number in self.divisors.items()
        )
        for expressions in self.rounds:
            frame = frame.with_columns(expressions)
            # A plugin is called between queries: from within one, its own would deadlock.
            for name in sorted(self.calls.keys() & {one.meta.output_name() for one in expressions}):
                done = collected(frame, fed.height)
                frame = done.with_columns(_called(self.calls[name], done[name])).lazy()
        return collected(frame.select(*map(column_of, self.roots), *kept), fed.height)


def _looked_up(index: Index, position: pl.Expr) -> pl.Expr:
    entries: dict[int, Any] = dict(index.entries)
    kind = _TYPES[type(index.default)]
    if index.size > _DENSE_INDEX:
        return position.replace_strict(entries, default=index.default, return_dtype=kind)
    values = [entries.get(at, index.default) for at in range(index.size)]
    return pl.lit(pl.Series(values, dtype=kind)).gather(position)


def _called(function: Callable[..., Any], arguments: pl.Series) -> pl.Series:
    rows = arguments.struct.unnest().iter_rows()
    return pl.Series(
        arguments.name, [list(function(*row)) for row in rows], dtype=pl.List(pl.Float64)
    )
