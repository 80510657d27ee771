"""The recalculation: how much of a change came from activity, from each factor and from the method.

It goes from the old total to the new in steps, so the parts add up. The activity changes first,
under the old rules; then each factor in turn; and what is left is the method. If the old rules
cannot take the new activity, the activity changes last.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from burnbook.errors import BurnbookError
from burnbook.evaluation.entries import describe_cell
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.tables.strata import ArrayInterpreter, Stratum, summed, walk
from burnbook.knowledge.graph import Listed, Read
from burnbook.knowledge.rulesets.model import Cell, Column, RowKey, Ruleset
from burnbook.language.units import conversion
from burnbook.language.values import Notation
from burnbook.runs.folders.row_writing import computed_outputs
from burnbook.runs.folders.stored import StoredPart, StoredRun, year_of
from burnbook.runs.review.series import Series, evaluated_by_year, totals_by_year
from burnbook.types.review import (
    ChangedFactorData,
    ComparedRunData,
    DiffData,
    DifferenceData,
    YearDifferenceData,
)

Address = tuple[str, RowKey, str]
Amounts = defaultdict[tuple[str, int | None], float]  # by output and year

_ROUNDING = 1e-11


def compare(old: StoredRun, new: StoredRun) -> DiffData:
    before, after = (_totals(totals_by_year(run)) for run in (old, new))
    # What this release has corrected since either run was made counts as method.
    start, end = (
        _totals(evaluated_by_year(run)) if run.other_release else stored
        for run, stored in ((old, before), (new, after))
    )
    order: Literal["activity first", "activity last", "inseparable"]
    steps, order = _Steps(old, new), "activity first"
    if not steps.take(new):
        steps, order = _Steps(old, new), "activity last"
        if not steps.take(old):
            steps, order = _Steps(old, new), "inseparable"
    changes: list[YearDifferenceData] = []
    for key in sorted(dict.fromkeys([*after, *before]), key=lambda key: (key[1] is None, key[1])):
        was, now = before.get(key), after.get(key)
        if was is None and now is None:
            continue
        change, size = (now or 0.0) - (was or 0.0), max(abs(now or 0.0), abs(was or 0.0))
        factors = {
            name: _beyond_rounding(amounts[key], size) for name, amounts in steps.factors.items()
        }
        factors = {name: amount for name, amount in factors.items() if amount}
        activity = (
            steps.start[key] - (start.get(key) or 0.0)
            if order == "activity first"
            else (end.get(key) or 0.0) - steps.end[key]
        )
        activity = 0.0 if order == "inseparable" else _beyond_rounding(activity, size)
        method = _beyond_rounding(change - activity - math.fsum(factors.values()), size)
        unit = (new if key in after else old).job.evaluator.graph.outputs[key[0]].unit
        changes.append(
            {
                "output": key[0],
                "year": key[1],
                "unit": unit,
                "old": was,
                "new": now,
                "change": _beyond_rounding(change, size),
                "activity": None if order == "inseparable" else activity,
                "factors": factors,
                "method": method,
            }
        )
    outputs = list(dict.fromkeys(name for name, _ in (*after, *before)))
    changes.sort(key=lambda one: outputs.index(str(one["output"])))
    return {
        "old": _identity(old),
        "new": _identity(new),
        "order": order,
        "factors": list(steps.changed.values()),
        "changes": changes,
        "totals": [
            _all_years(some)
            for name in outputs
            if (some := [one for one in changes if one["output"] == name])
        ],
    }


def _identity(run: StoredRun) -> ComparedRunData:
    return {
        "method": run.manifest["method"],
        "packs": run.result.get("packs", []),
        "hash": run.manifest["hash"],
    }


def _totals(series: Series) -> dict[tuple[str, int | None], float | None]:
    return {
        (name, year): total.value
        for year, group in series.years.items()
        for name, total in group.totals.items()
    }


def _beyond_rounding(amount: float, size: float) -> float:
    return amount if abs(amount) > _ROUNDING * size else 0.0


def _all_years(years: list[YearDifferenceData]) -> DifferenceData:
    def added(values: Iterable[float | None]) -> float | None:
        known = [value for value in values if value is not None]
        return math.fsum(known) if known else None

    names = dict.fromkeys(name for one in years for name in one["factors"])
    return {
        "output": years[0]["output"],
        "unit": years[0]["unit"],
        "old": added(one["old"] for one in years),
        "new": added(one["new"] for one in years),
        "change": math.fsum(one["change"] for one in years),
        "activity": added(one["activity"] for one in years),
        "method": math.fsum(one["method"] for one in years),
        "factors": {
            name: math.fsum(one["factors"].get(name, 0) for one in years) for name in names
        },
    }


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


class _Steps:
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
                ruleset = old.graph.ruleset
                name = (ruleset.tables | ruleset.constants)[address[0]].cell_name(*address[1:])
                label = next(
                    (cell.label(name) for cell in (now, was) if cell and cell.change), name
                )
                self.changed.setdefault(
                    label,
                    {
                        "name": label,
                        "old": describe_cell(was) if was else None,
                        "new": describe_cell(now) if now else None,
                    },
                )
                _add(
                    self.factors[label],
                    {output: moved[output] - current[output] for output in moved},
                    year,
                )
            current = moved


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
    if address not in read and any(key in overlay.cells for overlay in column.overlays):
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
