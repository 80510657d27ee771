import random

import openpyxl
import polars as pl
from python_calamine import CalamineWorkbook

from burnbook.exports.workbooks import large_sheet
from burnbook.support.workbooks import new_sheet

TEXTS = ["=1+1", " a ", "<b>&amp;", "two\nlines", "Юг", "007", '"', None]
NUMBERS = [0.0, -1.5, 1e-300, 1.7e308, 0.1 + 0.2, 1e21, None]


def test_every_cell_comes_back_in_its_place(tmp_path, monkeypatch):
    monkeypatch.setattr(large_sheet, "_CELLS_AT_ONCE", 70)
    rng = random.Random(3)
    choices = {
        "line": [1, 2],
        "text": TEXTS,
        "^odd.*$": NUMBERS,
        "key": ["NE", None, None],
        "CO": NUMBERS,
        "flag": [True, False, None],
    }
    columns = {name: rng.choices(values, k=100) for name, values in choices.items()}
    cells = [["line"], ["text"], ["^odd.*$"], ["key", "CO"], ["flag"]]
    book = openpyxl.Workbook(write_only=True)
    sheet = new_sheet(book, "Rows", list("abcde"), [10] * 5)
    large_sheet.save_with_rows(book, {sheet: (pl.DataFrame(columns), cells)}, tmp_path / "a.xlsx")

    expected = [
        (line, text, odd, key or value, flag)
        for line, text, odd, key, value, flag in zip(*columns.values(), strict=True)
    ]
    read = openpyxl.load_workbook(tmp_path / "a.xlsx")["Rows"]
    assert list(read.values) == [tuple("abcde"), *expected]
    assert all(cell.data_type != "f" for row in read.iter_rows() for cell in row)
    other = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert other[1:] == [["" if cell is None else cell for cell in row] for row in expected]
