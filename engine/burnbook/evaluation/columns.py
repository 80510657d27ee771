"""A column of one input, checked and converted as its records would be.

Column operations pass the plainly valid cells. Each other distinct cell goes through the same
coercion as a record's value, so that both paths accept and refuse the same things.
"""

from dataclasses import dataclass
from typing import Any

import polars as pl

from burnbook.errors import InputError, Problem
from burnbook.evaluation.expressions import zeros
from burnbook.evaluation.lowering import Varying
from burnbook.knowledge.coercion import Coercer
from burnbook.knowledge.model import Bounds
from burnbook.language.operators import OPERATORS
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, Notation

_KEY_NUMBERS = {key: number for number, key in enumerate(NOTATION_KEYS, 1)}
_STORAGE: dict[str, tuple[type[pl.DataType], Any]] = {
    "class": (pl.Int64, 0),
    "boolean": (pl.Boolean, False),
    "text": (pl.String, ""),
}


@dataclass(frozen=True)
class CleanColumn:
    """No part holds a null. A part that is None is true, zero or false in every row."""

    value: pl.Series
    given: pl.Series | None = None
    key: pl.Series | None = None
    invalid: pl.Series | None = None

    @property
    def shape(self) -> Varying:
        return Varying(self.given is not None, self.key is not None)


def clean_column(cells: pl.Series, coercer: Coercer, unit: str | None) -> CleanColumn:
    """`unit` is that of bare numbers, where it is not the declared one."""
    rule = coercer.rule
    if cells.dtype.is_nested() or cells.dtype in (pl.Object, pl.Binary):
        message = f"the column for {rule.name} holds values of the type {cells.dtype}"
        raise InputError(Problem("wrong-type", message, "Give numbers or text.", field=rule.name))
    if isinstance(cells.dtype, pl.Categorical | pl.Enum | pl.Null) and not coercer.classes:
        cells = cells.cast(pl.String)
    storage, filler = _STORAGE.get(rule.kind, (pl.Float64, 0.0))
    value = _plain_values(cells, coercer, unit)
    given = cells.is_not_null() if cells.null_count() else None
    key = invalid = None
    if value.null_count() > cells.null_count():
        doubtful = value.is_null() & cells.is_not_null()
        verdicts = _verdicts(cells.filter(doubtful).unique(), coercer, unit, storage)
        found = cells.to_frame("cell").join(verdicts, on="cell", how="left", maintain_order="left")
        value = value.fill_null(found["value"])
        key, invalid = found["key"].fill_null(0), found["invalid"].fill_null(False)
        given = cells.is_not_null() & ~found["blank"].fill_null(False)
    return CleanColumn(
        value.fill_null(filler) if value.null_count() else value,
        None if given is None or given.all() else given,
        key if key is not None and key.max() else None,
        invalid if invalid is not None and invalid.any() else None,
    )


def _plain_values(cells: pl.Series, coercer: Coercer, unit: str | None) -> pl.Series:
    """The clean value of each plainly valid cell, and null for the rest."""
    rule, is_text = coercer.rule, cells.dtype == pl.String
    if coercer.classes and (is_text or isinstance(cells.dtype, pl.Categorical | pl.Enum)):
        names = pl.Enum(coercer.classes.names)
        return cells.cast(names, strict=False).to_physical().cast(pl.Int64)
    if rule.kind == "boolean" and cells.dtype == pl.Boolean:
        return cells
    if rule.unit is None or not (is_text or cells.dtype.is_numeric()):
        storage = _STORAGE.get(rule.kind, (pl.Float64, None))[0]
        return pl.repeat(None, len(cells), dtype=storage, eager=True)
    numbers = cells.cast(pl.Float64, strict=False)
    scale = conversion(unit or rule.unit, rule.unit)
    if scale.number != 1:
        divisor = scale.operator == "/"
        numbers = (
            numbers / (zeros(len(cells)) + scale.number) if divisor else numbers * scale.number
        )
    valid = _within(numbers, rule.bounds)
    if rule.kind == "integer" and not cells.dtype.is_integer():
        valid &= numbers == numbers.floor()
    return numbers if valid.all() else pl.select(pl.when(valid).then(numbers)).to_series()


def _within(numbers: pl.Series, bounds: Bounds) -> pl.Series:
    valid = numbers.is_finite()
    for comparison, limit in bounds.limits():
        valid &= OPERATORS[comparison](numbers, limit)
    return valid


def _verdicts(
    distinct: pl.Series, coercer: Coercer, unit: str | None, storage: type[pl.DataType]
) -> pl.DataFrame:
    rows = [_verdict(cell, coercer, unit) for cell in distinct]
    schema: dict[str, Any] = {
        "value": storage,
        "key": pl.Int64,
        "invalid": pl.Boolean,
        "blank": pl.Boolean,
    }
    return pl.DataFrame(rows, schema=schema, orient="row").with_columns(cell=distinct)


def _verdict(cell: Any, coercer: Coercer, unit: str | None) -> tuple[Any, int, bool, bool]:
    if isinstance(cell, str) and not cell.strip():
        return None, 0, False, True
    try:
        value = coercer(cell, unit)
    except InputError:
        return None, 0, True, False
    if isinstance(value, Notation):
        return None, _KEY_NUMBERS[value.key], False, False
    if isinstance(value, float) and not coercer.rule.bounds.allows(value):
        return None, 0, True, False
    return coercer.classes.index[str(value)] if coercer.classes else value, 0, False, False
