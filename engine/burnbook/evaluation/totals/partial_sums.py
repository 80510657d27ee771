"""Sums over batches of rows, by group, that say which rows had no number to add."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.errors import EvaluationError, InputError, Problem
from burnbook.evaluation.amounts import amounts
from burnbook.evaluation.programs.polars_plan import column_of, expression_of
from burnbook.evaluation.tables.evaluator import Batch
from burnbook.evaluation.totals.figures import Group, Total
from burnbook.knowledge.graph import Graph, computed_outputs
from burnbook.language.values import HIDING_KEYS, Notation, fold_cell, rank
from burnbook.types.runs import ActivityData

_ROWS = "rows"
_PARTS_KEPT = 16


class Adder:
    """Keeps only partial sums, so that memory does not grow with the rows."""

    def __init__(self, graph: Graph, by: list[str]) -> None:
        self.units = {name: one.unit for name, one in graph.outputs.items() if one.additive}
        self.by = by
        self.keys = [f"key {position}" for position in range(len(by))]
        self.parts: list[pl.DataFrame] = []
        self.counts: dict[str, dict[Notation, str]] = {name: {} for name in self.units}
        self.amounts = {name: graph.inputs[name].unit or "1" for name in amounts(graph)}
        self.reading: Counter[str] = Counter()  # for each amount that is given, the rows on it
        # What a partial total's coverage may be a share of, the best first.
        declared = [one.name for one in graph.activities]
        known = (name for name in (*declared, *self.amounts) if name in self.amounts | self.units)
        self.measures = list(dict.fromkeys(known))
        self.never = self.units.keys() - computed_outputs(graph)
        self.listed: dict[int, dict[str, Total]] = {}  # their totals, which groups of a size share
        self.most_groups = min(
            limits.GROUPS, limits.GROUP_TOTALS // max(len(self.units) - len(self.never), 1)
        )
        self.options: dict[str, None] = {}
        self.years: set[int] = set()

    def add(self, batch: Batch, keys: list[pl.Series], *, is_filled: bool = False) -> None:
        named = [key.alias(name) for key, name in zip(keys, self.keys, strict=True)]
        given = {name: one for name in self.amounts if (one := batch.amount(name)) is not None}
        self.reading.update({name: batch.rows_reading(name) for name in given})
        columns = [one.alias(f"amount {name}") for name, one in given.items()]
        measures = {
            name: self._value(name, batch) if name in self.units else pl.col(f"amount {name}")
            for name in self.measures
            if name in self.units or name in given
        }
        for name in self.measures:
            if (
                name not in self.units
                and name in given
                and (mask := batch.unknown(name)) is not None
            ):
                columns.append(batch.weights(mask).alias(f"unknown {name}"))
        self._note_years(batch)
        frame = batch.to_add(named, columns, _ROWS)
        sums, copies = [pl.col(_ROWS, *(one.name for one in columns)).sum()], []
        sums += [one.sum().alias(f"measure {name}") for name, one in measures.items()]
        copies += [
            pl.col(_ROWS).alias(f"unknown {name}") for name in self.measures if name not in measures
        ]
        hiding = [at for at, one in enumerate(batch.program.notations) if _hides(one)]
        for name in self.units:
            notation = batch.program.outputs[name][1]
            if notation.is_const and notation.payload:
                copies.append(pl.col(_ROWS).alias(self._count(name, batch, notation.payload)))
                copies += [
                    pl.col(f"measure {measure}").alias(f"lacking {name} {measure}")
                    for measure in measures
                    if notation.payload in hiding and name not in self.never
                ]
                continue
            sums += self._sums(name, batch)
            numbers = [] if notation.is_const else frame[column_of(notation)].unique().to_list()
            for number in filter(None, numbers):
                rows = ((expression_of(notation) == number) * pl.col(_ROWS)).sum()
                sums.append(rows.alias(self._count(name, batch, number)))
            sums += [
                one.filter(expression_of(notation).is_in(hiding))
                .sum()
                .alias(f"lacking {name} {measure}")
                for measure, one in measures.items()
                if set(numbers) & set(hiding)
            ]
        # Files may hold the same key as different types.
        copies += [pl.col(key).cast(pl.String) for key in self.keys]
        copies += [pl.col(_ROWS, "^sum .*$").name.prefix("filled ")] * is_filled
        self.parts.append(self._summed(frame, sums).with_columns(copies))
        if (
            len(self.parts) >= _PARTS_KEPT
            or sum(one.height for one in self.parts) > self.most_groups
        ):
            self.parts = [self._merged()]

    def _value(self, name: str, batch: Batch) -> pl.Expr:
        """Where rows were added up first, a constant stands for each of them."""
        value = batch.value(name)
        return value * pl.col(_ROWS) if batch.program.outputs[name][0].is_const else value

    def _sums(self, name: str, batch: Batch) -> list[pl.Expr]:
        value, masks = self._value(name, batch), batch.program.choices[name]
        self.options |= dict.fromkeys(masks)
        parts = (
            (value if mask.is_const else value.filter(expression_of(mask)))
            .sum()
            .alias(f"from {option} {name}")
            for option, mask in masks.items()
        )
        return [value.sum().alias(f"sum {name}"), *parts]

    def _note_years(self, batch: Batch) -> None:
        if years := batch.inputs.get("year"):
            given = years.value if years.given is None else years.value.filter(years.given)
            self.years.update(map(int, given.unique()))

    def merge(self, other: "Adder") -> None:
        self.options |= other.options
        self.years |= other.years
        self.parts += other.parts
        self.reading.update(other.reading)
        for name, columns in other.counts.items():
            self.counts[name] |= columns

    def _count(self, output: str, batch: Batch, number: int) -> str:
        notation, columns = batch.program.notations[number], self.counts[output]
        assert notation is not None
        return columns.setdefault(notation, f"count {output} {notation.key} {notation.reason}")

    def _summed(self, frame: pl.DataFrame, sums: list[pl.Expr]) -> pl.DataFrame:
        plan = (
            frame.lazy().group_by(self.keys).agg(sums) if self.keys else frame.lazy().select(sums)
        )
        return plan.collect(engine="in-memory")

    def _merged(self) -> pl.DataFrame:
        merged = self._summed(
            pl.concat(self.parts, how="diagonal_relaxed"), [pl.exclude(self.keys).sum()]
        )
        if merged.height > self.most_groups:
            message = f"grouping by {', '.join(self.by)} gives over {self.most_groups:,} groups"
            raise InputError(Problem("limit", message, "Group by a column with fewer values."))
        return merged

    def finish(self) -> tuple[Group, list[Group]]:
        """The whole and its groups."""
        merged = self._merged()
        labels = [_labels(merged[key].to_list()) for key in self.keys]
        members: dict[tuple[Any, ...], list[int]] = {}
        for at, label in enumerate(zip(*labels, strict=True)):
            members.setdefault(label, []).append(at)
        ordered = sorted(members, key=lambda label: [(part is None, part) for part in label])
        rows = merged[[at for label in ordered for at in members[label]]].iter_rows(named=True)
        groups = [
            self._group(
                dict(zip(self.by, label, strict=True)), [next(rows) for _ in members[label]]
            )
            for label in ordered
        ]
        whole = {
            one.name: _exact_sum(one) if one.dtype.is_float() else one.sum()
            for one in merged.drop(self.keys)
        }
        return self._group({}, [whole]), groups

    def _group(self, by: dict[str, Any], rows: list[dict[str, Any]]) -> Group:
        height = sum(row[_ROWS] for row in rows)
        if height not in self.listed:
            self.listed[height] = {name: self._total(name, rows, height) for name in self.never}
        listed = self.listed[height]
        totals = {name: listed.get(name) or self._total(name, rows, height) for name in self.units}
        activity = (
            ActivityData(
                input=name, value=_sum(name, rows, f"amount {name}"), unit=self.amounts[name]
            )
            for name in sorted(
                (one for one in self.amounts if one in self.reading),
                key=lambda one: -self.reading[one],
            )
        )
        return Group(by, height, totals, tuple(activity))

    def _total(self, name: str, rows: list[dict[str, Any]], height: int) -> Total:
        counts = [
            (one, sum(row[column] for row in rows)) for one, column in self.counts[name].items()
        ]
        counts = sorted((pair for pair in counts if pair[1]), key=_most_telling_first)
        if sum(count for _, count in counts) == height:
            return Total(None, self.units[name], tuple(counts))
        parts = ((option, _sum(name, rows, f"from {option} {name}")) for option in self.options)
        methods = tuple(sorted((one for one in parts if one[1]), key=lambda one: -abs(one[1])))
        total = Total(
            _sum(name, rows, f"sum {name}"), self.units[name], tuple(counts), methods=methods
        )
        if filled := _sum(name, rows, f"filled {_ROWS}"):
            part = _sum(name, rows, f"filled sum {name}")
            total = replace(total, filled=part / total.value if total.value else filled / height)
        if lacking := sum(count for one, count in counts if _hides(one)):
            coverage, measure = self._coverage(name, rows, (height - lacking) / height)
            return replace(total, coverage=coverage, coverage_of=measure)
        return total

    def _coverage(self, name: str, rows: list[dict[str, Any]], by_rows: float) -> tuple[float, str]:
        """By the first measure that every row has; failing that, by the rows if that is less."""

        def unknown(measure: str) -> float:
            keys = self.counts.get(measure, {})
            columns = [f"unknown {measure}", *(keys[one] for one in keys if _hides(one))]
            return sum(_sum(measure, rows, column) for column in columns)

        sizes = {one: _sum(one, rows, f"measure {one}") for one in self.measures}
        if (
            best := min((one for one in sizes if sizes[one] > 0), key=unknown, default=None)
        ) is None:
            return by_rows, "rows"
        share = min(max(1 - _sum(name, rows, f"lacking {name} {best}") / sizes[best], 0.0), 1.0)
        return (by_rows, "rows") if unknown(best) and by_rows < share else (share, best)


def _hides(notation: Notation | None) -> bool:
    return notation is not None and notation.key in HIDING_KEYS


def _exact_sum(numbers: Iterable[float]) -> float:
    try:
        return math.fsum(numbers)
    except (OverflowError, ValueError):
        return math.inf


def _sum(name: str, rows: list[dict[str, Any]], column: str) -> float:
    value = _exact_sum([row.get(column, 0) for row in rows])
    if not math.isfinite(value):
        message = f"the total of {name} overflows: it is beyond 1.8e308"
        raise EvaluationError(Problem("overflow", message, "Check the largest inputs."))
    return value


def _labels(values: list[str | None]) -> list[Any]:
    """One label for spellings that differ only in case or spaces; whole numbers as numbers."""
    forms = {value: fold_cell(value) for value in sorted(set(filter(None, values)))}
    whole = all(re.fullmatch(r"-?(0|[1-9][0-9]{0,14})", form) for form in forms.values())
    labels = {form: int(form) if whole else value for value, form in reversed(forms.items())}
    return [labels[forms[value]] if value else None for value in values]


def _most_telling_first(pair: tuple[Notation, int]) -> tuple[int, int, str]:
    """NE leads: a total with a gap in it must not pass for one that does not apply."""
    return rank(pair[0]), -pair[1], pair[0].reason
