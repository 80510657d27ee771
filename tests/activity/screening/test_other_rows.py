"""Subtotals in dated lists, kinds of a class, and rows or columns that hold something else."""

import shlex

import openpyxl
import pytest

from tests.helpers import codes

DATED = "Date,Fire,Area (ha)\n2021-07-01,Oak,12.4\n2021-07-04,Elm,340.3\n{},{},352.7\n"
AUGUST = "2021-08-01,Ash,77.1\n2021-08-09,Fir,5.2\n{},{},82.3\n"
PLACES = "Region,Area (ha)\nNorth,1200\nSouth,2750\nEast,480\n"
YEARS = "wide: {values: area, as: year, columns: years}"


def cure(text):
    return shlex.split(text.partition(" out: ")[2].splitlines()[0])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (DATED.format("2021-07-31", "Sum") + AUGUST.format("2021-08-31", "Sum"), 435),
        (DATED.format("2021-07-31", "Total July") + AUGUST.format("2021-08-31", "Total Aug"), 435),
        (DATED.format("", "July") + AUGUST.format("", "August"), 435),
        (PLACES + "Number of fires,312\n", 4430),
        (PLACES + "Change (%),12.5\n", 4430),
        (PLACES + "o/w forest,31\n", 4430),
    ],
)
def test_the_refusal_s_flags_give_the_right_area(content, expected, run, hectares):
    assert hectares(None, *cure(run(content, status=2))) == pytest.approx(expected)


def test_a_block_of_per_cents(run, hectares):
    content = (
        "Region,2020,2021\nHectares,,\nA,120,77\nB,350,91\nPer cent,,\nA,25.5,45.8\nB,74.5,54.2\n"
    )
    flags = cure(run(content, "--unit", "area=ha", mapping=YEARS, status=2))
    assert hectares(None, *flags, "--unit", "area=ha", mapping=YEARS) == 638


def test_a_unit_in_a_row_s_label(run, hectares):
    content = "Indicator,2020,2021\nBurnt area (1000 ha),1.2,3.4\n"
    assert "seems to hold 1000 ha" in run(content, mapping=YEARS, status=2)
    assert hectares(None, "--unit", "area=1000 ha", mapping=YEARS) == pytest.approx(4600)


def test_labels_that_only_look_like_units(run):
    content = "Place,Area (ha)\nRio Branco (Acre),12\nCuiabá (MT),7\nSlopes over 30 %,40\n"
    assert run(content)["warnings"] == []


def test_a_crop_and_its_kinds(run):
    rows = {2021: (21459, 21094, 365, 10411), 2022: (22587, 22104, 483, 11207)}
    content = "Year,Crop,Production (t)\n" + "".join(
        f"{year},{crop},{mass}\n"
        for year, masses in rows.items()
        for crop, mass in zip(
            ("Wheat", "Winter wheat", "Spring wheat", "Barley"), masses, strict=True
        )
    )
    assert "'Wheat' is the sum of 2 other rows" in run(content, method="emep-3f/tier1", status=2)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("State,Area (ha)\nAa,214\nBb,1426\nCc,122\nDd,785\nEe,12\nRealm,2600\n", "possible-total"),
        (PLACES + "Total,4430\n2021,486\n", "below-total"),
    ],
)
def test_a_doubt_is_a_warning(content, code, run):
    assert code in codes(run(content)["warnings"])


def test_a_row_of_years_is_a_heading(run, hectares):
    content = "Region,Fires,Burnt area (ha)\n,2023,2023\nNorth,12,310\nSouth,35,700\n"
    assert hectares(content, "--map", "area=Burnt area (ha)") == 1010
    assert hectares("Name,Year,Area (ha)\n,2020,2000\nOak,2020,5\nElm,2021,1\n") == 2006


def test_a_footnote_s_mark_hides_no_block(hectares):
    assert hectares("Region,Area (ha),Region,Area (ha)1)\nA,120,C,77\nB,350,D,91\n") == 638


def test_a_note_on_all_figures(run):
    assert "'thousands'" in run(PLACES + "Note: figures in thousands,\n", status=2)


@pytest.mark.parametrize(
    "headings",
    [
        "Mean area (ha),Total (ha)",
        "Largest fire area (ha),Fires",
        "Cumulative burnt area (ha),Weekly (ha)",
        "Forest area burnt (ha),Total (ha)",
        "Protected area (ha),Fires",
    ],
)
def test_inspect_asks_rather_than_take_another_measure(headings, library, write):
    found = library.method("emep-11b/tier1").inspect(write("f.csv", f"{headings}\n3,50\n4,70\n"))
    assert "area" not in found["mapping"].get("columns", {})
    assert found["candidates"]["area"]


def test_a_unit_in_a_cell_s_format(hectares):
    book = openpyxl.Workbook()
    for row in (["year", "area"], [2020, 2], [2021, 3]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = '0" km2"', '0.0\\ "ha"'
    book.save("fires.xlsx")
    assert hectares(None, name="fires.xlsx") == 203


@pytest.mark.parametrize(
    "shown",
    ['[Blue]0" km2"', '#,##0.0_-" km2"_-', '0 "km"²', r"0\ \k\m\2", "0.0 [$km2]", '"km2 "0;-0'],
)
def test_a_unit_in_a_format_however_it_is_spelt(hectares, shown):
    book = openpyxl.Workbook()
    for row in (["year", "area (ha)"], [2020, 2], [2021, 3]):
        book.active.append(row)
    book.active["B2"].number_format, book.active["B3"].number_format = shown, '[Red]0.0_ " k"'
    book.save("fires.xlsx")
    assert hectares(None, name="fires.xlsx") == 203
