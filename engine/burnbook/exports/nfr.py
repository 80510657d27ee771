"""Annex I of the NFR reporting template: one sheet per year, one row per source category."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from burnbook.errors import InputError, Location, Problem, counted, listing
from burnbook.evaluation.totals.figures import Total
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.rulesets.model import Notice
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, Notation
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.series import totals_by_year
from burnbook.runs.review.usage import activity_by_year


@dataclass(frozen=True)
class NfrRow:
    year: int
    code: str
    cells: dict[str, float | str]  # by column


@cache
def layout() -> dict[str, Any]:
    with as_file(files(__package__) / "nfr-2019-1.yaml") as path:
        return read_document(path, [])


def plain_code(code: object) -> str:
    return "".join(str(code).split()).replace(".", "").casefold()


def nfr_rows(runs: list[StoredRun]) -> tuple[list[NfrRow], list[Notice]]:
    rows: list[NfrRow] = []
    notices: list[Notice] = []
    owners: dict[tuple[str, int], StoredRun] = {}
    for run in runs:
        code, where = _code(run), Location(str(run.folder))
        measure, amounts = activity_by_year(run) or (None, {})
        if rejected := run.result["counts"]["rejected"]:
            notices.append(
                Notice(
                    "rows-rejected", f"{run.folder} leaves out {counted(rejected, 'rejected row')}."
                )
            )
        for year, group in totals_by_year(run).years.items():
            if year is None:
                message = f"there is no year in {counted(group.rows, 'row')} of this run"
                raise InputError(
                    Problem(
                        "missing-input",
                        message,
                        "Run it again with a year column, or with --set year=YEAR.",
                        where,
                    )
                )
            if (code, year) in owners:
                message = f"this run and {owners[code, year].folder} both give {code} for {year}"
                raise InputError(
                    Problem(
                        "overlapping-runs",
                        message,
                        "Report one of them, or run all the files together.",
                        where,
                    )
                )
            owners[code, year] = run
            cells = {
                column: _figure(group.totals, about)
                for column, about in layout()["pollutants"].items()
            }
            amount = amounts.get(year, "NE")
            described = (
                amount.key if isinstance(amount, Notation) else amount,
                f"{measure.title} [{measure.unit}]" if measure else "NE",
            )
            rows.append(
                NfrRow(year, code, cells | dict(zip(layout()["activity"], described, strict=True)))
            )
            wanted = [about["output"] for about in layout()["pollutants"].values()]
            if partial := [
                name
                for name, total in group.totals.items()
                if name in wanted and total.value is not None and total.rows_not_estimated
            ]:
                notices.append(
                    Notice(
                        "partial-total",
                        f"For {code} in {year}, some rows are not estimated in: "
                        f"{listing(partial)}.",
                    )
                )
    return sorted(rows, key=lambda row: row.year), notices


def _code(run: StoredRun) -> str:
    graph = run.job.evaluator.graph
    written = graph.ruleset.codes.get("nfr")
    for _, code, _ in layout()["rows"].values():
        if written and plain_code(code) == plain_code(written):
            return str(code)
    message = f"{graph.name} has no NFR code" + (
        f" of {layout()['version']}: it gives {written}" if written else ""
    )
    raise InputError(
        Problem("no-nfr-code", message, "Report it as html or xlsx.", Location(str(run.folder)))
    )


def _figure(totals: dict[str, Total], about: dict[str, Any]) -> float | str:
    """A sum such as the PAH total is a number only if none of its parts is NE."""
    own = totals.get(about["output"])
    parts = (
        [own]
        if "sum_of" not in about or (own and own.value is not None)
        else [totals.get(name) for name in about["sum_of"]]
    )
    keys = {
        part.notations[0][0].key if part else "NE"
        for part in parts
        if part is None or part.value is None
    }
    numbers = [
        conversion(part.unit or "1", about["unit"])(part.value)
        for part in parts
        if part and part.value is not None
    ]
    return (
        sum(numbers) if numbers and "NE" not in keys else min(keys, key=list(NOTATION_KEYS).index)
    )


def write_nfr(rows: list[NfrRow], target: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment

    book = Workbook()
    book.remove(book.worksheets[0])
    places = {code: int(number) for number, (_, code, _) in layout()["rows"].items()}
    for row in rows:
        if str(row.year) not in book.sheetnames:
            _draw(book.create_sheet(str(row.year)), row.year)
        for column, value in (dict.fromkeys(layout()["fuels"], "NA") | row.cells).items():
            cell = book[str(row.year)][f"{column}{places[row.code]}"]
            cell.value = value
            cell.data_type = "s" if isinstance(value, str) else "n"
            cell.alignment = Alignment(horizontal="right")
    book.save(target)


def _draw(sheet: Any, year: int) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    form = layout()
    heading, total, memo = form["heading_row"], form["total_row"], form["memo_row"]
    sheet["A1"], sheet["A2"], sheet["B6"] = form["title"], form["version"], year
    for number, label in enumerate(("COUNTRY:", "DATE:", "YEAR:", "Version:"), 4):
        sheet[f"A{number}"] = label
    for span, label in form["bands"].items():
        sheet[span.split(":")[0]] = label
        sheet.merge_cells(span)
    for column, label in zip("ABCD", ("GNFR", "NFR Code", "Long name", "Notes"), strict=True):
        sheet[f"{column}{heading + 1}"] = label
    columns = {
        column: (one["heading"], one.get("printed_unit", one["unit"]))
        for column, one in form["pollutants"].items()
    }
    columns |= {column: (label, form["fuel_unit"]) for column, label in form["fuels"].items()}
    columns |= {column: (label, None) for column, label in form["activity"].items()}
    for column, (label, unit) in columns.items():
        sheet[f"{column}{heading}"], sheet[f"{column}{heading + 1}"] = label, unit
        sheet.column_dimensions[column].width = 15 if unit else 26
    for number, names in form["rows"].items():
        for column, name in zip("ABC", names, strict=True):
            sheet[f"{column}{number}"] = name or None
    for column in form["pollutants"]:
        sheet[f"{column}{total}"] = f"=SUM({column}{heading + 2}:{column}{total - 1})"
    sheet[f"A{memo}"] = "MEMO ITEMS - NOT TO BE INCLUDED IN NATIONAL TOTALS"
    bold, shade, line = (
        Font(bold=True),
        PatternFill("solid", fgColor="E8EDE9"),
        Side(style="thin", color="B0B8B2"),
    )
    centred, border = (
        Alignment(horizontal="center", vertical="center", wrap_text=True),
        Border(line, line, line, line),
    )
    for number in (heading - 2, heading - 1, heading, heading + 1, total, memo):
        for cell in sheet[number]:
            cell.font, cell.fill = bold, shade
            if number < total:
                cell.alignment, cell.border = centred, border
    sheet["A1"].font, sheet.row_dimensions[heading].height = bold, 48
    for column, width in zip("ABCDE", (22, 17, 58, 8, 15), strict=True):
        sheet.column_dimensions[column].width = width
    sheet.freeze_panes = f"C{heading + 2}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
