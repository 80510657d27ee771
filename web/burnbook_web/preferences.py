"""What a browser remembers for its reader: the language, the unit of masses, and a name."""

from urllib.parse import quote, unquote

from flask import request
from werkzeug.wrappers import Response

from burnbook import markup
from burnbook_web.access.guards import set_cookie

UNITS = ("kg", "t", "kt", "Mt")

_YEAR_SECONDS = 365 * 24 * 3600


def recalled(key: str) -> str:
    return unquote(request.cookies.get(f"burnbook-{key}", ""))


def remember(response: Response, key: str, value: str) -> None:
    set_cookie(response, f"burnbook-{key}", quote(value[:200]), _YEAR_SECONDS)


def language() -> str:
    if (chosen := recalled("lang")) in markup.LANGUAGES:
        return chosen
    wanted = (code.partition("-")[0].lower() for code in request.accept_languages.values())
    return next((code for code in wanted if code in markup.LANGUAGES), "en")


def mass_unit() -> str | None:
    return unit if (unit := recalled("unit")) in UNITS else None
