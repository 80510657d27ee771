"""The values at which a method is tried: the centre, each variable moved alone, and the draws."""

import hashlib
from copy import copy
from functools import cache, lru_cache

import numpy as np

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.strata import Floats
from burnbook.evaluation.uncertainty.variables import Variable, interval_of, multiplier, quantiles
from burnbook.knowledge.graph import Apply, Expr, Read, reachable
from burnbook.knowledge.rulesets.tables import Cell
from burnbook.language.units import conversion

_NUDGE = 1e-4  # of the way to a bound, for a derivative
_COLUMNS_KEPT = 256


class Design:
    """Column 0 is the centre; variable i is moved down in 2i + 1 and up in 2i + 2; draws follow."""

    def __init__(self, validator: RecordValidator, options: Uncertainty) -> None:
        self.options, self.variables = options, list[Variable]()
        self.of_cell: dict[Cell, int] = {}
        self.of_input: dict[str, int] = {}
        self.leaders: dict[int, int] = {}  # of cells that are drawn together: the first of them
        self.draws = options.draws if options.approach == "monte-carlo" else 0
        parts = reachable([output.node for output in validator.graph.outputs.values()])
        self._add_cells(parts)
        self._add_inputs(validator)
        self.yearly = [at for at, one in enumerate(self.variables) if one.kind == "by-year"]
        self.year: int | None = None
        is_rounded = any(isinstance(part, Apply) and part.operator == "round" for part in parts)
        self.step = 1.0 if self.draws or is_rounded else _NUDGE  # rounding has no slope
        self.first_draw = 2 * len(self.variables) + 1
        self.width = self.first_draw + self.draws
        self.column = lru_cache(maxsize=_COLUMNS_KEPT)(self._column)
        self._years: dict[int, Design] = {}

    def in_year(self, year: int | None) -> "Design":
        """The same, with this year's own errors."""
        if year is not None and year not in self._years:
            own = self._years[year] = copy(self)
            own.year, columns = year, cache(own._column)
            own.column = lru_cache(maxsize=0)(
                lambda index: (columns if index in self.yearly else self.column)(index)
            )
        return self if year is None else self._years[year]

    def _add_cells(self, parts: list[Expr]) -> None:
        layers = {layer: part for part in parts if isinstance(part, Read) for layer in part.layers}
        groups: dict[str | Cell, int] = {}
        for layer, read in layers.items():
            column = read.table.columns[read.column]
            for key, cell in (
                (key, one) for key, own in layer.cells.items() for one in own.forms()
            ):
                if (
                    cell not in self.of_cell
                    and isinstance(cell.amount, float)
                    and (interval := interval_of(cell))
                ):
                    low, high = map(conversion(cell.unit, column.unit), interval)
                    self.of_cell[cell] = index = len(self.variables)
                    group = cell.drawn_together or cell.scaled_from or cell
                    self.leaders[index] = groups.setdefault(group, index)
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
            self.of_input[name] = len(self.variables)
            self.variables.append(multiplier(name, self.options._activity(spelling), self.draws))

    def generator(self, *names: object) -> np.random.Generator:
        """Seeded by name, so that no draw depends on the order of rows, files or factors."""
        digest = hashlib.sha256(repr((self.options.seed, *names)).encode()).digest()
        return np.random.default_rng(int.from_bytes(digest))

    def deviates(self, *names: object) -> Floats:
        """A Latin hypercube: one normal deviate from each of as many equally likely stretches."""
        return self.generator(*names).permutation(quantiles(self.draws))

    def _column(self, index: int) -> Floats:
        variable, leader = self.variables[index], self.leaders.get(index, index)
        values = np.full(self.width, variable.value)
        values[2 * leader + 1 : 2 * leader + 3] += self.step * (
            np.array([variable.low, variable.high]) - variable.value
        )
        year = [self.year] * (variable.kind == "by-year")
        values[self.first_draw :] = variable.at(self.deviates(self.variables[leader].name, *year))
        return values
