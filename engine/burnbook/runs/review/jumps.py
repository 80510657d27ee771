"""Totals that at least double or halve from one year to the next."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from burnbook.evaluation.totals.figures import Group
from burnbook.language.values import HIDING_KEYS
from burnbook.translation import said

_JUMP = 2


def jumps(years: Mapping[Any, Group], outputs: list[str]) -> list[dict[str, Any]]:
    """Outputs that jump alike between two years are listed together."""
    found: dict[tuple[int, int, str], list[str]] = {}
    for before, after in pairwise(year for year in years if year is not None):
        for name in outputs:
            old, new = years[before].totals[name].value, years[after].totals[name].value
            keys = (
                key.key for year in (before, after) for key, _ in years[year].totals[name].notations
            )
            if None in (old, new) and not HIDING_KEYS.isdisjoint(keys):
                continue  # one of them is not known
            if old and new and not 1 / _JUMP < new / old < _JUMP:
                change = f"× {new / old:.3g}" if new > old else f"÷ {old / new:.3g}"
            elif bool(old) != bool(new):
                change = said("starts") if new else said("stops")
            else:
                continue
            found.setdefault((before, after, change), []).append(name)
    return [
        {"from": first, "to": second, "change": change, "outputs": names}
        for (first, second, change), names in found.items()
    ]
