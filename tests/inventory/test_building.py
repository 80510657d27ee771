"""A build as a whole: its folder, its trends, its recalculations and its faults."""

import json
import pickle
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pytest

import burnbook
from burnbook import types
from burnbook.runs.folders import manifest
from burnbook_web import create_app
from tests.exports.test_crt import rows_of
from tests.helpers import close, codes, pack, problems_of, replace_in, validate
from tests.helpers.web import file
from tests.test_types import misfits

AREAS = "year,area (ha)\n2000,100\n2001,120\n2002,75\n"
FOREST = {"methods": ["emep-11b/tier1"], "files": AREAS}


def text_of(path):
    document = docx.Document(path)
    cells = (cell.text for table in document.tables for row in table.rows for cell in row.cells)
    return "\n".join([*(one.text for one in document.paragraphs), *cells])


def trend(built, output="CO"):
    return next(one for one in built.to_dict()["trends"] if one["output"] == output)


def test_the_starter_builds_as_it_stands(cli, cli_json):
    cli("init", "own")
    assert "file-exists" in cli("init", "own", status=2).stderr
    data = cli_json("build", "own/inventory.yaml", "--out", "a", "--strict")
    assert misfits(data, types.BuildData) == []
    built = pickle.loads(pickle.dumps(burnbook.open_build("a")))
    validate(built.manifest, "build")
    assert {"nfr.xlsx", "crt/2015.xlsx", "chapter.docx", "report.html"} < built.manifest[
        "files"
    ].keys()
    assert len(built.runs) == 4
    sheet = openpyxl.load_workbook("a/nfr.xlsx")["2019"]
    assert (sheet["B4"].value, sheet["B6"].value, sheet["M163"].value) == (
        "XX",
        2019,
        close(3400 * 5400e-6),
    )
    assert sheet["D163"].value.startswith("Filled: ")
    chapter = text_of("a/chapter.docx")
    assert "In 2023, forests (NFR 11B) emitted 25.6 kt of CO" in chapter  # 4,750 ha × 5,400 kg
    for words in ("18.4‡", "The summer of 2017 was very dry.", "guidebook Table 3-5"):
        assert words in chapter and words in Path("a/report.html").read_text()
    assert ".partial" not in chapter + json.dumps(data)
    assert "every file and figure holds" in cli("verify", "a").stdout
    assert len(cli_json("explain", "a", "--output", "CH4")["runs"]) == 2
    assert "runs" in cli("explain", "a", "--row", "1", status=2).stderr


def test_verify_finds_a_changed_figure(build, cli):
    folder = build(FOREST).path
    replace_in(folder / "results.json", "300000.0", "300001.0")
    assert codes(burnbook.open_build(folder).verify()) == ["altered-file"]
    assert codes(problems_of(burnbook.open_build(folder).to_dict)) == ["altered-file"]
    data = json.loads((folder / "build.json").read_text())
    (folder / "build.json").unlink()
    manifest.seal(folder, data, "build.json")
    assert "altered-figure" in cli("verify", folder, status=1).stderr


def test_a_trend_with_exact_activity_has_no_width(build):
    found = trend(build(FOREST))
    assert [found[key] for key in ("from", "to", "change", "low", "high")] == [
        2000,
        2002,
        *[close(-0.25)] * 3,
    ]


@pytest.mark.parametrize(
    ("kind", "rows"), [("by-year", 1), ("by-year", 4), ("independent", 1), ("independent", 4)]
)
def test_a_trend_s_interval(kind, rows, build):
    areas = "year,area (ha)\n" + f"2000,{100 / rows}\n2002,{75 / rows}\n" * rows
    found = trend(build(FOREST | {"files": areas, "uncertainty": {"area": f"20% {kind}"}}))
    deviation = 0.2 / 1.959964 / (rows**0.5 if kind == "independent" else 1)
    first, last = np.random.default_rng(1).normal(1, deviation, (2, 2_000_000))
    expected = np.quantile(0.75 * last / first - 1, [0.025, 0.975])
    assert [found["low"], found["high"]] == pytest.approx(expected, abs=0.006)


def test_a_shared_error_cancels_in_a_trend(build):
    found = trend(build(FOREST | {"uncertainty": {"area": "20%"}}))
    assert found["low"] == found["high"] == close(-0.25)


def test_years_that_move_between_sources_are_not_booked_as_activity(build):
    old = build(FOREST)
    early, late = (
        FOREST | {"mapping": {"years": {"from": first, "to": last}}}
        for first, last in ((2000, 2000), (2001, 2002))
    )
    new = build(early, late, previous=str(old.path))
    sheet = openpyxl.load_workbook(new.path / "recalculations.xlsx").worksheets[0]
    lines = [row for row in sheet.iter_rows(values_only=True) if row[2:4] == ("CO", 2001)]
    assert [row[9:12] for row in lines] == [(None, None, None)] * 2
    assert all(row[12].startswith("moved between sources") for row in lines)


def test_a_chapter_states_a_warning_without_its_cure(build):
    text = text_of(build(FOREST | {"files": AREAS + "Total,295\n"}).path / "chapter.docx")
    assert ("Rows of totals or means are left out" in text, "Tick" in text) == (True, False)


def test_a_recalculation_attributes_each_cause(build, cli_json):
    old = build(FOREST, years=(2000, 2001))
    own = pack("table: tier1_gases, row: CO, set: {factor: 2000}")
    new = build(
        FOREST | {"files": AREAS.replace("120", "150")}, packs=[str(own)], previous=str(old.path)
    )
    rows = (
        openpyxl.load_workbook(new.path / "recalculations.xlsx")
        .worksheets[0]
        .iter_rows(values_only=True)
    )
    lines = {row[2:4]: row[5:13] for row in rows}
    assert lines["CO", 2000][:7] == close((0.3, 0.2, -0.1, -100 / 3, 0, -0.1, 0))
    assert lines["CO", 2001][:7] == close((0.36, 0.3, -0.06, -50 / 3, 0.09, -0.15, 0))
    assert (lines["NOx", 2000][7], lines["NOx", 2001][7], lines["CO", 2002][7]) == (
        None,
        "activity",
        "new year",
    )
    assert "activity +0.0900; Factor of CO (national) −0.150" in text_of(new.path / "chapter.docx")
    data = cli_json("diff", old.path, new.path)
    assert misfits(data, types.BuildDiffData) == []
    assert data["runs"][0]["added_years"] == [2002]


def test_the_faults_of_all_sources_come_at_once_and_leave_nothing(build):
    faults = problems_of(
        build,
        FOREST | {"files": "year,area (ha)\n2000,lots\n"},
        FOREST | {"methods": ["emep-3f/tier9"]},
        FOREST | {"files": "area (ha)\n1\n"},
        FOREST | {"files": "absent.csv"},
        previous="nowhere",
    )
    assert set(codes(faults)) == {
        "unknown-method",
        "not-a-build",
        "not-a-number",
        "bad-rows",
        "missing-column",
        "unreadable-file",
    }
    assert not [one for one in faults if "--" in one.cure or ".partial" in str(one)]
    assert not [*Path().glob("*build*")]


REGIONS = "year,region,forest (ha),shrub (ha)\n2000,north,1,1\n2000,south,2,8\n"


def source(column="forest", files="0.csv", method="tier2", **mapping):
    keys = {"columns": {"area": column}, "set": {"biome": "boreal"}} | mapping
    return {"methods": [f"emep-11b/{method}"], "files": files, "mapping": keys}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, source()),
        ({}, source(set={"biome": "temperate"}) | {"adds_to": "s0"}),
        ({}, source(files=REGIONS + "2001,east,1,1\n")),
        ({}, source("shrub")),
        (
            {"methods": ["emep-11b/tier2", "emep-11b/auto"]},
            source(set={"biome": "shrubland"}, files=REGIONS + "\n"),
        ),
    ],
)
def test_counting_twice_is_refused(first, second, build):
    assert set(codes(problems_of(build, source(files=REGIONS) | first, second))) == {
        "double-counting"
    }


@pytest.mark.parametrize(
    ("where", "second", "hectares"),
    [
        ({"region": "north"}, source(where={"region": "south"}), 3),
        ({}, source("shrub", set={"biome": "shrubland"}), 12),
        ({}, source("shrub") | {"adds_to": "s0"}, 12),
    ],
)
def test_sources_of_one_code_add_up(where, second, hectares, build):
    built = build(source(files=REGIONS, where=where), second, years=(2000, 2001))
    book = openpyxl.load_workbook(built.path / "nfr.xlsx")
    total = sum(one["totals"]["CO"]["value"] for one in built.to_dict()["series"])
    assert (book["2000"]["AK163"].value, book["2000"]["M163"].value) == (
        hectares,
        close(total / 1e6),
    )
    assert book["2001"]["M163"].value == "NE"


def test_users_text_stays_text(build):
    said = "=1+1 <script>\x01"
    built = build(
        FOREST,
        country=said,
        title=said,
        years=(2000, 2003),
        explanations=[{"code": "gap", "text": said}],
    )
    assert "<script>" not in (built.path / "report.html").read_text()
    assert "=1+1 <script>" in text_of(built.path / "chapter.docx")
    assert openpyxl.load_workbook(built.path / "nfr.xlsx")["2000"]["B4"].data_type == "s"


def test_the_api_builds_only_from_what_it_is_given(write):
    client, outside = create_app("workspace").test_client(), write("outside.csv", AREAS).resolve()

    def posted(name, files="fires.csv", **keys):
        sources = [FOREST | {"name": "a", "files": files}]
        inventory = {
            "format": 1,
            "inventory": "x",
            "years": {"from": 2000, "to": 2002},
            "sources": sources,
            **keys,
        }
        own = pack("table: tier1_gases, row: CO, set: {factor: 2000}").read_text()
        data = {
            "options": json.dumps({"name": name, "inventory": inventory}),
            "file": [file(AREAS), file(own, "own.yaml")],
        }
        return client.post("/api/v1/builds", data=data)

    for keys in (
        {"files": str(outside)},
        {"packs": [str(outside)]},
        {"into": {"nfr": str(outside)}},
    ):
        assert codes(posted("bad", **keys).json["errors"]) == ["unreadable-file"]
    assert posted("bad", rulesets=["own.yaml"]).status_code == 422
    assert posted("one").status_code == 201
    assert (
        posted("two", packs=["own.yaml"], previous="one").json["series"][0]["totals"]["CO"]["value"]
        == 200_000
    )
    assert len(client.get("/api/v1/builds").json["builds"]) == 2
    assert client.get("/api/v1/builds/two/verification").json["verified"]
    assert client.get("/api/v1/builds/one/diff/two").json["runs"][0]["factors"]
    assert client.get("/api/v1/builds/two/explanation?output=CO").json["runs"][0]["source"] == "a"
    for query in ("", "?file=recalculations.xlsx"):
        assert client.get(f"/api/v1/builds/two/download{query}").data.startswith(b"PK")
    assert client.get("/api/v1/builds/two/download?file=../one/nfr.xlsx").status_code == 404


def test_a_run_s_own_reports_lead_with_its_latest_year(saved, cli):
    run = saved("a", AREAS, method="emep-11b/tier1")
    cli("report", run, "--format", "docx", "--out", "a.docx")
    assert "In 2002, a (NFR 11B) emitted 0.225 kt of CO" in text_of("a.docx")
    cli("report", run, "--format", "html", "--out", "a.html")
    page = Path("a.html").read_text()
    assert page.index("Emissions in 2002") < page.index("Totals of all years")


def test_a_changed_parameter_is_a_cause_of_its_own(build):
    crops = "year,crop,production (t),share_burnt\n2000,wheat,1000,0.1\n2001,wheat,1000,0.1\n"
    old = build({"methods": ["emep-3f/tier1"], "files": crops})
    new = build(
        {"methods": ["emep-3f/tier1"], "files": crops.replace("0.1", "0.2", 1)},
        previous=str(old.path),
    )
    first = next(
        one for one in old.diff(new)["runs"][0]["changes"] if one["output"] == "residue_burnt"
    )
    assert first["factors"] == {"share_burnt (parameter)": close(100_000 * 1.3 * 0.85 * 0.9)}


def test_a_source_that_is_split_changes_no_total(build, cli):
    old = build(source(files=REGIONS))
    halves = [source(where={"region": one}) | {"name": one} for one in ("north", "south")]
    new = build(*halves, previous=str(old.path))
    assert {one["change"] for one in old.diff(new)["categories"]} == {0}
    assert "nothing has changed" in cli("diff", old.path, new.path, "--output", "CO").stdout
    assert "The sum of north and south" in text_of(new.path / "chapter.docx")


def test_a_rejected_row_makes_its_year_partial(build):
    built = build(FOREST | {"files": AREAS + "2001,5x00\n", "skip_invalid": True})
    assert [one["totals"]["CO"].get("coverage") for one in built.to_dict()["series"]] == [
        None,
        0.5,
        None,
    ]
    assert openpyxl.load_workbook(built.path / "nfr.xlsx")["2001"]["D163"].value.startswith(
        "Partial"
    )


def test_what_does_not_occur_is_zero_in_a_trend(build):
    found = trend(build(FOREST | {"files": AREAS.replace("75", "NO")}))
    assert (found["to"], found["change"]) == (2002, -1)


def test_a_gap_in_the_crt_is_not_absence(build):
    def fires(land, content):
        keys = {"vegetation": "boreal", "land_category": land, "controlled": False}
        return {"methods": ["ipcc/fire"], "files": content, "mapping": {"set": keys}}

    gap = fires("grassland", AREAS.replace("2001,120\n", ""))
    built = build(fires("forest", AREAS), gap, absent={"notation": "NO", "reason": "None."})
    rows = rows_of(built.path / "crt/2001.xlsx", "Table4(IV)")
    assert [rows[f"4(IV).{land}.1.b. Wildfires"][8] for land in "BC"] == ["NO", "NE"]


def test_an_agency_s_own_annex_is_filled(build, real_data):
    own = real_data / "nfr-annex1-flanders.xlsx"
    year = int(next(one for one in openpyxl.load_workbook(own, True).sheetnames if one.isdigit()))
    source = FOREST | {"files": f"year,area (ha)\n{year},100\n"}
    built = build(source, years=(year, year), country="BE", into={"nfr": str(own)})
    assert openpyxl.load_workbook(built.path / "nfr.xlsx")[str(year)]["M163"].value == close(0.3)
