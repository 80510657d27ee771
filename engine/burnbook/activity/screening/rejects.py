"""Bad rows: counted by cause, and kept with their reasons when the run goes on without them."""

from dataclasses import dataclass, field, replace

import polars as pl

from burnbook.activity.formats.grid import FAULT, LINE, rows_in
from burnbook.activity.layout.headings import SHIFT, Header
from burnbook.activity.layout.sources import Source
from burnbook.activity.layout.wide_and_long import ORIGIN, VALUE, WEIGHT
from burnbook.errors import BurnbookError, EvaluationError, InputError, Location, Problem, counted

_EXAMPLES = 3
_ARITHMETIC = ("division-by-zero", "overflow", "undefined")


def weight(frame: pl.DataFrame) -> int:
    """How many rows of the file these records stand for."""
    return int(frame[WEIGHT].sum()) if WEIGHT in frame.columns else rows_in(frame)


@dataclass
class _Cause:
    first: Problem
    rows: int = 0
    others: dict[str, Location] = field(default_factory=dict)


class Rejects:
    def __init__(self, keep: bool) -> None:
        self.keep = keep
        self.causes: dict[tuple[str, str | None], _Cause] = {}
        self.kept: list[pl.DataFrame] = []

    def add_faulty(self, header: Header, frame: pl.DataFrame, code: str, cure: str) -> None:
        """Rows that have their reason in a column."""
        faults = frame.select(
            code=pl.lit(code),
            reason=FAULT,
            cure=pl.lit(cure),
            field=pl.lit(None, pl.String),
        )
        self.add(header, frame, faults, {})

    def add(
        self, header: Header, frame: pl.DataFrame, faults: pl.DataFrame, sources: dict[str, Source]
    ) -> None:
        """`faults` has the code, reason, cure and field of each row of `frame`."""
        both = frame.hstack(faults)
        for (code, name), group in both.group_by("code", "field", maintain_order=True):
            examples = group.unique("reason", keep="first", maintain_order=True).head(_EXAMPLES + 1)
            for row in examples.iter_rows(named=True):
                source = sources.get(name)
                column = source.headings[0].index if source else None
                if source and len(source.headings) > 1:
                    column = row[ORIGIN]
                where = header.grid.locate(
                    row[LINE], None if column is None else column + row.get(SHIFT, 0)
                )
                cause = self.causes.setdefault(
                    (code, name), _Cause(Problem(code, row["reason"], row["cure"], where, name))
                )
                if row["reason"] != cause.first.message and len(cause.others) < _EXAMPLES:
                    cause.others.setdefault(row["reason"], where)
            self.causes[code, name].rows += weight(group)
        if self.keep:
            self.kept.append(_as_saved(header, both))

    def merge(self, other: "Rejects") -> None:
        self.kept += other.kept
        for key, theirs in other.causes.items():
            if (cause := self.causes.setdefault(key, theirs)) is not theirs:
                cause.rows += theirs.rows

    def summary(self) -> list[Problem]:
        problems = []
        for cause in self.causes.values():
            first = cause.first
            count = f" ({counted(cause.rows, 'row')} like this)" if cause.rows > 1 else ""
            others = "".join(
                f"\n  also {where}: {reason}" for reason, where in cause.others.items()
            )
            problems.append(replace(first, message=first.message + count, cure=first.cure + others))
        return problems

    def error(self, closing: Problem) -> BurnbookError:
        kind = (
            EvaluationError if all(code in _ARITHMETIC for code, _ in self.causes) else InputError
        )
        return kind(*self.summary(), closing)

    def frame(self) -> pl.DataFrame:
        empty = pl.Schema(
            {
                "file": pl.String,
                "sheet": pl.String,
                LINE: pl.Int64,
                "code": pl.String,
                "reason": pl.String,
            }
        )
        return pl.concat([empty.to_frame(), *self.kept], how="diagonal")


def _as_saved(header: Header, rows: pl.DataFrame) -> pl.DataFrame:
    """The place and the reason, then the row's own cells under their headings."""
    grid = header.grid
    columns = {"file": pl.lit(grid.file), "sheet": pl.lit(grid.sheet, pl.String)}
    columns |= {name: pl.col(name) for name in (LINE, "code", "reason")}
    for heading in header.headings:
        name = (
            heading.label
            if heading.label not in columns
            else f"{heading.label} #{heading.index + 1}"
        )
        if heading.key in rows.columns:
            columns[name] = pl.col(heading.key).cast(pl.String)
        else:
            columns[name] = pl.when(pl.col(ORIGIN) == heading.index).then(pl.col(VALUE))
    return rows.select(expr.alias(name) for name, expr in columns.items())
