"""Words what the search finds: as a refusal with the flags that settle it, or as a warning."""

import re
import shlex
from dataclasses import replace

import numpy as np
import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.headings import Heading, year_in
from burnbook.activity.layout.wide_and_long import Wide
from burnbook.activity.screening.aggregates import shares, views
from burnbook.activity.screening.aggregates.evidence import Finding, Verdict
from burnbook.activity.screening.aggregates.other_measures import other_measures
from burnbook.activity.screening.aggregates.roles import KIND, USED, WANTED, Roles
from burnbook.activity.screening.aggregates.sums import find_sums
from burnbook.activity.screening.aggregates.table import Table
from burnbook.activity.screening.row_account import Tally
from burnbook.activity.screening.total_words import holding_words, stated_kind
from burnbook.activity.vocabulary import word_pattern
from burnbook.errors import InputError, Location, Problem, counted, quoted
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion
from burnbook.language.values import format_rounded

_NAMED = 20  # aggregates in one refusal
_WARNED = 5
_SHORTFALL = 0.02  # of a stated total, that rounding may explain
_OTHERWISE = "If nothing is counted twice, pass --keep-totals."


class Reporter:
    def __init__(self, binding: Binding, roles: Roles, amount: str, tally: Tally) -> None:
        self.binding, self.header, self.roles = binding, binding.header, roles
        self.amount, self.tally = amount, tally
        self.refused: dict[object, tuple[Problem, str]] = {}  # each with its flag
        self.doubted: dict[object, tuple[Notice, Location]] = {}

    def search_rows(self, rows: pl.DataFrame, *, is_whole: bool) -> None:
        """`is_whole` says that these are all the rows of the file."""
        for table in views.tables(rows, self.roles):
            self._search(table, rows)
            if is_whole:
                self._check_stated(table)
        self._check_means(rows.filter(pl.col(USED) & pl.col(KIND).is_null()))
        self.search_labels(rows)
        if problem := shares.repeated_whole(
            rows.filter(USED), self.binding, self.roles, self.amount
        ):
            self.refused[problem.code] = problem, ""
        if (
            not is_whole
            and rows.height >= limits.AGGREGATE_ROWS
            and views.is_panel(rows, self.roles)
        ):
            message = (
                f"Only {limits.AGGREGATE_ROWS:,} rows of {self.header.grid.file} are searched for "
                "sums of others. "
                "Check that the rest has none."
            )
            self.tally.warn(Notice("search-limited", message))

    def search_labels(self, rows: pl.DataFrame) -> None:
        """What needs no more of a file than the labelled rows, and the one above each."""
        self._check_parts(rows.filter(pl.col(USED) & pl.col(KIND).is_null()))
        for claim, key, label, lines in other_measures(
            rows, self.roles, self.binding.sources[self.amount]
        ):
            flag = self._where(key, label) if key else _without_lines(lines)
            where = self.header.grid.locate(lines[0])
            self.refused.setdefault(flag, (Problem("other-measure", claim, "", where), flag))

    def search_ends(self, rows: pl.DataFrame) -> None:
        table = views.in_order(rows, replace(self.roles, numbers=[], is_list=True))
        self._search(table, rows)
        if table.stated.any():
            self._check_below(table)

    def search_columns(self, rows: pl.DataFrame, used: list[bool]) -> None:
        layout, rows = self.binding.layout, rows.filter(pl.col(USED) & pl.col(KIND).is_null())
        if (
            not isinstance(layout, Wide)
            or len(self.roles.values) < 2
            or all(year_in(one) for _, one in layout.columns)
        ):
            return
        if problem := shares.shares_as_amounts(rows, self.binding, self.roles, self.amount):
            self.refused[problem.code] = problem, ""
        headings = [heading for heading, _ in layout.columns]
        values = rows.select(self.roles.values).to_numpy()
        fullest = np.argsort(-(values > 0).sum(axis=1), kind="stable")[: limits.AGGREGATE_SLICES]
        factors = [self._factor(layout, one) for one in headings]
        names: list[str | None] = [one.label for one in headings]
        never = np.zeros(len(headings), dtype=bool)
        table = Table(
            (values[fullest] * factors).T,
            {"": names},
            [""],
            [one.index for one in headings],
            np.array(used),
            never,
            never,
        )
        found = {
            one.row: one for one in find_sums(table) if one.times == 1 and _matters(table, one)
        }
        for row, heading in enumerate(headings):
            if used[row] and sum(used) > 1 and stated_kind(re.sub(r"[(\[].*", "", heading.label)):
                found.setdefault(
                    row, Finding(row, np.setdiff1d(np.flatnonzero(used), [row]), Verdict.STRONG, 0)
                )
        for row, finding in found.items():
            where = self.header.grid.locate(self.header.line, headings[row].index)
            claim = f"the column {quoted(headings[row].label)} {_claim(table, finding, 'column')}"
            self._note(
                ("column", row),
                finding.verdict,
                claim,
                where,
                "",
                "Take it out of the mapping's wide columns.",
            )

    def _factor(self, layout: Wide, heading: Heading) -> float:
        unit = self.binding.sources[self.amount].rule.unit or "1"
        return conversion(layout.units.get(heading, unit), unit)(1.0)

    def _search(self, table: Table, rows: pl.DataFrame) -> None:
        for finding in sorted(find_sums(table), key=lambda one: one.row):
            if not _matters(table, finding):
                continue
            line, name = table.places[finding.row], table.name(finding.row)
            subject, where = (
                quoted(name) if name else "a row with no label",
                self.header.grid.locate(line),
            )
            if finding.times > 1 and not table.used[finding.row]:
                largest = finding.parts[np.argsort(-table.sizes[finding.parts])][:6]
                claim = (
                    f"the rows that are used add up to {finding.times} times {subject}, so some "
                    "are sums of others; "
                    f"the largest are {', '.join(quoted(table.name(one)) for one in largest)}"
                )
                self._note(
                    ("twice", line),
                    finding.verdict,
                    claim,
                    where,
                    "",
                    "Leave those out with --where 'COLUMN!=VALUE'.",
                )
            else:
                claim = f"{subject} {_claim(table, finding, 'row')}"
                flag = self._flag(table, finding.row, rows)
                self._note(flag, finding.verdict, claim, where, flag)

    def _flag(self, table: Table, row: int, rows: pl.DataFrame) -> str:
        """The filter that leaves out this row, in every year, and no other."""
        for key in (
            *table.names,
            *(key for key, cells in table.labels.items() if cells[row] is None),
        ):
            cells = table.labels[key]
            if cells.count(cells[row]) == 1:
                return self._where(key, cells[row] or "")
        own = pl.all_horizontal(
            pl.lit(True),
            *(pl.col(key).eq_missing(cells[row]) for key, cells in table.labels.items()),
        )
        lines = (
            [table.places[row]]
            if len(table.values) == rows.filter(WANTED).height
            else rows.filter(own)[LINE]
        )
        return _without_lines(list(lines))

    def _where(self, key: str, value: str) -> str:
        heading = next(one for one in self.header.headings if one.key == key)
        name = self.header.name_for(heading)
        return "--where " + shlex.quote(
            f"{f'#{heading.index + 1}' if '=' in name else name}!={value}"
        )

    def _check_stated(self, table: Table) -> None:
        """A total that is left out may hold more than the rows that are left."""
        if not table.stated.any() or not table.used.any():
            return
        self._check_below(table)
        totals = table.amounts[table.stated, : table.required].max(axis=0)
        sums = table.amounts[~table.stated, : table.required].sum(axis=0)
        if len(short := np.flatnonzero(sums < totals * (1 - _SHORTFALL) - 1)):
            row = int(np.flatnonzero(table.stated)[table.amounts[table.stated, short[0]].argmax()])
            message = (
                f"A total that is left out is {format_rounded(totals[short[0]], 7)}, but its rows "
                "add up to "
                f"{format_rounded(sums[short[0]], 7)}. Part of the activity may have no row of "
                "its own."
            )
            self.doubted.setdefault(
                "short",
                (Notice("total-differs", message), self.header.grid.locate(table.places[row])),
            )

    def _check_below(self, table: Table) -> None:
        """What stands under the one total of a table is often there for comparison."""
        (row, *others), counted_rows = np.flatnonzero(table.stated), table.used & (table.sizes > 0)
        above, below = np.flatnonzero(counted_rows[:row]), np.flatnonzero(counted_rows[row:]) + row
        is_sum = abs(table.sizes[above].sum() - table.sizes[row]) <= _SHORTFALL * table.sizes[row]
        if is_sum and not others and len(above) > len(below) > 0:
            flags = _without_lines([table.places[one] for one in below])
            message = f"Rows below the table's total are counted. If they are no activity: {flags}."
            where = self.header.grid.locate(table.places[below[0]])
            self.doubted.setdefault("below", (Notice("below-total", message), where))

    def _check_parts(self, rows: pl.DataFrame) -> None:
        """Labels that say "of which"."""
        for key in self.roles.names:
            cells, lines, amounts = rows[key], rows[LINE], rows[self.roles.values[0]]
            for label in sorted(holding_words(cells, "part"))[:_NAMED]:
                at = cells.index_of(label) or 0
                if (
                    word_pattern("part").match(label.lstrip("-–• ("))
                    and at
                    and lines[at - 1] >= lines[at] - 1
                    and (amounts[at] or 0) <= (amounts[at - 1] or 0)
                    and not word_pattern("part").search(cells[at - 1] or "")
                ):
                    claim = f"{quoted(label)} says that it is part of the row above it"
                    flag = self._where(key, label)
                    self._note(
                        flag, Verdict.STRONG, claim, self.header.grid.locate(lines[at]), flag
                    )

    def _check_means(self, rows: pl.DataFrame) -> None:
        for key in self.roles.names:
            cells, lines, amounts = rows[key], rows[LINE], rows[self.roles.values[0]]
            for label in sorted(holding_words(cells, "statistic", "doubtful_statistic"))[:_NAMED]:
                own = cells.eq_missing(label)
                others, value = (
                    amounts.filter(~own).drop_nulls().to_numpy(),
                    amounts.filter(own).drop_nulls().to_numpy(),
                )
                if len(others) < 2 or not len(value):
                    continue
                at = cells.index_of(label) or 0
                is_mean = abs(value.mean() - others.mean()) <= 0.01 * others.mean()
                if is_mean or (word_pattern("statistic").search(label) and not self.roles.is_list):
                    claim = (
                        f"{quoted(label)} is "
                        f"{'the mean of the other rows' if is_mean else 'named like a mean'}"
                    )
                    flag = self._where(key, label)
                    self._note(
                        flag,
                        Verdict.STRONG if is_mean else Verdict.WEAK,
                        claim,
                        self.header.grid.locate(lines[at]),
                        flag,
                    )

    def _note(
        self, key: object, verdict: Verdict, claim: str, where: Location, flag: str, cure: str = ""
    ) -> None:
        if verdict == Verdict.STRONG:
            self.refused.setdefault(key, (Problem("aggregate", claim, cure, where), flag))
        else:
            remedy = (
                f"If it is a total, leave it out with {flag}."
                if flag
                else f"If it is a total: {cure}"
            )
            notice = Notice(
                "possible-total", f"{claim[0].upper()}{claim[1:]}, and is counted. {remedy}"
            )
            self.doubted.setdefault(key, (notice, where))

    def finish(self) -> None:
        if self.refused:
            problems, flags = zip(*self.refused.values(), strict=True)
            joined = " ".join(filter(None, flags))
            cure = f"Leave the sums out: {joined}\n  " * bool(joined) + _OTHERWISE
            closing = Problem("aggregate", "some of the activity would be counted twice", cure)
            if {one.code for one in problems} == {"other-measure"}:
                cure = (
                    f"Leave them out: {joined}\n  For another unit, pass --unit "
                    f"{self.amount}=UNIT. "
                    "If they are activity, pass --keep-totals."
                )
                closing = Problem("other-measure", "not every row is activity", cure)
            raise InputError(*problems[:_NAMED], closing)
        for notice, where in list(self.doubted.values())[:_WARNED]:
            self.tally.warn(notice, 1, where)


def _without_lines(lines: list[int]) -> str:
    return " ".join(f"--where '#line!={line}'" for line in lines[: limits.AGGREGATE_SLICES])


def _matters(table: Table, finding: Finding) -> bool:
    """Whether both sides of the sum are used."""
    return finding.times > 1 or bool(table.used[finding.row] and table.used[finding.parts].any())


def _claim(table: Table, finding: Finding, noun: str) -> str:
    names = [quoted(name) for part in finding.parts[:3] if (name := table.name(part))]
    parts = counted(len(finding.parts), f"other {noun}")
    if any(table.places[part] is None for part in finding.parts):  # it stands for many
        parts = f"the other {noun}s"
    if names:
        parts += f" ({', '.join(names)}{', …' * (len(finding.parts) > 3)})"
    if finding.times > 1:
        return f"is 1/{finding.times} of {parts}, which then hold it {finding.times} times"
    if not finding.holds:
        return f"seems to be the total of {parts}"
    slices = "rows" if noun == "column" else "years or columns"
    return f"is the sum of {parts}" + f" in {finding.holds} {slices}" * (finding.holds > 1)
