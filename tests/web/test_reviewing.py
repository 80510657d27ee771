"""What a reviewer sees and says, in words, and how an inventory is put together."""

import io
import re
from pathlib import Path

import pytest

import burnbook
from tests.helpers import EXAMPLES, close
from tests.helpers.web import FIRES, Page, upload

RUSSIAN = {"Accept-Language": "ru-RU,ru;q=0.9,en;q=0.8"}


def test_rows_are_sorted_filtered_and_paged(client, make_run):
    rows = "".join(
        f"2020,{'boreal' if area % 2 else 'temperate'},{area}\n" for area in range(1, 61)
    )
    make_run(content="year,biome,area (ha)\n" + rows, method="emep-11b/tier2")

    def shown(query):
        page = Page(client.get(f"/runs/first/rows?{query}"))
        return [
            int(one)
            for link in page.all("a", "href")
            for one in re.findall(r"^/runs/first/rows/(\d+)", link)
        ], page.text

    order = sorted(range(1, 61), key=lambda area: -area * (3900 if area % 2 else 5400))
    assert shown("")[0] + shown("page=2")[0] == order
    numbers, text = shown(
        "input:biome=boreal&from:input:area=2,5&to:input:area=7&sort=input:area&rising=yes"
    )
    assert (numbers, "3 rows: CO 58.5 t" in text) == ([3, 5, 7], True)
    assert "fires.csv:31" in Page(client.get("/runs/first/rows/30")).text


def test_a_total_opens_and_two_runs_are_compared(client, make_run, save_pack):
    save_pack()
    make_run()
    make_run("second", FIRES + "2021,boreal,NE\n", packs=["national"])
    text = Page(client.get("/runs/second/total?output=CO")).text
    assert "National factors Total biomass (B), Boreal forest national" in text
    assert "without 1 row NE; covers 75 % of the rows" in text
    assert "is verified" in Page(client.get("/runs/first/verify")).text
    assert "1.44 kt → 2.60 kt +81.1 %" in Page(client.get("/compare?run=second&run=first")).text
    assert "both give 11B" in Page(client.get("/nfr?run=second&run=first"), 422).text


def test_a_note_is_bound_to_what_was_seen(client, make_run):
    make_run()
    page = Page(client.get("/runs/first/total?output=CO"))
    assert "Too high?" in page.press(client, "/notes", reviewer="Reviewer A", text="Too high?").text
    assert "Too high?" in client.get("/runs/first/download/html").text
    Page(client.get("/runs/first")).press(client, "/bin")
    make_run(method="emep-11b/tier1")
    page.press(client, "/notes", 409, reviewer="Reviewer A", sign="")
    assert burnbook.open_run("workspace/runs/first").notes() == []


def test_a_decimal_comma_never_reads_as_a_thousand(client):
    assert "370,200 kg" in Page(client.get("/calculate/emep-11b/tier1?area=123,4")).text
    Page(client.get("/calculate/emep-11b/tier1?area=1,234"), 422)
    assert (
        "3 702 кг" in Page(client.get("/calculate/emep-11b/tier1?area=1,234", headers=RUSSIAN)).text
    )
    assert (
        "3 703 500 кг"
        in Page(client.get("/calculate/emep-11b/tier1?area=1 234,5", headers=RUSSIAN)).text
    )


def test_a_settled_misprint_has_no_badge(client):
    page = Page(client.get("/calculate/emep-3f/tier2?crop=wheat&area=1&share_burnt=0.1"))
    assert "Printed kg/ha" in page.text
    assert page.all("span", "class").count("badge erratum") == 0
    assert "If empty: 0.85 (guidebook section 3.2.3)." in page.text


@pytest.mark.parametrize("headers", [{}, RUSSIAN], ids=["en", "ru"])
@pytest.mark.parametrize("ruleset", burnbook.load().rulesets())
def test_pages_show_no_identifier_unasked(client, library, ruleset, headers):
    addresses = [f"/methodologies/{ruleset}"]
    for name in library.describe(ruleset)["methods"]:
        links = Page(client.get(f"/calculate/{name}")).all("a", "href")
        addresses += [one for one in links if one.startswith(f"/calculate/{name}?")]
    for address in addresses:
        text = Page(client.get(address, headers=headers)).plain
        found = re.findall(r"\S*(?:[a-z]_[a-z]|\]\.|--[a-z]|given\()\S*", text)
        assert set(found) <= {"GFAS_emissions"}, address
        if headers:
            text = re.sub("Simulation of .*?ART|Emission of trace .*? burning", "", text)
            english = re.findall(r".{0,30}\b(?:the|is|of|and|from|given)\b.{0,30}", text)
            assert english == [], address


def test_no_cure_names_a_flag_or_an_argument(client):
    cases = (
        "a;area (ha)\nx;1,234\n",
        "area (ha),date\n1,01/02/2020\n",
        "area (ha)\nx\n",
        "a,b\n1,2\n",
        "place,area (ha)\na,1\nb,2\nc,4\nd,9\ne,16\n",
    )
    for content in cases:
        page = upload(client, content, "emep-11b/tier1")
        refused = Page(
            response := client.post(
                page.address, data={**page.form, "run": ""}, follow_redirects=True
            ),
            response.status_code,
        )
        assert not re.search(
            r"--[a-z]|mapping=|`|skip_invalid|Method\.", page.plain + refused.plain
        )


def test_the_map_has_coastlines_and_perimeters(client, library):
    library.method("emep-11b/tier1").run(EXAMPLES / "perimeters.geojson", out="workspace/runs/a")
    library.method("emep-11b/tier1").run(
        (io.StringIO("lon,lat,area (ha)\n179.9,-16.5,1\n-179.9,-16.8,1\n"), "fiji.csv"),
        out="workspace/runs/b",
    )

    def drawn(run, kind):
        elements = Page(client.get(f"/runs/{run}")).elements
        return next(
            one["d"] for tag, one in elements if tag == "path" and one["class"] == kind
        ).count("M")

    assert drawn("a", "perimeter") >= 2
    assert drawn("b", "land") >= 3


def series(name):
    years = burnbook.open_build(f"workspace/builds/{name}").to_dict()["series"]
    return {one["year"]: one["totals"]["CO"]["value"] for one in years}


def test_an_inventory_loses_no_pack_of_its_runs_unasked(client, make_run, save_pack):
    save_pack()
    make_run(packs=["national"])
    page = Page(client.get("/inventory")).submit(
        client, {"run": "first", "name": "a", "from": "2020", "to": "2020", "build": ""}, 422
    )
    assert "was run with national" in page.text
    page.submit(client, {"pack": "national", "build": ""})
    assert series("a") == {2020: close(200 * 3881.25 + 50 * 5433.75)}
    Page(client.get("/runs/first")).press(client, "/bin")
    page = Page(client.get("/inventory?like=a&next=yes"))
    page.address += "?like=a"
    page.submit(client, {"name": "b", "to": "2021", "build": ""})
    assert series("b") == series("a") | {2021: close(400 * 3881.25)}
    assert Path("workspace/builds/b/recalculations.xlsx").is_file()


def test_a_finding_is_explained_and_sources_that_overlap_are_refused(client, make_run):
    make_run(content=FIRES + "2022,boreal,900\n")
    make_run("second", FIRES.replace("100", "70"))
    page = Page(client.get("/inventory?run=first&run=second"))
    refused = page.submit(client, {"name": "a", "build": ""}, 422)
    assert "adds_to" not in refused.text
    refused.submit(client, {"adds_to:second": "yes", "build": ""})
    page = Page(client.get("/inventory?like=a"))
    page.address += "?like=a"
    assert (
        "Explanation: A dry year."
        in page.submit(client, {"name": "b", "explanation:0": "A dry year.", "build": ""}).text
    )


def test_next_year_s_inventory_reaches_the_last_year_of_its_sources(client):
    for name, last in (("old", ""), ("new", "2022,boreal,70\n")):
        content = "year,biome,area (ha)\n2020,boreal,10\n2021,boreal,20\n" + last
        upload(client, content, name=f"{name}.csv").submit(client, {"run": ""})
    Page(client.get("/inventory?run=old")).submit(client, {"name": "a", "to": "2021", "build": ""})
    page = Page(client.get("/inventory?like=a&next=yes"))
    page.address += "?like=a"
    page.submit(client, {"name": "b", "run": "new", "build": ""})
    assert list(series("b")) == [2020, 2021, 2022]
