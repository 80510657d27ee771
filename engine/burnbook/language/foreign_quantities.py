"""A quantity of a caller's own Pint registry, as a number and one of our units."""

from typing import Any

_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K"}


def is_quantity(given: object) -> bool:
    return all(hasattr(given, name) for name in ("magnitude", "units", "dimensionality"))


def in_base_units(quantity: Any) -> tuple[float, str] | None:
    """Its own registry converts it, as only that knows its `ton`. None for no plain amount."""
    powers = dict(quantity.dimensionality)
    if not powers.keys() <= _BASES.keys():
        return None
    unit = "*".join(f"{_BASES[name]}^{power}" for name, power in powers.items())
    try:
        if str(quantity.units) == "degree":  # of latitude, which Pint would turn into radians
            return float(quantity.magnitude), "1"
        has_offset = type(quantity)(0, quantity.units).to(unit).magnitude != 0
        return None if has_offset else (float(quantity.to(unit).magnitude), unit or "1")
    except (TypeError, ValueError):
        return None
