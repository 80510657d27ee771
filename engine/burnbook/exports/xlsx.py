"""Runs as a workbook: totals, rows and the factors used."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.doubts import reach_text
from burnbook.evaluation.traces.text import erratum_text, figure_text
from burnbook.exports.chapter.words import glossary_of
from burnbook.exports.workbooks.large_sheet import Cells, save_with_rows
from burnbook.runs.folders.row_reading import rows_frame
from burnbook.runs.folders.row_writing import INPUT, NOTATION
from burnbook.runs.folders.saving import totals_tables
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.notes import read_notes
from burnbook.runs.review.usage import Usage, Use, find_usage
from burnbook.support.workbooks import add_row, new_sheet
from burnbook.translation import _, notice_of_translation, translated


def _factor_headings() -> dict[str, int]:
    """With their widths."""
    return {
        _("factor"): 38,
        _("value"): 12,
        _("unit"): 10,
        _("low"): 10,
        _("high"): 10,
        _("sd"): 8,
        _("rows"): 9,
        _("source"): 36,
        _("reference"): 32,
        _("rating"): 7,
        _("pack"): 14,
        _("applies where"): 18,
        _("reason"): 36,
        _("default"): 26,
        _("erratum"): 60,
        _("title"): 44,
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
    large: dict[Any, tuple[pl.DataFrame, Cells]] = {}
    for number, (run, usage) in enumerate(zip(runs, usages, strict=True), 1):
        suffix = f" {number}" * (len(runs) > 1)
        totals = pl.concat(totals_tables(run.result, run.result["groups"]))
        _sheet(book, _("Totals") + suffix, totals.columns, totals.iter_rows())
        large |= _rows(book, _("Rows") + suffix, run)
        widths, titles = _factor_headings(), glossary_of(run.job.evaluator.graph)
        factors = new_sheet(book, _("Factors") + suffix, list(widths), widths.values())
        for use in sorted(usage.factors.values(), key=lambda one: one.name):
            add_row(factors, [*_factor(use), titles.name(use.name)])
    about = new_sheet(book, _("About"), [_("run"), _("item"), _("text")], [6, 16, 120])
    for number, (run, usage) in enumerate(zip(runs, usages, strict=True), 1):
        for fact in _facts(run, usage):
            add_row(about, [number, *fact])
    save_with_rows(book, large, target)


def _facts(run: StoredRun, usage: Usage) -> Iterator[tuple[str, str]]:
    manifest, titles = run.manifest, glossary_of(run.job.evaluator.graph)
    yield from (
        (_("method"), manifest["method"]),
        (_("created"), manifest["created"]),
        (_("hash"), manifest["hash"]),
    )
    yield from ((_("file"), one["name"]) for one in manifest["inputs"])
    yield from ((_("warning"), translated(one["message"])) for one in run.result["warnings"])
    for change in run.result.get("changes", ()):
        yield _("change"), f"{change['pack']}: {change['name']}: {reach_text(change)}"
    for note in read_notes(run.folder, manifest["hash"]):
        by = _("{name} (as typed), {time}", name=note["name"], time=note["time"])
        parts = (by, titles.subject(note.get("about", {})), note["text"])
        yield (
            _("signed off") if note["kind"] == "sign-off" else _("comment"),
            ": ".join(filter(None, parts)),
        )
    yield from ((translated(name), translated(text)) for name, text in usage.sources.items())
    yield from ((_("language"), text) for text in notice_of_translation())


def _is_too_large(run: StoredRun) -> bool:
    rows, groups, outputs = run.result["rows"], run.result["groups"], run.result["totals"]
    lines = max(rows, (len(groups) + 1) * len(outputs))
    return lines > limits.WORKBOOK_ROWS or rows * len(outputs) > limits.REPORT_CELLS


def _sheet(book: Any, title: str, headings: list[str], rows: Any) -> Any:
    sheet = new_sheet(book, title, headings, (max(len(heading) + 2, 15) for heading in headings))
    for row in rows:
        add_row(sheet, row)
    return sheet


def _rows(book: Any, title: str, run: StoredRun) -> dict[Any, tuple[pl.DataFrame, Cells]]:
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
    cells = [[one for one in (name + NOTATION, name) if one in frame.columns] for name in names]
    return {_sheet(book, title, headings, ()): (frame, cells)}


def _factor(use: Use) -> list[Any]:
    entry, change = use.figure, use.figure.get("change")
    return [
        use.name,
        entry.get("notation", entry["value"]),
        entry.get("unit"),
        *entry.get("interval", (None, None)),
        entry.get("sd"),
        use.rows,
        *(
            translated(text) if text else None
            for text in (entry.get("source"), entry.get("reference"))
        ),
        entry.get("rating"),
        *(change and change.get(key) for key in ("pack", "applies", "reason")),
        figure_text(change["default"]) if change and "default" in change else None,
        erratum_text(entry["erratum"]) if "erratum" in entry else None,
    ]
