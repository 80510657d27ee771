"""Chooses the writer of a report, and imports only that one."""

from pathlib import Path

from burnbook.errors import some_of
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.runs.folders.stored import StoredRun
from burnbook.types.results import WarningData
from burnbook.types.review import FilledData, ReportFormat


def write_report(
    kind: ReportFormat,
    runs: list[StoredRun],
    target: Path,
    into: Path | None,
    cover: tuple[str | None, str | None, str | None],
) -> tuple[list[WarningData], FilledData | None]:
    notices, sheets = list[Notice](), None
    if kind == "html":
        from burnbook.exports.html import write_html

        write_html(runs, target)
    elif kind == "xlsx":
        from burnbook.exports.xlsx import write_xlsx

        write_xlsx(runs, target)
    else:
        from burnbook.exports.nfr import Cover, nfr_rows, write_nfr
        from burnbook.exports.nfr_into import fill_workbook

        rows, notices = nfr_rows(runs)
        if into:
            sheets = fill_workbook(rows, Cover(*cover), into, target)
            notices += _left_as_they_were(sheets["skipped"])
        else:
            write_nfr(rows, Cover(*cover), target)
    repeated: list[WarningData] = [
        {**one, "message": f"{run.folder}: {one['message']}"}
        for run in runs
        for one in run.result["warnings"]
    ]
    return [*repeated, *(notice.to_dict() for notice in notices)], sheets


def _left_as_they_were(skipped: list[str]) -> list[Notice]:
    years = [title for title in skipped if title.strip().isdigit()]
    message = f"No run covers {some_of(years, 50)}, so those sheets keep their old figures."
    return [Notice("sheets-skipped", message)] * bool(years)
