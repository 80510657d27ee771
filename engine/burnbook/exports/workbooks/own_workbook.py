"""A user's own workbook, copied with some cells changed.

Only those cells' XML is rewritten. Loading and saving the workbook with a library would lose
whatever the library does not model, such as charts, comments' shapes and printer settings.
"""

import math
import re
import zipfile
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from burnbook.activity.formats.grid import refuse
from burnbook.activity.formats.workbooks import open_sheets
from burnbook.errors import Location
from burnbook.exports.workbooks.stale_formulas import formula_of, stale_cells
from burnbook.support.workbooks import plain_text
from burnbook.types.review import FilledData, OverwrittenData

_CELL = re.compile(r'<c\b(?=[^>]*\br="([A-Z]+)\d+")[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_BEFORE_CALCULATION = re.compile(r"</(?:sheets|externalReferences|definedNames)>|<definedNames ?/>")
_CHAIN = re.compile(r"<(?:Override|Relationship)\b[^>]*calcChain[^>]*/>")


class OwnWorkbook:
    def __init__(self, source: Path, code: str, name: str | None = None) -> None:
        """`code` is that of its faults."""
        self.name, self.code, self.where = name or str(source), code, Location(name or str(source))
        if not zipfile.is_zipfile(source):
            cure = "Check the path, and save it as xlsx."
            refuse(code, "this is not an xlsx workbook, or is not there", cure, self.where)
        open_sheets(source, self.name)  # for its limits and its word on damage
        self._content = source.read_bytes()
        self._archive = zipfile.ZipFile(BytesIO(self._content))
        if "xl/workbook.xml" not in self._archive.namelist():
            refuse(code, "this is not an xlsx workbook", "Save it as xlsx.", self.where)
        self._book = self._loaded(data_only=False)
        self._paths = {sheet.title: sheet._worksheet_path for sheet in self._book.worksheets}
        self._cells: dict[str, dict[str, Any]] = {}
        self._parts: dict[str, str] = {}
        self._changed: dict[str, set[str]] = {}
        self.overwritten: list[OverwrittenData] = []

    def _loaded(self, *, data_only: bool) -> Any:
        import openpyxl

        try:
            return openpyxl.load_workbook(BytesIO(self._content), True, data_only=data_only)
        except Exception:  # openpyxl is stricter than the reader of activity files
            cure = "Open it in a spreadsheet, and save it again as plain xlsx."
            refuse(self.code, "this workbook cannot be filled in as it is saved", cure, self.where)

    @property
    def titles(self) -> list[str]:
        return list(self._paths)

    def cells(self, title: str) -> dict[str, Any]:
        """By address, as they were. A formula comes as its text."""
        if title not in self._cells:
            self._cells[title] = _cells(self._book[title])
        return self._cells[title]

    def results(self, title: str) -> dict[str, Any]:
        """The same, with each formula's stored result."""
        cells = self.cells(title)
        has_formulas = any(map(formula_of, cells.values()))
        return _cells(self._loaded(data_only=True)[title]) if has_formulas else cells

    def _xml(self, name: str) -> str:
        return self._parts.get(name) or self._archive.read(name).decode()

    def write(self, title: str, number: int, values: dict[str, float | str]) -> None:
        """`values` are by column."""
        name, where = self._paths[title], Location(self.name, sheet=title)
        self._parts[name] = _with_row(self._xml(name), number, values, self.code, where)
        for at, new in ((f"{column}{number}", one) for column, one in values.items()):
            self._changed.setdefault(title, set()).add(at)
            if (old := self.cells(title).get(at)) is not None and not _same(old, new):
                old = old if isinstance(old, int | float) else formula_of(old) or str(old)
                self.overwritten.append({"sheet": title, "cell": at, "old": old, "new": new})

    def save(self, target: Path) -> FilledData:
        parts, changed, archive = self._parts, self._changed, self._archive
        lost_formula = any(formula_of(one["old"]) for one in self.overwritten)
        sheets = {
            title: self.cells(title) if re.search(r"<(\w+:)?f\b", self._xml(name)) else {}
            for title, name in self._paths.items()
        }
        for title, stale in stale_cells(sheets, changed).items():
            name = self._paths[title]
            parts[name] = _without_results(self._xml(name), stale - changed.get(title, set()))
        parts["xl/workbook.xml"] = _recalculating(self._xml("xl/workbook.xml"))
        for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels") if lost_formula else ():
            parts[name] = _CHAIN.sub("", self._xml(name))
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as copy:
            for member in archive.namelist():
                # Excel repairs a workbook whose chain of formulas lists a cell that has none.
                if not (lost_formula and member == "xl/calcChain.xml"):
                    copy.writestr(member, parts.get(member) or archive.read(member))
        skipped = [title for title in self._paths if title not in changed]
        return {"filled": list(changed), "skipped": skipped, "overwritten": self.overwritten}


def _same(old: object, new: float | str) -> bool:
    if isinstance(old, float | int) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-12)
    return old == new


def _cells(sheet: Any) -> dict[str, Any]:
    sheet.reset_dimensions()
    cells = (cell for line in sheet.iter_rows() for cell in line)
    return {cell.coordinate: cell.value for cell in cells if cell.value is not None}


def _with_row(
    xml: str, number: int, values: dict[str, float | str], code: str, where: Location
) -> str:
    row = re.search(rf'(<row\b[^>]*\br="{number}"[^>]*>)(.*?)</row>', xml, re.DOTALL)
    cells = {match[1]: match[0] for match in _CELL.finditer(row[2])} if row else {}
    if row is None or not cells or _CELL.sub("", row[2]).strip():
        refuse(
            code,
            "this sheet is saved in an unusual form",
            "Open it in a spreadsheet, and save it again.",
            where,
        )
    for column, value in values.items():
        old = cells.get(column, "")
        if re.search(r"<f\b[^>]*\bref=", old):
            place = Location(where.file, sheet=where.sheet, cell=f"{column}{number}")
            refuse(
                code,
                "other cells share this cell's formula",
                "Clear the row's figures first.",
                place,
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
