"""One row's trace, led back to the cells of the user's file."""

from copy import deepcopy
from typing import Any

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.wide_and_long import CLASS, ORIGIN
from burnbook.errors import InputError, Problem
from burnbook.evaluation.records.results import Result
from burnbook.evaluation.traces.text import Trace
from burnbook.language.values import Notation
from burnbook.runs.folders.row_reading import stored_rows
from burnbook.runs.folders.row_writing import INPUT, NOTATION
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.one_file import FileRun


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
    origins = {name: {"place": "set for all rows"} for name in run.constants} | _origins(
        run, position, row
    )
    trace = result.trace.to_dict()
    for name, step in trace["steps"].items():
        if step["kind"] == "input" and name in origins:
            step["origin"] = origins[name]
    result._trace = Trace(lambda: deepcopy(trace))
    return result


def _origins(run: StoredRun, position: int, row: dict[str, Any]) -> dict[str, dict[str, Any]]:
    binding = FileRun(run.job, run.files[position], position).reader.binding
    header, origins = binding.header, {}
    lines = {name: row.get(f"{LINE} {name}") or row[LINE] for name in binding.sources}
    cells: dict[int, dict[str, Any]] = {}
    for chunk in header.grid.chunks(header.first_line, len(header.headings)):
        cells |= {
            one[LINE]: one
            for one in chunk.filter(chunk[LINE].is_in(list(lines.values()))).iter_rows(named=True)
        }
        if cells.keys() >= set(lines.values()):
            break
    for name, source in binding.sources.items():
        heading = source.headings[0] if len(source.headings) == 1 else header.headings[row[ORIGIN]]
        line, is_heading = lines[name], source.key == CLASS
        origin = {
            "place": str(header.grid.locate(header.line if is_heading else line, heading.index)),
            "column": heading.label,
        }
        if not is_heading:
            origin["text"] = str(cells[line][heading.key])
        origins[name] = origin | (
            {"unit": source.unit} if source.unit and not source.unit_key else {}
        )
    return {"year": origins["start"]} | origins if "start" in origins else origins
