"""What each column of a file is to the search: amounts, other numbers, or labels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.candidates import suggesting
from burnbook.activity.layout.headings import is_numeric, year_in
from burnbook.activity.layout.wide_and_long import Long
from burnbook.activity.vocabulary import words
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.context import EVERY_METHOD

KIND, WANTED, USED, PLAIN = "kind", "wanted", "used", "plain"  # further columns of the held rows

_MOST_LABELS, _MOST_NUMBERS = 16, 12
_DATE = re.compile(r"\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./]\d{2,4}")


@dataclass
class Roles:
    """The columns of a file, by key."""

    values: list[str]
    numbers: list[str] = field(default_factory=list)  # of other quantities
    labels: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)  # the labels that are words, and not dates
    classes: dict[str, Callable[[str], str | None]] = field(default_factory=dict)
    year: str | None = None
    is_list: bool = False
    has_positions: bool = False

    @property
    def evidence(self) -> list[str]:
        """The other numbers, as they are called once they are parsed."""
        return [f"number {key}" for key in self.numbers]


def roles_of(binding: Binding, amount: str, validator: RecordValidator) -> Roles:
    layout, sources = binding.layout, binding.sources
    roles = Roles([one.key for one in sources[amount].headings])
    inputs = {one.key: name for name, source in sources.items() for one in source.headings}
    units = {source.unit_key for source in sources.values()}
    share = sources[amount].share
    others = {*roles.values, *units, *(one.key for one in (share.headings if share else ()))}
    if len(binding.header.headings) > binding.header.width:
        others.add("0")  # its codes are columns of their own
    absent = words("missing")
    for heading in (one for one in binding.header.headings if one.key not in others):
        key, name = heading.key, inputs.get(heading.key)
        sample = [cell for cell in heading.sample if cell not in absent]
        if not sample:
            continue

        def most(test: Callable[[str], object], cells: list[str] = sample) -> bool:
            return sum(bool(test(cell)) for cell in cells) * 3 >= len(cells) * 2

        is_year = name == "year" or (not name and most(year_in))
        if name == "latitude" or (
            most(is_numeric) and suggesting(heading.name, EVERY_METHOD["latitude"])
        ):
            roles.is_list = roles.has_positions = True
        if name == "start" or most(_DATE.match):
            roles.is_list = True
            roles.labels.append(key)
        elif not most(_is_number):
            roles.labels.append(key)
            roles.names += [key] * (
                not is_year and not (isinstance(layout, Long) and key == layout.quantity)
            )
        else:
            roles.labels += [key] * (is_year or (most(str.isdigit) and _may_be_codes(sample)))
            roles.numbers += [key] * (not is_year and name not in EVERY_METHOD)
        if name in validator.classes:
            roles.classes[key] = validator.classes[name].find
        roles.year = roles.year or (key if is_year else None)
    kept = [*filter(None, [roles.year]), *roles.names, *roles.labels]
    roles.labels = list(dict.fromkeys(kept))[:_MOST_LABELS]
    roles.names = [key for key in roles.names if key in roles.labels]
    roles.numbers = roles.numbers[:_MOST_NUMBERS]
    return roles


def _is_number(cell: str) -> bool:
    """Unlike a name that starts with a figure, such as `01 North`."""
    return is_numeric(cell) and not re.search(r"[^\W\d]{3}", cell)


def _may_be_codes(sample: list[str]) -> bool:
    """Whole numbers that repeat, or that are all of one length, rather than counts."""
    return len(set(sample)) * 2 <= len(sample) or len(set(map(len, sample))) == 1
