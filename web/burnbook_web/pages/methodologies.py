"""The methodologies, and the search across their factors."""

from flask import Response, request

from burnbook_web.factors import all_described, citation_key, described, laid_out, search
from burnbook_web.rendering import page
from burnbook_web.site import site

_FOUND_SHOWN = 300


def home() -> Response:
    library = site().defaults
    return page("home.html", rulesets=all_described(library), library=library)


def factors() -> Response:
    query = request.args.get("q", "")
    found = list(search(site().defaults, query, []))
    by_table: dict[tuple[object, object], list[dict[str, object]]] = {}
    for one in found[:_FOUND_SHOWN]:
        by_table.setdefault((one["ruleset"], one["table"]), []).append(one)
    shown = min(len(found), _FOUND_SHOWN)
    return page(
        "factors.html",
        query=query,
        total=len(found),
        shown=shown,
        found=by_table,
        library=site().defaults,
    )


def methodology(ruleset: str) -> Response:
    packs = request.args.getlist("pack")
    library = site().library(packs)
    about = described(library, ruleset)
    return page(
        "methodology.html",
        about=about,
        methods=[library.method(name).describe() for name in about["methods"]],
        tables=[laid_out(table) for table in about["tables"] if table["keys"] and table["columns"]],
        constants=[laid_out(table) for table in about["tables"] if not table["keys"]],
        packs=packs,
        known_packs=site().pack_titles(),
        library=library,
        glossary=library.glossary(ruleset),
        citation_key=citation_key,
    )
