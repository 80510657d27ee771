"""What can be downloaded from runs."""

import shutil
import zipfile
from pathlib import Path
from typing import Any, Literal

from flask import Response, request

import burnbook
from burnbook import types
from burnbook_web.errors import Refusal
from burnbook_web.fields import number
from burnbook_web.preferences import language
from burnbook_web.rendering import download
from burnbook_web.site import site

_REPORTS: dict[types.ReportFormat, str] = {
    "nfr": "nfr.xlsx",
    "html": "report.html",
    "xlsx": "results.xlsx",
    "docx": "chapter.docx",
}
STORED = {name: f"{name}.csv" for name in ("totals", "rows", "rejected")} | {
    "mapping": "mapping.yaml"
}
_GRIDS = {"netcdf": "grid.nc", "grid-csv": "grid.csv"}


def report(names: list[str], kind: types.ReportFormat) -> Response:
    runs = [site().run(name).folder for name in names]
    lang = "en" if kind == "nfr" else _language()
    return download(
        f"{runs[0].path.name if len(names) == 1 else 'runs'}-{_REPORTS[kind]}",
        lambda path: burnbook.report(*runs, format=kind, out=path, lang=lang),
    )


def _language() -> str:
    """A program gets English, whatever its headers say."""
    return "en" if "/api/v1/" in request.path else language()


def of_run(name: str, kind: str) -> Response:
    for known in (one for one in _REPORTS if one == kind):
        return report([name], known)
    run = site().run(name).folder
    run.to_dict()  # refuses an altered folder
    name = run.path.name
    if kind in _GRIDS:
        return download(f"{name}-{_GRIDS[kind]}", lambda path: run.grid(path, _gridding()))
    if kind == "crt":
        return download(f"{name}-crt.zip", lambda path: _crt(run, path))
    if kind == "folder":
        return download(f"{name}.zip", lambda path: _zip(run.path, path))
    if STORED.get(kind) in run.manifest["files"]:
        source = run.path / STORED[kind]
        return download(f"{name}-{source.name}", lambda path: shutil.copyfile(source, path))
    cure = f"Ask for one of: {', '.join([*_REPORTS, *STORED, *_GRIDS, 'crt', 'folder'])}."
    raise Refusal(404, "unknown-format", f"this run has no {kind[:80]}", cure, "format")


def of_build(name: str, file: str | None) -> Response:
    """One of its files, or else the whole as a zip."""
    built = site().open_build(name)
    built.to_dict()  # refuses an altered folder
    if file is None:
        return download(f"{name}.zip", lambda path: _zip(built.path, path))
    if file not in built.manifest["files"]:
        raise Refusal(
            404, "unknown-file", f"this build has no {file[:80]}", "See its manifest.", "file"
        )
    return download(
        f"{name}-{Path(file).name}", lambda path: shutil.copyfile(built.path / file, path)
    )


def chapter(name: str, kind: Literal["docx", "html"]) -> Response:
    built = site().open_build(name)
    return download(
        f"{name}-{_REPORTS[kind]}",
        lambda path: built.report(format=kind, out=path, lang=_language()),
    )


def _zip(folder: Path, target: Path) -> None:
    shutil.make_archive(str(target.with_suffix("")), "zip", folder.parent, folder.name)
    if (notes := folder.with_name(f"{folder.name}.notes.jsonl")).is_file():
        with zipfile.ZipFile(target, "a") as archive:
            archive.write(notes, notes.name)


def _crt(run: burnbook.RunFolder, target: Path) -> None:
    burnbook.report(run, format="crt", out=(folder := target.parent / "crt"))
    _zip(folder, target)


def _gridding() -> burnbook.Gridding:
    given = {name: request.args.get(name) for name in ("step", "timezone", "resolution")}
    chosen: dict[str, Any] = {name: value for name, value in given.items() if value}
    if "resolution" in chosen:
        chosen["resolution"] = number(chosen["resolution"], "resolution")
    return burnbook.Gridding(**chosen)
