"""What a run over files gives. Importing this costs nothing, so `burnbook` can export it."""

from copy import deepcopy
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from burnbook.activity.screening.row_account import RowCounts, RunNotice
from burnbook.evaluation.records.results import state_bases
from burnbook.evaluation.spread import Spread
from burnbook.evaluation.totals.figures import Group, Total, add_amounts
from burnbook.support.writing import atomically
from burnbook.types.runs import ActivityData, ReachData, RunData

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
    activity: tuple[ActivityData, ...] = ()  # the main amount first
    changes: tuple[ReachData, ...] = ()  # of its packs
    _bases: dict[str, str] = field(default_factory=dict, repr=False)

    def to_dict(self) -> RunData:
        data: RunData = {
            "method": self.method,
            "rows": self.rows,
            "totals": {name: total.to_dict() for name, total in self.totals.items()},
            "groups": [group.to_dict() for group in self.groups],
            "warnings": [warning.to_dict() for warning in self.warnings],
            "counts": self.counts.to_dict(),
        }
        add_amounts(data, self.activity)
        state_bases(data["totals"], self._bases)
        if self.packs:
            data["packs"], data["changes"] = list(self.packs), deepcopy(list(self.changes))
        if self._spread:
            data["uncertainty"] = self._spread.to_dict()
        return data

    def write_rejected(self, out: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save the rejected rows as CSV, in which a spreadsheet runs no cell as a formula."""
        from burnbook.support.csv_files import write_csv

        with atomically(Path(out), overwrite=overwrite) as draft:
            write_csv(self.rejected, draft)
