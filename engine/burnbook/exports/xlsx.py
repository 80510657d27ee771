"""Runs as a workbook: totals, rows and the factors used."""

from pathlib import Path
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.doubts import reach_text
from burnbook.evaluation.traces.text import erratum_text, figure_text
from burnbook.runs.folders.row_reading import rows_frame
from burnbook.runs.folders.row_writing import INPUT, NOTATION
from burnbook.runs.folders.saving import totals_tables
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.usage import Use, find_usage
from burnbook.support.workbooks import add_row, new_sheet

_FACTOR_HEADINGS = {
    "factor": 38,
    "value": 12,
    "unit": 10,
    "low": 10,
    "high": 10,
    "sd": 8,
    "rows": 9,
    "source": 36,
    "reference": 32,
    "rating": 7,
    "pack": 14,
    "applies where": 18,
    "reason": 36,
    "default": 26,
    "erratum": 60,
}


def write_xlsx(runs: list[StoredRun], target: Path) -> None:
    from openpyxl import Workbook

    for run in filter(_is_too_large, runs):
        message = (
            f"a sheet holds up to {limits.WORKBOOK_ROWS:,} rows and {limits.REPORT_CELLS:,} results"
        )
        raise InputError(
            Problem(
                "limit",
                message,
                "Read the run's totals.csv, and the Parquet files in its rows folder.",
                Location(str(run.folder)),
            )
        )
    book = Workbook(write_only=True)
    usages = list(map(find_usage, runs))
    for number, (run, usage) in enumerate(zip(runs, usages, strict=True), 1):
        suffix = f" {number}" * (len(runs) > 1)
        totals = pl.concat(totals_tables(run.result, run.result["groups"]))
        _sheet(book, f"Totals{suffix}", totals.columns, totals.iter_rows())
        _rows(book, f"Rows{suffix}", run)
        factors = new_sheet(
            book, f"Factors{suffix}", list(_FACTOR_HEADINGS), _FACTOR_HEADINGS.values()
        )
        for use in sorted(usage.factors.values(), key=lambda one: one.name):
            add_row(factors, _factor(use))
    about = new_sheet(book, "About", ["run", "item", "text"], [6, 16, 120])
    for number, (run, usage) in enumerate(zip(runs, usages, strict=True), 1):
        facts = [(key, run.manifest.get(key)) for key in ("method", "created", "hash")]
        facts += [("file", one["name"]) for one in run.manifest["inputs"]]
        facts += [("warning", one["message"]) for one in run.result["warnings"]]
        facts += [
            ("change", f"{one['pack']}: {one['name']}: {reach_text(one)}")
            for one in run.result.get("changes", ())
        ]
        for fact in (*facts, *usage.sources.items()):
            add_row(about, [number, *fact])
    book.save(target)


def _is_too_large(run: StoredRun) -> bool:
    rows, groups, outputs = run.result["rows"], run.result["groups"], run.result["totals"]
    lines = max(rows, (len(groups) + 1) * len(outputs))
    return lines > limits.WORKBOOK_ROWS or rows * len(outputs) > limits.REPORT_CELLS


def _sheet(book: Any, title: str, headings: list[str], rows: Any) -> None:
    sheet = new_sheet(book, title, headings, (max(len(heading) + 2, 15) for heading in headings))
    for row in rows:
        add_row(sheet, row)


def _rows(book: Any, title: str, run: StoredRun) -> None:
    frame, graph = (
        rows_frame(run.folder, run.manifest["inputs"], 0, float("inf")),
        run.job.evaluator.graph,
    )
    names = [name for name in frame.columns if not name.endswith(NOTATION)]
    units = {name: one.unit for name, one in graph.outputs.items()} | {
        INPUT + name: one.unit for name, one in graph.inputs.items()
    }
    headings = [
        name if units.get(name) in (None, "1") else f"{name} ({units[name]})" for name in names
    ]
    rows = (
        [row.get(name + NOTATION) or row[name] for name in names]
        for row in frame.iter_rows(named=True)
    )
    _sheet(book, title, headings, rows)


def _factor(use: Use) -> list[Any]:
    entry, change = use.figure, use.figure.get("change")
    return [
        use.name,
        entry.get("notation", entry["value"]),
        entry.get("unit"),
        *entry.get("interval", (None, None)),
        entry.get("sd"),
        use.rows,
        *(entry.get(key) for key in ("source", "reference", "rating")),
        *(change and change.get(key) for key in ("pack", "applies", "reason")),
        figure_text(change["default"]) if change and "default" in change else None,
        erratum_text(entry["erratum"]) if "erratum" in entry else None,
    ]
