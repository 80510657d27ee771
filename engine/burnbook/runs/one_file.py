"""One activity file, evaluated a chunk at a time into a share of the run."""

from collections.abc import Iterator

import polars as pl

from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import bind
from burnbook.activity.layout.sources import has_unit
from burnbook.activity.mapping import column_keys
from burnbook.activity.reading import FileReader
from burnbook.activity.screening.rejects import weight
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.programs.linearity import decides_anything
from burnbook.evaluation.tables.evaluator import Rows
from burnbook.runs.diagnosing import faults_where
from burnbook.runs.evaluating import Block, Evaluation, rows_at_once
from burnbook.runs.job import Job, Progress, given_twice
from burnbook.runs.supplements.perimeters import SHAPE, check_areas
from burnbook.runs.supplements.records import Records

_YEAR = "year of the row"


class FileRun(Evaluation):
    def __init__(
        self, job: Job, file: File, position: int = 0, *, totals_only: bool = False
    ) -> None:
        """Matches the columns, so a fault in the headings is raised before any row is read."""
        super().__init__(job, file.name, position)
        needs_rows = job.uncertainty or job.cover or job.mapping.get("fill") is not None
        self.summable = self._is_summable if totals_only and not needs_rows else None
        binding, share = (
            bind(file, job.mapping, self.validator, self.constants, job.supplied),
            self.share,
        )
        if binding.problems:
            raise InputError(*binding.problems)
        for name in (name for name in job.joined if name in binding.sources | self.constants):
            raise given_twice(
                name, file.name if name in binding.sources else "set", job.joined[name]
            )
        if (cover := job.cover) and cover.input in (*binding.sources, *self.constants, *job.joined):
            message = f"{cover.input} is given by the cover, and otherwise too"
            cure = f"Keep one; columns: {{{cover.input}: null}} leaves a column unread."
            raise InputError(Problem("duplicate-input", message, cure, cover.where, cover.input))
        if job.mapping.get("fill") is not None and "year" in self.constants:
            message = "fill needs several years, but one is set for all rows"
            raise InputError(Problem("usage", message, "Keep one.", job.mapping.place("fill")))
        binding.notices += self.notices
        self.reader = FileReader(binding, job.mapping, self.validator, share.tally, share.rejects)
        selection = self.reader.selection
        for join in job.joins:
            self.selectors |= {
                name: selection.selector(name, join.where, groups=True) for name in join.on
            }
        self.selectors |= dict(zip(job.mapping.by, selection.by, strict=True))
        share.filters, share.meanings = (
            selection.filters,
            {name: one.input for name, one in self.selectors.items()},
        )
        wide = job.mapping.section("wide").get("columns", ())
        named = [column_keys(one).get("column") for one in job.mapping.section("columns").values()]
        share.placed = {
            place: heading.name
            for heading in binding.header.headings
            if (place := f"#{heading.index + 1}") in (*named, *wide)
        }
        share.has_quantity = any(has_unit(one.rule) for one in binding.sources.values())
        share.known.are_events = bool(
            self.reader.identifier or binding.sources.keys() & {"start", "latitude"}
        )

    def records(self, progress: Progress | None) -> Iterator[Records]:
        reader, most = self.reader, rows_at_once(self.graph)
        chunks = reader.frames(self.share.repeats, progress or (lambda rows: None), self.summable)
        for frame in (part for chunk in chunks for part in chunk.iter_slices(most)):
            cells = reader.cells.read(frame)
            records = Records(
                frame, cells.columns, cells.units, cells.doubts, reader.cells.own_names(frame)
            )
            if reader.header.grid.shapes is not None:
                check_areas(
                    records, reader.binding, self.validator, self.job.mapping.section("columns")
                )
            if self.job.mapping.get("fill") is None:
                yield self._covered(self._in_years(records))
            else:
                self._remember(records := self._covered(records))
                yield self._in_years(records)

    def _is_summable(self, frame: pl.DataFrame, key: str) -> bool:
        """Whether all these rows are valid, and their amounts can only scale their totals."""
        cells = self.reader.cells.read(frame)
        columns = {name: one for name, one in cells.columns.items() if name not in self.constants}
        batch = self.evaluator.evaluate(Rows(frame.height, columns, cells.units, self.constants))
        if batch.failed is not None or batch.linear is None:
            return False
        source = self.reader.binding.sources[batch.linear.name]
        return source.key == key and not decides_anything(batch.program, batch.linear)

    def _covered(self, records: Records) -> Records:
        if not (cover := self.job.cover) or not records.frame.height:
            return records
        if not (is_placed := cover.is_placed(records)).all():
            unplaced = records.frame.filter(~is_placed)
            fault = Problem(
                "missing-input",
                "the row has no position, which cover needs",
                "Give its latitude and longitude.",
            )
            self.reject(unplaced, faults_where(~is_placed.filter(~is_placed), fault))
            if not (records := records.kept(is_placed)).frame.height:
                return records
        parts, has_parts = cover.split(records, self.reader.header.grid, self.share.cover)
        self.share.tally.counts.left_out += weight(records.frame.filter(~has_parts))
        return parts

    def _remember(self, records: Records) -> None:
        """Also the years that are not asked for, as a gap may be filled from them."""
        inputs = self.graph.inputs
        labels = {
            name: records.frame[one.key]
            for name, one in self.selectors.items()
            if one.key and (not one.input or inputs[one.input].kind == "text")
        }
        self.share.known.add(records, labels, self.validator, self.reader.header.grid)

    def _in_years(self, records: Records) -> Records:
        if not (span := self.job.mapping.get("years")):
            return records
        constant = pl.Series([self.constants.get("year")]).new_from_index(0, records.frame.height)
        years = records.columns.get("year", constant) if constant.null_count() else constant
        years = years.cast(pl.Float64, strict=False)
        is_no_year = ~years.is_between(1000, 9999)  # it stays, to be refused as such
        asked = (years.is_between(span["from"], span["to"]) | is_no_year).fill_null(True)
        self.share.tally.counts.filtered += weight(records.frame.filter(~asked))
        records.frame = records.frame.with_columns(
            years.set(is_no_year.fill_null(False), None).alias(_YEAR)
        )
        return records.kept(asked)

    def reject(self, frame: pl.DataFrame, faults: pl.DataFrame) -> None:
        self.share.rejects.add(self.reader.header, frame, faults, self.reader.binding.sources)
        self.share.tally.counts.rejected += weight(frame)
        if _YEAR in frame.columns:
            self.share.rejected_years.update(frame[_YEAR].drop_nulls().cast(pl.Int64))

    def locate(self, frame: pl.DataFrame, row: int) -> Location:
        return self.reader.header.grid.locate(frame[LINE][row])

    def count_used(self, block: Block) -> None:
        frame = block.frame
        self.share.tally.counts.used += weight(frame)
        if SHAPE in frame.columns:
            years = block.inputs().get_column("year", default=pl.Series([None] * frame.height))
            self.share.perimeters.add(frame, years, self.reader.binding)
