"""A ruleset's default factors as a spreadsheet, with empty columns for national ones."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from burnbook.authoring.pack_sheets import ADDRESS, DEFAULTS, NATIONAL
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.loading import Compiled
from burnbook.knowledge.rulesets.model import Table, english
from burnbook.language.values import Notation
from burnbook.support.workbooks import add_row, new_sheet
from burnbook.support.writing import defused

_HEADINGS = (*ADDRESS, *DEFAULTS, *NATIONAL)
_WIDTHS = {
    "ruleset": 11,
    "table": 22,
    "row": 28,
    "column": 18,
    "title": 40,
    "default source": 24,
    "where": 18,
    "source": 36,
    "reason": 36,
    "aliases": 18,
}
_GUIDE = (
    ("How to fill in the sheet Factors", ""),
    (
        "value",
        "The national figure, or NE, NA, NO, IE or C. Leave a row empty to keep its default.",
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
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        for key in table.rows:
            for column in (one for one in table.columns.values() if (table.name, one.name) in read):
                title = english(column.title) or _row_title(compiled, table, key)
                defaults: list[Any] = [None, column.unit, None, None, None]
                if cell := column.cells.get(key):
                    value = cell.value.key if isinstance(cell.value, Notation) else cell.value
                    defaults = [value, cell.unit, *(cell.interval or (None, None)), cell.source]
                yield [
                    FORMAT,
                    ruleset.name,
                    table.name,
                    ", ".join(key) or None,
                    column.name,
                    title,
                    *defaults,
                ]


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
    sheet.freeze_panes, sheet.auto_filter.ref = "F2", sheet.dimensions
    guide = new_sheet(book, "Guide", _GUIDE[0], [32, 100])
    for line in _GUIDE[1:]:
        add_row(guide, line)
        guide.cell(guide.max_row, 2).alignment = Alignment(wrap_text=True)
    book.save(target)
