"""One file as frames of records: sifted, filtered and laid out, with every row accounted for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

from burnbook.activity.formats.grid import FAULT, LINE, Types
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.wide_and_long import VALUE, Long, Wide
from burnbook.activity.mapping import FileMapping
from burnbook.activity.screening import sifting
from burnbook.activity.screening.rejects import Rejects, weight
from burnbook.activity.screening.repeats import Repeats, identifier
from burnbook.activity.screening.row_account import Tally
from burnbook.activity.values.cells import CellReader
from burnbook.errors import InputError, Location, Problem, quoted
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.model import Notice
from burnbook.language.values import fold_cell, fold_name, format_value

_TOTALS = Notice(
    "total-row", "Rows of totals are left out, so as not to count twice. --keep-totals uses them."
)
_NOTES = Notice("note-row", "Notes under the table are left out.")
_EMPTY = Notice("empty-cell", "Empty cells of the wide table are left out.")
_VALUES_LISTED = 1_000


@dataclass(frozen=True)
class Selector:
    """What `--by` or `--where` names: a column of the file, an input, or both."""

    key: str | None
    input: str | None


@dataclass
class Filter:
    name: str
    selector: Selector
    wanted: dict[str, str]  # as written, by the form in which they are compared
    seen: dict[str, str]  # the column's first values by their folded form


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
        self.by = [self.selector(name, mapping.place("by")) for name in mapping.by]
        self.filters = [self._filter(*item) for item in mapping.section("where").items()]
        self.identifier = identifier(self.header, mapping)
        self.per_line = len(self.layout.columns) if isinstance(self.layout, Wide) else 1

    def selector(self, name: str, where: Location | None) -> Selector:
        sources, meant = self.binding.sources, self.validator.input_named(name)
        if meant in self.binding.constants:
            return Selector(None, meant)
        if (key := self.layout.labels.get(fold_name(name))) is None:
            named = self.header.matching(name)
            if meant and not named:
                if meant in sources:
                    return Selector(sources[meant].key, meant)
                if meant == "year" and "start" in sources:
                    return Selector(None, meant)
            key = self.header.find(name, where).key
        if isinstance(self.layout, Wide) and key in (one.key for one in self.layout.consumed):
            message = (
                f"the column {quoted(name)} is spread into rows, so it cannot select or group them"
            )
            raise InputError(
                Problem("usage", message, "Use the name under the mapping's 'as'.", where)
            )
        bound = next((source for source in sources.values() if source.key == key), None)
        # A column keeps its own words, such as a crop that is read as "other".
        same = bound and (bound.rule.name == meant or bound.rule.kind == "integer")
        return Selector(key, bound.rule.name if bound and same else None)

    def _filter(self, name: str, values: object) -> Filter:
        selector = self.selector(name, self.mapping.place("where", name))
        texts = map(str, values if isinstance(values, list) else [values])
        return Filter(
            name, selector, {self._compared(selector.input or "", text): text for text in texts}, {}
        )

    def frames(self, repeats: Repeats, advance: Callable[[int], None]) -> Iterator[pl.DataFrame]:
        layout, waiting = self.layout, []
        for chunk in self._data_chunks():
            advance(chunk.height)
            chunk = self._without_totals(chunk)
            chunk = self._without_malformed(chunk, self.per_line)
            if isinstance(layout, Long):
                chunk = self._keep(chunk, layout.wanted(chunk))
            before = [one for one in self.filters if one.selector.key in chunk.columns]
            chunk = self._filtered(chunk, before, self.per_line)
            if self.identifier:
                repeats.add(self.header.grid, chunk, self.identifier)
            if isinstance(layout, Wide):
                chunk = layout.spread(chunk)
            chunk = self._filtered(chunk, [one for one in self.filters if one not in before])
            if isinstance(layout, Wide):
                chunk = self._leave_out(
                    chunk, self.cells.present(chunk[VALUE]).is_null(), _EMPTY, 1
                )
            if isinstance(layout, Long) and layout.keys:
                waiting.append(chunk)
            elif chunk.height:
                yield chunk
        if waiting and isinstance(layout, Long):
            records = self._without_malformed(layout.gather(pl.concat(waiting)), 1)
            yield from [records] * bool(records.height)
        for notice in (*self.binding.notices, *self.header.grid.notices(), *self.cells.notices()):
            self.tally.warn(notice)

    def _data_chunks(self) -> Iterator[pl.DataFrame]:
        """Rows that look like notes are held back until it is known that no data follows."""
        held, header = None, self.header
        expected: Types = {}
        for chunk in header.grid.typed_chunks(header.first_line, len(header.headings), expected):
            chunk = sifting.without_empty_rows(chunk)
            self.tally.counts.read += chunk.height * self.per_line
            if held is not None and held.height:
                chunk = pl.concat([held, chunk], how="diagonal_relaxed")
            data = chunk.height - (0 if self.header.grid.headed else sifting.trailing_notes(chunk))
            held = chunk.slice(data)
            yield chunk.head(data)
            expected |= self._expected(chunk)
        if held is not None:
            self._leave_out(held, held[LINE].is_not_null(), _NOTES, self.per_line)

    def _expected(self, chunk: pl.DataFrame) -> Types:
        """Types for the columns whose own spelling nothing depends on."""
        if isinstance(self.layout, Wide | Long) or self.identifier or self.mapping.get("missing"):
            return {}
        spelt = {one.key for one in (*self.by, *(test.selector for test in self.filters))}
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
                seen = sorted(cells.drop_nulls().unique().head(_VALUES_LISTED))
                known = [one for one in dict.fromkeys([*classes.names, *seen]) if classes.find(one)]
                special = sifting.names_total(known) or set(known) & set(self.cells.missing)
                types |= {} if special else {source.key: pl.Enum(known)}
        return types

    def _without_totals(self, chunk: pl.DataFrame) -> pl.DataFrame:
        if self.mapping.get("keep_totals"):
            return chunk
        labels = [
            one.key
            for one in self.binding.sources.values()
            if one.rule.kind in ("class", "integer", "text", "time")
        ]
        totals = sifting.total_rows(chunk, labels + [one.key for one in self.by if one.key])
        if totals is None:
            return chunk
        for one in self.filters:  # asking for the totals is asking to keep them
            if one.selector.key in chunk.columns and sifting.names_total(list(one.wanted)):
                totals &= ~self._matches(chunk, one)
        return self._leave_out(chunk, totals, _TOTALS, self.per_line)

    def _without_malformed(self, chunk: pl.DataFrame, per_line: int) -> pl.DataFrame:
        if FAULT not in chunk.columns:
            return chunk
        if (bad := chunk.filter(pl.col(FAULT).is_not_null())).height:
            self.rejects.add_malformed(self.header, bad)
            self.tally.counts.rejected += weight(bad) * per_line
        return chunk.filter(pl.col(FAULT).is_null()).drop(FAULT)

    def _leave_out(
        self, chunk: pl.DataFrame, mask: pl.Series, why: Notice, per_line: int
    ) -> pl.DataFrame:
        if not (count := int(mask.sum())):
            return chunk
        self.tally.counts.left_out += count * per_line
        self.tally.warn(why, count * per_line, self.header.grid.locate(chunk[LINE].filter(mask)[0]))
        return chunk.filter(~mask)

    def _keep(self, chunk: pl.DataFrame, mask: pl.Series, per_line: int = 1) -> pl.DataFrame:
        self.tally.counts.filtered += int((~mask).sum()) * per_line
        return chunk.filter(mask)

    def _filtered(
        self, chunk: pl.DataFrame, filters: list[Filter], per_line: int = 1
    ) -> pl.DataFrame:
        masks = [self._matches(chunk, one) for one in filters]
        return (
            self._keep(chunk, pl.select(pl.all_horizontal(masks)).to_series(), per_line)
            if masks
            else chunk
        )

    def _matches(self, chunk: pl.DataFrame, test: Filter) -> pl.Series:
        key, name = test.selector.key, test.selector.input or ""
        if key is not None:
            cells = chunk[key].cast(pl.String)
        elif name not in self.binding.constants:
            cells = self.cells.years(chunk).cast(pl.String)
        else:
            cells = pl.repeat(format_value(self.binding.constants[name]), chunk.height, eager=True)
        wanted = test.wanted
        distinct = {cell: self._compared(name, cell) for cell in cells.unique()}
        for cell, form in distinct.items():
            if form in wanted or len(test.seen) < _VALUES_LISTED:
                test.seen.setdefault(form, cell or "")
        hits = [cell for cell, form in distinct.items() if form in wanted and cell is not None]
        return cells.is_in(hits).fill_null("" in wanted)

    def _compared(self, name: str, cell: str | None) -> str:
        """A class is the same under any of its names."""
        form = fold_cell(cell or "")
        if classes := self.validator.classes.get(name):
            source = self.binding.sources.get(name)
            return classes.find((source.rename if source else {}).get(form, cell or "")) or form
        return form
