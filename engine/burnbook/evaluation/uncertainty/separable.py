"""Results written as sums of (a number per row) × (a function of the variables).

The rows of such a result can be added up before anything is drawn, so its cost is rows + draws.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from burnbook.evaluation.plugin_code import Code
from burnbook.evaluation.tables.strata import NUMPY, ArrayInterpreter, Floats, Positions
from burnbook.evaluation.uncertainty.design import Design
from burnbook.knowledge.graph import Apply, External, Graph, Input, Read
from burnbook.language.operators import ARITHMETIC, EASINGS
from burnbook.language.values import Notation

Tree = Any  # a float, ("variable", index), or (operator, tree…)
Noise = tuple[tuple[int, float], ...]  # the variables that each row draws for itself, with powers

# In a noise, ~index stands for an input times its shared multiplier, stopped at the input's bounds.

_TERMS = 64
_OPERATIONS = 2_000
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}


class Inseparable(Exception):
    """Rows and draws must be evaluated pair by pair."""


@dataclass(frozen=True)
class Sum:
    terms: dict[tuple[Tree, Noise], float | Floats]
    size: int = 1  # a bound on its trees' operations, which a shared step can double

    @staticmethod
    def of(value: Any) -> "Sum":
        return value if isinstance(value, Sum) else Sum({(1.0, ()): value})

    def tree(self) -> Tree | None:
        """The whole as a function of the variables, if it is the same in every row."""
        if any(noise or isinstance(rows, np.ndarray) for (_, noise), rows in self.terms.items()):
            return None
        first, *rest = (_times(float(rows), tree) for (tree, _), rows in self.terms.items())
        for tree in rest:
            first = ("+", first, tree)
        return first


@dataclass(frozen=True)
class Bounded:
    """Each row's value times a multiplier that all share, stopped at `least` and `most`."""

    values: Floats
    multipliers: Floats
    least: float
    most: float

    def sums(self, rows: Positions) -> Callable[[Floats], Floats]:
        """For weights of all rows, the weighted sum over these `rows` at each multiplier.

        In the order of their values, those that are stopped at either bound lie at the two ends.
        """
        order = rows[np.argsort(self.values[rows], kind="stable")]
        values, sizes = self.values[order], np.maximum(self.multipliers, np.finfo(float).tiny)
        with np.errstate(all="ignore"):
            low, high = (np.searchsorted(values, end / sizes) for end in (self.least, self.most))
        least, most = (0.0 if np.isinf(end) else end for end in (self.least, self.most))

        def summed(weights: Floats) -> Floats:
            plain, scaled = (np.append(0.0, np.cumsum(weights[order] * one)) for one in (1, values))
            free = (scaled[high] - scaled[low]) * self.multipliers
            return np.asarray(least * plain[low] + free + most * (plain[-1] - plain[high]))

        return summed


def is_bounded(noise: Noise) -> bool:
    return bool(noise) and noise[0][0] < 0


def evaluate(tree: Tree, design: Design) -> Any:
    if isinstance(tree, float):
        return tree
    if tree[0] == "variable":
        return design.column(tree[1])
    with np.errstate(all="ignore"):
        return NUMPY[tree[0]](*(evaluate(part, design) for part in tree[1:]))


class SeparatingInterpreter(ArrayInterpreter):
    def __init__(self, graph: Graph, code: Code, given: dict[str, Any], design: Design) -> None:
        super().__init__(graph, code, given)
        self.design = design
        self.bounded: dict[int, Bounded] = {}

    def _cell(self, read: Read) -> Any:
        value, (_, cell) = super()._cell(read), self.cells[read]
        index = self.design.of_cell.get(cell) if cell else None
        return value if index is None else Sum({(("variable", index), ()): 1.0})

    def _input(self, node: Input) -> Any:
        value: Any = super()._input(node)
        index = self.design.of_input.get(node.name)
        if index is None or isinstance(value, Notation):
            return value
        bounds, multipliers = node.rule.bounds, self.design.column(index)
        independent = self.design.variables[index].kind == "independent"
        if bounds.maximum is not None or bounds.minimum:  # a draw past a bound stops there
            if isinstance(value, Sum):
                raise Inseparable
            extremes = np.min(value) * multipliers.min(), np.max(value) * multipliers.max()
            if not all(map(bounds.allows, extremes)):
                if independent or np.min(value) < 0:
                    raise Inseparable
                least = -np.inf if bounds.minimum is None else bounds.minimum
                most = np.inf if bounds.maximum is None else bounds.maximum
                if not isinstance(value, np.ndarray):
                    moved = ("*", float(value), ("variable", index))
                    return Sum({(("min", ("max", moved, least), most), ()): 1.0}, 4)
                self.bounded[~index] = Bounded(value, multipliers, least, most)
                return Sum({(1.0, ((~index, 1.0),)): 1.0})
        return _product(
            Sum.of(value),
            Sum({(1.0, ((index, 1.0),)) if independent else (("variable", index), ()): 1.0}),
        )

    def _operate(self, expr: Apply, arguments: list[Any]) -> Any:
        name = expr.operator
        if not any(isinstance(argument, Sum) for argument in arguments):
            return super()._operate(expr, arguments)
        if isinstance(expr, External) or name not in (*ARITHMETIC, *EASINGS):
            raise Inseparable
        sums = [Sum.of(argument) for argument in arguments]
        if (size := 1 + sum(one.size for one in sums)) > _OPERATIONS:
            raise Inseparable
        if None not in (trees := [one.tree() for one in sums]):
            return Sum({((name, *trees), ()): 1.0}, size)
        left, right = sums[0], sums[-1]
        if name in ("+", "-", "neg"):
            terms = {} if name == "neg" else dict(left.terms)
            for key, rows in right.terms.items():
                terms[key] = terms.get(key, 0.0) + (rows if name == "+" else -rows)
            return Sum(terms, size)
        if name in ("*", "/"):
            return _product(left, right if name == "*" else _power(right, -1.0))
        if name in _ROOTS or (name == "^" and isinstance(arguments[1], float)):
            return _power(left, _ROOTS.get(name) or arguments[1])
        raise Inseparable


def _times(left: Tree, right: Tree) -> Tree:
    return right if left == 1.0 else left if right == 1.0 else ("*", left, right)


def _product(left: Sum, right: Sum) -> Sum:
    if len(left.terms) * len(right.terms) > _TERMS:
        raise Inseparable
    terms: dict[tuple[Tree, Noise], Any] = {}
    for ((tree, noise), rows), ((other, theirs), their_rows) in product(
        left.terms.items(), right.terms.items()
    ):
        powers = dict(noise)
        for index, power in theirs:
            powers[index] = powers.get(index, 0.0) + power
        key = _times(tree, other), tuple(sorted(pair for pair in powers.items() if pair[1]))
        terms[key] = terms.get(key, 0.0) + rows * their_rows
    return Sum(terms, left.size + right.size + 1)


def _power(base: Sum, power: float) -> Sum:
    (tree, noise), rows = next(iter(base.terms.items()))
    if len(base.terms) > 1 or (power != int(power) and np.min(rows) < 0):
        raise Inseparable
    key = (
        1.0 if tree == 1.0 else ("^", tree, power),
        tuple((index, own * power) for index, own in noise),
    )
    return Sum({key: rows**power}, base.size + 1)


def with_unrelated_noise(result: Sum) -> Sum:
    """The same sum with no row's noise in two terms, so that the terms' variances add up."""
    terms: dict[tuple[Tree, Noise], Any] = {}
    noisy: dict[Noise, tuple[Tree, Any]] = {}
    for (tree, noise), rows in result.terms.items():
        if is_bounded(noise) and (len(noise) > 1 or noise[0][1] != 1):
            raise Inseparable  # only one such input, to the first power, is summed in order
        if not noise or is_bounded(noise):
            terms[tree, noise] = rows
        elif noise not in noisy:
            noisy[noise] = tree, rows
        else:
            first, first_rows = noisy[noise]
            ratio = float(np.max(np.abs(rows)) / (np.max(np.abs(first_rows)) or 1.0))
            if not np.allclose(rows, ratio * first_rows, rtol=1e-12, atol=0):
                raise Inseparable
            noisy[noise] = ("+", first, _times(ratio, tree)), first_rows
    indices = [index for noise in noisy for index, _ in noise]
    if len(set(indices)) < len(indices):
        raise Inseparable
    return Sum(terms | {(tree, noise): rows for noise, (tree, rows) in noisy.items()})
