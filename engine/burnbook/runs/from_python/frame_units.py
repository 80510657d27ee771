"""The units of a caller's own table, found as those of a file are."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from burnbook.activity.formats.grid import PREVIEW_ROWS, Grid, Record
from burnbook.activity.layout.column_units import UnitFinder
from burnbook.activity.layout.headings import Header, Heading
from burnbook.activity.layout.sources import Source, has_unit, only_describes
from burnbook.activity.unit_words import unit_in
from burnbook.activity.vocabulary import words
from burnbook.errors import InputError, Location
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_name
from burnbook.runs.from_python.table_kinds import adapter


class _Nowhere(Grid):
    """A frame's headings stand in no file."""

    @property
    def preview(self) -> list[Record]:
        return []

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        return iter(())

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location()


def frame_units(
    table: Any, columns: Mapping[str, Any], rules: Mapping[str, InputRule], notices: list[Notice]
) -> dict[str, Source]:
    """`columns` names each input's column. A bare number is in the declared unit."""
    names, read, _ = adapter(getattr(table, "iloc", table)[:PREVIEW_ROWS])
    spare = [
        Heading(at, str(name), sample=_sample(read(name)))
        for at, name in enumerate(names)
        if name not in columns.values() and names.count(name) == 1
    ]
    spare = [one for one in spare if not _is_a_department(one)]
    sources = {
        name: Source(rules[name], str(at), (Heading(at, str(column)),))
        for name, column in columns.items()
        for at in [names.index(column)]
        if has_unit(rules[name])
    }
    measured = [
        name
        for name, one in sources.items()
        if one.rule.unit != "1" and not only_describes(one.rule)
    ]
    finder = UnitFinder(Header(_Nowhere(""), 0, 1, len(names), (), ()), spare, measured, [])
    for name, source in sources.items():
        try:
            sources[name] = finder.with_unit(source, None, None)
        except InputError as error:
            cure = f"Give the unit in the column's name alone, as in '{name} ({source.rule.unit})'."
            raise InputError(replace(error.problems[0], cure=cure, location=None)) from None
    notices += [one for one in finder.notices if one.code == "dry-matter"]
    return sources


def _sample(cells: pl.Series) -> tuple[str, ...]:
    is_plain = not cells.dtype.is_nested() and cells.dtype not in (pl.Object, pl.Binary)
    return tuple(filter(None, map(str, cells.drop_nulls()))) if is_plain else ()


def _is_a_department(heading: Heading) -> bool:
    """A column called unit that holds none."""
    return fold_name(heading.name) in words("unit_heading") and not any(
        map(unit_in, heading.sample)
    )
