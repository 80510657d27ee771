import openpyxl
import pytest

from tests.helpers import codes


@pytest.fixture
def inspect(cli_json, write):
    return lambda method, content, *flags: cli_json(
        "inspect", method, write("a.csv", content), *flags
    )


def test_columns_are_ranked_by_their_units_and_words(inspect, run):
    content = (
        "Numéro;Année;Surface forêt (m2);Surface parcourue (m2);Coût (kg)\n1;2020;5000;20000;7\n"
    )
    found = inspect("emep-11b/tier1", content)
    assert found["mapping"]["columns"] == {"area": "Surface parcourue (m2)", "year": "Année"}
    assert found["activity"] == {"input": "area", "value": 2, "unit": "ha"}
    assert "Likely: Surface parcourue (m2) (20000); Surface forêt (m2) (5000)." in run(
        content, status=2
    )


def test_equal_candidates_are_offered_and_not_chosen(inspect):
    found = inspect("emep-11b/tier1", "id,GIS_ACRES,REPORT_AC\n1,5,6\n")
    assert "columns" not in found["mapping"]
    assert found["candidates"]["area"] == [
        {"heading": "GIS_ACRES", "sample": ["5"]},
        {"heading": "REPORT_AC", "sample": ["6"]},
    ]


def test_the_quantity_of_a_wide_table_needs_evidence(inspect):
    table, flags = "Country,2019,2020\nAland,1000,2000\n", ("--set", "crop=soya")
    titled = inspect("emep-3f/tier1", f"Harvested production of soya\n\n{table}", *flags)
    assert titled["mapping"]["wide"]["values"] == "production"
    for title in ("", "Soya, in tonnes\n"):
        bare = inspect("emep-3f/tier1", title + table, *flags)
        assert ("wide" in bare["mapping"], codes(bare["problems"])) == (
            False,
            ["ambiguous-quantity"],
        )
    assert (
        inspect("emep-3f/tier1", table, *flags, "--unit", "production=t")["activity"]["value"]
        == 3000
    )


def test_a_data_row_is_not_taken_for_the_headings(inspect):
    rows = "Aland,Wheat,Production,tonnes,100,200\nBland,Wheat,Production,tonnes,50,70\n"
    found = inspect("emep-3f/tier1", f"Country,Item,Element,Unit,Y2020,Y2021\n{rows}")
    assert (found["header_row"], found["activity"]) == (
        1,
        {"input": "production", "value": 420, "unit": "t"},
    )


def test_each_sheet_is_described_where_it_must_ask(cli):
    book = openpyxl.Workbook()
    for sheet, rows in ((book.active, 1), (book.create_sheet("Later"), 2)):
        for row in [["Year", "Area (ha)"], *[[2020, 1]] * rows]:
            sheet.append(row)
    book.save("a.xlsx")
    assert (
        "Later: 2 rows under 'Year', 'Area (ha)'"
        in cli("inspect", "emep-11b/tier1", "a.xlsx", status=2).stderr
    )
