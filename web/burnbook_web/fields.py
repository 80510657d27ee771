"""Numbers in a form or a query."""

import math
import re

from flask import request

from burnbook_web.errors import Refusal


def number(text: str, field: str) -> float:
    plain = re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", text.strip())
    if not (plain and math.isfinite(float(text))):
        cure = "Write it like 1250.5: with a decimal point, and nothing else."
        raise Refusal(422, "not-a-number", f"{text[:60]!r} is not a number", cure, field)
    return float(text)


def whole(text: str, field: str, least: int = 0, most: int = 10**12) -> int:
    if not (re.fullmatch("[0-9]{1,13}", text.strip()) and least <= int(text) <= most):
        cure = f"Give a whole number from {least:,} to {most:,}."
        raise Refusal(422, "out-of-range", f"{field} is {text[:60]!r}", cure, field)
    return int(text)


def asked_whole(field: str, default: int, least: int = 0, most: int = 10**12) -> int:
    return whole(request.args[field], field, least, most) if field in request.args else default
