"""A run's totals by year, whatever it was grouped by."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import cast

import polars as pl

from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.spread import Spread, Uncertainty
from burnbook.evaluation.totals.figures import Group, Total
from burnbook.evaluation.totals.with_intervals import Summary, Summer, changes_of, totals_of
from burnbook.knowledge.graph import computed_outputs
from burnbook.knowledge.touches import Touch
from burnbook.language.values import NOTATION_KEYS, Notation
from burnbook.runs.folders.row_writing import NOTATION
from burnbook.runs.folders.stored import StoredRun
from burnbook.types.runs import ReachData, TotalData

ROUNDING = 1e-9  # another machine may add in another order


@dataclass(frozen=True)
class Series:
    whole: Group
    years: dict[int | None, Group]
    spread: Spread | None
    changes: list[ReachData]
    reached: list[Touch]
    summary: Summary


def evaluated_by_year(
    run: StoredRun, uncertainty: Uncertainty | None = None, most_pairs: float = math.inf
) -> Series:
    """As this release computes them. `most_pairs` bounds the rows × draws to sample."""
    records = run.job.evaluator.records
    summers: dict[int, Summer] = {}
    for part in run.parts():
        if part.position not in summers:
            summers[part.position] = Summer(records, ["year"], uncertainty, part.position)
            if sampler := summers[part.position].sampler:
                sampler.most_pairs = most_pairs
        summers[part.position].add(
            part.batch, part.constants, [part.years()], is_filled=part.is_filled
        )
    summary, *others = (summer.summary for summer in summers.values())
    for other in others:
        summary.merge(other)
    whole, groups, spread = totals_of(summary, records, uncertainty)
    years = {cast(int | None, one.by["year"]): one for one in groups}
    return Series(
        whole,
        years,
        spread,
        changes_of(summary, records.graph, whole),
        [*summary.reach.sums],
        summary,
    )


def totals_by_year(
    run: StoredRun, uncertainty: Uncertainty | None = None, most_pairs: float = math.inf
) -> Series:
    """The stored figures, even where this release corrects the one that made them."""
    series, stored = evaluated_by_year(run, uncertainty, most_pairs), run.result["totals"]
    keys = ("value", "low", "high") if uncertainty and run.other_release else ("value",)
    differing = [
        name
        for name, total in series.whole.totals.items()
        if not all(_holds(stored.get(name, {}), key, getattr(total, key)) for key in keys)
    ]
    if not differing:
        return series
    for problem in unfounded_totals(run) if run.other_release else [_unfounded(run, differing[0])]:
        raise InputError(problem)
    for name in differing:
        _restore(run, series, name)
    return replace(series, spread=None)


def unfounded_totals(run: StoredRun) -> list[Problem]:
    """A fault for each stored total that is not the sum of the stored rows."""
    stored = run.result["totals"]
    names = [name for name in computed_outputs(run.job.evaluator.graph) if name in stored]
    sums = pl.concat(rows.select(pl.col(names).sum()) for rows in run.rows()).sum()
    return [
        _unfounded(run, name)
        for name in names
        if not math.isclose(stored[name]["value"] or 0, sums[name].item(), rel_tol=ROUNDING)
    ]


def stored_notation(total: TotalData, key: str) -> Notation:
    """A stored row has only the key, and its total the reason."""
    reasons = (
        one["reason"] for one in (*total.get("notations", ()), total) if one.get("notation") == key
    )
    return Notation(key, next(reasons, NOTATION_KEYS[key]))


def _holds(stored: Mapping[str, object], key: str, found: float | None) -> bool:
    if isinstance(figure := stored.get(key), float | int) and found is not None:
        return math.isclose(figure, found, rel_tol=ROUNDING)
    return key not in stored or figure is found


def _unfounded(run: StoredRun, name: str) -> Problem:
    message = f"the stored total of {name} does not follow from the run's rows"
    cure = "Restore the folder from a copy, or run again."
    return Problem("altered-figure", message, cure, Location(str(run.folder)))


def _restore(run: StoredRun, series: Series, name: str) -> None:
    """A year keeps an interval only if the run stored one for it."""
    whole = run.result["totals"][name]
    rows = pl.concat(
        pl.DataFrame(
            {
                "year": part.years(),
                "value": part.rows[name],
                "key": part.rows.get_column(name + NOTATION, default=None),
            }
        ).with_columns(pl.col("key").cast(pl.String))
        for part in run.parts()
    )
    saved = {
        label: group["totals"][name]
        for group in run.result["groups"]
        for by, label in group["by"].items()
        if len(group["by"]) == 1 and run.job.evaluator.validator.input_named(by) == "year"
    }

    def total(some: pl.DataFrame, stored: TotalData | None) -> Total:
        keys = some["key"].to_list()
        counts = [
            (stored_notation(whole, key), keys.count(key)) for key in NOTATION_KEYS if key in keys
        ]
        value = float(some["value"].sum()) if some["value"].count() else None
        interval = (stored.get("low"), stored.get("high")) if stored else (None, None)
        return Total(value, series.whole.totals[name].unit, tuple(counts), *interval)

    for year, group in series.years.items():
        group.totals[name] = total(rows.filter(rows["year"].eq_missing(year)), saved.get(year))
    series.whole.totals[name] = total(rows, whole)
