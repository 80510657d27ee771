"""Inventories, built into the workspace."""

import shutil
from pathlib import Path

from flask import Response, request

from burnbook_web import downloads
from burnbook_web.api.contract import parsed
from burnbook_web.failures import shown
from burnbook_web.jobs.orders import progress
from burnbook_web.rendering import json_response, link
from burnbook_web.site import site
from burnbook_web.storage.uploads import by_name, keep


def builds() -> Response:
    return json_response({"builds": site().listed_builds()})


def create_build() -> Response:
    part = request.files.get("options")
    options = parsed(part.read() if part else request.form.get("options", ""), "BuildOptions")
    folder = site().workspace.new_upload()
    try:
        files: dict[str, Path] = {}
        for name, path in by_name(keep(request.files.getlist("file"), folder)).items():
            # A pack's suffix tells its format, and its stem is its name.
            (own := folder / f"named-{len(files)}").mkdir()
            files[name] = path.rename(own / name.lstrip(".")[-60:].rjust(1, "_"))
        site().build(options["inventory"], options["name"], files, progress())
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    response = build(options["name"])
    response.status_code, response.location = 201, link("api_build", name=options["name"])
    return response


def build(name: str) -> Response:
    built = site().open_build(name)
    return json_response({"name": name, **built.to_dict(), "manifest": built.manifest})


def build_explanation(name: str) -> Response:
    return json_response(
        {"runs": site().open_build(name).explain_totals(*request.args.getlist("output"))}
    )


def build_verification(name: str) -> Response:
    faults = site().open_build(name).verify()
    return json_response({"verified": not faults, "faults": shown(one.to_dict() for one in faults)})


def build_diff(name: str, new: str) -> Response:
    return json_response(site().open_build(name).diff(site().open_build(new)))


def build_file(name: str) -> Response:
    return downloads.of_build(name, request.args.get("file"))
