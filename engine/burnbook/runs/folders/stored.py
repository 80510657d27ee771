"""A run folder, with the method rebuilt from the rules in it. No code comes from the folder."""

import json
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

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
from burnbook.runs.one_file import Job

Rebuild = Callable[[Path, dict[str, Any]], TableEvaluator]  # from a folder and its manifest


class StoredRun:
    def __init__(self, folder: Path, rebuild: Rebuild) -> None:
        self.folder, self.rebuild = folder, rebuild
        self.manifest = manifest.read_manifest(folder)

    def require_unaltered(self) -> "StoredRun":
        if faults := list(manifest.altered_files(self.folder, self.manifest)):
            raise InputError(*faults)
        return self

    @cached_property
    def result(self) -> dict[str, Any]:
        result: dict[str, Any] = json.loads((self.folder / manifest.TOTALS).read_bytes())
        return result

    @cached_property
    def job(self) -> Job:
        options = self.manifest["options"]
        return Job(
            self.rebuild(self.folder, self.manifest),
            read_mapping(self.folder / manifest.MAPPING),
            options["skip_invalid"],
            Uncertainty(**options["uncertainty"]) if options["uncertainty"] else None,
        )

    @cached_property
    def constants(self) -> dict[str, Value]:
        return constant_inputs(self.job.mapping, self.job.evaluator.validator)[0]

    @property
    def files(self) -> list[File]:
        return [
            File(self.folder / entry["path"], entry["name"]) for entry in self.manifest["inputs"]
        ]

    def batches(
        self, evaluator: TableEvaluator | None = None
    ) -> Iterator[tuple[int, dict[str, Value], Batch]]:
        """Its activity, evaluated by its own method or another, with each file's position."""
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
            yield position, dict(rows.constants), batch

    def strata_by_part(self, evaluator: TableEvaluator | None = None) -> Iterator[list[Stratum]]:
        """No stratum spans years."""
        evaluator = evaluator or self.job.evaluator
        for _, constants, batch in self.batches(evaluator):
            yield list(
                strata(
                    batch, constants, evaluator.validator.coercers, evaluator.graph, by_year=True
                )
            )

    def strata(self) -> Iterator[Stratum]:
        return chain.from_iterable(self.strata_by_part())


def year_of(stratum: Stratum) -> int | None:
    return int(stratum.given["year"]) if "year" in stratum.given else None
