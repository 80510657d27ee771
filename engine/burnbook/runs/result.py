"""What a run over files gives. Importing this costs nothing, so `burnbook` can export it."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from burnbook.activity.screening.row_account import RowCounts, RunNotice
from burnbook.evaluation.spread import Spread
from burnbook.evaluation.totals.figures import Group, Total

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Run:
    """The totals of a run over files."""

    method: str
    rows: int
    totals: dict[str, Total]
    groups: tuple[Group, ...]
    warnings: tuple[RunNotice, ...]
    counts: RowCounts
    rejected: "pl.DataFrame" = field(repr=False)
    packs: tuple[str, ...] = ()
    _spread: Spread | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "rows": self.rows,
            "totals": {name: total.to_dict() for name, total in self.totals.items()},
            "groups": [group.to_dict() for group in self.groups],
            "warnings": [warning.to_dict() for warning in self.warnings],
            "counts": asdict(self.counts),
            **({"packs": list(self.packs)} if self.packs else {}),
            **({"uncertainty": self._spread.to_dict()} if self._spread else {}),
        }
