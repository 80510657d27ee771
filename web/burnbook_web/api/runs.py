"""Runs, their rows and traces, and their reports."""

import json
import shutil

from flask import Response, request

import burnbook
from burnbook_web import downloads, limits
from burnbook_web.api.contract import parsed, uncertainty_of
from burnbook_web.failures import shown
from burnbook_web.fields import asked_whole, whole
from burnbook_web.jobs.orders import progress
from burnbook_web.rendering import json_response, link
from burnbook_web.site import site
from burnbook_web.storage.uploads import by_name, keep


def runs() -> Response:
    return json_response({"runs": site().listed_runs()})


def create_run() -> Response:
    part = request.files.get("options")
    options = parsed(part.read() if part else request.form.get("options", ""), "RunOptions")
    method = site().library(options.get("packs", [])).method(options["method"])
    out, folder = site().workspace.new("runs", options["name"]), site().workspace.new_upload()
    try:
        files = keep(request.files.getlist("file"), folder)
        method.run(
            *files,
            side_files=by_name(files),
            mapping=options.get("mapping"),
            skip_invalid=options.get("skip_invalid", False),
            uncertainty=uncertainty_of(options),
            out=out,
            progress=progress(),
        )
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    response = run(options["name"])
    response.status_code, response.location = 201, link("api_run", name=options["name"])
    return response


def run(name: str) -> Response:
    folder = site().run(name).folder
    return json_response({"name": name, **folder.to_dict(), "manifest": folder.manifest})


def rows(name: str) -> Response:
    folder = site().run(name).folder
    frame = folder.rows(asked_whole("offset", 0), asked_whole("count", 100, 1, limits.PAGE_ROWS))
    return json_response(
        {"total": folder.to_dict()["rows"], "rows": json.loads(frame.write_json())}
    )


def row(name: str, row: str) -> Response:
    return json_response(site().run(name).folder.explain_row(whole(row, "row")).to_dict(trace=True))


def explanation(name: str) -> Response:
    return json_response(site().run(name).folder.explain_totals(*request.args.getlist("output")))


def verification(name: str) -> Response:
    faults = site().open_run(site().workspace.existing_run(name)).verify()
    return json_response({"verified": not faults, "faults": shown(one.to_dict() for one in faults)})


def diff(name: str, new: str) -> Response:
    return json_response(burnbook.diff(site().run(name).folder, site().run(new).folder))


def report(name: str, format: str) -> Response:
    return downloads.of_run(name, format)
