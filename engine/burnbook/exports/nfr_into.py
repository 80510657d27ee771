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
from burnbook.exports.nfr import PARTIAL, REMARKS, Cover, NfrRow, layout, plain_code, plain_text
from burnbook.exports.stale_formulas import formula_of, stale_cells
from burnbook.language.values import fold_name
from burnbook.types.review import FilledData, OverwrittenData

_CELL = re.compile(r'<c\b(?=[^>]*\br="([A-Z]+)\d+")[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_BEFORE_CALCULATION = re.compile(r"</(?:sheets|externalReferences|definedNames)>|<definedNames ?/>")
_CHAIN = re.compile(r"<(?:Override|Relationship)\b[^>]*calcChain[^>]*/>")


def fill_workbook(rows: list[NfrRow], cover: Cover, source: Path, target: Path) -> FilledData:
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
            book: Any = openpyxl.load_workbook(stream, read_only=True)
        except Exception:  # openpyxl is stricter than the reader of activity files
            cure = "Open it in a spreadsheet, and save it again as plain xlsx."
            _refuse("this workbook cannot be filled in as it is saved", cure, where)
        sheets = {sheet.title: _cells(sheet) for sheet in book.worksheets}
        paths = {sheet.title: sheet._worksheet_path for sheet in book.worksheets}
        parts, changed = dict[str, str](), dict[str, set[str]]()
        overwritten: list[OverwrittenData] = []
        for row in rows:
            title = _sheet(book, row.year, where).title
            cells, place, name = sheets[title], Location(str(source), sheet=title), paths[title]
            for number, values in _lines(row, cover, cells, place).items():
                xml = parts.get(name) or archive.read(name).decode()
                parts[name] = _with_row(xml, number, values, place)
                for at, new in ((f"{column}{number}", one) for column, one in values.items()):
                    changed.setdefault(title, set()).add(at)
                    if (old := cells.get(at)) is not None and old != new:
                        old = old if isinstance(old, int | float) else formula_of(old) or str(old)
                        overwritten.append({"sheet": title, "cell": at, "old": old, "new": new})
        lost_formula = any(formula_of(one["old"]) for one in overwritten)
        for title, stale in stale_cells(sheets, changed).items():
            xml = parts.get(paths[title]) or archive.read(paths[title]).decode()
            parts[paths[title]] = _without_results(xml, stale - changed.get(title, set()))
        parts["xl/workbook.xml"] = _recalculating(archive.read("xl/workbook.xml").decode())
        for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels") if lost_formula else ():
            parts[name] = _CHAIN.sub("", archive.read(name).decode())
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as copy:
            for member in archive.namelist():
                # Excel repairs a workbook whose chain of formulas lists a cell that has none.
                if not (lost_formula and member == "xl/calcChain.xml"):
                    copy.writestr(member, parts.get(member) or archive.read(member))
    skipped = [title for title in sheets if title not in changed]
    return {"filled": list(changed), "skipped": skipped, "overwritten": overwritten}


def _cells(sheet: Any) -> dict[str, Any]:
    sheet.reset_dimensions()
    cells = (cell for line in sheet.iter_rows() for cell in line)
    return {cell.coordinate: cell.value for cell in cells if cell.value is not None}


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
    own = [line for line in noted.splitlines() if not line.startswith((PARTIAL, REMARKS))]
    if row.partial or own != noted.splitlines():
        remarks = row.remarks * (REMARKS in noted)
        lines[number][notes] = "\n".join(filter(None, (*own, row.partial, remarks)))
    labels = {str(cells.get(f"A{line}")).strip(" :").casefold(): line for line in range(1, 12)}
    for label, text in cover.by_label().items():
        if text and (line := labels.get(label.strip(":").casefold())):
            lines[line] = {"B": text}
        elif text:
            _refuse(f"column A has no {label}", "Add that label, or leave the option out.", where)
    return lines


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
            f' t="inlineStr"><is><t>{escape(plain_text(value))}</t></is>'
            if isinstance(value, str)
            else f"><v>{value!r}</v>"
        )
        cells[column] = f'<c r="{column}{number}"{style}{content}</c>'
    ordered = "".join(
        cells[column] for column in sorted(cells, key=lambda column: (len(column), column))
    )
    return xml[: row.start(2)] + ordered + xml[row.end(2) :]


def _without_results(xml: str, stale: set[str]) -> str:
    """A program that does not recalculate on loading would otherwise show the old totals."""

    def cleared(cell: re.Match[str]) -> str:
        address = re.search(r'\br="(\w+)"', cell[0])
        return (
            re.sub(r"<v>.*?</v>", "", cell[0], flags=re.DOTALL)
            if address and address[1] in stale
            else cell[0]
        )

    return _CELL.sub(cleared, xml) if stale else xml


def _recalculating(workbook: str) -> str:
    if "<calcPr" not in workbook and (before := [*_BEFORE_CALCULATION.finditer(workbook)]):
        workbook = f"{workbook[: before[-1].end()]}<calcPr/>{workbook[before[-1].end() :]}"
    return re.sub(
        r"<calcPr\b",
        '<calcPr fullCalcOnLoad="1"',
        re.sub(r'\sfullCalcOnLoad="\w+"', "", workbook),
        count=1,
    )
