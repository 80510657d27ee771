"""Holds as much of a file as the search needs, and searches it once the file is read."""

import math
from collections.abc import Callable

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE, stacked
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.headings import SHIFT
from burnbook.activity.layout.wide_and_long import Long, folded
from burnbook.activity.screening.aggregates.other_measures import measures_named
from burnbook.activity.screening.aggregates.roles import KIND, PLAIN, USED, WANTED, roles_of
from burnbook.activity.screening.row_account import Tally
from burnbook.activity.screening.total_words import holding_words
from burnbook.evaluation.records.validation import RecordValidator

_ENDS = 100  # rows at either end of a long file, which are tried as the sum of all
_WORDED = 1_000  # rows of a long file, held for what their labels say
_YEARS = 3  # of a long file, whose rows are searched


class AggregateSearch:
    def __init__(
        self,
        binding: Binding,
        amounts: list[str],
        validator: RecordValidator,
        numbers: Callable[[pl.Series, str], pl.Series],
    ) -> None:
        """`amounts` are the inputs that add up, and `numbers` reads a column as one of them is."""
        self.binding, self.amounts, self.numbers = binding, amounts, numbers
        self.roles = roles_of(binding, amounts[0], validator)
        self.held: list[pl.DataFrame] = []
        self.only_wanted = False
        # Past the bound: the rows at either end, the sum of those between, and the years held.
        self.ends: list[pl.DataFrame] = []
        self.between = dict.fromkeys(self.roles.values, 0.0)
        self.years: pl.Series | None = None
        self.worded: list[pl.DataFrame] = []

    def add(
        self,
        chunk: pl.DataFrame,
        kinds: pl.Series | None,
        wanted: pl.Series | None,
        used: pl.Series | None,
    ) -> None:
        rows = chunk.with_columns(
            (pl.lit(None, pl.String) if kinds is None else kinds).alias(KIND),
            (pl.lit(True) if wanted is None else wanted).alias(WANTED),
            (pl.lit(True) if used is None else used).alias(USED),
        )
        if isinstance(layout := self.binding.layout, Long):
            quantities = [one for one, name in layout.inputs.items() if name in self.amounts]
            rows = rows.filter(folded(rows[layout.quantity]).is_in(quantities))
        if self.only_wanted and wanted is not None:
            rows = rows.filter(WANTED)
        if self.ends:
            return self._add_past_the_bound(rows)
        self.held.append(rows)
        if self._height() > limits.AGGREGATE_ROWS:
            self.only_wanted, self.held = True, [one.filter(WANTED) for one in self.held]
        if self._height() > limits.AGGREGATE_ROWS:
            rows, self.held = stacked(self.held), []
            self.ends = [rows.head(_ENDS), rows.clear()]
            if self.roles.year:
                self.years = (
                    rows[self.roles.year]
                    .cast(pl.String)
                    .drop_nulls()
                    .unique(maintain_order=True)
                    .head(_YEARS)
                )
            self._hold(rows.head(_ENDS))
            self._hold_worded(rows.head(_ENDS), rows.clear())
            self._add_past_the_bound(rows.slice(_ENDS))

    def _height(self) -> int:
        return sum(one.height for one in self.held)

    def _add_past_the_bound(self, rows: pl.DataFrame) -> None:
        self._hold(rows)
        self._hold_worded(rows, (self.ends[1] if self.ends[1].height else self.ends[0]).tail(1))
        if rows.height < _ENDS:
            rows, self.ends[1] = (
                stacked([self.ends[1], rows]),
                rows.clear(),
            )
        for some in (self.ends[1], rows.head(max(rows.height - _ENDS, 0))):
            if some[KIND].count() or not some[USED].all():
                some = some.filter(pl.col(USED) & pl.col(KIND).is_null())
            for key in self.between:
                self.between[key] += float(self.numbers(some[key], self.amounts[0]).sum())
        self.ends[1] = rows.tail(_ENDS)

    def needs_only_sums(self, amount: str) -> bool:
        """Whether, but for the last rows, the sum of this column is all that it still wants."""
        is_done = bool(self.ends) and not self._room() and not self.worded
        return is_done and list(self.between) == [amount]

    def _hold_worded(self, rows: pl.DataFrame, before: pl.DataFrame) -> None:
        """The rows whose labels say that they are a part or no amount, each after the one above."""
        source, tests = self.binding.sources[self.amounts[0]], []
        for key in (one for one in self.roles.names if rows.schema[one] == pl.String):
            distinct = rows[key].drop_nulls().unique(maintain_order=True)
            if labels := [*holding_words(distinct, "part"), *measures_named(distinct, source)]:
                tests.append(pl.col(key).is_in(labels))
        if tests and (room := _WORDED - sum(one.height for one in self.worded)) > 0:
            is_worded = pl.any_horizontal(tests) & pl.col(self.roles.values[0]).is_not_null()
            rows = stacked([before, rows]).filter(is_worded | is_worded.shift(-1))
            self.worded.append(rows.head(room))

    def _room(self) -> int:
        is_named = not self.roles.is_list and set(self.roles.names) - self.roles.classes.keys()
        return max(limits.AGGREGATE_ROWS - self._height(), 0) if is_named else 0

    def _hold(self, rows: pl.DataFrame) -> None:
        roles = self.roles
        if room := self._room():
            if roles.year and self.years is not None:
                rows = rows.filter(pl.col(roles.year).cast(pl.String).is_in(self.years.implode()))
            self.held.append(rows.head(room))

    def report(self, tally: Tally, used_columns: list[bool]) -> None:
        """Raises InputError where the evidence is strong, and warns where it is weak."""
        rows = self._parsed(self.held or self.ends) if self._height() or self.ends else None
        if rows is None or not (self._may_have_sums(rows) or self.ends):
            return
        from burnbook.activity.screening.aggregates.reporting import (
            Reporter,  # NumPy is slow to import
        )

        reporter = Reporter(self.binding, self.roles, self.amounts[0], tally)
        if self.held:
            reporter.search_rows(rows, is_whole=not self.ends)
        if self.ends:
            first, last = (self._parsed([one]) for one in self.ends)
            between = first.head(1).with_columns(
                *(pl.lit(total).alias(key) for key, total in self.between.items()),
                *(pl.lit(True).alias(key) for key in (WANTED, USED, PLAIN)),
                pl.lit(None, pl.String).alias(KIND),
                pl.lit(None, pl.Int64).alias(LINE),
            )
            reporter.search_ends(pl.concat([first, between, last]))
        if self.worded:
            reporter.search_labels(self._parsed(self.worded).unique(LINE, maintain_order=True))
        reporter.search_columns(rows, used_columns)
        reporter.finish()

    def _may_have_sums(self, rows: pl.DataFrame) -> bool:
        roles = self.roles
        has_gaps = any(rows[key].null_count() for key in roles.labels)
        is_described = roles.names or roles.evidence or len(roles.labels) > 1 or has_gaps
        amounts = rows[roles.values[0]].drop_nulls()
        if len(roles.values) > 1 or (rows.height > 1 and is_described):
            return True
        ends = (amounts[0], amounts[-1]) if len(amounts) else ()
        return any(math.isclose(2 * one, amounts.sum(), rel_tol=1e-3) for one in ends)

    def _parsed(self, chunks: list[pl.DataFrame]) -> pl.DataFrame:
        roles, rows = self.roles, stacked(chunks)
        rows = rows.sort(SHIFT, maintain_order=True) if SHIFT in rows.columns else rows
        numbers = {key: self.numbers(rows[key], self.amounts[0]) for key in roles.values}
        others = {
            f"number {key}": self.numbers(rows[key], self.amounts[0]) for key in roles.numbers
        }
        labels = pl.col(roles.labels).cast(pl.String)
        return rows.select(
            LINE, KIND, WANTED, USED, labels, pl.lit(False).alias(PLAIN), **numbers, **others
        )
