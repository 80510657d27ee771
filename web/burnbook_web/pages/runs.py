"""Saved runs: their totals, rows and traces, their verification and their comparison."""

import csv
from itertools import islice

from flask import Response, request

import burnbook
from burnbook import types
from burnbook_web import downloads
from burnbook_web.errors import Refusal
from burnbook_web.failures import problems_of, shown
from burnbook_web.fields import asked_whole, whole
from burnbook_web.pages.grid_map import grid_map
from burnbook_web.rendering import cell_links, page
from burnbook_web.site import site

_ROWS_ON_A_PAGE = 25
_REJECTED_SHOWN = 50
_ROWS_CHARTED_AT_ONCE = 50_000


def runs() -> Response:
    return page("runs.html", runs=site().listed_runs())


def run(name: str) -> Response:
    opened = site().run(name)
    folder = opened.folder
    result = folder.to_dict()
    numeric = [key for key, total in result["totals"].items() if total["value"] is not None]
    last = max(1, -(-result["rows"] // _ROWS_ON_A_PAGE))
    at = asked_whole("page", 1, 1, last)
    rows = folder.rows((at - 1) * _ROWS_ON_A_PAGE, _ROWS_ON_A_PAGE)
    masses = [key for key in numeric if result["totals"][key]["unit"] == "kg"]
    groups, units, drawn, faults = result["groups"], {}, None, []
    is_charted = result["rows"] <= _ROWS_CHARTED_AT_ONCE or "charts" in request.args
    try:  # these need the run's rules, and the saved figures must show even if those fail
        units = {one["name"]: one.get("unit") for one in folder.describe()["inputs"]}
        if is_charted:
            groups = groups or [one for one in opened.series if one["by"]["year"]]
        if is_charted and masses and "input:latitude" in rows.columns:
            mapped = request.args.get("map", "")
            drawn = grid_map(opened, mapped if mapped in masses else masses[0])
    except burnbook.BurnbookError as error:
        faults = problems_of(error)
    return page(
        "run.html",
        name=name,
        result=result,
        manifest=folder.manifest,
        numeric=numeric,
        groups=groups,
        rows=rows.to_dicts(),
        inputs=[key for key in rows.columns if key.startswith("input:") and key.count(":") == 1],
        units=units,
        paging={"at": at, "last": last},
        rejected=_rejected(folder),
        has_nfr=(about := _installed(result["method"])) and "nfr" in about["codes"],
        masses=masses,
        map=drawn,
        problems=faults,
        is_charted=is_charted,
    )


def _installed(method: str) -> types.RulesetData | None:
    """A run holds its own rules, so its methodology need not be installed."""
    ruleset, library = method.partition("/")[0], site().defaults
    return library.describe(ruleset) if ruleset in library.rulesets() else None


def _rejected(folder: burnbook.RunFolder) -> list[dict[str, str]]:
    with (folder.path / "rejected.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(islice(csv.DictReader(stream), _REJECTED_SHOWN))


def row(name: str, row: str) -> Response:
    result = site().run(name).folder.explain_row(whole(row, "row")).to_dict(trace=True)
    packs = [pack for pack in result.get("packs", ()) if pack in site().pack_names()]
    about = _installed(result["method"])
    links = cell_links(about["ruleset"], packs) if about else None
    return page("row.html", name=name, row=int(row), result=result, links=links)


def verify(name: str) -> Response:
    faults = site().open_run(site().workspace.existing_run(name)).verify()
    return page("verify.html", name=name, problems=shown(one.to_dict() for one in faults))


def download(name: str, kind: str) -> Response:
    return downloads.of_run(name, kind)


def joint_nfr() -> Response:
    if not (names := request.args.getlist("run")):
        raise Refusal(422, "usage", "no run is ticked", "Tick the runs to report.")
    return downloads.report(names, "nfr")


def compare() -> Response:
    if len(names := request.args.getlist("run")) != 2:
        raise Refusal(422, "usage", "a comparison needs two runs", "Tick exactly two.")
    new, old = names  # the list has the newest first
    changes = burnbook.diff(site().run(old).folder, site().run(new).folder)
    return page("compare.html", old=old, new=new, diff=changes)
