"""Sheets in which users' text stays text."""

import math
import re
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
CELL_CHARACTERS = 32_767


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


def plain_text(text: str) -> str:
    """As much of it as a cell or a document can hold."""
    return _UNWRITABLE.sub("�", text)[:CELL_CHARACTERS]


def figure_format(value: object) -> str:
    """Four significant digits are shown, and the cell keeps them all."""
    if not isinstance(value, float) or not value:
        return "General"
    decimals = max(3 - math.floor(math.log10(abs(value))), 0)
    return "0.000E+00" if decimals > 8 else f"#,##0.{'0' * decimals}".rstrip(".")


def add_row(sheet: Any, values: Iterable[Any]) -> None:
    sheet.append(
        [_text_cell(sheet, value) if isinstance(value, str) else value for value in values]
    )


def _text_cell(sheet: Any, text: str) -> Any:
    """openpyxl would store text that starts with = as a formula, and #N/A as an error."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, plain_text(text))
    cell.data_type = "s"
    return cell


class Pen:
    """Writes styled cells. Each style is made once, as openpyxl is slow to look one up."""

    def __init__(self, sheet: Any) -> None:
        self.sheet, self._styles = sheet, dict[tuple[Any, ...], Any]()

    def put(self, at: str, value: float | str | None, **style: Any) -> None:
        cell = self.sheet[at]
        cell.value = plain_text(value) or None if isinstance(value, str) else value
        cell.data_type = "s" if isinstance(cell.value, str) else "n"
        self.dress(cell, **style)

    def dress(
        self,
        cell: Any,
        *,
        bold: bool = False,
        italic: bool = False,
        align: str = "left",
        indent: int = 0,
        boxed: bool = False,
        shaded: bool = False,
    ) -> None:
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        shown = figure_format(cell.value)
        if (key := (shown, bold, italic, align, indent, boxed, shaded)) in self._styles:
            cell._style = copy(self._styles[key])
            return
        cell.font, cell.number_format = Font("Calibri", 11, bold=bold, italic=italic), shown
        cell.alignment = Alignment(align, "center", indent=indent, wrap_text=align == "center")
        if boxed:
            line = Side(style="thin", color="B0B8B2")
            cell.border = Border(line, line, line, line)
        if shaded:
            cell.fill = PatternFill("solid", fgColor="E8EDE9")
        self._styles[key] = copy(cell._style)
