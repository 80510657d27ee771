"""Checks a folder's hashes, then runs it again from its own contents and compares."""

import csv
import filecmp
import math
import tempfile
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import polars as pl

from burnbook.errors import BurnbookError, InputError, Location, Problem, quoted
from burnbook.language.values import format_number
from burnbook.runs.all_files import evaluate_files, listed_inputs
from burnbook.runs.evaluating import rows_at_once
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_reading import rows_frame
from burnbook.runs.folders.saving import write_results
from burnbook.runs.folders.stored import StoredRun, read_totals
from burnbook.runs.review.series import ROUNDING, unfounded_totals
from burnbook.types.runs import InputFileData

_FAULTS_PER_FILE = 10
_ROWS_AT_ONCE = 250_000
# A release may word these otherwise.
_WORDING = ("message", "reason", "first", "warnings", "code", "cause", "remarks", "basis")
_CURE = "The figure does not follow from the folder's input and rules."
_UPGRADE = "Run it again, and `burnbook diff` the two. docs/upgrading.md lists the corrections."

Difference = tuple[str, Any, Any]


def verify(run: StoredRun) -> list[Problem]:
    faults = list(manifest.altered_files(run.folder, run.manifest))
    if any("changed" not in fault.message for fault in faults):
        return faults
    try:
        with tempfile.TemporaryDirectory() as scratch:
            faults += _recomputed(run, Path(scratch), may_be_corrected=not faults)
    except BurnbookError as error:
        faults += error.problems
    return faults


def _recomputed(run: StoredRun, scratch: Path, *, may_be_corrected: bool) -> list[Problem]:
    job, may_be_corrected = run.job, may_be_corrected and run.other_release is not None
    try:
        again, parts, _ = evaluate_files(job, run.files, scratch)
    except InputError as error:
        if not may_be_corrected:
            raise
        return unfounded_totals(run) or [_now_refused(run, error.problems[0])]
    inputs = listed_inputs(run.files, run.folder, parts)
    write_results(scratch, again, inputs)
    lenient = run.other_release is not None
    comparisons = {
        manifest.TOTALS: _in_json(run.folder, scratch, lenient),
        "rows": _in_rows(run, scratch, inputs, again.rows, lenient),
    }
    for name in ("totals.csv", "rows.csv", manifest.REJECTED):
        if name in run.manifest["files"] and (scratch / name).exists():
            comparisons[name] = _in_csv(
                run.folder / name, scratch / name, ["value", *again.totals], lenient
            )
    found = {name: _first(one, run.folder / name) for name, one in comparisons.items()}
    # The CSV files only repeat these two, so no correction changes them alone.
    changed = next((name for name in (manifest.TOTALS, "rows") if found[name]), None)
    if may_be_corrected and changed and not unfounded_totals(run):
        return [
            _recalculated(run, f"gave {what} as {_shown(old)}", f"gives {_shown(new)}", changed)
            for what, old, new in found[changed]
        ]
    return [
        Problem(
            "altered-figure",
            f"{what} is {quoted(old)}, but comes to {quoted(new)}",
            _CURE,
            Location(str(run.folder / name)),
        )
        for name, some in found.items()
        for what, old, new in some
    ]


def _first(differences: Iterator[Difference], path: Path) -> list[Difference]:
    try:
        return list(islice(differences, _FAULTS_PER_FILE))
    except (ValueError, csv.Error, RecursionError, pl.exceptions.PolarsError):
        cure, where = "Restore it from a copy.", Location(str(path))
        raise InputError(Problem("altered-file", "this cannot be read", cure, where)) from None


def _now_refused(run: StoredRun, fault: Problem) -> Problem:
    totals = ((name, one) for name, one in run.result["totals"].items() if one["value"] is not None)
    gave = [f"{name} as {_shown(one['value'])} {one['unit']}" for name, one in islice(totals, 3)]
    place = f"{fault.location}: " if fault.location else ""
    then, now = (
        f"gave {', '.join(gave) or 'no number'}",
        f"refuses its input: {place}{fault.message}",
    )
    return _recalculated(run, then, now, manifest.TOTALS)


def _recalculated(run: StoredRun, then: str, now: str, file: str) -> Problem:
    message = (
        f"the files are intact, but Burnbook {run.other_release} made them and {then}, "
        f"where {manifest.versions()['burnbook']} {now}"
    )
    return Problem("recalculated", message, _UPGRADE, Location(str(run.folder / file)))


def _shown(figure: object) -> str:
    if isinstance(figure, float | int):
        return format_number(figure, grouped=True)
    return "nothing" if figure is None else quoted(figure)


def _agree(stored: Any, found: Any) -> bool:
    try:
        return bool(stored == found or math.isclose(float(stored), float(found), rel_tol=ROUNDING))
    except (TypeError, ValueError, OverflowError):
        return False


def _in_json(folder: Path, scratch: Path, lenient: bool) -> Iterator[Difference]:
    """If `lenient`, keys may have been added and words changed, but all else must hold."""
    had, has = (one / manifest.TOTALS for one in (folder, scratch))
    if filecmp.cmp(had, has, shallow=False):
        return
    yield from differences(read_totals(had), read_totals(has), lenient)


def differences(had: Any, has: Any, lenient: bool) -> Iterator[Difference]:
    pending: list[Difference] = [("", had, has)]
    while pending:
        name, stored, found = pending.pop()
        if isinstance(stored, dict) and isinstance(found, dict):
            # Under these stand the user's names, any of which may be called like one of our keys.
            ignored = () if name.endswith(("totals", "by", "outputs")) else _WORDING
            keys = [key for key in stored if key not in ignored] if lenient else stored | found
            pending += [
                (f"{name}.{key}".lstrip("."), stored.get(key), found.get(key))
                for key in reversed(keys)
            ]
        elif isinstance(stored, list) and isinstance(found, list):
            pending += reversed(
                [(f"{name}[{at}]", *pair) for at, pair in enumerate(zip_longest(stored, found), 1)]
            )
        elif not _agree(stored, found):
            yield name, stored, found


def _in_csv(stored: Path, found: Path, figures: list[str], lenient: bool) -> Iterator[Difference]:
    if filecmp.cmp(stored, found, shallow=False):
        return
    with (
        stored.open(encoding="utf-8-sig", newline="") as one,
        found.open(encoding="utf-8-sig", newline="") as other,
    ):
        readers = csv.DictReader(one, restkey=""), csv.DictReader(other)
        had, has = (list(reader.fieldnames or ()) for reader in readers)
        if stored.name != manifest.REJECTED or not lenient:
            # A later release may add columns of its own, but it has every figure that was stored.
            added = [name for name in has if lenient and name not in (*had, *figures)]
            if sorted([*had, *added]) != sorted(has):
                yield "the heading", ",".join(had), ",".join(has)
        for line, (old, new) in enumerate(zip_longest(*readers, fillvalue=dict[str, str]()), 2):
            if lenient and old and new:  # a release may add columns, and head a file's otherwise
                names = [name for name in old if name in new and name not in _WORDING]
            else:
                names = list(old | new)
            for name in names if old != new else ():
                if not _agree(old.get(name), new.get(name)):
                    yield f"{name} of line {line}", old.get(name), new.get(name)


def _in_rows(
    run: StoredRun, scratch: Path, inputs: list[InputFileData], count: int, lenient: bool
) -> Iterator[Difference]:
    listed = sum(part["count"] for entry in run.manifest["inputs"] for part in entry["rows"])
    if listed != count:
        yield "the number of rows", listed, count
        return
    at_once = min(_ROWS_AT_ONCE, rows_at_once(run.job.evaluator.graph))
    for offset in range(0, count, at_once):
        stored = rows_frame(run.folder, run.manifest["inputs"], offset, at_once)
        found = rows_frame(scratch, inputs, offset, at_once)
        for name in dict.fromkeys([*([] if lenient else found.columns), *stored.columns]):
            old, new = _column(stored, name), _column(found, name)
            if old.dtype == new.dtype == pl.Float64:
                same = old.eq_missing(new) | old.is_close(new, rel_tol=ROUNDING).fill_null(False)
            else:
                same = old.cast(pl.String).eq_missing(new.cast(pl.String))
            for at in (~same).arg_true().head(_FAULTS_PER_FILE):
                yield f"{name} of row {offset + at + 1}", old[at], new[at]


def _column(rows: pl.DataFrame, name: str) -> pl.Series:
    return rows[name] if name in rows.columns else pl.Series([None]).new_from_index(0, rows.height)
