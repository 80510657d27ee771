import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import close, pack

SERBIA = "year,biome,area (ha)\n2011,boreal,2036\n2012,boreal,7460\n"
WHEAT = "year,crop,area (ha),share burnt\n2012,wheat,2000,0.5\n"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def both(saved):
    return saved("forest", SERBIA), saved("fields", WHEAT, method="emep-3f/tier1")


def cells(path, **options):
    book = openpyxl.load_workbook(path, read_only=True, **options)
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


def test_the_nfr_layout(both, cli):
    cli("report", *both, "--format", "nfr", "--out", "nfr.xlsx")
    book = openpyxl.load_workbook("nfr.xlsx")
    assert book.sheetnames == ["2011", "2012"]
    expected = {
        "B163": "11B",
        "E163": 1.0444,
        "M163": 29.094,
        "L163": "NE",
        "N163": "NE",
        "AB163": "NE",
        "AD163": "NA",
        "AK163": 7460,
        "AL163": "Area of forest burned [ha]",
        "E141": "=SUM(E14:E140)",
        "B123": "3F",
        "M123": 0.23879934,
        "O123": 0.003150576,
        "W123": 0.0017901,
        "AC123": "NE",
        "AK123": 1000,
        "AB123": 3.5802 * (0.393 + 1.097 + 0.468 + 0.336) / 1000,
    }
    assert {at: book["2012"][at].value for at in expected} == close(expected)
    assert book["2011"]["M123"].value is None


def test_activity_falls_back_to_the_mass_burnt(saved, cli):
    run = saved("fields", "year,crop,production (t)\n2012,maize,1000\n", method="emep-3f/tier2")
    cli("report", run, "--format", "nfr", "--out", "nfr.xlsx")
    found = cells("nfr.xlsx")
    assert (found["2012", "AK123"], found["2012", "AL123"]) == (
        close(0.68),
        "Dry residue burned [kt]",
    )


def test_a_partial_total_is_a_warning(saved, cli):
    run = saved(
        "run", "year,area (ha),biomass burnt (t)\n2012,1,5\n2012,1,\n", method="emep-11b/tier1"
    )
    assert (
        "TSP: covers 50 % of area"
        in cli("report", run, "--format", "nfr", "--out", "nfr.xlsx").stderr
    )


def test_what_the_nfr_report_refuses(saved, both, cli):
    def refusal(*runs):
        error = cli("report", *runs, "--format", "nfr", "--out", "nfr.xlsx", status=2).stderr
        assert not Path("nfr.xlsx").exists()
        return error

    assert "both give 11B for 2011" in refusal(both[0], saved("again", SERBIA))
    assert "has no NFR code" in refusal(
        saved("flux", "year,area (ha)\n2012,1\n", method="fire-flux/hourly")
    )
    assert "--set year=" in refusal(saved("undated", "biome,area (ha)\nboreal,1\n"))


def test_filling_a_workbook_finds_the_row_by_its_code(saved, both, cli):
    cli("report", both[0], "--format", "nfr", "--out", "own.xlsx")
    book = openpyxl.load_workbook("own.xlsx")
    book["2012"].insert_rows(150, 2)
    book["2012"]["M165"], book["2012"]["AB165"], book["2012"]["AN165"] = (
        "=1+1",
        "=SUM(X165:AA165)",
        "a remark",
    )
    book.save("own.xlsx")
    before, filling = cells("own.xlsx"), ("--format", "nfr", "--into", "own.xlsx", "--out")
    cli("report", saved("new", SERBIA.replace("7460", "1000")), *filling, "filled.xlsx")
    after = cells("filled.xlsx")
    assert (after["2012", "M165"], after["2012", "AB165"], after["2012", "AN165"]) == (
        close(3.9),
        "=SUM(X165:AA165)",
        "a remark",
    )
    assert {
        re.sub(r"\D", "", at)
        for (sheet, at), value in after.items()
        if sheet == "2012" and before.get((sheet, at)) != value
    } == {"165"}
    assert (
        "no sheet 1999"
        in cli(
            "report", saved("early", SERBIA.replace("2011", "1999")), *filling, "x.xlsx", status=2
        ).stderr
    )
    assert (
        "another name" in cli("report", both[0], *filling, "own.xlsx", "--force", status=2).stderr
    )
    book["2012"]["M13"] = "t"
    book.save("own.xlsx")
    assert (
        "cell M13: 't' stands where the template has 'kt'"
        in cli("report", both[0], *filling, "x.xlsx", status=2).stderr
    )


def test_filling_the_flemish_workbook_changes_no_other_cell(both, cli, real_data):
    source = real_data / "nfr-annex1-flanders.xlsx"
    cli("report", *both, "--format", "nfr", "--into", source, "--out", "filled.xlsx")
    before, after = cells(source), cells("filled.xlsx")
    assert (after["2012", "E163"], after["2012", "M163"]) == close((1.0444, 29.094))
    changed = {
        (sheet, re.sub(r"\D", "", at))
        for sheet, at in before | after
        if before.get((sheet, at)) != after.get((sheet, at))
    }
    assert changed == {("2011", "163"), ("2012", "163"), ("2012", "123")}
    with zipfile.ZipFile(source) as old, zipfile.ZipFile("filled.xlsx") as new:
        assert sum(old.read(name) != new.read(name) for name in old.namelist()) == 3
    results = openpyxl.load_workbook("filled.xlsx", read_only=True, data_only=True)
    assert results["2012"]["E141"].value is None  # the old national total is not left showing
    assert results["2011"]["E141"].value > 0


@pytest.fixture
def marked_up(saved):
    national = pack(
        "table: tier2_factors, row: 'rice, CO', set: "
        f"{{factor: {{value: 0.05 kg/kg, source: '={MARKUP}'}}}}",
        ruleset="emep-3f",
    )
    content = f"year,crop,area (ha),{MARKUP}\n2011,rice,10,=1+1\n2012,rice,50,{MARKUP}\n"
    return saved("run", content, "--pack", national, "--by", MARKUP, method="emep-3f/tier2")


def test_the_html_report(marked_up, cli):
    cli("report", marked_up, "--format", "html", "--out", "report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    text = " ".join(re.sub(r"<[^>]+>", " ", page).replace("&nbsp;", " ").split())
    for words in (
        "2011 to 2012 × 5",
        "NOx, Rice tier2_factors[rice, NOx].factor 0.0024 kg/kg 0.0018 to 0.0028 2",
        "national 0.0589 kg/kg 0.0314 to 0.0987 0.05 kg/kg",
        "Dry matter content (d) dry_matter 0.85 2",
        "The interval is centred on 0.0091",
        "2012 50 ha Area burned 4,379",
        "run.csv:3, column “area (ha)”: 50",
    ):
        assert words in text
    assert 'class="whisker"' in page
    assert not re.search(r"<img|<script|https?://", page)
    assert "&lt;img src=x" in page


def test_the_workbook_keeps_text_as_text(marked_up, cli):
    cli("report", marked_up, "--format", "xlsx", "--out", "report.xlsx")
    book = openpyxl.load_workbook("report.xlsx")
    assert book.sheetnames == ["Totals", "Rows", "Factors", "About"]
    assert not any(
        cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row
    )
    row = dict(zip(*list(book["Rows"].values)[:2], strict=True))
    assert (row[f"by:{MARKUP}"], row["CO (kg)"], row["PCDD/F (kg)"]) == (
        "=1+1",
        close(43_792 * 0.05),
        "NE",
    )
    assert f"={MARKUP}" in [cell.value for cell in book["Factors"]["H"]]
    assert "'=1+1" in Path("run/rows.csv").read_text(encoding="utf-8-sig")
