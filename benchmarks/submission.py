"""A build of 35 years of two sources under both conventions, from illustrative activity."""

import json
import random
from pathlib import Path

from measuring import Process, process

YEARS = range(1990, 2025)

_CROPS = ("wheat", "barley", "maize", "oats", "rye", "rice")
_VEGETATION = {"temperate": "temperate_wildfire", "boreal": "boreal_wildfire"}


def build(folder: Path) -> Process:
    rng = random.Random(0)
    crops = [
        f"{year},{crop},{rng.uniform(9, 900):.1f},{rng.uniform(1, 9):.1f}"
        for year in YEARS
        for crop in _CROPS
    ]
    fires = [
        f"{year},{biome},{kind},{rng.lognormvariate(2, 1):.2f}"
        for year in YEARS
        for biome, kind in _VEGETATION.items()
        for _ in range(100)
    ]
    (folder / "crops.csv").write_text(
        "\n".join(["year,crop,production (kt),share_burnt (%)", *crops])
    )
    (folder / "fires.csv").write_text("\n".join(["year,biome,cover,area (ha)", *fires]))
    placed = {
        "columns": {"vegetation": "cover"},
        "set": {"land_category": "forest", "controlled": False},
    }
    sources = [
        {"name": "crops", "methods": ["emep-3f/auto", "ipcc/crop-residues"], "files": "crops.csv"}
        | {"uncertainty": {"production": "10% by-year"}},
        {"name": "fires", "methods": ["emep-11b/auto", "ipcc/fire"], "files": "fires.csv"}
        | {"uncertainty": {"area": "20% by-year"}, "mapping": placed},
    ]
    years = {"from": YEARS[0], "to": YEARS[-1]}
    inventory = {"format": 1, "inventory": "bench", "years": years, "sources": sources}
    (folder / "inventory.yaml").write_text(json.dumps(inventory))
    return process("-m", "burnbook", "build", folder / "inventory.yaml", "--out", folder / "built")
