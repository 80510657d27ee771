"""Some rows on their way from a file to a method."""

from dataclasses import dataclass, field
from typing import Any, cast

import polars as pl

from burnbook.evaluation.tables.validation import CleanColumn
from burnbook.knowledge.coercion import Coercer
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import NOTATION_KEYS

FILLED = "filled:how"  # a column that only filled rows have


@dataclass
class Records:
    frame: pl.DataFrame  # the file's own cells and lines
    columns: dict[str, pl.Series]  # by input
    units: dict[str, str | None] = field(default_factory=dict)
    doubts: dict[Notice, pl.Series] = field(default_factory=dict)
    own_names: dict[str, pl.Series] = field(default_factory=dict)  # of classes, by input

    def taken(self, rows: pl.Series) -> "Records":
        columns, doubts, own_names = (
            {name: column.gather(rows) for name, column in part.items()}
            for part in cast(
                list[dict[Any, pl.Series]], [self.columns, self.doubts, self.own_names]
            )
        )
        return Records(self.frame[rows], columns, dict(self.units), doubts, own_names)

    def kept(self, mask: pl.Series) -> "Records":
        return self.taken(mask.arg_true())


def numbers_and_keys(column: CleanColumn, coercer: Coercer) -> tuple[pl.Series, pl.Series]:
    """The values in their declared unit, and the notation key that stands where one is null."""
    values, keys = column.as_given(coercer), pl.Series([None, *NOTATION_KEYS])
    return (
        values.cast(pl.String) if coercer.classes else values,
        keys.clear(len(values)) if column.key is None else keys.gather(column.key),
    )


def as_column(cells: list[Any]) -> pl.Series:
    """Numbers among notation keys come as text."""
    if len({type(cell) for cell in cells if cell is not None}) > 1:
        return pl.Series([None if cell is None else str(cell) for cell in cells])
    return pl.Series(cells)
