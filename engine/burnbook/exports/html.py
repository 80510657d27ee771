"""One self-contained page to hand to a reviewer."""

from importlib.resources import files
from itertools import pairwise
from pathlib import Path
from typing import Any

from burnbook import markup
from burnbook.errors import InputError
from burnbook.evaluation.description import applied_changes, describe_method
from burnbook.evaluation.records.results import state_bases
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.totals.figures import Group
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.explaining import explain_row
from burnbook.runs.review.series import totals_by_year
from burnbook.runs.review.usage import find_usage
from burnbook.runs.review.yearly_activity import activity_by_year

_JUMP = 2  # a year's total is this many times the one before, or as many times less
_PAIRS = 20_000_000  # of rows and draws, that a report spends on intervals that the run lacks
_CHARTS = 12


def write_html(runs: list[StoredRun], target: Path) -> None:
    source = (files(__package__) / "templates" / "report.html").read_text(encoding="utf-8")
    page = (
        markup.environment()
        .from_string(source)
        .render(runs=list(map(_facts, runs)), stylesheet=markup.stylesheet())
    )
    target.write_text(page, encoding="utf-8")


def _facts(run: StoredRun) -> dict[str, Any]:
    graph, own = run.job.evaluator.graph, run.job.uncertainty
    try:
        series = totals_by_year(run, own or Uncertainty(), float("inf") if own else _PAIRS)
    except InputError as error:
        if own or error.problems[0].code != "limit":
            raise
        series = totals_by_year(run)
    whole, years, spread = series.whole, series.years, series.spread
    usage, numeric = (
        find_usage(run),
        [name for name, total in whole.totals.items() if total.value is not None],
    )
    factors = sorted(usage.factors.values(), key=lambda one: one.name)
    state_bases(totals := whole.to_dict()["totals"], graph.basis)
    samples = dict.fromkeys((1, (run.result["rows"] + 1) // 2, run.result["rows"]))
    return {
        "name": run.folder.resolve().name,
        "manifest": run.manifest,
        "result": run.result,
        "mapping": run.job.mapping.to_yaml(),
        "method": describe_method(graph),
        "totals": totals,
        "uncertainty": run.result.get("uncertainty") or (spread and spread.to_dict()),
        "numeric": numeric,
        "charted": numeric[:_CHARTS] if len(years) > 1 else [],
        "years": [group.to_dict() for group in years.values()],
        "jumps": _jumps(years, numeric),
        "activity": {
            year: one for year, one in activity_by_year(run).items() if isinstance(one[1], float)
        },
        "sources": usage.sources,
        "reach": series.changes,
        "factors": factors,
        "changes": applied_changes(graph.ruleset, series.reached),
        "defaults": list(usage.defaults.values()),
        "errata": [one for one in factors if "erratum" in one.figure],
        "samples": {row: explain_row(run, row).trace.to_dict() for row in samples},
        "sample_output": "CO" if "CO" in numeric else next(iter(numeric or graph.outputs)),
    }


def _jumps(years: dict[int | None, Group], outputs: list[str]) -> list[dict[str, Any]]:
    """Outputs that jump alike between two years are listed together."""
    jumps: dict[tuple[int, int, str], list[str]] = {}
    for before, after in pairwise(year for year in years if year is not None):
        for name in outputs:
            old, new = years[before].totals[name].value, years[after].totals[name].value
            if old and new and not 1 / _JUMP < new / old < _JUMP:
                change = f"× {new / old:.3g}" if new > old else f"÷ {old / new:.3g}"
            elif bool(old) != bool(new):
                change = "starts" if new else "stops"
            else:
                continue
            jumps.setdefault((before, after, change), []).append(name)
    return [
        {"from": first, "to": second, "change": change, "outputs": names}
        for (first, second, change), names in jumps.items()
    ]
