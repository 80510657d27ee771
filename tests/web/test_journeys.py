"""The whole job in a real browser, with no YAML."""

import os
import re
import shutil
import zipfile

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import burnbook
from tests.helpers import EXAMPLES
from tests.helpers.web import FIRES, PACK, serving

expect.set_options(timeout=60_000)

# Illustrative figures.
BY_LAND = """\
Id;Day;Hour;Lat;Lon;Wood;Heath;Kind
1;2021-08-03;14:30;38,5;8,25;10,5;2;fire
2;2021-08-04;09:00;39,5;7,5;1;0;fire
3;2021-08-20;10:00;40,5;7,75;500;0;drill
"""


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        stop = pytest.fail if os.environ.get("BURNBOOK_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium is on PATH, so the browser journeys are not walked")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, request):
    locale = getattr(request, "param", "en-GB")
    with (
        serving("workspace") as address,
        browser.new_context(base_url=address, locale=locale) as context,
    ):
        page, faults = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on(
            "console",
            lambda message: "Content Security" in message.text and faults.append(message.text),
        )
        page.on("pageerror", faults.append)
        page.on(
            "request", lambda request: request.url.startswith(address) or faults.append(request.url)
        )
        page.goto("/")
        yield page
        assert not faults


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").first.click()


def choose(page, label, option):
    """In the live form, and until it has been read again."""
    page.get_by_label(label, exact=True).select_option(label=option)
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def write_in(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Tab")
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def upload(page, path, method="emep-11b/tier2"):
    page.goto("/upload")
    page.locator("#field-file").set_input_files(path)
    page.locator("#field-method").select_option(method)
    page.locator("form.card > button").click()
    expect(page.locator("#answer")).to_be_visible()


def by_land_type(page, **biomes):
    for column, biome in biomes.items():
        choose(page, f"What {column} is", "Burnt area, of one “Biome”")
        choose(page, f"Which one: {column}", biome)


def fetched(page, name):
    with page.expect_download() as download:
        follow(page, name)
    download.value.save_as(path := download.value.suggested_filename)
    if "/jobs/" in page.url:  # a slow download shows its progress on a page of its own
        page.go_back()
    return path


def nfr_co(page, year):
    sheet = openpyxl.load_workbook(fetched(page, "NFR workbook"))[year]
    assert sheet["B163"].value == "11B"
    return sheet["M163"].value


def open_trace(page, output):
    trace = page.locator(f"#output-{output}")
    trace.locator("summary").first.press("Enter")
    return trace


def test_calculate_and_follow_the_trace_to_its_citation(page):
    follow(page, "Calculate")
    follow(page, "Tier 2: through the carbon burnt")
    page.get_by_label("Burnt area").fill("1,0 km2")
    press(page, "Calculate")
    expect(page.locator("#fault-biome")).to_have_text("“Biome” is needed.")
    expect(page.locator("#field-biome")).to_be_focused()
    page.locator("#field-biome").select_option("boreal")
    press(page, "Calculate")
    page.wait_for_url("**/tier2-carbon?area=1%2C0+km2&biome=boreal#result")
    expect(page.locator("#output-CO > summary")).to_contain_text("388 t")
    follow(page, "kg")
    expect(page.locator("#output-CO > summary")).to_contain_text("388,125 kg")
    trace = open_trace(page, "CO")
    expect(trace.get_by_text("carbon_ratios[CO].ratio")).to_be_hidden()
    page.get_by_label("Show identifiers").check()
    expect(trace.get_by_text("carbon_ratios[CO].ratio")).to_be_visible()
    trace.get_by_role("link", name="Table 3-3").click()
    cell = page.locator("td:target")
    expect(cell).to_be_in_viewport()
    expect(cell).to_contain_text("230")
    expect(cell.get_by_text("EMEP/EEA")).to_be_visible()


def test_a_file_is_mapped_by_looking_at_it(page, write):
    upload(page, write("land.csv", BY_LAND))
    answer = page.locator("#answer")
    expect(answer).to_contain_text("Which column is “Burnt area”?")
    expect(page.locator(".problems")).to_have_count(0)
    expect(page.get_by_label("What Hour is").locator(":checked")).to_have_text(
        "Start: the time of day"
    )
    by_land_type(page, Wood="Mediterranean forest", Heath="Shrubland")
    expect(answer).to_contain_text("Burnt area: 513.5 ha")
    write_in(page, "Unit of the columns by land type or year assumed", "km2")
    choose(page, "Filter 1: its column", "Kind")
    write_in(page, "Filter 1: its value", "drill")
    choose(page, "Hemisphere: Lon", "all west")
    expect(answer).to_contain_text("Burnt area: 1,350 ha")
    page.get_by_text("Save this mapping").click()
    page.get_by_label("Name of the mapping").fill("土地 / land")
    press(page, "Save the mapping")
    expect(page.get_by_text("saved as “土地 / land”")).to_be_visible()
    press(page, "Run")
    assert nfr_co(page, "2021") == pytest.approx((1150 * 2900 + 200 * 2500) / 1e6)
    expect(page.locator("table.rows")).to_contain_text("−8.25")
    page.goto("/upload")
    page.get_by_label("A saved mapping").select_option(label="土地 / land")
    page.get_by_label("Activity files").set_input_files("land.csv")
    page.get_by_label("Method").select_option("emep-11b/tier2")
    press(page, "Upload")
    expect(answer).to_contain_text("Burnt area: 1,350 ha")
    press(page, "Run")
    expect(page.locator("h1")).to_have_text("land (2)")
    page.go_back()
    expect(answer).to_contain_text("Burnt area: 1,350 ha")


def test_the_greek_file_reaches_the_nfr_workbook(page, real_data):
    upload(page, real_data / "greece-fires-2021.xlsx")
    by_land_type(page, **{"Δάση": "Mediterranean forest", "Δασική Έκταση": "Shrubland"})
    press(page, "Run")
    assert nfr_co(page, "2021") == pytest.approx((50_627.12 * 2900 + 36_541.745 * 2500) / 1e6)


def test_the_portuguese_file_reaches_the_nfr_workbook(page, real_data):
    upload(page, real_data / "portugal-fires-2014.csv")
    by_land_type(
        page, **{"AA_Povoamento (ha)": "Mediterranean forest", "AA_Mato (ha)": "Shrubland"}
    )
    choose(page, "Hemisphere: lon", "all west")
    press(page, "Run")
    assert nfr_co(page, "2014") == pytest.approx((8_727.33472 * 2900 + 11_202.53213 * 2500) / 1e6)


def test_a_run_is_repeated_with_a_pack_and_compared(page, write):
    upload(page, write("fires.csv", FIRES), "emep-11b/tier2-carbon")
    press(page, "Run")
    expect(page.locator("h1")).to_have_text("fires")
    follow(page, "National factors")
    follow(page, "Forest and other vegetation fires")
    page.get_by_title("Change: Total biomass (B), Boreal forest").click()
    page.get_by_label("National value: Total biomass").fill("37,5")
    page.get_by_label("Published in").fill("Illustrative <b>inventory</b>")
    page.get_by_label("Reason").fill("The measured stock is higher.")
    page.get_by_label("Pack").fill("Лесной кадастр, 2026")
    press(page, "See the effect")
    expect(page.get_by_text("+50").first).to_be_visible()
    press(page, "Save")
    follow(page, "Runs")
    follow(page, "fires")
    press(page, "Run again, with changes")
    page.get_by_label("Лесной кадастр, 2026").check()
    press(page, "Run")
    follow(page, "Compare with fires")
    # 300 ha of boreal forest at 3,881.25 kg rise by half; 50 ha of temperate at 5,433.75 stay.
    expect(page.locator("#output-CO > summary")).to_contain_text("1.44 kt → 2.02 kt +40.5 %")
    follow(page, "fires (2)")
    follow(page, "CO")
    expect(page.locator(".facts-of")).to_contain_text("Total biomass (B), Boreal forest")
    follow(page, "Row 3")
    expect(page.locator("#output-CO .callout.national")).to_contain_text(
        "The measured stock is higher."
    )
    expect(page.locator("#output-CO")).to_contain_text("Illustrative <b>inventory</b>")


def test_an_inventory_is_built_commented_on_and_signed_off(page, write):
    for name, rows in (("old", FIRES), ("new", FIRES + "2022,boreal,900\n")):
        upload(page, write(f"{name}.csv", rows))
        press(page, "Run")
        follow(page, "Make an inventory")
        page.get_by_label("Name of the inventory").fill(f"Fires, {name}")
        if name == "new":
            page.get_by_label("Last year's inventory").select_option(label="Fires, old")
        press(page, "Build")
        expect(page.locator("h1")).to_have_text(f"Fires, {name}")
    finding = page.locator(".finding", has_text="From 2021 to 2022")
    finding.get_by_text("Comment on this").click()
    finding.get_by_label("Comment").fill("A dry summer?")
    finding.get_by_label("Your name").fill("Reviewer A")
    expect(finding).to_contain_text("nothing checks it")
    press(page, "Add the comment")
    expect(finding.locator(".notes")).to_contain_text("A dry summer?")
    press(page, "Sign off")
    expect(page.locator("h1")).to_contain_text("signed off by Reviewer A")
    chapter = zipfile.ZipFile(fetched(page, "Chapter, for Word")).read("word/document.xml").decode()
    assert "A dry summer?" in chapter
    assert "Signed off." in chapter
    page.goto("/builds/Fires-new")
    assert nfr_co(page, "2022") == pytest.approx(900 * 3900 / 1e6)
    page.goto("/builds/Fires-new")
    follow(page, "Compare with Fires, old")
    expect(page.locator("main")).to_contain_text("Years added: 2022.")
    assert burnbook.open_build("workspace/builds/Fires-new").verify() == []


@pytest.mark.parametrize("page", ["ru-RU"], indirect=True)
def test_a_journey_in_russian(page, write):
    expect(page.locator("footer")).to_contain_text("переведён моделью")
    upload(
        page, write("пожары.csv", "Год;Тип леса;Площадь, га\n2020;сосняк;123,4\n2021;тайга;10\n")
    )
    choose(page, "сосняк 1 строка", "Северный лес")
    expect(page.locator("#answer")).to_contain_text("Сгоревшая площадь: 133,4 га")
    page.get_by_label("Неопределённость: Сгоревшая площадь").fill("12,5%")
    press(page, "Запустить")
    expect(page.locator(".totals")).to_contain_text("520 260 кг")  # at 3,900 kg/ha
    follow(page, "CO")
    follow(page, "Строка 1")
    text = page.locator("main").inner_text()
    assert "CO, Северный лес 3\xa0900\xa0кг/га" in text
    assert "руководство, табл. 3-4" in text
    assert set(re.findall(r"\b[a-z]{3,}\b", text)) == {"csv"}
    follow(page, "English")
    expect(page.locator("h1")).to_have_text("Row 1")


def test_no_page_has_a_serious_barrier_or_is_too_wide(page, library, write):
    write("workspace/packs/national.yaml", burnbook.load([PACK]).pack_yaml("national"))
    write(
        "workspace/packs/history/national/20260101T000000Z-1.yaml",
        burnbook.load([PACK]).pack_yaml("national"),
    )
    for name, own in (("a", library), ("b", burnbook.load([PACK]))):
        own.method("emep-11b/tier2").run(
            write("a.csv", FIRES), uncertainty=True, out=f"workspace/runs/{name}"
        )
    library.method("emep-11b/tier1").run(
        EXAMPLES / "perimeters.geojson", out="workspace/runs/shapes"
    )
    burnbook.build(burnbook.init("inventory"), "workspace/builds/a").add_note(
        "Reviewer A", sign_off=True
    )
    upload(page, write("land.csv", BY_LAND))
    by_land_type(page, Wood="Shrubland")
    addresses = f"""
        / /factors?q=boreal /methodologies/emep-3f /calculate /calculate/ggo/slash-site?piles=4
        /calculate/emep-3f/auto?crop=rice&area=1 /calculate/emep-11b/tier2?area=x /upload {page.url}
        /runs /runs/b /runs/shapes /runs/b/total?output=CO /runs/b/rows /runs/b/rows/1?output=CO
        /runs/a/verify /compare?run=b&run=a /builds /builds/a /inventory?like=a
        /builds/a/compare?previous=a /packs /packs/national /change/emep-11b/biomes?row=boreal
        /packs/national/history?replaced=20260101T000000Z-1 /bin /sign-in /runs/none
    """
    faults = []
    for address in addresses.split():
        page.goto(address)
        page.wait_for_url(lambda url: "/jobs/" not in url)
        page.evaluate(
            "document.querySelectorAll('.more, .comment, #output-CO').forEach(one => one.open ="
            " true)"
        )
        for width in (1280, 390):
            page.set_viewport_size({"width": width, "height": 800})
            found = Axe().run(page).response["violations"]
            faults += [
                (address, width, one["id"], one["nodes"][0]["html"][:200])
                for one in found
                if one["impact"] in ("serious", "critical")
            ]
            if page.evaluate("document.documentElement.scrollWidth") > width:
                faults.append((address, width, "too wide"))
    assert faults == []
