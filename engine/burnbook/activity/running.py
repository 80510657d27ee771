"""A method run over activity files, a chunk at a time."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import polars as pl

from burnbook.activity.binding import bind, constant_inputs, only_describes
from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layouts import fold_cell
from burnbook.activity.mapping import FileMapping
from burnbook.activity.reading import FileReader, Selector
from burnbook.activity.rejects import Rejects, weight
from burnbook.activity.repeats import Repeats, UnlabelledTotal
from burnbook.activity.sources import has_unit
from burnbook.activity.tally import RowCounts, RunNotice, Tally
from burnbook.errors import InputError, Location, Problem, counted
from burnbook.evaluation.table import Batch, Rows, TableEvaluator
from burnbook.evaluation.totals import Adder, Group, Total
from burnbook.knowledge.model import Notice
from burnbook.language.values import format_value

Progress = Callable[[int], None]  # told of each further count of rows read


@dataclass(frozen=True)
class Run:
    """The totals of a run over files."""

    method: str
    rows: int
    totals: dict[str, Total]
    groups: tuple[Group, ...]
    warnings: tuple[RunNotice, ...]
    counts: RowCounts
    rejected: pl.DataFrame = field(repr=False)
    packs: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "rows": self.rows,
            "totals": {name: total.to_dict() for name, total in self.totals.items()},
            "groups": [group.to_dict() for group in self.groups],
            "warnings": [warning.to_dict() for warning in self.warnings],
            "counts": asdict(self.counts),
            **({"packs": list(self.packs)} if self.packs else {}),
        }


@dataclass(frozen=True)
class Block:
    """Some good rows of one file, evaluated."""

    reader: FileReader
    frame: pl.DataFrame
    rows: Rows
    batch: Batch
    keys: list[pl.Series]
    described: dict[str, pl.Series]  # the places and times that no formula reads

    def inputs(self) -> pl.DataFrame:
        """The inputs that differ between rows, in their declared units."""
        coercers = self.reader.validator.coercers
        read = {name: column.as_given(coercers[name]) for name, column in self.batch.inputs.items()}
        return pl.DataFrame(read | self.described)


class Runner:
    def __init__(
        self,
        evaluator: TableEvaluator,
        files: Sequence[File],
        mapping: FileMapping,
        *,
        skip_invalid: bool,
    ) -> None:
        self.evaluator, self.mapping, self.skip_invalid = evaluator, mapping, skip_invalid
        self.graph, self.validator = evaluator.graph, evaluator.validator
        self.tally, self.rejects, self.repeats = Tally(), Rejects(keep=skip_invalid), Repeats()
        self.adder = Adder(self.graph, mapping.by)
        self.constants, notices = constant_inputs(mapping, self.validator)
        for notice in notices:
            self.tally.warn(notice)
        _refuse_repeated(files)
        bindings = [bind(file, mapping, self.validator, self.constants) for file in files]
        if problems := [problem for binding in bindings for problem in binding.problems]:
            raise InputError(*problems)
        self.readers = [
            FileReader(one, mapping, self.validator, self.tally, self.rejects) for one in bindings
        ]

    def blocks(self, progress: Progress | None = None) -> Iterator[Block]:
        for reader in self.readers:
            last_row = UnlabelledTotal()
            measured = next(
                (name for name, one in reader.binding.sources.items() if has_unit(one.rule)), ""
            )
            for frame in reader.frames(self.repeats, progress or (lambda rows: None)):
                if (block := self._evaluated(reader, frame)) is None:
                    continue
                self.tally.counts.used += weight(block.frame)
                self.adder.add(block.batch, block.keys)
                if measured in block.batch.inputs:
                    last_row.add(block.batch.inputs[measured].value, block.frame)
                if self.skip_invalid or not self.rejects.causes:
                    yield block
            last_row.report(self.tally, reader.header.grid)

    def _evaluated(self, reader: FileReader, frame: pl.DataFrame) -> Block | None:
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
            self.rejects.add_failed(
                reader.header, frame, reader.binding.sources, rows, batch, self.evaluator
            )
            self.tally.counts.rejected += weight(frame.filter(batch.failed))
            if not (good := ~batch.failed).any():
                return None
            frame, described, doubts = (
                frame.filter(good),
                _kept(described, good),
                _kept(doubts, good),
            )
            rows = replace(rows, height=frame.height, columns=_kept(columns, good))
            batch = self.evaluator.evaluate(rows)
        masks = {notice: batch.series(mask) for notice, mask in batch.program.warnings.items()}
        for notice, mask in (masks | doubts).items():
            if count := int(mask.sum()):
                self.tally.warn(
                    notice, count, reader.header.grid.locate(frame[LINE][mask.arg_max() or 0])
                )
        keys = [self._key(selector, frame, batch, described) for selector in reader.by]
        return Block(reader, frame, rows, batch, keys, described)

    def _key(
        self, selector: Selector, frame: pl.DataFrame, batch: Batch, described: dict[str, pl.Series]
    ) -> pl.Series:
        name = selector.input or ""
        if name in self.constants:
            return pl.repeat(format_value(self.constants[name]), frame.height, eager=True)
        if name in batch.inputs and self.graph.inputs[name].kind != "text":
            return batch.inputs[name].as_given(self.validator.coercers[name])
        return described[name] if name in described else frame[selector.key or ""]

    def finish(self) -> Run:
        counts = self.tally.counts
        if self.rejects.causes and not (self.skip_invalid and counts.used):
            cure = (
                ""
                if self.skip_invalid
                else "Correct them, or pass --skip-invalid to go on without them."
            )
            sources = self.readers[0].binding.sources.values()
            if not any(has_unit(source.rule) for source in sources):
                cure = (
                    "No column is read as a quantity: `burnbook inspect` shows the columns, "
                    "and --map names one."
                )
            closing = Problem(
                "bad-rows",
                f"{counts.rejected:,} of {counted(counts.read, 'row')} cannot be used",
                cure,
            )
            raise self.rejects.error(closing)
        unmatched = list(self.readers[0].unmatched(self.readers))
        if not counts.used:
            message = (
                f"there are no rows to use: {counts.read:,} read, {counts.filtered:,} filtered, "
                f"{counts.left_out:,} left out"
            )
            cure = (
                "--keep-totals uses rows of totals."
                if counts.left_out
                else "Check the file and the filters."
            )
            raise InputError(
                *unmatched
                or [Problem("no-rows", message, cure, Location(self.readers[0].header.grid.file))]
            )
        for problem in unmatched:
            self.tally.warn(Notice(problem.code, f"{problem.message}. {problem.cure}"))
        for problem in self.rejects.summary():
            self.tally.warn(
                Notice(
                    "rows-rejected",
                    f"Left out of the totals: {problem.location}: {problem.message}.",
                )
            )
        self.repeats.report(self.tally)
        whole, groups = self.adder.finish(group_labels)
        return Run(
            self.graph.name,
            whole.rows,
            whole.totals,
            tuple(groups),
            self.tally.warnings(),
            counts,
            self.rejects.frame(),
            self.graph.ruleset.packs,
        )


def group_labels(values: list[Any]) -> list[Any]:
    """One label for spellings that differ only in case or spaces; whole numbers as numbers."""
    forms = [None if value is None else fold_cell(value) for value in values]
    if all(re.fullmatch(r"-?(0|[1-9][0-9]{0,14})", form) for form in forms if form is not None):
        return [None if form is None else int(form) for form in forms]
    spellings: dict[str | None, str] = {}
    for value, form in sorted(
        (str(value), form) for value, form in zip(values, forms, strict=True) if form is not None
    ):
        spellings.setdefault(form, value)
    return [spellings.get(form) for form in forms]


def _kept(columns: dict[Any, pl.Series], mask: pl.Series) -> dict[Any, pl.Series]:
    return {name: column.filter(mask) for name, column in columns.items()}


def _refuse_repeated(files: Sequence[File]) -> None:
    if not files:
        raise InputError(Problem("usage", "no activity file is given", "Name at least one."))
    seen = set()
    for file in files:
        if (path := file.path.resolve()) in seen:
            raise InputError(
                Problem("usage", "this file is given twice", "Name it once.", Location(file.name))
            )
        seen.add(path)
