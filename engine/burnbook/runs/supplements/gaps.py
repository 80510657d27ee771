"""The values of one class in a year that it has no row for."""

from bisect import bisect
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from burnbook.errors import some_of
from burnbook.language.values import HIDING_KEYS
from burnbook.translation import said

Values = dict[str, Any]  # by input: a number or a notation key


@dataclass
class Part:
    """Rows of one class and year that differ only in their amounts, added up."""

    values: Values
    places: list[str]  # of the first few
    rows: int = 1

    @property
    def is_known(self) -> bool:
        return HIDING_KEYS.isdisjoint(self.values.values())


@dataclass(frozen=True)
class Filler:
    asked: Mapping[str, Any]  # the mapping's fill
    amounts: Collection[str]

    def rows(self, known: Mapping[int, list[Part]], year: int) -> list[tuple[Values, str]]:
        """Each with the words for how it was made. There are none where it cannot be filled."""
        years, between = sorted(known), self.asked.get("between", "linear")
        place = bisect(years, year)
        near = years[max(place - 1, 0) : place + 1]
        if len(near) < 2 and self.asked.get("outside") != "hold":
            return []
        if between != "linear" or len(near) < 2:
            near = sorted(near, key=lambda one: between == "nearest" and abs(one - year))[:1]
            return [
                (part.values, said("held from {place}", place=_cited(one, part)))
                for one in near
                for part in known[one]
            ]
        (first, last), share = near, (year - near[0]) / (near[1] - near[0])
        if len(known[first]) == len(known[last]) == 1:
            before, after = known[first][0], known[last][0]
            if values := self._between(before.values, after.values, share):
                ends = {"first": _cited(first, before), "last": _cited(last, after)}
                return [(values, said("interpolated between {first} and {last}", **ends))]
        return list(self._mixed(known, {first: 1 - share, last: share}))

    def _between(self, before: Values, after: Values, share: float) -> Values | None:
        """None if the two years do not give the same inputs."""
        if before.keys() != after.keys():
            return None
        values: Values = {}
        for name, first in before.items():
            ends = [first, after[name]]
            if first == ends[1]:
                values[name] = first
                continue
            if name in self.amounts:  # a key that is left stands for none
                ends = [0.0 if isinstance(one, str) else one for one in ends]
            if any(isinstance(one, str | bool) for one in ends):
                return None
            value = ends[0] + (ends[1] - ends[0]) * share
            values[name] = round(value) if isinstance(first, int) else value
        return values

    def _mixed(
        self, known: Mapping[int, list[Part]], weights: dict[int, float]
    ) -> Iterator[tuple[Values, str]]:
        """Each year's rows with a share of their amounts, so that the totals are interpolated."""
        if not all(part.values.keys() & self.amounts for one in weights for part in known[one]):
            return
        between = " and ".join(map(str, weights))
        for year, weight in weights.items():
            for part in known[year]:
                values = {
                    name: one * weight if name in self.amounts and isinstance(one, float) else one
                    for name, one in part.values.items()
                }
                how = f"{weight:.6g} of the amounts of {_cited(year, part)}"
                yield values, f"interpolated between {between}, as {how}"


def _cited(year: int, part: Part) -> str:
    more = part.rows - len(part.places[:3])
    return f"{year} ({some_of(part.places[:3])}{f' and {more:,} more rows' * (more > 0)})"
