"""How time and memory grow with ten times the rows, the table or the pack."""

import os
import shutil
import time
from collections.abc import Iterator
from pathlib import Path

import burnbook
from job import METHOD, Factors, fires
from measuring import Process, process, shown

_RULESET = """
format: 1
ruleset: large
title: Illustrative
inputs: {mass: {unit: t}, fuel: {row_of: fuels}}
methods: {main: {outputs: [{name: smoke, formula: mass * fuel.factor, unit: kg}]}}
tables:
  fuels:
    source: Illustrative
    columns: {factor: g/kg}
    rows:
"""


def _run(path: Path, out: Path | None) -> Process:
    flags = ["--out", out] if out else []
    done = process("-m", "burnbook", "run", METHOD, path, "--by", "year", *flags, "--json")
    if out:
        shutil.rmtree(out)
    return done


def _compile(folder: Path, rows: int, changes: int) -> float:
    path = folder / f"large-{rows}-{changes}.yaml"
    path.write_text(_RULESET + "".join(f"      f{n}: {{factor: {n}}}\n" for n in range(rows)))
    why = {"ruleset": "large", "table": "fuels", "source": "Illustrative", "reason": "Illustrative"}
    listed = [why | {"row": f"f{n}", "set": {"factor": 1}} for n in range(changes)]
    packs = [{"format": 1, "pack": "large", "changes": listed}] * bool(changes)
    start = time.perf_counter()
    result = (
        burnbook.load(packs, rulesets=[path])
        .method("large/main")
        .evaluate({"mass": 1, "fuel": "f7"})
    )
    seconds = time.perf_counter() - start
    assert result["smoke"].value == (1 if changes else 7)
    return seconds


def rows(folder: Path, large: Path, factors: Factors) -> Iterator[list[str]]:
    fires(1_000_000, factors).write_csv(small := folder / "small.csv")
    for work, out in (
        ("1 and 10 million CSV rows", None),
        ("The same with `--out`", folder / "run"),
    ):
        pair = [min(_run(path, out) for _ in range(3)) for path in (small, large)]
        yield [work, *map(str, pair), f"{pair[1].seconds / pair[0].seconds:.1f}×"]
    os.environ["BURNBOOK_CACHE"] = ""
    for work, sizes in (
        ("Compiling a table of 1,000 and 10,000 rows", ((1_000, 0), (10_000, 0))),
        ("Compiling 100 and 1,000 rows, each changed by a pack", ((100, 100), (1_000, 1_000))),
    ):
        less, more = (min(_compile(folder, *size) for _ in range(3)) for size in sizes)
        yield [work, shown(less), shown(more), f"{more / less:.1f}×"]
