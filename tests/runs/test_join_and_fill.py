"""Inputs from a second file, and years that a file lacks. All figures are illustrative."""

import json
import random

import numpy as np
import pytest

import burnbook
from burnbook_web import create_app
from tests.helpers import close, codes, problems_of, validate
from tests.helpers.web import file

CROPS = (
    "year,crop,production"
    " (t)\n2000,Wheat,1000\n2000,Millet,100\n2001,пшеница,2000\n2001,Sorghum,10\n"
)
SHARES = (
    "crop;year;share_burnt (%)\nwheat;2000;10\nwheat;2001;20,5\nmillet;2000;50\nother;2001;100\n"
)
JOIN = {"file": "shares.csv", "on": ["year", "crop"]}
RENAMED = {"columns": {"crop": {"rename": {"Millet": "other", "Sorghum": "other"}}}}
BURNT = 1.3 * 0.85 * 0.9 * 1000  # kg of residue for each tonne of crop, by the guidebook's defaults


@pytest.fixture
def crops(library, write):
    def run(main=CROPS, shares=SHARES, join=(), out=None, **keys):
        write("shares.csv", shares)
        mapping = RENAMED | {"join": [JOIN | dict(join)]} | keys
        return library.method("emep-3f/tier1").run(
            write("crops.csv", main), mapping=mapping, out=out
        )

    return run


@pytest.fixture
def areas(library, write):
    """The hectares of each year, and the share of them that is filled."""

    def run(content, fill, **keys):
        mapping = {"fill": fill, "by": ["year"]} | keys
        found = library.method("emep-11b/tier1").run(write("a.csv", content), mapping=mapping)
        totals = {one.by["year"]: one.totals["CO"] for one in found.groups}
        return {
            year: None if one.value is None else one.value / 3000 for year, one in totals.items()
        }

    return run


def test_a_join_is_traced_and_saved(crops, tmp_path):
    run = crops(out="a")
    assert run.totals["residue_burnt"].value == close(BURNT * (100 + 50 + 410 + 10))
    assert (run.rows, run.warnings) == (4, ())
    (tmp_path / "shares.csv").unlink()
    folder = burnbook.open_run("a")
    validate(folder.manifest, "run")
    assert folder.verify() == []
    assert "from shares.csv:3, column share_burnt (%): 20,5" in str(folder.explain_row(3).trace)
    assert folder.rows()["name:crop"].to_list() == ["Wheat", "Millet", "пшеница", "Sorghum"]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"shares": SHARES + "Wheat;2000;11\n"}, "repeated-key"),
        ({"shares": SHARES.replace("wheat;2001", "wheat;2003")}, "unmatched-row"),
        ({"shares": SHARES.replace(";50", ";150")}, "out-of-range"),
        ({"shares": "year,crop,colour\n2000,wheat,red\n"}, "empty-join"),
        ({"set": {"share_burnt": 0.5}}, "duplicate-input"),
        (
            {
                "main": "year,crop,share_burnt\n2000,wheat,0.1\n2000,wheat,0.2\n",
                "shares": "year,crop,production (t)\n2000,wheat,5\n",
            },
            "multiplied-row",
        ),
    ],
)
def test_what_a_join_refuses(change, code, crops):
    assert codes(problems_of(crops, **change))[0] == code


def test_what_a_join_warns_of(crops):
    shares = SHARES.replace("wheat;2001", "wheat;2003") + "wheat;2000;10\n"
    run = crops(shares=shares, join={"unmatched": "default"})
    assert codes(run.warnings) == ["default-used", "repeated-key", "unmatched-row", "unmatched-row"]
    assert run.totals["residue_burnt"].value == close(BURNT * (100 + 50 + 2000 + 10))


def test_a_class_from_a_second_file(library, write):
    write("in/biomes.csv", "Region,biome\nnorth,boreal\nsouth,mediterranean\n")
    mapping = write("in/m.yaml", "format: 1\njoin: [{file: biomes.csv, on: [region]}]\nby: [biome]")
    fires = write("in/fires.csv", "region,area (ha)\nNorth,1\nsouth,2\nnorth,4\n")
    run = library.method("emep-11b/tier2").run(fires, "in/biomes.csv", mapping=mapping)
    assert [(one.by["biome"], one.activity[0]["value"]) for one in run.groups] == [
        ("boreal", 5),
        ("mediterranean", 2),
    ]


def test_a_filled_year_takes_its_own_row_of_a_join(crops):
    main = "year,crop,production (t)\n2000,wheat,1000\n2003,wheat,4000\n"
    shares = "year,crop,share_burnt\n2000,wheat,0.1\n2001,wheat,0.5\n2003,wheat,0.3\n"
    run = crops(main, shares, {"fill": {}}, "a", fill={}, by=["year"])
    burnt = [one.totals["residue_burnt"] for one in run.groups]
    assert [one.value / BURNT for one in burnt] == close([100, 1000, 1200, 1200])
    assert [one.filled for one in burnt] == [0, 1, 1, 0]
    assert run.totals["CO"].filled == close(2200 / 3500)
    folder = burnbook.open_run("a")
    assert folder.verify() == []
    trace = str(folder.explain_row(4).trace)
    assert "filled: interpolated between 2000 (crops.csv:2) and 2003 (crops.csv:3)" in trace
    assert "between 2001 (shares.csv:3) and 2003 (shares.csv:4)" in trace
    assert [one["totals"]["CO"].get("filled") for one in folder.series()] == [None, 1, 1, None]
    for kind in ("html", "xlsx", "nfr"):
        assert "filled-years" in codes(burnbook.report(folder, format=kind, out=f"report.{kind}"))
    assert 'class="bar filled"' in (folder.path.parent / "report.html").read_text()


SPAN = {"years": {"from": 1999, "to": 2005}}
GAPS = "year,area (ha)\n2000,10\n2003,40\n2004,0\n"


@pytest.mark.parametrize(
    ("fill", "expected"),
    [
        (SPAN, [None, 10, 20, 30, 40, 0, None]),
        (SPAN | {"outside": "hold"}, [10, 10, 20, 30, 40, 0, 0]),
        ({"between": "step"}, [10, 10, 10, 40, 0]),
        ({"between": "nearest"}, [10, 10, 40, 40, 0]),
    ],
)
def test_ways_to_fill(fill, expected, areas):
    assert list(areas(GAPS, fill).values()) == expected


def test_a_filter_and_a_fill(areas):
    table = "year,kind,area (ha)\n2000,a,10\n2002,a,20\n2002,b,5\n"
    assert areas(table, {}, where={"kind": "a"}) == {2000: 10, 2001: 15, 2002: 20}


def test_keys_are_no_gaps(areas):
    found = areas("year,area (ha)\n2000,NO\n2002,20\n2003,NE\n2005,50\n", {})
    assert found == {2000: None, 2001: 10, 2002: 20, 2003: None, 2004: 40, 2005: 50}


def test_years_outside_those_asked_for_are_filled_from(areas):
    assert areas(GAPS, {}, years={"from": 2001, "to": 2002}) == {2001: 20, 2002: 30}


def test_a_list_of_fires_has_gaps_only_in_whole_years(library, write):
    rows = [
        "2000-06-01,boreal,1",
        "2000-07-01,boreal,3",
        "2001-06-01,temperate,8",
        "2003-06-01,boreal,6",
    ]
    fires = write("a.csv", "\n".join(["date,biome,area (ha)", *rows]))
    run = library.method("emep-11b/tier2").run(fires, mapping={"fill": {}, "by": ["year", "biome"]})
    made = {
        tuple(one.by.values()): one.activity[0]["value"]
        for one in run.groups
        if one.totals["CO"].filled
    }
    assert made == {(2002, "boreal"): 3, (2002, "temperate"): 4}


def test_a_dash_is_not_filled_unasked(areas):
    wide = {"values": "area", "unit": "ha", "as": "year", "columns": "years"}
    table = "region,2000,2001,2002\nnorth,10,-,30\n"
    assert "may mean zero" in problems_of(areas, table, {}, wide=wide)[0].message
    assert areas(table, {}, wide=wide, missing=["-"])[2001] == 20


@pytest.mark.parametrize("seed", range(5))
def test_each_class_s_total_is_interpolated(seed, library, write):
    rng, rows, burnt = random.Random(seed), [], {}
    for crop in ("wheat", "Millet", "Sorghum"):
        for year in {2000, 2009, *rng.sample(range(2001, 2009), 2)}:
            for _ in range(2):
                amount, share = rng.uniform(1, 999), rng.random()
                rows.append(f"{year},{crop},{amount},{share}")
                burnt.setdefault(crop, {}).setdefault(year, []).append(amount * share)
    files = [
        write(f"{at}.csv", "\n".join(["year,crop,production (t),share_burnt", *rows[at::2]]))
        for at in (0, 1)
    ]
    mapping = RENAMED | {"fill": {}, "by": ["year"]}
    run = library.method("emep-3f/tier1").run(*files, mapping=mapping, uncertainty=True)
    expected = sum(
        np.interp(range(2000, 2010), sorted(some), [sum(some[year]) for year in sorted(some)])
        for some in burnt.values()
    )
    assert [one.totals["residue_burnt"].value for one in run.groups] == close(
        list(BURNT * expected), 1e-9
    )


def test_a_request_can_join_only_what_it_uploads(write):
    own = write("shares.csv", SHARES).resolve()
    client = create_app("workspace").test_client()

    def posted(*files):
        mapping = RENAMED | {"join": [JOIN | {"file": str(own)}]}
        options = json.dumps({"name": "a", "method": "emep-3f/tier1", "mapping": mapping})
        return client.post("/api/v1/runs", data={"options": options, "file": list(files)}).json

    assert codes(posted(file(CROPS))["errors"]) == ["unreadable-file"]
    assert posted(file(CROPS), file(SHARES, "shares.csv"))["rows"] == 4
