"""What a caller gives as activity files. Streams and frames are copied, to be read twice."""

import io
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import Any

import polars as pl

from burnbook.activity.formats import File
from burnbook.activity.formats.shapes.bundles import bundled
from burnbook.errors import InputError, Location, Problem
from burnbook.runs.from_python.table_kinds import adapter, with_named_index
from burnbook.support.writing import unwritable

_CHARACTERS_AT_ONCE = 1 << 20


@contextmanager
def as_files(sources: Sequence[Any]) -> Iterator[list[File]]:
    with ExitStack() as stack:
        files, copies = list[File](), dict[object, Path]()
        for given in sources:
            source, name = _pair(given) if isinstance(given, tuple) else (given, None)
            is_path = isinstance(source, str | PathLike)
            name = str(name or (source if is_path else _name(source, len(files))))
            if is_path and not Path(source).is_fifo():
                files.append(File(Path(source), name))
                continue
            if (key := str(source) if is_path else id(source)) not in copies:
                try:
                    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
                    copies[key] = Path(stack.enter_context(folder), "copy")
                    _copy(
                        stack.enter_context(open(source, "rb")) if is_path else source,
                        copies[key],
                        name,
                    )
                except OSError as error:
                    raise unwritable(error, f"a temporary copy of {name}") from None
            files.append(File(copies[key], name))
        yield stack.enter_context(bundled(files))


def _pair(given: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(given) != 2 or not isinstance(given[1], str | PathLike | None):
        cure = "Pass (file, name), or each file as an argument of its own."
        raise InputError(Problem("wrong-type", "a tuple must be a file and its name", cure))
    return given


def _is_stream(source: object) -> bool:
    return (
        isinstance(source, io.IOBase)
        or callable(getattr(type(source), "read", None))
        or hasattr(source, "readinto")
    )


def _name(source: object, position: int) -> str:
    own = getattr(source, "name", None) if _is_stream(source) else None
    return own if isinstance(own, str) else f"table {position + 1}"


def _copy(source: Any, target: Path, name: str) -> None:
    if not _is_stream(source):
        target.write_bytes(_as_parquet(source))
        return
    with target.open("wb") as copy:
        try:
            start = None
            with suppress(AttributeError, OSError):
                start = source.tell() if source.seekable() else None
            while piece := source.read(_CHARACTERS_AT_ONCE):
                copy.write(piece.encode() if isinstance(piece, str) else piece)
            if start is not None:  # so that it can be inspected, and then run
                source.seek(start)
        except ValueError as error:  # it is closed, or its text is in another encoding
            cure = "Pass a file that is open for reading, best in binary mode."
            raise InputError(
                Problem("unreadable-file", f"cannot be read: {error}", cure, Location(name))
            ) from None


def _as_parquet(table: Any) -> bytes:
    names, read, _ = adapter(with_named_index(table))
    if len(set(map(str, names))) < len(names):
        raise InputError(Problem("ambiguous-column", "two columns have one name", "Rename one."))
    columns = (read(name).alias(str(name)) for name in names)
    content = io.BytesIO()
    pl.DataFrame([one for one in columns if one.dtype != pl.Object]).write_parquet(content)
    return content.getvalue()
