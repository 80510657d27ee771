"""The rows that `--where` keeps, and what a user should know of its values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from burnbook.errors import Problem, listing, quoted, suggest

_VALUES_LISTED = 1_000


@dataclass(frozen=True)
class Selector:
    """What `--by` or `--where` names: a column of the file, an input, or both."""

    key: str | None
    input: str | None


@dataclass
class Filter:
    """Values are kept as written, by the form in which they are compared."""

    name: str
    selector: Selector
    wanted: dict[str, str] | None  # None for any
    unwanted: dict[str, str]
    seen: dict[str, str] = field(default_factory=dict)

    @property
    def named(self) -> dict[str, str]:
        return (self.wanted or {}) | self.unwanted

    def keeps(self, cells: pl.Series, compared: Callable[[str], str]) -> pl.Series:
        forms, named = {cell: compared(cell or "") for cell in cells.unique()}, self.named
        for cell, form in forms.items():
            if form in named or len(self.seen) < _VALUES_LISTED:
                self.seen.setdefault(form, cell or "")
        kept = [cell for cell, form in forms.items() if cell is not None and self._passes(form)]
        return cells.is_in(kept).fill_null(self._passes(""))

    def _passes(self, form: str) -> bool:
        return (self.wanted is None or form in self.wanted) and form not in self.unwanted


def unmatched(files: Sequence[Sequence[Filter]]) -> Iterator[Problem]:
    """Each value of a filter that is in no row of any of the files."""
    for tests in zip(*files, strict=True):
        seen = {form: cell for test in tests for form, cell in test.seen.items()}
        for form, value in tests[0].named.items():
            if seen and form not in seen:
                values = sorted(filter(None, seen.values()))
                cure = (
                    f"Its values: {listing(values)}."
                    if value.isdigit()
                    else suggest(value, values, "Its values")
                )
                yield Problem(
                    "no-match", f"no row has {quoted(value)} as its {tests[0].name}", cure
                )
