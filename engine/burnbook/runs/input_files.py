"""What must hold of a run's files as wholes: each is given once, and stays as it is."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BufferedReader
from typing import cast

from burnbook.activity.formats import File
from burnbook.errors import InputError, Location, Problem
from burnbook.knowledge.rulesets.remarks import Notice


def check_files(files: Sequence[File]) -> None:
    if not files:
        raise InputError(Problem("usage", "no activity file is given", "Name at least one."))
    seen = set()
    for file in files:
        if (path := file.path.resolve()) in seen:
            raise InputError(
                Problem("usage", "this file is given twice", "Name it once.", Location(file.name))
            )
        seen.add(path)


def same_contents(files: Sequence[File]) -> Iterator[Notice]:
    by_size: dict[int, list[File]] = {}
    for file in files:
        by_size.setdefault(file.path.stat().st_size, []).append(file)
    for alike in (some for some in by_size.values() if len(some) > 1):
        first: dict[bytes, File] = {}
        for file in alike:
            with file.open() as stream:
                twin = first.setdefault(
                    hashlib.file_digest(cast(BufferedReader, stream), "sha256").digest(), file
                )
            if twin is not file:
                message = f"{file.name} has the same content as {twin.name}, and both are counted."
                yield Notice("same-content", message)


@contextmanager
def unchanged(file: File) -> Iterator[None]:
    """Any fault met in a file that changed meanwhile is beside the point, so this one wins."""
    before = _state(file)
    try:
        yield
    finally:
        if _state(file) != before:
            cure = "Wait until whatever writes it has finished, and run again."
            where = Location(file.name)
            raise InputError(
                Problem("file-changed", "the file changed while it was read", cure, where)
            ) from None


def _state(file: File) -> tuple[int, ...]:
    with suppress(OSError):
        found = file.path.stat()
        return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
    return ()
