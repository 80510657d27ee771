"""Rows that are not data: empty ones, and notes under the table."""

import re

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.headings import is_numeric
from burnbook.activity.vocabulary import any_of

_NOTE_WORD = re.compile(rf"{any_of('note')}\s*[:.]", re.IGNORECASE)
_NOTE_SIGN = re.compile(r"[*†¹²³#©]|\(?\w\)")
_SENTENCE_WORDS = 4
_NOTES_SOUGHT = 50


def cell_columns(chunk: pl.DataFrame) -> list[str]:
    return [name for name in chunk.columns if name.isdigit()]


def without_empty_rows(chunk: pl.DataFrame) -> pl.DataFrame:
    columns = cell_columns(chunk)
    if not all(chunk[name].null_count() for name in columns):
        return chunk
    return chunk.filter(pl.any_horizontal(pl.col(columns).is_not_null()))


def trailing_notes(chunk: pl.DataFrame) -> int:
    """How many of the last rows are notes, supposing that the table ends here."""
    tail = chunk.tail(_NOTES_SOUGHT + 1)
    lines = tail[LINE].to_list()
    rows = [
        [str(cell) for cell in row if cell is not None]
        for row in tail.select(cell_columns(tail)).rows()
    ]
    single_column = len(cell_columns(tail)) == 1
    notes = 0
    for count, position in enumerate(range(len(rows) - 1, -1, -1), 1):
        cells = rows[position]
        wordy = not any(map(is_numeric, cells[1:])) and re.search(r"[^\W\d]{2}", " ".join(cells))
        if _NOTE_WORD.match(cells[0]) or (wordy and _NOTE_SIGN.match(cells[0])):
            notes = count
        elif not wordy or is_numeric(cells[0]) or single_column:
            break
        else:
            # Plain words may be a row that lacks its numbers, unless they stand apart or run on.
            apart = position > 0 and lines[position] > lines[position - 1] + 1
            length = min(len(cell.split()) for cell in cells)  # it may stand in two languages
            if (len(cells) == 1 and apart) or length >= _SENTENCE_WORDS * min(len(cells), 2):
                notes = count
    return notes
