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


def read_manifest(folder: Path) -> ManifestData:
    path = folder / MANIFEST
    if not path.is_file():
        cure = "Name a folder that `burnbook run --out` wrote."
        raise InputError(
            Problem(
                "not-a-run",
                f"this is not a run folder: it has no {MANIFEST}",
                cure,
                Location(str(folder)),
            )
        )
    problems: list[Problem] = []
    try:
        manifest = json.loads(path.read_bytes())
        if not isinstance(manifest, dict):
            raise ValueError("it holds no keys")
        schemas.validate(located(manifest, Location(str(path))), "run", problems)
    except (OSError, ValueError, RecursionError) as error:
        problems.append(
            Problem(
                "altered-file", f"the manifest cannot be read: {error}", _CURE, Location(str(path))
            )
        )
    if problems:
        raise InputError(*problems)
    return cast(ManifestData, manifest)


def altered_files(folder: Path, manifest: ManifestData) -> Iterator[Problem]:
    def fault(name: str, what: str) -> Problem:
        return Problem("altered-file", f"this file {what}", _CURE, Location(str(folder / name)))

    if digest(manifest) != manifest["hash"]:
        yield fault(MANIFEST, "has been changed")
    rules = manifest["rules"]
    needed = [TOTALS, MAPPING, REJECTED, rules["ruleset"], *rules["parts"], *rules["packs"]]
    needed += [*rules.get("uses", {}).values(), *manifest.get("side_files", {}).values()]
    for entry in manifest["inputs"]:
        needed += [entry["path"], *(part["path"] for part in entry["rows"])]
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
