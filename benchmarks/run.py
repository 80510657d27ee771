"""Burnbook beside hand-written Polars, on emep-11b/tier2-carbon with validation on."""

import json
import math
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import polars as pl

import burnbook

METHOD = "emep-11b/tier2-carbon"
ROWS = 1_000_000

BY_HAND = """
import json, sys
import polars as pl
per_hectare = json.loads(sys.argv[2])
rows = pl.scan_csv(sys.argv[1])
co = pl.col("area") * pl.col("biome").replace_strict(per_hectare)
print(rows.group_by("year").agg(co.sum()).collect()["area"].sum())
"""


def best_process(*arguments: str) -> tuple[float, str]:
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, *arguments], capture_output=True, check=True, text=True
        )
        seconds.append(time.perf_counter() - start)
    return min(seconds), done.stdout


def main() -> None:
    method = burnbook.load().method(METHOD)
    record = {"area": 100.0, "biome": "boreal"}
    once = min(timeit.repeat(lambda: method.evaluate(record)["CO"], number=5000, repeat=5)) / 5000
    print(f"One record: {once * 1e6:.1f} µs")
    biomes = ["boreal", "temperate", "mediterranean", "shrubland", "grassland"]
    per_hectare = {name: method.evaluate({"area": 1, "biome": name})["CO"].value for name in biomes}
    row = pl.int_range(ROWS)
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "fires.csv"))
        area = ((row * 7919 % 100_000) / 100).round(2)
        pl.select(
            year=2000 + row % 24, biome=pl.lit(pl.Series(biomes)).gather(row % 5), area=area
        ).write_csv(path)
        ours, printed = best_process(
            "-m", "burnbook", "run", METHOD, path, "--by", "year", "--json"
        )
        theirs, total = best_process("-c", BY_HAND, path, json.dumps(per_hectare))
    assert math.isclose(json.loads(printed)["totals"]["CO"]["value"], float(total), rel_tol=1e-9)
    print(f"{ROWS:,} CSV rows, whole process: {ours:.2f} s; hand-written Polars {theirs:.2f} s")


if __name__ == "__main__":
    main()
