import json
import zipfile
from datetime import date, datetime, time

import openpyxl
import polars as pl
import pytest
import xlwt

from tests.helpers import close, codes

ROWS = [["Year", "Area (ha)"], [2020, 1.234], [2021, 30]]
RECORDS = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]


def xlsx(formats=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    book.save("fires.xlsx")
    return "fires.xlsx"


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Fires")
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            sheet.write(row, column, value)
    book.save("fires.xls")
    return "fires.xls"


def ods(rows, before=""):
    def cell(value):
        kind = (
            'office:value-type="string"'
            if isinstance(value, str)
            else f'office:value-type="float" office:value="{value}"'
        )
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    body = before + "".join(
        f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    with zipfile.ZipFile("fires.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="Fires">{body}</table:table>'
        archive.writestr(
            "content.xml", f"<office:document-content>{table}</office:document-content>"
        )
    return "fires.ods"


def parquet(rows):
    pl.DataFrame(rows[1:], schema=rows[0], orient="row", strict=False).write_parquet(
        "fires.parquet"
    )
    return "fires.parquet"


@pytest.mark.parametrize("make", [lambda rows: xlsx(Fires=rows), xls, ods, parquet])
def test_binary_formats(run, make):
    data = run(None, "--by", "Year", name=make(ROWS))
    assert [(one["by"]["Year"], one["totals"]["CO"]["value"]) for one in data["groups"]] == [
        (2020, 3702),
        (2021, 90_000),
    ]
    assert data["warnings"] == []


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        json.dumps({"title": "Fires", "data": RECORDS}, indent=1),
        "\n".join(map(json.dumps, RECORDS)),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_json(hectares, text, encoding):
    assert hectares(text.encode(encoding), name="fires.json") == close(31.234)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[{"area": 1},\n {"area": 2}', "not valid JSON"),
        ('[{"area": 1, "area": 2}]', "'area' twice"),
        ('[{"area": 1}, {"area": NaN}]', "row 2: area is 'nan'"),
        ('{"area": 1}\n{"area": [2]}\n', "fires.json:2: area is '[2]'"),
        ("[[1, 2]]", "not an object"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_json(run, text, words):
    assert words in run(text, name="fires.json", status=2)


def test_parquet_types(run):
    columns = {
        "area (ha)": pl.Series([0.1, 2.0], dtype=pl.Float32),
        "date": [date(2020, 1, 1), date(2021, 1, 1)],
        "shape": [[1], [2]],
    }
    pl.DataFrame(columns).write_parquet("fires[1].parquet")
    data = run(None, "--by", "year", name="fires[1].parquet")
    assert [(one["by"]["year"], one["totals"]["CO"]["value"]) for one in data["groups"]] == [
        (2020, 300),
        (2021, 6000),
    ]
    assert "row 2: area is -1 ha" in run(None, name=parquet([["area"], [1], [-1]]), status=2)


def test_the_sheet_with_the_data_is_found_but_not_guessed(run, hectares):
    notes = [["About these figures"], ["Area", "means the area burnt"]]
    assert codes(run(None, name=xlsx(Notes=notes, Fires=ROWS))["warnings"]) == ["sheet-chosen"]
    name = xlsx(First=ROWS, Second=[["area (ha)"], [7]])
    assert "any of these sheets: First, Second" in run(None, name=name, status=2)
    assert hectares(None, "--sheet", "second", name=name) == 7
    assert "Did you mean 'Second'?" in run(None, "--sheet", "Secnd", name=name, status=2)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (datetime(2021, 6, 2), "looks like a date"),
        ("#DIV/0!", "#DIV/0!"),
        ("=1+1", "never calculated"),
        ("1,234", "--decimal"),
    ],
)
def test_a_bad_cell_is_named(run, value, words):
    error = run(None, name=xlsx(Fires=[["Title"], [], *ROWS, [2022, value]]), status=2)
    assert "fires.xlsx, sheet Fires, cell B6" in error
    assert words in error


def test_numbers_typed_as_text_beside_true_ones(hectares):
    assert hectares(None, name=xlsx(Fires=[*ROWS, [2022, "1 200,5"]])) == close(1231.734)


def test_a_cell_shown_as_a_percentage(run):
    rows = [["production (t)", "crop", "share burnt (%)"], [5000, "barley", 0.1]]
    data = run(None, name=xlsx([("C2", "0%")], Fires=rows), method="emep-3f/tier2")
    assert data["totals"]["residue_burnt"]["value"] == close(459_000)
    bare = run(None, name=xls(rows), method="emep-3f/tier2")  # shown as 0.1, so 0.1 %
    assert bare["totals"]["residue_burnt"]["value"] == close(4590)


def test_a_date_and_a_time_in_two_cells(cli_json):
    name = xlsx(Fires=[["area (ha)", "Date", "Time"], [1, date(2021, 8, 3), time(14, 30)]])
    assert (
        cli_json("inspect", "emep-11b/tier1", name)["first_rows"][0]["start"]
        == "2021-08-03T14:30:00"
    )


def test_limits_on_workbooks(run, monkeypatch):
    far_down = (
        "<table:table-row "
        'table:number-rows-repeated="900000000"><table:table-cell/></table:table-row>'
    )
    assert "spans more than" in run(None, name=ods(ROWS, far_down), status=2)
    monkeypatch.setattr("burnbook.limits.UNPACKED_WORKBOOK_BYTES", 1000)
    assert "unpacks to over 1,000 bytes" in run(None, name=xlsx(Fires=ROWS), status=2)
