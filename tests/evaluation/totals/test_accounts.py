"""What a run says of its packs' changes, its gaps and its methods."""

import random
from pathlib import Path

import pytest

from tests.helpers import close, codes, pack

BOREAL = "year,area (ha),biome\n2020,1,boreal\n"
CO = "table: tier1_gases, row: CO, set: {factor: 1000}"
REGION = "columns: {region: {}}"


def warning(data, code):
    return " ".join(one["message"] for one in data["warnings"] if one["code"] == code)


@pytest.mark.parametrize(
    ("method", "content", "change", "cause"),
    [
        ("auto", BOREAL, "table: carbon_ratios, row: CO, set: {ratio: 100}", "another method"),
        (
            "tier1",
            "region,area (ha)\n1,1\n",
            CO + ', where: {region: "01"}',
            "'01', and the rows have '1'",
        ),
        (
            "tier1",
            BOREAL,
            CO + ", years: {from: 2010, to: 2015}",
            "to 2015, and the rows are in 2020",
        ),
        ("tier2", BOREAL, "table: biomes, row: temperate, set: {biomass: 9}", "another biome"),
        (
            "tier2",
            "area (ha),biome,biomass_burnt (t)\n1,boreal,5\n",
            "table: biomes, row: boreal, set: {biomass: 9}",
            "give their own value",
        ),
    ],
)
def test_a_change_that_reaches_no_row(method, content, change, cause, run, cli):
    data = run(
        content, "--pack", pack(change, head=REGION), "--out", "a", method=f"emep-11b/{method}"
    )
    assert cause in warning(data, "unread-change")
    assert [one["rows"] for one in data["changes"]] == [0]
    assert "reached no row" in cli("report", "a", "--format", "html", "--out", "a.html").stderr
    assert "None was applied" in Path("a.html").read_text(encoding="utf-8")
    cli("verify", "a")


@pytest.mark.parametrize("seed", range(3))
def test_the_rows_and_the_share_that_a_change_reaches(seed, run, small_blocks):
    rng = random.Random(seed)
    rows = [
        (rng.randint(2008, 2013), rng.choice(["boreal", "temperate", ""]), rng.randint(1, 900))
        for _ in range(40)
    ]
    changes = pack(
        'table: tier2_gases, row: "boreal, CO", set: {factor: 3800}, years: {from: 2011}', CO
    )
    content = "year,biome,area (ha)\n" + "".join(f"{y},{b},{a}\n" for y, b, a in rows)
    data = run(content, "--pack", changes, method="emep-11b/auto")
    found = {one["name"]: (one["rows"], one["share"]) for one in data["changes"]}
    for name, areas in {
        "tier2_gases[boreal, CO].factor": [a for y, b, a in rows if b == "boreal" and y > 2010],
        "tier1_gases[CO].factor": [a for _, b, a in rows if not b],
    }.items():
        assert found[name] == (len(areas), close(sum(areas) / sum(a for *_, a in rows), 1e-9))
    by_tier1 = 1000 * sum(a for _, b, a in rows if not b)
    methods = data["totals"]["CO"]["methods"]
    assert methods == close({"tier1": by_tier1, "tier2": data["totals"]["CO"]["value"] - by_tier1})
    assert "unread-change" not in codes(data["warnings"])


def test_a_change_that_other_classes_take_too(run):
    wheat = pack("table: crops, row: wheat, set: {yield: 5}", ruleset="emep-3f")
    content = "crop,area (ha),share_burnt\nwheat,10,0.1\nbarley,30,0.1\nmaize,60,0.1\n"
    data = run(content, "--pack", wheat, method="emep-3f/tier1")
    assert warning(data, "change-reaches-others").endswith("also holds for barley.")
    assert (data["changes"][0]["rows"], data["changes"][0]["share"]) == (2, 0.4)


def test_the_area_of_a_crop_is_not_the_area_burnt(run):
    share = pack("constant: default_share_burnt, set: 0.05", ruleset="emep-3f")
    content = "Year,Crop,Area harvested (ha),fuel load (t/ha)\n2010,wheat,1000,4\n"
    data = run(content, "--pack", share, method="emep-3f/tier1")
    assert data["totals"]["residue_burnt"]["value"] == close(1000 * 0.05 * 4000 * 0.9)
    data = run(content.replace("harvested", "burnt"), method="emep-3f/tier1")
    assert (data["totals"]["residue_burnt"]["value"], data["warnings"]) == (close(3_600_000), [])


@pytest.mark.parametrize(
    ("method", "content", "output", "expected"),
    [
        (
            "emep-3f/tier2",
            "crop,residue_burnt (t)\nwheat,999\noats,1\n",
            "PCDD/F",
            (0.001, "residue_burnt"),
        ),
        ("emep-11b/tier1", "area (ha),biomass_burnt (t)\n30,5\n70,\n", "TSP", (0.3, "area")),
        ("emep-11b/tier1", "area (ha)\n30\n70\n5\nNE\n", "CO", (0.75, "rows")),
        ("emep-11b/tier1", "area (ha)\n30\nNO\n", "CO", (None, None)),
    ],
)
def test_coverage(method, content, output, expected, run):
    total = run(content, method=method)["totals"][output]
    assert (total.get("coverage"), total.get("coverage_of")) == pytest.approx(expected)


def test_coverage_over_files_that_give_different_inputs(cli_json, write):
    files = write("a.csv", "area (ha),biomass_burnt (t)\n10,5\n"), write("b.csv", "area (ha)\n90\n")
    assert cli_json("run", "emep-11b/tier1", *files)["totals"]["TSP"]["coverage"] == close(0.1)


def test_a_missing_year_is_named(run):
    content = "year,area (ha)\n2016,1\n2017,5\n2020,9\n"
    assert "no row for 2018, 2019." in warning(run(content), "missing-years")
    assert run(content + "2018,0\n2019,NO\n")["warnings"] == []
    assert run("year,area (ha)\n1990,1\n2020,5\n")["warnings"] == []


def test_doubts_reach_the_terminal(cli, write):
    path = write("a.csv", "biome,area (ha)\nboreal,100\n,130\n")
    shown = cli("run", "emep-11b/auto", path, "--uncertainty").stdout
    assert "50 % by tier2, 50 % by tier1" in shown or "50 % by tier1, 50 % by tier2" in shown
    assert "covers 43 % of area; interval incomplete: 100 % rests on" in shown
    assert "NOx is given as NO2" in shown
