"""Rows that are not data: empty ones, notes under the table, and totals that would count twice."""

import re

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.header_rows import is_numeric

_TOTAL_WORDS = (
    r"(grand |sub-? ?)?totals?|sum|итого|всего|σύνολο|σύνολα|συνολο|razem|ogółem|gesamt|insgesamt"
    r"|summe|totale|totaal"
)
_TOTAL = rf"(?i)^(({_TOTAL_WORDS})(\W*|:.*|\W+(\(|[0-9]|(for|of|all|in|по|за|в) ).*)|.*\S total:?)$"
_NOTE_WORD = re.compile(
    r"(sources?|notes?|footnotes?|источники?|примечани[ея]|πηγή|fonte|quelle|źródło)\s*[:.]",
    re.IGNORECASE,
)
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
            if len(cells) == 1 and (apart or len(cells[0].split()) >= _SENTENCE_WORDS):
                notes = count
    return notes


def total_rows(chunk: pl.DataFrame, labels: list[str]) -> pl.Series | None:
    """Rows with a word such as Total in their first filled cell, or in one of `labels`."""
    columns = cell_columns(chunk)
    candidates = [chunk[name] for name in dict.fromkeys([columns[0], *labels]) if name in columns]
    if chunk[columns[0]].null_count():
        candidates.append(chunk.select(pl.coalesce(pl.col(columns).cast(pl.String))).to_series())
    found = None
    for cells in candidates:
        if (
            cells.dtype == pl.String
            and (marked := cells.str.contains(_TOTAL).fill_null(False)).any()
        ):
            found = marked if found is None else found | marked
    return found


def names_total(texts: list[str]) -> bool:
    return any(re.match(_TOTAL, text) for text in texts)
