"""Saved runs: their totals and what those are made of, their verification and their comparison."""

import csv
from contextlib import suppress
from itertools import islice
from typing import Any

from flask import Response, request

import burnbook
from burnbook import markup, types
from burnbook_web import downloads
from burnbook_web.errors import Refusal
from burnbook_web.failures import problems_of, shown
from burnbook_web.pages.drawings.grid_map import grid_map
from burnbook_web.pages.notes import review_of
from burnbook_web.pages.rows import about_run, chosen_output, links_of, listed_rows
from burnbook_web.rendering import link, page
from burnbook_web.site import site

_LARGEST_SHOWN = 8
_REJECTED_SHOWN = 50
_ROWS_CHARTED_AT_ONCE = 50_000


def titled_runs() -> list[dict[str, Any]]:
    listed, titles = site().listed_runs(), site().workspace.runs.titles()
    return [one | {"title": titles.get(one["name"], one["name"])} for one in listed]


def installed_glossary(method: str) -> markup.Glossary:
    library = site().defaults
    return (
        library.glossary(method)
        if method.partition("/")[0] in library.rulesets()
        else markup.Glossary()
    )


def runs() -> Response:
    listed = titled_runs()
    for one in listed:
        with suppress(burnbook.BurnbookError):
            one["signed_by"] = review_of("runs", one["name"]).signed_by
    return page("runs.html", runs=listed, glossary_of=installed_glossary)


def run(name: str) -> Response:
    opened, about = site().run(name), about_run(name)
    folder, result = opened.folder, about["result"]
    output = chosen_output(result)
    groups, years, drawn = result["groups"], [], None
    is_charted = result["rows"] <= _ROWS_CHARTED_AT_ONCE or "charts" in request.args
    rows = listed_rows(folder, output, count=_LARGEST_SHOWN)
    try:  # these need the run's rules, and the saved figures must show even if those fail
        if is_charted:
            years = [one for one in opened.series if one["by"]["year"]]
        is_mass = output and result["totals"][output]["unit"] == "kg"
        if is_charted and output and is_mass and "input:latitude" in rows.columns:
            drawn = grid_map(opened, output)
    except burnbook.BurnbookError as error:
        about["problems"] = about["problems"] or problems_of(error)
    others = {one: title for one, title in site().workspace.runs.titles().items() if one != name}
    return page(
        "run.html",
        **about,
        output=output,
        groups=groups if len(groups) > 1 else years,
        rows=rows,
        rejected=_rejected(folder),
        total_link=lambda output: link("total", name=name, output=output),
        map=drawn,
        is_charted=is_charted,
        others=others,
        origin=site().workspace.runs.current(site().workspace.runs.about(name).get("from", "")),
    )


def _rejected(folder: burnbook.RunFolder) -> list[dict[str, str]]:
    with (folder.path / "rejected.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(islice(csv.DictReader(stream), _REJECTED_SHOWN))


def total(name: str) -> Response:
    opened, output = site().run(name), request.args.get("output", "")
    explained, about = opened.folder.explain_totals(output)["outputs"][output], about_run(name)
    groups: list[types.GroupData] = about["result"]["groups"]
    years = [one for one in opened.series if one["by"]["year"]]
    is_by_year = bool(groups) and [key.casefold() for key in groups[0]["by"]] == ["year"]
    return page(
        "total.html",
        **about,
        output=output,
        total=explained,
        divisions=[some for some in (groups, [] if is_by_year else years) if len(some) > 1],
        rows=(rows := listed_rows(opened.folder, output, count=_LARGEST_SHOWN)),
        filter_names={column.partition(":")[2]: column for column in rows.columns},
        links=links_of(about["result"]),
    )


def verify(name: str) -> Response:
    faults = site().open_run(site().workspace.existing_run(name)).verify()
    return page(
        "verify.html",
        view="run",
        name=name,
        title=site().workspace.runs.title(name),
        problems=shown(one.to_dict() for one in faults),
    )


def download(name: str, kind: str) -> Response:
    return downloads.of_run(name, kind)


def _ticked() -> list[str]:
    return list(map(site().workspace.runs.current, request.args.getlist("run")))


def joint_nfr() -> Response:
    if not (names := _ticked()):
        raise Refusal(422, "usage", "no run is ticked", "Tick the runs to report.")
    return downloads.report(names, "nfr")


def compare() -> Response:
    if len(names := _ticked()) != 2:
        raise Refusal(422, "usage", "a comparison needs two runs", "Tick exactly two.")
    new, old = (site().run(name).folder for name in names)  # the list has the newest first
    return page(
        "compare.html",
        sides=[(name, site().workspace.runs.title(name)) for name in reversed(names)],
        diff=burnbook.diff(old, new),
        glossary=new.glossary(),
        old_glossary=old.glossary(),
    )
