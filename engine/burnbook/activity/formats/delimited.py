"""CSV and its kin.

Polars reads a block in which every line has the right fields. It would pad a short line with
nulls and lose count of lines, so any other block goes through the csv module.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from itertools import chain, islice, pairwise
from pathlib import Path

import polars as pl

from burnbook import limits
from burnbook.activity.formats.condensing import Condensed, condensed
from burnbook.activity.formats.content import size_of
from burnbook.activity.formats.grid import LINE, PREVIEW_ROWS, Grid, Record, Types, refuse, to_chunk
from burnbook.activity.formats.text import TextFile
from burnbook.activity.unit_words import unit_in
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.types.runs import FileDetailsData

_SEPARATORS = "\t;|,"  # a tie goes to the one least likely to be part of a cell
_NO_SEPARATOR = "\x1f"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_REGEX_COLUMNS = 200
_CONDENSED_BYTES = 16 << 20
_MISSES = 3  # blocks in a row that do not fit the expected types, before those are given up


class DelimitedGrid(Grid):
    def __init__(self, text: TextFile, separator: str | None) -> None:
        super().__init__(text.name)
        self.text = text
        hint = _HINT.match(text.sample)
        self._hinted = hint is not None
        self.separator = separator or (hint[1] if hint else _likeliest_separator(text.sample))
        if not self.separator.isascii() or self.separator in '"\n\r':
            cure = "Use a comma, a semicolon, a tab or |."
            refuse("usage", f"{self.separator!r} cannot separate fields", cure, self.locate())
        self.dots_are_decimal = self.separator in (",", _NO_SEPARATOR)

    def notices(self) -> list[Notice]:
        return self.text.notices()

    def details(self) -> FileDetailsData:
        separator: FileDetailsData = (
            {} if self.separator == _NO_SEPARATOR else {"separator": self.separator}
        )
        return {**super().details(), "encoding": self.text.encoding or "utf-8", **separator}

    @cached_property
    def preview(self) -> list[Record]:
        lines = self.text.sample.split("\n")[self._hinted : -1]
        return self._parse(lines, 1 + self._hinted, PREVIEW_ROWS)[0]

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        return self.typed_chunks(first_line, width, {})

    def typed_chunks(self, first_line: int, width: int, expected: Types) -> Iterator[pl.DataFrame]:
        line, pending = 1, b""
        for block, chunk in self._parsed_ahead(width, expected):
            if line < first_line or pending:
                *skipped, block = block.split(b"\n", max(first_line - line, 0))
                line, block, chunk, pending = line + len(skipped), pending + block, None, b""
            if not block:
                continue
            if chunk is None and self._is_regular(block, width):
                chunk = self._read(block, width, {})
            if chunk is not None:
                numbers = pl.int_range(line, line + chunk.height, dtype=pl.Int64, eager=True)
                chunk, line = chunk.with_columns(numbers.alias(LINE)), line + chunk.height
            else:
                lines = block.decode().split("\n")[:-1]
                records, used = self._parse(lines, line)
                chunk, line = to_chunk(records, width), line + used
                pending = "".join(f"{unfinished}\n" for unfinished in lines[used:]).encode()
            yield chunk
        if pending:
            cure = "Close it. If the file was cut short, get it again."
            refuse("malformed-line", "a quotation mark is never closed", cure, self.locate(line))

    def condensed_after(self, chunk: pl.DataFrame, amount: str) -> Condensed | None:
        text, path = self.text, self.text.content
        is_as_saved = text.encoding in (None, "utf-8") and not text.has_bare_returns
        if not (is_as_saved and isinstance(path, Path) and size_of(path) > _CONDENSED_BYTES):
            return None
        return condensed(path, self.separator, chunk, amount)

    def _parsed_ahead(
        self, width: int, expected: Types
    ) -> Iterator[tuple[bytes, pl.DataFrame | None]]:
        """Each block, with its typed rows if it fits. The next is parsed while one is in use."""
        misses, parsing = 0, None
        with ThreadPoolExecutor(1) as helper:

            def start(block: bytes) -> Future[pl.DataFrame | None] | None:
                is_hopeful = block and expected and misses < _MISSES
                return (
                    helper.submit(self._typed, block, width, dict(expected)) if is_hopeful else None
                )

            for block, following in pairwise(chain(self.text.blocks(), [b""])):
                parsing = parsing or start(block)
                chunk = parsing.result() if parsing else None
                misses = misses + bool(parsing) if chunk is None else 0
                parsing = start(following)
                yield block, chunk

    def _typed(self, block: bytes, width: int, types: Types) -> pl.DataFrame | None:
        """Polars refuses a long line, and a short or empty one leaves its last cell null."""
        is_plain = not (b'"' in block or block.startswith(b"\n") or block.endswith(b"\n\n"))
        chunk = self._read(block, width, types) if is_plain else None
        if chunk is not None and is_plain and not chunk[str(width - 1)].null_count():
            return chunk
        if not self._is_regular(block, width):
            return None
        return chunk if is_plain else self._read(block, width, types)

    def _is_regular(self, block: bytes, width: int) -> bool:
        """Whether each line is one row of `width` fields."""
        if b'"' in block:
            return self._well_quoted(block, width)
        separator = self.separator.encode()
        skeleton = block.translate(None, bytes(set(range(256)) - set(separator + b"\n")))
        return skeleton == (separator * (width - 1) + b"\n") * (len(skeleton) // width)

    def _read(self, block: bytes, width: int, types: Types) -> pl.DataFrame | None:
        schema = pl.Schema({str(n): types.get(str(n), pl.String) for n in range(width)})
        try:
            chunk = pl.read_csv(block, has_header=False, separator=self.separator, schema=schema)
        except pl.exceptions.PolarsError:
            return None
        has_quotes = b'"' in block
        # Only in a single column can a regular line be empty, which Polars may pass over.
        if _has_long_line(block) or (
            (has_quotes or width == 1) and chunk.height != block.count(b"\n")
        ):
            return None
        if has_quotes or b" " in block:
            chunk = chunk.with_columns(pl.col(pl.String).str.strip_chars().replace("", None))
        return chunk

    def _well_quoted(self, block: bytes, width: int) -> bool:
        if width > _REGEX_COLUMNS:
            return False
        between = rf"\x{ord(self.separator):02x}"
        field = rf'(?:"(?:[^"]|"")*"|[^"{between}]*)'
        lines = pl.Series([block[:-1].decode()]).str.split("\n").explode()
        return lines.str.contains(rf"^{field}(?:{between}{field}){{{width - 1}}}$").all()

    def _parse(
        self, lines: list[str], first: int, most: int | None = None
    ) -> tuple[list[Record], int]:
        """The records that are not empty, and how many lines are used: the last may go on."""
        reader = csv.reader(
            (f"{line}\n" for line in lines),
            delimiter=self.separator,
            skipinitialspace=True,
            strict=True,
        )
        records: list[Record] = []
        used = 0
        while used < len(lines) and len(records) != most:
            try:
                cells = next(reader)
            except csv.Error as error:
                if "end of data" in str(error):
                    break
                if "limit" in str(error):
                    self.refuse_long_cell(first + used)
                cells = self._lenient(lines[used : reader.line_num], first + used)
            self.check_size(first + used, cells)
            if any(cells := [cell.strip() for cell in cells]):
                records.append((first + used, cells))
            used = reader.line_num
        return records, used

    def _lenient(self, lines: list[str], line: int) -> list[str]:
        """A line with text after a closing quote, which is harmless outside a number."""
        between = re.escape(self.separator)
        if len(lines) > 1 or re.search(rf'(^|{between}) *"[-+\d.,]*"[\d.]', lines[0]):
            cure = 'Close the quotation, and double any quotation mark inside it: "".'
            refuse("malformed-line", "the quotation marks do not pair up", cure, self.locate(line))
        return next(csv.reader(lines, delimiter=self.separator, skipinitialspace=True))


def _has_long_line(block: bytes) -> bool:
    """True of any block with a cell over the limit: such a cell spans one of these stretches."""
    stretch = limits.CELL_CHARACTERS // 2
    starts = range(0, len(block), stretch)
    return any(block.find(b"\n", start, start + stretch) < 0 for start in starts)


def _likeliest_separator(sample: str) -> str:
    lines = list(islice((line for line in sample.split("\n") if line.strip()), PREVIEW_ROWS))
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    best, best_rows = _NO_SEPARATOR, 0
    for separator in _SEPARATORS:
        counts = Counter(line.count(separator) for line in unquoted if separator in line)
        if counts and (rows := max(counts.values())) > best_rows:
            best, best_rows = separator, rows
    # Commas in a single column: the heading has none, or only the one before its unit.
    if best == "," and all(re.fullmatch(r"[-+\d., \xa0]*", line) for line in unquoted[1:]):
        _, comma, unit = unquoted[0].rpartition(", ")
        if "," not in unquoted[0] or (comma and unquoted[0].count(",") == 1 and unit_in(unit)):
            return _NO_SEPARATOR
    return best
