"""Totals by group, with their intervals if those are asked for."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Problem
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.spread import Interval, Spread, Uncertainty
from burnbook.evaluation.tables.evaluator import Batch
from burnbook.evaluation.totals.figures import Group
from burnbook.evaluation.totals.pack_account import account
from burnbook.evaluation.totals.partial_sums import Adder
from burnbook.evaluation.totals.reach import Reach
from burnbook.knowledge.graph import Graph
from burnbook.language.values import fold_cell
from burnbook.types.runs import ReachData

if TYPE_CHECKING:
    from burnbook.evaluation.uncertainty.sampling import Sums


@dataclass
class Summary:
    adder: Adder
    sums: "Sums | None"
    reach: Reach = field(default_factory=Reach)

    def merge(self, other: "Summary") -> None:
        self.adder.merge(other.adder)
        self.reach.merge(other.reach)
        if self.sums and other.sums:
            self.sums.merge(other.sums)


class Summer:
    def __init__(
        self,
        records: RecordEvaluator,
        by: list[str],
        uncertainty: Uncertainty | None,
        stream: int = 0,
    ) -> None:
        self.records, self.sampler = records, None
        self.groups: dict[Hashable, int] = {}
        adder = Adder(records.graph, by)
        if uncertainty:
            from burnbook.evaluation.uncertainty.design import Design
            from burnbook.evaluation.uncertainty.sampling import Sampler

            self.sampler = Sampler(
                records, Design(records.validator, uncertainty), list(adder.units), stream
            )
        self.summary = Summary(adder, self.sampler.sums if self.sampler else None)

    def add(
        self,
        batch: Batch,
        constants: Mapping[str, Any],
        keys: list[pl.Series],
        *,
        is_filled: bool = False,
    ) -> None:
        self.summary.adder.add(batch, keys, is_filled=is_filled)
        if self.records.graph.ruleset.packs:
            self.summary.reach.add(batch, self.records.validator)
        if self.sampler:
            from burnbook.evaluation.tables.strata import strata

            codes = self._codes(keys, batch.height).to_numpy()
            validator, by_year = self.records.validator, bool(self.sampler.design.yearly)
            for stratum in strata(
                batch, constants, validator.coercers, validator.graph, by_year=by_year
            ):
                if by_year and "year" not in stratum.given:
                    message = "an uncertainty by year needs the year of every row"
                    cure = "Give a year column, or --set year=YEAR."
                    raise InputError(Problem("missing-input", message, cure, field="year"))
                self.sampler.add(stratum, codes, list(self.groups))

    def _codes(self, keys: list[pl.Series], height: int) -> pl.Series:
        """Each row's place among the groups met so far."""
        if not keys:
            return pl.repeat(self.groups.setdefault((), 0), height, dtype=pl.Int64, eager=True)
        frame = pl.DataFrame({str(at): key for at, key in enumerate(keys)})
        distinct = frame.unique(maintain_order=True)
        codes = [
            self.groups.setdefault(_identity(row), len(self.groups))
            for row in distinct.cast(pl.String).rows()
        ]
        if len(self.groups) > limits.UNCERTAIN_GROUPS:
            message = f"intervals are limited to {limits.UNCERTAIN_GROUPS:,} groups"
            raise InputError(Problem("limit", message, "Group by a column with fewer values."))
        coded = distinct.with_columns(code=pl.Series(codes))
        return frame.join(
            coded, on=frame.columns, how="left", nulls_equal=True, maintain_order="left"
        )["code"]


def totals_of(
    summary: Summary, records: RecordEvaluator, uncertainty: Uncertainty | None
) -> tuple[Group, list[Group], Spread | None]:
    whole, groups = summary.adder.finish()
    if not (uncertainty and summary.sums):
        return whole, groups, None
    from burnbook.evaluation.uncertainty.design import Design
    from burnbook.evaluation.uncertainty.intervals import Intervals

    intervals = Intervals(Design(records.validator, uncertainty), summary.sums)
    spread = intervals.spread(_values(whole))
    for group in groups:
        identity = _identity(tuple(group.by.values()))
        _bound(
            group,
            {
                name: intervals.of_group(identity, name, value)
                for name, value in _values(group).items()
            },
        )
    _bound(whole, spread.intervals)
    return whole, groups, spread


def ratio_intervals(
    summary: Summary, records: RecordEvaluator, uncertainty: Uncertainty, first: Group, last: Group
) -> dict[str, tuple[float, float]]:
    """For each output, the interval of the last group's total over the first's."""
    from burnbook.evaluation.uncertainty.design import Design
    from burnbook.evaluation.uncertainty.intervals import Intervals

    assert summary.sums
    intervals = Intervals(Design(records.validator, uncertainty), summary.sums)
    groups = _identity(tuple(first.by.values())), _identity(tuple(last.by.values()))
    starts = _values(first)
    return {
        name: bounds
        for name, value in _values(last).items()
        if starts.get(name) and (bounds := intervals.of_ratio(groups, name, value / starts[name]))
    }


def changes_of(summary: Summary, graph: Graph, whole: Group) -> list[ReachData]:
    if not graph.ruleset.packs:
        return []
    all_read = (
        bool(whole.activity) and summary.adder.reading[whole.activity[0]["input"]] == whole.rows
    )
    return account(summary.reach, graph, whole, all_read)


def _values(group: Group) -> dict[str, float]:
    return {name: total.value for name, total in group.totals.items() if total.value is not None}


def _bound(group: Group, intervals: dict[str, Interval]) -> None:
    for name, (low, high, exact, share) in intervals.items():
        group.totals[name] = replace(
            group.totals[name],
            low=low,
            high=high,
            without_interval=exact,
            share_without_interval=share,
        )


def _identity(labels: tuple[Any, ...]) -> Hashable:
    return tuple(None if label is None else fold_cell(label) for label in labels)
