"""The account of a run: what became of every row, and what its reader should know."""

from dataclasses import asdict, dataclass, field, replace
from typing import cast

from burnbook.errors import Location
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.types.results import WarningData
from burnbook.types.runs import CountsData


@dataclass(frozen=True)
class RunNotice(Notice):
    """A warning, with how many rows it is about and the first of them."""

    rows: int | None = None
    first: Location | None = None

    def to_dict(self) -> WarningData:
        data = super().to_dict()
        return data | {"rows": self.rows, "first": str(self.first)} if self.rows else data


@dataclass
class RowCounts:
    """`read` is always the sum of the others. A wide table counts each cell as a row."""

    read: int = 0
    used: int = 0
    filtered: int = 0
    left_out: int = 0
    rejected: int = 0

    def to_dict(self) -> CountsData:
        return cast(CountsData, asdict(self))


@dataclass
class Tally:
    counts: RowCounts = field(default_factory=RowCounts)
    notices: dict[Notice, RunNotice] = field(default_factory=dict)

    def warn(self, notice: Notice, rows: int | None = None, first: Location | None = None) -> None:
        known = self.notices.setdefault(notice, RunNotice(notice.code, notice.message))
        if rows:
            self.notices[notice] = replace(
                known, rows=(known.rows or 0) + rows, first=known.first or first
            )

    def merge(self, other: "Tally") -> None:
        for name, count in vars(other.counts).items():
            setattr(self.counts, name, getattr(self.counts, name) + count)
        for notice, theirs in other.notices.items():
            self.warn(notice, theirs.rows, theirs.first)

    def warnings(self) -> tuple[RunNotice, ...]:
        return tuple(sorted(self.notices.values(), key=lambda one: (one.code, one.message)))
