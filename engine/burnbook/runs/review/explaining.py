"""One row's trace, led back to the cells of the user's file."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.headings import SHIFT, Heading
from burnbook.activity.layout.sources import Source
from burnbook.activity.layout.wide_and_long import CLASS, ORIGIN
from burnbook.activity.reading import FileReader
from burnbook.activity.screening import sifting
from burnbook.errors import BurnbookError, InputError, Problem, listing
from burnbook.evaluation.amounts import adds_up, amounts
from burnbook.evaluation.entries import describe_value, filled
from burnbook.evaluation.records.results import Layout, Outline, Output, Result
from burnbook.knowledge.graph import computed_outputs
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import Notation, Value
from burnbook.runs.evaluating import JOINED
from burnbook.runs.folders.row_reading import stored_rows
from burnbook.runs.folders.row_writing import INPUT, NOTATION
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.one_file import FileRun
from burnbook.runs.review.series import ROUNDING, stored_notation
from burnbook.runs.supplements.cover import COVER
from burnbook.runs.supplements.perimeters import SHAPE
from burnbook.runs.supplements.records import FILLED
from burnbook.translation import said
from burnbook.types.results import OriginData, OutputData, TraceData, TraceStepData

_CORRECTED = said(
    "An earlier release stored this figure. This release corrects it to the one below."
)


def explain_row(run: StoredRun, number: int) -> Result:
    """The result of the row that has this number in the run, counted from 1."""
    if not 1 <= number <= run.result["rows"]:
        raise InputError(
            Problem(
                "usage",
                f"the run has no row {number}",
                f"Give one from 1 to {run.result['rows']:,}.",
                field="row",
            )
        )
    ((position, _, part),) = stored_rows(run.folder, run.manifest["inputs"], number - 1, 1)
    row, evaluator = part.row(0, named=True), run.job.evaluator
    record = {
        name: value.key if isinstance(value, Notation) else value
        for name, value in run.constants.items()
    }
    for name in evaluator.graph.inputs:
        if (value := row.get(INPUT + name + NOTATION) or row.get(INPUT + name)) is not None:
            record[name] = value
    result = evaluator.records.evaluate(record)
    origins: dict[str, OriginData] = {
        name: {"place": said("set for all rows")} for name in run.constants
    }
    corrected = _corrected(run, row, result) if run.other_release else {}
    if corrected:
        message = (
            f"Burnbook {run.other_release} stored {listing(corrected)} as shown. "
            "This release gives another figure, which the trace has below it."
        )
        result.warnings += (Notice("recalculated", message),)
    if position < len(run.files):
        origins |= _origins(run, position, row)
    else:
        made = (name for name in record if name not in run.constants)
        origins |= {name: {"place": _as_filled(row[FILLED].split("; ")[0])} for name in made}
    origins |= _joined_origins(run, row)
    if how := row.get(COVER):
        for name in (name for name in amounts(evaluator.graph) if name in origins):
            origins[name]["share"] = " and ".join(filter(None, (origins[name].get("share"), how)))
        if run.job.cover and run.job.cover.input:
            origins[run.job.cover.input] = {"place": f"from {how.partition('the share of ')[2]}"}
    if FILLED in row:
        result.warnings += (
            Notice("filled-years", f"This row rests on filled years: {row[FILLED]}."),
        )
    result._layout = _AsStored(result._layout, result._layout.outline, origins, corrected)
    return result


def _as_filled(how: str) -> str:
    return said("filled: {how}", how=how)


def _corrected(run: StoredRun, row: dict[str, Any], result: Result) -> dict[str, float | Notation]:
    """The stored figures that this release would not give."""
    found: dict[str, float | Notation] = {}
    for name in computed_outputs(run.job.evaluator.graph):
        stored, key, today = row[name], row.get(name + NOTATION), result[name]
        if key != today.notation and key:
            found[name] = stored_notation(run.result["totals"].get(name, {"value": None}), key)
        elif not key and (
            today.value is None or not math.isclose(stored, today.value, rel_tol=ROUNDING)
        ):
            found[name] = stored
    return found


@dataclass
class _AsStored:
    """A record's results with the places of its inputs, and any figure as it was stored."""

    evaluated: Layout
    outline: Outline
    origins: dict[str, OriginData]
    corrected: dict[str, float | Notation]

    def read(self, registers: list[Any], name: str) -> float | Notation:
        return self.corrected.get(name, self.evaluated.read(registers, name))

    def figures(self, registers: list[Any]) -> dict[str, OutputData]:
        return {
            name: Output._of(self.read(registers, name), unit).to_dict()
            for name, unit in self.outline.units.items()
        }

    def trace(self, given: dict[str, Value]) -> TraceData:
        trace = self.evaluated.trace(given)
        for name, entry in trace["steps"].items():
            if entry["kind"] == "input" and name in self.origins:
                entry["origin"] = self.origins[name].copy()
        for name, value in self.corrected.items():
            step = {"kind": "step", "note": _CORRECTED, "uses": [trace["outputs"][name]]}
            figure = describe_value(value, self.outline.units[name])
            trace["steps"][label := f"{name}, as stored"] = filled(TraceStepData, figure, step)
            trace["outputs"][name] = label
        return trace


def _joined_origins(run: StoredRun, row: dict[str, Any]) -> dict[str, OriginData]:
    origins: dict[str, OriginData] = {}
    for number, join in enumerate(run.job.joins):
        if (at := row.get(f"{JOINED} {number}")) is None:
            continue
        if how := join.rows[at].get(FILLED):
            origins |= {name: {"place": _as_filled(how)} for name in join.inputs}
        else:
            cells = _cells_of(join.reader, join.rows[at]["#place"], checked=False)
            origins |= {name: cells[name] for name in join.inputs}
    return origins


def _origins(run: StoredRun, position: int, row: dict[str, Any]) -> dict[str, OriginData]:
    """A release that reads the file otherwise can say only which line an input came from."""
    if not run.other_release:
        return _cells_of(FileRun(run.job, run.files[position], position).reader, row, checked=False)
    place = f"{run.files[position].name}, line {row[LINE]}"
    origins: dict[str, OriginData] = {
        name: {"place": place}
        for name in run.job.evaluator.graph.inputs
        if name not in run.constants
    }
    with suppress(BurnbookError, LookupError):
        origins |= _cells_of(
            FileRun(run.job, run.files[position], position).reader, row, checked=True
        )
    return origins


def _cells_of(reader: FileReader, row: dict[str, Any], *, checked: bool) -> dict[str, OriginData]:
    """If `checked`, a unit is named only where it gives the stored value."""
    binding, origins = reader.binding, dict[str, OriginData]()
    header = binding.header
    lines = {name: row.get(f"{LINE} {name}") or row[LINE] for name in binding.sources}
    cells: dict[int, dict[str, Any]] = {}
    shift = row.get(SHIFT, 0)
    for chunk in map(sifting.without_empty_rows, header.chunks()):
        chunk = reader.merged.filled(chunk)[0]
        chunk = chunk.filter(pl.col(SHIFT) == shift) if header.blocks else chunk
        cells |= {
            one[LINE]: one
            for one in chunk.filter(chunk[LINE].is_in(list(lines.values()))).iter_rows(named=True)
        }
        if cells.keys() >= set(lines.values()):
            break
    for name, source in binding.sources.items():
        heading = _heading_of(source, row)
        line, is_heading = lines[name], source.key == CLASS
        origin: OriginData = {
            "place": str(
                header.grid.locate(header.line if is_heading else line, heading.index + shift)
            ),
            "column": heading.label,
        }
        origins[name] = origin
        if not is_heading:
            origin["text"] = str(cells[line][heading.key])
            if cells[line][heading.key] is None and row.get(SHAPE) and adds_up(source.rule):
                origins[name] = {
                    "place": said("the area of the shape of {place}", place=origin["place"])
                }
        if source.share:
            share = _heading_of(source.share, row)
            text = str(cells[line][share.key])
            sign = " %" * (source.share.unit == "%" and "%" not in text)
            origin["share"] = said(
                "{value} in the column {column}", value=text + sign, column=share.label
            )
        if (
            source.unit
            and not source.unit_key
            and (
                not checked
                or source.share
                or _gives(reader, name, origin["text"], row.get(INPUT + name))
            )
        ):
            origin["unit"] = source.unit
    if "start" in origins:
        origins.setdefault("year", origins["start"])
    return origins


def _heading_of(source: Source, row: dict[str, Any]) -> Heading:
    """Of a wide table's columns, the one that the row came from."""
    return next(
        one for one in source.headings if len(source.headings) == 1 or one.index == row[ORIGIN]
    )


def _gives(reader: FileReader, name: str, text: str, stored: float | None) -> bool:
    cell = reader.cells.numbers[name].read(pl.Series([text]), pl.Series([1]))[0]
    value = stored and reader.validator.coercers[name](cell, reader.binding.sources[name].unit)
    return not isinstance(value, float) or math.isclose(value, stored or 0, rel_tol=ROUNDING)
