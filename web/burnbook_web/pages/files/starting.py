"""Where a run starts: from an upload, or from the files of an earlier run."""

import shutil
from pathlib import Path

from flask import redirect, request
from werkzeug.wrappers import Response

import burnbook
from burnbook_web.errors import writing
from burnbook_web.factors import methods_by_ruleset
from burnbook_web.failures import problems_of
from burnbook_web.pages.files.drafts import MAPPING, Start
from burnbook_web.rendering import download, link, page
from burnbook_web.site import site
from burnbook_web.storage import uploads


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
        methods=methods_by_ruleset(site().library(packs)),
        chosen=request.values.get("method"),
        packs=packs,
        known_packs=site().pack_titles(),
        mappings=site().workspace.mappings.titles(),
        problems=problems,
    )


def _take_upload() -> Path:
    packs, workspace = request.form.getlist("pack"), site().workspace
    method = site().library(packs).method(request.form.get("method", ""))
    saved = request.form.get("saved") and workspace.mappings.require(request.form["saved"])
    folder = workspace.new_upload()
    names = [name for _, name in uploads.keep(request.files.getlist("file"), folder)]
    title = (names[0].rpartition(".")[0] or names[0]).strip() or "run"
    fields = {"name": workspace.runs.free(title)[1]}
    if mapping := request.files.get("mapping"):
        with writing():
            mapping.save(folder / MAPPING)
    elif saved:
        fields["start"] = request.form["saved"]
    Start(method.name, packs, names, fields=fields).save(folder)
    return folder


def again(name: str) -> Response:
    workspace = site().workspace
    run = site().run(name := workspace.runs.current(name)).folder
    (files, side_files), manifest = uploads.of_run(run), run.manifest
    files += [(path, label) for label, path in side_files.items()]
    start = Start(
        manifest["method"],
        [],
        [label for _, label in files],
        side_files=list(side_files),
        origin=name,
    )
    start.fields["name"] = workspace.runs.free(workspace.runs.title(name)[:180])[1]
    start.fields |= {"skip_invalid": "yes"} if manifest["options"]["skip_invalid"] else {}
    if options := manifest["options"]["uncertainty"]:
        start.fields |= {f"spread:{key}": one for key, one in options["activity"].items()}
        start.fields["intervals"] = "yes"
        start.sampling = {key: one for key, one in options.items() if key != "activity"}
    paths = manifest["rules"]["packs"]
    packs, folder = site().load(run.path / path for path in paths).packs(), workspace.new_upload()
    with writing():
        for (source, _), (target, _) in zip(
            files, uploads.kept_files(folder, start.files), strict=True
        ):
            shutil.copyfile(source, target)
        shutil.copyfile(run.path / MAPPING, folder / MAPPING)
        for pack, path in zip(packs, paths, strict=True):
            start.packs.append(now := workspace.packs.current(pack))
            if now not in site().pack_names():
                (folder / path).parent.mkdir(parents=True)
                shutil.copyfile(run.path / path, folder / path)
                start.own_packs[now] = path
    start.save(folder)
    return redirect(link("reading", name=folder.name), 303)


def download_mapping(name: str) -> Response:
    source = site().workspace.mappings.require(name)
    return download(source.name, lambda path: shutil.copyfile(source, path))
