"""National factors: changing a value, and the packs that hold the changes."""

import re
import shutil
from pathlib import Path

from flask import redirect, request
from werkzeug.wrappers import Response

import burnbook
from burnbook import types
from burnbook_web import limits
from burnbook_web.errors import Refusal, status_of, writing
from burnbook_web.factors import all_described, described
from burnbook_web.failures import problems_of
from burnbook_web.fields import whole
from burnbook_web.pages.calculate import address
from burnbook_web.pages.change_form import read_change, row_of, with_change
from burnbook_web.pages.effects import effects
from burnbook_web.rendering import download, link, page
from burnbook_web.site import site
from burnbook_web.storage.shelves import tidy_title
from burnbook_web.storage.uploads import shown_name

_SUFFIXES = (".yaml", ".yml", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")


def _versions() -> dict[str, str | None]:
    return {name: site().workspace.pack_version(name) for name in site().workspace.packs.names()}


def _data(name: str) -> types.Document:
    if name not in site().pack_names():
        return {"format": 1, "pack": name, "changes": []}
    (data,) = site().library([name]).packs().values()
    return data


def _meant(typed: str) -> tuple[str, str]:
    """The name and the title of the pack that is called so, which may be a new one."""
    title = tidy_title(typed, "pack")
    known = (
        one for one in site().pack_titles().items() if title.casefold() in map(str.casefold, one)
    )
    return next(known, None) or site().workspace.packs.free(title)


def _save(name: str, data: types.Document, version: str | None, title: str = "") -> Response:
    site().workspace.save_pack(name, site().load([data]).pack_yaml(data["pack"]), version)
    if not version:
        site().workspace.packs.describe(name, title=title or name)
    return redirect(link("pack", name=name), 303)


def packs(problems: list[types.ProblemData] | None = None, status: int = 200) -> Response:
    library = site().defaults
    return page(
        "packs.html",
        status,
        names=site().pack_titles(),
        library=library,
        versions=_versions(),
        rulesets=all_described(library),
        problems=problems or [],
    )


def _changed(library: burnbook.Library) -> list[types.RulesetData]:
    names = {one["ruleset"] for data in library.packs().values() for one in data["changes"]}
    return list(map(library.describe, sorted(names)))


def pack(name: str) -> Response:
    version = site().workspace.pack_version(name)
    library, data = site().library([name]), _data(name)
    moved = []
    if data["changes"]:
        *earlier, latest = data["changes"]
        try:
            moved = list(effects(site().load([data | {"changes": earlier}]), library, latest))
        except burnbook.RulesetError:  # the earlier changes do not stand without the latest
            moved = list(effects(site().defaults, library, latest))
    return page(
        "pack.html",
        name=name,
        title=site().workspace.packs.title(name),
        library=library,
        has_history=bool(site().workspace.pack_history(name)),
        pack=data,
        version=version,
        rulesets=_changed(library),
        effects=moved,
        address=address,
        row_of=row_of,
    )


def change(ruleset: str, table: str) -> Response:
    form = request.form if request.method == "POST" else request.args
    name, title = _meant(form.get("pack", "").strip()[: limits.TITLE_CHARACTERS] or "national")
    shown = site().library([name] if name in site().pack_names() else [])
    found = next((one for one in described(shown, ruleset)["tables"] if one["name"] == table), None)
    if not (found and found["columns"]):
        raise Refusal(404, "unknown-name", f"{ruleset} has no table of factors {table[:80]}")
    versions, problems, status, preview = _versions(), [], 200, None
    if request.method == "POST":
        seen = form.get(f"version:{name}")
        try:
            site().workspace.require_version(name, seen)
            new = read_change(form, ruleset, found)
            data = with_change(_data(name), new)
            if "save" in form:
                return _save(name, data, seen, title)
            after = site().load([data])
            changes = after.describe(ruleset)["changes"]
            preview = {
                "changes": [
                    one
                    for one in changes
                    if (one["source"], one["change"]["reason"]) == (new["source"], new["reason"])
                ],
                "effects": list(effects(shown, after, new)),
                "library": after,
            }
        except burnbook.BurnbookError as error:
            # The pack's file does not exist yet in this form, so its name would only confuse.
            problems = [one | {"file": None, "line": None} for one in problems_of(error)]
            status = status_of(error)
    row = row_of({"row": form.get("row", "")})
    return page(
        "change.html",
        status,
        ruleset=ruleset,
        table=found,
        cells=[one for one in (*found["cells"], *found["changes"]) if one["row"] == row],
        form=form,
        title=title,
        row=row,
        glossary=shown.glossary(ruleset),
        known_packs=site().workspace.packs.titles(),
        versions=versions,
        problems=problems,
        preview=preview,
    )


def remove_change(name: str) -> Response:
    version = request.form.get("version", "")
    site().workspace.require_version(name, version)
    data = _data(name)
    del data["changes"][
        whole(request.form.get("change", ""), "change", 0, len(data["changes"]) - 1)
    ]
    return _save(name, data, version)


def history(name: str) -> Response:
    """Restoring a version is one more change, so it can be undone in turn."""
    workspace, chosen = site().workspace, request.values.get("replaced", "")
    workspace.packs.require(name)
    versions, library = workspace.pack_history(name), None
    if chosen:
        if chosen not in versions:
            raise Refusal(404, "unknown-name", "the pack has no such version", "See its history.")
        library = site().load([versions[chosen]])
        (data,) = library.packs().values()
        if request.method == "POST" and data["pack"] != name:
            return _save(name, data | {"pack": name}, request.form.get("version", ""))
        if request.method == "POST":
            workspace.save_pack(
                name, versions[chosen].read_text("utf-8-sig"), request.form.get("version", "")
            )
            return redirect(link("pack", name=name), 303)
    return page(
        "history.html",
        name=name,
        title=workspace.packs.title(name),
        versions={
            key: re.sub(r"(....)(..)(..)T(..)(..)(..).*", r"\1-\2-\3 \4:\5:\6", key)
            for key in versions
        },
        version=workspace.pack_version(name),
        chosen=chosen,
        library=library,
        rulesets=_changed(library) if library else [],
    )


def upload_pack() -> Response:
    folder = site().workspace.new_upload()
    try:
        upload = request.files.get("file")
        file = Path(shown_name(upload) if upload else "")
        if not upload or file.suffix.lower() not in _SUFFIXES:
            cure = f"Choose a file that ends in one of: {', '.join(_SUFFIXES)}."
            raise Refusal(422, "usage", "this is no filled template or pack", cure, "file")
        name, title = _meant(request.form.get("pack", "").strip() or file.stem)
        with writing():
            upload.save(path := folder / f"{name}{file.suffix.lower()}")
        (data,) = site().load([path]).packs().values()
        version = request.form.get(f"version:{name}") if "replace" in request.form else None
        return _save(name, data | {"pack": name}, version, title)
    except burnbook.BurnbookError as error:
        return packs(problems_of(error), status_of(error))
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def download_pack(name: str) -> Response:
    if site().workspace.pack_version(name):
        return download(
            f"{name}.yaml", lambda path: shutil.copyfile(site().workspace.pack_path(name), path)
        )
    text = site().library([name]).pack_yaml(name)
    return download(f"{name}.yaml", lambda path: path.write_text(text, encoding="utf-8"))


def template(ruleset: str) -> Response:
    described(site().defaults, ruleset)
    return download(
        f"{ruleset}-national.xlsx", lambda path: site().defaults.write_template(ruleset, path)
    )
