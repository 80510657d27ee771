"""From a file's own cells to the columns that a method takes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.sources import Source, has_unit, only_describes
from burnbook.activity.layout.wide_and_long import CLASS, ORIGIN, folded
from burnbook.activity.mapping import FileMapping
from burnbook.activity.unit_words import unit_in
from burnbook.activity.values.coordinates import read_angles
from burnbook.activity.values.dates import DateReader
from burnbook.activity.values.flags import count_flags, flags_notice, split_flags
from burnbook.activity.values.numbers import NumberReader
from burnbook.activity.vocabulary import words
from burnbook.errors import quoted
from burnbook.evaluation.programs.polars_plan import scaled_series
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion, converts
from burnbook.language.values import UNSIGNED_NUMBER
from burnbook.translation import said

_WITH_UNIT = rf"^(?<number>{UNSIGNED_NUMBER})(?<unit> ?\p{{L}}.*|)$"
_ROUNDING = 1e-6  # of a share that a program added up


@dataclass(frozen=True)
class Cells:
    columns: dict[str, pl.Series]
    units: dict[str, str | None]
    doubts: dict[Notice, pl.Series]  # the rows that each warning is about


class CellReader:
    def __init__(self, binding: Binding, mapping: FileMapping) -> None:
        self.binding = binding
        self.missing = [*words("missing"), *map(str, mapping.get("missing") or ())]
        self.flags: dict[str, Counter[str]] = {}
        self.shares: dict[str, NumberReader] = {}
        self.numbers: dict[str, NumberReader] = {}
        self.dates: dict[str, DateReader] = {}
        grid = binding.header.grid
        for name, source in binding.sources.items():
            whole = partial(self._whole_column, source)
            if source.rule.kind == "time":
                self.dates[name] = DateReader(source, grid, whole, mapping.get("dates"))
            elif has_unit(source.rule) or source.rule.kind == "integer":
                self.numbers[name] = NumberReader(source, grid, whole, mapping.get("decimal"))
            if share := source.share:
                whole = partial(self._whole_column, share)
                self.shares[name] = NumberReader(share, grid, whole, mapping.get("decimal"))

    def _whole_column(self, source: Source) -> Iterator[tuple[pl.Series, pl.Series]]:
        for chunk in self.binding.header.chunks():
            yield from ((chunk[heading.key], chunk[LINE]) for heading in source.headings)

    def notices(self) -> list[Notice]:
        readers = (*self.numbers.values(), *self.shares.values())
        notices = [notice for reader in readers for notice in reader.notices()]
        return notices + [flags_notice(name, counts) for name, counts in self.flags.items()]

    def without_flags(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The flags are counted, so each row must come here once."""
        for name, source in self.binding.sources.items():
            if has_unit(source.rule) and source.key in frame.columns:
                cells, flags = split_flags(frame[source.key], source)
                if flags is not None:
                    self.flags.setdefault(name, Counter()).update(count_flags(flags))
                    frame = frame.with_columns(cells)
        return frame

    def roughly(self, cells: pl.Series, name: str) -> pl.Series:
        """Any column's numbers, if they are written as this input's are."""
        return self.numbers[name].roughly(self.present(cells))

    def share(self, frame: pl.DataFrame, name: str) -> pl.Series:
        """Each row's share of an input, or null if it is not a number from 0 to 1."""
        reader = self.shares[name]
        source, cells = (
            reader.source,
            reader.read(frame[reader.source.key], frame[LINE]).cast(pl.String),
        )
        units = (
            frame[source.unit_key]
            if source.unit_key
            else pl.repeat(source.unit, frame.height, eager=True)
        )
        shares = cells.str.strip_chars_end("% ").cast(pl.Float64, strict=False)
        shares = (shares / 100).zip_with(cells.str.ends_with("%") | (units == "%"), shares)
        return pl.select(pl.when(shares.is_between(0, 1 + _ROUNDING)).then(shares)).to_series()

    def present(self, cells: pl.Series) -> pl.Series:
        """With null for each text that means that there is no value."""
        if cells.dtype != pl.String:
            codes = pl.Series(self.missing).cast(cells.dtype, strict=False).drop_nulls()
            absent = cells.is_in(codes.implode()) if len(codes) else None
        else:
            absent = cells.is_in(self.missing)
        return (
            cells.set(absent.fill_null(False), None)
            if absent is not None and absent.any()
            else cells
        )

    def read(self, frame: pl.DataFrame) -> Cells:
        found = Cells({}, {}, {})
        for name, source in self.binding.sources.items():
            cells = self.present(frame[source.key])
            unusable = None
            if name in self.dates:
                times = self.present(frame[source.time.key]) if source.time else None
                cells, unusable = self.dates[name].read(cells, times, frame[LINE])
            elif name in self.numbers:
                cells, found.units[name] = self.numbers[name].read(cells, frame[LINE]), source.unit
                if source.unit_key:
                    cells, found.units[name] = (
                        in_declared_unit(cells, frame[source.unit_key], source),
                        None,
                    )
                if source.share:
                    cells = times_shares(cells, self.share(frame, name))
                if source.rule.default and cells.dtype == pl.String:
                    message = (
                        f"NA in the column {quoted(source.label)} is read as not applicable. If "
                        "it means an empty cell, "
                        "which takes the default, write missing: [NA] in a mapping."
                    )
                    found.doubts[Notice("key-or-empty", message)] = (cells == "NA").fill_null(False)
                if only_describes(source.rule):
                    cells, unusable = _usable_numbers(cells, source, found.units.pop(name))
            elif source.rule.kind == "quantity":
                angles = read_angles(cells, source)
                cells, unusable = angles, cells.is_not_null() & angles.is_null()
            elif source.rename:
                renamed = folded(cells).replace_strict(
                    source.rename, default=None, return_dtype=pl.String
                )
                cells = renamed.fill_null(cells.cast(pl.String))
            found.columns[name] = cells
            if unusable is not None:
                message = said(
                    "The column {column} has cells that cannot be read as {name}.",
                    column=quoted(source.label),
                    name=name,
                )
                found.doubts[
                    Notice("unusable-cell", f"{message} " + said("Their rows still count."))
                ] = unusable
        if "start" in found.columns:
            started = _year_of(found.columns["start"])
            if (own := found.columns.get("year")) is not None:
                message = (
                    "The year of some rows is not that of their start. They count under their year."
                )
                differs = own.cast(pl.Float64, strict=False) != started
                found.doubts[Notice("year-differs", message)] = differs.fill_null(False)
            found.columns["year"] = (
                started if own is None else own.fill_null(started.cast(own.dtype))
            )
        return found

    def own_names(self, frame: pl.DataFrame) -> dict[str, pl.Series]:
        """What the file calls each row's class, where the mapping gives it another name."""
        found = {}
        for name, source in self.binding.sources.items():
            if source.rule.kind == "class" and source.key == CLASS:
                labels = {one.index: one.label for one in source.headings}
                found[name] = frame[ORIGIN].replace_strict(labels, return_dtype=pl.String)
            elif source.rename:
                found[name] = frame[source.key].cast(pl.String)
        return found

    def years(self, frame: pl.DataFrame) -> pl.Series:
        """The year of each row's start."""
        days = self.present(frame[self.binding.sources["start"].key])
        return _year_of(self.dates["start"].read(days, None, frame[LINE])[0])


def times_shares(cells: pl.Series, shares: pl.Series) -> pl.Series:
    """A cell keeps its own unit, and one that is no number stays as it is."""
    if cells.dtype != pl.String:
        return cells * shares
    parts = cells.str.extract_groups(_WITH_UNIT).struct
    products = (parts.field("number").cast(pl.Float64) * shares).cast(pl.String)
    return (products + parts.field("unit")).fill_null(cells)


def _year_of(moments: pl.Series) -> pl.Series:
    return moments.str.slice(0, 4).cast(pl.Int64)


def _usable_numbers(
    cells: pl.Series, source: Source, unit: str | None
) -> tuple[pl.Series, pl.Series]:
    declared = source.rule.unit or "1"
    numbers = scaled_series(
        cells.cast(pl.Float64, strict=False), conversion(unit or declared, declared)
    )
    if numbers.null_count() > cells.null_count():  # some may carry their own unit
        parts = cells.cast(pl.String).str.extract_groups(_WITH_UNIT).struct
        own = in_declared_unit(parts.field("number"), parts.field("unit").str.strip_chars(), source)
        numbers = numbers.fill_null(own.cast(pl.Float64, strict=False))
    usable = (numbers.is_finite() & (numbers >= 0)).fill_null(False)
    return numbers.set(~usable, None), cells.is_not_null() & ~usable


def in_declared_unit(cells: pl.Series, units: pl.Series, source: Source) -> pl.Series:
    """Numbers converted row by row. A cell that cannot be comes as text, to be refused as such."""
    declared = source.rule.unit or "1"
    units = units.cast(pl.String).fill_null(source.unit or "(no unit)")
    numbers = cells.cast(pl.Float64, strict=False)
    converted = numbers.clear(len(numbers))
    for spelt in units.filter(numbers.is_not_null()).unique():
        if (unit := unit_in(spelt)) and converts(unit, declared):
            converted = scaled_series(numbers, conversion(unit, declared)).zip_with(
                units == spelt, converted
            )
    if converted.null_count() == cells.null_count():
        return converted
    texts = cells.cast(pl.String)
    with_unit = texts.zip_with(numbers.is_null(), texts + " " + units)
    return converted.cast(pl.String).fill_null(with_unit)
