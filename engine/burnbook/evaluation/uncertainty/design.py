"""The values at which a method is tried: the centre, each variable moved alone, and the draws."""

import hashlib
import math
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.strata import Floats
from burnbook.knowledge.graph import Read, reachable
from burnbook.knowledge.rulesets.model import Bounds, Cell
from burnbook.language.units import conversion

_Z = NormalDist().inv_cdf(0.975)
_NUDGE = 1e-4  # of the way to a bound, for a derivative
_COLUMNS_KEPT = 256


@dataclass(frozen=True)
class Variable:
    """A factor, or a multiplier on an input. `value` is its median."""

    name: str
    value: float
    low: float
    high: float
    bounds: Bounds
    independent: bool = False

    def at(self, deviates: Floats) -> Floats:
        """Each half is lognormal through its bound; where a logarithm cannot reach it, normal."""
        halves = []
        for bound in (self.low, self.high):
            reach = np.abs(deviates) / _Z
            if bound > 0 and self.value > 0:
                halves.append(self.value * (bound / self.value) ** reach)
            else:
                halves.append(self.value + (bound - self.value) * reach)
        least = self.bounds.minimum if self.bounds.above is None else self.bounds.above
        values = np.where(deviates < 0, *halves)
        return np.clip(
            values,
            -math.inf if least is None else least,
            math.inf if self.bounds.maximum is None else self.bounds.maximum,
        )


class Design:
    """Column 0 is the centre; variable i is moved down in 2i + 1 and up in 2i + 2; draws follow."""

    def __init__(self, validator: RecordValidator, options: Uncertainty) -> None:
        self.options, self.variables = options, list[Variable]()
        self.of_cell: dict[Cell, int] = {}
        self.of_input: dict[str, int] = {}
        self._add_cells(validator)
        self._add_inputs(validator)
        self.draws = options.draws if options.approach == "monte-carlo" else 0
        self.step = 1.0 if self.draws else _NUDGE
        self.first_draw = 2 * len(self.variables) + 1
        self.width = self.first_draw + self.draws
        self.column = lru_cache(maxsize=_COLUMNS_KEPT)(self._column)

    def _add_cells(self, validator: RecordValidator) -> None:
        parts = reachable([output.node for output in validator.graph.outputs.values()])
        layers = {layer: part for part in parts if isinstance(part, Read) for layer in part.layers}
        for layer, read in layers.items():
            column = read.table.columns[read.column]
            for key, cell in layer.cells.items():
                if (
                    cell not in self.of_cell
                    and isinstance(cell.amount, float)
                    and (interval := _interval(cell))
                ):
                    low, high = map(conversion(cell.unit, column.unit), interval)
                    self.of_cell[cell] = len(self.variables)
                    name = cell.label(read.table.cell_name(key, column.name))
                    self.variables.append(
                        Variable(
                            name,
                            cell.amount,
                            min(low, cell.amount),
                            max(high, cell.amount),
                            column.bounds,
                        )
                    )

    def _add_inputs(self, validator: RecordValidator) -> None:
        graph = validator.graph
        quantities = [
            name
            for name, rule in graph.inputs.items()
            if rule.kind == "quantity" and name in graph.in_formulas
        ]
        for spelling in self.options.activity:
            if (name := validator.input_named(spelling)) not in quantities or name is None:
                message = f"{graph.name} reads no quantity {quoted(spelling)}"
                raise InputError(
                    Problem(
                        "unknown-input",
                        message,
                        suggest(spelling, quantities, "Its quantities"),
                        field=spelling,
                    )
                )
            low, high, independent = self.options._activity(spelling)
            self.of_input[name] = len(self.variables)
            self.variables.append(Variable(name, 1.0, low, high, Bounds(), independent))

    def generator(self, *names: object) -> np.random.Generator:
        """Seeded by name, so that no draw depends on the order of rows, files or factors."""
        digest = hashlib.sha256(repr((self.options.seed, *names)).encode()).digest()
        return np.random.default_rng(int.from_bytes(digest))

    def deviates(self, *names: object) -> Floats:
        """A Latin hypercube: one normal deviate from each of as many equally likely stretches."""
        return self.generator(*names).permutation(_quantiles(self.draws))

    def _column(self, index: int) -> Floats:
        variable = self.variables[index]
        values = np.full(self.width, variable.value)
        values[2 * index + 1 : 2 * index + 3] += self.step * (
            np.array([variable.low, variable.high]) - variable.value
        )
        values[self.first_draw :] = variable.at(self.deviates(variable.name))
        return values


@cache
def _quantiles(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((at + 0.5) / count) for at in range(count)])


def _interval(cell: Cell) -> tuple[float, float] | None:
    """A standard deviation is that of a lognormal whose median is the value."""
    if cell.interval or not cell.sd or not isinstance(cell.value, float):
        return cell.interval
    if cell.value <= 0:
        return cell.value - _Z * cell.sd, cell.value + _Z * cell.sd
    sigma = math.sqrt(math.log((1 + math.sqrt(1 + 4 * (cell.sd / cell.value) ** 2)) / 2))
    return cell.value * math.exp(-_Z * sigma), cell.value * math.exp(_Z * sigma)
