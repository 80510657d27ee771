"""Where, when and how large each row of a run is."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.evaluation.amounts import area_inputs
from burnbook.evaluation.tables.strata import ArrayInterpreter, Floats, walk
from burnbook.knowledge.graph import Input
from burnbook.knowledge.rulesets.context import CARRIED
from burnbook.language.units import conversion, converts
from burnbook.language.values import Notation
from burnbook.runs.folders.row_reading import stored_rows
from burnbook.runs.folders.row_writing import INPUT
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.one_file import FileRun
from burnbook.runs.supplements.perimeters import SHAPE
from burnbook.support import geometry

_UNITS = {"longitude": "1", "latitude": "1", "year": "1", "duration": "h"} | {
    name: rule.unit or "1" for name, rule in CARRIED.items()
}


def read_places(run: StoredRun, species: Sequence[str]) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Each row's place, time, heights and `area` in ha; and its masses. The area is that of all
    the rows that one line of a file gave."""
    graph, places, masses = run.job.evaluator.graph, [], []
    for position, _, part in stored_rows(run.folder, run.manifest["inputs"]):
        areas = (_number(run, part, name, "ha") for name in area_inputs(graph))
        columns = {name: _number(run, part, name, unit) for name, unit in _UNITS.items()}
        columns |= {name: _given(run, part, name).cast(pl.String) for name in ("start", "end")}
        columns["area"] = pl.coalesce(*areas, pl.lit(None, pl.Float64))
        columns[SHAPE] = pl.col(SHAPE) if SHAPE in part.columns else pl.lit(False)
        places.append(part.select(LINE, file=pl.lit(position), **columns))
        masses.append(part.select(species))
    rows = pl.concat(places).with_columns(pl.col("area").sum().over("file", LINE))
    node = next(
        (one for one in graph.nodes if isinstance(one, Input) and one.name == "duration"), None
    )
    if node is not None and node.default:
        hours = np.concatenate(list(_durations(run, node)))
        rows = rows.with_columns(pl.Series("duration", hours, nan_to_null=True))
    return rows, pl.concat(masses)


def _given(run: StoredRun, part: pl.DataFrame, name: str) -> pl.Expr:
    constant = run.constants.get(name)
    if INPUT + name in part.columns:
        return pl.col(INPUT + name)
    return pl.lit(constant if isinstance(constant, float | str) else None)


def _number(run: StoredRun, part: pl.DataFrame, name: str, unit: str) -> pl.Expr:
    """A height may be one of the method's own results."""
    graph = run.job.evaluator.graph
    is_result = name in CARRIED and name in graph.outputs and name in part.columns
    own = (graph.outputs if is_result else graph.inputs).get(name)
    if own is None or not own.unit or not converts(own.unit, unit):
        return pl.lit(None, pl.Float64)
    cells = pl.col(name) if is_result else _given(run, part, name)
    return cells.cast(pl.Float64) * conversion(own.unit, unit)(1.0)


def _durations(run: StoredRun, node: Input) -> Iterator[Floats]:
    """Where the method has a default duration, the hours that it took for each row."""
    records, in_hours = run.job.evaluator.records, conversion(node.rule.unit or "1", "h")
    for strata in (part.strata() for part in run.parts()):
        hours = np.full(sum(len(stratum.rows) for stratum in strata), np.nan)
        for stratum in strata:
            for part, _, value in walk(
                stratum,
                lambda some: ArrayInterpreter(records.graph, records.code, some.given),
                lambda one: one.value(node),
            ):
                hours[part.rows] = np.nan if isinstance(value, Notation) else in_hours(value)
        yield hours


def read_shapes(run: StoredRun, rows: pl.DataFrame) -> dict[int, geometry.Shape]:
    """By row, from the copies of the files."""
    shaped = rows.with_row_index().filter(SHAPE).select("index", "file", LINE).rows()
    files = {
        position: FileRun(run.job, run.files[position], position).reader.header.grid.shapes
        for position in {position for _, position, _ in shaped}
    }
    return {row: files[position][line - 1] for row, position, line in shaped}
