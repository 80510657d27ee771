"""Three journeys in a real browser."""

import os
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers.web import FIRES, serving


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        stop = pytest.fail if os.environ.get("BURNBOOK_REQUIRE_BROWSER") else pytest.skip
        stop("no Chromium is on PATH, so the browser journeys are not walked")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    with serving("workspace") as address, browser.new_context(base_url=address) as context:
        page, faults = context.new_page(), []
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


def open_trace(page, output):
    trace = page.locator(f"#output-{output}")
    if trace.get_attribute("open") is None:
        trace.locator("summary").first.press("Enter")
    return trace


def test_calculate_and_follow_the_trace_to_its_citation(page):
    page.get_by_role("link", name="Calculate").click()
    page.locator("li", has_text="emep-11b/tier2-carbon").get_by_role("link").click()
    page.get_by_label("Burnt area").fill("1 km2")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#fault-biome")).to_contain_text("biome is missing")
    expect(page.locator("#field-biome")).to_be_focused()
    page.locator("#field-biome").select_option("boreal")
    page.get_by_role("button", name="Calculate").click()
    page.wait_for_url("**/tier2-carbon?area=1+km2&biome=boreal#result")
    trace = open_trace(page, "CO")
    expect(trace).to_contain_text("388,125")
    trace.get_by_role("link", name="Table 3-3").click()
    cell = page.locator("td:target")
    expect(cell).to_be_in_viewport()
    expect(cell).to_contain_text("230")
    expect(cell.get_by_text("EMEP/EEA")).to_be_visible()


def test_change_a_factor_and_see_it_in_the_trace(page):
    page.get_by_role("link", name="National factors").click()
    page.get_by_role("link", name="Forest and other").click()
    page.get_by_label("Change biomes boreal biomass").click()
    page.get_by_label("National biomass").fill("50")
    page.get_by_label("Source").fill("Illustrative <b>inventory</b>")
    page.get_by_label("Reason").fill("The measured stock is higher.")
    page.get_by_role("button", name="See the effect").click()
    expect(page.get_by_text("+100").first).to_be_visible()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Follow the trace of emep-11b/tier2-carbon").click()
    trace = open_trace(page, "carbon")
    expect(trace.locator(".callout.national")).to_contain_text("The measured stock is higher.")
    expect(trace.locator(".callout.national")).to_contain_text("Default: 25")
    expect(trace.get_by_role("link", name="Illustrative <b>inventory</b>")).to_be_visible()


def test_upload_a_file_and_download_the_nfr_workbook(page, write):
    page.get_by_role("link", name="Run a file").click()
    page.get_by_label("Activity files").set_input_files(write("fires.csv", FIRES))
    page.get_by_label("Method").select_option("emep-11b/tier1")
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_label("Column of area")).to_have_value("Burnt area (ha)")
    page.get_by_role("button", name="Run", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="NFR workbook").click()
    download.value.save_as("nfr.xlsx")
    sheet = openpyxl.load_workbook("nfr.xlsx")["2020"]
    # 150 ha at 3,000 kg of CO, in kt.
    assert (sheet["B163"].value, sheet["M163"].value) == ("11B", pytest.approx(0.45))


def test_no_page_is_wider_than_a_narrow_screen(page):
    page.set_viewport_size({"width": 360, "height": 700})
    for address in (
        "/",
        "/methodologies/emep-3f",
        "/calculate/emep-3f/tier2?crop=wheat&area=1",
        "/upload",
        "/packs",
    ):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
