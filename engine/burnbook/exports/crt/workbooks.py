"""The workbook of each year, from the runs that have a CRT code."""

from collections.abc import Sequence
from pathlib import Path

from burnbook.errors import InputError, Problem
from burnbook.exports.crt.entries import Entry, entries_of
from burnbook.exports.crt.figures import crt_code
from burnbook.exports.crt.sheets import fill_crt, write_crt, year_of
from burnbook.exports.nfr import Cover
from burnbook.exports.workbooks.own_workbook import OwnWorkbook
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import Notation
from burnbook.runs.review.dossier import Dossier
from burnbook.types.review import FilledData


class CrtYears:
    def __init__(
        self, dossiers: Sequence[Dossier], cover: Cover, absent: Notation | None = None
    ) -> None:
        self.cover, self.absent = cover, absent
        codes = sorted(set(map(crt_code, dossiers)))
        years = sorted({year for one in dossiers for year in one.span})
        self.tables: dict[int, dict[str, list[Entry]]] = {
            year: {code: [] for code in codes} for year in years
        }
        for entry in (entry for one in dossiers for entry in entries_of(one)):
            self.tables[entry.year][entry.table].append(entry)

    def year_for(self, book: OwnWorkbook) -> int:
        if not any(self.tables.get(year := year_of(book), {}).values()):
            message = f"this workbook is of {year}, for which there are no rows"
            raise InputError(Problem("no-rows", message, "Give that of another year.", book.where))
        return year

    def write(
        self, year: int, target: Path, book: OwnWorkbook | None = None
    ) -> tuple[FilledData | None, list[Notice]]:
        if book:
            return fill_crt(self.tables[year], self.absent, book, target)
        write_crt(self.tables[year], year, self.cover, self.absent, target)
        return None, []
