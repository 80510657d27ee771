"""What the NFR workbook says beside its figures, and what filling a user's own one reports."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.helpers import HEAD, close, codes

FIRES, CROPS = 163, 123  # the rows of 11B and 3F


@pytest.fixture
def nfr(saved, cli_json):
    def nfr(content, *flags, method="emep-11b/tier1"):
        run = saved("run", content, method=method)
        data = cli_json("report", run, "--format", "nfr", "--out", "nfr.xlsx", *flags)
        return openpyxl.load_workbook("nfr.xlsx"), data["warnings"]

    return nfr


def test_activity_is_found_for_each_year(nfr):
    book, _ = nfr("year,area (ha)\n2020,100\n2021,NE\n")
    assert [book[year][f"AK{FIRES}"].value for year in ("2020", "2021")] == [100, "NE"]


def test_activity_is_what_the_calculation_read(nfr):
    content = "year,crop,area (ha),residue_burnt (t)\n2019,wheat,100000,500\n2020,wheat,100,\n"
    book, warnings = nfr(content, method="emep-3f/tier1")
    found = [[sheet[f"{column}{CROPS}"].value for column in ("AK", "AL")] for sheet in book]
    assert found == [[close(0.5), "Dry residue burned [kt]"], [100, "Area burned [ha]"]]
    assert {"unused-input", "default-used"} <= set(codes(warnings))


def test_notes_give_coverage_and_reasons(nfr):
    content = "year,crop,area (ha),share_burnt\n2019,wheat,999000,0.1\n2019,oats,1000,0.1\n"
    book, warnings = nfr(content, "--country", "=IT", "--version", "v2", method="emep-3f/tier2")
    notes = book["2019"][f"D{CROPS}"].value
    assert "PCDD/F: covers 0.1 % of residue_burnt." in notes
    assert "HCB, PCBs: NE. The guidebook lists it as not estimated." in notes
    assert "covers 0.1 %" in warnings[-1]["message"]
    assert [book["2019"][at].value for at in ("B4", "B5", "B7")] == ["=IT", None, "v2"]
    assert book["2019"]["B4"].data_type == "s"


def test_another_basis_is_refused(saved, cli, write):
    rules = write(
        "test.yaml",
        HEAD + "codes: {nfr: 11B}\nbasis: {NOx: {as: NO}}\ninputs: {mass: {unit: kg}}\n"
        "methods: {main: {outputs: [{name: NOx, formula: mass, unit: kg}]}}\n",
    )
    run = saved("run", "year,mass (kg)\n2020,1\n", "--ruleset", rules, method="test/main")
    assert (
        "as NO, but the NFR takes it as NO2"
        in cli("report", run, "--format", "nfr", "--out", "a.xlsx", status=2).stderr
    )


def test_a_report_cites_what_its_run_used(saved, cli):
    cli(
        "report", saved("run", "biome,area (ha)\nboreal,1\n"), "--format", "html", "--out", "a.html"
    )
    page = Path("a.html").read_text(encoding="utf-8")
    assert "chapter 11.B" in page
    assert "Serbia" not in page


def test_filling_a_workbook_leaves_no_stale_result(nfr, saved, cli, cli_json):
    book, _ = nfr("year,area (ha)\n2019,100\n2020,100\n")
    book["2020"][f"D{FIRES}"] = "Our own note"
    summary = book.create_sheet("Sum'ry")
    formulas = [f"'2020'!M{FIRES}", "A1*2", "SUM('2020'!M:M)", "named", f"'2019'!M{FIRES}"]
    for formula in formulas:
        summary.append([f"={formula}"])
    book.create_sheet("Far")["A1"] = "='Sum''ry'!A2"
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("own.xlsm", "w") as own:
        for name in plain.namelist():
            content = plain.read(name).replace(b"<v />", b"<v>7</v>").replace(b"<v/>", b"<v>7</v>")
            own.writestr(name, content.replace(b"<v></v>", b"<v>7</v>"))
    run = saved("new", "year,area (ha)\n2020,200\n2020,NE\n", method="emep-11b/tier1")
    flags = "report", run, "--format", "nfr", "--into", "own.xlsm", "--date", "15.02.2027", "--out"
    assert "End the name of --out in .xlsm" in cli(*flags, "filled.xlsx", status=2).stderr
    data = cli_json(*flags, "filled.xlsm")
    assert (data["filled"], data["skipped"]) == (["2020"], ["2019", "Sum'ry", "Far"])
    assert {"sheet": "2020", "cell": f"AK{FIRES}", "old": 100, "new": 200} in data["overwritten"]
    filled = openpyxl.load_workbook("filled.xlsm", data_only=True)
    assert [cell.value for (cell,) in filled["Sum'ry"]] == [None, None, None, None, 7]
    assert filled["Far"]["A1"].value is None
    assert filled["2020"]["B5"].value == "15.02.2027"
    assert filled["2020"][f"D{FIRES}"].value.startswith("Our own note\nPartial: ")


def test_our_own_notes_are_renewed(nfr, saved, cli):
    book, _ = nfr("year,area (ha)\n2020,NO\n")
    assert "area is given as NO" in book["2020"][f"D{FIRES}"].value
    run = saved("new", "year,area (ha)\n2020,5\n", method="emep-11b/tier1")
    cli("report", run, "--format", "nfr", "--into", "nfr.xlsx", "--out", "new.xlsx")
    assert "given as NO" not in openpyxl.load_workbook("new.xlsx")["2020"][f"D{FIRES}"].value
