"""A run's gridded total, as the shapes of a map."""

import math
from typing import Any

import burnbook
from burnbook_web.site import OpenRun

_RESOLUTIONS = (0.1, 0.5, 2.0)
_MOST_CELLS = 20_000
_SHADES = 6
_WIDTH, _HEIGHT = 640, 480
_SIDES = ("west", "east", "south", "north")


def grid_map(run: OpenRun, output: str) -> dict[str, Any]:
    """Each shade is a power of ten. The resolution is the finest that a page can carry."""
    for resolution in _RESOLUTIONS:
        frame, account = run.grid_totals(burnbook.Gridding(resolution, step="year"))
        if frame.height <= _MOST_CELLS:
            break
    cells = frame.select(*(f"cell:{side}" for side in _SIDES), output).rows()
    cells = [cell for cell in cells if cell[-1] > 0]
    about = {"output": output, "resolution": resolution, "balance": account["balance"][output]}
    if not cells:
        return about | {"cells": []}
    wests, easts, souths, norths, masses = zip(*cells, strict=True)
    west, east = min(wests) - 3 * resolution, max(easts) + 3 * resolution
    south, north = min(souths) - 3 * resolution, max(norths) + 3 * resolution
    narrowing = max(math.cos(math.radians((south + north) / 2)), 0.2)
    down = min(_WIDTH / ((east - west) * narrowing), _HEIGHT / (north - south))
    across, top = down * narrowing, math.floor(math.log10(max(masses)))
    return about | {
        "width": (east - west) * across,
        "height": (north - south) * down,
        "cells": [
            {
                "x": (w - west) * across,
                "y": (north - n) * down,
                "width": max((e - w) * across, 2),
                "height": max((n - s) * down, 2),
                "shade": min(top - math.floor(math.log10(mass)), _SHADES - 1),
                "place": f"{_degrees((s + n) / 2, 'NS')}, {_longitude((w + e) / 2)}",
                "mass": mass,
            }
            for w, e, s, n, mass in sorted(cells, key=lambda cell: cell[-1])
        ],
        "meridians": [((x - west) * across, _longitude(x)) for x in _lines(west, east)],
        "parallels": [((north - y) * down, _degrees(y, "NS")) for y in _lines(south, north)],
        "floors": [10.0 ** (top - shade) for shade in range(_SHADES - 1)] + [0],
    }


def _lines(low: float, high: float) -> list[float]:
    step = next(size for size in (0.2, 0.5, 1, 2, 5, 10, 20, 60) if (high - low) / size <= 7)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _longitude(value: float) -> str:
    return _degrees((value + 180) % 360 - 180, "EW")


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):.6g}° {sides[value < 0]}"
