"""What reports say of one run as a time series, each part worked out once."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import polars as pl

from burnbook.errors import InputError, Location, Problem, counted
from burnbook.evaluation.records.results import state_bases
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.totals.figures import Group, Total
from burnbook.evaluation.totals.with_intervals import ratio_intervals
from burnbook.language.units import conversion, converts
from burnbook.language.values import HIDING_KEYS, Notation, fold_name
from burnbook.runs.folders.row_writing import BY, INPUT, OWN_NAME
from burnbook.runs.folders.stored import StoredPart, StoredRun
from burnbook.runs.review.series import Series, totals_by_year
from burnbook.runs.review.usage import Usage, find_usage
from burnbook.runs.review.yearly_activity import Measured, measures_by_year
from burnbook.translation import said
from burnbook.types.inventories import TrendData, YearData

_PAIRS = 20_000_000  # of rows and draws, that a report spends on intervals that the run lacks
_REJECTED = Notation("NE", said("The row was rejected as faulty."))


def _amount(total: Total) -> float | None:
    """What does not occur is zero."""
    is_none = total.value is None and {key.key for key, _ in total.notations} == {"NO"}
    return 0.0 if is_none else total.value


def _without(group: Group, rejected: int) -> Group:
    """Its totals say that they lack these rows."""

    def marked(total: Total) -> Total:
        lacking = sum(rows for key, rows in total.notations if key.key in HIDING_KEYS)
        covered = (group.rows - lacking) / (group.rows + rejected)
        keys = ((_REJECTED, rejected), *total.notations)
        return replace(total, notations=keys, coverage=covered, coverage_of="rows")

    if not rejected:
        return group
    totals = {name: one if one.value is None else marked(one) for name, one in group.totals.items()}
    return replace(group, rows=group.rows + rejected, totals=totals)


class Dossier:
    def __init__(
        self, run: StoredRun, source: str | None = None, *, intervals: bool = True
    ) -> None:
        self.run, self.graph = run, run.job.evaluator.graph
        self.source, self._wants_intervals = source or run.folder.resolve().name, intervals

    @cached_property
    def series(self) -> Series:
        """With the run's intervals, or else the default ones if they cost little."""
        run, own = self.run, self.run.job.uncertainty
        if not self._wants_intervals:
            return totals_by_year(run)
        try:
            return totals_by_year(run, own or Uncertainty(), float("inf") if own else _PAIRS)
        except InputError as error:
            if own or error.problems[0].code != "limit":
                raise
            return totals_by_year(run)

    @cached_property
    def years(self) -> dict[int, Group]:
        if undated := self.series.years.get(None):
            message = f"there is no year in {counted(undated.rows, 'row')} of this run"
            cure = "Run it again with a year column, or with --set year=YEAR."
            raise InputError(
                Problem("missing-input", message, cure, Location(str(self.run.folder)))
            )
        return {
            year: _without(group, self.rejected.get(year, 0))
            for year, group in self.series.years.items()
            if year is not None
        }

    @property
    def rejected(self) -> dict[int, int]:
        return {
            int(year): rows for year, rows in self.run.result.get("rejected_by_year", {}).items()
        }

    def in_year(self, year: int) -> Group:
        """A year that it has no row for is NE."""
        key = ((Notation("NE", f"The source {self.source} has no row for this year."), 1),)
        totals = self.series.whole.totals
        return self.years.get(year) or Group(
            {}, 1, {name: Total(None, one.unit, key) for name, one in totals.items()}
        )

    @cached_property
    def span(self) -> range:
        """The years that it should cover."""
        asked = self.run.job.mapping.get("years") or {
            "from": min(self.years),
            "to": max(self.years),
        }
        return range(asked["from"], asked["to"] + 1)

    @cached_property
    def usage(self) -> Usage:
        return find_usage(self.run)

    @cached_property
    def measures(self) -> dict[int | None, list[Measured]]:
        return measures_by_year(self.run)

    @cached_property
    def class_years(self) -> dict[str, set[int]]:
        """The years of each class. A list of single events has none to speak of."""
        found: dict[str, set[int]] = {}
        meant = self.run.job.evaluator.validator.input_named
        names = [name for name, rule in self.graph.inputs.items() if rule.kind == "class"]
        for part in self.run.parts():
            columns = part.rows.columns
            if {INPUT + "start", INPUT + "latitude"}.intersection(columns):
                return {}
            own = [
                OWN_NAME + name if OWN_NAME + name in columns else INPUT + name for name in names
            ]
            own += [
                BY + name for name in self.run.job.mapping.by if not meant(name) and name != "month"
            ]
            labels = (pl.col(name).cast(pl.String) for name in own if name in columns)
            rows = part.rows.select(part.years().alias("year"), *labels)
            for year, *classes in rows.unique(maintain_order=True).iter_rows():
                if label := ", ".join(map(fold_name, filter(None, classes))):
                    found.setdefault(label, set()).add(year)
        return found

    def parts_by_file(self) -> Iterator[tuple[str, StoredPart]]:
        """The stored rows under their file's name, where there are several files to compare."""
        run = self.run
        for part in run.parts() if len(run.files) > 1 else ():
            if part.position < len(run.files):  # the rest were filled
                yield run.manifest["inputs"][part.position]["name"], part

    def activity(self, year: int, unit: str) -> float | None:
        """The year's first measure that can be given in this unit, if it is a number."""
        for measure, amount in self.measures.get(year, ()):
            if isinstance(amount, float) and converts(measure.unit, unit):
                return conversion(measure.unit, unit)(amount)
        return None

    @cached_property
    def pollutants(self) -> list[str]:
        """The outputs that have a number in some year, and are no measure of activity."""
        measures = {one.name for one in self.graph.activities}
        totals = self.series.whole.totals
        return [name for name in totals if totals[name].value is not None and name not in measures]

    def tiers(self, output: str) -> dict[int, float]:
        """The share of its total over all years that rests on each tier's default factors."""
        shares: dict[int, float] = {}
        whole = self.series.whole.totals[output].value
        for use in self.usage.factors.values() if whole else ():
            if use.place and (tier := use.place[0].tier) and "change" not in use.figure:
                part = use.outputs.get(output, 0.0) / (whole or 1)
                shares[tier] = shares.get(tier, 0.0) + part
        return {tier: min(share, 1.0) for tier, share in sorted(shares.items()) if share > 1e-9}

    def yearly(self, leading: list[str]) -> list[YearData]:
        found: list[YearData] = []
        for year, group in self.years.items():
            data = group.to_dict()
            state_bases(data["totals"], self.graph.basis)
            entry: YearData = {
                "source": self.source,
                "method": self.graph.name,
                "year": year,
                "totals": data["totals"],
                "leading": leading,
            }
            found.append(entry | {"activity": data["activity"]} if "activity" in data else entry)
        return found

    @cached_property
    def trends(self) -> dict[str, TrendData]:
        """By output, from the first year that has figures to the last."""
        totals = self.series.whole.totals
        years = [
            year
            for year, group in self.years.items()
            if any(_amount(one) is not None for one in group.totals.values())
        ]
        if len(years) < 2:
            return {}
        first, last, spread = self.years[years[0]], self.years[years[-1]], self.series.spread
        records = self.run.job.evaluator.records
        bounds = (
            ratio_intervals(self.series.summary, records, spread.options, first, last)
            if spread
            else {}
        )
        trends: dict[str, TrendData] = {}
        for name in totals:
            start, end = first.totals[name], last.totals[name]
            before, after = _amount(start), _amount(end)
            if before is None or after is None or totals[name].value is None:
                continue
            ends = (0.0, 0.0) if before and not after else bounds.get(name)
            low, high = (one - 1 for one in ends) if ends else (None, None)
            trends[name] = {
                "source": self.source,
                "method": self.graph.name,
                "output": name,
                "from": years[0],
                "to": years[-1],
                "change": after / before - 1 if before else None,
                "low": low,
                "high": high,
            }
            if start.filled or end.filled:
                trends[name]["filled"] = True
            if start.coverage is not None or end.coverage is not None:
                trends[name]["partial"] = True
        return trends
