"""A finished total, and a group's totals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from burnbook.language.units import conversion
from burnbook.language.values import HIDING_KEYS, Notation, rank
from burnbook.types.runs import ActivityData, AmountsData, GroupData, Label, TotalData


@dataclass(frozen=True, slots=True)
class Total:
    """The sum of the rows that have a number; `notations` counts the others."""

    value: float | None
    unit: str | None
    notations: tuple[tuple[Notation, int], ...] = ()
    low: float | None = None
    high: float | None = None
    without_interval: tuple[str, ...] = ()  # factors that the interval leaves out
    share_without_interval: float = 0.0
    coverage: float | None = None  # of a total that lacks rows
    coverage_of: str = "rows"
    methods: tuple[tuple[str, float], ...] = ()
    filled: float = 0.0  # the share that rests on filled years

    @property
    def rows_not_estimated(self) -> int:
        return sum(rows for notation, rows in self.notations if notation.key == "NE")

    def to(self, unit: str) -> "Total":
        """The same in another unit."""
        scale = conversion(self.unit or "1", unit := str(unit))
        value, low, high = (
            None if one is None else scale(one) for one in (self.value, self.low, self.high)
        )
        methods = tuple((name, scale(part)) for name, part in self.methods)
        return replace(self, value=value, unit=unit, low=low, high=high, methods=methods)

    def to_dict(self) -> TotalData:
        data: TotalData = {"value": self.value, "unit": self.unit or "1"}
        if self.value is None:
            first = self.notations[0][0]
            data = {"value": None, "notation": first.key, "reason": first.reason}
        if self.low is not None and self.high is not None:
            data["low"], data["high"] = self.low, self.high
        if self.without_interval:
            data["without_interval"] = list(self.without_interval)
            data["share_without_interval"] = self.share_without_interval
        if self.coverage is not None:
            data["coverage"], data["coverage_of"] = self.coverage, self.coverage_of
        if self.filled:
            data["filled"] = self.filled
        if self.methods:
            data["methods"] = dict(self.methods)
        if self.rows_not_estimated:
            data["rows_not_estimated"] = self.rows_not_estimated
        if len(self.notations) > (self.value is None):
            data["notations"] = [
                {"notation": notation.key, "reason": notation.reason, "rows": rows}
                for notation, rows in self.notations
            ]
        return data


@dataclass(frozen=True)
class Group:
    by: dict[str, Label]
    rows: int
    totals: dict[str, Total]
    activity: tuple[ActivityData, ...] = ()  # the main amount first

    def to_dict(self) -> GroupData:
        totals = {name: total.to_dict() for name, total in self.totals.items()}
        data: GroupData = {"by": self.by, "rows": self.rows, "totals": totals}
        add_amounts(data, self.activity)
        return data


def add_amounts(data: AmountsData, activity: tuple[ActivityData, ...]) -> None:
    if activity:
        data["activity"] = activity[0].copy()
    if others := [one.copy() for one in activity[1:]]:
        data["other_activity"] = others


def added(groups: Sequence[Group]) -> dict[str, Total]:
    """The totals of groups that other methods gave, with no intervals. What one lacks is NE."""
    if len(groups) == 1:
        return groups[0].totals
    rows, totals = sum(group.rows for group in groups), {}
    absent = Notation("NE", "The method has no such output.")
    for name in dict.fromkeys(name for group in groups for name in group.totals):
        parts = [one.totals.get(name, Total(None, None, ((absent, one.rows),))) for one in groups]
        unit = next(one.unit for one in parts if one.unit)
        numbers = [one.to(unit) for one in parts if one.value is not None]
        keys = sorted(
            (pair for one in parts for pair in one.notations), key=lambda pair: rank(pair[0])
        )
        value = sum(one.value or 0.0 for one in numbers) if numbers else None
        lacking = sum(count for key, count in keys if key.key in HIDING_KEYS)
        filled = sum((one.value or 0.0) * one.filled for one in numbers) / value if value else 0.0
        coverage = 1 - lacking / rows if lacking and numbers else None
        totals[name] = Total(value, unit, tuple(keys), coverage=coverage, filled=filled)
    return totals
