"""Writes the copies, the results and the manifest of a run folder."""

import re
import shutil
from datetime import UTC, datetime
from pathlib import Path, PurePath

import polars as pl

from burnbook.activity.formats import File
from burnbook.evaluation.totals.doubts import doubts
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.loading import RuleFiles
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_reading import readable_rows
from burnbook.runs.input_files import unchanged
from burnbook.runs.one_file import Job
from burnbook.runs.result import Run
from burnbook.support.csv_files import write_csv
from burnbook.types.runs import InputFileData, RunData

_CSV_ROWS = 100_000


def copy_input(file: File, folder: Path, position: int) -> File:
    name = re.sub(r"[^\w.-]+", "_", PurePath(file.name).name)[-80:]
    target = folder / "input" / f"{position + 1}-{name}"
    target.parent.mkdir(exist_ok=True)
    with unchanged(file), file.open() as source, target.open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return File(target, file.name)


def write_results(folder: Path, run: Run, inputs: list[InputFileData]) -> None:
    data = run.to_dict()
    manifest.write_json(folder / manifest.TOTALS, data)
    write_csv(totals_table(data), folder / "totals.csv")
    write_csv(run.rejected, folder / manifest.REJECTED)
    if run.rows <= _CSV_ROWS:
        write_csv(readable_rows(folder, inputs, 0, run.rows), folder / "rows.csv")


def totals_table(data: RunData) -> pl.DataFrame:
    """One line per group and output; the whole comes last, with `total` true."""
    by = list(data["groups"][0]["by"]) if data["groups"] else []
    figures = (
        "value",
        "low",
        "high",
        "unit",
        "notation",
        "reason",
        "rows_not_estimated",
        "coverage",
    )
    parts = [(list(group["by"].values()), group["totals"]) for group in data["groups"]]
    parts.append(([None] * len(by), data["totals"]))
    lines = [
        [
            *(None if label is None else str(label) for label in labels),
            totals is data["totals"],
            name,
            *(total.get(key) for key in figures),
            data["totals"][name].get("basis"),
            "; ".join(doubts(total)) or None,
        ]
        for labels, totals in parts
        for name, total in totals.items()
    ]
    types = [
        pl.Boolean,
        pl.String,
        *[pl.Float64] * 3,
        *[pl.String] * 3,
        pl.Int64,
        pl.Float64,
        *[pl.String] * 2,
    ]
    schema = {f"by:{name}": pl.String for name in by} | dict(
        zip(("total", "output", *figures, "basis", "remarks"), types, strict=True)
    )
    return pl.DataFrame(lines, schema=pl.Schema(schema), orient="row")


def write_manifest(folder: Path, job: Job, inputs: list[InputFileData], rules: RuleFiles) -> None:
    data: dict[str, object] = {
        "format": FORMAT,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        **manifest.about_method(job.evaluator.graph),
        "options": {
            "skip_invalid": job.skip_invalid,
            "uncertainty": job.uncertainty and job.uncertainty.to_dict(),
        },
        "inputs": inputs,
        "rules": rules.write(folder),
    }
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    data["files"] = {
        path.relative_to(folder).as_posix(): manifest.file_hash(path) for path in files
    }
    manifest.write_json(folder / manifest.MANIFEST, data | {"hash": manifest.digest(data)})
