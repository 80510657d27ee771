"""The job that every contender does: emep-11b/tier2-carbon, with the factors of its ruleset."""

import math
from dataclasses import dataclass

import polars as pl

import burnbook

METHOD = "emep-11b/tier2-carbon"
RECORD = {"area": 100.0, "biome": "boreal"}

_M2_IN_HA, _G_IN_KG = 10_000, 1_000


@dataclass(frozen=True)
class Factors:
    carbon_fraction: float
    burnt: dict[str, float]  # kg/ha by biome
    gases: dict[str, float]  # per mass of carbon
    particles: dict[str, float]  # per mass burnt

    @property
    def outputs(self) -> list[str]:
        return ["biomass_burnt", "carbon", *self.gases, *self.particles]


def read_factors(method: burnbook.Method) -> Factors:
    tables = {table["name"]: table["cells"] for table in method.describe()["tables"]}
    burnt: dict[str, float] = {}
    for cell in tables["biomes"]:
        burnt[cell["row"][0]] = burnt.get(cell["row"][0], _M2_IN_HA) * cell["value"]
    # Every biome has the same particle factors, as the check of the answers confirms.
    gases, particles = (
        {cell["row"][-1]: cell["value"] / _G_IN_KG for cell in tables[name]}
        for name in ("carbon_ratios", "tier2_particles")
    )
    return Factors(tables["carbon_fraction"][0]["value"], burnt, gases, particles)


def fires(count: int, factors: Factors) -> pl.DataFrame:
    """Made-up rows, in no order."""
    row, biomes = pl.int_range(count, dtype=pl.UInt64), pl.Series(list(factors.burnt))
    return pl.select(
        year=(2000 + row.hash(1) % 24).cast(pl.Int64),
        biome=pl.lit(biomes).gather(row.hash(2) % len(biomes)),
        area=(row.hash(3) % 100_000 / 100).round(2),
    )


def require_agreement(name: str, theirs: dict, ours: dict, tolerance: float = 1e-9) -> None:
    for key, value in theirs.items():
        if not math.isclose(value, ours[key], rel_tol=tolerance):
            raise SystemExit(f"{name} gives {value} for {key}, and Burnbook {ours[key]}.")
