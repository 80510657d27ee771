"""From the rows' sums to intervals, and to what drives them."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.spread import Interval, Spread, Uncertainty
from burnbook.evaluation.tables.strata import Floats, Stratum, finite
from burnbook.evaluation.uncertainty.design import Design
from burnbook.evaluation.uncertainty.reliance import WHOLE
from burnbook.evaluation.uncertainty.sampling import Sampler, Sums
from burnbook.evaluation.uncertainty.separable import Noise, evaluate
from burnbook.translation import said

_DRIVERS = 10
_LEAST_SHARE = 0.0005
_ROWS_DRAWN = 30
_LEAST_POSITIVE = 0.98  # of the draws of a divisor


def record_spread(
    records: RecordEvaluator, given: dict[str, Any], values: dict[str, float], options: Uncertainty
) -> Spread:
    design = Design(records.validator, options)
    sampler = Sampler(records, design, list(values))
    sampler.add(Stratum(given, np.arange(1)), np.zeros(1, dtype=np.intp), [()])
    return Intervals(design, sampler.sums).spread(values)


@dataclass
class _Outcome:
    columns: Floats  # the total in each column of the design
    moves: Floats  # for the first columns: the sum of the squared moves of single rows or years


class Intervals:
    def __init__(self, design: Design, sums: Sums) -> None:
        self.design, self.sums = design, sums

    def spread(self, values: dict[str, float]) -> Spread:
        """Of the whole, whose central `values` are known."""
        design, reliance = self.design, self.sums.reliance
        intervals, drivers = {}, {}
        for name, value in values.items():
            outcome = self._outcome(name, WHOLE)
            intervals[name] = Interval(*self._interval(outcome, value), *reliance.gap(name, WHOLE))
            drivers[name] = self._drivers(outcome, reliance.variables[name])
        read = set[int]().union(*reliance.variables.values())
        unused = tuple(name for name, index in design.of_input.items() if index not in read)
        exact = {name: reliance.factors(name) for name in values}
        return Spread(design.options, intervals, drivers, exact, unused if values else ())

    def of_group(self, group: Hashable, name: str, value: float) -> Interval:
        bounds = self._interval(self._outcome(name, group), value)
        return Interval(*bounds, *self.sums.reliance.gap(name, group))

    def of_ratio(
        self, groups: tuple[Hashable, Hashable], name: str, value: float
    ) -> tuple[float, float] | None:
        """Of the second group's total over the first's. None if the first can reach zero."""
        under, over = self._outcome(name, groups[0]), self._outcome(name, groups[1], is_second=True)
        is_positive = under.columns > 0
        if not is_positive[: self.design.first_draw].all() and not self.design.draws:
            return None
        if not is_positive[0] or is_positive.mean() < _LEAST_POSITIVE:
            return None
        with np.errstate(all="ignore"):
            ratios = np.where(is_positive, over.columns / under.columns, np.finfo(float).max)
        moves = (over.moves + value**2 * under.moves) / under.columns[0] ** 2
        low, high = self._interval(_Outcome(ratios, moves), value)
        return (value, value) if math.isclose(low, high, rel_tol=1e-9) else (low, high)

    def _outcome(self, name: str, group: Hashable, *, is_second: bool = False) -> _Outcome:
        """The rows of a second group err apart from those of the first."""
        design = self.design
        outcome = _Outcome(np.zeros(design.width), np.zeros(design.first_draw))
        noisy: list[tuple[Floats, Floats, Floats]] = []
        yearly = [2 * index + side for index in design.yearly for side in (1, 2)]
        for year in sorted(self.sums.years, key=lambda year: year or 0):

            def own(groups: dict[Any, Floats], year: int | None = year) -> Any:
                if group is not WHOLE:
                    return groups.get((group, year))
                found = [sums for (_, its), sums in groups.items() if its == year]
                return sum(found) if found else None

            columns, moves = np.zeros(design.width), np.zeros(design.first_draw)
            if (paired := own(self.sums.columns.get(name, {}))) is not None:
                columns, moves = paired[: design.width].copy(), paired[design.width :].copy()
            for (tree, noise), groups in self.sums.terms.get(name, {}).items():
                if (sums := own(groups)) is not None:
                    factor = np.broadcast_to(evaluate(tree, design.in_year(year)), design.width)
                    columns += sums[0] * factor
                    noisy += [(factor, self._multiplier(noise), sums)] if noise else []
            moves[yearly] = (columns[yearly] - columns[0]) ** 2
            outcome.columns += columns
            outcome.moves += moves
        if noisy:
            self._add_noise(outcome, noisy, is_second=is_second)
        finite(outcome.columns, f"the output {name}")
        return outcome

    def _multiplier(self, noise: Noise) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(
                np.prod([self.design.column(index) ** power for index, power in noise], axis=0)
            )

    def _add_noise(
        self, outcome: _Outcome, terms: list[tuple[Floats, Floats, Floats]], *, is_second: bool
    ) -> None:
        """The rows' independent errors as one, with their sum's mean, variance and skewness.

        It is that of as many equal rows as have this skewness. For many, it blends the error of a
        single row with the normal that they tend to.
        """
        first = self.design.first_draw
        for factor, multiplier, sums in terms:
            outcome.moves += (factor[0] * (multiplier[:first] - 1)) ** 2 * sums[1]
        if not self.design.draws:
            return
        draws = outcome.columns[first:]
        may_be_negative = bool(draws.min() < 0)
        variance, third = np.zeros_like(draws), np.zeros_like(draws)
        for factor, multiplier, sums in terms:
            draws += factor[first:] * (multiplier[first:].mean() - 1) * sums[0]
            scale = factor[first:] * multiplier[first:].std()
            variance += scale**2 * sums[1]
            third += scale**3 * sums[2]
        single = max(terms, key=lambda term: term[0][0] ** 2 * term[1].var() * term[2][1])[1][
            first:
        ]
        if single.std():
            skew = (third / np.maximum(variance**1.5, np.finfo(float).tiny)).clip(-1, 1)
            error = self._error((single - single.mean()) / single.std(), skew)
            apart = self.design.generator("second group").permutation(error) if is_second else error
            draws += np.sqrt(variance) * apart
        if not may_be_negative:
            draws.clip(0, None, out=draws)

    def _error(self, single: Floats, skew: Floats) -> Floats:
        """With a variance of 1, and `skew` times the skewness of the `single` error."""
        rows = 1 / max(float(np.median(skew**2)), 1 / (2 * _ROWS_DRAWN))
        if rows > _ROWS_DRAWN:
            weight = np.cbrt(skew)
            return np.asarray(
                weight * single + np.sqrt(1 - weight**2) * self.design.deviates("many rows")
            )
        weights = np.sqrt((rows - np.arange(math.ceil(rows))).clip(0, 1) / rows)
        # Turned round by a step that has no bearing on any draw, each is a new error.
        step = len(single) // (_ROWS_DRAWN + 1)
        errors = sum(weight * np.roll(single, at * step) for at, weight in enumerate(weights))
        return np.asarray(np.where(skew < 0, -errors, errors))

    def _moves(self, outcome: _Outcome) -> tuple[Floats, Floats]:
        """How far each variable alone takes the result down and up."""
        design = self.design
        pairs = (outcome.columns[1 : design.first_draw] - outcome.columns[0]).reshape(-1, 2)
        independent = np.array([one.kind != "shared" for one in design.variables], dtype=bool)
        alone = np.sqrt(outcome.moves[1:]).reshape(-1, 2) * (-1, 1)
        pairs = np.where(independent[:, None], alone, pairs) / design.step
        return -pairs.min(axis=1, initial=0), pairs.max(axis=1, initial=0)

    def _interval(self, outcome: _Outcome, value: float) -> tuple[float, float]:
        if self.design.draws:
            draws = outcome.columns[self.design.first_draw :]
            if draws.min() == draws.max():
                return value, value
            low, high = np.quantile(draws, [0.025, 0.975], method="hazen")
            return min(float(low), value), max(float(high), value)
        down, up = (float(np.linalg.norm(side)) for side in self._moves(outcome))
        return value - down if value < 0 else max(value - down, 0.0), value + up

    def _drivers(self, outcome: _Outcome, read: set[int]) -> list[tuple[str, float]]:
        down, up = self._moves(outcome)
        swings = (down + up) / ((down + up).max(initial=0) or 1)
        shares: Iterable[float] = swings**2 / ((swings**2).sum() or 1)
        ranked = sorted(enumerate(shares), key=lambda pair: -pair[1])
        return [
            (self._name(index, read), round(float(share), 4))
            for index, share in ranked[:_DRIVERS]
            if share >= _LEAST_SHARE
        ]

    def _name(self, leader: int, read: set[int]) -> str:
        members = [index for index in sorted(read) if self.design.leaders.get(index) == leader]
        first, *rest = (self.design.variables[index].name for index in members or [leader])
        return f"{first} " + said("and {count} drawn with it", count=len(rest)) if rest else first
