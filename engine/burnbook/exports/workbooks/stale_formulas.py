"""The formulas, on any sheet, whose stored results no longer hold once some cells change."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries, rows_from_range

_UNFORESEEABLE = re.compile(r"\b(?:INDIRECT|OFFSET)\(", re.IGNORECASE)
_SPAN = re.compile(r"[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+")

Span = tuple[str, int, int, int, int]  # a sheet, left, top, right and bottom


def formula_of(value: Any) -> str | None:
    text = getattr(value, "text", value)  # an array formula is an object
    return text if isinstance(text, str) and text.startswith("=") else None


def stale_cells(
    sheets: Mapping[str, Mapping[str, Any]], changed: dict[str, set[str]]
) -> dict[str, set[str]]:
    """A formula whose reach cannot be told, as through a defined name, counts as stale."""
    titles = {title.casefold(): title for title in sheets}
    waiting = {
        (title, at): _spans(formula, title, titles)
        for title, cells in sheets.items()
        for at, value in cells.items()
        if (formula := formula_of(value))
    }
    stale: dict[str, set[str]] = {}
    while changed:
        places = {title: list(map(coordinate_to_tuple, some)) for title, some in changed.items()}
        changed = {}
        for (title, at), spans in list(waiting.items()):
            if spans is None or any(
                left <= column <= right and top <= row <= bottom
                for sheet, left, top, right, bottom in spans
                for row, column in places.get(sheet, ())
            ):
                del waiting[title, at]
                filled = getattr(sheets[title][at], "ref", at)
                changed.setdefault(title, set()).update(*rows_from_range(filled))
        for title, some in changed.items():
            stale.setdefault(title, set()).update(some)
    return stale


def _spans(formula: str, own: str, titles: dict[str, str]) -> list[Span] | None:
    try:
        return None if _UNFORESEEABLE.search(formula) else list(_references(formula, own, titles))
    except (TokenizerError, LookupError):
        return None


def _references(formula: str, own: str, titles: dict[str, str]) -> Iterator[Span]:
    for token in Tokenizer(formula).items:
        if token.subtype == Token.RANGE:
            sheet, _, span = token.value.replace("$", "").rpartition("!")
            title = titles[sheet.strip("'").replace("''", "'").casefold()] if sheet else own
            if not _SPAN.fullmatch(span):
                raise LookupError(span)
            left, top, right, bottom = range_boundaries(span)
            yield title, left or 1, top or 1, right or 2**31, bottom or 2**31
