"""The further files that a mapping names."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path, PurePosixPath

from burnbook.activity.formats import File
from burnbook.activity.mapping import FileMapping
from burnbook.errors import InputError, Location, Problem, quoted, suggest

Allowed = Mapping[str, str | PathLike[str]] | None  # by name; None allows any path


def named_path(name: str, where: Location, allowed: Allowed) -> Path:
    """A path is from the file that names it, or else from the current folder."""
    if allowed is None:
        return Path(where.file or "here").parent / name
    name = name if name in allowed else PurePosixPath(name).name  # an upload has no folder
    if name not in allowed:
        message, cure = f"no file {quoted(name)} is given", suggest(name, allowed, "The files")
        raise InputError(Problem("unreadable-file", message, cure, where if where.file else None))
    return Path(allowed[name])


def find_side_files(mapping: FileMapping, allowed: Allowed) -> dict[str, File]:
    found = {}
    for name, where in mapping.side_files().items():
        if not (path := named_path(name, where, allowed)).exists() and str(path) != name:
            cure = "A path is taken from the folder of the file that names it."
            raise InputError(Problem("unreadable-file", f"there is no file {path}", cure, where))
        found[name] = File(path, name)
    return found


def without_side_files(files: Sequence[File], side_files: Mapping[str, File]) -> list[File]:
    """One that a pattern such as *.csv took in is no activity, unless nothing else is."""
    paths = {one.path.resolve() for one in side_files.values()}
    return [file for file in files if file.path.resolve() not in paths] or list(files)
