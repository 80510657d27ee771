"""Rows that take the same way through the graph, interpreted together with NumPy.

A stratum's rows share their classes, year and gaps. Where a condition on their numbers parts
them, each side is interpreted again.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from burnbook.errors import EvaluationError, Problem
from burnbook.evaluation.interpreter import Interpreter
from burnbook.knowledge.coercion import Coercer, given_notation
from burnbook.knowledge.graph import Apply, External, Graph
from burnbook.language.operators import EASINGS, half_up
from burnbook.language.values import NOTATION_KEYS

if TYPE_CHECKING:
    from burnbook.evaluation.tables.evaluator import Batch

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]
Walker = TypeVar("Walker", bound="ArrayInterpreter")

NUMPY: dict[str, Callable[..., Any]] = {
    **EASINGS,
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "min": np.minimum,
    "max": np.maximum,
    "ln": np.log,
    "round": lambda number: np.copysign(np.floor(half_up(number)), number),
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
    "item": lambda numbers, position: numbers[int(position)],
    **{
        name: getattr(np, name) for name in ("abs", "sqrt", "cbrt", "exp", "log10", "floor", "ceil")
    },
}


@dataclass(frozen=True)
class Stratum:
    given: dict[str, Any]  # one value for all its rows, or an array
    rows: Positions

    def part(self, chosen: NDArray[Any]) -> "Stratum":
        given = {
            name: one[chosen] if isinstance(one, np.ndarray) else one
            for name, one in self.given.items()
        }
        return Stratum(given, self.rows[chosen])


def strata(
    batch: "Batch",
    constants: Mapping[str, Any],
    coercers: Mapping[str, Coercer],
    graph: Graph,
    *,
    by_year: bool = False,
) -> Iterator[Stratum]:
    import polars as pl

    wanted = graph.in_formulas | ({"year"} if by_year else set())
    columns = {name: column for name, column in batch.inputs.items() if name in wanted}
    numeric = {name for name in columns if graph.inputs[name].unit and name != "year"}
    traits = {
        f"{part} {name}": series
        for name, column in columns.items()
        for part, series in (
            ("value", None if name in numeric else column.value),
            ("given", column.given),
            ("key", column.key),
        )
        if series is not None
    }
    if "month" in graph.in_formulas and "value start" in traits:  # all that is read of a start
        traits["value start"] = traits["value start"].str.slice(0, 7)
    numbers = {name: columns[name].value.to_numpy() for name in numeric}
    frame = pl.DataFrame(traits | {"rows": pl.int_range(batch.height, eager=True)})
    for shared, rows in (
        frame.partition_by(list(traits), as_dict=True, include_key=False).items()
        if traits
        else [((), frame)]
    ):
        trait, positions = dict(zip(traits, shared, strict=True)), rows["rows"].to_numpy()
        given = dict(constants)
        for name in (name for name in columns if trait.get(f"given {name}", True)):
            if key := trait.get(f"key {name}"):
                given[name] = given_notation(name, list(NOTATION_KEYS)[key - 1])
            elif name in numeric:
                given[name] = numbers[name][positions]
            else:
                classes, value = coercers[name].classes, trait[f"value {name}"]
                given[name] = classes.names[value] if classes else value
        yield Stratum(given, positions)


class _Parted(Exception):
    """A condition holds for only some of the rows."""


class ArrayInterpreter(Interpreter):
    def _operate(self, expr: Apply, arguments: list[Any]) -> Any:
        if not any(isinstance(argument, np.ndarray) for argument in arguments):
            return super()._operate(expr, arguments)
        if isinstance(expr, External):
            height = next(len(one) for one in arguments if isinstance(one, np.ndarray))
            columns = (
                one.tolist() if isinstance(one, np.ndarray) else [one] * height for one in arguments
            )
            return np.array(
                [self.code[expr.operator](*row) for row in zip(*columns, strict=True)]
            ).T
        with np.errstate(all="ignore"):
            result = NUMPY[expr.operator](*arguments)
        if result.dtype == bool:
            if result.any() != result.all():
                raise _Parted(result)
            return bool(result[0])
        return finite(result, self._within)


def finite(numbers: Floats, within: str) -> Floats:
    if not np.isfinite(numbers).all():
        message = f"{within} has no finite result for some of the values tried"
        raise EvaluationError(
            Problem("undefined", message, "Check the factors and their intervals.")
        )
    return numbers


def walk(
    stratum: Stratum, start: Callable[[Stratum], Walker], visit: Callable[[Walker], Any]
) -> Iterator[tuple[Stratum, Walker, Any]]:
    """`visit`'s result for each part of the stratum that takes one way through the graph."""
    pending = [stratum]
    while pending:
        part = pending.pop()
        interpreter = start(part)
        try:
            found = visit(interpreter)
        except _Parted as parted:
            pending += [part.part(~parted.args[0]), part.part(parted.args[0])]
        else:
            yield part, interpreter, found


def summed(value: Any, rows: int) -> float:
    """The sum of an output over a stratum's rows, in which a notation key adds nothing."""
    if isinstance(value, np.ndarray):
        return float(value.sum())
    return value * rows if isinstance(value, float) else 0.0
