"""Sheets in which users' text stays text."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_CELL_CHARACTERS = 32_767


def new_sheet(book: Any, title: str, headings: Sequence[str], widths: Iterable[float]) -> Any:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(title)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    fit_to_page(sheet)
    cells = [_text_cell(sheet, heading) for heading in headings]
    for cell in cells:
        cell.font = Font("Calibri", 11, bold=True)
    sheet.append(cells)
    return sheet


def fit_to_page(sheet: Any) -> None:
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def add_row(sheet: Any, values: Iterable[Any]) -> None:
    sheet.append(
        [_text_cell(sheet, value) if isinstance(value, str) else value for value in values]
    )


def _text_cell(sheet: Any, text: str) -> Any:
    """openpyxl would store text that starts with = as a formula, and #N/A as an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _UNWRITABLE.sub("�", text)[:_CELL_CHARACTERS])
    cell.data_type = "s"
    return cell
