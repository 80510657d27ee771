"""Fills NFR rows in a copy of the user's own workbook."""

import re
from pathlib import Path
from typing import Any, NoReturn

from burnbook.errors import InputError, Location, Problem, quoted, suggest
from burnbook.exports.nfr import FILLED, PARTIAL, REMARKS, Cover, NfrRow, layout, plain_code
from burnbook.exports.workbooks.own_workbook import OwnWorkbook
from burnbook.exports.workbooks.stale_formulas import formula_of
from burnbook.language.values import fold_name
from burnbook.types.review import FilledData

NOT_NFR = "not-nfr"


def fill_workbook(rows: list[NfrRow], cover: Cover, book: OwnWorkbook, target: Path) -> FilledData:
    for row in rows:
        title = _title(book, row.year)
        for number, values in _lines(
            row, cover, book.cells(title), Location(book.name, sheet=title)
        ).items():
            book.write(title, number, values)
    return book.save(target)


def _lines(
    row: NfrRow, cover: Cover, cells: dict[str, Any], where: Location
) -> dict[int, dict[str, float | str]]:
    """What to write, by row and column. The user's own sums and notes stay."""
    number, notes = _row_number(cells, row.code, where), layout()["notes"]
    sums = {
        column
        for column, about in layout()["pollutants"].items()
        if "sum_of" in about and formula_of(cells.get(f"{column}{number}"))
    }
    lines = {number: {column: value for column, value in row.cells.items() if column not in sums}}
    noted = str(cells.get(f"{notes}{number}", ""))
    own = [line for line in noted.splitlines() if not line.startswith((PARTIAL, FILLED, REMARKS))]
    if row.partial or own != noted.splitlines():
        remarks = row.remarks * (REMARKS in noted)
        lines[number][notes] = "\n".join(filter(None, (*own, row.partial, remarks)))
    labels = {str(cells.get(f"A{line}")).strip(" :").casefold(): line for line in range(1, 12)}
    for label, text in cover.by_label().items():
        if text and (line := labels.get(label.strip(":").casefold())):
            lines[line] = {"B": text}
        elif text and not cover.is_optional:
            _refuse(f"column A has no {label}", "Add that label, or leave the option out.", where)
    return lines


def _refuse(message: str, cure: str, where: Location) -> NoReturn:
    raise InputError(Problem(NOT_NFR, message, cure, where))


def _title(book: OwnWorkbook, year: int) -> str:
    for title in book.titles:
        if title.strip() == str(year):
            return title
    cure = f"Add it, as a copy of another year's. {suggest('', book.titles, 'Its sheets')}"
    _refuse(f"there is no sheet {year}", cure, book.where)


def _row_number(cells: dict[str, Any], code: str, where: Location) -> int:
    """The row with this code, in a sheet whose columns are those of the template."""
    codes = {
        int(at[1:]): plain_code(value) for at, value in cells.items() if re.fullmatch(r"B\d+", at)
    }
    found = [number for number, own in codes.items() if own == plain_code(code)]
    units = next((number for number, own in codes.items() if own == "nfrcode"), None)
    if len(found) != 1 or units is None:
        _refuse(
            f"column B must have the heading NFR Code, and {code} once",
            f"Use the template {layout()['version']}.",
            where,
        )
    for column, about in layout()["pollutants"].items():
        for number, expected in ((units - 1, about["heading"]), (units, about["unit"])):
            text = str(cells.get(f"{column}{number}", ""))
            if re.split(r"[\s/]", fold_name(text))[0] != re.split(r"[\s/]", fold_name(expected))[0]:
                place = Location(where.file, sheet=where.sheet, cell=f"{column}{number}")
                _refuse(
                    f"{quoted(text)} stands where the template has {quoted(expected)}",
                    f"Use the columns of {layout()['version']}.",
                    place,
                )
    return found[0]
