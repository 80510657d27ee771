"""A run folder, with the method rebuilt from the rules in it. No code comes from the folder."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import polars as pl

from burnbook.activity.formats import File
from burnbook.activity.layout.binding import constant_inputs
from burnbook.activity.mapping import read_mapping
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.evaluator import Batch, TableEvaluator
from burnbook.evaluation.tables.strata import Stratum, strata
from burnbook.language.values import Value
from burnbook.runs.folders import manifest
from burnbook.runs.folders.row_reading import stored_rows
from burnbook.runs.folders.row_writing import activity_of
from burnbook.runs.job import Job
from burnbook.runs.side_files import find_side_files
from burnbook.runs.supplements.records import FILLED
from burnbook.types.runs import RecipeData, RulePathsData, RunData

Rebuild = Callable[[Path, RecipeData, RulePathsData], TableEvaluator]  # from a folder


@dataclass(frozen=True)
class StoredPart:
    """Some stored rows of the file at `position`, and their activity evaluated afresh."""

    position: int
    rows: pl.DataFrame
    constants: dict[str, Value]
    batch: Batch
    evaluator: TableEvaluator

    @property
    def is_filled(self) -> bool:
        return FILLED in self.rows.columns

    def strata(self) -> list[Stratum]:
        """No stratum spans years."""
        coercers, graph = self.evaluator.validator.coercers, self.evaluator.graph
        return list(strata(self.batch, self.constants, coercers, graph, by_year=True))

    def years(self) -> pl.Series:
        if "year" in self.batch.inputs:
            return self.batch.inputs["year"].as_given(self.evaluator.validator.coercers["year"])
        year = pl.Series([self.constants.get("year")], dtype=pl.Float64).cast(pl.Int64)
        return year.new_from_index(0, self.batch.height)


class StoredRun:
    def __init__(self, folder: Path, rebuild: Rebuild) -> None:
        self.folder, self.rebuild = folder, rebuild
        self.manifest = manifest.read_manifest(folder)

    @property
    def other_release(self) -> str | None:
        """The Burnbook that made it, if not this one. Its figures may since have been corrected."""
        made_by = self.manifest["versions"].get("burnbook", "of an unknown release")
        return None if made_by == manifest.versions()["burnbook"] else made_by

    def require_unaltered(self) -> "StoredRun":
        if faults := list(manifest.altered_files(self.folder, self.manifest)):
            raise InputError(*faults)
        return self

    @cached_property
    def result(self) -> RunData:
        return read_totals(self.folder / manifest.TOTALS)

    @cached_property
    def job(self) -> Job:
        options, mapping = self.manifest["options"], read_mapping(self.folder / manifest.MAPPING)
        copies = {
            name: self.folder / path for name, path in self.manifest.get("side_files", {}).items()
        }
        return Job(
            self.rebuild(self.folder, self.manifest, self.manifest["rules"]),
            mapping,
            options["skip_invalid"],
            Uncertainty(**options["uncertainty"]) if options["uncertainty"] else None,
            find_side_files(mapping, copies),
        )

    @cached_property
    def constants(self) -> dict[str, Value]:
        return constant_inputs(self.job.mapping, self.job.evaluator.validator)[0]

    @property
    def files(self) -> list[File]:
        return [
            File(self.folder / entry["path"], entry["name"])
            for entry in self.manifest["inputs"]
            if "filled" not in entry
        ]

    def rows(self) -> Iterator[pl.DataFrame]:
        return (part for _, _, part in stored_rows(self.folder, self.manifest["inputs"]))

    def parts(self, evaluator: TableEvaluator | None = None) -> Iterator[StoredPart]:
        """Its activity, evaluated by its own method or another."""
        own = self.job.evaluator
        evaluator = evaluator or own
        constants = self.constants
        if evaluator is not own:
            taken = {
                name: value
                for name, value in self.job.mapping.section("set").items()
                if evaluator.validator.input_named(name)
            }
            constants = evaluator.validator.validate(taken, partial=True)[0]
        for position, _, part in stored_rows(self.folder, self.manifest["inputs"]):
            rows = activity_of(part, constants, own.graph, evaluator.graph)
            batch = evaluator.evaluate(rows)
            if batch.failed is not None:
                message = f"{evaluator.graph.name} cannot evaluate the rows of this run"
                raise InputError(
                    Problem(
                        "not-evaluable",
                        message,
                        "`burnbook verify` checks the folder.",
                        Location(str(self.folder)),
                    )
                )
            yield StoredPart(position, part, dict(rows.constants), batch, evaluator)

    def strata(self) -> Iterator[Stratum]:
        return chain.from_iterable(part.strata() for part in self.parts())


def read_totals(path: Path) -> RunData:
    """Equal notation keys are one object: in a run of many groups, they are most of the file."""
    known: dict[tuple[Any, ...], dict[str, Any]] = {}

    def shared(entry: dict[str, Any]) -> dict[str, Any]:
        is_key = isinstance(entry.get("reason"), str) and "notations" not in entry
        with suppress(TypeError):
            return known.setdefault(tuple(entry.items()), entry) if is_key else entry
        return entry

    result: RunData = json.loads(path.read_text(encoding="utf-8"), object_hook=shared)
    return result


def year_of(stratum: Stratum) -> int | None:
    return int(stratum.given["year"]) if "year" in stratum.given else None
