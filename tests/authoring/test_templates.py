import csv
from pathlib import Path

import openpyxl
import pytest

import burnbook
from tests.helpers import EXAMPLES, HEAD, close, problems_of

CALC = (
    "calc",
    "emep-11b/tier2-carbon",
    "area=1",
    "biome=mediterranean",
    "year=2010",
    "--trace",
    "--pack",
)
NATIONAL = {
    "value": 90,
    "unit": "t/ha",
    "from year": 2010,
    "source": "National forest inventory 2012, table 4 (illustrative)",
    "reason": "Measured stock is below the guidebook default.",
}
BIOMASS = ("biomes", "mediterranean", "biomass")
WHY = {"source": "Survey", "reason": "Measured."}


@pytest.fixture
def filled(cli):
    """A template with these cells filled in; an address that it lacks is appended."""

    def filled(entries, ruleset="emep-11b"):
        cli("pack", "template", ruleset, "--out", "national.xlsx", "--force")
        book = openpyxl.load_workbook("national.xlsx")
        sheet = book["Factors"]
        columns = {cell.value: cell.column for cell in sheet[1]}
        for address, cells in entries.items():
            found = [
                row[0].row
                for row in sheet.iter_rows()
                if tuple(cell.value for cell in row[2:5]) == address
            ]
            if not found:
                sheet.append([1, ruleset, *address])
            for heading, value in cells.items():
                sheet.cell(found[0] if found else sheet.max_row, columns[heading], value)
        book.save("national.xlsx")
        return "national.xlsx"

    return filled


def test_a_filled_template_equals_the_yaml_pack(cli, cli_json, filled):
    expected = cli_json(*CALC, EXAMPLES / "packs" / "national.yaml")
    assert cli_json(*CALC, filled({BIOMASS: NATIONAL})) == expected
    cli("pack", "convert", "national.xlsx", "--out", "national.yaml")
    assert cli_json(*CALC, "national.yaml") == expected
    assert Path("national.yaml").read_text().startswith("# yaml-language-server: $schema=")


@pytest.mark.parametrize(
    ("separator", "value", "encoding"),
    [(",", "7.5", "utf-8-sig"), (";", "7,5", "cp1251"), ("\t", "7.5", "utf-16")],
)
def test_a_csv_template_as_spreadsheets_save_it(cli, cli_json, separator, value, encoding):
    cli("pack", "template", "emep-11b", "--out", "blank.csv")
    with open("blank.csv", encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    next(row for row in rows if (row["table"], row["row"], row["column"]) == BIOMASS).update(
        value=value, source="Обзор", reason="Замер"
    )
    with open("national.csv", "w", encoding=encoding, errors="replace", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], delimiter=separator)
        writer.writeheader()
        writer.writerows(rows)
    data = cli_json(*CALC, "national.csv")
    assert data["outputs"]["carbon"]["value"] == close(12_656.25 / 2)
    assert data["trace"]["steps"]["biomes[mediterranean].biomass"]["source"] == "Обзор"


def test_an_empty_unit_means_the_one_printed_beside_it(cli_json, filled):
    path = filled(
        {("tier1_factors", "Cd", "factor"): {"value": 0.5, "low": 0.2, "high": 1, **WHY}}, "emep-3f"
    )
    data = cli_json("calc", "emep-3f/tier1", "residue_burnt=1000", "--pack", path, "--trace")
    assert data["outputs"]["Cd"]["value"] == close(0.5)
    assert data["trace"]["steps"]["tier1_factors[Cd].factor"]["interval"] == [0.2, 1]


def test_a_new_row_a_constant_and_a_region(cli_json, filled):
    new = {"new row": "yes", **WHY}
    path = filled(
        {
            ("biomes", "peatland", "biomass"): {"value": 10, "aliases": "bog; mire", **new},
            ("biomes", "peatland", "above_ground"): {"value": 1, **new},
            ("biomes", "peatland", "burning_efficiency"): {"value": "50 %", **new},
            ("carbon_fraction", None, "value"): {
                "value": 0.5,
                "where": "region=north, east",
                **WHY,
            },
        }
    )
    data = cli_json(
        "calc", "emep-11b/tier2-carbon", "area=1", "biome=mire", "region=East", "--pack", path
    )
    assert data["outputs"]["carbon"]["value"] == close(25_000)


def test_an_error_names_the_sheet_and_the_cell(cli, filled):
    path = filled(
        {
            BIOMASS: NATIONAL | {"unit": "t"},
            ("carbon_fraction", None, "value"): {"value": 0.5, "reason": "So."},
        }
    )
    error = cli(*CALC, path, status=2).stderr
    assert "national.xlsx, sheet Factors, cell S2: source is empty" in error
    assert "national.xlsx, sheet Factors, cell L9: t (a mass) cannot be converted" in error


def test_a_template_overwrites_nothing_and_keeps_text_as_text(cli, write):
    body = (
        "constants: {c: {value: 1, source: '=1+1'}}\nmethods: {main: {outputs: [{name: y, "
        "formula: c}]}}"
    )
    arguments = (
        "pack",
        "template",
        "test",
        "--ruleset",
        write("test.yaml", HEAD + body),
        "--out",
        "t.xlsx",
    )
    cli(*arguments)
    cell = openpyxl.load_workbook("t.xlsx")["Factors"]["K2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert "already exists" in cli(*arguments, status=2).stderr


OWN_COLUMNS = "ruleset,table,row,column,default value,value,unit,source,reason"
BOREAL_STOCK = "emep-11b,biomes,boreal,biomass"


def burnt(cli_json, pack, year=2012):
    """The biomass of a boreal hectare in t, of which 0.75 × 0.2 burns, and the warnings' codes."""
    data = cli_json(
        "calc", "emep-11b/tier2", "area=1", "biome=boreal", f"year={year}", "--pack", pack
    )
    codes = [one["code"] for one in data["warnings"] if one["code"] != "unread-change"]
    return close(data["outputs"]["biomass_burnt"]["value"] / 150), codes


def test_years_under_other_headings(cli_json, write):
    pack = write(
        "own.csv",
        f"{OWN_COLUMNS},Year from,Year to\n{BOREAL_STOCK},,100,t/ha,Survey,Measured,2010,2015\n",
    )
    assert [burnt(cli_json, pack, year) for year in (1995, 2012)] == [(250, []), (100, [])]


def test_what_a_sheet_holds_is_not_ignored(cli_json, write):
    rows = f"{BOREAL_STOCK},25,100,t/ha,Survey,Measured,north\n"
    rows += "emep-11b,biomes,temperate,biomass,12,,,,,\n"
    pack = write("own.csv", f"{OWN_COLUMNS},Region\n{rows}")
    assert burnt(cli_json, pack) == (100, ["typed-over-default", "unread-column"])
    assert len(cli_json("check", pack)["checked"][0]["warnings"]) == 2


@pytest.mark.parametrize("number", ["1,090.5", "1.090,5", "1 090,5"])
def test_numbers_are_read_as_in_activity_files(cli_json, write, number):
    pack = write("own.csv", f'{OWN_COLUMNS}\n{BOREAL_STOCK},,"{number}",t/ha,Survey,Measured\n')
    assert burnt(cli_json, pack) == (1090.5, [])


def test_merged_and_hidden_cells_of_a_sheet(cli_json):
    book = openpyxl.Workbook()
    book.active.append([*OWN_COLUMNS.split(","), "from year"])
    for row, year in (("temperate", 2010), ("boreal", None)):
        book.active.append(
            ["emep-11b", "biomes", row, "biomass", None, 100, "t/ha", "Survey", "Measured", year]
        )
    book.active.merge_cells("J2:J3")
    book.active.row_dimensions[3].hidden = True
    book.save("own.xlsx")
    assert burnt(cli_json, "own.xlsx", 1995) == (250, ["hidden-row"])


@pytest.mark.parametrize(("written", "cure"), [("2", "Upgrade"), ("-", "Write 1")])
def test_only_a_later_format_asks_for_an_upgrade(write, written, cure):
    head = "format,ruleset,table,row,column,value,source,reason"
    own = write("own.csv", f"{head}\n{written},emep-11b,tier1_gases,CO,factor,5,Survey,Better\n")
    (problem,) = problems_of(burnbook.load, [own])
    assert problem.cure.startswith(cure)
