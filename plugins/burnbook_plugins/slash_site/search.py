"""The worst point, wind direction and wind speed at each distance: a coarse grid, then refined."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from burnbook_plugins.slash_site.site import Array, Site

Concentrations = Callable[[Array, Array, Array], Array]  # of distances, offsets and wind speeds

_DIRECTIONS = 9
_SPEEDS = 5
_STARTS = 3  # the best few of the grid are each refined, as there are several local maxima
_REFINEMENTS = 6
_MOVES = np.array(list(product((0.0, -1.0, 1.0), repeat=3)))


@dataclass(frozen=True)
class Worst:
    distance: float
    concentration: float
    place: float
    bearing: float  # towards which the wind blows, in radians clockwise from north
    speed: float


class Search:
    def __init__(
        self, site: Site, concentrations: Concentrations, slowest: float, fastest: float
    ) -> None:
        self.site, self.concentrations = site, concentrations
        self.speeds = np.geomspace(slowest, fastest, _SPEEDS)

    def relative(self, distance: Array, place: Array, bearing: Array) -> tuple[Array, Array]:
        """How far along and across the wind the point is from each pile, in a new last axis."""
        x, y = self.site.point(place, distance)
        east, north = x[..., None] - self.site.x, y[..., None] - self.site.y
        sine, cosine = np.sin(bearing)[..., None], np.cos(bearing)[..., None]
        # To a micrometre, so that a pile that is exactly abreast is not a hair downwind.
        return np.round(east * sine + north * cosine, 6), east * cosine - north * sine

    def contributions(self, distance: Array, place: Array, bearing: Array, speed: Array) -> Array:
        along, across, speed = np.broadcast_arrays(
            *self.relative(distance, place, bearing), speed[..., None]
        )
        return self.concentrations(along.ravel(), across.ravel(), speed.ravel()).reshape(
            along.shape
        )

    def worst(self, distances: list[float]) -> list[Worst]:
        at, places = np.array(distances)[:, None, None], self.site.places()
        x, y = self.site.point(places[None, :, None], at)
        # Only a wind that blows from some part of the site can be the worst.
        central = np.arctan2(x, y)
        turns = (np.arctan2(x - self.site.x, y - self.site.y) - central + np.pi) % (
            2 * np.pi
        ) - np.pi
        first, last = turns.min(axis=-1, keepdims=True), turns.max(axis=-1, keepdims=True)
        bearings = central + first + (last - first) * np.linspace(0, 1, _DIRECTIONS)
        grid = np.broadcast_arrays(
            places[None, :, None, None],
            bearings[..., None],
            np.log(self.speeds),
            ((last - first) / (_DIRECTIONS - 1))[..., None],
        )
        tried = np.stack(grid, axis=-1).reshape(len(distances), -1, 4)
        sums = self._sums(at[..., 0], tried)
        # Each start is at a place of its own, or all would climb the same hill.
        by_place = sums.reshape(len(distances), len(places), -1)
        leaders = np.argsort(-by_place.max(axis=-1), axis=1, kind="stable")[:, :_STARTS]
        starts = leaders * by_place.shape[-1] + np.take_along_axis(
            by_place.argmax(axis=-1), leaders, 1
        )
        best = np.take_along_axis(tried, starts[..., None], 1)
        best, sums = self._refined(at, best[..., :3], best[..., 3], float(np.diff(places).max()))
        found = []
        for distance, candidates, values in zip(distances, best, sums, strict=True):
            place, bearing, speed = map(float, candidates[values.argmax()])
            found.append(Worst(distance, float(values.max()), place, bearing, self._speed(speed)))
        return found

    def _refined(self, at: Array, best: Array, turn: Array, gap: float) -> tuple[Array, Array]:
        """Keeps the best neighbour. A move round the site turns the wind with it."""
        speeds = np.log(self.speeds)
        stride = np.stack(np.broadcast_arrays(gap, turn, speeds[1] - speeds[0]), axis=-1)
        for _ in range(_REFINEMENTS):
            stride = stride * 0.55
            near = best[:, :, None] + _MOVES * stride[:, :, None]
            near[..., 1] += self._central(near[..., 0], at) - self._central(best[:, :, None, 0], at)
            near[..., 2] = near[..., 2].clip(speeds[0], speeds[-1])
            sums = self._sums(at, near)
            best = np.take_along_axis(near, sums.argmax(axis=2)[..., None, None], 2)[:, :, 0]
        return best, sums.max(axis=2)

    def _central(self, place: Array, at: Array) -> Array:
        bearing: Array = np.arctan2(*self.site.point(place, at))
        return bearing

    def _speed(self, logarithm: float) -> float:
        return float(np.clip(np.exp(logarithm).round(12), self.speeds[0], self.speeds[-1]))

    def _sums(self, at: Array, tried: Array) -> Array:
        speeds = np.exp(tried[..., 2]).round(12).clip(self.speeds[0], self.speeds[-1])
        sums: Array = self.contributions(at, tried[..., 0], tried[..., 1], speeds).sum(axis=-1)
        return sums
