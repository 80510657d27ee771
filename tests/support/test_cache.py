"""The cache may change how long a start takes, and nothing else."""

import hashlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import burnbook
from burnbook.knowledge import loading
from tests.helpers import HEAD

RULES = (
    "inputs: {x: {unit: t}}\ninclude: [part.yaml]\nmethods: {main: {outputs: [{name: y, formula: "
    "x * k, unit: kg}]}}\n"
)
PART = "format: 1\npart_of: test\nconstants: {k: {value: %s, source: paper}}\n"


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, write):
    monkeypatch.setenv("BURNBOOK_CACHE", "cache")
    write("test.yaml", HEAD + RULES)
    write("part.yaml", PART % 2)


def result(*packs):
    return (
        burnbook.load(packs, rulesets=["test.yaml"])
        .method("test/main")
        .evaluate({"x": 1})["y"]
        .value
    )


def test_a_warm_start_compiles_nothing_and_describes_the_same(monkeypatch):
    cold = [method.describe() for method in burnbook.load().methods()]
    monkeypatch.setattr(loading, "load_ruleset", None)
    assert [method.describe() for method in burnbook.load().methods()] == cold


def test_a_change_to_any_file_is_seen_whatever_its_time_and_size(write):
    assert result() == 2000
    before = os.stat("part.yaml")
    write("part.yaml", PART % 3)
    os.utime("part.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert result() == 3000
    for value in (4, 5):
        change = {"ruleset": "test", "constant": "k", "set": value, "source": "s", "reason": "r"}
        assert result({"format": 1, "pack": "p", "changes": [change]}) == 1000 * value


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"G@\x00", b"G@\x08")],
)
def test_a_damaged_entry_is_passed_over(damage):
    result()
    for path in Path("cache").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert result() == 2000


def test_an_entry_cannot_hold_code():
    class Planted:
        def __reduce__(self):
            return os.mkdir, ("planted",)

    result()
    payload = pickle.dumps(Planted())
    for path in Path("cache").iterdir():
        path.write_bytes(hashlib.sha256(path.name.encode() + payload).digest() + payload)
    assert result() == 2000
    assert not Path("planted").exists()


@pytest.mark.parametrize("folder", ["", "test.yaml/cache"])
def test_no_cache_or_an_unwritable_one_does_no_harm(monkeypatch, folder):
    monkeypatch.setenv("BURNBOOK_CACHE", folder)
    assert result() == 2000
    assert sorted(os.listdir()) == ["part.yaml", "test.yaml"]


def test_a_warm_calc_imports_no_heavy_library():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "burnbook",
        "calc",
        "emep-11b/tier1",
        "area=1 km2",
    ]
    *_, warm = (
        subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(3)
    )
    imported = {line.rpartition("|")[2].strip() for line in warm.stderr.splitlines()}
    assert "300,000" in warm.stdout
    assert not imported & {"pint", "polars", "numpy", "jsonschema", "yaml", "flask"}


def test_a_file_reads_the_same_with_rules_from_the_cache(write, monkeypatch):
    monkeypatch.setenv("BURNBOOK_CACHE", "cache")
    path = write("fires.csv", "area (ha),lat,duration (h)\n1,41.5,2\n1,nowhere,long\n")
    cold, warm = (burnbook.load().method("emep-11b/tier1").run(path).to_dict() for _ in range(2))
    assert (warm, warm["rows"]) == (cold, 2)
