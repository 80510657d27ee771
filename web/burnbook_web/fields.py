"""Numbers in a form or a query."""

import json
import math
import re
from collections.abc import Iterable
from typing import Any

from flask import request
from werkzeug.datastructures import MultiDict

from burnbook_web.errors import Refusal
from burnbook_web.preferences import language

_WITH_COMMA = re.compile(
    r"(?P<sign>\s*[-+−±x×]?)(?P<number>(?:\d{1,3}(?:\s\d{3})+|\d+)(?:,\d+)?)(?P<rest>(?:[^\d,.\s]|\s+[^\d\s]).*|\s*)"
)


def with_point(text: str) -> str:
    """A comma as a point. In English 1,234 may be a thousand, so it stays, to be refused."""
    match = _WITH_COMMA.fullmatch(text)
    if not match or (language() == "en" and re.fullmatch(r"[1-9]\d{0,2},\d{3}", match["number"])):
        return text
    return match["sign"] + re.sub(r"\s", "", match["number"]).replace(",", ".") + match["rest"]


def number(text: str, field: str) -> float:
    text = with_point(text)
    plain = re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text.strip())
    if not (plain and math.isfinite(float(text))):
        cure = "Write it like 1250.5, with no mark for the thousands."
        raise Refusal(422, "not-a-number", f"{text[:60]!r} is not a number", cure, field)
    return float(text)


def whole(text: str, field: str, least: int = 0, most: int = 10**12) -> int:
    if not (re.fullmatch("[0-9]{1,13}", text.strip()) and least <= int(text) <= most):
        cure = f"Give a whole number from {least:,} to {most:,}."
        raise Refusal(422, "out-of-range", f"{field} is {text[:60]!r}", cure, field)
    return int(text)


def asked_whole(field: str, default: int, least: int = 0, most: int = 10**12) -> int:
    return whole(request.args[field], field, least, most) if field in request.args else default


def mapping_in(text: str) -> dict[str, Any]:
    """What a page has put in a hidden field."""
    try:
        return dict(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        raise Refusal(422, "usage", "the form is damaged", "Reload the page.") from None


def set_all(form: MultiDict[str, str], key: str, values: Iterable[str]) -> None:
    """Each once. `setlist` leaves an empty list behind, at which `items` fails."""
    form.poplist(key)
    form.update([(key, value) for value in dict.fromkeys(values)])
