"""Finds the safe distance, and shows in the trace how the piles add up."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

import burnbook
from burnbook_plugins.slash_site.search import Search, Worst
from burnbook_plugins.slash_site.site import Array, Site

_SOURCE_INPUTS = (
    "height",
    "diameter",
    "exit_speed",
    "overheat",
    "stratification",
    "settling",
    "terrain",
)
_SQUARE_METRES_PER_HECTARE = 10_000
_SUBDIVISIONS = 4
_ROWS_AT_ONCE = 500_000


def assess(given: Mapping[str, Any], work: burnbook.Workings) -> dict[str, float | None]:
    dispersion = work.method("dispersion")
    source = (
        {name: given[name] for name in _SOURCE_INPUTS}
        | work.context
        | {"emission_rate": given["pile_rate"]}
    )

    def concentrations(along: Array, across: Array, speed: Array) -> Array:
        table = pl.DataFrame({"distance": along, "offset": across, "wind_speed": speed})
        parts = (
            dispersion.evaluate_table(part, source)["concentration"]
            for part in table.iter_slices(_ROWS_AT_ONCE)
        )
        return np.concatenate([part.to_numpy() for part in parts])

    site = Site(int(given["piles"]), given["area"] * _SQUARE_METRES_PER_HECTARE)
    search = Search(site, concentrations, given["least_wind"], given["max_wind_speed"])
    profile = {
        name: float(match[1])
        for name in work.values
        if (match := re.fullmatch(r"concentration_(\d+)m", name))
    }
    known = {
        one.distance: one
        for one in search.worst(sorted({0.0, given["distance"], *profile.values()}))
    }
    safe = _safe_distance(
        search, dict(known), given["limit"] - given["background"], given["farthest"]
    )

    explainer = _Explainer(work, search, dispersion, source)
    asked = known[given["distance"]]
    work.step(
        "concentration",
        asked.concentration,
        "mg/m3",
        formula="the worst sum over the piles",
        uses=[explainer.explain(asked), "distance"],
    )
    if safe:
        formula = "where the worst sum over the piles + background falls to limit for good"
        work.step(
            "safe_distance",
            safe.distance,
            "m",
            formula=formula,
            uses=[explainer.explain(safe), "background", "limit"],
        )
    for name, distance in profile.items():
        work.step(
            name,
            known[distance].concentration,
            "mg/m3",
            formula="the worst sum over the piles",
            note=explainer.wind(known[distance]),
        )
    return {
        "safe_distance": safe.distance if safe else None,
        "concentration": asked.concentration,
        "worst_wind_speed": asked.speed,
        **{name: known[distance].concentration for name, distance in profile.items()},
    }


def _safe_distance(
    search: Search, known: dict[float, Worst], allowed: float, farthest: float
) -> Worst | None:
    """The worst case at the least whole metre beyond which none is over `allowed`."""

    def learn(distances: list[float]) -> None:
        if new := sorted(set(distances) - known.keys()):
            known.update((one.distance, one) for one in search.worst(new))

    def between(near: float, far: float) -> list[float]:
        return [float(round(one)) for one in np.linspace(near, far, _SUBDIVISIONS + 2)[1:-1]]

    if allowed <= 0:
        return None
    # A high source is at its worst far away, so go on while the concentration still rises.
    while (last := known[max(known)]).concentration > min(
        allowed, known[sorted(known)[-2]].concentration
    ):
        if last.distance >= farthest:
            return None
        learn([min(last.distance * 2, farthest)])
    for _ in range(2):
        ladder = sorted(known)
        peak = max(range(len(ladder)), key=lambda at: known[ladder[at]].concentration)
        if (
            peak and allowed / 2 < known[ladder[peak]].concentration <= allowed
        ):  # the true peak may be over
            learn(between(ladder[peak - 1], ladder[min(peak + 1, len(ladder) - 1)]))
    while over := [distance for distance, one in known.items() if one.concentration > allowed]:
        near = known[max(over)]
        far = known[min(distance for distance in known if distance > near.distance)]
        if math.floor(near.distance) + 1 >= far.distance:
            return far
        # Over a short stretch the concentration falls nearly as a power of the distance.
        share = math.log(near.concentration / allowed) / math.log(
            near.concentration / max(far.concentration, allowed / 1e3)
        )
        start, end = (one.distance + search.site.half for one in (near, far))
        guess = math.ceil(start * (end / start) ** share - search.site.half)
        learn(
            [
                float(np.clip(one, math.floor(near.distance) + 1, math.ceil(far.distance) - 1))
                for one in (guess - 1, guess)
            ]
        )
    return known[0.0]


class _Explainer:
    def __init__(
        self,
        work: burnbook.Workings,
        search: Search,
        dispersion: burnbook.Method,
        source: dict[str, Any],
    ) -> None:
        self.work, self.search, self.dispersion, self.source = work, search, dispersion, source
        self.explained: dict[Worst, str] = {}

    def wind(self, worst: Worst) -> str:
        east, north = (
            round(float(one), 1) + 0.0
            for one in self.search.site.point(np.array(worst.place), np.array(worst.distance))
        )
        origin = round(math.degrees(worst.bearing) + 180) % 360
        return (
            f"The wind is {worst.speed:.3g} m/s from {origin}°, "
            f"and the point is {east:g} m east and {north:g} m north of the site's centre."
        )

    def explain(self, worst: Worst) -> str:
        """Record the sum at one distance, with the whole trace of the pile that adds most."""
        if worst in self.explained:
            return self.explained[worst]
        work, at = self.work, f"at {worst.distance:g} m"
        where = [np.array(one) for one in (worst.distance, worst.place, worst.bearing)]
        along, across = self.search.relative(*where)
        shares = self.search.contributions(where[0], where[1], where[2], np.array(worst.speed))
        formula = "the speed, direction and point that give the greatest sum"
        wind = work.step(
            f"worst wind {at}",
            worst.speed,
            "m/s",
            formula=formula,
            note=self.wind(worst),
            uses=["least_wind", "max_wind_speed", "piles", "area"],
        )
        order, piles = np.argsort(-shares, kind="stable"), []
        for pile in order:
            point = {
                "distance": float(along[pile]),
                "offset": float(across[pile]),
                "wind_speed": worst.speed,
            }
            uses = []
            if pile == order[0]:
                trace = self.dispersion.evaluate(self.source | point).trace
                uses = [
                    work.include(f"pile {pile + 1} {at}, dispersion", trace, "concentration"),
                    "pile_rate",
                    *_SOURCE_INPUTS,
                ]
            formula = (
                f"ggo/dispersion, {point['distance']:.1f} m downwind and "
                f"{abs(point['offset']):.1f} m aside"
            )
            piles.append(
                work.step(
                    f"pile {pile + 1} {at}",
                    float(shares[pile]),
                    "mg/m3",
                    formula=formula,
                    uses=uses,
                )
            )
        terms = " + ".join(f"{share:.4g}" for share in shares[order])
        self.explained[worst] = work.step(
            f"all piles {at}",
            worst.concentration,
            "mg/m3",
            formula="the sum of the piles",
            substituted=terms,
            uses=[wind, *piles],
        )
        return self.explained[worst]
