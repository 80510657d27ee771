"""What a row's label says of it: that it is a total or a mean, or that it may be one."""

import re
from functools import cache, lru_cache
from typing import Literal

import polars as pl

from burnbook.activity.vocabulary import any_of, word_pattern, words

Kind = Literal["total", "statistic"]

_KINDS: tuple[Kind, ...] = ("statistic", "total")
_SURE, _DOUBTFUL = ("total", "statistic"), ("doubtful_total", "doubtful_statistic")


@lru_cache(maxsize=4096)
def stated_kind(label: str) -> Kind | None:
    """For a label that leaves no doubt, unlike the fire Total Wreck or the town of Media."""
    label = label.replace("İ", "i").strip()
    rest = word_pattern(*_SURE, *_DOUBTFUL, "filler").sub(" ", label)
    is_alone = not re.search(r"[^\W\d_]", rest)
    has_period = re.search(r"\d{4}\D{1,4}\d\d", rest) is not None
    for kind in _KINDS:
        if is_alone and word_pattern(kind, *[f"doubtful_{kind}"] * has_period).search(label):
            return kind
    return next((kind for kind in _KINDS if _phrase(kind).fullmatch(label)), None)


@cache
def _phrase(kind: Kind) -> re.Pattern[str]:
    """`Total for the north`, `Mean: all years`, `Cereals, total`."""
    word = any_of(kind)
    before = rf"(?:grand )?{word}(?::.*|\W+(?:\(|\d|{any_of('of')} ).*|\s*\(.*)"
    return re.compile(rf"{before}|.*\S\W? {word}:?", re.IGNORECASE)


def holding_words(cells: pl.Series, *kinds: str) -> list[str]:
    """The distinct cells in which one of these words stands. Most columns have none."""
    if cells.dtype != pl.String:
        return []
    forms = [form for word in words(*kinds) for form in (word, word.capitalize(), word.upper())]
    hits = cells.filter(cells.str.contains_any(forms, ascii_case_insensitive=True)).unique()
    return [cell for cell in hits if word_pattern(*kinds).search(cell)]


def stated_rows(columns: list[pl.Series]) -> pl.Series | None:
    """Each row's kind by any of these labels, and null for an ordinary row."""
    found = None
    for cells in columns:
        labels = holding_words(cells, *_SURE, *_DOUBTFUL)
        if kinds := {label: kind for label in labels if (kind := stated_kind(label))}:
            own = cells.replace_strict(kinds, default=None, return_dtype=pl.String)
            found = own if found is None else found.fill_null(own)
    return found
