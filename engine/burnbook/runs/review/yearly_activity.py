"""Each year's activity for a report, from what the calculation really read."""

from collections import defaultdict

from burnbook.errors import BurnbookError
from burnbook.evaluation.tables.strata import ArrayInterpreter, summed, walk
from burnbook.knowledge.graph import Activity, computed_outputs
from burnbook.language.values import HIDING_KEYS, Notation, rank
from burnbook.runs.folders.stored import StoredRun, year_of

Measured = tuple[Activity, float | Notation]


def activity_by_year(run: StoredRun) -> dict[int | None, Measured]:
    """The first of the ruleset's measures that every row of the year has, if there is one."""
    records = run.job.evaluator.records
    parts: defaultdict[int | None, list[list[float | Notation | None]]] = defaultdict(list)
    for stratum in run.strata():
        for part, _, values in walk(
            stratum,
            lambda part: ArrayInterpreter(records.graph, records.code, part.given),
            _measures,
        ):
            parts[year_of(part)].append(
                [
                    one if isinstance(one, Notation | None) else summed(one, len(part.rows))
                    for one in values
                ]
            )
    years: dict[int | None, Measured] = {}
    for year, rows in parts.items():
        for measure, values in zip(records.graph.activities, zip(*rows, strict=True), strict=True):
            if None not in values:
                numbers = [one for one in values if isinstance(one, float)]
                years[year] = measure, sum(numbers) if numbers else min(values, key=rank)
                break
    return years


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
