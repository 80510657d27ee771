"""Annex I of the NFR reporting template: one sheet per year, one row per source category."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from burnbook.errors import InputError, Location, Problem, listing
from burnbook.evaluation.doubts import coverage_text, per_cent
from burnbook.evaluation.totals.figures import Total, added
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion, converts
from burnbook.language.values import HIDING_KEYS, NOTATION_KEYS, Notation, fold_name, rank
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.yearly_activity import Measured
from burnbook.support.workbooks import Pen, fit_to_page

# These start our lines among the notes, so that a later filling knows them from the user's.
PARTIAL, FILLED, REMARKS = "Partial: ", "Filled: ", "Keys and bases: "


@dataclass(frozen=True)
class NfrRow:
    year: int
    code: str
    cells: dict[str, float | str]  # by column
    partial: str  # the totals that lack rows, with what they cover, and those that are filled
    remarks: str  # the reasons for keys, and the bases


@dataclass(frozen=True)
class Cover:
    """What stands at the top of each sheet."""

    country: str | None = None
    date: str | None = None
    version: str | None = None
    is_optional: bool = False  # a user's own workbook need not have a place for each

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


def nfr_rows(
    dossiers: list[Dossier], explained: Mapping[tuple[str, int], str] | None = None
) -> tuple[list[NfrRow], list[Notice]]:
    """With `explained`, by source and year, the runs are a build's: those of one code add up, and a
    year that one should cover and lacks is NE."""
    parts: dict[tuple[int, str], list[Dossier]] = {}
    for one in dossiers:
        code = nfr_code(one)
        _check_basis(one.run)
        for year in one.years if explained is None else one.span:
            if explained is None and (others := parts.get((year, code))):
                message = f"this run and {others[0].run.folder} both give {code} for {year}"
                cure = "Report one of them, or run all the files together."
                raise InputError(
                    Problem("overlapping-runs", message, cure, Location(str(one.run.folder)))
                )
            parts.setdefault((year, code), []).append(one)
    rows = [_row(year, code, some, explained or {}) for (year, code), some in sorted(parts.items())]
    gaps: dict[tuple[str, str], list[str]] = {}
    for row in (row for row in rows if row.partial.startswith(PARTIAL)):
        words = row.partial.splitlines()[0].removeprefix(PARTIAL)
        gaps.setdefault((row.code, words), []).append(str(row.year))
    return rows, [
        Notice(
            "partial-total", f"For {code} in {listing(years)}, some rows are not estimated: {words}"
        )
        for (code, words), years in gaps.items()
    ]


def _row(
    year: int, code: str, parts: list[Dossier], explained: Mapping[tuple[str, int], str]
) -> NfrRow:
    totals = added([one.in_year(year) for one in parts])
    cells = {column: _figure(totals, about) for column, about in layout()["pollutants"].items()}
    described = _activity([one.measures.get(year, []) for one in parts])
    cells |= dict(zip(layout()["activity"], described, strict=True))
    partial, filled = _partial(totals), max(one.filled for one in totals.values())
    doubts = [PARTIAL + partial] * bool(partial)
    doubts += [f"{FILLED}up to {per_cent(filled)} of each figure is from other years."] * bool(
        filled
    )
    notes = (explained.get((one.source, year)) for one in parts)
    remarks = " ".join(filter(None, (_remarks(parts[0].run, totals), *notes)))
    return NfrRow(year, code, cells, "\n".join(doubts), remarks)


def _activity(parts: list[list[Measured]]) -> tuple[float | str, str]:
    """The first measure that every part has."""
    for measure, _ in parts[0]:
        alike = [
            next((one for one in some if converts(one[0].unit, measure.unit)), None)
            for some in parts
        ]
        if len(found := [one for one in alike if one]) == len(parts):
            numbers = [
                conversion(own.unit, measure.unit)(one)
                for own, one in found
                if isinstance(one, float)
            ]
            keys = sorted((one for _, one in found if isinstance(one, Notation)), key=rank)
            is_known = numbers and not (keys and keys[0].key in HIDING_KEYS)
            return sum(numbers) if is_known else keys[0].key, f"{measure.title} [{measure.unit}]"
    return "NE", "NE"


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
        if "basis" in about:
            require_basis(run, about["output"], about["basis"], "NFR")


def require_basis(run: StoredRun, output: str, wanted: str, convention: str) -> None:
    """An output that states no basis is taken to be on the wanted one."""
    own, _ = run.job.evaluator.graph.ruleset.basis.get(output, (None, None))
    if own and fold_name(own) != fold_name(wanted):
        message = f"{output} is given as {own}, but the {convention} takes it as {wanted}"
        cure = "Convert it in the ruleset, or report it as html or xlsx."
        raise InputError(Problem("wrong-basis", message, cure, Location(str(run.folder))))


def nfr_code(dossier: Dossier) -> str:
    run, graph = dossier.run, dossier.graph
    written = graph.codes.get("nfr")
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

    book, pens = Workbook(), dict[int, Pen]()
    book.remove(book.worksheets[0])
    places = {code: int(number) for number, (_, code, _) in layout()["rows"].items()}
    for row in rows:
        if row.year not in pens:
            _draw(pens.setdefault(row.year, Pen(book.create_sheet(str(row.year)))), row.year, cover)
        pen, number = pens[row.year], places[row.code]
        for column, value in (dict.fromkeys(layout()["fuels"], "NA") | row.cells).items():
            pen.put(f"{column}{number}", value, align="right", italic=FILLED in row.partial)
        pen.put(f"{layout()['notes']}{number}", "\n".join(filter(None, (row.partial, row.remarks))))
        pen.sheet.row_dimensions[number].height = 15  # however long its notes are
    book.save(target)


def _draw(pen: Pen, year: int, cover: Cover) -> None:
    sheet = pen.sheet
    form = layout()
    heading, total, memo = form["heading_row"], form["total_row"], form["memo_row"]
    sheet["A1"], sheet["A2"] = form["title"], form["version"]
    for number, (label, text) in enumerate(cover.by_label().items(), 4):
        sheet[f"A{number}"] = label
        pen.put(f"B{number}", text)
    pen.put("B6", year)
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
    for number in (heading - 2, heading - 1, heading, heading + 1, total, memo):
        for cell in sheet[number]:
            style: dict[str, Any] = (
                {"align": "center", "boxed": True} if number < total else {"align": "general"}
            )
            pen.dress(cell, bold=True, shaded=True, **style)
    pen.dress(sheet["A1"], bold=True)
    sheet.row_dimensions[heading].height = 48
    for column, width in zip("ABCDE", (22, 17, 58, 30, 15), strict=True):
        sheet.column_dimensions[column].width = width
    sheet.freeze_panes = f"C{heading + 2}"
    fit_to_page(sheet)
