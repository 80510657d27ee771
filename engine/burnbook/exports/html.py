"""One self-contained page to hand to a reviewer."""

from pathlib import Path
from typing import Any

from burnbook import markup
from burnbook.evaluation.description import applied_changes, describe_method
from burnbook.evaluation.records.results import state_bases
from burnbook.exports.chapter.emissions import approach, latest_year
from burnbook.exports.chapter.page import template
from burnbook.exports.chapter.words import glossary_of
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.explaining import explain_row
from burnbook.runs.review.jumps import jumps
from burnbook.runs.review.notes import read_notes
from burnbook.runs.review.usage import Use, find_usage
from burnbook.runs.review.yearly_activity import activity_by_year
from burnbook.translation import notice_of_translation

_CHARTS = 24


def write_html(runs: list[StoredRun], target: Path) -> None:
    page = template("report.html").render(
        runs=list(map(_facts, runs)),
        notices=notice_of_translation(),
        stylesheet=markup.stylesheet(),
    )
    target.write_text(page, encoding="utf-8")


def _facts(run: StoredRun) -> dict[str, Any]:
    dossier = Dossier(run)
    graph, series = dossier.graph, dossier.series
    whole, years, spread = series.whole, series.years, series.spread
    usage, numeric = (
        find_usage(run),
        [name for name, total in whole.totals.items() if total.value is not None],
    )
    factors = sorted(usage.factors.values(), key=lambda one: one.name)
    state_bases(totals := whole.to_dict()["totals"], graph.basis)
    samples = dict.fromkeys((1, (run.result["rows"] + 1) // 2, run.result["rows"]))
    cited: dict[tuple[object, ...], list[Use]] = {}
    for use in factors:
        cited.setdefault(tuple(map(use.figure.get, ("source", "reference", "rating"))), []).append(
            use
        )
    uncertainty = run.result.get("uncertainty") or (spread.to_dict() if spread else None)
    return {
        "name": run.folder.resolve().name,
        "manifest": run.manifest,
        "result": run.result,
        "glossary": glossary_of(graph),
        "notes": read_notes(run.folder, run.manifest["hash"]),
        "mapping": run.job.mapping.to_yaml(),
        "method": describe_method(graph),
        "totals": totals,
        "latest": latest_year(dossier) if None not in years else None,
        "uncertainty": uncertainty,
        "approach": uncertainty and approach(dossier, uncertainty),
        "numeric": numeric,
        "charted": numeric[:_CHARTS] if len(years) > 1 else [],
        "years": [group.to_dict() for group in years.values()],
        "jumps": jumps(years, numeric),
        "activity": {
            year: one for year, one in activity_by_year(run).items() if isinstance(one[1], float)
        },
        "sources": usage.sources,
        "reach": series.changes,
        "factors": list(cited.items()),
        "changes": applied_changes(graph.ruleset, series.reached),
        "defaults": list(usage.defaults.values()),
        "errata": [one for one in factors if "erratum" in one.figure],
        "samples": {row: explain_row(run, row).trace.to_dict() for row in samples},
        "sample_output": "CO" if "CO" in numeric else next(iter(numeric or graph.outputs)),
    }
