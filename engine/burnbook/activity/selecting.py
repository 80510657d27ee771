"""What `--by` and `--where` name in one file, and the rows that pass."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from operator import and_

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.wide_and_long import CLASS, Long, Wide
from burnbook.activity.mapping import FileMapping, where_keys
from burnbook.activity.screening.filters import Filter, Selector
from burnbook.activity.values.cells import CellReader
from burnbook.errors import InputError, Location, Problem, quoted
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.context import MONTH
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_cell, fold_name, format_value

BY_LINE = "#line"


class Selection:
    def __init__(
        self, binding: Binding, mapping: FileMapping, validator: RecordValidator, cells: CellReader
    ) -> None:
        self.binding, self.validator, self.cells = binding, validator, cells
        self.by = [self.selector(name, mapping.place("by"), groups=True) for name in mapping.by]
        self.filters = [
            self._filter(name, written, mapping.place("where", name))
            for name, written in mapping.section("where").items()
        ]

    def selector(self, name: str, where: Location | None, *, groups: bool = False) -> Selector:
        header, layout = self.binding.header, self.binding.layout
        sources, meant = self.binding.sources, self.validator.input_named(name)
        if meant in self.binding.constants:
            return Selector(None, meant)
        if (key := layout.labels.get(fold_name(name))) is None:
            named = header.matching(name)
            if name == BY_LINE and not named:
                return Selector(LINE, None)
            if meant and not named:
                if meant in sources:
                    return Selector(sources[meant].key, meant)
                if (meant == "year" and "start" in sources) or (
                    groups and meant in self.binding.elsewhere
                ):
                    return Selector(None, meant)
            if fold_name(name) == MONTH.name and not named and "start" in sources and groups:
                return Selector(None, MONTH.name)
            key = header.find(name, where).key
        if isinstance(layout, Wide) and key in (one.key for one in layout.consumed):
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

    def _filter(self, name: str, written: object, where: Location | None) -> Filter:
        selector = self.selector(name, where)
        tests = {
            test: {self._compared(selector.input or "", str(one)): str(one) for one in values}
            for test, values in where_keys(written).items()
        }
        return Filter(name, selector, tests.get("is"), tests.get("not", {}))

    def passing(
        self, chunk: pl.DataFrame, *, spread: bool
    ) -> tuple[pl.Series | None, pl.Series | None]:
        """The rows that are asked for, and those of them that are not excluded. None is all.

        The headings of a wide table can be tested only once it is `spread`.
        """
        tests = [one for one in self.filters if (one.selector.key == CLASS) == spread]
        layout = self.binding.layout
        own = [layout.wanted(chunk)] if isinstance(layout, Long) else []
        used = [self.keeps(chunk, one) for one in tests]
        wanted = [
            self.keeps(chunk, replace(one, unwanted={})) if one.unwanted else mask
            for one, mask in zip(tests, used, strict=True)
        ]
        return (
            (reduce(and_, own + wanted), reduce(and_, own + used)) if own or tests else (None, None)
        )

    def keeps(self, chunk: pl.DataFrame, test: Filter) -> pl.Series:
        key, name = test.selector.key, test.selector.input or ""
        if name in self.binding.constants:
            cells = pl.repeat(format_value(self.binding.constants[name]), chunk.height, eager=True)
        else:
            cells = (
                chunk[key].cast(pl.String)
                if key
                else pl.repeat(None, chunk.height, dtype=pl.String, eager=True)
            )
            start = self.binding.sources.get("start")
            if name == "year" and start and start.key in chunk.columns and cells.null_count():
                cells = cells.fill_null(self.cells.years(chunk).cast(pl.String))
        return test.keeps(cells, partial(self._compared, name))

    def used_columns(self) -> list[bool]:
        """For each column of a wide table, whether it passes."""
        layout = self.binding.layout
        meanings = [meaning for _, meaning in layout.columns] if isinstance(layout, Wide) else []
        mask = self.passing(pl.DataFrame({CLASS: meanings}), spread=True)[1] if meanings else None
        return [True] * len(meanings) if mask is None else mask.to_list()

    def doubts(self, chunk: pl.DataFrame) -> Iterator[tuple[Notice, pl.Series]]:
        """Tables often write a label once, for the rows under it too."""
        for test in self.filters:
            key = test.selector.key or ""
            is_label = test.wanted and "" not in test.wanted and test.selector.input != "year"
            if is_label and key in chunk.columns and chunk[key].null_count():
                filled = chunk.with_columns(pl.col(key).forward_fill())
                message = (
                    f"Rows with an empty {quoted(test.name)} are filtered out, though they stand "
                    "under one that is kept. "
                    "If its label holds for them too, fill it in."
                )
                if chunk[key].drop_nulls().is_unique().all():
                    yield (
                        Notice("empty-label", message),
                        self.keeps(filled, test) & chunk[key].is_null(),
                    )

    def _compared(self, name: str, cell: str) -> str:
        """A class is the same under any of its names."""
        form = fold_cell(cell)
        if classes := self.validator.classes.get(name):
            source = self.binding.sources.get(name)
            return classes.find((source.rename if source else {}).get(form, cell)) or form
        return form
