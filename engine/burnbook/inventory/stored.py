"""The folder of a build: its manifest, its results, and whether they still hold."""

import json
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any, cast

import polars as pl

from burnbook.errors import BurnbookError, InputError, Location, Problem, quoted
from burnbook.evaluation.doubts import doubts
from burnbook.exports.chapter.words import leading
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.run_folder import RunFolder
from burnbook.runs.folders import manifest
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.notes import read_notes
from burnbook.runs.review.verifying import differences
from burnbook.support.csv_files import write_csv
from burnbook.types.inventories import BuildData, BuildManifestData
from burnbook.types.review import NoteData
from burnbook.types.runs import TotalData

RUNS, RESULTS = "runs", "results.json"

_FAULTS_SHOWN = 10
_CURE = "The figure does not follow from the build's runs."


def figures(dossiers: Sequence[Dossier]) -> dict[str, Any]:
    return {
        "series": [year for one in dossiers for year in one.yearly(leading(one))],
        "trends": [trend for one in dossiers for trend in one.trends.values()],
    }


def _plain(total: TotalData) -> TotalData:
    """An interval of no width would read as a sure figure."""
    if total.get("low") != total.get("high"):
        return total
    absent = ("low", "high", "without_interval")
    return cast(TotalData, {key: one for key, one in total.items() if key not in absent})


def save(folder: Path, results: BuildData, dossiers: Sequence[Dossier]) -> None:
    manifest.write_json(folder / RESULTS, results)
    lines = [
        {"source": one["source"], "method": one["method"], "year": one["year"], "output": name}
        | {key: total.get(key) for key in ("value", "low", "high", "unit", "notation", "reason")}
        | {"remarks": "; ".join(doubts(total)) or None}
        for one in results["series"]
        for name, total in ((name, _plain(total)) for name, total in one["totals"].items())
    ]
    write_csv([pl.DataFrame(lines, infer_schema_length=None)], folder / "series.csv")
    runs = [
        {
            "name": one.run.folder.name,
            "source": one.source,
            "method": one.graph.name,
            "hash": one.run.manifest["hash"],
        }
        for one in dossiers
    ]
    data = {
        "format": FORMAT,
        "inventory": results["inventory"],
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": manifest.versions(),
        "runs": runs,
    }
    manifest.seal(folder, data, manifest.BUILD)


class StoredBuild:
    def __init__(self, folder: Path, plugins: Iterable[Any], name: str | None = None) -> None:
        if not (folder / manifest.BUILD).is_file():
            message = f"this is not a build: it has no {manifest.BUILD}"
            cure = "Name a folder that a build wrote."
            raise InputError(Problem("not-a-build", message, cure, Location(name or str(folder))))
        self.folder, self.plugins = folder, list(plugins)
        self.manifest: BuildManifestData = manifest.read_sealed(folder / manifest.BUILD, "build")

    def altered_files(self) -> list[Problem]:
        needed = [
            RESULTS,
            *(f"{RUNS}/{one['name']}/{manifest.MANIFEST}" for one in self.manifest["runs"]),
        ]
        return list(manifest.broken_seals(self.folder, self.manifest, needed, manifest.BUILD))

    @cached_property
    def results(self) -> BuildData:
        if faults := self.altered_files():
            raise InputError(*faults)
        results: BuildData = json.loads((self.folder / RESULTS).read_bytes())
        return results

    @cached_property
    def runs(self) -> dict[str, RunFolder]:
        names = (one["name"] for one in self.manifest["runs"])
        return {name: RunFolder(self.folder / RUNS / name, self.plugins) for name in names}

    def dossiers(self, *, intervals: bool) -> list[Dossier]:
        assert self.results  # which refuses an altered folder
        return [
            Dossier(self.runs[one["name"]]._stored, one["source"], intervals=intervals)
            for one in self.manifest["runs"]
        ]

    def notes(self) -> list[NoteData]:
        return read_notes(self.folder, self.manifest["hash"])

    def verify(self) -> list[Problem]:
        faults = self.altered_files()
        try:
            faults += [fault for run in self.runs.values() for fault in run.verify()]
            if not faults:
                faults += self._unfounded()
        except BurnbookError as error:
            faults += error.problems
        return list(dict.fromkeys(faults))

    def _unfounded(self) -> list[Problem]:
        where = Location(str(self.folder / RESULTS))
        is_older = self.manifest["versions"].get("burnbook") != manifest.versions()["burnbook"]
        found = figures(self.dossiers(intervals=True))
        try:
            stored = {key: dict(self.results)[key] for key in found}
        except (ValueError, KeyError, TypeError):
            return [
                Problem("altered-file", "this cannot be read", "Restore it from a copy.", where)
            ]
        return [
            Problem(
                "altered-figure",
                f"{what} is {quoted(old)}, but comes to {quoted(new)}",
                _CURE,
                where,
            )
            for what, old, new in islice(differences(stored, found, is_older), _FAULTS_SHOWN)
        ]
