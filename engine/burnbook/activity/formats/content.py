"""The bytes of one file, which lies on disk or was unpacked from an archive."""

import io
import tempfile
import weakref
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import Any, BinaryIO


class Scratch:
    """Room for unpacked files. It has no name on disk, so even a killed run leaves nothing."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 - open while any content needs it
        weakref.finalize(self, self._file.close)
        self._lock = Lock()
        self.size = 0

    def add(self, pieces: Iterable[bytes]) -> "Unpacked":
        start = self.size
        for piece in pieces:
            with self._lock:
                self._file.seek(self.size)
                self.size += self._file.write(piece)
        return Unpacked(self, start, self.size - start)

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(size)


@dataclass(frozen=True)
class Unpacked:
    scratch: Scratch
    start: int
    size: int

    def open(self, _mode: str) -> BinaryIO:
        return io.BufferedReader(_Window(self))


Content = Path | Unpacked


def size_of(content: Content) -> int:
    return content.stat().st_size if isinstance(content, Path) else content.size


class _Window(io.RawIOBase):
    def __init__(self, content: Unpacked) -> None:
        self.content, self.position = content, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if (position := offset + (0, self.position, self.content.size)[whence]) < 0:
            raise OSError("a position before the start of the file")
        self.position = position
        return position

    def readinto(self, buffer: Any) -> int:
        size = max(min(len(buffer), self.content.size - self.position), 0)
        buffer[:size] = self.content.scratch.read(self.content.start + self.position, size)
        self.position += size
        return size
