"""Built inventories: their results and findings, their comparison, and their files."""

from contextlib import suppress

from flask import Response, request

import burnbook
from burnbook_web import downloads
from burnbook_web.failures import shown
from burnbook_web.pages.notes import review_of
from burnbook_web.rendering import page
from burnbook_web.site import site


def builds() -> Response:
    listed, titles = site().listed_builds(), site().workspace.builds.titles()
    for one in listed:
        one["title"] = titles.get(one["name"], one["name"])
        with suppress(burnbook.BurnbookError):
            one["signed_by"] = review_of("builds", one["name"]).signed_by
    return page("builds.html", builds=listed, has_runs=bool(site().workspace.runs.names()))


def build(name: str) -> Response:
    built, shelf = site().open_build(name), site().workspace.builds
    data, sources = built.to_dict(), []
    for run in built.manifest["runs"]:
        key = (run["source"], run["method"])
        years = [one for one in data["series"] if (one["source"], one["method"]) == key]
        sources.append(
            {
                **run,
                "address": f"{name}:{run['name']}",
                "glossary": site().run(f"{name}:{run['name']}").folder.glossary(),
                "latest": years[-1],
                "years": [{"by": {"year": one["year"]}, "totals": one["totals"]} for one in years],
                "trends": {
                    one["output"]: one
                    for one in data["trends"]
                    if (one["source"], one["method"]) == key
                },
            }
        )
    return page(
        "build.html",
        name=name,
        title=shelf.title(name),
        data=data,
        manifest=built.manifest,
        sources=sources,
        glossaries={one["source"]: one["glossary"] for one in reversed(sources)},
        review=review_of("builds", name),
        others={one: title for one, title in shelf.titles().items() if one != name},
        previous=shelf.current(shelf.about(name).get("form", {}).get("previous", [""])[0]),
    )


def verify_build(name: str) -> Response:
    faults = shown(one.to_dict() for one in site().open_build(name).verify())
    title = site().workspace.builds.title(name)
    return page("verify.html", view="build", name=name, title=title, problems=faults)


def compare_builds(name: str) -> Response:
    shelf = site().workspace.builds
    earlier, new = shelf.current(request.args.get("previous", "")), site().open_build(name)
    return page(
        "compare_builds.html",
        sides=[(one, shelf.title(one)) for one in (earlier, name)],
        diff=site().open_build(earlier).diff(new),
        glossaries={
            (one["source"], one["method"]): new.runs[one["name"]].glossary()
            for one in new.manifest["runs"]
        },
    )


def download_build(name: str) -> Response:
    if (kind := request.args.get("format")) == "docx" or kind == "html":
        return downloads.chapter(name, "docx" if kind == "docx" else "html")
    return downloads.of_build(name, request.args.get("file"))
