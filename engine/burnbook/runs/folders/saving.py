"""Writes the copies, the results and the manifest of a run folder."""

import re
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path, PurePath

import polars as pl

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.evaluation.doubts import doubts
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.loading import RuleFiles
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_reading import readable_rows
from burnbook.runs.input_files import unchanged
from burnbook.runs.job import Job
from burnbook.runs.result import Run
from burnbook.support.csv_files import write_csv
from burnbook.types.runs import GroupData, InputFileData, Label, RunData, TotalData

_LINES_AT_ONCE = 20_000


def copy_input(file: File, folder: Path, position: int) -> File:
    name = re.sub(r"[^\w.-]+", "_", PurePath(file.name).name)[-80:]
    target = folder / "input" / f"{position + 1}-{name}"
    target.parent.mkdir(exist_ok=True)
    with unchanged(file), file.open() as source, target.open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return File(target, file.name)


def write_results(folder: Path, run: Run, inputs: list[InputFileData]) -> None:
    with (folder / manifest.TOTALS).open("w", encoding="utf-8", newline="\n") as stream:
        stream.writelines(run.json_pieces())
    whole = replace(run, groups=()).to_dict()
    write_csv(totals_tables(whole, (one.to_dict() for one in run.groups)), folder / "totals.csv")
    write_csv([run.rejected], folder / manifest.REJECTED)
    if run.rows <= limits.CSV_ROWS and run.rows * len(run.totals) <= limits.RESULTS_AT_ONCE:
        write_csv([readable_rows(folder, inputs, 0, run.rows)], folder / "rows.csv")


def totals_tables(run: RunData, groups: Iterable[GroupData]) -> Iterator[pl.DataFrame]:
    """One line per group and output; the whole comes last, with `total` true."""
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
    types = [pl.Boolean, pl.String, *[pl.Float64] * 3, *[pl.String] * 3, pl.Int64, pl.Float64]
    schema = dict(zip(("total", "output", *figures), types, strict=True))
    schema |= {"basis": pl.String, "remarks": pl.String}
    by: list[str] = []

    def lines(labels: Iterable[Label], totals: dict[str, TotalData]) -> list[list[object]]:
        start = [*(None if one is None else str(one) for one in labels), totals is run["totals"]]
        return [
            [
                *start,
                name,
                *map(one.get, figures),
                run["totals"][name].get("basis"),
                "; ".join(doubts(one)) or None,
            ]
            for name, one in totals.items()
        ]

    def table(rows: list[list[object]]) -> pl.DataFrame:
        return pl.DataFrame(
            rows, pl.Schema({f"by:{name}": pl.String for name in by} | schema), orient="row"
        )

    held: list[list[object]] = []
    for group in groups:
        by = list(group["by"])
        held += lines(group["by"].values(), group["totals"])
        if len(held) > _LINES_AT_ONCE:
            yield table(held)
            held = []
    yield table(held + lines([None] * len(by), run["totals"]))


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
    if job.side_files:
        copies = job.side_files.items()
        data["side_files"] = {name: one.path.relative_to(folder).as_posix() for name, one in copies}
    manifest.seal(folder, data)
