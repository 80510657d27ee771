import io
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest

import burnbook
from burnbook_web import create_app
from burnbook_web.pages.calculate import address
from tests.helpers import EXAMPLES
from tests.helpers.web import PACK, Page, file

WHY = {"source": "Illustrative inventory", "reason": "Illustrative."}


def saved(**inputs):
    library = burnbook.load(["workspace/packs/national.yaml"])
    return (
        library.method("emep-11b/tier2-carbon")
        .evaluate({"area": 1, "biome": "boreal"} | inputs)["CO"]
        .value
    )


@pytest.mark.parametrize("ruleset", burnbook.load().rulesets())
def test_every_method_has_a_form_whose_citations_lead_to_cells(client, library, ruleset):
    cells = set(Page(client.get(f"/methodologies/{ruleset}")).all("td", "id"))
    for name in library.describe(ruleset)["methods"]:
        form = Page(client.get(f"/calculate/{name}"))
        for example in [
            one for one in form.all("a", "href") if one.startswith(f"/calculate/{name}?")
        ]:
            links = Page(client.get(example)).all("a", "href")
            cited = {unquote(one.partition("#")[2]) for one in links if "#cell-" in one}
            assert cited or name == "fire-flux/plume"  # which has a formula, and no table
            assert cited <= cells


def test_a_ruleset_of_ones_own_gets_its_pages(write):
    own = """
        format: 1
        ruleset: own
        title: Illustrative
        inputs: {mass: {unit: t}}
        constants: {share: {value: 0.25, source: Illustrative}}
        methods: {simple: {outputs: [{name: smoke, formula: mass * share, unit: kg}]}}
    """
    client = create_app("workspace", rulesets=[write("own.yaml", own)]).test_client()
    assert "cell-share" in Page(client.get("/methodologies/own")).all("td", "id")
    assert "smoke 500 kg" in Page(client.get("/calculate/own/simple?mass=2")).text


def test_errors_stand_beside_their_fields(client):
    page = Page(client.get("/calculate/emep-11b/tier2?area=3+kg&biome=&aera=1"), 422)
    assert {"fault-area", "fault-biome"} <= set(page.all("p", "id"))
    assert "no input 'aera'" in page.text
    assert "given twice" in Page(client.get("/calculate/emep-11b/tier1?area=1&area=2"), 422).text


def test_dispersion_is_drawn_with_its_limit(client, library):
    """The boiler of OND-86's first example peaks at 0.19 mg/m3, 430 m away."""
    boiler = {
        "emission_rate": 12,
        "stratification": 200,
        "height": 35,
        "diameter": 1.4,
        "exit_speed": 7,
        "overheat": 100,
    }
    curve = library.method("ggo/dispersion").curve(boiler | {"substance": "TSP", "background": 0.1})
    distance, greatest = max(curve["points"], key=lambda point: point[1])
    assert (round(distance), round(greatest, 2), curve["limit"]) == (430, 0.29, 0.5)
    with client.application.test_request_context():
        shared = address("ggo/dispersion", boiler | {"limit": 0.5}, [])
    page = Page(client.get(shared))
    assert page.all("polyline", "points")
    assert "limit 0.5" in page.text


def test_the_search_spans_methodologies_and_languages(client):
    assert "Field burning" in Page(client.get("/factors?q=NH3")).text
    assert "NH3, Boreal forest 30 kg/ha" in Page(client.get("/factors?q=NH3")).plain
    assert "Fresh yield (Y), Wheat" in Page(client.get("/factors?q=пшеница")).text


def test_a_run_with_positions_has_a_map_and_its_grid(client, make_run):
    xarray = pytest.importorskip("xarray")
    make_run(content=(EXAMPLES / "three-fires.csv").read_text(), method="fire-flux/hourly")
    page = Page(client.get("/runs/first?map=CO"))
    assert "On the map 472 kt" in page.text
    assert len([one for one in page.all("rect", "class") if one.startswith("shade")]) == 3
    Path("grid.nc").write_bytes(client.get("/runs/first/download/netcdf?resolution=0.5").data)
    with xarray.open_dataset("grid.nc") as grid:
        assert float((grid.CO * grid.cell_area).sum()) * 3600 == pytest.approx(4.7187e8)


def change(client, query="row=boreal", table="biomes"):
    return Page(client.get(f"/change/emep-11b/{table}?{query}"))


def test_a_change_shows_its_effect_before_it_is_saved(client):
    fields = WHY | {"value:biomass": "500", "unit:biomass": "t/ha"}
    assert "+100 %" in change(client).submit(client, fields | {"preview": ""}).text
    assert not Path("workspace/packs/national.yaml").exists()
    assert "+100 %" in change(client).submit(client, fields | {"save": ""}).text
    assert saved() == pytest.approx(7762.5)


def test_a_second_change_replaces_only_its_own_cell(client):
    change(client).submit(
        client, WHY | {"value:biomass": "50", "value:burning_efficiency": "0.4", "save": ""}
    )
    change(client).submit(client, WHY | {"value:biomass": "75", "save": ""})
    assert saved() == pytest.approx(6 * 3881.25)
    page = Page(client.get("/packs/national"))
    page.address += "/remove"
    page.submit(client, {"change": "0"})
    assert saved() == pytest.approx(3 * 3881.25)
    page.submit(client, {"change": "0"}, 409)


def test_a_change_can_be_limited_or_add_a_row_or_set_a_constant(client):
    limited = {"value:biomass": "50", "from": "2010", "where": "region", "among": "north, east"}
    change(client).submit(client, WHY | limited | {"save": ""})
    values = [
        saved(year=year, region=region)
        for year, region in ((2010, "east"), (2009, "east"), (2010, "west"))
    ]
    assert values == pytest.approx([7762.5, 3881.25, 3881.25])
    cells = {"value:biomass": "25", "value:above_ground": "0.75", "value:burning_efficiency": "0.1"}
    change(client, "new=yes").submit(
        client, WHY | cells | {"row": "tundra", "aliases": "fell", "save": ""}
    )
    change(client, "", "carbon_fraction").submit(client, WHY | {"value:value": "0.9", "save": ""})
    assert saved(biome="fell", year=2000, region="west") == pytest.approx(3881.25)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"value:biomass": "1,500"}, "not a number"),
        ({"value:biomass": "5", "unit:biomass": "s"}, "kg/m2"),
        ({"value:biomass": "5", "low:biomass": "1"}, "only one end"),
        ({"value:biomass": "5", "source": " "}, "source is missing"),
        ({}, "no value"),
    ],
)
def test_a_faulty_change_keeps_what_was_typed(client, fields, words):
    page = change(client).submit(client, WHY | fields | {"save": ""}, 422)
    assert words in page.text
    assert page.form["reason"] == WHY["reason"]


def test_two_people_cannot_overwrite_each_other_unawares(client, save_pack):
    save_pack()
    first, second = change(client), change(client)
    first.submit(client, WHY | {"value:biomass": "75", "save": ""})
    warned = second.submit(client, WHY | {"value:biomass": "100", "save": ""}, 409)
    assert "has been changed since" in warned.text
    assert "75 kg" in warned.text
    assert saved() == pytest.approx(3 * 3881.25)
    warned.submit(client, {"save": ""})
    assert saved() == pytest.approx(4 * 3881.25)


def test_a_filled_template_becomes_a_pack(client):
    book = openpyxl.load_workbook(io.BytesIO(client.get("/templates/emep-11b").data))
    headings, *rows = book["Factors"].rows
    place = {cell.value: at for at, cell in enumerate(headings)}
    row = next(
        one
        for one in rows
        if (one[place["row"]].value, one[place["column"]].value) == ("boreal", "biomass")
    )
    for name, value in (WHY | {"value": 50}).items():
        row[place[name]].value = value
    book.save("filled.xlsx")

    def send(status=200, **more):
        fields = {
            "file": file(Path("filled.xlsx").read_bytes(), "My factors.xlsx"),
            "pack": "national",
        }
        return Page(client.get("/packs")).submit(client, fields | more, status)

    send()
    assert saved() == pytest.approx(7762.5)
    assert "already exists" in send(409).text
    send(replace="yes")
    assert (
        client.get("/packs/national/download").data
        == Path("workspace/packs/national.yaml").read_bytes()
    )


def test_a_damaged_pack_spoils_only_the_pages_that_use_it(client, write):
    write("workspace/packs/national.yaml", f"format: 1\npack: {PACK['pack']}\nchanges: [")
    for page in ("/", "/packs", "/calculate/emep-11b/tier1?area=1"):
        Page(client.get(page))
    assert "national.yaml, line" in Page(client.get("/packs/national"), 422).text
