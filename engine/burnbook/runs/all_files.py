"""All the files of a run, here or elsewhere, with its folder written whole or not at all."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from burnbook.activity.formats import File
from burnbook.knowledge.loading import RuleFiles
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_writing import write_rows
from burnbook.runs.folders.saving import copy_input, write_manifest, write_results
from burnbook.runs.input_files import check_files, unchanged
from burnbook.runs.joining import join_shares
from burnbook.runs.one_file import FileRun, Job, Progress, Share
from burnbook.runs.result import Run
from burnbook.support.writing import atomically
from burnbook.types.runs import InputFileData, RowsPartData

Outcome = tuple[Share, list[RowsPartData]]  # with its parts of rows, if there is a folder
Executor = Callable[[Job, Sequence[File], Path | None, Progress | None], Iterator[Outcome]]


def run_file(
    job: Job, file: File, position: int, folder: Path | None, progress: Progress | None = None
) -> Outcome:
    with unchanged(file):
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
        return join_shares(job, [share for share, _ in executor(job, files, None, progress)], files)
    with atomically(out, folder=True) as folder:
        # The copies are what is read, so the folder holds exactly what gave its figures.
        copies = [copy_input(file, folder, position) for position, file in enumerate(files)]
        shares, parts = zip(*executor(job, copies, folder, progress), strict=True)
        run = join_shares(job, shares, copies)
        inputs: list[InputFileData] = [
            {"name": copy.name, "path": copy.path.relative_to(folder).as_posix(), "rows": rows}
            for copy, rows in zip(copies, parts, strict=True)
        ]
        write_results(folder, run, inputs)
        (folder / manifest.MAPPING).write_text(job.mapping.to_yaml(), encoding="utf-8")
        write_manifest(folder, job, inputs, rules)
    return run
