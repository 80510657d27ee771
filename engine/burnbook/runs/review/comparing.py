"""The recalculation: how much of a change came from activity, from each factor and from the method.

It goes from the old total to the new in steps, so the parts add up. The activity changes first,
under the old rules; then each parameter and each factor in turn;
and what is left is the method. If the old rules
cannot take the new activity, the activity changes last.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal

from burnbook import limits
from burnbook.errors import BurnbookError
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.factor_steps import Steps
from burnbook.runs.review.parameters import Parted, part_changes
from burnbook.runs.review.series import Series, evaluated_by_year, totals_by_year
from burnbook.types.results import WarningData
from burnbook.types.review import (
    ChangedFactorData,
    ComparedRunData,
    DiffData,
    DifferenceData,
    YearDifferenceData,
)

_ROUNDING = 1e-11


def compare(old: StoredRun, new: StoredRun) -> DiffData:
    before, after = (_totals(totals_by_year(run)) for run in (old, new))
    # What this release has corrected since either run was made counts as method.
    start, end = (
        _totals(evaluated_by_year(run)) if run.other_release else stored
        for run, stored in ((old, before), (new, after))
    )
    order: Literal["activity first", "activity last", "inseparable"]
    steps, order = Steps(old, new), "activity first"
    if not steps.take(new):
        steps, order = Steps(old, new), "activity last"
        if not steps.take(old):
            steps, order = Steps(old, new), "inseparable"
    parted, warnings = Parted(), list[WarningData]()
    if max(run.result["rows"] for run in (old, new)) > limits.PAIRED_ROWS:
        message = (
            f"Past {limits.PAIRED_ROWS:,} rows, a changed parameter or tier of a row counts as "
            "activity."
        )
        warnings.append({"code": "not-paired", "message": message})
    elif order != "inseparable":
        with suppress(BurnbookError):  # the other side's rules cannot take both runs' rows
            parted = part_changes(
                old, new, (old if order == "activity first" else new).job.evaluator
            )
    parameters = {f"{name} (parameter)": one for name, one in parted.parameters.items()}
    had, has = ({year for _, year in totals} for totals in (before, after))
    changes: list[YearDifferenceData] = []
    for key in sorted(dict.fromkeys([*after, *before]), key=lambda key: (key[1] is None, key[1])):
        was, now = before.get(key), after.get(key)
        if was is None and now is None:
            continue
        change, size = (now or 0.0) - (was or 0.0), max(abs(now or 0.0), abs(was or 0.0))
        factors = {
            name: _beyond_rounding(amounts[key], size)
            for name, amounts in (parameters | steps.factors).items()
        }
        factors = {name: amount for name, amount in factors.items() if amount}
        activity = (
            steps.start[key] - (start.get(key) or 0.0)
            if order == "activity first"
            else (end.get(key) or 0.0) - steps.end[key]
        )
        activity -= parted.tiers[key] + math.fsum(one[key] for one in parameters.values())
        activity = 0.0 if order == "inseparable" else _beyond_rounding(activity, size)
        if is_apart := key[1] not in had & has and bool(had & has):  # nothing was recalculated
            activity, factors = change, {}
        method = _beyond_rounding(change - activity - math.fsum(factors.values()), size)
        unit = (new if key in after else old).job.evaluator.graph.outputs[key[0]].unit
        changes.append(
            {
                "output": key[0],
                "year": key[1],
                "unit": unit,
                "old": was,
                "new": now,
                "change": _beyond_rounding(change, size),
                "per_cent": _per_cent(_beyond_rounding(change, size), None if is_apart else was),
                "activity": None if order == "inseparable" and not is_apart else activity,
                "factors": factors,
                "method": method,
            }
        )
    outputs = list(dict.fromkeys(name for name, _ in (*after, *before)))
    changes.sort(key=lambda one: outputs.index(str(one["output"])))
    booked = {name for one in changes for name in one["factors"]}
    named: list[ChangedFactorData] = [
        {"name": name, "old": None, "new": None} for name in parameters
    ]

    def totals(years: set[int | None]) -> list[DifferenceData]:
        chosen = [one for one in changes if one["year"] in years]
        return [
            _all_years(some)
            for name in outputs
            if (some := [one for one in chosen if one["output"] == name])
        ]

    return {
        "old": _identity(old),
        "new": _identity(new),
        "order": order,
        "factors": [one for one in (*named, *steps.changed.values()) if one["name"] in booked],
        "changes": changes,
        "totals": totals(had | has),
        "recalculated": totals(had & has),
        "added_years": sorted(has - had, key=lambda year: year or 0),
        "removed_years": sorted(had - has, key=lambda year: year or 0),
        "parameters": [name for name in parameters if name in booked],
        "warnings": warnings,
    }


def _per_cent(change: float, old: float | None) -> float | None:
    return 100 * change / abs(old) if old else None


def _identity(run: StoredRun) -> ComparedRunData:
    return {
        "method": run.manifest["method"],
        "packs": run.result.get("packs", []),
        "hash": run.manifest["hash"],
    }


def _totals(series: Series) -> dict[tuple[str, int | None], float | None]:
    return {
        (name, year): total.value
        for year, group in series.years.items()
        for name, total in group.totals.items()
    }


def _beyond_rounding(amount: float, size: float) -> float:
    return amount if abs(amount) > _ROUNDING * size else 0.0


def _all_years(years: list[YearDifferenceData]) -> DifferenceData:
    def added(values: Iterable[float | None]) -> float | None:
        known = [value for value in values if value is not None]
        return math.fsum(known) if known else None

    names = dict.fromkeys(name for one in years for name in one["factors"])
    old, change = added(one["old"] for one in years), math.fsum(one["change"] for one in years)
    return {
        "output": years[0]["output"],
        "unit": years[0]["unit"],
        "old": old,
        "new": added(one["new"] for one in years),
        "change": change,
        "per_cent": _per_cent(change, old),
        "activity": added(one["activity"] for one in years),
        "method": math.fsum(one["method"] for one in years),
        "factors": {
            name: math.fsum(one["factors"].get(name, 0) for one in years) for name in names
        },
    }
