"""What the workspace keeps of one kind: its titles, renaming, and the bin."""

import json
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock

from burnbook import text
from burnbook_web import limits
from burnbook_web.errors import Refusal, writing

# The paths that make up one of each kind, with the main one first.
KINDS = {
    "runs": ("{}", "{}.notes.jsonl"),
    "builds": ("{}", "{}.notes.jsonl"),
    "packs": ("{}.yaml", "history/{}"),
    "mappings": ("{}.yaml",),
}
NAME = re.compile(r"[^\W_][\w.-]{0,79}(?<!\.)")

_CATALOGUE, _LABEL = "catalogue.json", "label.json"
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)  # no file's name on Windows


def checked(name: str, field: str) -> str:
    if not NAME.fullmatch(name) or len(name.encode()) > 200:
        cure = "Use up to 80 letters, digits, - and _."
        raise Refusal(422, "bad-name", f"{name[:80]!r} cannot be a name", cure, field)
    return name


def tidy_title(typed: str, field: str = "name") -> str:
    kept = (one for one in unicodedata.normalize("NFC", typed) if unicodedata.category(one) != "Cs")
    title = " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", "".join(kept)).split())
    if not title:
        raise Refusal(422, "bad-name", "the name is empty", "Give one.", field)
    if len(title) > limits.TITLE_CHARACTERS:
        message = f"a name is limited to {limits.TITLE_CHARACTERS} characters"
        raise Refusal(422, "limit", message, "Shorten it.", field)
    return title


def plain_name(title: str, otherwise: str) -> str:
    """As near to the title as a file's name can be."""
    name = re.sub(r"[^\w-]+", "-", title).strip("-_")[:44].strip("-") or otherwise
    return f"{name}-{otherwise}" if _DEVICES.fullmatch(name) else name


def numbered(stem: str) -> Iterator[str]:
    """The names to try in turn: the stem, then stem-2 and so on."""
    return (stem + f"-{at}" * (at > 1) for at in count(1))


class Shelf:
    """A thing's `name` is that of its file and its address. Its `title` is what people typed."""

    def __init__(self, workspace: Path, kind: str) -> None:
        self.workspace, self.kind, self.folder = workspace, kind, workspace / kind

    def paths(self, name: str) -> list[Path]:
        return [self.folder / one.format(checked(name, "name")) for one in KINDS[self.kind]]

    def has(self, name: str) -> bool:
        return self.paths(name)[0].exists()

    def names(self) -> list[str]:
        main = {"runs": "*/manifest.json", "builds": "*/build.json"}.get(self.kind)
        paths = self.folder.glob(main or "*.yaml")
        return sorted(
            filter(NAME.fullmatch, (one.parent.name if main else one.stem for one in paths))
        )

    def _entries(self) -> dict[str, dict[str, Any]]:
        try:
            return dict(_read(self.workspace / _CATALOGUE).get(self.kind, {}))
        except Refusal:  # titles are lacking, and writing says why
            return {}

    def about(self, name: str) -> dict[str, Any]:
        return {"title": name, **self._entries().get(name, {})}

    def title(self, name: str) -> str:
        return str(self.about(name)["title"])

    def titles(self) -> dict[str, str]:
        entries = self._entries()
        return {name: entries.get(name, {}).get("title", name) for name in self.names()}

    def current(self, name: str) -> str:
        """What has become of a name that an older page or run knows."""
        if NAME.fullmatch(name) and self.has(name):
            return name
        entries = self._entries().items()
        return next((new for new, one in entries if name in one.get("was", ())), name)

    def free(self, typed: str, instead_of: str = "") -> tuple[str, str]:
        """A name and a title that nothing else has."""
        title = tidy_title(typed)
        others = {name: one for name, one in self.titles().items() if name != instead_of}
        stem, taken = plain_name(title, self.kind[:-1]), {name.casefold() for name in others}
        name = next(
            one
            for one in numbered(stem)
            if one == instead_of
            or not (one.casefold() in taken or any(path.exists() for path in self.paths(one)))
        )
        titles = (title + f" ({at})" * (at > 1) for at in count(1))
        return name, next(one for one in titles if one not in others.values())

    @contextmanager
    def _changing(self) -> Iterator[dict[str, dict[str, Any]]]:
        with writing():
            self.folder.mkdir(parents=True, exist_ok=True)
            with FileLock(self.workspace / ".lock", timeout=10):
                catalogue = {"format": 1, **_read(path := self.workspace / _CATALOGUE)}
                entries = catalogue[self.kind] = self._entries()
                yield entries
                text.save(json.dumps(catalogue, ensure_ascii=False, indent=1), path, overwrite=True)

    def describe(self, name: str, **about: Any) -> None:
        with self._changing() as entries:
            entries[name] = about

    def require(self, name: str) -> Path:
        if not self.has(name):
            noun = self.kind[:-1]
            cure = f"See the list of {self.kind}, or the bin."
            raise Refusal(404, f"unknown-{noun}", f"there is no {noun} {name}", cure)
        return self.paths(name)[0]

    def rename(self, name: str, typed: str) -> str:
        with self._changing() as entries:
            self.require(name)
            new, title = self.free(typed, name)
            _move(self.paths(name), self.paths(new))
            about = entries.pop(name, {})
            entries[new] = about | {"title": title, "was": [*about.get("was", ()), name]}
        return new

    def discard(self, name: str) -> None:
        with self._changing() as entries:
            self.require(name)
            place = self.workspace / "bin" / secrets.token_hex(8)
            time = datetime.now(UTC).isoformat(timespec="seconds")
            label = {"title": name, **entries.pop(name, {})}
            about = {"format": 1, "kind": self.kind, "name": name, "time": time, "about": label}
            text.save(json.dumps(about, ensure_ascii=False, indent=1), place / _LABEL)
            _move(self.paths(name), Shelf(place, self.kind).paths(name))

    def take_back(self, place: Path, label: dict[str, Any]) -> str:
        with self._changing() as entries:
            old, about = label["name"], label["about"]
            name, title = self.free(about["title"])
            if not any(path.exists() for path in self.paths(old)):
                name = old
            _move(Shelf(place, self.kind).paths(old), self.paths(name))
            entries[name] = about | {"title": title}
            shutil.rmtree(place)
        return name


def in_bin(workspace: Path) -> dict[str, dict[str, Any]]:
    """The label of each thing in it, by its folder's name, the latest first."""
    found = {}
    for path in (workspace / "bin").glob(f"*/{_LABEL}"):
        with suppress(Refusal, KeyError):
            label = _read(path)
            if Shelf(path.parent, label["kind"]).has(label["name"]):
                found[path.parent.name] = label
    return dict(sorted(found.items(), key=lambda one: one[1]["time"], reverse=True))


def _read(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, TypeError):
        message = f"the workspace's {path.name} cannot be read"
        raise Refusal(409, "damaged-file", message, "Restore it from a copy.") from None


def _move(sources: list[Path], targets: list[Path]) -> None:
    for source, target in zip(sources, targets, strict=True):
        if source.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
