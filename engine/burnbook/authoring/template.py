"""A ruleset's default factors as a spreadsheet, with empty columns for national ones."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from burnbook.authoring.pack_sheets import ADDRESS, DEFAULTS, NATIONAL
from burnbook.evaluation.entries import describe_cell
from burnbook.evaluation.traces.text import figure_text
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.graph import Const, Formula, Listed, Read
from burnbook.knowledge.loading import Compiled
from burnbook.knowledge.rulesets.remarks import english
from burnbook.knowledge.rulesets.tables import RowKey, Table
from burnbook.language.values import Notation, format_value
from burnbook.support.workbooks import add_row, new_sheet
from burnbook.support.writing import defused

_HEADINGS = (*ADDRESS, *DEFAULTS, *NATIONAL)
_WIDTHS = {
    "ruleset": 11,
    "table": 22,
    "row": 28,
    "column": 18,
    "title": 40,
    "default value": 16,
    "default unit": 15,
    "default low": 14,
    "default high": 15,
    "default source": 30,
    "survey year": 14,
    "where": 18,
    "source": 36,
    "reason": 36,
    "aliases": 18,
}
_CHOICES = {
    "value": "NE,NA,NO,IE,C",
    "new row": "yes,no",
    "between": "linear,step",
    "outside": "NE,hold",
}
_LIST_CHARACTERS = 250  # Excel's limit is 255
_SPARE_ROWS = 500
_GUIDE = (
    ("How to fill in the sheet Factors", ""),
    (
        "value",
        "The national figure; or x0.9 to scale the default; or NE, NA, NO, IE or C. Leave a "
        "row empty to keep its default.",
    ),
    ("unit", "Any unit that converts to the default's. If it is empty, the default unit is meant."),
    (
        "low, high",
        "The 95 % interval, in the same unit. The default's interval is never carried over.",
    ),
    ("from year, to year", "Optional. To give other years another value, copy the row."),
    (
        "where",
        "Optional: region=north, south limits the value to rows with that in their region column.",
    ),
    ("source, reason", "Required: where the figure is published, and why it replaces the default."),
    (
        "new row, aliases",
        "To add a class or a pollutant, copy a row, rename it, and write yes here. Put ; "
        "between aliases.",
    ),
    (
        "survey year, between, outside",
        "For a value by year, copy the row for each survey. Between them it is linear or a "
        "step. Outside them it is NE, or holds.",
    ),
    (
        "To use it",
        "burnbook calc METHOD … --pack FILE.xlsx. The pack takes its name from the file.",
    ),
)


def template_rows(compiled: Compiled) -> Iterator[list[Any]]:
    """One row for each cell that some method reads, and for each that a row leaves out."""
    ruleset = compiled.ruleset
    read = {
        (table, column) for graph in compiled.graphs.values() for table, column in graph.columns
    }
    lenders = dict(_lenders(compiled))
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        for key in table.rows:
            for column in (one for one in table.columns.values() if (table.name, one.name) in read):
                title = english(column.title) or _row_title(compiled, table, key)
                defaults: list[Any] = [None, column.unit, None, None, None]
                if cell := column.cells.get(key):
                    value = cell.value.key if isinstance(cell.value, Notation) else cell.value
                    defaults = [value, cell.unit, *(cell.interval or (None, None)), cell.source]
                    if cell.years:
                        defaults = [None, cell.unit, None, None, figure_text(describe_cell(cell))]
                elif lender := lenders.get((table, column.name)):
                    own = column.cells[lender]
                    shown = format_value(own.value, own.unit)
                    defaults[-1] = f"{shown}, as for {', '.join(lender)}"
                yield [
                    FORMAT,
                    ruleset.name,
                    table.name,
                    ", ".join(key) or None,
                    column.name,
                    title,
                    *defaults,
                ]


def _lenders(compiled: Compiled) -> Iterator[tuple[tuple[Table, str], RowKey]]:
    """For a column, the row whose cell a step takes where another row has none."""
    for step in (step for graph in compiled.graphs.values() for step in graph.labels):
        asked = {
            (one.table, one.column)
            for case in step.cases
            if case.when and isinstance(one := case.when.expr, Listed)
        }
        last = step.cases[-1].then
        for read in (slot.expr for slot in last.slots) if isinstance(last, Formula) else ():
            if isinstance(read, Read) and (read.table, read.column) in asked:
                key = tuple(str(one.value) for one in read.keys if isinstance(one, Const))
                if key in read.table.columns[read.column].cells:
                    yield (read.table, read.column), key


def _row_title(compiled: Compiled, table: Table, key: tuple[str, ...]) -> str:
    rows = (
        compiled.ruleset.tables[name].rows[part,]
        for name, part in zip(table.keys, key, strict=True)
    )
    return "; ".join(filter(None, (english(row.title) for row in rows)))


def write_template(compiled: Compiled, target: Path, *, as_csv: bool) -> None:
    rows = [row + [None] * len(NATIONAL) for row in template_rows(compiled)]
    if as_csv:
        with target.open("w", encoding="utf-8-sig", newline="") as stream:
            safe = (
                [defused(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
            )
            csv.writer(stream).writerows([_HEADINGS, *safe])
        return
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, PatternFill

    book = Workbook()
    book.remove(book.worksheets[0])
    sheet = new_sheet(book, "Factors", _HEADINGS, [_WIDTHS.get(name, 12) for name in _HEADINGS])
    for row in rows:
        add_row(sheet, row)
    for cells in sheet.iter_rows(min_col=len(_HEADINGS) - len(NATIONAL) + 1):
        for cell in cells:
            cell.fill = PatternFill("solid", fgColor="FFF8DC" if cell.row > 1 else "F3D77A")
    _dress(sheet, rows)
    sheet.freeze_panes, sheet.auto_filter.ref = "F2", sheet.dimensions
    guide = new_sheet(book, "Guide", _GUIDE[0], [32, 100])
    for line in _GUIDE[1:]:
        add_row(guide, line)
        guide.cell(guide.max_row, 2).alignment = Alignment(wrap_text=True)
    book.save(target)


def _dress(sheet: Any, rows: list[list[Any]]) -> None:
    """Lines between all cells, units set apart from their numbers, and lists to choose from."""
    from openpyxl.styles import Alignment, Border, Side
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    letters = {name: get_column_letter(at) for at, name in enumerate(_HEADINGS, 1)}
    side = Side(style="thin", color="B0B8B2")
    border = Border(side, side, side, side)
    for cell in (cell for line in sheet.iter_rows() for cell in line):
        cell.border = border
    for cell in sheet[letters["default unit"]][1:]:
        cell.alignment, cell.number_format = Alignment(horizontal="center"), '"["@"]"'
    units = dict.fromkeys(row[_HEADINGS.index("default unit")] for row in rows)
    choices = {**_CHOICES, "unit": f"{','.join(units)},"[:_LIST_CHARACTERS].rpartition(",")[0]}
    for name, listed in choices.items():
        is_closed = name not in ("value", "unit")  # those take any number or unit too
        validation = DataValidation(type="list", formula1=f'"{listed}"', showErrorMessage=is_closed)
        validation.add(f"{letters[name]}2:{letters[name]}{len(rows) + _SPARE_ROWS}")
        sheet.add_data_validation(validation)
