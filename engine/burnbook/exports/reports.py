"""Chooses the writer of a report, and imports only that one."""

from pathlib import Path

from burnbook.knowledge.rulesets.model import Notice
from burnbook.runs.folders.stored import StoredRun
from burnbook.types.review import ReportFormat


def write_report(
    kind: ReportFormat, runs: list[StoredRun], target: Path, into: Path | None
) -> list[Notice]:
    if kind == "html":
        from burnbook.exports.html import write_html

        write_html(runs, target)
    elif kind == "xlsx":
        from burnbook.exports.xlsx import write_xlsx

        write_xlsx(runs, target)
    else:
        from burnbook.exports.nfr import nfr_rows, write_nfr
        from burnbook.exports.nfr_into import fill_workbook

        rows, notices = nfr_rows(runs)
        if into:
            fill_workbook(rows, into, target)
        else:
            write_nfr(rows, target)
        return notices
    return []
