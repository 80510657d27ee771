"""Reviewers' comments and sign-offs."""

from dataclasses import dataclass, field
from typing import Any

from flask import request
from werkzeug.wrappers import Response

import burnbook
from burnbook import types
from burnbook_web import preferences
from burnbook_web.errors import Refusal
from burnbook_web.fields import mapping_in
from burnbook_web.pages.chrome import onwards
from burnbook_web.site import site


@dataclass(frozen=True)
class Review:
    """The notes that a page shows, and where a new one goes. A build keeps those of its runs."""

    kind: str
    name: str
    hash: str
    notes: list[types.NoteData]
    within: dict[str, object] = field(default_factory=dict)

    def on(self, **about: object) -> list[types.NoteData]:
        return [one for one in self.notes if one.get("about", {}) == self.within | about]

    def touching(self, **about: object) -> list[types.NoteData]:
        wanted = (self.within | about).items()
        return [one for one in self.notes if wanted <= one.get("about", {}).items()]

    @property
    def signed_by(self) -> list[str]:
        return list(dict.fromkeys(one["name"] for one in self.notes if one["kind"] == "sign-off"))


def _folder(kind: str, name: str) -> burnbook.RunFolder | burnbook.Build:
    return site().open_build(name) if kind == "builds" else site().run(name).folder


def review_of(kind: str, name: str) -> Review:
    name, colon, own = name.partition(":")
    folder = _folder(kind := "builds" if colon else kind, name)
    within: dict[str, object] = {}
    if isinstance(folder, burnbook.Build):
        for run in (one for one in folder.manifest["runs"] if one["name"] == own):
            within = {"source": run["source"], "method": run["method"]}
    return Review(kind, name, folder.manifest["hash"], folder.notes(), within)


def add_note(kind: str, name: str) -> Response:
    form, folder = request.form, _folder(kind, site().workspace.shelves[kind].current(name))
    if ":" in name or folder.manifest["hash"] != form.get("hash"):
        message = "this is no longer what you were looking at"
        raise Refusal(409, "conflict", message, "Nothing is saved. Open it again.")
    about: Any = mapping_in(form.get("about", "{}"))
    note = folder.add_note(
        form.get("reviewer", ""), form.get("text", ""), about=about, sign_off="sign" in form
    )
    preferences.remember(response := onwards(), "name", note["name"])
    return response
