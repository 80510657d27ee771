"""A text file in whatever encoding it was saved, as blocks of whole lines in UTF-8."""

import codecs
from collections.abc import Iterator
from functools import cached_property
from typing import NoReturn

from burnbook import limits
from burnbook.activity.formats.code_pages import Guess, guess_code_page
from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import refuse
from burnbook.errors import Location, quoted
from burnbook.knowledge.rulesets.remarks import Notice

BLOCK_BYTES = 8 << 20

_SAMPLE_BYTES = 256 << 10
_LONGEST_LINE = 100 * limits.CELL_CHARACTERS
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class TextFile:
    def __init__(self, content: Content, name: str, encoding: str | None) -> None:
        self.content, self.name = content, name
        self.guess: Guess | None = None
        self.has_bare_returns = False  # so its lines cannot be counted by their newlines
        with content.open("rb") as stream:
            start = stream.read(4096)
        marked = next((known for mark, known in _MARKS if start.startswith(mark)), None)
        # None stands for ASCII so far: the first other byte will decide.
        self.encoding = marked or self._named(encoding) or _unmarked_utf16(start)

    def _named(self, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")  # refuses codecs that are not of text, such as zlib
            return encoding and codecs.lookup(encoding).name.removesuffix("-sig")
        except (LookupError, ValueError):
            cure = "Name one such as utf-8, cp1251 or cp1252."
            refuse("encoding", f"unknown encoding {quoted(encoding)}", cure, Location(self.name))

    @cached_property
    def sample(self) -> str:
        with self.content.open("rb") as stream:  # JSON is often saved as one long line
            is_json = (
                stream.read(64).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \r\n").startswith((b"[", b"{"))
            )
        sample = b""
        for block in self.blocks(_SAMPLE_BYTES, any_length=is_json):
            if len(sample := sample + block) >= _SAMPLE_BYTES // 2:
                break
        return sample.decode()

    def notices(self) -> list[Notice]:
        return [self.guess.notice(self.name)] if self.guess else []

    def blocks(self, size: int | None = None, *, any_length: bool = False) -> Iterator[bytes]:
        """Each ends with a newline, which is the only line end left in it."""
        first, rest = True, b""
        longest = limits.JSON_BYTES if any_length else _LONGEST_LINE
        wide = self.encoding is not None and self.encoding.startswith(("utf-16", "utf-32"))
        for data in self._pieces(BLOCK_BYTES if any_length else size or BLOCK_BYTES, wide):
            # A \r at the very end may be the first half of \r\n.
            end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
            block, rest = (rest + memoryview(data)[:end], data[end:]) if end else (b"", rest + data)
            if len(rest) > longest:
                message = f"a line is longer than {longest:,} bytes"
                refuse("limit", message, "Check that the file is a table.", Location(self.name))
            if block:
                yield self._finished(block, wide, first)
                first = False
        if rest:
            yield self._finished(rest + b"\n", wide, first)

    def _pieces(self, size: int, wide: bool) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding or "")() if wide else None
        with self.content.open("rb") as stream:
            try:
                # The first are small: what they show of the columns speeds up the rest.
                while data := stream.read(min(size, 10 * stream.tell() or _SAMPLE_BYTES)):
                    yield decoder.decode(data).encode() if decoder else data
                if decoder:
                    decoder.decode(b"", final=True)
            except UnicodeError:
                message = f"the text is not valid {self.encoding}"
                refuse(
                    "encoding",
                    message,
                    "The file may be cut short: get it again.",
                    Location(self.name),
                )

    def _finished(self, block: bytes, is_utf8: bool, first: bool) -> bytes:
        if not is_utf8 and not block.isascii():
            block = self._as_utf8(block)
        if b"\0" in block:
            cure = "Give a CSV, xlsx, xlsb, xls, ods, Parquet or JSON file."
            refuse(
                "unknown-format",
                "this is not a text file, or is damaged",
                cure,
                Location(self.name),
            )
        if b"\r" in block:
            block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
            self.has_bare_returns |= b"\r" in block
            block = block.replace(b"\r", b"\n")
        return block.removeprefix(codecs.BOM_UTF8) if first else block

    def _as_utf8(self, block: bytes) -> bytes:
        try:
            text = block.decode(self.encoding or "utf-8")
        except UnicodeDecodeError as error:
            if self.encoding or _is_partly_utf8(block, error.start):
                self._refuse_bytes(block, error.start)
            self.guess = guess_code_page(block)
            self.encoding = self.guess.encoding
            return block.decode(self.encoding, errors="replace").encode()
        self.encoding = self.encoding or "utf-8"
        return block if self.encoding == "utf-8" else text.encode()

    def _refuse_bytes(self, block: bytes, position: int) -> NoReturn:
        bad = block[block.rfind(b"\n", 0, position) + 1 : position + 1]
        with self.content.open("rb") as stream:
            line = next((n for n, raw in enumerate(stream, 1) if raw.startswith(bad)), None)
        message = f"the text is not valid {self.encoding or 'utf-8'} here"
        cure = "Save the whole file in one encoding, or name it with --encoding."
        refuse("encoding", message, cure, Location(self.name, line))


def _is_partly_utf8(block: bytes, first_fault: int) -> bool:
    """By chance a code page may spell a character of UTF-8, but not a line of them, or most."""
    if not block[: block.rfind(b"\n", 0, first_fault) + 1].isascii():
        return True
    text = block.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return text.count("\ufffd") * 2 <= beyond_ascii


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 10 < len(start) or min(even, odd) * 10 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
