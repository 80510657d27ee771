"""Numbers and units, typeset."""

import re

from burnbook.language.values import format_rounded

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 12) -> str:
    """Whole digits are never rounded away, unless fewer than five digits are asked for."""
    whole = len(f"{abs(value):.0f}") if digits > 4 else 0
    mantissa, _, exponent = format_rounded(value, min(max(digits, whole), 15)).partition("e")
    power = f" × 10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    return mantissa.replace("-", "−") + power


def unit(text: str | None) -> str:
    if text in (None, "1"):
        return ""
    return re.sub(
        r"(?<=[^\W\d])\^?(-?\d+)", lambda match: match[1].translate(_RAISED), str(text)
    ).replace("*", "·")
