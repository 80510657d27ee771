"""Workbooks and JSON Lines in; a workbook, intervals and a grid out. All rows are made up."""

import json
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import polars as pl

import burnbook
import peer_files
from job import METHOD, Factors, fires, require_agreement
from measuring import Row, process, processes, row, shown

_ROWS = 100_000
_RUN = ("-m", "burnbook", "run")


def _random(seed: int, low: float, high: float) -> pl.Expr:
    return (low + pl.int_range(pl.len()).hash(seed) % 100_000 / 100_000 * (high - low)).round(3)


class UsersFiles:
    def __init__(self, folder: Path, factors: Factors) -> None:
        self.folder, self.factors = folder, factors

    def _fires(self, count: int) -> pl.DataFrame:
        return fires(count, self.factors).rename({"area": "area (ha)"})

    def _read(self, work: str, path: Path, peer: str, reader: str) -> Row:
        ours, theirs = processes(
            [*_RUN, METHOD, path, "--by", "year", "--json"], [peer_files.__file__, reader, path]
        )
        area = json.loads(ours.printed)["activity"]["value"]
        require_agreement(peer, {"area": float(theirs.printed)}, {"area": area})
        ratio = ours.seconds / theirs.seconds
        return row(work, str(ours), {peer: theirs}, ratio, "Within 2.5×", ratio <= 2.5)

    def xlsx(self) -> Iterator[Row]:
        self._fires(_ROWS).write_excel(path := self.folder / "fires.xlsx")
        yield self._read("100,000 rows of xlsx", path, "Polars and python-calamine", "xlsx")

    def jsonl(self) -> Iterator[Row]:
        self._fires(1_000_000).write_ndjson(path := self.folder / "fires.jsonl")
        yield self._read("1 million JSON Lines", path, "Polars", "json_lines")

    @cached_property
    def _run(self) -> burnbook.RunFolder:
        burnbook.load().method(METHOD).run(self._fires(_ROWS), out=self.folder / "saved")
        return burnbook.open_run(self.folder / "saved")

    def report(self) -> Iterator[Row]:
        self._run.rows().write_parquet(cells := self.folder / "cells.parquet")
        report = ["report", self._run.path, "--format", "xlsx", "--out", self.folder / "rows.xlsx"]
        writers = {"jetxl": "jetxl", "rustpy-xlsxwriter": "rustpy"}
        ours, *others = processes(
            ["-m", "burnbook", *report, "--force"],
            *([peer_files.__file__, name, cells] for name in writers.values()),
            tries=3,
        )
        ratio, peers = ours.seconds / min(others).seconds, dict(zip(writers, others, strict=True))
        yield row(
            "The xlsx report of 100,000 rows", str(ours), peers, ratio, "Within 1.5×", ratio <= 1.5
        )

    def intervals(self) -> Iterator[Row]:
        crops = pl.Series(["wheat", "barley", "maize", "rice", "oats"])
        fields = self._fires(_ROWS).select(
            "year",
            "area (ha)",
            crop=pl.lit(crops).gather(pl.int_range(pl.len()) % len(crops)),
            share_burnt=_random(4, 0.01, 1),
        )
        fields.write_csv(path := self.folder / "fields.csv")
        errors = ["--activity-uncertainty", "share_burnt=30%"]
        ours = process(*_RUN, "emep-3f/tier2", path, "--by", "year", *errors, "--json")
        work = "Intervals of 100,000 rows of `emep-3f` by year, with `share_burnt=30%`"
        yield row(work, str(ours), {}, None, "10 s", ours.seconds <= 10)

    def grid(self) -> Iterator[Row]:
        start = pl.datetime(2021, 7, 1) + pl.duration(minutes=(_random(5, 0, 30) * 1440).cast(int))
        placed = self._fires(_ROWS).select(
            "biome",
            "area (ha)",
            longitude=_random(6, 19, 29),
            latitude=_random(7, 34, 42),
            start=start.dt.strftime("%Y-%m-%d %H:%M"),
            **{"duration (h)": _random(8, 1, 24)},
        )
        burnbook.load().method(METHOD).run(placed, out=self.folder / "placed")
        command = ["grid", self.folder / "placed", "--out", self.folder / "grid.nc", "--force"]
        (ours,) = processes(["-m", "burnbook", *command], tries=3)
        work = "100,000 fires of a month on an hourly grid of 8,000 cells, all species"
        yield row(
            work, f"{ours}; {shown(ours.cpu)} of CPU", {}, None, "2.7 s of CPU", ours.cpu <= 2.7
        )
