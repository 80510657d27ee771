import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import burnbook
from tests.helpers import (
    EXAMPLES,
    HEAD,
    ROOT,
    close,
    codes,
    forge,
    problems_of,
    replace_in,
    validate,
)

FIRES = (
    "Fires (illustrative)\nyear;biome;area "
    "(km2)\n2010;boreal;1,5\n2010;desert;1\n2011;mediterranean;NO\n2011;mediterranean;2\n"
)
FLAGS = (
    "--skip-invalid",
    "--by",
    "year",
    "--pack",
    EXAMPLES / "packs" / "national.yaml",
    "--uncertainty",
)


@pytest.fixture
def folder(saved):
    return Path(saved("run", FIRES, *FLAGS, method="emep-11b/tier2-carbon"))


def test_a_folder_holds_all_that_gave_its_figures(folder, cli_json):
    run = burnbook.open_run(folder)
    validate(run.manifest, "run")
    assert run.to_dict() == cli_json(
        "run", "emep-11b/tier2-carbon", "run.csv", *FLAGS, "--rejected", "other.csv"
    )
    assert run.manifest["options"]["uncertainty"]["seed"] == 0
    assert (folder / "input" / "1-run.csv").read_bytes() == Path("run.csv").read_bytes()
    assert (folder / "rules/ruleset/factors.yaml").read_bytes() == (
        ROOT / "rulesets/emep-11b/factors.yaml"
    ).read_bytes()
    rows = pl.read_csv(folder / "rows.csv")
    assert rows.select("row", "line", "input:area", "carbon").rows() == [
        (1, 3, "150.0", "2531250.0"),
        (2, 5, "NO", "NO"),
        (3, 6, "200.0", "1518750.0"),
    ]
    assert pl.read_csv(folder / "rejected.csv")["biome"].to_list() == ["desert"]


def test_explain_leads_back_to_the_line_of_the_file(folder, cli, cli_json):
    text = cli("explain", folder, "--row", 1, "--output", "CO").stdout
    assert "area = 150 ha  (given)" in text
    assert "from run.csv:3, column area (km2): 1,5, read in km2" in text
    validate(cli_json("explain", folder, "--row", 2)["trace"], "trace")
    assert "from 1 to 3" in cli("explain", folder, "--row", 4, status=2).stderr


def test_explain_in_wide_and_long_tables(saved, cli, write):
    wide = write(
        "wide.yaml",
        "format: 1\nwide: {values: area, unit: ha, as: year, columns: years}\nset: {biome: boreal}",
    )
    text = cli(
        "explain",
        saved("wide", "x,2020,2021\na,1,2\n", "--mapping", wide),
        "--row",
        2,
        "--output",
        "CO",
    ).stdout
    assert "from wide.csv:2, column 2021: 2" in text
    assert "set for all rows" in text
    long = write(
        "long.yaml",
        "format: 1\nlong: {quantity: q, value: v, unit: u, inputs: {A: area, Y: yield}, keys: "
        "[crop]}",
    )
    run = saved(
        "long", "crop,q,v,u\nrye,A,5,ha\nrye,Y,2,t/ha\n", "--mapping", long, method="emep-3f/tier1"
    )
    assert (
        "from long.csv:3, column v: 2" in cli("explain", run, "--row", 1, "--output", "CO").stdout
    )


def test_explain_a_total(folder, cli_json):
    total = cli_json("explain", folder, "--output", "carbon")["outputs"]["carbon"]
    assert [(one["by"]["year"], one["share"]) for one in total["groups"]] == [
        (2010, close(0.625)),
        (2011, close(0.375)),
    ]
    factors = {one["name"]: one for one in total["factors"]}
    assert factors["carbon_fraction"]["share"] == close(1)
    assert factors["biomes[mediterranean].biomass"]["contribution"] == close(1_518_750)
    assert factors["biomes[mediterranean].biomass"]["change"]["pack"] == "national"


def test_verify_needs_nothing_but_the_folder(cli, write, monkeypatch):
    rules = write(
        "test.yaml",
        HEAD
        + (
            "inputs: {x: {unit: kg}}\nmethods: {main: {outputs: [{name: y, formula: 2 * x, unit: "
            "kg, source: paper}]}}"
        ),
    )
    cli(
        "run",
        "test/main",
        write("x.csv", "x (kg)\n1\n"),
        "--ruleset",
        rules,
        "--pack",
        EXAMPLES / "packs" / "national.yaml",
        "--out",
        "run",
    )
    replace_in(rules, "2 * x", "3 * x")
    Path("x.csv").unlink()
    monkeypatch.setenv("BURNBOOK_DISABLE_PLUGINS", "shipped-rulesets")
    assert "every file and figure holds" in cli("verify", shutil.move("run", "moved")).stdout


def test_a_run_of_a_plugins_method_verifies(saved, cli):
    cli("verify", saved("site", "piles\n1\n", method="ggo/slash-site"))


def test_a_folder_of_format_1_still_opens(cli, cli_json):
    folder = ROOT / "tests/releases/0.1.0/stored/first-run"
    cli("verify", folder)
    assert cli_json("explain", folder, "--row", 2)["outputs"]["CO"]["value"] == close(2500)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("input/1-run.csv", "1,5", "1,6"),
        ("totals.json", "4050000.0", "4050001.0"),
        ("totals.csv", "4050000.0", "4150000.0"),
        ("rows.csv", "2531250.0", "2531350.0"),
        ("rejected.csv", "desert", "forest"),
        ("rules/ruleset/ruleset.yaml", "value: 0.45", "value: 0.46"),
        ("rules/pack-1/national.yaml", "90 t/ha", "91 t/ha"),
        ("mapping.yaml", "year", "biome"),
    ],
)
def test_tampering_is_named_even_with_the_hashes_forged(folder, cli, name, old, new):
    replace_in(folder / name, old, new)
    assert f"{folder / name}: this file has been changed" in cli("verify", folder, status=1).stderr
    assert "has been changed" in cli("explain", folder, status=2).stderr
    forge(folder)
    assert "but comes to" in cli("verify", folder, status=1).stderr


def test_an_altered_row_is_named(folder, cli):
    (part,) = folder.glob("rows/*")
    pl.read_parquet(part).with_columns(CO=pl.col("CO").reverse()).write_parquet(part)
    forge(folder)
    assert "CO of row 1 is" in cli("verify", folder, status=1).stderr


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"created": "2', '"created": "1'),
        ('"seed": 0', '"seed": 1'),
        ('"path": "input/', '"path": "../'),
        ("{", "["),
    ],
)
def test_an_altered_manifest(folder, cli, old, new):
    replace_in(folder / "manifest.json", old, new)
    assert "manifest.json" in cli("verify", folder, status=1).stderr


def test_a_missing_file_and_a_folder_that_is_no_run(folder, cli):
    (folder / "mapping.yaml").unlink()
    assert "mapping.yaml: this file is missing" in cli("verify", folder, status=1).stderr
    assert "not a run folder" in cli("verify", ".", status=2).stderr


def test_an_earlier_run_is_never_overwritten_and_a_failed_one_leaves_nothing(folder, library):
    method = library.method("emep-11b/tier2")
    assert codes(problems_of(method.run, "run.csv", skip_invalid=True, out=folder)) == [
        "file-exists"
    ]
    assert "bad-rows" in codes(problems_of(method.run, "run.csv", out="failed"))
    assert sorted(os.listdir()) == ["run", "run.csv"]


INTERRUPTED = """
import os, resource, sys
from burnbook.cli import main
from burnbook.runs import all_files
if sys.argv[1] == "full disk":
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
else:
    all_files.write_results = lambda *_: os.kill(os.getpid(), int(sys.argv[1]))
main(["run", "emep-11b/tier2", "run.csv", "--skip-invalid", "--out", "second"])
"""


@pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")
@pytest.mark.parametrize(
    ("how", "status"), [("full disk", 2), (str(int(signal.SIGTERM)), 143), ("9", -9)]
)
def test_a_run_that_stops_midway_leaves_no_half_folder(folder, cli, how, status):
    done = subprocess.run([sys.executable, "-c", INTERRUPTED, how], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    assert not Path("second").exists()
    # Only a process that was killed outright cannot clear its hidden draft; the next run does.
    assert len(list(Path().glob(".*"))) == (status == -9)
    cli("verify", folder)
    cli("run", "emep-11b/tier2", "run.csv", "--skip-invalid", "--out", "second")
    assert list(Path().glob(".*")) == []
