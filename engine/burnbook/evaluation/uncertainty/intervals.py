"""From the rows' sums to intervals, and to what drives them."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.spread import Spread, Uncertainty
from burnbook.evaluation.tables.strata import Floats, Stratum, finite
from burnbook.evaluation.uncertainty.design import Design
from burnbook.evaluation.uncertainty.sampling import Sampler, Sums
from burnbook.evaluation.uncertainty.separable import Noise, evaluate

_DRIVERS = 10
_LEAST_SHARE = 0.0005

WHOLE = None  # in place of a group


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
    moves: Floats  # for the first columns: the sum of the squared moves of single rows


class Intervals:
    def __init__(self, design: Design, sums: Sums) -> None:
        self.design, self.sums = design, sums

    def spread(self, values: dict[str, float]) -> Spread:
        """Of the whole, whose central `values` are known."""
        intervals, drivers = {}, {}
        for name, value in values.items():
            outcome = self._outcome(name, WHOLE)
            intervals[name], drivers[name] = self._interval(outcome, value), self._drivers(outcome)
        exact = {name: sorted(self.sums.exact.get(name, ())) for name in values}
        return Spread(self.design.options, intervals, drivers, exact)

    def of_group(self, group: Hashable, name: str, value: float) -> tuple[float, float]:
        return self._interval(self._outcome(name, group), value)

    def _outcome(self, name: str, group: Hashable) -> _Outcome:
        design = self.design

        def own(groups: dict[Hashable, Floats]) -> Any:
            return sum(groups.values()) if group is WHOLE else groups.get(group)

        outcome = _Outcome(np.zeros(design.width), np.zeros(design.first_draw))
        if name in self.sums.columns and (paired := own(self.sums.columns[name])) is not None:
            outcome.columns += paired[: design.width]
            outcome.moves += paired[design.width :]
        noisy = []
        for (tree, noise), groups in self.sums.terms.get(name, {}).items():
            if (sums := own(groups)) is not None:
                factor = np.broadcast_to(evaluate(tree, design), design.width)
                outcome.columns += sums[0] * factor
                if noise:
                    noisy.append((factor, self._multiplier(noise), sums))
        if noisy:
            self._add_noise(outcome, noisy)
        finite(outcome.columns, f"the output {name}")
        return outcome

    def _multiplier(self, noise: Noise) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(
                np.prod([self.design.column(index) ** power for index, power in noise], axis=0)
            )

    def _add_noise(self, outcome: _Outcome, terms: list[tuple[Floats, Floats, Floats]]) -> None:
        """The rows' independent errors as one, with their sum's mean, variance and skewness.

        It blends the error of a single row, which is exact for one, with the normal that many
        rows tend to.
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
            scale = np.abs(factor[first:]) * multiplier[first:].std()
            variance += scale**2 * sums[1]
            third += scale**3 * sums[2]
        single = max(terms, key=lambda term: term[0][0] ** 2 * term[1].var() * term[2][1])[1][
            first:
        ]
        if single.std():
            weight = np.cbrt(third / np.maximum(variance**1.5, np.finfo(float).tiny)).clip(0, 1)
            error = weight * (single - single.mean()) / single.std() + np.sqrt(
                1 - weight**2
            ) * self.design.deviates("many rows")
            draws += np.sqrt(variance) * error
        if not may_be_negative:
            draws.clip(0, None, out=draws)

    def _moves(self, outcome: _Outcome) -> tuple[Floats, Floats]:
        """How far each variable alone takes the result down and up."""
        design = self.design
        pairs = (outcome.columns[1 : design.first_draw] - outcome.columns[0]).reshape(-1, 2)
        independent = np.array([one.independent for one in design.variables], dtype=bool)
        alone = np.sqrt(outcome.moves[1:]).reshape(-1, 2) * (-1, 1)
        pairs = np.where(independent[:, None], alone, pairs) / design.step
        return -pairs.min(axis=1, initial=0), pairs.max(axis=1, initial=0)

    def _interval(self, outcome: _Outcome, value: float) -> tuple[float, float]:
        if self.design.draws:
            draws = outcome.columns[self.design.first_draw :]
            if draws.min() == draws.max():
                return value, value
            low, high = np.quantile(draws, [0.025, 0.975], method="hazen")
            return float(low), float(high)
        down, up = (float(np.linalg.norm(side)) for side in self._moves(outcome))
        return value - down if value < 0 else max(value - down, 0.0), value + up

    def _drivers(self, outcome: _Outcome) -> list[tuple[str, float]]:
        down, up = self._moves(outcome)
        swings = (down + up) / ((down + up).max(initial=0) or 1)
        shares: Iterable[float] = swings**2 / ((swings**2).sum() or 1)
        ranked = sorted(
            zip((one.name for one in self.design.variables), shares, strict=True),
            key=lambda pair: -pair[1],
        )
        return [
            (name, round(float(share), 4))
            for name, share in ranked[:_DRIVERS]
            if share >= _LEAST_SHARE
        ]
