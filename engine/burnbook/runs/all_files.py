"""All the files of a run, here or elsewhere, with its folder written whole or not at all."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from burnbook import limits
from burnbook.activity.formats import File
from burnbook.knowledge.loading import RuleFiles
from burnbook.runs.evaluating import Evaluation
from burnbook.runs.filled_years import NAME as FILLED_NAME
from burnbook.runs.filled_years import FilledYears
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_writing import write_rows
from burnbook.runs.folders.saving import copy_input, write_manifest, write_results
from burnbook.runs.input_files import check_files, unchanged
from burnbook.runs.job import Job, Progress, Share
from burnbook.runs.merging import merge_shares
from burnbook.runs.one_file import FileRun
from burnbook.runs.result import Run
from burnbook.runs.side_files import without_side_files
from burnbook.runs.supplements.raster import Window
from burnbook.support.writing import atomically
from burnbook.types.runs import InputFileData, RowsPartData

Outcome = tuple[Share, list[RowsPartData]]  # with its parts of rows, if there is a folder
Executor = Callable[[Job, Sequence[File], Path | None, Progress | None], Iterator[Outcome]]


def run_file(
    job: Job, file: File, position: int, folder: Path | None, progress: Progress | None = None
) -> Outcome:
    with unchanged(file):
        run = FileRun(job, file, position, totals_only=folder is None)
        return _outcome(run, position, folder, progress)


def _outcome(
    run: Evaluation, position: int, folder: Path | None, progress: Progress | None
) -> Outcome:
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


def evaluate_files(
    job: Job,
    files: Sequence[File],
    folder: Path | None,
    progress: Progress | None = None,
    executor: Executor = locally,
) -> tuple[Run, list[list[RowsPartData]], set[Window]]:
    """With the parts of rows of each file and of any filled years, and the windows of a map."""
    outcomes = list(executor(job, files, folder, progress))
    shares = [share for share, _ in outcomes]
    is_sound = job.skip_invalid or not any(share.rejects.causes for share in shares)
    if (
        job.mapping.get("fill") is not None
        and is_sound
        and (filled := FilledYears(job, shares)).made
    ):
        outcomes.append(_outcome(filled, len(files), folder, None))
    shares = [share for share, _ in outcomes]
    return (
        merge_shares(job, shares, files),
        [parts for _, parts in outcomes],
        shares[0].cover.windows,
    )


def listed_inputs(
    files: Sequence[File], folder: Path, parts: list[list[RowsPartData]]
) -> list[InputFileData]:
    inputs: list[InputFileData] = [
        {"name": file.name, "path": file.path.relative_to(folder).as_posix(), "rows": rows}
        for file, rows in zip(files, parts, strict=False)
    ]
    for rows in parts[len(files) :]:
        inputs.append({"name": FILLED_NAME, "path": manifest.MAPPING, "rows": rows, "filled": True})
    return inputs


def _is_large(file: File) -> bool:
    return file.path.is_file() and file.path.stat().st_size > limits.WHOLE_MAP_BYTES


def execute(
    job: Job,
    files: Sequence[File],
    rules: RuleFiles,
    out: Path | None = None,
    progress: Progress | None = None,
    executor: Executor = locally,
) -> Run:
    check_files(files := without_side_files(files, job.side_files))
    if out is None:
        return evaluate_files(job, files, None, progress, executor)[0]
    with atomically(out, folder=True) as folder:
        # The copies are what is read, so the folder holds exactly what gave its figures.
        copies = [copy_input(file, folder, position) for position, file in enumerate(files)]
        large = job.mapping.section("cover").get("raster")
        large = large if large and _is_large(job.side_files[large]) else None
        beside = {
            name: one if name == large else copy_input(one, folder, at)
            for at, (name, one) in enumerate(job.side_files.items(), len(files))
        }
        job = replace(job, side_files=beside)
        with unchanged(beside[large]) if large else nullcontext():
            run, parts, windows = evaluate_files(job, copies, folder, progress, executor)
            if large and job.cover:
                job.cover.raster.write_windows(windows, kept := folder / "input" / "windows.tif")
                job = replace(job, side_files=beside | {large: File(kept, large)})
        inputs = listed_inputs(copies, folder, parts)
        write_results(folder, run, inputs)
        (folder / manifest.MAPPING).write_text(job.mapping.to_yaml(), encoding="utf-8")
        write_manifest(folder, job, inputs, rules)
    return run
