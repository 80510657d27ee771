"""A factor or a multiplier on an input, and the values that it takes at normal deviates."""

import math
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist

import numpy as np

from burnbook.evaluation.spread import ActivityError
from burnbook.evaluation.tables.strata import Floats
from burnbook.knowledge.rulesets.remarks import Bounds
from burnbook.knowledge.rulesets.tables import Cell

_Z = NormalDist().inv_cdf(0.975)
_MEDIANS_TRIED = 32
_HALVINGS = 50


@dataclass(frozen=True)
class Variable:
    name: str
    value: float
    low: float
    high: float
    bounds: Bounds
    kind: str = "shared"  # or independent, or by-year
    median: float | None = None  # where it is not the value
    is_normal: bool = False
    divisor: float = 1.0

    def at(self, deviates: Floats) -> Floats:
        """Each half is lognormal through its bound; where a logarithm cannot reach it, normal."""
        median, reach = self.value if self.median is None else self.median, np.abs(deviates) / _Z
        halves = [
            median * (bound / median) ** reach
            if bound > 0 and median > 0 and not self.is_normal
            else median + (bound - median) * reach
            for bound in (self.low, self.high)
        ]
        least = self.bounds.minimum if self.bounds.above is None else self.bounds.above
        return np.clip(
            np.where(deviates < 0, *halves) / self.divisor,
            -math.inf if least is None else least,
            math.inf if self.bounds.maximum is None else self.bounds.maximum,
        )


def multiplier(name: str, error: ActivityError, draws: int) -> Variable:
    """Its median is moved between its bounds until the mean of its draws is 1."""
    plain = Variable(name, 1.0, error.low, error.high, Bounds(), error.kind, None, error.is_normal)

    def mean(median: float) -> float:
        return float(replace(plain, median=median).at(quantiles(draws)).mean())

    if not draws or mean(1.0) <= 1 + 1e-12:
        return plain
    medians = np.linspace(1, error.low, _MEDIANS_TRIED).tolist()
    if (under := next((one for one in medians if mean(one) <= 1), None)) is None:
        # No median can offset so long a tail. Errors that add up must then give up their bounds.
        return plain if error.kind == "shared" else replace(plain, divisor=mean(1.0))
    over = 1.0
    for _ in range(_HALVINGS):
        middle = (under + over) / 2
        under, over = (middle, over) if mean(middle) <= 1 else (under, middle)
    return replace(plain, median=under)


@cache
def quantiles(count: int) -> Floats:
    return np.array([NormalDist().inv_cdf((at + 0.5) / count) for at in range(count)])


def interval_of(cell: Cell) -> tuple[float, float] | None:
    """A standard deviation is that of a lognormal whose median is the value."""
    if cell.interval or not cell.sd or not isinstance(cell.value, float):
        return cell.interval
    if cell.value <= 0:
        return cell.value - _Z * cell.sd, cell.value + _Z * cell.sd
    sigma = math.sqrt(math.log((1 + math.sqrt(1 + 4 * (cell.sd / cell.value) ** 2)) / 2))
    return cell.value * math.exp(-_Z * sigma), cell.value * math.exp(_Z * sigma)
