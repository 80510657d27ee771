"""Where one input's values are in a file, and in what unit."""

from dataclasses import dataclass, field

from burnbook.activity.layout.headings import Heading
from burnbook.activity.unit_words import mention, unit_in
from burnbook.errors import BurnbookError, InputError, Location, Problem
from burnbook.knowledge.rulesets.context import EVERY_METHOD, is_carried
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Bounds
from burnbook.language.units import conversion, converts

_ANGLES = ("latitude", "longitude")


@dataclass(frozen=True)
class Source:
    rule: InputRule
    key: str  # its column in a chunk, once the layout is applied
    headings: tuple[Heading, ...]  # the columns that its cells come from
    unit: str | None = None
    unit_key: str | None = None  # the column of each row's own unit
    unit_basis: str = ""  # how the unit is known
    time: Heading | None = None
    hemisphere: str | None = None
    rename: dict[str, str] = field(default_factory=dict)
    share: "Source | None" = None  # the part of each amount that counts

    @property
    def label(self) -> str:
        return ", ".join(heading.label for heading in self.headings)


def share_rule(of: InputRule) -> InputRule:
    return InputRule(of.name, "quantity", of.location, unit="1", bounds=Bounds(maximum=1))


def only_describes(rule: InputRule) -> bool:
    """A place or a time that no formula needs: a bad one is a warning, and the row still counts."""
    is_context = rule.name in EVERY_METHOD and rule.name != "year" and not rule.location.file
    return is_context or is_carried(rule)


def has_unit(rule: InputRule) -> bool:
    return rule.kind == "quantity" and rule.name not in _ANGLES


def _is_rate(written: object, rule: InputRule) -> bool:
    """Whether the input is a rate, for which `per year` is part of the unit."""
    return bool(unit := unit_in(str(written))) and converts(f"{unit}/yr", rule.unit or "1")


def checked_unit(written: object, rule: InputRule, where: Location | None) -> str:
    """A unit that the user gave for an input's column."""
    if not has_unit(rule):
        raise InputError(
            Problem("usage", f"{rule.name} has no unit", "Leave it out.", where, rule.name)
        )
    unit = mention(str(written), rule.unit or "1").unit if _is_rate(written, rule) else None
    unit = unit or unit_in(str(written)) or str(written)
    try:
        conversion(unit, rule.unit or "1")
    except BurnbookError as error:
        fault = error.problems[0]
        raise InputError(
            Problem(fault.code, f"{rule.name}: {fault.message}", fault.cure, where, rule.name)
        ) from None
    return unit
