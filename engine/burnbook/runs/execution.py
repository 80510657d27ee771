"""Runs a method over files, and writes the run's folder: whole, or not at all."""

import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path, PurePath
from typing import Any

import polars as pl

from burnbook.activity.file_run import FileRun, Job, Progress, Share
from burnbook.activity.formats import File
from burnbook.activity.running import Run, check_files, join_shares
from burnbook.activity.saving import write_csv
from burnbook.knowledge.loading import RuleFiles
from burnbook.knowledge.schemas import FORMAT
from burnbook.runs import manifest
from burnbook.runs.row_files import write_rows
from burnbook.runs.row_tables import readable_rows
from burnbook.writing import atomically

Outcome = tuple[Share, list[dict[str, Any]]]  # with its parts of rows, if there is a folder
Executor = Callable[[Job, Sequence[File], Path | None, Progress | None], Iterator[Outcome]]

_CSV_ROWS = 100_000


def run_file(
    job: Job, file: File, position: int, folder: Path | None, progress: Progress | None = None
) -> Outcome:
    run = FileRun(job, file, position)
    if folder:
        return run.share, write_rows(run, folder, position, progress)
    for _ in run.blocks(progress):
        pass
    return run.share, []


def locally(
    job: Job, files: Sequence[File], folder: Path | None, progress: Progress | None
) -> Iterator[Outcome]:
    for position, file in enumerate(files):
        yield run_file(job, file, position, folder, progress)


def execute(
    job: Job,
    files: Sequence[File],
    rules: RuleFiles,
    out: Path | None = None,
    progress: Progress | None = None,
    executor: Executor = locally,
) -> Run:
    check_files(files)
    if out is None:
        return join_shares(job, [share for share, _ in executor(job, files, None, progress)])
    with atomically(out, folder=True) as folder:
        # The copies are what is read, so the folder holds exactly what gave its figures.
        copies = [_copied(file, folder, position) for position, file in enumerate(files)]
        shares, parts = zip(*executor(job, copies, folder, progress), strict=True)
        run = join_shares(job, shares)
        inputs = [
            {"name": copy.name, "path": copy.path.relative_to(folder).as_posix(), "rows": rows}
            for copy, rows in zip(copies, parts, strict=True)
        ]
        write_results(folder, run, inputs)
        (folder / manifest.MAPPING).write_text(job.mapping.to_yaml(), encoding="utf-8")
        _write_manifest(folder, job, inputs, rules)
    return run


def _copied(file: File, folder: Path, position: int) -> File:
    name = re.sub(r"[^\w.-]+", "_", PurePath(file.name).name)[-80:]
    target = folder / "input" / f"{position + 1}-{name}"
    target.parent.mkdir(exist_ok=True)
    with file.open() as source, target.open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return File(target, file.name)


def write_results(folder: Path, run: Run, inputs: list[dict[str, Any]]) -> None:
    data = run.to_dict()
    manifest.write_json(folder / manifest.TOTALS, data)
    write_csv(totals_table(data), folder / "totals.csv")
    write_csv(run.rejected, folder / manifest.REJECTED)
    if run.rows <= _CSV_ROWS:
        write_csv(readable_rows(folder, inputs, 0, run.rows), folder / "rows.csv")


def totals_table(data: dict[str, Any]) -> pl.DataFrame:
    """One line per group and output; the whole comes last, with `total` true."""
    by = list(data["groups"][0]["by"]) if data["groups"] else []
    figures = ("value", "low", "high", "unit", "notation", "reason", "rows_not_estimated")
    lines = [
        [
            *(None if label is None else str(label) for label in labels),
            group is data,
            name,
            *(total.get(key) for key in figures),
        ]
        for group in (*data["groups"], data)
        for labels in [group["by"].values() if group is not data else [None] * len(by)]
        for name, total in group["totals"].items()
    ]
    types = [pl.Boolean, pl.String, *[pl.Float64] * 3, *[pl.String] * 3, pl.Int64]
    schema = {f"by:{name}": pl.String for name in by} | dict(
        zip(("total", "output", *figures), types, strict=True)
    )
    return pl.DataFrame(lines, schema=pl.Schema(schema), orient="row")


def _write_manifest(folder: Path, job: Job, inputs: list[dict[str, Any]], rules: RuleFiles) -> None:
    data = {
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
