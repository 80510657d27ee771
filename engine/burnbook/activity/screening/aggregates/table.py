"""Amounts as a matrix, with what each row's labels say of it."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from burnbook import limits
from burnbook.activity.vocabulary import word_pattern

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Rows = NDArray[np.intp]

_MOSTLY = 0.6
_FEW = 3  # amounts, among which one is often the sum of the others by chance


@dataclass
class Table:
    """A row for each place or item, and a slice for each year or column. NaN is no number."""

    values: Floats
    labels: dict[str, list[str | None]]  # by column
    names: list[str]  # the columns of labels that may name an aggregate
    places: list[int]  # each row's line, or a column's index
    used: Flags
    stated: Flags  # its label says that it is a total, so it is left out already
    plain: Flags  # it is a class of the ruleset, or stands for rows that are not held
    optional: int = 0  # the last slices are of other quantities, which need not add up
    is_list: bool = False  # of events, among which one equality means nothing

    @cached_property
    def amounts(self) -> Floats:
        return np.nan_to_num(self.values, posinf=0, neginf=0).clip(0, 1e100)

    @property
    def required(self) -> int:
        return int(self.values.shape[1]) - self.optional

    @cached_property
    def sizes(self) -> Floats:
        return np.asarray(self.amounts[:, : self.required].sum(axis=1))

    @cached_property
    def shares(self) -> Floats:
        """Each slice divided by its level, so that a bad year for all is no coincidence."""
        return np.asarray(self.amounts / self.levels)

    @cached_property
    def levels(self) -> Floats:
        """How large each slice is against the others, by the rows that have a number in it."""
        known = ~np.isnan(self.values)
        means = self.amounts.sum(axis=1) / np.maximum(known.sum(axis=1), 1)
        return np.asarray(
            np.maximum(self.amounts.sum(axis=0), 1e-100) / np.maximum(means @ known, 1e-100)
        )

    @cached_property
    def grains(self) -> Floats:
        """The largest power of ten that divides each amount."""
        grains = np.full(self.amounts.shape, 1e-6)
        for power in range(-5, 7):
            steps = self.amounts / 10.0**power
            grains[(np.abs(steps - steps.round()) < 1e-6) & ((steps > 0.5) | (steps == 0))] = (
                10.0**power
            )
        return grains

    @cached_property
    def unlabelled(self) -> Flags:
        """Rows that lack the name, or else every label, that most others have."""
        filled = {
            key: np.array([cell is not None for cell in cells])
            for key, cells in self.labels.items()
        }
        usual = {key: one for key, one in filled.items() if one.mean() >= _MOSTLY}
        names = [one for key, one in usual.items() if key in self.names] or list(usual.values())
        blank = ~np.any(names, axis=0) if names else np.zeros(len(self.values), dtype=bool)
        return np.asarray(blank & ~self.plain)

    def candidates(self, most: int) -> list[int]:
        """The rows that may be sums: those without a label, the ends, and the largest."""
        largest = np.argsort(-self.sizes, kind="stable")
        blank = largest[self.unlabelled[largest]][: limits.AGGREGATE_SUBSETS]
        rows = [*largest[:most], *blank, *np.flatnonzero(self.stated)[:most], 0, len(largest) - 1]
        return sorted(
            {
                int(row)
                for row in rows
                if self.sizes[row] > 0
                and not self.plain[row]
                and (self.names or self.unlabelled[row] or self.stated[row] or self._closes(row))
            }
        )

    def _closes(self, row: int) -> bool:
        """Whether it is first or last, and equals the rest. That needs no name to be doubted."""
        is_half = abs(2 * self.sizes[row] - self.sizes.sum()) <= 1e-3 * self.sizes[row]
        is_many = (self.sizes > 0).sum() > 2 and (self.amounts[:, : self.required] > 0).sum() > _FEW
        return row in (0, len(self.sizes) - 1) and bool(is_many and is_half)

    def name(self, row: int) -> str:
        return next(filter(None, (self.labels[key][row] for key in self._telling)), "")

    @cached_property
    def _telling(self) -> list[str]:
        """A label that all rows share tells none apart, so it comes last."""
        return sorted(self.names, key=lambda key: len(set(self.labels[key])) == 1)

    def says(self, row: int, *kinds: str) -> bool:
        return any(word_pattern(*kinds).search(self.labels[key][row] or "") for key in self.names)

    def is_named(self, row: int, *kinds: str) -> bool:
        """Whether a label is one of these words, and no more."""
        cells = (self.labels[key][row] or "" for key in self.names)
        return any(word_pattern(*kinds).fullmatch(cell.strip(" *:")) for cell in cells)

    def is_worded(self, row: int) -> bool:
        return bool(self.stated[row]) or self.says(
            row, "total", "doubtful_total", "whole", "region"
        )

    def lacks_label(self, row: int, parts: Rows) -> bool:
        """Whether they all have one, such as a date, that it has not."""
        return any(
            cells[row] is None and all(cells[part] for part in parts[:50])
            for cells in self.labels.values()
        )

    def stands_apart(self, row: int, parts: Rows) -> bool:
        """Whether it lacks a label that they all have, is in capitals, or names what they share."""
        own = {cells[row] for cells in self.labels.values()}
        for key, cells in self.labels.items():
            theirs, cell = [cells[part] or "" for part in parts[:50]], cells[row]
            if not all(theirs):
                continue
            if cell is None or (len(set(theirs)) == 1 and theirs[0] != cell and theirs[0] in own):
                return True
            is_capitals = len(cell) > 3 and cell.isupper() and not any(map(str.isupper, theirs))
            if key in self.names and (
                is_capitals or all(one != cell and one.startswith(cell) for one in theirs)
            ):
                return True
        return False

    def are_alike(self, row: int, parts: Rows) -> bool:
        """Whether their names differ only by a serial number or letter, as single events' do."""
        stems = {re.sub(r"\d+|\b\w\b", "", self.name(one)) for one in (row, *parts[:50])}
        return self.is_list or len(stems) == 1
