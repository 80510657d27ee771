"""Which variables each result rests on, and how much of it rests on factors with no interval."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.tables.strata import ArrayInterpreter, Positions, Stratum, walk
from burnbook.evaluation.uncertainty.design import Design
from burnbook.knowledge.graph import Input, Read
from burnbook.language.values import Notation

WHOLE = None  # in place of a group


@dataclass
class Reliance:
    # By output and group: the size of the results that rest on each set of such factors.
    sizes: defaultdict[tuple[str, Hashable], dict[frozenset[str], float]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    variables: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))

    def add(
        self,
        records: RecordEvaluator,
        design: Design,
        outputs: Sequence[str],
        stratum: Stratum,
        codes: Positions,
        groups: Sequence[Hashable],
    ) -> None:
        graph = records.graph
        for part, run, values in walk(
            stratum,
            lambda part: ArrayInterpreter(graph, records.code, part.given),
            lambda run: [run.output(name) for name in outputs],
        ):
            own = codes[part.rows]
            present = np.flatnonzero(np.bincount(own))
            for name, value in zip(outputs, values, strict=True):
                if isinstance(value, Notation):
                    continue
                exact = self._note(name, run, design)
                sizes = np.bincount(own, np.broadcast_to(np.abs(value), own.shape))
                self._add(name, WHOLE, exact, float(sizes.sum()))
                for code in present.tolist():
                    self._add(name, groups[code], exact, float(sizes[code]))

    def _note(self, name: str, run: ArrayInterpreter, design: Design) -> frozenset[str]:
        """The factors with no interval. An input's own uncertainty covers those of its default."""
        node, exact = run.graph.outputs[name].node, set()
        for part in run.behind(node):
            if isinstance(part, Read) and (cell := run.cells[part][1]) in design.of_cell and cell:
                self.variables[name].add(design.of_cell[cell])
        for part in run.seen:
            if isinstance(part, Input) and part.name in design.of_input:
                self.variables[name].add(design.of_input[part.name])
        for part in run.behind(node, design.of_input):
            key, cell = run.cells[part] if isinstance(part, Read) else ((), None)
            if isinstance(part, Read) and cell and cell not in design.of_cell:
                label = cell.label(part.table.cell_name(key, part.column))
                exact |= {label} if isinstance(cell.value, float) else set()
        return frozenset(exact)

    def _add(self, name: str, group: Hashable, exact: frozenset[str], size: float) -> None:
        sizes = self.sizes[name, group]
        sizes[exact] = sizes.get(exact, 0.0) + size

    def merge(self, other: "Reliance") -> None:
        for (name, group), sizes in other.sizes.items():
            for exact, size in sizes.items():
                self._add(name, group, exact, size)
        for name, indices in other.variables.items():
            self.variables[name] |= indices

    def factors(self, name: str) -> list[str]:
        return sorted(set[str]().union(*self.sizes[name, WHOLE]))

    def gap(self, name: str, group: Hashable) -> tuple[tuple[str, ...], float]:
        """The factors with no interval that a result rests on, and the share of it that does."""
        sizes = self.sizes[name, group]
        resting = {exact: size for exact, size in sizes.items() if exact and size}
        share = sum(resting.values()) / sum(sizes.values()) if resting else 0.0
        return tuple(sorted(set[str]().union(*resting))), share
