"""What every format is read as: numbered rows of cells, a chunk at a time."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Location, Problem, counted
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.types.runs import FileDetailsData

LINE = "line"
FAULT = "fault"  # why a row is malformed; a chunk has this column only if some row is
ALIKE = "alike"  # how many rows one stands for; only a condensed chunk has this column
PREVIEW_ROWS = 200
CHUNK_CELLS = 1_000_000

Types = dict[str, pl.DataType]  # by column
Record = tuple[int, list[str]]  # a line's number and its cells, stripped
Merged = tuple[int, int, int, int]  # first line and column, last line and column


def refuse(code: str, message: str, cure: str, where: Location) -> NoReturn:
    raise InputError(Problem(code, message, cure, where))


def stacked(chunks: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """As one chunk, although each has its own types and list of words."""
    plain = (one.with_columns(pl.selectors.enum().cast(pl.String)) for one in chunks)
    return pl.concat(plain, how="diagonal_relaxed")


def rows_in(chunk: pl.DataFrame, mask: pl.Series | None = None) -> int:
    """How many rows of the file there are in a chunk, or in these rows of it."""
    if ALIKE not in chunk.columns:
        return chunk.height if mask is None else int(mask.sum())
    return int((chunk[ALIKE] if mask is None else chunk[ALIKE].filter(mask)).sum())


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Grid(ABC):
    """A chunk has the column `line`, and the cells in columns "0", "1"…, null where empty."""

    headed = False  # the first record is the headings, whatever it holds
    addressed = False  # each cell has its own place, so a row cannot have too many
    typed = False  # numbers come from the format, and not as someone typed them
    dots_are_decimal = True  # there is no ground to think that 1.234 means a thousand and more
    hidden = False

    def __init__(self, file: str, sheet: str | None = None) -> None:
        self.file, self.sheet = file, sheet
        self.origin = Location(file, sheet=sheet)  # differs for one of several tables in a zip
        # Known once the preview is read. Ranges are inclusive, and columns count from 0.
        self.merged: list[Merged] = []  # only the first cell of each holds a value
        self.hidden_lines: list[tuple[int, int]] = []  # hidden by hand or by a filter

    @property
    @abstractmethod
    def preview(self) -> list[Record]:
        """The first rows that are not empty."""

    @abstractmethod
    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]: ...

    def typed_chunks(self, first_line: int, width: int, expected: Types) -> Iterator[pl.DataFrame]:
        """The same, but text may come as the types that are `expected` by then, if it all fits."""
        return self.chunks(first_line, width)

    @property
    def shapes(self) -> Any:
        """Each row's shape, by its line less one; None for a format that has none."""
        return None

    def notices(self) -> list[Notice]:
        """What was assumed while reading."""
        return []

    def details(self) -> FileDetailsData:
        return {"sheet": self.sheet} if self.sheet else {}

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        file, sheet = self.origin.file, self.origin.sheet
        if sheet is None:
            return Location(file, line)
        if line and column is not None:
            return Location(file, sheet=sheet, cell=f"{column_letters(column)}{line}")
        return Location(file, sheet=sheet, row=line)

    def check_size(self, line: int, cells: list[str]) -> None:
        if len(cells) > limits.COLUMNS:
            message = f"there are more than {limits.COLUMNS:,} columns"
            refuse("limit", message, "Keep only the columns that are needed.", self.locate(line))
        if max(map(len, cells), default=0) > limits.CELL_CHARACTERS:
            self.refuse_long_cell(line)

    def refuse_long_cell(self, line: int) -> NoReturn:
        message = f"a cell is longer than {limits.CELL_CHARACTERS:,} characters"
        cure = "Look for a quotation mark that is never closed, or remove that column."
        refuse("limit", message, cure, self.locate(line))


def to_chunk(records: Iterable[Record], width: int) -> pl.DataFrame:
    rows = []
    for line, cells in records:
        fault = None
        if len(cells) < width or any(cells[width:]):
            fault = f"the line has {counted(len(cells), 'field')}, but the heading has {width}"
        rows.append((line, fault, *(cells + [""] * (width - len(cells)))[:width]))
    schema = pl.Schema(
        {LINE: pl.Int64, FAULT: pl.String} | {str(n): pl.String for n in range(width)}
    )
    chunk = pl.DataFrame(rows, schema=schema, orient="row").with_columns(
        pl.col(pl.String).replace("", None)
    )
    return chunk if chunk[FAULT].count() else chunk.drop(FAULT)


def number_text(number: float) -> str:
    """A true number as text that cannot be taken for grouped thousands, as 1.234 could."""
    if isinstance(number, int) or (number.is_integer() and abs(number) < 1e15):
        return str(int(number))
    text = repr(number)
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text


def number_texts(numbers: pl.Series) -> pl.Series:
    """`number_text` of a whole column."""
    texts = numbers.cast(pl.String).str.strip_suffix(".0")
    size = numbers.abs()
    if (has_three := texts.str.slice(-4, 1) == ".").any():
        texts = (texts + "0").zip_with(has_three, texts)
    if (is_zero := size == 0).any():
        texts = texts.set(is_zero.fill_null(False), "0")
    rare = (~size.is_between(1e-4, 1e15, "left") & ~is_zero).arg_true()  # Polars' form differs
    return texts.scatter(rare, list(map(number_text, numbers[rare]))) if len(rare) else texts
