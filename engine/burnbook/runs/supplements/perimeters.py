"""A file's own areas against those of its shapes, and shapes that overlap."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from burnbook.activity.formats import shapes
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.candidates import candidates
from burnbook.activity.layout.column_units import ASSUMED
from burnbook.activity.layout.shape_columns import own_headings
from burnbook.activity.screening.row_account import Tally
from burnbook.errors import InputError, Location, Problem, counted, quoted
from burnbook.evaluation.amounts import area_inputs
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.validation import clean_column
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion
from burnbook.language.values import format_rounded
from burnbook.runs.supplements.records import Records
from burnbook.support import geometry
from burnbook.translation import said

SHAPE = f"{LINE} shape"  # a column that is true for a row whose shape has an area

_DIFFERENT, _OTHER_UNIT = 0.1, 2
_LEAST_PARTS = 0.05  # of a shape, that the columns of a wide table may leave out the rest of
_SLIVER = 0.01  # of the smaller shape: neighbours that were drawn apart overlap by less


def check_areas(
    records: Records, binding: Binding, validator: RecordValidator, mapped: Collection[str]
) -> None:
    """An empty cell takes its shape's area. `mapped` are the inputs whose column the user chose."""
    heading = own_headings(binding.header)[shapes.AREA]
    measured = records.frame[heading.key]
    records.frame = records.frame.with_columns(measured.is_not_null().alias(SHAPE))
    name = next((one for one in area_inputs(validator.graph) if one in binding.sources), None)
    source = binding.sources[name] if name else None
    if source and source.key == heading.key and name not in mapped:
        _check_unread(records, binding, validator, source.rule, measured)
    if not source or source.share or source.key == heading.key:
        return
    name, cells = source.rule.name, records.columns[source.rule.name]
    clean = clean_column(cells, validator.coercers[name], records.units.get(name))
    measured = measured * conversion(shapes.AREA_UNIT, source.rule.unit or "1")(1.0)
    ratios = clean.as_given(validator.coercers[name]) / measured
    ratios = (
        ratios if clean.faults is None else ratios.set(clean.faults["code"].is_not_null(), None)
    )
    if is_wide := source.key != source.headings[0].key:
        parts = records.frame.select(LINE, ratio=ratios)
        ratios = parts.select(pl.col("ratio").sum().over(LINE)).to_series()
    typical = ratios.filter(ratios > 0).median()
    if (
        source.unit_basis == ASSUMED
        and isinstance(typical, float)
        and not (_LEAST_PARTS if is_wide else 1 / _OTHER_UNIT) < typical < _OTHER_UNIT
    ):
        message = (
            f"the column {quoted(source.label)} has no unit, and read in {source.unit} it is"
            f" {format_rounded(typical, 3)} times the shapes' area"
        )
        cure = f"Take the shapes' own with --map {name}={shapes.AREA}, or give --unit {name}=UNIT."
        raise InputError(Problem("ambiguous-unit", message, cure, binding.header.location, name))
    message = said(
        "In some rows the column {column} differs from the shape's area by over a tenth, and is"
        " used.",
        column=quoted(source.label),
    )
    excess = ratios - 1 if is_wide else (ratios - 1).abs()
    records.doubts[Notice("area-differs", message)] = (excess > _DIFFERENT).fill_null(False)
    if not is_wide and (is_empty := cells.is_null() & measured.is_not_null()).any():
        own = measured * conversion(
            source.rule.unit or "1", records.units.get(name) or source.rule.unit or "1"
        )(1.0)
        own = own.cast(pl.String) if cells.dtype == pl.String else own
        records.columns[name] = cells.cast(own.dtype).fill_null(own)
        message = f"Where the column {quoted(source.label)} is empty, the shape's area is used."
        records.doubts[Notice("area-from-shape", message)] = is_empty


def _check_unread(
    records: Records,
    binding: Binding,
    validator: RecordValidator,
    rule: InputRule,
    measured: pl.Series,
) -> None:
    """The shapes' area is used, and no column that states an area's unit agrees with it."""
    stated = [
        one
        for one in candidates(
            binding.header, rule, validator, own_headings(binding.header).values()
        )
        if one.unit and one.heading.key in records.frame.columns
    ]
    misses = []
    for one in stated:
        cells = records.frame[one.heading.key].cast(pl.Float64, strict=False)
        ratio = (cells * conversion(one.unit or "1", shapes.AREA_UNIT)(1.0) / measured).median()
        misses.append(isinstance(ratio, float) and abs(ratio - 1) > _DIFFERENT)
    if stated and all(misses):
        message = (
            f"The shapes' area is used, and the column {quoted(stated[0].name)} differs from it by"
            f" over a tenth. To use the column, name it with --map {rule.name}=COLUMN."
        )
        records.doubts[Notice("area-differs", message)] = measured.is_not_null()


@dataclass
class Perimeters:
    """Those of the rows that were used, by year. It is plain data, so a worker can send it back."""

    years: dict[Any, dict[Location, geometry.Shape]] = field(default_factory=dict)

    def add(self, frame: pl.DataFrame, years: pl.Series, binding: Binding) -> None:
        grid = binding.header.grid
        if any(
            one.share and one.share.key == one.share.headings[0].key
            for one in binding.sources.values()
        ):
            return  # a shape is then repeated for each share of it
        for line, has_area, year in zip(frame[LINE], frame[SHAPE], years, strict=True):
            if has_area:
                self.years.setdefault(year, {})[grid.locate(line)] = grid.shapes[line - 1]

    def merge(self, other: "Perimeters") -> None:
        for year, some in other.years.items():
            self.years.setdefault(year, {}).update(some)

    def report(self, tally: Tally) -> None:
        pairs, area = [], 0.0
        for some in (one for one in self.years.values() if len(one) > 1):
            shapely, places = geometry.shapely(), list(some)
            own = np.array(list(some.values()))
            # One that goes on past the 180th meridian is also met from the other side.
            past = np.flatnonzero(shapely.bounds(own)[:, 2] > 180)
            own = np.append(own, shapely.transform(own[past], lambda xy: xy - (360, 0)))
            places += [places[at] for at in past]
            first, second = shapely.STRtree(own).query(own, "intersects")
            is_new = (first < second) & (first < len(some))
            for one, other in sorted(zip(first[is_new], second[is_new], strict=True)):
                shared = own[one].intersection(own[other])
                if shared.area > _SLIVER * min(own[one].area, own[other].area):
                    pairs.append((places[one], places[other]))
                    area += geometry.hectares(own[one]) * shared.area / own[one].area
        if pairs:
            message = (
                f"The shapes of one year overlap in {counted(len(pairs), 'pair')}, by"
                f" {format_rounded(area)} {shapes.AREA_UNIT} in all, which counts twice. The first"
                f" are {pairs[0][0]} and {pairs[0][1]}."
            )
            tally.warn(Notice("overlapping-shapes", message))
