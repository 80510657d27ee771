"""Running a file: the upload, then how it is read, which the user can correct."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

from flask import redirect, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

import burnbook
from burnbook import types
from burnbook_web.errors import status_of
from burnbook_web.failures import problems_of, shown
from burnbook_web.jobs.orders import progress
from burnbook_web.pages.mapping_form import from_fields, to_fields
from burnbook_web.rendering import link, page
from burnbook_web.site import site
from burnbook_web.uploads import by_name, keep, kept_files
from burnbook_web.workspace import UPLOAD_STATE, writing

_MAPPING = "mapping.yaml"


def upload() -> Response:
    problems = []
    if request.method == "POST":
        try:
            return redirect(link("reading", name=_take_upload().name), 303)
        except burnbook.BurnbookError as error:
            problems = problems_of(error)
    packs = request.values.getlist("pack")
    return page(
        "upload.html",
        422 if problems else 200,
        methods=site().library(packs).methods(),
        chosen=request.values.get("method"),
        packs=packs,
        known_packs=site().pack_names(),
        problems=problems,
    )


def _take_upload() -> Path:
    packs = request.form.getlist("pack")
    method = site().library(packs).method(request.form.get("method", ""))
    folder = site().workspace.new_upload()
    files = keep(request.files.getlist("file"), folder)
    guess = {}  # with no mapping to check, the next page is the first to read the file
    if mapping := request.files.get("mapping"):
        with writing():
            mapping.save(folder / _MAPPING)
        guess = _as_found(method.inspect(files[0], folder / _MAPPING, side_files=by_name(files)))
    names = [name for _, name in files]
    _save(folder, {"method": method.name, "packs": packs, "files": names, "mapping": guess})
    return folder


def _as_found(seen: types.InspectionData) -> types.Document:
    """An assumed unit is not written in, so that the run still warns of it."""
    mapping = seen["mapping"]
    for source in seen["inputs"]:
        column = mapping.get("columns", {}).get(source["input"])
        if source["unit_basis"] == "assumed" and isinstance(column, dict):
            column.pop("unit", None)
    return mapping


def _save(folder: Path, state: dict[str, Any]) -> None:
    with writing():
        (folder / "draft").write_text(json.dumps(state), encoding="utf-8")
        (folder / "draft").replace(folder / UPLOAD_STATE)


def reading(name: str) -> Response:
    folder = site().workspace.upload(name)
    state = json.loads((folder / UPLOAD_STATE).read_bytes())
    method = site().library(state["packs"]).method(state["method"])
    files = kept_files(folder, state["files"])
    about, problems, status, seen = method.describe(), [], 200, None
    form = MultiDict(request.form) if request.method == "POST" else to_fields(state["mapping"])
    try:
        if request.method == "POST":
            inputs = [one["name"] for one in about["inputs"]]
            read = {key for key, column in state["mapping"].get("columns", {}).items() if column}
            state["mapping"] = from_fields(form, state["mapping"], inputs, read)
            _save(folder, state)
        if "run" in form:
            _run(method, files, state["mapping"], form)
            shutil.rmtree(folder, ignore_errors=True)
            return redirect(link("run", name=form["name"].strip()), 303)
    except burnbook.BurnbookError as error:
        problems, status = problems_of(error), status_of(error)
    try:
        seen = method.inspect(files[0], state["mapping"], side_files=by_name(files))
        if not problems:
            # The form shows what the inspection found, so that is what a run must use.
            _save(folder, state := state | {"mapping": _as_found(seen)})
            options = {key: form[key] for key in form if key.startswith(("name", "skip", "with"))}
            form = to_fields(state["mapping"])
            form.update(options)
        problems = problems or shown(seen["problems"])
    except burnbook.BurnbookError as error:
        problems = problems or problems_of(error)
    form.setdefault("name", _free_name(state["files"][0]))
    return page(
        "reading.html", status, state=state, method=about, seen=seen, form=form, problems=problems
    )


def _run(
    method: burnbook.Method,
    files: list[tuple[Path, str]],
    mapping: types.Document,
    form: MultiDict[str, str],
) -> None:
    spreads = {
        key.removeprefix("with-spread:"): value.strip()
        for key, value in form.items()
        if key.startswith("with-spread:") and value.strip()
    }
    method.run(
        *files,
        mapping=mapping,
        skip_invalid="skip_invalid" in form,
        uncertainty=bool(spreads or "with-intervals" in form)
        and burnbook.Uncertainty(activity=spreads),
        out=site().workspace.new_run(form.get("name", "").strip()),
        progress=progress(),
        side_files=by_name(files),
    )


def _free_name(file: str) -> str:
    stem = re.sub(r"[\W_]+", "-", file.rpartition(".")[0] or file)[:60].strip("-") or "run"
    taken = set(site().workspace.run_names())
    names = (stem, *(f"{stem}-{count}" for count in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)
