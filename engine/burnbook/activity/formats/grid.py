"""What every format is read as: numbered rows of cells, a chunk at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NoReturn

import polars as pl

from burnbook import limits
from burnbook.errors import InputError, Location, Problem, counted
from burnbook.knowledge.rulesets.model import Notice
from burnbook.types.runs import FileDetailsData

LINE = "line"
FAULT = "fault"  # why a row is malformed; a chunk has this column only if some row is
PREVIEW_ROWS = 200

_CHUNK_CELLS = 1_000_000

Types = dict[str, pl.DataType]  # by column
Record = tuple[int, list[str]]  # a line's number and its cells, stripped


def refuse(code: str, message: str, cure: str, where: Location) -> NoReturn:
    raise InputError(Problem(code, message, cure, where))


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Grid(ABC):
    """A chunk has the column `line`, and the cells in columns "0", "1"…, null where empty."""

    headed = False  # the first record is the headings, whatever it holds
    typed = False  # numbers come from the format, and not as someone typed them
    dots_are_decimal = True  # there is no ground to think that 1.234 means a thousand and more
    hides_percentages = False  # a cell shown as 50 % comes as a bare 0.5
    hidden = False

    def __init__(self, file: str, sheet: str | None = None) -> None:
        self.file, self.sheet = file, sheet
        self.merged: list[tuple[int, int, int, int]] = []
        self.hidden_lines: list[tuple[int, int]] = []

    @property
    @abstractmethod
    def preview(self) -> list[Record]:
        """The first rows that are not empty."""

    @abstractmethod
    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]: ...

    def typed_chunks(self, first_line: int, width: int, expected: Types) -> Iterator[pl.DataFrame]:
        """The same, but text may come as the types that are `expected` by then, if it all fits."""
        return self.chunks(first_line, width)

    def notices(self) -> list[Notice]:
        """What was assumed while reading."""
        return []

    def details(self) -> FileDetailsData:
        return {"sheet": self.sheet} if self.sheet else {}

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        if self.sheet is None:
            return Location(self.file, line)
        if line and column is not None:
            return Location(self.file, sheet=self.sheet, cell=f"{column_letters(column)}{line}")
        return Location(self.file, sheet=self.sheet, row=line)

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


class RecordGrid(Grid):
    """A format that is read a row at a time. `read` starts again from the top."""

    typed = True

    def __init__(
        self, read: Callable[[], Iterator[Record]], file: str, sheet: str | None = None
    ) -> None:
        super().__init__(file, sheet)
        self._read = read

    def records(self) -> Iterator[Record]:
        for line, cells in self._read():
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                self.check_size(line, cells)
                yield line, cells

    @cached_property
    def preview(self) -> list[Record]:
        return list(islice(self.records(), PREVIEW_ROWS))

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        records = (record for record in self.records() if record[0] >= first_line)
        while some := list(islice(records, _CHUNK_CELLS // width)):
            # Each cell has its own address, so one beside the table shifts nothing.
            yield to_chunk(((line, (cells + [""] * width)[:width]) for line, cells in some), width)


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
