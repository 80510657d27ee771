"""One record: a form made from the method's inputs, and each result with its trace."""

from typing import Any
from urllib.parse import urlencode

from flask import Response, request

import burnbook
from burnbook_web.errors import Refusal
from burnbook_web.factors import methods_by_ruleset
from burnbook_web.failures import problems_of
from burnbook_web.fields import with_point
from burnbook_web.pages.drawings.site_plan import site_plan
from burnbook_web.rendering import link, page
from burnbook_web.site import site

# No input can have a hyphen in its name.
PACK, INTERVALS = "with-pack", "with-intervals"


def address(method: str, inputs: dict[str, Any], packs: list[str]) -> str:
    ruleset, _, name = method.partition("/")
    query = [
        (key, str(value).lower() if isinstance(value, bool) else value)
        for key, value in inputs.items()
    ]
    query += [(PACK, pack) for pack in packs]
    return f"{link('calculate', ruleset=ruleset, method=name)}?{urlencode(query)}"


def choose_method() -> Response:
    packs = request.args.getlist(PACK)
    library = site().library(packs)
    return page("choose.html", methods=methods_by_ruleset(library), packs=packs, address=address)


def calculate(ruleset: str, method: str) -> Response:
    packs = request.args.getlist(PACK)
    chosen = (library := site().library(packs)).method(f"{ruleset}/{method}")
    inputs = {name: text for name, text in request.args.items() if name not in (PACK, INTERVALS)}
    about, result, curve, problems = chosen.describe(), None, None, []
    numbers = {one["name"] for one in about["inputs"] if one["kind"] == "quantity"}
    given = {name: with_point(text) if name in numbers else text for name, text in inputs.items()}
    try:
        if twice := next((name for name in inputs if len(request.args.getlist(name)) > 1), None):
            raise Refusal(422, "duplicate-input", f"{twice} is given twice", "Keep one.", twice)
        if inputs:
            evaluated = chosen.evaluate(given, uncertainty=INTERVALS in request.args)
            result, curve = evaluated.to_dict(trace=True), chosen.curve(given)
    except burnbook.BurnbookError as error:
        problems = problems_of(error)
    return page(
        "calculate.html",
        422 if problems else 200,
        method=about,
        inputs=inputs,
        result=result,
        curve=curve,
        problems=problems,
        example=about["examples"] and address(chosen.name, about["examples"][0], packs),
        packs=packs,
        known_packs=site().pack_titles(),
        glossary=library.glossary(chosen.name),
        plan=result and site_plan(result),
    )
