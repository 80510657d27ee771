"""The manifest of a run folder: what was run, with what, and a hash of every file."""

import hashlib
import json
import platform
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from burnbook.errors import InputError, Location, Problem
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import located
from burnbook.knowledge.graph import Graph
from burnbook.types.runs import ManifestData, RecipeData

MANIFEST = "manifest.json"
BUILD = "build.json"  # the manifest of a build
TOTALS = "totals.json"
MAPPING = "mapping.yaml"
REJECTED = "rejected.csv"

_CURE = "Restore the folder from a copy, or run again."


def file_hash(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def digest(manifest: Mapping[str, object]) -> str:
    """The run's own hash, which covers the manifest and so every file."""
    rest = {key: value for key, value in manifest.items() if key != "hash"}
    return hashlib.sha256(json.dumps(rest, sort_keys=True).encode()).hexdigest()


def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("burnbook", "polars", "numpy")}
    return {"python": platform.python_version()} | libraries


def about_method(graph: Graph) -> RecipeData:
    return {
        "method": graph.name,
        "versions": versions(),
        "needs_plugins": bool(graph.externals),
        "plugins": {
            name: {
                "plugin": one.plugin,
                "version": one.version,
                "arguments": list(one.arguments),
                "unit": one.unit,
            }
            for name, one in graph.ruleset.signatures.items()
        },
    }


def write_json(path: Path, data: Any) -> None:
    path.write_text(
        json.dumps(data, ensure_ascii=False, indent=1, allow_nan=False) + "\n",
        encoding="utf-8",
        newline="\n",
    )


def seal(folder: Path, data: Mapping[str, object], name: str = MANIFEST) -> None:
    """Write the manifest, with a hash of every file and of itself."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    data = {**data, "files": {one.relative_to(folder).as_posix(): file_hash(one) for one in paths}}
    write_json(folder / name, {**data, "hash": digest(data)})


def read_manifest(folder: Path) -> ManifestData:
    if not (folder / MANIFEST).is_file():
        cure = "Name a folder that `burnbook run --out` wrote."
        if (folder / BUILD).is_file():
            cure = f"This is a build. Name one of the folders in {folder / 'runs'}."
        raise InputError(
            Problem(
                "not-a-run",
                f"this is not a run folder: it has no {MANIFEST}",
                cure,
                Location(str(folder)),
            )
        )
    return cast(ManifestData, read_sealed(folder / MANIFEST, "run"))


def read_sealed(path: Path, schema: str) -> Any:
    problems: list[Problem] = []
    try:
        manifest = json.loads(path.read_bytes())
        if not isinstance(manifest, dict):
            raise ValueError("it holds no keys")
        schemas.validate(located(manifest, Location(str(path))), schema, problems)
    except (OSError, ValueError, RecursionError) as error:
        problems.append(
            Problem(
                "altered-file", f"the manifest cannot be read: {error}", _CURE, Location(str(path))
            )
        )
    if problems:
        raise InputError(*problems)
    return manifest


def altered_files(folder: Path, manifest: ManifestData) -> Iterator[Problem]:
    rules = manifest["rules"]
    needed = [TOTALS, MAPPING, REJECTED, rules["ruleset"], *rules["parts"], *rules["packs"]]
    needed += [*rules.get("uses", {}).values(), *manifest.get("side_files", {}).values()]
    for entry in manifest["inputs"]:
        needed += [entry["path"], *(part["path"] for part in entry["rows"])]
    return broken_seals(folder, manifest, needed)


def broken_seals(
    folder: Path, manifest: Mapping[str, Any], needed: list[str], own: str = MANIFEST
) -> Iterator[Problem]:
    def fault(name: str, what: str) -> Problem:
        return Problem("altered-file", f"this file {what}", _CURE, Location(str(folder / name)))

    if digest(manifest) != manifest["hash"]:
        yield fault(own, "has been changed")
    for name in dict.fromkeys([*manifest["files"], *needed]):
        path = folder / name
        if name not in manifest["files"]:
            yield fault(name, "has no hash in the manifest")
        elif not path.resolve().is_relative_to(folder.resolve()):
            yield fault(name, "is a link to outside the folder")
        elif not path.is_file():
            yield fault(name, "is missing")
        elif file_hash(path) != manifest["files"][name]:
            yield fault(name, "has been changed")
