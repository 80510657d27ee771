"""Saved runs: explaining, verifying, comparing and reporting them."""

from collections.abc import Iterable
from copy import deepcopy
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from burnbook.errors import InputError, Problem, quoted
from burnbook.evaluation.description import describe_method
from burnbook.evaluation.records.results import Result
from burnbook.exports.gridding import Gridding
from burnbook.library import load, saved_evaluator
from burnbook.support.forking import require_threads
from burnbook.support.writing import atomically
from burnbook.types.results import WarningData
from burnbook.types.review import (
    DiffData,
    ExplanationData,
    FilledData,
    GridData,
    NoteData,
    ReportFormat,
    SubjectData,
)
from burnbook.types.rules import MethodData
from burnbook.types.runs import GroupData, ManifestData, RunData

if TYPE_CHECKING:
    import polars as pl

    from burnbook.evaluation.tables.evaluator import TableEvaluator
    from burnbook.markup import Glossary
    from burnbook.runs.folders.stored import StoredRun


class RunFolder:
    """Get one from `open_run`. All but `verify` refuse a folder whose hashes do not match."""

    def __init__(self, path: Path, plugins: Iterable[Any]) -> None:
        from burnbook.runs.folders.stored import StoredRun

        self.path, self._plugins = path, list(plugins)
        self._unchecked = StoredRun(path, partial(saved_evaluator, plugins=self._plugins))

    @property
    def _stored(self) -> "StoredRun":
        require_threads()
        return self._checked

    @cached_property
    def _checked(self) -> "StoredRun":
        return self._unchecked.require_unaltered()

    def __reduce__(self) -> tuple[Any, ...]:
        return RunFolder, (self.path.absolute(), self._plugins)

    def __repr__(self) -> str:
        return f"<RunFolder {self.path}>"

    @property
    def manifest(self) -> ManifestData:
        """What was run, when and with what; schemas/run.schema.json describes it."""
        return deepcopy(self._unchecked.manifest)

    def describe(self) -> MethodData:
        """The run's method, as `Method.describe` gives it, from the rules in the folder."""
        return deepcopy(describe_method(self._stored.job.evaluator.graph))

    def to_dict(self) -> RunData:
        """The totals, as `run --json` printed them."""
        return deepcopy(self._checked.result)

    def rows(self, offset: int = 0, count: int | None = None) -> "pl.DataFrame":
        """Per-row results: `row`, `file`, `line`, `by:…`, `input:…`, outputs and `…:notation`."""
        from burnbook.runs.folders.row_reading import rows_frame

        return rows_frame(
            self.path,
            self._stored.manifest["inputs"],
            offset,
            float("inf") if count is None else count,
        )

    def scan_rows(self) -> "pl.LazyFrame":
        """The same, to sort, filter or add up with no need to hold them all."""
        from burnbook.runs.folders.row_reading import scan_rows

        return scan_rows(self.path, self._stored.manifest["inputs"])

    def shapes(self) -> dict[int, Any]:
        """The Shapely perimeter of each row that has one, in degrees, by the row's number."""
        from burnbook.exports.gridding.places import read_places, read_shapes

        shapes = read_shapes(self._stored, read_places(self._stored, [])[0])
        return {at + 1: shape for at, shape in shapes.items()}

    def glossary(self) -> "Glossary":
        """The titles of its rules, for the parts of `markup`."""
        from burnbook.exports.chapter.words import glossary_of

        return glossary_of(self._stored.job.evaluator.graph)

    def notes(self) -> list[NoteData]:
        """The comments and sign-offs that are bound to its hash, oldest first."""
        from burnbook.runs.review.notes import read_notes

        return read_notes(self.path, self._unchecked.manifest["hash"])

    def add_note(
        self, name: str, text: str = "", *, about: SubjectData | None = None, sign_off: bool = False
    ) -> NoteData:
        """It is kept beside the folder. Nothing checks the `name`."""
        from burnbook.runs.review.notes import add_note

        return add_note(
            self.path, self._checked.manifest["hash"], name, text, about, signs=sign_off
        )

    def explain_row(self, row: int) -> Result:
        """The result of one row, counted from 1, whose trace leads to the cells of the file."""
        from burnbook.runs.review.explaining import explain_row

        return explain_row(self._stored, row)

    def explain_totals(self, *outputs: str) -> ExplanationData:
        """How much of each total comes from each group, and rests on each factor."""
        from burnbook.runs.review.usage import explain_totals

        return deepcopy(explain_totals(self._stored, outputs))

    def series(self) -> list[GroupData]:
        """The totals by year, shaped like `groups`, with intervals if the run has them."""
        from burnbook.runs.review.series import totals_by_year

        return [
            group.to_dict()
            for group in totals_by_year(self._stored, self._stored.job.uncertainty).years.values()
        ]

    def grid(
        self, out: str | PathLike[str], gridding: Gridding | None = None, *, overwrite: bool = False
    ) -> GridData:
        """Write the masses on a grid, as .nc or .csv, and return what became of each."""
        from burnbook.exports.gridding.long_csv import write_long_csv
        from burnbook.exports.gridding.netcdf import write_netcdf
        from burnbook.exports.gridding.placing import Placement

        write = {".nc": write_netcdf, ".nc4": write_netcdf, ".csv": write_long_csv}.get(
            Path(out).suffix.lower()
        )
        if write is None:
            raise InputError(
                Problem(
                    "usage",
                    f"a grid cannot be called {Path(out).name}",
                    "End its name in .nc or .csv.",
                )
            )
        with atomically(Path(out), overwrite=overwrite) as draft:
            placement = Placement(self._stored, gridding or Gridding(), _installed)
            write(placement, draft)
            return placement.balance()

    def grid_totals(self, gridding: Gridding | None = None) -> "tuple[pl.DataFrame, GridData]":
        """The masses of each cell that has any, over the whole period, and what `grid` returns."""
        from burnbook.exports.gridding.placing import Placement

        placement = Placement(self._stored, gridding or Gridding(), _installed)
        return placement.cell_totals(), placement.balance()

    def verify(self) -> list[Problem]:
        """Each altered file, and each figure that does not follow from the folder's contents."""
        from burnbook.runs.review.verifying import verify

        require_threads()
        return verify(self._unchecked)


def _installed(method: str) -> "TableEvaluator":
    return load().method(method)._tables


def open_run(path: str | PathLike[str], *, plugins: Iterable[Any] = ()) -> RunFolder:
    """`plugins` are needed only where the run's method calls one that is not installed."""
    return RunFolder(Path(path), plugins)


def diff(old: RunFolder, new: RunFolder) -> DiffData:
    """The change by output and year, split into activity, each changed factor and method."""
    from burnbook.runs.review.comparing import compare

    return deepcopy(compare(old._stored, new._stored))


class Reported(list[WarningData]):
    """A report's warnings. After `into`, `sheets` says what was filled, skipped and overwritten."""

    sheets: FilledData | None = None


def report(
    *runs: RunFolder,
    format: ReportFormat,
    out: str | PathLike[str],
    into: str | PathLike[str] | None = None,
    overwrite: bool = False,
    country: str | None = None,
    date: str | None = None,
    version: str | None = None,
    lang: str = "en",
) -> Reported:
    """Write a report of runs, and return its warnings and the runs'.

    With `into`, the NFR or CRT rows are filled in a copy of that workbook. `country`, `date` and
    `version` head each sheet. For `crt`, an `out` with no suffix is a folder of years.
    `lang` is that of an html, docx or xlsx report, which also shows the runs' notes.
    """
    if format not in get_args(ReportFormat) or not runs:
        raise InputError(
            Problem(
                "usage",
                f"there is no report {quoted(format)} of {len(runs)} runs",
                "Give runs, and nfr, crt, docx, html or xlsx.",
                field="format",
            )
        )
    if into and (format not in ("nfr", "crt") or Path(into).resolve() == Path(out).resolve()):
        raise InputError(
            Problem(
                "usage",
                "only a copy of an NFR or CRT workbook can be filled",
                "Use --format nfr or crt, and another name for --out.",
            )
        )
    if format in ("html", "xlsx") and (country or date or version):
        message = f"the {format} report has no country, date or version"
        raise InputError(Problem("usage", message, "Use --format nfr, or leave them out."))
    if format in ("nfr", "crt") and lang != "en":
        message = f"the {format.upper()} tables are in English, as their template is"
        raise InputError(Problem("usage", message, "Leave out the language.", field="lang"))
    has_macros = [Path(one).suffix.lower() == ".xlsm" for one in (into or "", out)]
    if format != "html" and len(set(has_macros)) > 1:
        suffix = ".xlsm" if has_macros[0] else ".xlsx"
        message = f"this workbook is an {suffix[1:]}, which would not open as {Path(out).name}"
        raise InputError(Problem("usage", message, f"End the name of --out in {suffix}."))
    from burnbook.exports.reports import write_report

    stored = [run._stored for run in runs]
    is_folder = format == "crt" and not into and not Path(out).suffix
    with atomically(Path(out), overwrite=overwrite and not is_folder, folder=is_folder) as draft:
        own = Path(into) if into else None
        warnings, sheets = write_report(format, stored, draft, own, (country, date, version), lang)
    reported = Reported(warnings)
    reported.sheets = sheets
    return reported
