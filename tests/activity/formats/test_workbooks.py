import random
import re
import struct
from datetime import datetime
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlwt

from burnbook.activity.formats.grid import number_text, number_texts
from burnbook.errors import InputError
from tests.activity.formats.making import (
    MAIN,
    RELATIONS,
    cells_of,
    grid_of,
    ods,
    record,
    wide,
    xlsb,
    xlsb_row,
    xlsx,
    zipped,
)

NEVER = "a formula that was never calculated"
HEADING = '<row r="1"><c r="A1" t="inlineStr"><is><t>area (ha)</t></is></c></row>'
ROWS = """
<row r="1"><c r="A1" t="inlineStr"><is><r><t>a_x000D_</t></r><r><t>&amp;b</t></r></is></c>
  <c r="B1" s="1"><v>0.07</v></c><c r="C1" s="2"><v>7</v></c><c r="D1" s="5"><v>1.234</v></c></row>
<row r="2" hidden="1"><c r="A2" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="B2" s="1"/>
  <c r="C2"><f>1-1</f><v>0</v></c><c r="D2"><f>1+1</f></c></row>
<row r="3" hidden="true"><c r="A3" s="3"><v>44411</v></c><c r="B3" s="4"><v>44411</v></c>
  <c r="C3" t="str"><f>""</f><v></v></c><c r="D3" t="b"><v>1</v></c></row>
<row r="4" hidden="false"><c r="A4"><v>1</v></c><c r="B4"><v>2</v></c></row>
<row r="5"><c r="A5"><v>3</v></c><c r="B5"><v>4</v></c><c r="C5"><v>5</v></c></row>
"""
SAVINGS = {
    "plain": lambda xml: xml,
    "strict": lambda xml: xml.replace(
        MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main"
    ).replace(RELATIONS, "http://purl.oclc.org/ooxml/officeDocument/relationships"),
    "prefixed": lambda xml: re.sub(r"<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "some addresses": lambda xml: re.sub(r' r="([BD]\d|[24])"', "", xml),
    "address last": lambda xml: re.sub(r'( r="\w+")([^>/]*)', r"\2\1", xml),
    "single quotes": lambda xml: re.sub(r'="([^"]*)"', r"='\1'", xml),
    "indented": lambda xml: re.sub(r"(<c |<f>|<v>|</c>)", r"\n  \1", xml),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("piece", [1 << 20, 150])
def test_xlsx_however_it_is_written(saving, piece, monkeypatch):
    monkeypatch.setattr("burnbook.activity.formats.workbooks.package._PIECE_BYTES", piece)
    merged = '<mergeCells><mergeCell ref="A4:B5"/></mergeCells><rowBreaks count="0"/>'
    grid = grid_of(xlsx(ROWS, merged, change=SAVINGS[saving]))
    assert dict(grid.preview) == {
        1: ["a\r&b", "7%", "7", "1.2340"],
        2: ["#DIV/0!", "", "0", NEVER],
        3: ["2021-08-03", "2021-08-03 00:00:00", "", "true"],
        4: ["1"],
        5: ["", "", "5"],
    }
    assert (grid.merged, grid.hidden_lines) == ([(4, 0, 5, 1)], [(2, 3)])


def test_dates_counted_from_1904():
    rows = '<row><c s="3"><v>1</v></c></row>'
    assert cells_of(xlsx(rows, book='<workbookPr date1904="1"/>')) == {1: ["1904-01-02"]}


@pytest.mark.parametrize("request_", ['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'])
def test_a_placeholder_is_no_result(request_):
    rows = (
        '<row><c><f>2*2</f><v>0</v></c><c><f>2*2</f><v>4</v></c><c><v>0</v></c><c><f t="shared"/>'
        '<v>0</v></c><c><f t="array" ref="E1:E2">A1:A2</f><v>0</v></c></row>'
        '<row><c r="E2"><v>0</v></c></row>'
    )
    assert cells_of(xlsx(rows, book=f"<calcPr {request_}/>")) == {
        1: [NEVER, "4", "0", NEVER, NEVER],
        2: ["", "", "", "", NEVER],
    }


def test_xlsb():
    rows = [
        xlsb_row(1),
        record(6, "II", 0, 0, tail=wide("share")),
        record(5, "IId", 1, 1, 0.5),
        record(16, "Id", 1, 0.25),  # in the next column
        xlsb_row(3, flags=0x1000),
        record(3, "IIB", 0, 0, 7),
        record(11, "IIBH8x", 1, 0, 42, 0),
        record(9, "IIdH8x", 2, 0, 0, 0),
        xlsb_row(4),
        record(5, "IId", 0, 0, 1),
        record(5, "IId", 1, 0, 2),
    ]
    grid = grid_of(xlsb(rows, record(176, "4I", 3, 3, 0, 1)))
    assert dict(grid.preview) == {1: ["share", "50%", "25%"], 3: ["#DIV/0!", "#N/A", "0"], 4: ["1"]}
    assert (grid.merged, grid.hidden_lines) == ([(4, 0, 4, 1)], [(3, 3)])
    assert cells_of(xlsb(rows, calculate_on_load=True))[3][2] == NEVER


def test_xls():
    book = xlwt.Workbook()
    book.add_sheet("Fires")
    sheet, per_cent = book.get_sheet(0), xlwt.easyxf(num_format_str="0.000%")
    for column, share in enumerate([0.5, 1, 0.123456789]):
        sheet.write(0, column, share, per_cent)
    sheet.row(1).set_cell_error(0, "#DIV/0!")
    sheet.write(1, 1, xlwt.Formula("1+1"))
    sheet.write(1, 2, 0.5)
    sheet.write_merge(2, 3, 0, 1, "North")
    sheet.row(1).hidden = True
    book.save("fires.xls")
    grid = grid_of("fires.xls")
    assert dict(grid.preview) == {
        1: ["50%", "100%", "12.3456789%"],
        2: ["#DIV/0!", NEVER, "0.5"],
        3: ["North"],
    }
    assert (grid.merged, grid.hidden_lines) == ([(3, 0, 4, 1)], [(2, 2)])


def ods_cell(attributes, shown=None, tag="table-cell"):
    return f"<table:{tag} {attributes}>{f'<text:p>{shown}</text:p>' * bool(shown)}</table:{tag}>"


def ods_row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def number(value):
    return f'office:value-type="float" office:value="{value}"'


def test_ods():
    formula = 'table:formula="of:=A1"'
    comment = "<office:annotation><text:p>Check</text:p></office:annotation>"
    rows = [
        ods_row(
            f"<table:table-cell>{comment}<text:p>a<text:s/>b</text:p></table:table-cell>",
            ods_cell('office:value-type="percentage" office:value="0.07"', "7 %"),
            ods_cell(f'{number(0.5)} table:style-name="ce1"'),
            ods_cell('office:value-type="date" office:date-value="2021-08-03T14:30:00"', "14:30"),
            ods_cell('office:value-type="time" office:time-value="PT14H30M00S"'),
        ),
        ods_row(
            ods_cell(f'{formula} office:string-value="" calcext:value-type="error"', "Err:502"),
            ods_cell(f"{formula} {number(0)}", "#DIV/0!"),
            ods_cell(f"{formula} {number(0)}", "0"),
            ods_cell(f"{formula} {number(0)}"),
            ods_cell(formula),
            attributes='table:visibility="filter" table:number-rows-repeated="2"',
        ),
        ods_row(
            ods_cell(f'{number(1)} table:number-columns-spanned="2" table:number-rows-spanned="2"'),
            ods_cell(number(2), tag="covered-table-cell"),
            ods_cell(f'{number(3)} table:number-columns-repeated="2"'),
        ),
    ]
    styles = (
        '<number:percentage-style style:name="N1"/>'
        '<style:style style:name="ce1" style:data-style-name="N1"/>'
    )
    grid = grid_of(ods("".join(rows), styles))
    assert dict(grid.preview) == {
        1: ["a b", "7%", "50%", "2021-08-03 14:30:00", "14:30:00"],
        **{line: ["Err:502", "#DIV/0!", "0", NEVER, NEVER] for line in (2, 3)},
        4: ["1", "", "3", "3"],
    }
    assert (grid.merged, grid.hidden_lines) == ([(4, 0, 5, 1)], [(2, 3)])


def test_formatting_far_away_is_not_there(hectares):
    rows = (
        '<row r="2"><c r="A2"><v>5</v></c><c r="XFD2" s="1"/></row>'
        '<row r="1048576"><c r="XFD1048576" s="1"></c></row>'
    )
    assert hectares(None, name=xlsx(HEADING + rows)) == 5
    empty = ods_cell('table:number-columns-repeated="16384"')
    rows = ods_row(ods_cell("", "area (ha)")) + ods_row(ods_cell(number(5)), empty)
    rows += ods_row(empty, attributes='table:number-rows-repeated="1048574"')
    assert hectares(None, name=ods(rows)) == 5


def far_xls():
    book = xlwt.Workbook()
    book.add_sheet("Fires").write(65535, 255, 1)
    book.save("fires.xls")
    return "fires.xls"


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(HEADING + '<row r="1048576"><c r="Z1048576"><v>1</v></c></row>'),
        lambda: xlsx(HEADING + '<row r="2"><c r="Z1048576"><v>1</v></c></row>'),
        lambda: xlsx(HEADING + '<row r="2"><c r="XFD2"><v>1</v></c></row>'),
        lambda: xlsx(HEADING + f'<row r="900000">{"<c/>" * 40}<c><v>1</v></c></row>'),
        lambda: xlsb([xlsb_row(1_000_000), record(5, "IId", 40, 0, 1)]),
        lambda: ods(
            ods_row(
                ods_cell(f'{number(1)} table:number-columns-repeated="40"'),
                attributes='table:number-rows-repeated="1000000"',
            )
        ),
        far_xls,
    ],
)
def test_a_stray_value_far_away_is_refused(run, make):
    error = run(None, name=make(), status=2)
    assert "[limit]" in error
    assert "sheet Fires" in error


def test_a_workbook_that_lies_about_its_size(run, monkeypatch):
    path = Path(xlsx(HEADING + " " * 50_000))
    data = bytearray(path.read_bytes())
    entry = data.rindex(b"xl/worksheets/sheet1.xml") - 46
    struct.pack_into("<I", data, entry + 24, 100)
    path.write_bytes(data)
    monkeypatch.setattr("burnbook.limits.UNPACKED_WORKBOOK_BYTES", 10_000)
    assert "unpacks to over 10,000 bytes" in run(None, name=path.name, status=2)


def test_what_is_no_workbook_is_named(run):
    text = {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<a/>"}
    word = {"[Content_Types].xml": "<Types/>", "word/document.xml": "<a/>"}
    locked = {"content.xml": "?", "META-INF/manifest.xml": "<manifest:encryption-data/>"}
    for parts, words in ((text, "a document"), (word, "a document"), (locked, "a password")):
        assert words in run(None, name=zipped("fires.bin", parts), status=2)


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_workbook_gives_no_traceback(seed):
    rng, refused = random.Random(seed), 0
    for _ in range(15):
        rows = list(ROWS)
        del rows[(start := rng.randrange(len(rows))) : start + rng.randint(1, 30)]
        try:
            cells_of(xlsx("".join(rows)))
        except InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize("seed", range(3))
def test_every_cell_of_a_generated_sheet_keeps_its_place(seed):
    rng, book, expected = random.Random(seed), openpyxl.Workbook(), {}
    for _ in range(600):
        line, column, whole = rng.randint(1, 400), rng.choice([0, 1, 2, 27]), rng.randint(1, 999)
        value, shown, text = rng.choice(
            [
                (whole, "General", str(whole)),
                (whole + 0.5, "0.00", f"{whole}.5"),
                (whole / 100, "0%", f"{whole}%"),
                (" a ", "0%", "a"),
                ("#N/A", "General", "#N/A"),
                ("=1+1", "0%", NEVER),
                (datetime(2021, 8, 3, 1, 2), "yyyy-mm-dd h:mm", "2021-08-03 01:02:00"),
            ]
        )
        book.active.cell(line, column + 1, value).number_format = shown
        expected[line, column] = text
    book.save("fires.xlsx")
    rows = pl.concat(grid_of("fires.xlsx").chunks(1, 30)).iter_rows()
    found = {(line, n): cell for line, *cells in rows for n, cell in enumerate(cells) if cell}
    assert found == expected


def test_a_column_of_numbers_is_spelt_as_each_would_be():
    rng = random.Random(1)
    numbers = [0.0, -0.0, 1e15, 1e-4, float("inf"), float("nan"), 1.234, -100.0]
    numbers += [round(rng.uniform(-9, 9), n % 9) * 10.0 ** rng.randint(-9, 20) for n in range(3000)]
    assert number_texts(pl.Series([*numbers, None])).to_list() == [*map(number_text, numbers), None]
