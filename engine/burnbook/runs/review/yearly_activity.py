"""Each year's activity for a report, from what the calculation really read."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from burnbook.errors import BurnbookError
from burnbook.evaluation.tables.strata import ArrayInterpreter, Stratum, summed, walk
from burnbook.knowledge.graph import Activity, computed_outputs
from burnbook.language.values import HIDING_KEYS, Notation, rank
from burnbook.runs.folders.stored import StoredPart, StoredRun, year_of

Measured = tuple[Activity, float | Notation]


def activity_by_year(run: StoredRun) -> dict[int | None, Measured]:
    """The first of the ruleset's measures that every row of the year has, if there is one."""
    return {year: some[0] for year, some in measures_by_year(run).items() if some}


def measures_by_year(run: StoredRun) -> dict[int | None, list[Measured]]:
    """Each of the ruleset's measures that every row of the year has."""
    parts: defaultdict[int | None, list[list[float | Notation | None]]] = defaultdict(list)
    for part, _, found in (one for stored in run.parts() for one in measured(stored)):
        parts[year_of(part)].append(
            [
                one if isinstance(one, Notation | None) else summed(one, len(part.rows))
                for one in found
            ]
        )
    years: dict[int | None, list[Measured]] = {year: [] for year in parts}
    for year, rows in parts.items():
        for measure, values in zip(
            run.job.evaluator.graph.activities, zip(*rows, strict=True), strict=True
        ):
            if None not in values:
                numbers = [one for one in values if isinstance(one, float)]
                years[year].append((measure, sum(numbers) if numbers else min(values, key=rank)))
    return years


def measured(stored: StoredPart) -> Iterator[tuple[Stratum, ArrayInterpreter, list[Any]]]:
    """The rows that take each way through the method, with each measure of them."""
    records = stored.evaluator.records
    for stratum in stored.strata():
        yield from walk(
            stratum,
            lambda part: ArrayInterpreter(records.graph, records.code, part.given),
            _measures,
        )


def _measures(run: ArrayInterpreter) -> list[float | Notation | None]:
    """None for one that needs more than the results did, or is unknown where they are not."""
    results = [run.output(name) for name in computed_outputs(run.graph)]
    has_number = not all(isinstance(one, Notation) for one in results)
    measures: list[float | Notation | None] = []
    for measure in run.graph.activities:
        own = type(run)(run.graph, run.code, run.given)
        try:
            value = own.value(measure.expr)
        except BurnbookError:
            measures.append(None)
            continue
        is_hidden = isinstance(value, Notation) and value.key in HIDING_KEYS
        is_sound = own.read <= run.read and not (is_hidden and has_number)
        measures.append(value if is_sound and not isinstance(value, str) else None)
    return measures
