"""What each operator and function computes on plain values.

None of them raises: a fault gives a non-finite number, as it does in a column, and the caller
decides whether that branch was taken.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

_ROUNDING = 1e-13  # far above what converting units adds, and far below any measurement


def _divide(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan


def _total(function: Callable[..., float]) -> Callable[..., float]:
    def defined_everywhere(*arguments: float) -> float:
        try:
            return float(function(*arguments))
        except ValueError:
            return math.nan
        except OverflowError:
            return math.inf

    return defined_everywhere


def half_up(number: Any) -> Any:
    """Its floor is the size of the rounded number: a half goes away from zero, as in print."""
    noise = abs(number) * _ROUNDING
    return abs(number) + noise / (1 + 100 * noise) + 0.5  # never more than 0.01


PLAIN_FUNCTIONS: dict[str, Callable[..., float]] = {
    "exp": _total(math.exp),
    "ln": _total(math.log),
    "log10": _total(math.log10),
    "floor": _total(math.floor),
    "ceil": _total(math.ceil),
}
"""Functions of one number that has no dimension."""

ARITHMETIC: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "^": _total(math.pow),
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": _total(math.sqrt),
    "cbrt": math.cbrt,
    "round": _total(lambda number: math.copysign(math.floor(half_up(number)), number) + 0.0),
    **PLAIN_FUNCTIONS,
}

SUMS = frozenset({"+", "-", "min", "max"})
"""In these, as in a total, a notation key that stands for no amount is zero."""

EASINGS: dict[str, Callable[[Any], Any]] = {
    "just above": lambda number: number + abs(number) * _ROUNDING,
    "just below": lambda number: number - abs(number) * _ROUNDING,
}
EASED_BY = {
    **dict.fromkeys(("<=", ">", "floor"), "just above"),
    **dict.fromkeys((">=", "<", "ceil"), "just below"),
}
"""What moves the last operand, so that two numbers that differ only by rounding count as equal."""

OPERATORS: dict[str, Callable[..., Any]] = {
    **ARITHMETIC,
    **EASINGS,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "month": lambda moment: float(moment[5:7] or 0),
    "whole": int,
    "item": lambda numbers, position: numbers[int(position)],
}


def why_not_finite(name: str, arguments: list[Any], result: float) -> tuple[str, str]:
    """The code and the words for an operation that gave no finite number."""
    if (name == "/" and arguments[1] == 0) or (name == "^" and arguments[0] == 0):
        return "division-by-zero", "divides by zero"
    if math.isnan(result):
        what = "a fractional power" if name == "^" else name
        return "undefined", f"takes {what} of {arguments[0]:g}, which is undefined"
    return "overflow", "overflows: its result is beyond 1.8e308"
