"""What rules and cells alike carry: bounds, errata, warnings, and the change that made them."""

import math
from dataclasses import dataclass, field
from typing import cast

from burnbook.errors import Location
from burnbook.language.operators import EASED_BY, EASINGS, OPERATORS
from burnbook.language.values import Value, format_value
from burnbook.translation import said
from burnbook.types.results import ErratumData, WarningData
from burnbook.types.rules import Title


@dataclass(frozen=True)
class Notice:
    """A warning: the result stands, but its reader should know this."""

    code: str
    message: str

    def to_dict(self) -> WarningData:
        return {"code": self.code, "message": self.message}


@dataclass(frozen=True)
class Bounds:
    minimum: float | None = 0.0
    above: float | None = None
    maximum: float | None = None

    def limits(self) -> list[tuple[str, float]]:
        """Each comparison that a value must pass, with room for the rounding of a conversion."""
        pairs = ((">=", self.minimum), (">", self.above), ("<=", self.maximum))
        return [
            (sign, EASINGS[EASED_BY[sign]](limit)) for sign, limit in pairs if limit is not None
        ]

    def allows(self, value: float) -> bool:
        return all(OPERATORS[sign](value, limit) for sign, limit in self.limits())

    def described(self, unit: str | None) -> str:
        words = {">=": "at least", ">": "more than", "<=": "at most"}
        limits = [pair for pair in self.limits() if pair != (">=", 0) or self.above is None]
        return " and ".join(f"{words[sign]} {format_value(limit, unit)}" for sign, limit in limits)


@dataclass(frozen=True)
class Erratum:
    printed: str
    note: str
    where: str | None = None
    doubtful: bool = False

    def to_dict(self) -> ErratumData:
        return cast(ErratumData, {key: value for key, value in vars(self).items() if value})


@dataclass(frozen=True)
class FormulaText:
    text: str
    location: Location = field(compare=False)


@dataclass(frozen=True)
class Change:
    """What a pack says of one of its changes."""

    pack: str
    source: str
    reason: str
    location: Location
    applies: FormulaText | None = None  # None for every row
    overrides: tuple[str, ...] = ()  # earlier packs that change the same thing in the same rows
    ruleset: str | None = None  # where it was made, if in one that this ruleset uses
    years: tuple[float, float] = (-math.inf, math.inf)
    where: tuple[tuple[str, tuple[Value, ...]], ...] = ()


def overriding(change: Change, what: str) -> Notice:
    earlier = " and ".join(change.overrides)
    return Notice("pack-overridden", f"For {what}, the pack {change.pack} wins over {earlier}.")


def doubtful(name: str, erratum: Erratum) -> Notice:
    return Notice("doubtful-factor", said("{name} is doubtful.", name=name) + f" {erratum.note}")


def english(title: Title) -> str:
    return title.get("en") or next(iter(title.values()), "")
