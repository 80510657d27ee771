"""Totals by group, with their intervals if those are asked for."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Problem
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.spread import Spread, Uncertainty
from burnbook.evaluation.tables.evaluator import Batch
from burnbook.evaluation.totals.figures import Group
from burnbook.evaluation.totals.partial_sums import Adder
from burnbook.language.values import fold_cell

if TYPE_CHECKING:
    from burnbook.evaluation.uncertainty.sampling import Sums


@dataclass
class Summary:
    adder: Adder
    sums: "Sums | None"

    def merge(self, other: "Summary") -> None:
        self.adder.merge(other.adder)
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

    def add(self, batch: Batch, constants: Mapping[str, Any], keys: list[pl.Series]) -> None:
        self.summary.adder.add(batch, keys)
        if self.sampler:
            from burnbook.evaluation.tables.strata import strata

            codes = self._codes(keys, batch.height).to_numpy()
            for stratum in strata(
                batch, constants, self.records.validator.coercers, self.records.graph
            ):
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


def _values(group: Group) -> dict[str, float]:
    return {name: total.value for name, total in group.totals.items() if total.value is not None}


def _bound(group: Group, intervals: dict[str, tuple[float, float]]) -> None:
    for name, (low, high) in intervals.items():
        group.totals[name] = replace(group.totals[name], low=low, high=high)


def _identity(labels: tuple[Any, ...]) -> Hashable:
    return tuple(None if label is None else fold_cell(label) for label in labels)
