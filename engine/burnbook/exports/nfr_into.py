"""Fills NFR rows in a copy of the user's own workbook.

Only those cells' XML is rewritten. Loading and saving the workbook with a library would lose
whatever the library does not model, such as charts, comments' shapes and printer settings.
"""

import re
import zipfile
from pathlib import Path
from typing import Any, NoReturn
from xml.sax.saxutils import escape

from burnbook.activity.formats.workbooks import open_sheets
from burnbook.errors import InputError, Location, Problem, quoted, suggest
from burnbook.exports.nfr import NfrRow, layout, plain_code
from burnbook.language.values import fold_name

_CELL = re.compile(r'<c\b(?=[^>]*\br="([A-Z]+)\d+")[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_CHAIN = re.compile(r"<(?:Override|Relationship)\b[^>]*calcChain[^>]*/>")


def fill_workbook(rows: list[NfrRow], source: Path, target: Path) -> None:
    import openpyxl

    where = Location(str(source))
    if not zipfile.is_zipfile(source):
        _refuse(
            "this is not an xlsx workbook, or is not there",
            "Check the path, and save it as xlsx.",
            where,
        )
    open_sheets(source, str(source))  # for its limits and its word on damage
    with source.open("rb") as stream, zipfile.ZipFile(source) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            _refuse("this is not an xlsx workbook", "Save it as xlsx.", where)
        try:
            book = openpyxl.load_workbook(stream, read_only=True)
        except Exception:  # openpyxl is stricter than the reader of activity files
            cure = "Open it in a spreadsheet, and save it again as plain xlsx."
            _refuse("this workbook cannot be filled in as it is saved", cure, where)
        parts, lost_formula = dict[str, str](), False
        for row in rows:
            sheet = _sheet(book, row.year, where)
            sheet.reset_dimensions()
            cells = {
                cell.coordinate: cell.value
                for line in sheet.iter_rows()
                for cell in line
                if cell.value is not None
            }
            place = Location(str(source), sheet=sheet.title)
            number, name = _row_number(cells, row.code, place), sheet._worksheet_path
            formulas = {
                at: value
                for at, value in cells.items()
                if isinstance(value, str) and value.startswith("=")
            }
            sums = {
                column
                for column, about in layout()["pollutants"].items()
                if "sum_of" in about and f"{column}{number}" in formulas
            }
            values = {column: value for column, value in row.cells.items() if column not in sums}
            lost_formula |= any(f"{column}{number}" in formulas for column in values)
            xml = _with_row(parts.get(name) or archive.read(name).decode(), number, values, place)
            parts[name] = _without_results(
                xml, _dependents(formulas, {f"{column}{number}" for column in values})
            )
        parts["xl/workbook.xml"] = _recalculating(archive.read("xl/workbook.xml").decode())
        for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels") if lost_formula else ():
            parts[name] = _CHAIN.sub("", archive.read(name).decode())
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as copy:
            for member in archive.namelist():
                # Excel repairs a workbook whose chain of formulas lists a cell that has none.
                if not (lost_formula and member == "xl/calcChain.xml"):
                    copy.writestr(member, parts.get(member) or archive.read(member))


def _refuse(message: str, cure: str, where: Location) -> NoReturn:
    raise InputError(Problem("not-nfr", message, cure, where))


def _sheet(book: Any, year: int, where: Location) -> Any:
    for sheet in book.worksheets:
        if sheet.title.strip() == str(year):
            return sheet
    _refuse(
        f"there is no sheet {year}",
        f"Add it, as a copy of another year's. {suggest('', book.sheetnames, 'Its sheets')}",
        where,
    )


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


def _with_row(xml: str, number: int, values: dict[str, float | str], where: Location) -> str:
    row = re.search(rf'(<row\b[^>]*\br="{number}"[^>]*>)(.*?)</row>', xml, re.DOTALL)
    cells = {match[1]: match[0] for match in _CELL.finditer(row[2])} if row else {}
    if row is None or not cells or _CELL.sub("", row[2]).strip():
        _refuse(
            "this sheet is saved in an unusual form",
            "Open it in a spreadsheet, and save it again.",
            where,
        )
    for column, value in values.items():
        old = cells.get(column, "")
        if re.search(r"<f\b[^>]*\bref=", old):
            place = Location(where.file, sheet=where.sheet, cell=f"{column}{number}")
            _refuse(
                "other cells share this cell's formula", "Clear the row's figures first.", place
            )
        style = "".join(re.findall(r'\ss="\d+"', old.partition(">")[0]))
        content = (
            f' t="inlineStr"><is><t>{escape(value)}</t></is>'
            if isinstance(value, str)
            else f"><v>{value!r}</v>"
        )
        cells[column] = f'<c r="{column}{number}"{style}{content}</c>'
    ordered = "".join(
        cells[column] for column in sorted(cells, key=lambda column: (len(column), column))
    )
    return xml[: row.start(2)] + ordered + xml[row.end(2) :]


def _dependents(formulas: dict[str, str], changed: set[str]) -> set[str]:
    """The sheet's formulas that read a changed cell, directly or through one another."""
    from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

    reads = {
        at: [
            range_boundaries(span)
            for span in re.findall(
                r"\b[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?\b(?!\()", formula.replace("$", "")
            )
        ]
        for at, formula in formulas.items()
    }
    found: set[str] = set()
    while changed:
        places = [coordinate_to_tuple(at) for at in changed]
        changed = {
            at
            for at, spans in reads.items()
            if at not in found
            and any(
                left <= column <= right and top <= row <= bottom
                for left, top, right, bottom in spans
                for row, column in places
                if left and right and top and bottom
            )
        }
        found |= changed
    return found


def _without_results(xml: str, stale: set[str]) -> str:
    """A program that does not recalculate on loading would otherwise show the old totals."""

    def cleared(cell: re.Match[str]) -> str:
        address = re.search(r'\br="(\w+)"', cell[0])
        return (
            re.sub(r"<v>.*?</v>", "", cell[0])
            if address and address[1] in stale and "<f" in cell[0]
            else cell[0]
        )

    return _CELL.sub(cleared, xml) if stale else xml


def _recalculating(workbook: str) -> str:
    return re.sub(
        r"<calcPr\b",
        '<calcPr fullCalcOnLoad="1"',
        re.sub(r'\sfullCalcOnLoad="\w+"', "", workbook),
        count=1,
    )
