"""A straight-line program of simple operations, which a record or a column can run alike.

It has no branches and nothing in it raises. Cases become `select`, and failures, warnings and
notation keys become masks that are computed beside the values.
"""

import math
import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.touches import Touch
from burnbook.language.operators import OPERATORS
from burnbook.language.values import Notation

# Inputs are seldom larger than this, and for those that are not, most steps cannot overflow.
MODEST = 1e30
_SAFE = 1e280  # leaves room to add up any number of rows

Span = tuple[float, float] | None  # the least and the greatest that a number can be, if known

FUNCTIONS: dict[str, Callable[..., Any]] = {
    **OPERATORS,
    "and": operator.and_,
    "or": operator.or_,
    "finite": math.isfinite,
    "select": lambda test, yes, no: yes if test else no,
}


@dataclass(frozen=True)
class Feed:
    """What a program is fed of an input: its value, whether it is given, or its notation key."""

    name: str
    part: Literal["value", "given", "key"]


@dataclass(frozen=True)
class Index:
    """A lookup table over the positions 0 to size − 1."""

    size: int
    entries: tuple[tuple[int, Any], ...]
    default: Any


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    operator: str  # "const", "feed", "lookup", "call", or one of FUNCTIONS
    arguments: tuple["Term", ...]
    payload: Any
    number: int  # a term is numbered after its arguments
    span: Span = None

    @property
    def is_const(self) -> bool:
        return self.operator == "const"


@dataclass(frozen=True, eq=False)
class Program:
    outputs: dict[str, tuple[Term, Term]]  # its value, and its place in `notations` or 0
    notations: tuple[Notation | None, ...]
    failed: Term
    warnings: dict[Notice, Term]
    # Only for a run's accounts: where each output comes from each method, and terms whose values
    # are places in `touches`, or 0.
    choices: dict[str, dict[str, Term]]
    touches: tuple[Touch | None, ...]
    marks: tuple[Term, ...]

    def roots(self) -> list[Term]:
        results = (term for pair in self.outputs.values() for term in pair)
        choices = (mask for masks in self.choices.values() for mask in masks.values())
        return [self.failed, *self.warnings.values(), *results, *choices]


def needed(roots: Iterable[Term]) -> list[Term]:
    """The terms that `roots` depend on, in an order in which they can be computed."""
    found: set[Term] = set()
    pending = list(roots)
    while pending:
        if (term := pending.pop()) not in found:
            found.add(term)
            pending.extend(term.arguments)
    return sorted(found, key=lambda term: term.number)


def _span_of(*values: object) -> Span:
    numbers = [value for value in values if isinstance(value, float) and abs(value) < _SAFE]
    return (min(numbers), max(numbers)) if len(numbers) == len(values) else None


def _result_span(name: str, arguments: tuple[Term, ...]) -> Span:
    """These are at their least and greatest at the corners, and rounding keeps their order."""
    spans = [argument.span for argument in arguments[name == "select" :]]
    if len(spans) != 2 or not (spans[0] and spans[1]):
        return None
    if name == "select":
        return _span_of(*spans[0], *spans[1])
    by_zero = name == "/" and spans[1][0] <= 0 <= spans[1][1]
    if by_zero or name not in ("+", "-", "*", "/", "min", "max", "<", "<=", ">", ">="):
        return None
    return _span_of(
        *(float(FUNCTIONS[name](left, right)) for left in spans[0] for right in spans[1])
    )


class Builder:
    """Makes each distinct term once, and computes at once whatever is already known."""

    def __init__(self) -> None:
        self._terms: dict[Hashable, Term] = {}
        self.true, self.false, self.zero = self.const(True), self.const(False), self.const(0)

    def _term(
        self,
        name: str,
        arguments: tuple[Term, ...],
        payload: Any,
        key: Hashable,
        span: Span = None,
    ) -> Term:
        key = (name, arguments, key)
        if (term := self._terms.get(key)) is None:
            term = self._terms[key] = Term(name, arguments, payload, len(self._terms), span)
        return term

    def const(self, value: float | bool | str) -> Term:
        # repr tells 1 from 1.0 and True.
        return self._term("const", (), value, repr(value), _span_of(value))

    def feed(self, feed: Feed, span: Span = None) -> Term:
        return self._term("feed", (), feed, feed, span)

    def apply(self, name: str, *arguments: Term) -> Term:
        if all(argument.is_const for argument in arguments):
            return self.const(FUNCTIONS[name](*(argument.payload for argument in arguments)))
        if name == "finite" and arguments[0].span:
            return self.true
        span = _result_span(name, arguments)
        if name not in ("<", "<=", ">", ">="):
            return self._term(name, arguments, None, None, span)
        if span and span[0] == span[1]:
            return self.const(bool(span[0]))
        return self._term(name, arguments, None, None)

    def call(self, function: Callable[..., Any], arguments: list[Term]) -> Term:
        """`function` must not raise."""
        if all(argument.is_const for argument in arguments):
            return self.const(function(*(argument.payload for argument in arguments)))
        return self._term("call", tuple(arguments), function, function)

    def lookup(self, position: Term, size: int, entries: dict[int, Any], default: Any) -> Term:
        if position.is_const:
            return self.const(entries.get(position.payload, default))
        values = set(entries.values()) | ({default} if len(entries) < size else set())
        if len(values) == 1:
            return self.const(values.pop())
        index = Index(size, tuple(sorted(entries.items())), default)
        return self._term("lookup", (position,), index, (index, repr(default)), _span_of(*values))

    def negation(self, test: Term) -> Term:
        return test.arguments[0] if test.operator == "not" else self.apply("not", test)

    def all_of(self, *tests: Term) -> Term:
        return self._joined("and", tests, self.true, self.false)

    def any_of(self, *tests: Term) -> Term:
        return self._joined("or", tests, self.false, self.true)

    def _joined(self, name: str, tests: tuple[Term, ...], neutral: Term, decisive: Term) -> Term:
        distinct = set(tests) - {neutral}
        opposed = any(test.operator == "not" and test.arguments[0] in distinct for test in distinct)
        if opposed or decisive in distinct:
            return decisive
        first, *rest = sorted(distinct, key=lambda term: term.number) or [neutral]
        for test in rest:
            first = self.apply(name, first, test)
        return first

    def select(self, test: Term, yes: Term, no: Term) -> Term:
        if test.is_const or yes is no:
            return no if test is self.false else yes
        if yes.is_const and isinstance(yes.payload, bool):
            return self.any_of(test, no) if yes.payload else self.all_of(self.negation(test), no)
        if no.is_const and isinstance(no.payload, bool):
            return self.any_of(self.negation(test), yes) if no.payload else self.all_of(test, yes)
        return self.apply("select", test, yes, no)
