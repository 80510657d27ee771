"""Files that wait to be run, and each state that their form has been in, so that Back works."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from werkzeug.datastructures import MultiDict

import burnbook
from burnbook import text, types
from burnbook_web.errors import Refusal
from burnbook_web.site import site
from burnbook_web.storage.uploads import by_name, kept_files
from burnbook_web.storage.workspace import UPLOAD_STATE

Form = MultiDict[str, str]

MAPPING = "mapping.yaml"  # to start from


@dataclass
class Start:
    method: str
    packs: list[str]
    files: list[str]
    mapping: types.Document = field(default_factory=dict)
    side_files: list[str] = field(default_factory=list)  # the last of `files`
    own_packs: dict[str, str] = field(default_factory=dict)  # of a run, that the workspace lacks
    fields: dict[str, str] = field(default_factory=dict)
    origin: str = ""  # the run that is being run again
    sampling: types.Document = field(default_factory=dict)  # as that run had it

    def save(self, folder: Path) -> None:
        text.save(json.dumps(asdict(self)), folder / UPLOAD_STATE)


class Draft:
    def __init__(self, name: str) -> None:
        self.folder = site().workspace.upload(name)
        self.start = Start(**json.loads((self.folder / UPLOAD_STATE).read_bytes()))
        kept = kept_files(self.folder, self.start.files)
        self.files = kept[: len(kept) - len(self.start.side_files)]
        self.named = by_name(kept)

    def library(self, packs: list[str]) -> burnbook.Library:
        own = self.start.own_packs
        if own.keys().isdisjoint(packs):
            return site().library(packs)
        return site().load(
            self.folder / own[name] if name in own else site().pack_source(name) for name in packs
        )

    def keep(self, form: Form) -> str:
        content = json.dumps(list(form.items(multi=True)))
        step = hashlib.sha256(content.encode()).hexdigest()[:16]
        text.save(content, self.folder / f"step-{step}", overwrite=True)
        return step

    def form(self, step: str) -> Form:
        if not (
            re.fullmatch("[0-9a-f]{16}", step) and (path := self.folder / f"step-{step}").is_file()
        ):
            raise Refusal(404, "unknown-upload", "this upload has no such step", "Go back.")
        return MultiDict(map(tuple, json.loads(path.read_bytes())))
