"""A column of one input, checked and converted as its records would be.

Column operations pass the plainly valid cells. Each other distinct cell goes through the same
coercion as a record's value, so that both paths accept and refuse the same things.
"""

import math
from contextvars import copy_context
from dataclasses import dataclass
from typing import Any

import polars as pl

from burnbook.errors import InputError, Problem, hurried
from burnbook.evaluation.programs.lowering import Varying
from burnbook.evaluation.programs.polars_plan import collected, scaled_series
from burnbook.evaluation.programs.terms import MODEST
from burnbook.evaluation.records.validation import out_of_range
from burnbook.knowledge.coercion import Coercer
from burnbook.knowledge.rulesets.remarks import Bounds
from burnbook.language.operators import OPERATORS
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, Notation, Value

FAULT_PARTS = ("code", "reason", "cure")

_ISO_MOMENT = r"^[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9])?$"
_FAULTS_CURED = 50
_MODEST = Bounds(-MODEST, None, MODEST)
_KEY_NUMBERS = {key: number for number, key in enumerate(NOTATION_KEYS, 1)}
_STORAGE: dict[str, tuple[type[pl.DataType], Any]] = {
    "class": (pl.UInt32, 0),
    "boolean": (pl.Boolean, False),
    "text": (pl.String, ""),
    "time": (pl.String, ""),
}


@dataclass(frozen=True)
class CleanColumn:
    """No part holds a null. A part that is None is true, zero or false in every row."""

    value: pl.Series
    given: pl.Series | None = None
    key: pl.Series | None = None
    faults: pl.DataFrame | None = None  # each row's code, reason and cure; null where valid

    @property
    def shape(self) -> Varying:
        is_modest = self.value.dtype == pl.Float64 and _ends_within(self.value, _MODEST)
        return Varying(self.given is not None, self.key is not None, is_modest)

    def as_given(self, coercer: Coercer) -> pl.Series:
        """The clean values for people to read: classes by name, and null where there is none."""
        value = (
            self.value.cast(pl.Int64, strict=False)
            if coercer.rule.kind == "integer"
            else self.value
        )
        if coercer.classes:
            value = pl.Series(coercer.classes.names, dtype=pl.Enum(coercer.classes.names)).gather(
                value
            )
        for present in (self.given, None if self.key is None else self.key == 0):
            if present is not None:
                value = pl.select(pl.when(present).then(value)).to_series()
        return value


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
    key = faults = None
    if value.null_count() > cells.null_count():
        doubtful = value.is_null() & cells.is_not_null()
        distinct = cells.filter(doubtful).unique(maintain_order=True)
        verdicts = copy_context().run(_verdicts, distinct, coercer, unit, storage)
        found = cells.to_frame("cell").join(verdicts, on="cell", how="left", maintain_order="left")
        value = value.fill_null(found["value"])
        key, faults = found["key"].fill_null(0), found.select(FAULT_PARTS)
        given = cells.is_not_null() & ~found["blank"].fill_null(False)
    return CleanColumn(
        value.fill_null(filler) if value.null_count() else value,
        None if given is None or given.all() else given,
        key if key is not None and key.max() else None,
        faults if faults is not None and faults["code"].count() else None,
    )


def _plain_values(cells: pl.Series, coercer: Coercer, unit: str | None) -> pl.Series:
    """The clean value of each plainly valid cell, and null for the rest."""
    rule, is_text = coercer.rule, cells.dtype == pl.String
    if (classes := coercer.classes) and isinstance(cells.dtype, pl.Enum):
        places = [classes.index.get(classes.find(name) or "") for name in cells.dtype.categories]
        return pl.Series(places, dtype=pl.UInt32).gather(cells.to_physical())
    if classes and (is_text or cells.dtype == pl.Categorical):
        place = pl.first().cast(pl.Enum(classes.names), strict=False).to_physical().cast(pl.UInt32)
        return collected(cells.to_frame().lazy().select(place), len(cells)).to_series()
    if rule.kind == "boolean" and cells.dtype == pl.Boolean:
        return cells
    if rule.kind == "time" and is_text:
        is_date = cells.str.slice(0, 10).str.to_date("%Y-%m-%d", strict=False).is_not_null()
        return pl.select(pl.when(is_date & cells.str.contains(_ISO_MOMENT)).then(cells)).to_series()
    if rule.unit is None or not (is_text or cells.dtype.is_numeric()):
        storage = _STORAGE.get(rule.kind, (pl.Float64, None))[0]
        return pl.repeat(None, len(cells), dtype=storage, eager=True)
    scale = conversion(unit or rule.unit, rule.unit)
    numbers = scaled_series(cells.cast(pl.Float64, strict=False), scale)
    may_be_fraction = rule.kind == "integer" and not cells.dtype.is_integer()
    if not may_be_fraction and _all_within(numbers, rule.bounds):
        return numbers
    valid = _within(numbers, rule.bounds)
    if may_be_fraction:
        valid &= numbers == numbers.floor()
    return numbers if valid.all() else pl.select(pl.when(valid).then(numbers)).to_series()


def _all_within(numbers: pl.Series, bounds: Bounds) -> bool:
    """The least and the greatest pass over a NaN, but the sum does not."""
    return math.isfinite(numbers.sum()) and _ends_within(numbers, bounds)


def _ends_within(numbers: pl.Series, bounds: Bounds) -> bool:
    ends = (numbers.min(), numbers.max())
    return all(isinstance(end, float) and bounds.allows(end) for end in ends)


def _within(numbers: pl.Series, bounds: Bounds) -> pl.Series:
    valid = numbers.is_finite()
    for comparison, limit in bounds.limits():
        valid &= OPERATORS[comparison](numbers, limit)
    return valid


def _verdicts(
    distinct: pl.Series, coercer: Coercer, unit: str | None, storage: type[pl.DataType]
) -> pl.DataFrame:
    rows: list[tuple[Any, ...]] = []
    faults = 0
    for cell in distinct:
        verdict = _verdict(cell, coercer, unit)
        if isinstance(verdict, Problem):
            if (faults := faults + 1) == _FAULTS_CURED:
                hurried.set(True)
            rows.append((None, 0, False, verdict.code, verdict.message, verdict.cure))
        elif isinstance(verdict, Notation):
            rows.append((None, _KEY_NUMBERS[verdict.key], False, None, None, None))
        else:
            rows.append((verdict, 0, verdict is None, None, None, None))
    schema: dict[str, Any] = {"value": storage, "key": pl.Int64, "blank": pl.Boolean}
    schema |= dict.fromkeys(FAULT_PARTS, pl.String)
    return pl.DataFrame(rows, schema=schema, orient="row").with_columns(cell=distinct)


def _verdict(cell: Any, coercer: Coercer, unit: str | None) -> Value | Problem | None:
    """A class comes as its position, and a blank as None."""
    if isinstance(cell, str) and not cell.strip():
        return None
    try:
        value = coercer(cell, unit)
    except InputError as error:
        return error.problems[0]
    if isinstance(value, float) and not coercer.rule.bounds.allows(value):
        return out_of_range(coercer.rule, value)
    return coercer.classes.index[str(value)] if coercer.classes else value
