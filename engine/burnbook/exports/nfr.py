"""Annex I of the NFR reporting template: one sheet per year, one row per source category."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from burnbook.errors import InputError, Location, Problem, counted, listing
from burnbook.evaluation.doubts import coverage_text
from burnbook.evaluation.totals.figures import Total
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion
from burnbook.language.values import HIDING_KEYS, NOTATION_KEYS, Notation, fold_name
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.series import totals_by_year
from burnbook.runs.review.yearly_activity import activity_by_year
from burnbook.support.workbooks import fit_to_page

# These start our lines among the notes, so that a later filling knows them from the user's.
PARTIAL, REMARKS = "Partial: ", "Keys and bases: "

_CELL_CHARACTERS = 32_000


@dataclass(frozen=True)
class NfrRow:
    year: int
    code: str
    cells: dict[str, float | str]  # by column
    partial: str  # the totals that lack rows, with what they cover
    remarks: str  # the reasons for keys, and the bases


@dataclass(frozen=True)
class Cover:
    """What stands at the top of each sheet."""

    country: str | None = None
    date: str | None = None
    version: str | None = None

    def by_label(self) -> dict[str, str | None]:
        return {
            "COUNTRY:": self.country,
            "DATE:": self.date,
            "YEAR:": None,
            "Version:": self.version,
        }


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
        _check_basis(run)
        measures = activity_by_year(run)
        gaps: dict[str, list[int]] = {}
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
            measure, amount = measures.get(year, (None, "NE"))
            described = (
                amount.key if isinstance(amount, Notation) else amount,
                f"{measure.title} [{measure.unit}]" if measure else "NE",
            )
            cells |= dict(zip(layout()["activity"], described, strict=True))
            partial = _partial(group.totals)
            rows.append(
                NfrRow(
                    year, code, cells, partial and PARTIAL + partial, _remarks(run, group.totals)
                )
            )
            if partial:
                gaps.setdefault(partial, []).append(year)
        notices += [
            Notice(
                "partial-total",
                f"For {code} in {listing(map(str, years))}, some rows are not estimated: {words}",
            )
            for words, years in gaps.items()
        ]
    return sorted(rows, key=lambda row: row.year), notices


def _reported() -> list[str]:
    return [about["output"] for about in layout()["pollutants"].values()]


def _gathered(remarks: Iterable[tuple[str, str]]) -> str:
    """The outputs that share a remark are named together."""
    names: dict[str, list[str]] = {}
    for name, remark in remarks:
        names.setdefault(remark.rstrip("."), []).append(name)
    return " ".join(f"{', '.join(some)}: {remark}." for remark, some in names.items())


def _partial(totals: dict[str, Total]) -> str:
    some = ((name, totals[name].to_dict()) for name in _reported() if name in totals)
    return _gathered((name, coverage_text(one)) for name, one in some if "coverage" in one)


def _remarks(run: StoredRun, totals: dict[str, Total]) -> str:
    basis, remarks = run.job.evaluator.graph.basis, list[tuple[str, str]]()
    for about in layout()["pollutants"].values():
        if (total := totals.get(name := about["output"])) is None and "sum_of" not in about:
            remarks.append((name, "NE. The method has no such output"))
        elif total and total.value is None and isinstance(_figure(totals, about), str):
            notation = total.notations[0][0]
            remarks.append((name, f"{notation.key}. {notation.reason}"))
        elif name in basis:
            remarks.append((name, basis[name]))
    return REMARKS * bool(remarks) + _gathered(remarks)


def _check_basis(run: StoredRun) -> None:
    for about in layout()["pollutants"].values():
        own, _ = run.job.evaluator.graph.ruleset.basis.get(about["output"], (None, None))
        if own and fold_name(own) != fold_name(about.get("basis", own)):
            message = (
                f"{about['output']} is given as {own}, but the NFR takes it as {about['basis']}"
            )
            cure = "Convert it in the ruleset, or report it as html or xlsx."
            raise InputError(Problem("wrong-basis", message, cure, Location(str(run.folder))))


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
        sum(numbers)
        if numbers and keys.isdisjoint(HIDING_KEYS)
        else min(keys, key=list(NOTATION_KEYS).index)
    )


def write_nfr(rows: list[NfrRow], cover: Cover, target: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment

    book = Workbook()
    book.remove(book.worksheets[0])
    places = {code: int(number) for number, (_, code, _) in layout()["rows"].items()}
    for row in rows:
        if str(row.year) not in book.sheetnames:
            _draw(book.create_sheet(str(row.year)), row.year, cover)
        for column, value in (dict.fromkeys(layout()["fuels"], "NA") | row.cells).items():
            cell = book[str(row.year)][f"{column}{places[row.code]}"]
            cell.value = value
            cell.data_type = "s" if isinstance(value, str) else "n"
            cell.alignment = Alignment(horizontal="right")
        notes = book[str(row.year)][f"{layout()['notes']}{places[row.code]}"]
        _write_text(notes, "\n".join(filter(None, (row.partial, row.remarks))))
    book.save(target)


def _write_text(cell: Any, text: str | None) -> None:
    if text:
        cell.value, cell.data_type = plain_text(text), "s"


def plain_text(text: str) -> str:
    """As much of it as a cell can hold."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)[:_CELL_CHARACTERS]


def _draw(sheet: Any, year: int, cover: Cover) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    form = layout()
    heading, total, memo = form["heading_row"], form["total_row"], form["memo_row"]
    sheet["A1"], sheet["A2"], sheet["B6"] = form["title"], form["version"], year
    for number, (label, text) in enumerate(cover.by_label().items(), 4):
        sheet[f"A{number}"] = label
        _write_text(sheet[f"B{number}"], text)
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
        Font("Calibri", 11, bold=True),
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
    for column, width in zip("ABCDE", (22, 17, 58, 30, 15), strict=True):
        sheet.column_dimensions[column].width = width
    sheet.freeze_panes = f"C{heading + 2}"
    fit_to_page(sheet)
