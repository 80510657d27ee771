"""Numbers and units, typeset."""

import re
from contextvars import ContextVar

from burnbook.language.values import format_rounded
from burnbook.translation import localised, unit_symbols

MASSES = {"Mt": 1e9, "kt": 1e6, "t": 1e3, "kg": 1.0, "g": 1e-3, "mg": 1e-6, "µg": 1e-9}  # in kg

mass_unit = ContextVar[str | None]("mass_unit", default=None)
"""The one that the reader has chosen for every mass."""

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 12) -> str:
    """Whole digits are never rounded away, unless fewer than five digits are asked for."""
    whole = len(f"{abs(value):.0f}") if digits > 4 else 0
    mantissa, _, exponent = format_rounded(value, min(max(digits, whole), 15)).partition("e")
    power = f" × 10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    return localised(mantissa).replace("-", "−") + power


def written(value: float, own_unit: str | None, digits: int = 12) -> str:
    """A number of a formula. A bare one of four digits may be a year, and so is not grouped."""
    if not own_unit and 1000 <= value < 10_000 and value % 1 == 0:
        return f"{value:.0f}"
    return f"{number(value, digits)}\xa0{unit(own_unit)}".strip()


def rounded(value: float, digits: int = 3) -> str:
    """With its zeros, so that 24.0 does not look coarser than the 24.5 beside it."""
    text = format_rounded(value, digits)
    shown = len(text.replace(",", "").replace(".", "").lstrip("-0"))
    if not value or "e" in text or shown >= digits:
        return number(value, digits)
    return localised(text + "." * ("." not in text) + "0" * (digits - shown)).replace("-", "−")


def unit(text: str | None) -> str:
    if text in (None, "1"):
        return ""
    return re.sub(
        r"(?<=[^\W\d])\^?(-?\d+)",
        lambda match: match[1].translate(_RAISED),
        unit_symbols(str(text)),
    ).replace("*", "·")


def fitting(largest: float | None, own: str | None) -> tuple[str | None, float]:
    """The unit in which to show figures of up to this size, and its size in their `own`."""
    if own not in MASSES:
        return own, 1.0
    kilograms = float(f"{abs(largest or 0) * MASSES[own]:.3g}")
    fits = next(
        (name for name, size in MASSES.items() if kilograms >= size), "µg" if largest else own
    )
    shown = mass_unit.get() or fits
    return shown, MASSES[shown] / MASSES[own]


def scaled(value: float, size: float = 1.0) -> str:
    """To three digits, or with all its whole digits in a unit that the reader chose."""
    value /= size
    return number(round(value)) if abs(value) >= 999.5 and abs(value) < 1e15 else rounded(value)
