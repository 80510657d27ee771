"""A run's totals by year, whatever it was grouped by."""

import math

import polars as pl

from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.spread import Spread, Uncertainty
from burnbook.evaluation.totals.figures import Group
from burnbook.evaluation.totals.with_intervals import Summer, totals_of
from burnbook.runs.folders.stored import StoredRun


def totals_by_year(
    run: StoredRun, uncertainty: Uncertainty | None = None, most_pairs: float = math.inf
) -> tuple[Group, list[Group], Spread | None]:
    """`most_pairs` bounds the work, in rows × draws, that a method which is not linear may take."""
    evaluator = run.job.evaluator
    summers: dict[int, Summer] = {}
    for position, constants, batch in run.batches():
        if position not in summers:
            summers[position] = Summer(evaluator.records, ["year"], uncertainty, position)
            if sampler := summers[position].sampler:
                sampler.most_pairs = most_pairs
        years = (
            pl.Series([constants.get("year")], dtype=pl.Float64)
            .cast(pl.Int64)
            .new_from_index(0, batch.height)
        )
        if "year" in batch.inputs:
            years = batch.inputs["year"].as_given(evaluator.validator.coercers["year"])
        summers[position].add(batch, constants, [years])
    summary, *others = (summer.summary for summer in summers.values())
    for other in others:
        summary.merge(other)
    found = totals_of(summary, evaluator.records, uncertainty)
    for name, total in found[0].totals.items():
        stored = run.result["totals"].get(name, {}).get("value")
        if (stored is None) != (total.value is None) or not math.isclose(
            stored or 0, total.value or 0, rel_tol=1e-9
        ):
            message = f"the stored total of {name} does not follow from the run's rows"
            raise InputError(
                Problem(
                    "altered-figure",
                    message,
                    "`burnbook verify` names what differs.",
                    Location(str(run.folder)),
                )
            )
    return found
