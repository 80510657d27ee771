"""Checks a folder's hashes, then runs it again from its own contents and compares."""

import csv
import json
import math
import tempfile
from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import polars as pl

from burnbook.errors import BurnbookError, Location, Problem, quoted
from burnbook.runs.all_files import locally
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_reading import rows_frame
from burnbook.runs.folders.saving import write_results
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.joining import join_shares

_ROUNDING = 1e-9  # another machine may add in another order
_FAULTS_PER_FILE = 10
_ROWS_AT_ONCE = 250_000
_WORDING = ("message", "reason", "first")  # a later release may word these otherwise
_CURE = "The figure does not follow from the folder's input and rules."

Difference = tuple[str, Any, Any]


def verify(run: StoredRun) -> list[Problem]:
    faults = list(manifest.altered_files(run.folder, run.manifest))
    if any("changed" not in fault.message for fault in faults):
        return faults
    try:
        with tempfile.TemporaryDirectory() as scratch:
            faults += _recomputed(run, Path(scratch))
    except BurnbookError as error:
        faults += error.problems
    return faults


def _recomputed(run: StoredRun, scratch: Path) -> Iterator[Problem]:
    shares, parts = zip(*locally(run.job, run.files, scratch, None), strict=True)
    again = join_shares(run.job, shares)
    inputs = [
        entry | {"rows": rows} for entry, rows in zip(run.manifest["inputs"], parts, strict=True)
    ]
    write_results(scratch, again, inputs)
    same_release = run.manifest["versions"].get("burnbook") == manifest.versions()["burnbook"]
    comparisons: dict[str, Iterable[Difference]] = {
        manifest.TOTALS: _in_json(
            run.folder / manifest.TOTALS, again.to_dict(), () if same_release else _WORDING
        ),
        "rows": _in_rows(run, scratch, inputs, again.rows),
    }
    for name in ("totals.csv", "rows.csv", manifest.REJECTED):
        if name in run.manifest["files"] and (scratch / name).exists():
            comparisons[name] = _in_csv(
                run.folder / name, scratch / name, () if same_release else _WORDING
            )
    for name, differences in comparisons.items():
        where = Location(str(run.folder / name))
        try:
            for what, stored, found in islice(differences, _FAULTS_PER_FILE):
                yield Problem(
                    "altered-figure",
                    f"{what} is {quoted(stored)}, but comes to {quoted(found)}",
                    _CURE,
                    where,
                )
        except (ValueError, csv.Error, RecursionError, pl.exceptions.PolarsError):
            yield Problem("altered-file", "this cannot be read", "Restore it from a copy.", where)


def _agree(stored: Any, found: Any) -> bool:
    try:
        return bool(stored == found or math.isclose(float(stored), float(found), rel_tol=_ROUNDING))
    except (TypeError, ValueError, OverflowError):
        return False


def _in_json(path: Path, found: Any, ignored: tuple[str, ...]) -> Iterator[Difference]:
    pending = [("", json.loads(path.read_bytes()), found)]
    while pending:
        name, stored, found = pending.pop()
        if isinstance(stored, dict) and isinstance(found, dict):
            # A later release may add keys, but an earlier one's must all hold.
            keys = [key for key in (stored if ignored else stored | found) if key not in ignored]
            pending += [
                (f"{name}.{key}".lstrip("."), stored.get(key), found.get(key))
                for key in reversed(keys)
            ]
        elif (
            isinstance(stored, list)
            and isinstance(found, list)
            and not (ignored and name == "warnings")
        ):
            pending += reversed(
                [(f"{name}[{at}]", *pair) for at, pair in enumerate(zip_longest(stored, found), 1)]
            )
        elif not _agree(stored, found) and not (ignored and name == "warnings"):
            yield name, stored, found


def _in_csv(stored: Path, found: Path, ignored: tuple[str, ...]) -> Iterator[Difference]:
    with (
        stored.open(encoding="utf-8-sig", newline="") as one,
        found.open(encoding="utf-8-sig", newline="") as other,
    ):
        headings: list[str] = []
        old: list[str]
        new: list[str]
        for line, (old, new) in enumerate(
            zip_longest(csv.reader(one), csv.reader(other), fillvalue=[]), 1
        ):
            headings = headings or new
            for name, before, after in zip_longest(headings, old, new) if old != new else ():
                if name not in ignored and not _agree(before, after):
                    yield f"{name} of line {line}", before, after


def _in_rows(
    run: StoredRun, scratch: Path, inputs: list[dict[str, Any]], count: int
) -> Iterator[Difference]:
    listed = sum(part["count"] for entry in run.manifest["inputs"] for part in entry["rows"])
    if listed != count:
        yield "the number of rows", listed, count
        return
    for offset in range(0, count, _ROWS_AT_ONCE):
        stored = rows_frame(run.folder, run.manifest["inputs"], offset, _ROWS_AT_ONCE)
        found = rows_frame(scratch, inputs, offset, _ROWS_AT_ONCE)
        for name in dict.fromkeys([*found.columns, *stored.columns]):
            old, new = _column(stored, name), _column(found, name)
            if old.dtype == new.dtype == pl.Float64:
                same = old.eq_missing(new) | old.is_close(new, rel_tol=_ROUNDING).fill_null(False)
            else:
                same = old.cast(pl.String).eq_missing(new.cast(pl.String))
            for at in (~same).arg_true().head(_FAULTS_PER_FILE):
                yield f"{name} of row {offset + at + 1}", old[at], new[at]


def _column(rows: pl.DataFrame, name: str) -> pl.Series:
    return rows[name] if name in rows.columns else pl.Series([None]).new_from_index(0, rows.height)
