"""Rows that stand among the amounts, but hold something else: a count, a per cent, another unit."""

import re
from collections.abc import Iterator

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.sources import Source
from burnbook.activity.screening.aggregates.roles import KIND, USED, Roles
from burnbook.activity.screening.total_words import holding_words
from burnbook.activity.unit_words import unit_in
from burnbook.activity.vocabulary import word_pattern
from burnbook.errors import quoted
from burnbook.language.units import conversion, converts

_LABELS = 200
_PER_CENT = re.compile(r"(?<![\d\s])\s*%|^%|\d{4} ?= ?100\)")  # unlike a class such as `over 30 %`
_UNIT = re.compile(r".+(?:\(([^()]+)\)|, ([^,]+))")


def other_measures(
    rows: pl.DataFrame, roles: Roles, source: Source
) -> Iterator[tuple[str, str, str, list[int]]]:
    """Each claim, with the column and label that it is about, and the lines of its numbers."""
    has_number = pl.any_horizontal(pl.col(roles.values).is_not_null())
    rows = rows.with_columns(counts=has_number & pl.col(USED) & pl.col(KIND).is_null())
    for key in roles.names if not roles.is_list else ():
        for label, what in measures_named(rows[key], source).items():
            own = rows.filter(pl.col(key) == label)
            if not own.select(has_number.any()).item():  # a subheading holds down to the next
                below = rows.filter(pl.col(LINE) > own[LINE][0])
                own = below.filter((~has_number).cum_sum() == 0)
                claim = f"the rows under {quoted(label)} seem to hold {what}"
                key_to_name = ""
            else:
                claim, key_to_name = f"{quoted(label)} seems to hold {what}", key
            if lines := own.filter("counts")[LINE].to_list():
                yield claim, key_to_name, label, lines


def measures_named(cells: pl.Series, source: Source) -> dict[str, str]:
    """The labels that name another measure, each with that measure."""
    marked = cells.filter(cells.str.contains(r"%|\)$|, ")).unique(maintain_order=True)
    labels = (*sorted(holding_words(cells, "count")), *marked[:_LABELS])
    return {label: what for label in labels if (what := _measure(label, source))}


def _measure(label: str, source: Source) -> str | None:
    if _PER_CENT.search(label) or word_pattern("count").match(label):
        return f"a count or a per cent, and no {source.rule.name}"
    stated = (match := _UNIT.fullmatch(label)) and (match[1] or match[2])
    # A code in capitals is rather a province's.
    unit = unit_in(stated) if stated and not stated.isupper() and not stated.istitle() else None
    if not (unit and source.unit) or source.unit_key or source.unit_basis == "as asked":
        return None
    is_same = converts(unit, source.unit) and conversion(unit, source.unit).number == 1
    return None if is_same else f"{unit}, but is read in {source.unit}"
