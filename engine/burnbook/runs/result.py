"""What a run over files gives. Importing this costs nothing, so `burnbook` can export it."""

import json
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from burnbook.activity.screening.row_account import RowCounts, RunNotice
from burnbook.errors import counted
from burnbook.evaluation.notebook import figures_html
from burnbook.evaluation.records.results import state_bases
from burnbook.evaluation.spread import Spread
from burnbook.evaluation.totals.figures import Group, Total, add_amounts
from burnbook.support.writing import atomically
from burnbook.types.runs import ActivityData, CoverData, ReachData, RunData

if TYPE_CHECKING:
    import polars as pl

_GROUPS = '\n  "groups": ['


@dataclass(frozen=True, repr=False)
class Run:
    """The totals of a run over files."""

    method: str
    rows: int
    totals: dict[str, Total]
    groups: tuple[Group, ...]
    warnings: tuple[RunNotice, ...]
    counts: RowCounts
    rejected: "pl.DataFrame"
    packs: tuple[str, ...] = ()
    _spread: Spread | None = None
    activity: tuple[ActivityData, ...] = ()  # the main amount first
    changes: tuple[ReachData, ...] = ()  # of its packs
    _bases: dict[str, str] = field(default_factory=dict)
    _rejected_years: dict[int, int] = field(default_factory=dict)
    cover: CoverData | None = None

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
        if self._rejected_years:
            data["rejected_by_year"] = {
                str(year): rows for year, rows in self._rejected_years.items()
            }
        if self.cover:
            data["cover"] = deepcopy(self.cover)
        if self.packs:
            data["packs"], data["changes"] = list(self.packs), deepcopy(list(self.changes))
        if self._spread:
            data["uncertainty"] = self._spread.to_dict()
        return data

    def json_pieces(self) -> Iterator[str]:
        """`to_dict` as JSON, a piece at a time, so that many groups are never held as text."""
        encode = partial(json.dumps, ensure_ascii=False, allow_nan=False)
        before, _, after = encode(replace(self, groups=()).to_dict(), indent=2).partition(_GROUPS)
        yield before + _GROUPS
        for at, group in enumerate(self.groups):
            yield f"{',' * bool(at)}\n    {encode(group.to_dict())}"
        yield "\n  " * bool(self.groups) + after + "\n"

    def __repr__(self) -> str:
        counts = ((self.rows, "row"), (len(self.groups), "group"), (len(self.warnings), "warning"))
        return f"<Run of {self.method}: {', '.join(counted(*one) for one in counts)}>"

    def _repr_html_(self) -> str:
        data = replace(self, groups=()).to_dict()
        return figures_html(repr(self).strip("<>"), data["totals"], data["warnings"])

    def write_rejected(self, out: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save the rejected rows as CSV, in which a spreadsheet runs no cell as a formula."""
        from burnbook.support.csv_files import write_csv

        with atomically(Path(out), overwrite=overwrite) as draft:
            write_csv([self.rejected], draft)
