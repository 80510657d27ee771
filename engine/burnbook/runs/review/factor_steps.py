"""One run's rows under both runs' rules, with the changed factors swapped one at a time."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from burnbook.errors import BurnbookError
from burnbook.evaluation.entries import describe_cell
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.tables.strata import ArrayInterpreter, Stratum, summed, walk
from burnbook.knowledge.graph import Listed, Read, computed_outputs
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.tables import Cell, Column, RowKey
from burnbook.language.units import conversion
from burnbook.language.values import Notation
from burnbook.runs.folders.stored import StoredPart, StoredRun, year_of
from burnbook.runs.review.parameters import Amounts
from burnbook.types.review import (
    ChangedFactorData,
)

Address = tuple[str, RowKey, str]


class _Swapping(ArrayInterpreter):
    """Some cells are those of the other run; None for one that it lacks."""

    def __init__(
        self, records: RecordEvaluator, given: dict[str, Any], swaps: dict[Address, Cell | None]
    ) -> None:
        super().__init__(records.graph, records.code, given)
        self.swaps = swaps

    def _find(self, expr: Read | Listed) -> tuple[RowKey, Cell | None]:
        key, cell = super()._find(expr)
        for (table, row, column), swap in self.swaps.items():
            is_whole = (row, column) == (key, expr.column)
            if table == expr.table.name and (
                is_whole
                or (swap and not cell and row[: len(key)] == key and expr.column in (None, column))
            ):
                return key, swap
        return key, cell


class Steps:
    """One run's activity under the old rules, under the new, and with the factors in between."""

    def __init__(self, old: StoredRun, new: StoredRun) -> None:
        self.sides = old.job.evaluator, new.job.evaluator
        self.start: Amounts = defaultdict(float)
        self.end: Amounts = defaultdict(float)
        self.factors: defaultdict[str, Amounts] = defaultdict(lambda: defaultdict(float))
        self.changed: dict[str, ChangedFactorData] = {}

    def take(self, run: StoredRun) -> bool:
        """False if either side's rules cannot evaluate this run's activity."""
        try:
            for older, newer in zip(
                *(map(StoredPart.strata, run.parts(side)) for side in self.sides), strict=True
            ):
                # The two sides may part the same rows differently, so take what they share.
                owner, place = np.zeros((2, sum(len(one.rows) for one in newer)), dtype=np.intp)
                for number, theirs in enumerate(newer):
                    owner[theirs.rows], place[theirs.rows] = number, np.arange(len(theirs.rows))
                for ours in older:
                    for number in np.unique(owners := owner[ours.rows]):
                        shared = ours.part(owners == number)
                        self._step(shared, newer[number].part(place[shared.rows]))
        except BurnbookError:
            return False
        return True

    def _step(self, older: Stratum, newer: Stratum) -> None:
        old, new = (side.records for side in self.sides)
        year = year_of(older)
        (current, old_cells), (final, new_cells) = (
            _evaluate(old, older, {}),
            _evaluate(new, newer, {}),
        )
        _add(self.start, current, year)
        _add(self.end, final, year)
        swaps: dict[Address, Cell | None] = {}
        unread: dict[Address, tuple[Cell, Cell | None]] = {}
        for address in sorted(old_cells.keys() | new_cells.keys()):
            found = _cell(old.graph.ruleset, old_cells, address) + _cell(
                new.graph.ruleset, new_cells, address
            )
            if (
                len(found) < 2
                or found[0][0].unit != found[1][0].unit
                or _same(found[0][1], found[1][1])
            ):
                continue
            (_, was), (_, now) = found
            swaps[address] = now
            moved = _evaluate(old, older, swaps)[0]
            if moved != current:
                self._book(address, was, now, current, moved, year)
            elif was and address in new_cells:
                unread[address] = was, now
            current = moved
        # A factor that only the new method reads is taken back under that.
        swaps = {}
        for address, (was, now) in unread.items():
            swaps[address] = was
            if (moved := _evaluate(new, newer, swaps)[0]) != final:
                self._book(address, was, now, moved, final, year)
            final = moved

    def _book(
        self,
        address: Address,
        was: Cell | None,
        now: Cell | None,
        before: dict[str, float],
        after: dict[str, float],
        year: int | None,
    ) -> None:
        ruleset = self.sides[0].graph.ruleset
        name = (ruleset.tables | ruleset.constants)[address[0]].cell_name(*address[1:])
        label = next((cell.label(name) for cell in (now, was) if cell and cell.change), name)
        old, new = (
            describe_cell(_whole(side.graph.ruleset, address, cell)) if cell else None
            for side, cell in zip(self.sides, (was, now), strict=True)
        )
        self.changed.setdefault(label, {"name": label, "old": old, "new": new})
        _add(
            self.factors[label], {output: after[output] - before[output] for output in after}, year
        )


def _whole(ruleset: Ruleset, address: Address, cell: Cell) -> Cell:
    """The value by year of which this is one year, or else the cell itself."""
    name, key, column_name = address
    column = (ruleset.tables | ruleset.constants)[name].columns[column_name]
    layers = (column.cells, *(one.cells for one in column.overlays))
    return next((one[key] for one in layers if key in one and cell in one[key].forms()), cell)


def _evaluate(
    records: RecordEvaluator, stratum: Stratum, swaps: dict[Address, Cell | None]
) -> tuple[dict[str, float], dict[Address, Cell | None]]:
    """The stratum's totals, and the cells that were read for them."""
    outputs = [
        name for name in computed_outputs(records.graph) if records.graph.outputs[name].additive
    ]
    totals = dict.fromkeys(outputs, 0.0)
    cells: dict[Address, Cell | None] = {}
    for part, walker, values in walk(
        stratum,
        lambda one: _Swapping(records, one.given, swaps),
        lambda one: list(map(one.output, outputs)),
    ):
        for name, value in zip(outputs, values, strict=True):
            totals[name] += summed(value, len(part.rows))
        cells |= {
            (read.table.name, key, read.column): cell for read, (key, cell) in walker.cells.items()
        }
    return totals, cells


def _add(amounts: Amounts, totals: dict[str, float], year: int | None) -> None:
    for name, value in totals.items():
        amounts[name, year] += value


def _cell(
    ruleset: Ruleset, read: dict[Address, Cell | None], address: Address
) -> list[tuple[Column, Cell | None]]:
    """The column and the cell that hold for these rows on one side, if that can be told."""
    name, key, column_name = address
    table = ruleset.tables.get(name) or ruleset.constants.get(name)
    if (
        table is None
        or len(table.keys) != len(key)
        or (column := table.columns.get(column_name)) is None
    ):
        return []
    is_varied = any(key in overlay.cells for overlay in column.overlays) or (
        key in column.cells and column.cells[key].years
    )
    if address not in read and is_varied:
        return []
    return [(column, read.get(address, column.cells.get(key)))]


def _same(was: Cell | None, now: Cell | None) -> bool:
    if (
        was is None
        or now is None
        or isinstance(was.value, Notation)
        or isinstance(now.value, Notation)
    ):
        return (was and was.value) == (now and now.value)
    return math.isclose(conversion(was.unit, now.unit)(was.value), now.value, rel_tol=1e-14)
