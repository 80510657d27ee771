"""One file as frames of records: sifted, filtered and laid out, with every row accounted for."""

from collections.abc import Callable, Iterator

import polars as pl

from burnbook.activity.formats.delimited import DelimitedGrid
from burnbook.activity.formats.grid import FAULT, LINE, Types, rows_in, stacked
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.column_units import unit_around
from burnbook.activity.layout.sources import has_unit
from burnbook.activity.layout.wide_and_long import VALUE, Long, Wide
from burnbook.activity.mapping import FileMapping
from burnbook.activity.screening import sifting
from burnbook.activity.screening.aggregates.search import AggregateSearch
from burnbook.activity.screening.rejects import Rejects, weight
from burnbook.activity.screening.repeats import Repeats, identifier
from burnbook.activity.screening.row_account import Tally
from burnbook.activity.screening.total_words import stated_kind, stated_rows
from burnbook.activity.selecting import Selection
from burnbook.activity.values.cells import CellReader
from burnbook.activity.values.merged import MergedCells
from burnbook.evaluation.amounts import adds_up
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.translation import said

_TOTALS = Notice(
    "total-row",
    said("Rows of totals or means are left out, so as not to count twice.")
    + " --keep-totals uses them.",
)
_NOTES = Notice("note-row", said("Notes under the table are left out."))
_EMPTY = Notice("empty-cell", said("Empty cells of the wide table are left out."))
_HIDDEN = Notice("hidden-row", said("Some rows are hidden in the sheet, and count all the same."))
_MERGED = Notice(
    "merged-amount", "An amount that is merged over several rows counts once, in the first of them."
)
_MALFORMED_CURE = (
    "If the file was cut short, get it again. Put quotes round a cell that holds the separator."
)
_SHARE_CURE = "Give it from 0 to 1, or put % in the column's heading or as the wide table's unit."
_DASHES = ["-", "–", "—"]  # nothing, or not known: either way a wide table's cell adds nothing
_DASH_CURE = "Write 0 where there was none. If it is a gap, add missing: ['-'] to the mapping."
_CLASSES_LISTED = 1_000

Summable = Callable[[pl.DataFrame, str], bool]  # whether rows like these add up by this column


class FileReader:
    def __init__(
        self,
        binding: Binding,
        mapping: FileMapping,
        validator: RecordValidator,
        tally: Tally,
        rejects: Rejects,
    ) -> None:
        self.binding, self.mapping, self.validator = binding, mapping, validator
        self.header, self.layout = binding.header, binding.layout
        self.tally, self.rejects = tally, rejects
        self.cells = CellReader(binding, mapping)
        self.selection = Selection(binding, mapping, validator, self.cells)
        self.identifier = identifier(self.header, mapping)
        self.per_line = len(self.layout.columns) if isinstance(self.layout, Wide) else 1
        amounts = [name for name, one in binding.sources.items() if adds_up(one.rule)]
        self.merged = MergedCells(
            self.header, {one.key for name in amounts for one in binding.sources[name].headings}
        )
        self.aggregates = None
        if amounts and not mapping.get("keep_totals"):
            self.aggregates = AggregateSearch(binding, amounts, validator, self.cells.roughly)

    def frames(
        self, repeats: Repeats, advance: Callable[[int], None], summable: Summable | None = None
    ) -> Iterator[pl.DataFrame]:
        """With `summable`, the rest of a large and regular file may come condensed."""
        layout, waiting = self.layout, []
        for chunk in self._data_chunks(summable):
            advance(rows_in(chunk))
            chunk = self._screened(chunk)
            if self.identifier:
                repeats.add(self.header.grid, chunk, self.identifier)
            if isinstance(layout, Wide):
                chunk = layout.spread(chunk)
                chunk = self._kept(chunk, self.selection.passing(chunk, spread=True)[1])
            if isinstance(layout, Long) and layout.keys:
                waiting.append(chunk)
            else:
                yield from self._records(chunk)
        if waiting and isinstance(layout, Long):
            records = layout.gather(pl.concat(waiting))
            yield from self._records(
                self._without_faulty(records, 1, "malformed-line", _MALFORMED_CURE)
            )
        if self.aggregates and not (self.rejects.causes and not self.rejects.keep):
            self.aggregates.report(self.tally, self.selection.used_columns())
        for notice in (*self.binding.notices, *self.header.grid.notices(), *self.cells.notices()):
            self.tally.warn(notice)

    def _chunks(self, expected: Types, summable: Summable | None) -> Iterator[pl.DataFrame]:
        grid = self.header.grid
        for chunk in self.header.chunks(expected):
            yield chunk
            if summable and isinstance(grid, DelimitedGrid) and (key := self._sole_amount(chunk)):
                rest = summable(chunk.tail(1), key) and grid.condensed_after(chunk, key)
                if rest and summable(pl.concat([rest.rows, rest.extremes]), key):
                    yield rest.rows
                    return
                summable = None

    def _sole_amount(self, chunk: pl.DataFrame) -> str | None:
        """Its column, once every input comes typed, and no check of the file needs single rows."""
        sources = self.binding.sources.values()
        keys = [one.key for one in sources if adds_up(one.rule)]
        is_typed = all(chunk.schema.get(one.key, pl.String) != pl.String for one in sources)
        if len(keys) != 1 or not is_typed or self.selection.filters or self.cells.shares:
            return None
        is_searched = self.aggregates and not self.aggregates.needs_only_sums(keys[0])
        return None if is_searched or sifting.trailing_notes(chunk) else keys[0]

    def _data_chunks(self, summable: Summable | None) -> Iterator[pl.DataFrame]:
        """Rows that look like notes are held back until it is known that no data follows."""
        held, header = None, self.header
        expected: Types = {}
        for chunk in self._chunks(expected, summable):
            chunk = sifting.without_empty_rows(chunk)
            self.tally.counts.read += rows_in(chunk) * self.per_line
            if held is not None and held.height:
                chunk = stacked([held, chunk])
            data = chunk.height - (0 if header.grid.headed else sifting.trailing_notes(chunk))
            held = chunk.slice(data)
            yield chunk.head(data)
            expected |= self._expected(chunk)
        if held is not None and held.height:
            self._leave_out(held, held[LINE].is_not_null(), _NOTES, self.per_line)
            notes = [
                " ".join(map(str, filter(None, row)))
                for row in held[sifting.cell_columns(held)].rows()
            ]
            for source in self.binding.sources.values():
                if has_unit(source.rule) and source.unit_basis != "as asked":
                    unit_around(notes, "note", source, header.grid.locate(held[LINE][0]))

    def _expected(self, chunk: pl.DataFrame) -> Types:
        """Types for the columns whose own spelling nothing depends on."""
        if (
            isinstance(self.layout, Wide | Long)
            or self.identifier
            or self.mapping.get("missing")
            or self.mapping.get("join")
        ):
            return {}
        selection = self.selection
        spelt = {one.key for one in (*selection.by, *(test.selector for test in selection.filters))}
        keys = [source.key for source in self.binding.sources.values()]
        types: Types = {}
        for name, source in self.binding.sources.items():
            cells, classes = chunk[source.key], self.validator.classes.get(name)
            if keys.count(source.key) > 1 or source.unit_key or source.rename:
                continue
            if source.rule.kind == "integer":
                types[source.key] = pl.Int64()
            elif name in self.cells.numbers and source.key not in spelt:
                has_point = self.cells.numbers[name].mark == "point"
                types[source.key] = pl.Float64() if has_point else pl.Int64()
            elif classes and cells.dtype == pl.String:
                seen = sorted(cells.drop_nulls().unique().head(_CLASSES_LISTED))
                known = [one for one in dict.fromkeys([*classes.names, *seen]) if classes.find(one)]
                special = any(map(stated_kind, known)) or set(known) & set(self.cells.missing)
                types |= {} if special else {source.key: pl.Enum(known)}
        return types

    def _screened(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """The lines of the file that are to be used."""
        chunk, shared = self.merged.filled(chunk)
        kinds = self._stated_kinds(chunk)
        wanted, used = self.selection.passing(chunk, spread=False)
        if self.aggregates:
            self.aggregates.add(chunk, kinds, wanted, used)
        if kinds is not None:
            chunk = self._leave_out(chunk, kinds.is_not_null(), _TOTALS, self.per_line)
            used, shared = (
                one if one is None else one.filter(kinds.is_null()) for one in (used, shared)
            )
        if FAULT in chunk.columns:
            sound = chunk[FAULT].is_null()
            chunk = self._without_faulty(chunk, self.per_line, "malformed-line", _MALFORMED_CURE)
            used, shared = (one if one is None else one.filter(sound) for one in (used, shared))
        if shared is not None:
            self._warn(chunk, shared if used is None else shared & used, _MERGED)
        for notice, mask in self.selection.doubts(chunk):
            self._warn(chunk, mask, notice)
        chunk = self._kept(chunk, used, self.per_line)
        if spans := self.header.grid.hidden_lines:
            firsts, lasts = (pl.Series(ends) for ends in zip(*sorted(spans), strict=True))
            begun = firsts.search_sorted(chunk[LINE], side="right").cast(pl.Int64)
            self._warn(chunk, (begun > 0) & (chunk[LINE] <= lasts.gather(begun - 1)), _HIDDEN)
        return chunk

    def _stated_kinds(self, chunk: pl.DataFrame) -> pl.Series | None:
        """By a row's first filled cell, or by one that gives a class, a year or a group."""
        if self.mapping.get("keep_totals"):
            return None
        columns, sources = sifting.cell_columns(chunk), self.binding.sources.values()
        keys = [one.key for one in sources if one.rule.kind in ("class", "integer", "text", "time")]
        keys += [one.key for one in self.selection.by if one.key]
        labels = [chunk[key] for key in dict.fromkeys([columns[0], *keys]) if key in columns]
        if chunk[columns[0]].null_count():
            labels.append(chunk.select(pl.coalesce(pl.col(columns).cast(pl.String))).to_series())
        kinds = stated_rows(labels)
        for test in self.selection.filters if kinds is not None else ():
            # Asking for the totals is asking to keep them.
            if test.selector.key in chunk.columns and any(map(stated_kind, test.wanted or ())):
                kinds = pl.select(
                    pl.when(~self.selection.keeps(chunk, test)).then(kinds)
                ).to_series()
        return kinds

    def _records(self, frame: pl.DataFrame) -> Iterator[pl.DataFrame]:
        frame = self.cells.without_flags(frame)
        if isinstance(self.layout, Wide):
            empty = self.cells.present(frame[VALUE]).is_null()
            if self.mapping.get("fill") is None:
                empty |= frame[VALUE].is_in(_DASHES)
            else:
                why = pl.lit("a dash may mean zero, or a gap to fill")
                fault = pl.when(pl.col(VALUE).is_in(_DASHES) & ~empty).then(why)
                frame = frame.with_columns(fault.alias(FAULT))
                frame = self._without_faulty(frame, 1, "not-a-number", _DASH_CURE)
                empty = self.cells.present(frame[VALUE]).is_null()
            frame = self._leave_out(frame, empty, _EMPTY, 1)
        for name, reader in self.cells.shares.items():
            cell = "'" + frame[reader.source.key].cast(pl.String).str.head(60).fill_null("") + "'"
            reason = f"the share of {name} is " + cell + ", which is no share"
            frame = frame.with_columns(
                pl.when(self.cells.share(frame, name).is_null()).then(reason).alias(FAULT)
            )
            frame = self._without_faulty(frame, 1, "out-of-range", _SHARE_CURE)
        if frame.height:
            yield frame

    def _without_faulty(
        self, chunk: pl.DataFrame, per_line: int, code: str, cure: str
    ) -> pl.DataFrame:
        if (bad := chunk.filter(pl.col(FAULT).is_not_null())).height:
            self.rejects.add_faulty(self.header, bad, code, cure)
            self.tally.counts.rejected += weight(bad) * per_line
        return chunk.filter(pl.col(FAULT).is_null()).drop(FAULT)

    def _warn(self, chunk: pl.DataFrame, mask: pl.Series, why: Notice, per_line: int = 1) -> int:
        if count := rows_in(chunk, mask) * per_line:
            self.tally.warn(why, count, self.header.grid.locate(chunk[LINE].filter(mask)[0]))
        return count

    def _leave_out(
        self, chunk: pl.DataFrame, mask: pl.Series, why: Notice, per_line: int
    ) -> pl.DataFrame:
        count = self._warn(chunk, mask, why, per_line)
        self.tally.counts.left_out += count
        return chunk.filter(~mask) if count else chunk

    def _kept(self, chunk: pl.DataFrame, mask: pl.Series | None, per_line: int = 1) -> pl.DataFrame:
        if mask is None:
            return chunk
        self.tally.counts.filtered += int((~mask).sum()) * per_line
        return chunk.filter(mask)
