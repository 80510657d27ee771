"""Records through a method, into blocks of results and a share of the run."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import ALIKE, LINE
from burnbook.activity.layout.binding import constant_inputs
from burnbook.activity.layout.sources import only_describes
from burnbook.activity.screening.filters import Selector
from burnbook.activity.screening.rejects import Rejects
from burnbook.errors import Location, listing
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.evaluator import Batch, Rows
from burnbook.evaluation.totals.with_intervals import Summer
from burnbook.knowledge.graph import Graph, computed_outputs
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import format_value
from burnbook.runs.diagnosing import Diagnoser
from burnbook.runs.job import Job, Progress, Share
from burnbook.runs.supplements.records import FILLED, Records
from burnbook.translation import said

JOINED = f"{LINE} join"  # with a join's number: the row of it that was taken

_UNMATCHED_CURE = (
    "Add that row, or give the join a fill, which needs numbers to fill from. "
    "With unmatched: default, such rows take the default."
)


@dataclass(frozen=True)
class Block:
    """Some good rows, evaluated. Either all of them rest on filled years, or none does."""

    validator: RecordValidator
    frame: pl.DataFrame
    batch: Batch
    keys: list[pl.Series]
    described: dict[str, pl.Series]  # the places and times that no formula reads
    own_names: dict[str, pl.Series]

    def inputs(self) -> pl.DataFrame:
        """The inputs that differ between rows, in their declared units."""
        coercers = self.validator.coercers
        read = {name: column.as_given(coercers[name]) for name, column in self.batch.inputs.items()}
        return pl.DataFrame(read | self.described)


class Evaluation(ABC):
    def __init__(self, job: Job, name: str, position: int) -> None:
        self.job, self.evaluator = job, job.evaluator
        self.graph, self.validator = job.evaluator.graph, job.evaluator.validator
        self.constants, self.notices = constant_inputs(job.mapping, self.validator)
        self.diagnoser = Diagnoser(job.evaluator)
        self.summer = Summer(job.evaluator.records, job.mapping.by, job.uncertainty, position)
        self.share = Share(name, self.summer.summary, Rejects(keep=job.skip_invalid))
        self.selectors: dict[str, Selector] = {}  # of what `by` and each join's `on` name

    @abstractmethod
    def records(self, progress: Progress | None) -> Iterator[Records]: ...

    @abstractmethod
    def reject(self, frame: pl.DataFrame, faults: pl.DataFrame) -> None: ...

    @abstractmethod
    def locate(self, frame: pl.DataFrame, row: int) -> Location: ...

    def count_used(self, block: Block) -> None:
        """Only a file's own rows count."""
        return

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        for records in (part for some in self.records(progress) for part in self._joined(some)):
            if not records.frame.height or (block := self._evaluated(records)) is None:
                continue
            self.count_used(block)
            if self.share.rejects.causes and not self.job.skip_invalid:
                continue  # the run has failed, and only its bad rows are still counted
            is_filled = FILLED in block.frame.columns
            self.summer.add(block.batch, self.constants, block.keys, is_filled=is_filled)
            yield block

    def _joined(self, records: Records) -> list[Records]:
        for number in (at for at, join in enumerate(self.job.joins) if join.inputs):
            records = self._with_join(records, number) if records.frame.height else records
        if FILLED not in records.frame.columns:
            return [records]
        is_filled = records.frame[FILLED].is_not_null()
        real = records.kept(~is_filled)
        return [replace(real, frame=real.frame.drop(FILLED)), records.kept(is_filled)]

    def _with_join(self, records: Records, number: int) -> Records:
        join = self.job.joins[number]
        own, read = join.keys(records, [self.selectors[one] for one in join.on], self.constants)
        found = [
            join.index.get(key, join.index.get(other)) for key, other in zip(own, read, strict=True)
        ]
        self.share.taken.setdefault(number, Counter()).update(
            one for one in found if one is not None
        )
        taken = pl.Series(f"{JOINED} {number}", found, dtype=pl.Int64)
        records.frame = records.frame.with_columns(taken)
        records.columns |= {name: join.columns[name].gather(taken) for name in join.inputs}
        if (how := join.columns[FILLED].gather(taken)).count():
            earlier = records.frame.get_column(FILLED, default=how.clear(len(how)))
            both = pl.concat_str(earlier, how, separator="; ", ignore_nulls=True).replace("", None)
            records.frame = records.frame.with_columns(both.alias(FILLED))
            message = said(
                "Some rows take a year that {file} lacks, and that is filled.", file=join.file.name
            )
            records.doubts[Notice("filled-input", message)] = how.is_not_null()
        if not (unmatched := taken.is_null()).any():
            return records
        if not join.rejects_unmatched:
            message = (
                f"Some rows match none of {join.file.name}, so they go without its"
                f" {listing(join.inputs)}."
            )
            records.doubts[Notice("unmatched-row", message)] = unmatched
            return records
        reasons = [
            f"{join.file.name} has no row for {join.described(own[at])}"
            for at in unmatched.arg_true()
        ]
        faults = pl.DataFrame({"reason": reasons}).with_columns(
            code=pl.lit("unmatched-row"),
            cure=pl.lit(_UNMATCHED_CURE),
            field=pl.lit(None, pl.String),
        )
        self.reject(records.frame.filter(unmatched), faults)
        return records.kept(~unmatched)

    def _evaluated(self, records: Records) -> Block | None:
        columns = {name: one for name, one in records.columns.items() if name not in self.constants}
        described = {
            name: columns.pop(name)
            for name in list(columns)
            if only_describes(self.graph.inputs[name]) and name not in self.graph.in_formulas
        }
        frame, tally = records.frame, self.share.tally
        rows = Rows(frame.height, columns, records.units, self.constants)
        batch = self.evaluator.evaluate(rows)
        batch.repeats = frame.get_column(ALIKE, default=None)
        if batch.failed is not None:
            self.reject(frame.filter(batch.failed), self.diagnoser.faults(rows, batch))
            return None if batch.failed.all() else self._evaluated(records.kept(~batch.failed))
        masks = {notice: batch.series(mask) for notice, mask in batch.program.warnings.items()}
        for notice, mask in (masks | records.doubts).items():
            if (count := batch.count(mask)) and (
                notice.code == "unread-change" or notice in self.graph.ruleset.pack_warnings
            ):
                tally.warn(notice)  # it is about the rules, and no row in particular
            elif count:
                tally.warn(notice, count, self.locate(frame, mask.arg_max() or 0))
        keys = [
            self._key(self.selectors[one], frame, batch, described) for one in self.job.mapping.by
        ]
        return Block(self.validator, frame, batch, keys, described, records.own_names)

    def _key(
        self, selector: Selector, frame: pl.DataFrame, batch: Batch, described: dict[str, pl.Series]
    ) -> pl.Series:
        name = selector.input or ""
        if name in self.constants:
            return pl.repeat(format_value(self.constants[name]), frame.height, eager=True)
        if name == "month" and selector.key is None and (name not in batch.inputs):
            start = (
                batch.inputs["start"].value if "start" in batch.inputs else described.get("start")
            )
            if start is not None:
                return start.cast(pl.String).str.slice(5, 2).cast(pl.Int64, strict=False)
        if name in batch.inputs and (self.graph.inputs[name].kind != "text" or not selector.key):
            return batch.inputs[name].as_given(self.validator.coercers[name])
        if name in described:
            return described[name]
        if selector.key in frame.columns:
            return frame[selector.key]
        return pl.repeat(None, frame.height, dtype=pl.String, eager=True)  # a filled row has none


def rows_at_once(graph: Graph) -> int:
    return limits.RESULTS_AT_ONCE // max(len(computed_outputs(graph)), 1)
