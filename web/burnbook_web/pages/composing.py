"""An inventory, put together from saved runs: each gives a source its files, mapping and method."""

import filecmp
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from flask import redirect, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

import burnbook
from burnbook import types
from burnbook_web.errors import Refusal, status_of
from burnbook_web.failures import problems_of
from burnbook_web.fields import set_all, whole
from burnbook_web.jobs.orders import progress
from burnbook_web.pages.runs import installed_glossary, titled_runs
from burnbook_web.preferences import language
from burnbook_web.rendering import link, page
from burnbook_web.site import site
from burnbook_web.storage import uploads
from burnbook_web.storage.shelves import numbered, plain_name

Form = MultiDict[str, str]

_REMEMBERED = ("country", "from", "to", "version", "pack", "previous", "absent", "absent-reason")


def compose() -> Response:
    workspace, problems, status = site().workspace, [], 200
    base = workspace.builds.current(request.args.get("like", ""))
    offered = [*_runs_of(base), *(one for one in titled_runs() if "method" in one)]
    form: Form = MultiDict(request.form) if request.method == "POST" else _starting_form(base)
    if request.method == "POST":
        try:
            return redirect(link("build", name=_build(form, _findings(base))), 303)
        except burnbook.BurnbookError as error:
            problems = [
                one | {"file": None} if ".yaml" in one.get("file", "") else one
                for one in problems_of(error)
            ]
            status = status_of(error)
    for one in offered:
        one["packs"] = _packs_of(one["name"])
    return page(
        "compose.html",
        status,
        form=form,
        offered=offered,
        findings=_findings(base),
        glossary_of=installed_glossary,
        known_packs=site().pack_titles(),
        builds=workspace.builds.titles(),
        problems=problems,
    )


def _runs_of(build: str) -> Iterator[dict[str, Any]]:
    for run in site().open_build(build).manifest["runs"] if build else ():
        name = f"{build}:{run['name']}"
        files = [one for _, one in uploads.of_run(site().run(name).folder)[0]]
        within = site().workspace.builds.title(build)
        yield {
            "name": name,
            "title": run["source"],
            "method": run["method"],
            "files": files,
            "within": within,
        }


def _findings(build: str) -> list[types.FindingData]:
    return site().open_build(build).to_dict()["findings"] if build else []


def _packs_of(run: str) -> list[str]:
    try:
        packs = site().run(run).folder.to_dict().get("packs", ())
    except burnbook.BurnbookError:  # it is refused if it is chosen
        return []
    return list(map(site().workspace.packs.current, packs))


def _starting_form(base: str) -> Form:
    """That of an earlier build, or else of the runs that are ticked."""
    form: Form = MultiDict()
    runs = request.args.getlist("run")
    if base:
        built = site().open_build(base)
        about = site().workspace.builds.about(base)
        form.update(MultiDict(about.get("form", {})))
        runs = [f"{base}:{one['name']}" for one in built.manifest["runs"]]
        if "next" in request.args:
            form["to"] = ""
        for run, one in zip(runs, built.manifest["runs"], strict=True):
            for trait in about.get("traits", {}).get(one["source"], ()):
                form[f"{trait}:{run}"] = "yes"
        for at, finding in enumerate(_findings(base)):
            form[f"explanation:{at}"] = finding.get("explanation", "")
        form["previous"] = (
            base
            if "next" in request.args
            else site().workspace.builds.current(form.get("previous", ""))
        )
    set_all(form, "run", runs)
    set_all(form, "pack", (pack for run in runs for pack in _packs_of(run)))
    return form


def _years(form: Form) -> dict[str, int]:
    """An end that is left empty is that of the sources."""
    labels = (one["by"]["year"] for run in form.getlist("run") for one in site().run(run).series)
    known = [year for year in labels if isinstance(year, int)]
    return {
        end: whole(form.get(end, "").strip() or str(pick(known, default="")), end, 1000, 9999)
        for end, pick in (("from", min), ("to", max))
    }


def _build(form: Form, findings: list[types.FindingData]) -> str:
    workspace = site().workspace
    name, title = workspace.builds.free(form.get("name", ""))
    if not form.getlist("run"):
        raise Refusal(422, "usage", "no source is ticked", "Tick at least one run.", "run")
    years = _years(form)
    files: dict[str, Path] = {}
    sources = _sources(form, years, files)
    inventory: types.Document = {
        "format": 1,
        "inventory": title,
        "title": title,
        "years": years,
        "packs": form.getlist("pack"),
        "sources": sources,
        "explanations": [
            {key: part for key, part in finding.items() if key in ("code", "source", "years")}
            | {"text": text}
            for at, finding in enumerate(findings)
            if (text := form.get(f"explanation:{at}", "").strip())
            and finding.get("source") in (None, *(one["name"] for one in sources))
        ],
    }
    inventory |= {
        key: text
        for key in ("country", "version", "previous")
        if (text := form.get(key, "").strip())
    }
    if form.get("absent"):
        inventory["absent"] = {"notation": form["absent"], "reason": form.get("absent-reason", "")}
    folder = workspace.new_upload()
    try:
        for kind in ("nfr", "crt"):
            if own := [one for one in request.files.getlist(kind) if one.filename]:
                (folder / kind).mkdir()
                kept = {f"{kind}/{label}": path for path, label in uploads.keep(own, folder / kind)}
                inventory.setdefault("into", {})[kind] = (
                    list(kept) if kind == "crt" else next(iter(kept))
                )
                files |= kept
        site().build(inventory, name, files, progress(), language())
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    traits = {
        one["name"]: [key for key in ("key_category", "adds_to") if key in one] for one in sources
    }
    remembered = {key: form.getlist(key) for key in _REMEMBERED if key in form}
    workspace.builds.describe(name, title=title, form=remembered, traits=traits)
    return name


def _sources(form: Form, years: dict[str, int], files: dict[str, Path]) -> list[types.Document]:
    """Adds to `files` those that they name."""
    sources: dict[str, types.Document] = {}
    for run in form.getlist("run"):
        folder = site().run(run).folder
        title = run.partition(":")[2].rsplit(".", 2)[0] or site().workspace.runs.title(run)
        if (
            lost := set(_packs_of(run)) - set(form.getlist("pack"))
        ) and "without-packs" not in form:
            message = f"{title} was run with {', '.join(sorted(lost))}, which is not ticked"
            cure = "Tick it, or tick that packs may differ from the runs'."
            raise Refusal(422, "usage", message, cure, "pack")
        stem = plain_name(form.get(f"source:{run}", "").strip() or title, "source")
        taken = set(map(str.casefold, sources))
        name = next(one for one in numbered(stem) if one.casefold() not in taken)
        sources[name] = _source(folder, name, files)
        if ":" in run:  # its mapping has the years of the inventory that it was in
            sources[name]["methods"] = [
                {"method": folder.manifest["method"], "mapping": {"years": years}}
            ]
        sources[name] |= {
            key: True for key in ("key_category", "adds_to") if f"{key}:{run}" in form
        }
    for name, source in sources.items():
        if "adds_to" in source:
            source["adds_to"] = [other for other in sources if other != name]
    return list(sources.values())


def _source(run: burnbook.RunFolder, name: str, files: dict[str, Path]) -> types.Document:
    (activity, side_files), options, own = uploads.of_run(run), run.manifest["options"], []
    for path, label in activity:
        while label in files and (
            label in own or not filecmp.cmp(files[label], path, shallow=False)
        ):
            label = f"{name}/{label}"
        files[label] = path
        own.append(label)
    for label, path in side_files.items():
        if not filecmp.cmp(files.setdefault(label, path), path, shallow=False):
            message = f"two sources have different files called {label}"
            raise Refusal(422, "duplicate-name", message, "Rename one, and run it again.")
    files[mapping := f"{name}/mapping.yaml"] = run.path / "mapping.yaml"
    return {
        "name": name,
        "methods": [run.manifest["method"]],
        "files": own,
        "mapping": mapping,
        "skip_invalid": options["skip_invalid"],
        "uncertainty": options["uncertainty"]["activity"] if options["uncertainty"] else {},
    }
