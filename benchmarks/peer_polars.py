"""Hand-written Polars. As a script, it streams a CSV file to totals by year."""

import json
import sys

import polars as pl


def _burnt(factors: dict, biome: pl.Expr) -> pl.Expr:
    per_hectare = pl.lit(pl.Series(list(factors["burnt"].values())))
    return (pl.col("area") * per_hectare.gather(biome.to_physical())).alias("biomass_burnt")


def _from_burnt(factors: dict) -> list[pl.Expr]:
    carbon = factors["carbon_fraction"]
    shares = {"carbon": carbon} | {name: carbon * one for name, one in factors["gases"].items()}
    shares |= factors["particles"]
    return [(pl.col("biomass_burnt") * share).alias(name) for name, share in shares.items()]


def in_memory(frame: pl.DataFrame, factors: dict) -> pl.DataFrame:
    biome = pl.col("biome").cast(pl.Enum(list(factors["burnt"])))
    rows = frame.lazy().with_columns(_burnt(factors, biome)).with_columns(_from_burnt(factors))
    return rows.collect(engine="streaming")


def multiplying_first(rows: pl.LazyFrame, factors: dict) -> pl.DataFrame:
    rows = rows.select("year", _burnt(factors, pl.col("biome"))).with_columns(_from_burnt(factors))
    return rows.group_by("year").sum().collect(engine="streaming")


def summing_first(rows: pl.LazyFrame, factors: dict) -> pl.DataFrame:
    sums = rows.group_by("year", "biome").agg(pl.col("area").sum()).collect(engine="streaming")
    burnt = sums.group_by("year").agg(_burnt(factors, pl.col("biome")).sum())
    return burnt.with_columns(_from_burnt(factors))


FORMS = {"summing first": summing_first, "row by row": multiplying_first}

if __name__ == "__main__":
    form, path, given = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
    scan = pl.scan_csv(path, schema_overrides={"biome": pl.Enum(list(given["burnt"]))})
    print(FORMS[form](scan, given).write_json())
