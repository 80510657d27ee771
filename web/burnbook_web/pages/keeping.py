"""Renaming, and the bin."""

import re

from flask import redirect, request
from werkzeug.wrappers import Response

from burnbook_web.errors import Refusal
from burnbook_web.rendering import link, page
from burnbook_web.site import site
from burnbook_web.storage.shelves import in_bin

_PAGES = {"runs": "run", "builds": "build", "packs": "pack"}


def follow_renaming() -> Response | None:
    """An older page, such as one that Back shows, still finds what has been renamed."""
    view, values = (request.endpoint or "").rpartition(".")[2], request.view_args or {}
    kind = re.search(r"/(runs|builds|packs)/<name>", str(request.url_rule))
    if not kind or view.startswith("api_") or request.method != "GET":
        return None
    name, colon, own = values["name"].partition(":")
    if (now := site().workspace.shelves["builds" if colon else kind[1]].current(name)) == name:
        return None
    query = request.query_string.decode("latin-1")
    return redirect(link(view, **values | {"name": now + colon + own}) + f"?{query}" * bool(query))


def _page_of(kind: str, name: str) -> str:
    return link(_PAGES[kind], name=name) if kind in _PAGES else link("upload")


def _match_pack(name: str) -> None:
    """A pack states its own name, which traces show. Its comments are kept."""
    workspace = site().workspace
    version, text = workspace.pack_version(name), workspace.pack_path(name).read_text("utf-8-sig")
    renamed = re.sub(r"(?m)^pack:.*$", lambda line: f'pack: "{name}"', text, count=1)
    if not re.search(rf"(?m)^pack: *.?{re.escape(name)}.? *$", text) and renamed != text:
        workspace.save_pack(name, renamed, version)


def rename(kind: str, name: str) -> Response:
    name = site().workspace.shelves[kind].rename(name, request.form.get("name", ""))
    if kind == "packs":
        _match_pack(name)
    return redirect(_page_of(kind, name), 303)


def discard(kind: str, name: str) -> Response:
    site().workspace.shelves[kind].discard(name)
    return redirect(link("the_bin"), 303)


def the_bin() -> Response:
    workspace = site().workspace
    labels = in_bin(workspace.folder)
    if request.method != "POST":
        return page("bin.html", labels=labels)
    if not (label := labels.get(place := request.form.get("restore", ""))):
        raise Refusal(404, "unknown-name", "this is no longer in the bin", "Look among the others.")
    name = workspace.shelves[label["kind"]].take_back(workspace.folder / "bin" / place, label)
    if label["kind"] == "packs" and name != label["name"]:
        _match_pack(name)
    return redirect(_page_of(label["kind"], name), 303)
