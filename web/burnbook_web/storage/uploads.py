"""Uploaded files, kept under names of our own. They are only ever read as data."""

import re
from pathlib import Path

from werkzeug.datastructures import FileStorage

import burnbook
from burnbook_web.errors import Refusal, writing


def shown_name(upload: FileStorage) -> str:
    name = re.split(r"[/\\]", upload.filename or "")[-1]
    return "".join(filter(str.isprintable, name))[-100:] or "upload"


def kept_files(folder: Path, names: list[str]) -> list[tuple[Path, str]]:
    """Each file's path, with the name to show for it."""
    return [(folder / f"file-{at}", name) for at, name in enumerate(names)]


def keep(uploads: list[FileStorage], folder: Path) -> list[tuple[Path, str]]:
    if not (uploads := [one for one in uploads if one.filename]):
        raise Refusal(422, "usage", "no file is chosen", "Choose a file.", "file")
    kept = kept_files(folder, [shown_name(one) for one in uploads])
    with writing():
        for upload, (path, _) in zip(uploads, kept, strict=True):
            upload.save(path)
    return kept


def of_run(run: burnbook.RunFolder) -> tuple[list[tuple[Path, str]], dict[str, Path]]:
    """The activity files in a run's folder, and the other files that its mapping names."""
    run.to_dict()  # refuses an altered folder
    manifest = run.manifest
    files = [
        (run.path / one["path"], one["name"]) for one in manifest["inputs"] if "filled" not in one
    ]
    return files, {name: run.path / path for name, path in manifest.get("side_files", {}).items()}


def by_name(files: list[tuple[Path, str]]) -> dict[str, Path]:
    """The only files that a request's mapping or inventory may name."""
    return {name: path for path, name in files}
