"""Chooses the writer of a report."""

from itertools import combinations
from pathlib import Path

from burnbook.errors import InputError, Location, Problem, some_of
from burnbook.exports.crt.figures import crt_code
from burnbook.exports.crt.sheets import NOT_CRT
from burnbook.exports.crt.workbooks import CrtYears
from burnbook.exports.nfr import Cover, NfrRow, nfr_rows, write_nfr
from burnbook.exports.nfr_into import NOT_NFR, fill_workbook
from burnbook.exports.table_doubts import table_doubts
from burnbook.exports.workbooks.own_workbook import OwnWorkbook
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.notes import read_notes
from burnbook.translation import _, speaking
from burnbook.types.results import WarningData
from burnbook.types.review import FilledData, NoteData, ReportFormat, SubjectData


def write_report(
    kind: ReportFormat,
    runs: list[StoredRun],
    target: Path,
    into: Path | None,
    cover: tuple[str | None, str | None, str | None],
    lang: str,
) -> tuple[list[WarningData], FilledData | None]:
    notices, sheets = list[Notice](), None
    repeated: list[WarningData] = [
        {**one, "message": f"{run.folder}: {one['message']}"}
        for run in runs
        for one in run.result["warnings"]
    ]
    if kind in ("nfr", "crt"):
        write = _write_nfr if kind == "nfr" else _write_crt
        dossiers = [Dossier(run, intervals=False) for run in runs]
        sheets, notices = write(dossiers, Cover(*cover), into, target)
        notices += [
            Notice("key-without-reason", f"{one.source}: {doubt}")
            for one in dossiers
            for doubt in table_doubts(one, kind)
        ]
    else:
        with speaking(lang):
            _write_text(kind, runs, Cover(*cover), target)
    return [*repeated, *(notice.to_dict() for notice in notices)], sheets


def _write_text(kind: ReportFormat, runs: list[StoredRun], cover: Cover, target: Path) -> None:
    if kind == "html":
        from burnbook.exports.html import write_html

        write_html(runs, target)
    elif kind == "xlsx":
        from burnbook.exports.xlsx import write_xlsx

        write_xlsx(runs, target)
    else:
        from burnbook.exports.chapter.document import write_document
        from burnbook.exports.chapter.outline import Chapter

        dossiers, warnings, notes = list(map(Dossier, runs)), list[WarningData](), list[NoteData]()
        for one in dossiers:
            warnings += (
                own | {"message": f"{one.source}: {own['message']}"}
                for own in one.run.result["warnings"]
            )
            for note in read_notes(one.run.folder, one.run.manifest["hash"]):
                about: SubjectData = {
                    "source": one.source,
                    "method": one.graph.name,
                    **note.get("about", {}),
                }
                notes.append(note | {"about": about})
        chapter = Chapter(_("Emissions"), cover, dossiers, warnings, notes)
        write_document(chapter.title, list(chapter.blocks()), target)


def _write_nfr(
    dossiers: list[Dossier], cover: Cover, into: Path | None, target: Path
) -> tuple[FilledData | None, list[Notice]]:
    rows, notices = nfr_rows(dossiers)
    sheets, more = write_annex(rows, cover, OwnWorkbook(into, NOT_NFR) if into else None, target)
    return sheets, notices + more


def write_annex(
    rows: list[NfrRow], cover: Cover, book: OwnWorkbook | None, target: Path
) -> tuple[FilledData | None, list[Notice]]:
    if book is None:
        write_nfr(rows, cover, target)
        return None, []
    sheets = fill_workbook(rows, cover, book, target)
    return sheets, _left_as_they_were(sheets["skipped"])


def _write_crt(
    dossiers: list[Dossier], cover: Cover, into: Path | None, target: Path
) -> tuple[FilledData | None, list[Notice]]:
    """`target` is one year's workbook, or a folder for that of each year."""
    for one, other in combinations(dossiers, 2):
        if crt_code(one) == crt_code(other) and (years := one.years.keys() & other.years.keys()):
            message = f"this run and {one.run.folder} both give {crt_code(one)} for {min(years)}"
            cure = "Report one of them, or make them two sources of an inventory."
            raise InputError(
                Problem("overlapping-runs", message, cure, Location(str(other.run.folder)))
            )
    tables = CrtYears(dossiers, cover)
    if into:
        book = OwnWorkbook(into, NOT_CRT)
        return tables.write(tables.year_for(book), target, book)
    years = {year for one in dossiers for year in one.years}
    if len(years) > 1 and not target.is_dir():
        message = f"a CRT workbook holds one year, and the runs have {len(years)}"
        raise InputError(Problem("usage", message, "Give --out a folder's name, with no .xlsx."))
    for year in years:
        tables.write(year, target / f"{year}.xlsx" if target.is_dir() else target)
    return None, []


def _left_as_they_were(skipped: list[str]) -> list[Notice]:
    years = [title for title in skipped if title.strip().isdigit()]
    message = f"No run covers {some_of(years, 50)}, so those sheets keep their old figures."
    return [Notice("sheets-skipped", message)] * bool(years)
