"""What is slow to work out, kept on disk under a hash of all that it depends on.

An entry is data: it can hold only the classes that its reader lists. One that is missing, damaged
or unwritable is worked out afresh, so the cache can change the time taken and nothing else.
"""

import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

Kept = TypeVar("Kept")

_ENTRIES = 500
_DIGEST_BYTES = 32


def cached(
    key: object,
    compute: Callable[[], Kept],
    classes: Collection[type] = (),
    is_current: Callable[[Kept], bool] = lambda kept: True,
) -> Kept:
    """`key` is anything whose repr tells it from every other."""
    if (folder := _folder()) is None:
        return compute()
    path = folder / f"{hashlib.sha256(ascii((_engine(), key)).encode()).hexdigest()}.entry"
    with suppress(Exception):
        stored = path.read_bytes()
        if stored[:_DIGEST_BYTES] == _digest(path, payload := stored[_DIGEST_BYTES:]):
            kept: Kept = _Reader(payload, classes).load()
            if is_current(kept):
                return kept
    value = compute()
    with suppress(Exception):
        _write(path, pickle.dumps(value))
    return value


def _folder() -> Path | None:
    if (named := os.environ.get("BURNBOOK_CACHE")) is not None:
        return Path(named) if named else None
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    base = Path(usual or os.path.expanduser("~/.cache"))
    return base / "burnbook" if base.is_absolute() else None


@cache
def _engine() -> str:
    """A hash of the code and the definitions that any entry comes from."""
    engine, digest = Path(__file__).parents[1], hashlib.sha256(sys.version.encode())
    paths = [*engine.glob("*.py"), *Path(str(files("burnbook_schemas"))).glob("*.json")]
    paths += [
        path
        for stage in ("support", "language", "knowledge")
        for path in (engine / stage).rglob("*.py")
    ]
    for path in sorted([*paths, engine / "language" / "units.txt"]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _digest(path: Path, payload: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + payload).digest()


def _write(path: Path, payload: bytes) -> None:
    """An entry that two writers mix up fails its digest, so no lock is needed."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    path.write_bytes(_digest(path, payload) + payload)
    if len(entries := list(path.parent.glob(f"{'?' * 64}.entry"))) > _ENTRIES:
        for old in sorted(entries, key=lambda one: one.stat().st_mtime)[: _ENTRIES // 2]:
            old.unlink()


class _Reader(pickle.Unpickler):
    def __init__(self, payload: bytes, classes: Collection[type]) -> None:
        super().__init__(io.BytesIO(payload))
        self.classes = {(one.__module__, one.__qualname__): one for one in classes}

    def find_class(self, module: str, name: str) -> Any:
        return self.classes[module, name]
