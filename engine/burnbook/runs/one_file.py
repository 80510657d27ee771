"""One activity file, evaluated a chunk at a time into a share of the run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import bind, constant_inputs
from burnbook.activity.layout.sources import has_unit, only_describes
from burnbook.activity.mapping import FileMapping
from burnbook.activity.reading import FileReader
from burnbook.activity.screening.filters import Filter, Selector
from burnbook.activity.screening.rejects import Rejects, weight
from burnbook.activity.screening.repeats import Repeats
from burnbook.activity.screening.row_account import Tally
from burnbook.errors import InputError
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.evaluator import Batch, Rows, TableEvaluator
from burnbook.evaluation.totals.with_intervals import Summary, Summer
from burnbook.knowledge.graph import Graph, computed_outputs
from burnbook.language.values import format_value
from burnbook.runs.diagnosing import Diagnoser

Progress = Callable[[int], None]  # told of each further count of rows read


@dataclass(frozen=True)
class Job:
    """What is the same for every file of a run."""

    evaluator: TableEvaluator
    mapping: FileMapping
    skip_invalid: bool = False
    uncertainty: Uncertainty | None = None


@dataclass
class Share:
    """What one file adds to a run. It is plain data, so a worker can send it back."""

    name: str
    summary: Summary
    rejects: Rejects
    tally: Tally = field(default_factory=Tally)
    repeats: Repeats = field(default_factory=Repeats)
    filters: list[Filter] = field(default_factory=list)
    has_quantity: bool = True


@dataclass(frozen=True)
class Block:
    """Some good rows, evaluated."""

    reader: FileReader
    frame: pl.DataFrame
    batch: Batch
    keys: list[pl.Series]
    described: dict[str, pl.Series]  # the places and times that no formula reads

    def inputs(self) -> pl.DataFrame:
        """The inputs that differ between rows, in their declared units."""
        coercers = self.reader.validator.coercers
        read = {name: column.as_given(coercers[name]) for name, column in self.batch.inputs.items()}
        return pl.DataFrame(read | self.described)


class FileRun:
    def __init__(self, job: Job, file: File, position: int = 0) -> None:
        """Matches the columns, so a fault in the headings is raised before any row is read."""
        self.job, self.evaluator = job, job.evaluator
        self.graph, self.validator = job.evaluator.graph, job.evaluator.validator
        self.constants, notices = constant_inputs(job.mapping, self.validator)
        binding = bind(file, job.mapping, self.validator, self.constants)
        if binding.problems:
            raise InputError(*binding.problems)
        binding.notices += notices
        self.diagnoser = Diagnoser(job.evaluator)
        self.summer = Summer(job.evaluator.records, job.mapping.by, job.uncertainty, position)
        self.share = share = Share(file.name, self.summer.summary, Rejects(keep=job.skip_invalid))
        self.reader = FileReader(binding, job.mapping, self.validator, share.tally, share.rejects)
        share.filters = self.reader.selection.filters
        share.has_quantity = any(has_unit(one.rule) for one in binding.sources.values())

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        share = self.share
        chunks, most = (
            self.reader.frames(share.repeats, progress or (lambda rows: None)),
            rows_at_once(self.graph),
        )
        for frame in (part for chunk in chunks for part in chunk.iter_slices(most)):
            if (block := self._evaluated(frame)) is None:
                continue
            share.tally.counts.used += weight(block.frame)
            if share.rejects.causes and not self.job.skip_invalid:
                continue  # the run has failed, and only its bad rows are still counted
            self.summer.add(block.batch, self.constants, block.keys)
            yield block

    def _evaluated(self, frame: pl.DataFrame) -> Block | None:
        reader, tally = self.reader, self.share.tally
        cells = reader.cells.read(frame)
        columns = {
            name: column for name, column in cells.columns.items() if name not in self.constants
        }
        described = {
            name: columns.pop(name)
            for name in list(columns)
            if only_describes(self.graph.inputs[name]) and name not in self.graph.in_formulas
        }
        rows = Rows(frame.height, columns, cells.units, self.constants)
        batch, doubts = self.evaluator.evaluate(rows), cells.doubts
        if batch.failed is not None:
            faults = self.diagnoser.faults(rows, batch)
            self.share.rejects.add(
                reader.header, frame.filter(batch.failed), faults, reader.binding.sources
            )
            tally.counts.rejected += weight(frame.filter(batch.failed))
            if not (good := ~batch.failed).any():
                return None
            frame, described, doubts = (
                frame.filter(good),
                _kept(described, good),
                _kept(doubts, good),
            )
            batch = self.evaluator.evaluate(
                replace(rows, height=frame.height, columns=_kept(columns, good))
            )
        masks = {notice: batch.series(mask) for notice, mask in batch.program.warnings.items()}
        for notice, mask in (masks | doubts).items():
            if (count := int(mask.sum())) and (
                notice.code == "unread-change" or notice in self.graph.ruleset.pack_warnings
            ):
                tally.warn(notice)  # it is about the rules, and no row in particular
            elif count:
                tally.warn(
                    notice, count, reader.header.grid.locate(frame[LINE][mask.arg_max() or 0])
                )
        keys = [self._key(selector, frame, batch, described) for selector in reader.selection.by]
        return Block(reader, frame, batch, keys, described)

    def _key(
        self, selector: Selector, frame: pl.DataFrame, batch: Batch, described: dict[str, pl.Series]
    ) -> pl.Series:
        name = selector.input or ""
        if name in self.constants:
            return pl.repeat(format_value(self.constants[name]), frame.height, eager=True)
        if name == "month" and selector.key is None:
            start = described["start"] if "start" in described else batch.inputs["start"].value
            return start.cast(pl.String).str.slice(5, 2).cast(pl.Int64, strict=False)
        if name in batch.inputs and self.graph.inputs[name].kind != "text":
            return batch.inputs[name].as_given(self.validator.coercers[name])
        return described[name] if name in described else frame[selector.key or ""]


def rows_at_once(graph: Graph) -> int:
    return limits.RESULTS_AT_ONCE // max(len(computed_outputs(graph)), 1)


def _kept(columns: dict[Any, pl.Series], mask: pl.Series) -> dict[Any, pl.Series]:
    return {name: column.filter(mask) for name, column in columns.items()}
