"""How time and memory grow with ten times the rows, the table or the pack."""

import os
import re
import shutil
import time
from collections.abc import Iterator
from functools import partial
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


def _table(folder: Path, heading: str, line: str, count: int) -> Path:
    path = folder / "table.csv"
    path.write_text("\n".join([heading, *map(line.format, range(1, count + 1))]))
    return path


def _saved(folder: Path, *arguments: object) -> Process:
    done = process("-m", "burnbook", "run", *arguments, "--out", folder / "run")
    shutil.rmtree(folder / "run")
    return done


def _groups(folder: Path, count: int) -> Process:
    table = _table(folder, "fire,biome,area (ha)", "{0},boreal,{0}", count)
    return _saved(folder, METHOD, table, "--by", "fire")


def _outputs(folder: Path, count: int) -> Process:
    each = '{each: one, in: fuels, formula: "mass * one.factor", unit: kg}'
    text = re.sub(r"\{name: smoke.*?\}", each, _RULESET)
    path = folder / "wide.yaml"
    path.write_text(text + "".join(f"      f{n}: {{factor: {n}.1}}\n" for n in range(2_000)))
    return _saved(folder, "large/main", _table(folder, "mass (t)", "{0}", count), "--ruleset", path)


def _refusal(line: str, folder: Path, count: int) -> Process:
    table = _table(folder, "biome,area (ha)", line, count)
    return process("-m", "burnbook", "run", METHOD, table, status=2)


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
    for work, measure in (
        ("10,000 and 100,000 groups, with `--out`", _groups),
        ("2,000 outputs of 10,000 and 100,000 rows, with `--out`", _outputs),
        ("Refusing 10,000 and 100,000 unknown classes", partial(_refusal, "kind {0},1")),
        ("Refusing as many bad numbers", partial(_refusal, "boreal,x{0}")),
    ):
        pair = [measure(folder, count) for count in (10_000, 100_000)]
        yield [work, *map(str, pair), f"{pair[1].seconds / pair[0].seconds:.1f}×"]
    os.environ["BURNBOOK_CACHE"] = ""
    for work, sizes in (
        ("Compiling a table of 1,000 and 10,000 rows", ((1_000, 0), (10_000, 0))),
        ("Compiling 100 and 1,000 rows, each changed by a pack", ((100, 100), (1_000, 1_000))),
    ):
        less, more = (min(_compile(folder, *size) for _ in range(3)) for size in sizes)
        yield [work, shown(less), shown(more), f"{more / less:.1f}×"]
