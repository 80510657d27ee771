"""Adds up rows into what their intervals need, in a size that does not grow with the rows."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from burnbook import limits
from burnbook.errors import InputError, Problem
from burnbook.evaluation.plugin_code import Code
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.tables.strata import ArrayInterpreter, Floats, Positions, Stratum, walk
from burnbook.evaluation.uncertainty.design import Design
from burnbook.evaluation.uncertainty.reliance import Reliance
from burnbook.evaluation.uncertainty.separable import (
    Inseparable,
    Noise,
    SeparatingInterpreter,
    Sum,
    Tree,
    evaluate,
    is_bounded,
    with_unrelated_noise,
)
from burnbook.knowledge.graph import Apply, External, Graph, Input, Read
from burnbook.language.values import Notation

_PAIRS_AT_ONCE = 250_000


@dataclass
class Sums:
    """By output, then by group and year. Those of several files are merged by adding."""

    # For each term, the sums of its rows' numbers, their squares and their cubes.
    terms: dict[str, dict[tuple[Tree, Noise], dict[Hashable, Floats]]] = field(default_factory=dict)
    # For inseparable rows: their sum in each column, then the squared moves of single rows.
    columns: dict[str, dict[Hashable, Floats]] = field(default_factory=dict)
    years: set[int | None] = field(default_factory=set)  # None, unless errors differ by year
    reliance: Reliance = field(default_factory=Reliance)

    def merge(self, other: "Sums") -> None:
        for name, terms in other.terms.items():
            for term, groups in terms.items():
                _add(self.terms.setdefault(name, {}).setdefault(term, {}), groups)
        for name, groups in other.columns.items():
            _add(self.columns.setdefault(name, {}), groups)
        self.years |= other.years
        self.reliance.merge(other.reliance)


def _add(sums: dict[Hashable, Floats], further: dict[Hashable, Floats]) -> None:
    for group, numbers in further.items():
        sums[group] = sums[group] + numbers if group in sums else numbers


class Sampler:
    def __init__(
        self, records: RecordEvaluator, design: Design, outputs: Sequence[str], stream: Hashable = 0
    ) -> None:
        """`stream` tells the rows' own draws apart from those of other files."""
        self.records, self.graph, self.code = records, records.graph, records.code
        self.design, self.outputs = design, outputs
        self.stream, self.chunks = stream, 0
        self.sums = Sums()
        self.most_pairs: float = float("inf")

    def add(self, stratum: Stratum, codes: Positions, groups: Sequence[Hashable]) -> None:
        """`codes` gives the place in `groups` of each row of the stratum's batch."""
        self.sums.reliance.add(self.records, self.design, self.outputs, stratum, codes, groups)
        year = (
            int(stratum.given["year"]) if self.design.yearly and "year" in stratum.given else None
        )
        self.sums.years.add(year)
        design, groups = self.design.in_year(year), [(group, year) for group in groups]

        def start(part: Stratum) -> SeparatingInterpreter:
            return SeparatingInterpreter(self.graph, self.code, part.given, design)

        for part, run, results in walk(stratum, start, self._separated):
            own = codes[part.rows]
            present = np.flatnonzero(np.bincount(own))
            for name, result in results.items():
                if result is not None:
                    self._add_terms(name, result, own, present, groups)
            if run.bounded:
                self._add_bounded(run, results, own, groups)
            if rest := [name for name, result in results.items() if result is None]:
                self._add_pairs(design, part, rest, codes, groups)

    def _separated(self, run: SeparatingInterpreter) -> dict[str, Sum | None]:
        results: dict[str, Sum | None] = {}
        for name in self.outputs:
            try:
                if not isinstance(value := run.output(name), Notation):
                    results[name] = with_unrelated_noise(Sum.of(value))
            except Inseparable:
                results[name] = None
        return results

    def _add_terms(
        self,
        name: str,
        result: Sum,
        codes: Positions,
        present: Positions,
        groups: Sequence[Hashable],
    ) -> None:
        for (tree, noise), rows in (
            one for one in result.terms.items() if not is_bounded(one[0][1])
        ):
            numbers = np.broadcast_to(rows, codes.shape)
            sums = np.zeros((len(present), 3))
            for power in (1, 2, 3) if noise else (1,):
                sums[:, power - 1] = np.bincount(codes, numbers**power)[present]
            found = dict(zip((groups[code] for code in present), sums, strict=True))
            _add(self.sums.terms.setdefault(name, {}).setdefault((tree, noise), {}), found)

    def _add_bounded(
        self,
        run: SeparatingInterpreter,
        results: dict[str, Sum | None],
        codes: Positions,
        groups: Sequence[Hashable],
    ) -> None:
        design = run.design
        self._check_size(design, groups)
        terms = [
            (name, noise[0][0], evaluate(tree, design), np.broadcast_to(rows, codes.shape))
            for name, result in results.items()
            for (tree, noise), rows in (result.terms.items() if result else ())
            if is_bounded(noise)
        ]
        for code in np.unique(codes):
            rows = np.flatnonzero(codes == code)
            sums = {index: one.sums(rows) for index, one in run.bounded.items()}
            for name, index, factor, weights in terms:
                columns = np.append(factor * sums[index](weights), np.zeros(design.first_draw))
                _add(self.sums.columns.setdefault(name, {}), {groups[code]: columns})

    def _check_size(self, design: Design, groups: Sequence[Hashable]) -> None:
        held = max(len(groups), len(self.sums.years)) * len(self.outputs) * design.width
        if self.most_pairs < 0 or held > limits.SAMPLED_NUMBERS:
            message = f"{self.graph.name} is not linear, and this is too much to sample"
            raise InputError(
                Problem("limit", message, "Use fewer groups or draws, or propagation.")
            )

    def _add_pairs(
        self,
        design: Design,
        stratum: Stratum,
        outputs: list[str],
        codes: Positions,
        groups: Sequence[Hashable],
    ) -> None:
        width = design.width
        self.most_pairs -= len(stratum.rows) * width
        self._check_size(design, groups)
        at_once = max(_PAIRS_AT_ONCE // width, 1)
        for start in range(0, len(stratum.rows), at_once):
            some = stratum.part(np.arange(start, min(start + at_once, len(stratum.rows))))
            own = codes[some.rows]
            for name, values in self._pairs(design, some, outputs).items():
                moves = (values[:, : design.first_draw] - values[:, :1]) ** 2
                both = np.hstack([values, moves])
                _add(
                    self.sums.columns.setdefault(name, {}),
                    {groups[code]: both[own == code].sum(axis=0) for code in np.unique(own)},
                )

    def _pairs(self, design: Design, some: Stratum, outputs: list[str]) -> dict[str, Floats]:
        """Each output for each row in each column of the design."""
        height = len(some.rows)
        self.chunks += 1
        multipliers = {}
        for name, index in design.of_input.items():
            multipliers[name] = np.tile(design.column(index), (height, 1))
            if design.variables[index].kind == "independent" and design.draws:
                deviates = design.generator(name, self.stream, self.chunks).standard_normal(
                    (height, design.draws)
                )
                multipliers[name][:, design.first_draw :] = design.variables[index].at(deviates)
        pairs = Stratum(
            some.part(np.repeat(np.arange(height), design.width)).given,
            np.arange(height * design.width),
        )
        results = {name: np.zeros(len(pairs.rows)) for name in outputs}

        def start(part: Stratum) -> _PairInterpreter:
            return _PairInterpreter(self.graph, self.code, part, design, multipliers)

        for part, _, values in walk(
            pairs, start, lambda run: [run.output(name) for name in outputs]
        ):
            for name, value in zip(outputs, values, strict=True):
                results[name][part.rows] = 0.0 if isinstance(value, Notation) else value
        return {name: values.reshape(height, -1) for name, values in results.items()}


class _PairInterpreter(ArrayInterpreter):
    """Each of its rows is one row of activity in one column of the design."""

    def __init__(
        self,
        graph: Graph,
        code: Code,
        pairs: Stratum,
        design: Design,
        multipliers: dict[str, Floats],
    ) -> None:
        super().__init__(graph, code, pairs.given)
        self.pairs, self.design, self.multipliers = pairs.rows, design, multipliers

    def _cell(self, read: Read) -> Any:
        value, (_, cell) = super()._cell(read), self.cells[read]
        index = self.design.of_cell.get(cell) if cell else None
        return value if index is None else self.design.column(index)[self.pairs % self.design.width]

    def _input(self, node: Input) -> Any:
        value: Any = super()._input(node)
        if node.name not in self.multipliers or isinstance(value, Notation):
            return value
        moved, bounds = value * self.multipliers[node.name].ravel()[self.pairs], node.rule.bounds
        return (
            moved
            if bounds.minimum is None and bounds.maximum is None
            else moved.clip(bounds.minimum, bounds.maximum)
        )

    def _operate(self, expr: Apply, arguments: list[Any]) -> Any:
        if (
            isinstance(expr, External)
            and "/" in expr.operator
            and any(isinstance(one, np.ndarray) and np.ptp(one) for one in arguments)
        ):
            message = f"{expr.operator} is computed by a plugin, which is not sampled"
            raise InputError(
                Problem("usage", message, "Leave out the uncertainty of what it is given.")
            )
        return super()._operate(expr, arguments)
