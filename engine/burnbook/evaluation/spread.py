"""How intervals are asked for, and how they are given."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from burnbook import limits
from burnbook.errors import InputError, Problem, listing, quoted
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import UNSIGNED_NUMBER
from burnbook.translation import said
from burnbook.types.results import Approach, DriversData, SpreadData, UncertaintyData

_ACTIVITY = re.compile(
    rf"(?:±?\s*({UNSIGNED_NUMBER})\s*%|[x×*]\s*({UNSIGNED_NUMBER}))"
    r"(?:[\s,:]+(shared|independent|by[- ]year))?"
)


class ActivityError(NamedTuple):
    """The bounds of a multiplier on an input."""

    low: float
    high: float
    kind: str  # shared, independent or by-year
    is_normal: bool


class Interval(NamedTuple):
    low: float
    high: float
    without_interval: tuple[str, ...]  # the factors that it leaves out
    share_without: float  # of the result, that rests on them


@dataclass(frozen=True)
class Uncertainty:
    """How to find intervals.

    `activity` gives an input's own 95 % interval, as `"20%"` either way or as a factor `"x2"`.
    Its error is the same in every row, unless `" independent"` or `" by-year"` follows.
    """

    approach: Approach = "monte-carlo"
    draws: int = 10_000
    seed: int = 0
    activity: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.approach not in ("monte-carlo", "propagation"):
            _refuse(
                "usage",
                f"unknown approach {quoted(self.approach)}",
                "Use monte-carlo or propagation.",
                "approach",
            )
        if type(self.draws) is not int or not limits.LEAST_DRAWS <= self.draws <= limits.DRAWS:
            _refuse(
                "limit",
                f"the draws must be from {limits.LEAST_DRAWS} to {limits.DRAWS:,}",
                "Give a whole number in that range.",
                "draws",
            )
        if type(self.seed) is not int or not 0 <= self.seed < 2**63:
            _refuse(
                "usage",
                "the seed must be a whole number from 0 to 2^63",
                "Give one such as 1.",
                "seed",
            )
        for name in self.activity:
            self._activity(name)

    def _activity(self, name: str) -> ActivityError:
        if match := _ACTIVITY.fullmatch(str(self.activity[name]).strip()):
            size, kind = float(match[1] or match[2]), (match[3] or "shared").replace(" ", "-")
            if match[1] and size <= 100:
                return ActivityError(1 - size / 100, 1 + size / 100, kind, is_normal=True)
            if match[2] and 1 <= size <= 1000:
                return ActivityError(1 / size, size, kind, is_normal=False)
        message = f"the uncertainty of {name} is {quoted(self.activity[name])}"
        _refuse(
            "usage",
            message,
            "Write up to 100%, or a factor from x1 to x1000; "
            "add ':independent' if each row errs on its own, or ':by-year' if each year does.",
            name,
        )

    def to_dict(self) -> UncertaintyData:
        if self.approach == "propagation":
            return {"approach": self.approach, "activity": dict(self.activity)}
        return {
            "approach": self.approach,
            "draws": self.draws,
            "seed": self.seed,
            "activity": dict(self.activity),
        }


def _refuse(code: str, message: str, cure: str, name: str) -> NoReturn:
    raise InputError(Problem(code, message, cure, field=name))


@dataclass(frozen=True)
class Spread:
    """The intervals of one result, and where they come from."""

    options: Uncertainty
    intervals: dict[str, Interval]
    drivers: dict[str, list[tuple[str, float]]]  # by output, each with its share, largest first
    without_interval: dict[str, list[str]]
    unused: tuple[str, ...] = ()  # inputs with an uncertainty that no result rests on

    def to_dict(self) -> SpreadData:
        outputs: dict[str, DriversData] = {
            name: {
                "drivers": [
                    {"name": driver, "share": share} for driver, share in self.drivers[name]
                ],
                "without_interval": self.without_interval[name],
            }
            for name in self.intervals
        }
        return {**self.options.to_dict(), "outputs": outputs}

    def notices(self) -> tuple[Notice, ...]:
        names = sorted({name for some in self.without_interval.values() for name in some})
        message = said(
            "These factors have no interval and count as exact, so the intervals are incomplete:"
            " {names}.",
            names=listing(names),
        )
        unused = (
            f"The uncertainty of {name} changes nothing: no row has it, or no result rests on it."
            for name in self.unused
        )
        return (
            *[Notice("no-interval", message)] * bool(names),
            *(Notice("unused-uncertainty", words) for words in unused),
        )
