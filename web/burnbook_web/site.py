"""What the requests of one site share: its workspace, and the libraries and runs it has opened."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from flask import g

import burnbook
from burnbook import types
from burnbook_web import limits
from burnbook_web.errors import Refusal
from burnbook_web.storage.workspace import Workspace

_LIBRARIES_KEPT = 32
_RUNS_KEPT = 16


class OpenRun:
    """A run folder, with what is slow to work out from it kept."""

    def __init__(self, folder: burnbook.RunFolder) -> None:
        self.folder = folder
        self.grid_totals = lru_cache(maxsize=4)(folder.grid_totals)
        self.shapes = cache(folder.shapes)

    @cached_property
    def series(self) -> list[types.GroupData]:
        return self.folder.series()


class Site:
    def __init__(self, workspace: Workspace, loading: dict[str, Any], read_only: bool) -> None:
        self.workspace, self._loading, self.read_only = workspace, loading, read_only
        self.defaults = self.load()
        self._library = lru_cache(maxsize=_LIBRARIES_KEPT)(
            lambda packs: self.load(source for source, _ in packs)
        )
        self._run = lru_cache(maxsize=_RUNS_KEPT)(lambda path, _: OpenRun(self.open_run(path)))

    def load(self, packs: Iterable[str | Path | types.Document] = ()) -> burnbook.Library:
        return burnbook.load(packs, **self._loading)

    def open_run(self, path: Path) -> burnbook.RunFolder:
        return burnbook.open_run(path, plugins=self._loading["plugins"])

    def pack_names(self) -> list[str]:
        return list(dict.fromkeys([*self.workspace.packs.names(), *self.defaults.plugin_packs()]))

    def pack_titles(self) -> dict[str, str]:
        return {name: name for name in self.pack_names()} | self.workspace.packs.titles()

    def library(self, packs: list[str]) -> burnbook.Library:
        """The rules under these packs, as the packs stand now."""
        if len(packs) > limits.PACKS:
            message = f"over {limits.PACKS} packs are named"
            raise Refusal(422, "limit", message, "Name fewer.", "packs")
        names = map(self.workspace.packs.current, packs)
        return self._library(tuple(map(self._pack, names))) if packs else self.defaults

    def pack_source(self, name: str) -> str | Path:
        return self._pack(self.workspace.packs.current(name))[0]

    def _pack(self, name: str) -> tuple[str | Path, str]:
        if version := self.workspace.pack_version(name):
            return self.workspace.pack_path(name), version
        # The library would take a file of that name in the current folder for the plugin's pack.
        if name in self.defaults.plugin_packs() and not Path(name).is_file():
            return name, ""
        cure = f"Packs: {', '.join(self.pack_names()) or 'none'}."
        raise Refusal(404, "unknown-pack", f"there is no pack {name}", cure, "packs")

    def run(self, name: str) -> OpenRun:
        """Opened again, and so checked against its hashes, whenever a file of it has changed."""
        path = self.workspace.existing_run(name)
        states = ((one, one.lstat()) for one in sorted(path.rglob("*")))
        return self._run(path, tuple((one, s.st_size, s.st_ctime_ns) for one, s in states))

    def open_build(self, name: str) -> burnbook.Build:
        return burnbook.open_build(
            self.workspace.builds.require(name), plugins=self._loading["plugins"]
        )

    def build(
        self,
        inventory: types.Document,
        name: str,
        files: dict[str, Path],
        progress: Any,
        lang: str = "en",
    ) -> None:
        """The inventory can name these files, the workspace's packs, and a previous build."""
        known = {one: self.workspace.pack_path(one) for one in self.workspace.packs.names()}
        if isinstance(previous := inventory.get("previous"), str):
            files = files | {previous: self.workspace.builds.require(previous)}
        out = self.workspace.new("builds", name)
        burnbook.build(
            inventory, out, files=known | files, progress=progress, lang=lang, **self._loading
        )

    def listed_builds(self) -> list[dict[str, Any]]:
        listed = []
        for name in self.workspace.builds.names():
            entry: dict[str, Any] = {"name": name}
            with suppress(burnbook.BurnbookError):
                manifest = self.open_build(name).manifest
                entry |= {key: manifest.get(key) for key in ("inventory", "created", "hash")}
            listed.append(entry)
        return sorted(listed, key=lambda one: one.get("created", ""), reverse=True)

    def listed_runs(self) -> list[dict[str, Any]]:
        """Newest first. One whose manifest cannot be read has only its name."""
        listed = []
        for name in self.workspace.runs.names():
            entry: dict[str, Any] = {"name": name}
            with suppress(burnbook.BurnbookError):
                manifest = self.open_run(self.workspace.runs.require(name)).manifest
                entry |= {key: manifest.get(key) for key in ("method", "created", "hash")}
                entry["files"] = [one["name"] for one in manifest["inputs"]]
            listed.append(entry)
        return sorted(listed, key=lambda one: one.get("created", ""), reverse=True)


def site() -> Site:
    current: Site = g.burnbook_site
    return current
