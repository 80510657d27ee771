"""A run's gridded total and its perimeters, over the coastlines."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import burnbook
from burnbook import types
from burnbook_web.site import OpenRun

_RESOLUTIONS = (0.1, 0.5, 2.0)
_MOST_CELLS = 20_000
_MOST_SHAPES = 2_000
_SHADES = 6
_WIDTH, _HEIGHT = 640, 480
_SIDES = ("west", "east", "south", "north")


class _Frame:
    """Degrees as places in a picture of a pleasant shape."""

    def __init__(self, west: float, south: float, east: float, north: float) -> None:
        narrowing = max(math.cos(math.radians((south + north) / 2)), 0.2)
        self.down = min(_WIDTH / ((east - west) * narrowing), _HEIGHT / (north - south)) / 1.15
        self.across = self.down * narrowing
        self.west, self.east = ((west + east + sign * _WIDTH / self.across) / 2 for sign in (-1, 1))
        self.south, self.north = (
            (south + north + sign * _HEIGHT / self.down) / 2 for sign in (-1, 1)
        )

    def x(self, longitude: Any) -> Any:
        return (longitude - self.west) * self.across

    def y(self, latitude: Any) -> Any:
        return (self.north - latitude) * self.down

    def path(self, lines: Iterable[Any], close: str = "") -> str:
        """What lies outside is pressed against a margin round the picture, and then thinned."""
        import numpy as np  # which is slow to import

        pieces = []
        for line in lines:
            points = np.column_stack([self.x(line[:, 0]), self.y(line[:, 1])])
            points = np.round(2 * np.clip(points, -4, (_WIDTH + 4, _HEIGHT + 4))) / 2
            points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
            is_on_margin = (points == -4) | (points == (_WIDTH + 4, _HEIGHT + 4))
            stays = (
                is_on_margin[1:-1] & (points[:-2] == points[1:-1]) & (points[2:] == points[1:-1])
            )
            if len(points) > 2:
                points = points[np.concatenate([[True], ~stays.any(axis=1), [True]])]
            if len(points) > 1:
                pieces.append("M" + " ".join(f"{x:g} {y:g}" for x, y in points) + close)
        return "".join(pieces)


def _gridded(run: OpenRun, resolution: float) -> tuple[Any, types.GridData]:
    gridding = burnbook.Gridding(resolution, step="year")
    try:
        return run.grid_totals(gridding)
    except burnbook.InputError:  # a map needs no time, so a run that has none is given any
        return run.grid_totals(replace(gridding, start="2000-01-01", end="2000-12-31"))


def grid_map(run: OpenRun, output: str) -> dict[str, Any]:
    """Each shade is a power of ten. The resolution is the finest that a page can carry."""
    from burnbook_web.pages.drawings.coastlines import within

    for resolution in _RESOLUTIONS:
        table, account = _gridded(run, resolution)
        if table.height <= _MOST_CELLS:
            break
    cells = table.select(*(f"cell:{side}" for side in _SIDES), output).rows()
    cells = sorted((cell for cell in cells if cell[-1] > 0), key=lambda cell: cell[-1])
    about = {"output": output, "resolution": resolution, "balance": account["balance"][output]}
    if not cells:
        return about | {"cells": []}
    wests, easts, souths, norths, masses = zip(*cells, strict=True)
    shapes = list({id(shape): shape for shape in run.shapes().values()}.values())
    margin = 0 if shapes else 3 * resolution
    frame = _Frame(
        min(wests) - margin, min(souths) - margin, max(easts) + margin, max(norths) + margin
    )
    box, top = (
        (frame.west, frame.south, frame.east, frame.north),
        math.floor(math.log10(max(masses))),
    )
    outlines = list(within("gshhs", *box))
    return about | {
        "width": _WIDTH,
        "height": _HEIGHT,
        "land": frame.path((points for level, points in outlines if level in (1, 5)), "z"),
        "lakes": frame.path((points for level, points in outlines if level == 2), "z"),
        "borders": frame.path(points for _, points in within("countries", *box)),
        "perimeters": frame.path(_rings(shapes, frame), "z"),
        "shapes": (min(len(shapes), _MOST_SHAPES), len(shapes)),
        "cells": [
            {
                "x": frame.x(w),
                "y": frame.y(n),
                "width": max((e - w) * frame.across, 2),
                "height": max((n - s) * frame.down, 2),
                "shade": min(top - math.floor(math.log10(mass)), _SHADES - 1),
                "mass": mass,
            }
            for w, e, s, n, mass in cells
        ],
        "meridians": [(frame.x(x), (x + 180) % 360 - 180) for x in _lines(frame.west, frame.east)],
        "parallels": [(frame.y(y), y) for y in _lines(frame.south, frame.north) if abs(y) <= 90],
        "floors": [10.0 ** (top - shade) for shade in range(_SHADES - 1)] + [0.0],
    }


def _rings(shapes: list[Any], frame: _Frame) -> Iterable[Any]:
    import numpy as np

    for shape in sorted(shapes, key=lambda one: -one.area)[:_MOST_SHAPES]:
        turn = 360 * round(((frame.west + frame.east) / 2 - shape.bounds[0]) / 360)
        edge = shape.boundary
        for ring in getattr(edge, "geoms", [edge]):
            yield np.asarray(ring.coords) + np.array([turn, 0])


def _lines(low: float, high: float) -> list[float]:
    sizes = (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 60, 180)
    step = next((size for size in sizes if (high - low) / size <= 6), sizes[-1])
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
