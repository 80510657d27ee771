"""What users stored with 0.1.0 opens whole. That release wrote the files; the data is made up."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest

import burnbook
from burnbook_web import create_app
from tests.helpers import close

STORED = Path(__file__).parent / "0.1.0" / "stored"
RUNS = ["workspace/runs/intervals", "workspace/runs/national"]


@pytest.fixture(autouse=True)
def stored(in_empty_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)


def stored_totals(folder):
    return json.loads(Path(folder, "totals.json").read_text())


@pytest.mark.parametrize(
    ("pack", "biome", "tonnes_per_hectare", "burnt"),
    [
        ("national.yaml", "mediterranean", 90, 0.75 * 0.25),
        ("filled.xlsx", "boreal", 200, 0.75 * 0.2),
    ],
)
def test_a_pack_and_a_filled_template(pack, biome, tonnes_per_hectare, burnt):
    method = burnbook.load(pack).method("emep-11b/tier2-carbon")
    result = method.evaluate({"area": 1, "biome": biome, "year": 2020})
    assert result["carbon"].value == close(0.45 * tonnes_per_hectare * 1000 * burnt)


def test_a_mapping_and_a_ruleset():
    method = burnbook.load(rulesets="own.yaml").method("own/main")
    assert method.evaluate({"area": 2})["CO"].value == 6000
    method = burnbook.load().method("emep-11b/tier1")
    run = method.run("fires.csv", mapping="mapping.yaml")
    assert [group.totals["CO"].value for group in run.groups] == [2850 * 3000, 500 * 3000]


@pytest.mark.parametrize("folder", RUNS)
def test_a_run_verifies_explains_and_reports(folder, cli, cli_json):
    assert "every file and figure holds" in cli("verify", folder).stdout
    run, totals = burnbook.open_run(folder), stored_totals(folder)
    assert run.to_dict() == totals
    for year, group in zip(run.series(), totals["groups"], strict=True):
        for key in group["totals"]["CO"].keys() & {"value", "low", "high"}:
            assert year["totals"]["CO"][key] == close(group["totals"]["CO"][key], 1e-9)
    assert run.explain_row(1)["CO"].value == run.rows(0, 1)["CO"][0]
    assert "from fires.csv:2, column Burnt area: 12,5, read in km2" in str(run.explain_row(1).trace)
    assert cli_json("explain", folder)["outputs"]["CO"]["value"] == totals["totals"]["CO"]["value"]
    for kind, name in (("nfr", "annex.xlsx"), ("html", "report.html"), ("xlsx", "rows.xlsx")):
        cli("report", folder, "--format", kind, "--out", name)
    assert openpyxl.load_workbook("annex.xlsx")["2022"]["M163"].value == close(
        totals["groups"][0]["totals"]["CO"]["value"] / 1e6
    )


def test_a_run_goes_on_a_grid_with_a_stored_profile():
    gridding = burnbook.Gridding(resolution=1, step="day", profile="profile.yaml")
    balance = burnbook.open_run(RUNS[0]).grid("grid.csv", gridding)["balance"]["CO"]
    assert balance["gridded"] == close(1250 * 3900 + 2000 * 2900, 1e-9)


def test_a_run_compares_with_a_new_one(cli, cli_json):
    flags = ("--mapping", "mapping.yaml", "--skip-invalid", "--out", "new")
    cli("run", "emep-11b/tier2-carbon", "fires.csv", "--pack", "national.yaml", *flags)
    (total,) = cli_json("diff", RUNS[1], "new", "--output", "carbon")["totals"]
    assert total["old"] == stored_totals(RUNS[1])["totals"]["carbon"]["value"]
    assert list(total["factors"].values()) == [close(1250 * 50_000 * 0.45 * 0.75 * 0.2)]


def test_a_workspace():
    client = create_app("workspace").test_client()
    assert client.get("/api/v1/packs").json["packs"][0]["name"] == "national"
    for name in ("intervals", "national"):
        assert client.get(f"/api/v1/runs/{name}/verification").json["verified"]
        for page in ("", "/rows/1"):
            assert client.get(f"/runs/{name}{page}").status_code == 200
