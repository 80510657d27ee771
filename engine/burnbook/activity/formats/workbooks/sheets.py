"""A sheet as a grid, whichever format it came in."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import (
    CHUNK_CELLS,
    LINE,
    PREVIEW_ROWS,
    Grid,
    Merged,
    Record,
    column_letters,
    refuse,
)
from burnbook.errors import BurnbookError, Location

UNCALCULATED = "a formula that was never calculated"


@dataclass
class Sheet:
    cells: pl.DataFrame  # as a chunk, in the order of lines; an empty column may be absent
    merged: list[Merged] = field(default_factory=list)
    hidden_lines: list[tuple[int, int]] = field(default_factory=list)


@dataclass
class Extent:
    """How far the cells that hold something reach. Formatting alone does not count."""

    filled: int = 0
    last_line: int = 0
    last_column: int = 0

    def add(self, line: int, column: int, count: int = 1) -> None:
        self.filled += count
        if line > self.last_line:
            self.last_line = line
        if column > self.last_column:
            self.last_column = column

    def check(self, where: Location) -> None:
        """Before the cells are laid out: their rectangle is filled, however few they are."""
        most = max(limits.SPARSE_SHEET_CELLS, self.filled * limits.SHEET_SPARSENESS)
        most = min(most, limits.WORKBOOK_CELLS)
        if self.last_column >= limits.COLUMNS:
            cause = f"there are more than {limits.COLUMNS:,} columns"
        elif self.last_line * (self.last_column + 1) > most:
            cause = f"the sheet spans more than {most:,} cells"
        else:
            return
        reach = f"row {self.last_line} and column {column_letters(self.last_column)}"
        cure = "Delete any stray cells far from the table, or save the table as CSV."
        refuse("limit", f"{cause}: its values reach {reach}", cure, where)


@contextmanager
def reading(file: str, what: str = "workbook") -> Iterator[None]:
    try:
        yield
    except (BurnbookError, MemoryError):
        raise
    except BaseException as error:
        # Damage can surface anywhere in the libraries, and a panic in Rust is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cure = "Get it again, or open it in a spreadsheet and save it again."
        refuse("damaged-file", f"this {what} is damaged", cure, Location(file))


class SheetGrid(Grid):
    """The sheet is read whole, when its cells are first asked for."""

    addressed = typed = True

    def __init__(self, read: Callable[[], Sheet], file: str, sheet: str, *, hidden: bool) -> None:
        super().__init__(file, sheet)
        self._read, self.hidden = read, hidden

    @cached_property
    def _cells(self) -> pl.DataFrame:
        with reading(self.file):
            sheet = self._read()
        self.merged = sorted(one for one in set(sheet.merged) if one[:2] != one[2:])
        self.hidden_lines = _joined(sheet.hidden_lines)
        cells = _without_covered(sheet.cells, self.merged)
        if cells.width == 1:
            return cells.clear()
        texts = pl.exclude(LINE)
        long = cells.filter(pl.any_horizontal(texts.str.len_bytes() > limits.CELL_CHARACTERS))
        for line, row in _records(long):
            self.check_size(line, row)
        return cells.filter(pl.any_horizontal(texts.is_not_null()))

    @cached_property
    def preview(self) -> list[Record]:
        return list(_records(self._cells.head(PREVIEW_ROWS)))

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        # Each cell has its own address, so one beside the table shifts nothing.
        cells = _to_width(self._cells.filter(pl.col(LINE) >= first_line), width)
        return cells.iter_slices(CHUNK_CELLS // width)


def _to_width(cells: pl.DataFrame, width: int) -> pl.DataFrame:
    keys, present = [str(n) for n in range(width)], set(cells.columns)
    absent = [pl.lit(None, pl.String).alias(key) for key in keys if key not in present]
    return cells.with_columns(absent).select(LINE, *keys)


def _records(cells: pl.DataFrame) -> Iterator[Record]:
    width = max((int(key) + 1 for key in cells.columns if key != LINE), default=0)
    for line, *row in _to_width(cells, width).iter_rows():
        while row and row[-1] is None:
            row.pop()
        yield line, [cell or "" for cell in row]


def _joined(ranges: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    joined: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if joined and first <= joined[-1][1] + 1:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return joined


def within(cells: pl.DataFrame, ranges: list[Merged]) -> Iterator[tuple[str, pl.Series]]:
    """Each column that the ranges touch, and which of its cells lie in one."""
    if not ranges:
        return
    table = pl.DataFrame(ranges, ["top", "left", "bottom", "right"], orient="row")
    for key in cells.drop(LINE).columns:
        here = table.filter(pl.col("left") <= int(key), pl.col("right") >= int(key))
        if here.height:
            begun = here["top"].sort().search_sorted(cells[LINE], "right")
            yield key, begun > here["bottom"].sort().search_sorted(cells[LINE], "left")


def _without_covered(cells: pl.DataFrame, merged: list[Merged]) -> pl.DataFrame:
    """A spreadsheet may keep values under a merged cell, where nobody sees them."""
    below = [(top + 1, left, bottom, left) for top, left, bottom, _ in merged if bottom > top]
    beside = [(top, left + 1, bottom, right) for top, left, bottom, right in merged if right > left]
    return cells.with_columns(
        cells[key].set(covered, None) for key, covered in within(cells, below + beside)
    )
