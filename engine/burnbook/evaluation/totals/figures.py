"""A finished total, and a group's totals."""

from dataclasses import dataclass

from burnbook.language.values import Notation
from burnbook.types.runs import GroupData, Label, TotalData


@dataclass(frozen=True)
class Total:
    """The sum of the rows that have a number; `notations` counts the others."""

    value: float | None
    unit: str | None
    notations: tuple[tuple[Notation, int], ...] = ()
    low: float | None = None
    high: float | None = None

    @property
    def rows_not_estimated(self) -> int:
        return sum(rows for notation, rows in self.notations if notation.key == "NE")

    def to_dict(self) -> TotalData:
        data: TotalData = {"value": self.value, "unit": self.unit or "1"}
        if self.value is None:
            first = self.notations[0][0]
            data = {"value": None, "notation": first.key, "reason": first.reason}
        if self.low is not None and self.high is not None:
            data["low"], data["high"] = self.low, self.high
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

    def to_dict(self) -> GroupData:
        totals = {name: total.to_dict() for name, total in self.totals.items()}
        return {"by": self.by, "rows": self.rows, "totals": totals}
