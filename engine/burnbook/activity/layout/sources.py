"""Where one input's values are in a file, and in what unit."""

from dataclasses import dataclass, field

from burnbook.activity.layout.header_rows import Header, Heading
from burnbook.activity.unit_words import readings, stated_unit, unit_in
from burnbook.errors import BurnbookError, InputError, Location, Problem, quoted
from burnbook.evaluation.records.validation import spellings
from burnbook.knowledge.rulesets.model import InputRule, Notice
from burnbook.language.units import conversion
from burnbook.language.values import fold_name, split_quantity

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

    @property
    def label(self) -> str:
        return ", ".join(heading.label for heading in self.headings)


def has_unit(rule: InputRule) -> bool:
    return rule.kind == "quantity" and rule.name not in _ANGLES


def checked_unit(written: object, rule: InputRule, where: Location | None) -> str:
    """A unit that the user gave for an input's column."""
    if not has_unit(rule):
        raise InputError(
            Problem("usage", f"{rule.name} has no unit", "Leave it out.", where, rule.name)
        )
    unit = unit_in(str(written)) or str(written)
    try:
        conversion(unit, rule.unit or "1")
    except BurnbookError as error:
        fault = error.problems[0]
        raise InputError(
            Problem(fault.code, f"{rule.name}: {fault.message}", fault.cure, where, rule.name)
        ) from None
    return unit


def heading_unit(heading: Heading, rule: InputRule, header: Header) -> str | None:
    """The unit that a column's headings state. What only seems to be one is refused."""
    declared, names = rule.unit or "1", spellings(rule)
    splits = list(readings(heading.name))
    own = [split for split in splits if fold_name(split[0]) in names]
    if heading.unit:
        words: str | None = heading.unit
    elif own:
        words = max(own, key=lambda split: len(split[0]))[1]
    else:
        bracketed = splits[1][1] if len(splits) > 1 and heading.name.endswith((")", "]")) else None
        words = stated_unit(heading.name, declared) or bracketed
    if words is None:
        return stated_unit(heading.group, declared) or _whole_unit(heading.group, declared)
    if unit_in(words) is None and words.strip("()[]") not in ("-", "1"):
        message = (
            f"the column {quoted(heading.name)} gives {quoted(words)} as its unit, "
            "which is not known"
        )
        cure = f"Say what the unit is, with --unit {rule.name}=UNIT."
        raise InputError(Problem("unknown-unit", message, cure, header.location, rule.name))
    return checked_unit(unit_in(words) or "1", rule, header.location)


def _whole_unit(words: str, like: str) -> str | None:
    return stated_unit(f"in ({words})", like) if words else None


def assume_unit(heading: Heading, rule: InputRule, header: Header) -> Notice | None:
    """The warning that a column is taken in the declared unit, unless the file hints at another."""
    declared = rule.unit or "1"
    for title in header.titles:
        hint = stated_unit(title, declared) or _whole_unit(title, declared)
        if hint and conversion(hint, declared).number != 1:
            message = (
                f"the column {quoted(heading.label)} states no unit, but the title says {hint}"
            )
            cure = (
                f'Say which is right, with --unit {rule.name}="{hint}" or --unit '
                f"{rule.name}={declared}."
            )
            raise InputError(Problem("ambiguous-unit", message, cure, header.location, rule.name))
    quantities = [parts for cell in heading.sample if (parts := split_quantity(cell))]
    if declared == "1" or (quantities and all(unit for _, unit in quantities)):
        return None
    message = f"The column {quoted(heading.label)} states no unit, so {declared} is assumed."
    return Notice("unit-assumed", f"{message} --unit {rule.name}=UNIT gives another.")


def check_percentages(heading: Heading, rule: InputRule, header: Header) -> None:
    """xls and ods give a cell shown as 50 % as 0.5, which must not be read as 0.5 %."""
    numbers = [parts[0] for cell in heading.sample if (parts := split_quantity(cell))]
    if header.grid.hides_percentages and any(numbers) and max(numbers) <= 1:
        message = (
            f"the column {quoted(heading.label)} could hold per cents, or shares shown as per cents"
        )
        cure = f"Say which, with --unit {rule.name}=% or --unit {rule.name}=1."
        raise InputError(Problem("ambiguous-unit", message, cure, header.location, rule.name))
