"""Mapping a file in the browser."""

from pathlib import Path

import pytest
import yaml

import burnbook
from tests.helpers import EXAMPLES, close
from tests.helpers.web import FIRES, Page, file, upload

RUN = {"run": ""}


def co(client, name="fires"):
    return client.get(f"/api/v1/runs/{name}").json["totals"]["CO"]["value"]


def mapping(name="fires"):
    return yaml.safe_load(Path(f"workspace/runs/{name}/mapping.yaml").read_text("utf-8"))


def test_the_reading_of_a_file_can_be_corrected(client):
    content = "Jahr;Wald;Fläche\n2020;Taiga-Nord;1,5\n2021;boreal;2,5\n2021;boreal;x\n2021;Moor;7\n"
    page = upload(client, content, "emep-11b/tier2-carbon")
    page = page.submit(
        client, {"role:Fläche": "input:area", "unit:Fläche": "km2", "role:Wald": "input:biome"}
    )
    assert page.form["means:biome:Taiga-Nord"] == page.form["means:biome:Moor"] == ""
    assert "problems" not in page.all("ul", "class")
    page = page.submit(client, {"means:biome:Taiga-Nord": "boreal", "means:biome:Moor": "-"})
    assert "Burnt area: 400 ha" in page.text
    assert "2 used, 1 filtered, 0 left out, 1 rejected" in page.text
    assert "cannot be used" in page.submit(client, RUN, 422).text
    run = page.submit(client, RUN | {"skip_invalid": "yes", "spread:area": "10%"})
    assert "1,552,500 kg" in run.text  # 400 ha at 3,881.25 kg
    assert "Rejected rows" in run.text
    assert "whisker" in run.all("line", "class")


def test_an_assumed_unit_is_marked_and_still_warned_of(client):
    page = upload(client, "year,area\n2020,1\n", "emep-11b/tier1")
    assert "assumed" in page.text
    assert "Give the unit beside the column." in page.submit(client, RUN).text


def test_a_column_can_be_switched_off(client):
    page = upload(client, FIRES).submit(client, {"role:Biome": ""})
    assert "Which column is “Biome”?" in page.text
    page = page.submit(client, {"role:Year": "", "set:biome": "boreal"}).submit(client, {})
    assert (page.form["role:Year"], page.form["set:biome"]) == ("", "boreal")
    page.submit(client, RUN)
    assert "input:year" not in client.get("/api/v1/runs/fires/rows").json["rows"][0]
    assert co(client) == 350 * 3900


def test_a_saved_mapping_of_years_reads_a_further_year(client):
    page = upload(client, "Place,2020,2021\nNorth,1,2\nSouth,3,5\n", "emep-11b/tier1")
    page = page.submit(client, {"wide_unit": "km2", "mapping-name": "Years", "save": ""})
    page.submit(client, {"role:2020": ""} | RUN)
    assert co(client) == 700 * 3000
    again = upload(client, "Place,2020,2021,2022\nNorth,1,2,8\n", "emep-11b/tier1", saved="Years")
    assert again.submit(client, RUN).address == "/runs/fires-2"
    assert co(client, "fires-2") == 1100 * 3000


@pytest.mark.parametrize(
    ("content", "fields", "hectares"),
    [
        (
            "Size (ha),Part\n10,0.5\n30,0.1\n",
            {"role:Size (ha)": "input:area", "role:Part": "share:area"},
            8,
        ),
        ("Size,In\n10,ha\n3,km2\n", {"role:Size": "input:area", "role:In": "units:area"}, 310),
        (
            "Size (ha),Wood,Heath\n10,20,30\n40,50,0\n",
            {"role:Size (ha)": "whole", "wide_unit": "%"}
            | dict.fromkeys(("role:Wood", "role:Heath"), "wide:area:land type"),
            25,
        ),
        (
            "What,N (ha)\nlost,7\nplanted,100\n",
            {"role:What": "long:quantity", "role:N (ha)": "long:value", "quantity:lost": "area"},
            7,
        ),
    ],
    ids=["share", "units", "shares of a whole", "long"],
)
def test_layouts(client, content, fields, hectares):
    page = upload(client, content, "emep-11b/tier1").submit(client, fields)
    assert f"Burnt area: {hectares} ha" in page.text
    page.submit(client, RUN)
    assert co(client) == close(hectares * 3000)
    again = Page(client.get("/runs/fires")).press(client, "/again")
    again.submit(client, RUN)
    assert mapping("fires-2") == mapping()


@pytest.mark.parametrize(
    ("fields", "question"),
    [
        ({"role:Biome": "input:area"}, "Which one of"),
        (
            {"role:Biome": "", "role:Burnt area (ha)": "wide:area:biome"},
            "Which “Biome” is the column",
        ),
        ({"role:Biome": "time:start"}, "goes with another column"),
        ({"where-column": "Biome"}, "needs both a column and a value"),
    ],
)
def test_nothing_is_run_while_a_question_is_open(client, fields, question):
    page = upload(client).submit(client, fields)
    assert question in page.text
    assert "still open" in page.submit(client, RUN, 422).text


def test_what_the_form_has_no_field_for_is_carried_along(client, write):
    own = "format: 1\ncolumns: {burned area: {column: Size, unit: km2}}\nfill: {between: linear}\n"
    own += "join: [{file: biomes.csv, on: [year]}]\n"
    files = [
        file("year,Size\n2020,1\n2022,3\n"),
        file("year,biome\n2020,boreal\n2021,boreal\n2022,boreal\n", "biomes.csv"),
    ]
    fields = {"file": files, "method": "emep-11b/tier2", "mapping": file(own, "own.yaml")}
    page = Page(client.get("/upload")).submit(client, fields)
    assert "Fill missing years" in page.text
    page.submit(client, {}).submit(client, RUN)
    Page(client.get("/runs/fires")).press(client, "/again").submit(client, RUN)
    assert co(client) == co(client, "fires-2") == close(600 * 3900)


@pytest.mark.parametrize(
    ("name", "method", "data"),
    [
        ("faostat-production", "emep-3f/tier2", "faostat-nigeria.csv"),
        ("finn-preprocessor", "emep-11b/tier1", "finn-preprocessor.csv"),
        ("poland-years", "emep-11b/tier1", "poland-wide-years.xlsx"),
        ("portugal-icnf", "emep-11b/tier2", "portugal-fires-2014.csv"),
    ],
)
def test_a_mapping_means_the_same_after_the_form(client, library, real_data, name, method, data):
    own = EXAMPLES / "mappings" / f"{name}.yaml"
    page = upload(
        client,
        (real_data / data).read_bytes(),
        method,
        data,
        mapping=file(own.read_bytes(), "a.yaml"),
    )
    page.submit(client, {}).submit(client, RUN | {"name": "a"})
    direct, saved = (
        library.method(method).run(real_data / data, mapping=own).to_dict(),
        burnbook.open_run("workspace/runs/a").to_dict(),
    )
    assert [saved[key] for key in ("totals", "counts")] == [
        direct[key] for key in ("totals", "counts")
    ]
    assert [one["totals"] for one in saved["groups"]] == [one["totals"] for one in direct["groups"]]


def test_a_run_is_repeated_by_another_method_and_with_a_pack_that_is_gone(
    client, save_pack, make_run
):
    save_pack()
    make_run(packs=["national"])
    Page(client.get("/packs/national")).press(client, "/bin")
    page = Page(client.get("/runs/first")).press(client, "/again")
    page.submit(client, RUN)
    assert co(client, "first-2") == co(client, "first") == close(600 * 3881.25 + 50 * 5433.75)
    page.submit(client, {"method": "emep-11b/tier1", "pack": []}).submit(
        client, RUN | {"name": "plain"}
    )
    assert co(client, "plain") == 350 * 3000


def test_a_file_that_is_no_table_is_explained(client):
    assert "this is an archive or a document" in upload(client, b"%PDF-1.4", name="fires.pdf").text


CLASSES = "Year,Type,Area (ha)\n2021,pine,10\n2021,urban,200\n2022,oak,3000\n"
MEANINGS = {"means:biome:pine": "boreal", "means:biome:oak": "temperate", "means:biome:urban": "-"}


def test_another_method_keeps_the_answers_that_it_has_no_use_for(client):
    page = upload(client, CLASSES).submit(client, {"role:Type": "input:biome"})
    page = page.submit(client, MEANINGS).submit(client, {"method": "emep-11b/tier1"})
    assert "3,010 ha" in page.text
    assert {key: page.form[key] for key in MEANINGS} == MEANINGS
    page.submit(client, RUN)
    assert co(client) == 3010 * 3000


def test_another_ruleset_can_be_chosen_midway(client):
    page = upload(client, FIRES).submit(client, {"method": "ipcc/fire"})
    page = page.submit(client, {"role:Biome": ""})
    assert "has no input" not in page.text


def test_every_file_is_shown_and_its_classes_asked_for(client):
    files = [file(CLASSES.replace("oak", "pine"), "a.csv"), file(CLASSES, "b.csv")]
    page = Page(client.get("/upload")).submit(client, {"file": files, "method": "emep-11b/tier2"})
    page = page.submit(client, {"role:Type": "input:biome"})
    assert page.form["means:biome:oak"] == ""
    assert page.submit(client, MEANINGS).text.count("3,010 ha") == 2


def test_a_column_named_by_its_place_may_be_another_in_the_next_file(client):
    files = [
        file("Year,Area,Area\n2020,1,10\n", "a.csv"),
        file("Year,Count,Id,Area\n2021,2,999,20\n", "b.csv"),
    ]
    page = Page(client.get("/upload")).submit(client, {"file": files, "method": "emep-11b/tier1"})
    page = page.submit(client, {"role:#3": "input:area", "unit:#3": "ha"})
    assert "“Burnt area” is read from “Id” here." in page.text
    assert "#3 is 'Area' in a.csv, but 'Id' in b.csv" in page.submit(client, RUN).text


def test_a_saved_mapping_says_which_columns_have_come_and_gone(client):
    roles = {f"role:{name} (ha)": "wide:area:biome" for name in ("Wood", "Scrub")}
    page = upload(client, "Year,Wood (ha),Scrub (ha)\n2020,10,5\n").submit(client, roles)
    page = page.submit(client, {"meaning:Wood (ha)": "boreal", "meaning:Scrub (ha)": "shrubland"})
    page.submit(client, {"mapping-name": "Land", "save": ""})

    more = upload(client, "Year,Wood (ha),Scrub (ha),Grass (ha)\n2021,10,5,99\n", saved="Land")
    assert "“Grass (ha)” is new since" in more.submit(client, {}).text
    renamed = upload(client, "Year,Wood (ha),Shrubs (ha)\n2021,10,5\n", saved="Land")
    assert "reads “Scrub (ha)”, which this file does not have" in renamed.text
    assert "“Shrubs (ha)” is new" in renamed.text and "Burnt area: 10 ha" in renamed.text
    assert renamed.form["meaning:Wood (ha)"] == "boreal"
