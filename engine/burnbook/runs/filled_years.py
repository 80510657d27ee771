"""The years that a mapping's `fill` makes, evaluated as one more share of the run."""

from collections.abc import Iterator, Sequence

import polars as pl

from burnbook.activity.screening.filters import Selector
from burnbook.errors import InputError, Location, Problem, some_of
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.runs.evaluating import Evaluation, rows_at_once
from burnbook.runs.job import Job, Progress, Share
from burnbook.runs.supplements.filling import INPUT, LABEL, KnownYears
from burnbook.runs.supplements.records import FILLED, Records
from burnbook.translation import said

NAME = "filled years"

_YEARS_NAMED = 40


class FilledYears(Evaluation):
    def __init__(self, job: Job, shares: Sequence[Share]) -> None:
        super().__init__(job, NAME, len(shares))
        known = KnownYears()
        for share in shares:
            known.merge(share.known)
        self.made = known.filled(job.mapping, self.graph)
        columns = self.made.frame.columns if self.made else []
        self.selectors = {
            name: Selector(LABEL + name if LABEL + name in columns else None, meant)
            for name, meant in shares[0].meanings.items()
        }

    def records(self, progress: Progress | None) -> Iterator[Records]:
        if self.made is None:
            return
        frame, most = self.made.frame, rows_at_once(self.graph)
        years = some_of(map(str, frame[INPUT + "year"]), _YEARS_NAMED)
        message = said("Rows are made for {years}, where a class has none.", years=years)
        self.share.tally.warn(Notice("filled-years", message), frame.height, Location(NAME))
        positions = pl.int_range(frame.height, eager=True)
        for start in range(0, frame.height, most):
            yield self.made.kept(positions.is_between(start, start + most - 1))

    def reject(self, frame: pl.DataFrame, faults: pl.DataFrame) -> None:
        row, fault = frame.row(0, named=True), faults.row(0, named=True)
        message = f"in the row for {row[INPUT + 'year']}, {row[FILLED]}: {fault['reason']}"
        raise InputError(
            Problem(fault["code"], message, fault["cure"], self.job.mapping.place("fill"))
        )

    def locate(self, frame: pl.DataFrame, row: int) -> Location:
        return Location(f"the filled year {frame[INPUT + 'year'][row]}")
