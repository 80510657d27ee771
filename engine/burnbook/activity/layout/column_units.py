"""The unit of an input's column, wherever the file states it. One not understood is refused."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NoReturn

from burnbook import translation
from burnbook.activity.layout.headings import Header, Heading, year_in
from burnbook.activity.layout.sources import Source, checked_unit, only_describes
from burnbook.activity.unit_words import mention, readings, unit_in
from burnbook.activity.vocabulary import any_of, word_pattern, words
from burnbook.errors import InputError, Location, Problem, listing, quoted
from burnbook.evaluation.records.validation import spellings
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion, converts
from burnbook.language.values import fold_name, split_quantity

ASSUMED = "assumed"

_DECLARED = re.compile(
    rf"(?i:\b{any_of('unit_heading')}\s*:\s*)([^,;()]+)"
    rf"|[(\[]{any_of('in')} ([a-zа-я][^()\[\]]*)[)\]]"
)
_IN_MULTIPLES = re.compile(
    rf"\b{any_of('in')} {any_of('thousand', 'million', 'other_multiple')}\W*$", re.IGNORECASE
)


def heading_unit(heading: Heading, rule: InputRule, where: Location | None) -> str | None:
    """The unit in a column's own headings, the nearest first."""
    declared, subject = rule.unit or "1", f"the column {quoted(heading.label)}"
    texts = [text for text in (heading.unit, heading.name, *reversed(heading.groups)) if text]
    mentions = [mention(text, declared) for text in texts]
    for text, found in zip(texts, mentions, strict=True):
        if found.unit:
            # A multiple above the column may be meant for it too.
            for doubt in filter(None, (one.doubt for one in mentions if found.unit[:1].isalpha())):
                _not_understood(subject, doubt, rule, where)
            return found.unit
        meant = text if text == heading.unit else _where_a_unit_stands(text, rule)
        if meant and meant.strip("()[]") in ("-", "1"):
            return checked_unit("1", rule, where)
        if meant and unit_in(meant) and not found.doubt:
            if text in heading.groups and converts(declared, "1"):
                continue  # it is the unit of the amounts beside this share
            return checked_unit(meant, rule, where)
        if unknown := meant or found.doubt:
            _not_understood(subject, unknown, rule, where)
    return None


def _where_a_unit_stands(text: str, rule: InputRule) -> str | None:
    """What follows the input's own name, or else ends the text in brackets, unless it is a year."""
    splits = list(readings(text))
    if own := [split for split in splits if fold_name(split[0]) in spellings(rule)]:
        meant = max(own, key=lambda split: len(split[0]))[1]
    else:
        meant = splits[1][1] if len(splits) > 1 and splits[0][0].endswith((")", "]")) else None
    is_flag = year_in(text) and meant in ("p", "e", "r", "provisional", "estimate", "revised")
    return None if is_flag or re.fullmatch(r"(?:\W*(?:19|20)\d\d)+", meant or "") else meant


def unit_around(texts: Iterable[str], what: str, source: Source, where: Location) -> str | None:
    """The unit in titles or notes. As those speak of any column, only the declared one is taken."""
    rule, found = source.rule, None
    declared, is_open = rule.unit or "1", source.unit_basis in ("", ASSUMED)
    for text in () if only_describes(rule) else texts:
        said, stated = mention(text, declared), _DECLARED.search(text)
        if (
            is_open
            and stated
            and not said.unit
            and declared != "1"
            and not unit_in(words := stated[1] or stated[2])
        ):
            _not_understood(f"the {what}", words, rule, where)
        is_scaled = (source.unit or "")[:1].isdigit()
        is_of_all = stated or len(text.split()) < 4 or _IN_MULTIPLES.search(text)
        if said.doubt and (is_open or (is_of_all and not is_scaled)):
            _not_understood(f"the {what}", said.doubt, rule, where)
        if is_open and said.unit and conversion(said.unit, declared).number != 1:
            message = (
                f"the column {quoted(source.label)} has no unit, but the {what} says {said.unit}"
            )
            cure = (
                f'Say which is right, with --unit {rule.name}="{said.unit}" or --unit '
                f"{rule.name}={declared}."
            )
            raise InputError(Problem("ambiguous-unit", message, cure, where, rule.name))
        found = found or said.unit
    return found


def _not_understood(subject: str, text: str, rule: InputRule, where: Location | None) -> NoReturn:
    message = f"{subject} gives {quoted(text)} as its unit, which is not known"
    cure = f"Say what the unit is, with --unit {rule.name}=UNIT."
    raise InputError(Problem("unknown-unit", message, cure, where, rule.name))


class UnitFinder:
    """`spare` are the columns that give no input, and `measured` the inputs that need a unit."""

    def __init__(
        self, header: Header, spare: list[Heading], measured: list[str], notices: list[Notice]
    ) -> None:
        self.header, self.spare, self.measured = header, spare, measured
        self.notices = notices

    def with_unit(self, source: Source, asked: str | None, column: Heading | None) -> Source:
        """For a source of one column. `asked` and `column` are what the mapping says."""
        header, rule, heading = self.header, source.rule, source.headings[0]
        if asked:
            self._warn_of_override(source, asked)
            return replace(source, unit=asked, unit_basis="as asked")
        stated = heading_unit(heading, rule, header.location)
        self._refuse_multiplier(rule)
        if units := column or self._unit_column(source, stated):
            if stated and any(differs(cell, stated) for cell in units.sample):
                message = (
                    f"the heading {quoted(heading.label)} and the column {quoted(units.label)} "
                    "give different units"
                )
                cure = f"Choose with --unit {rule.name}=UNIT."
                raise InputError(
                    Problem("ambiguous-unit", message, cure, header.location, rule.name)
                )
            self._warn_of_spelling(source, dict.fromkeys(units.sample))
            basis = f"from the column {units.label}"
            return replace(source, unit=stated, unit_key=units.key, unit_basis=basis)
        if stated:
            source = replace(source, unit=stated, unit_basis="from the heading")
            self._warn_of_spelling(source, filter(None, (heading.name, heading.unit)))
        titled = unit_around(
            [*header.titles, header.grid.sheet or ""], "title", source, header.location
        )
        if stated:
            return source
        if titled:
            return replace(source, unit=titled, unit_basis="from the title")
        quantities = [parts for cell in heading.sample if (parts := split_quantity(cell))]
        if rule.unit != "1" and not (quantities and all(unit for _, unit in quantities)):
            subject = quoted(heading.label) if source.key == heading.key else f"of {rule.name}"
            message = translation.said(
                "No unit is found for the column {column}, so {unit} is assumed.",
                column=subject,
                unit=rule.unit,
            )
            self.notices.append(
                Notice("unit-assumed", f"{message} --unit {rule.name}=UNIT gives another.")
            )
        return replace(source, unit=rule.unit, unit_basis=ASSUMED)

    def _unit_column(self, source: Source, stated: str | None) -> Heading | None:
        """A column such as `area unit`, or one of units that can only be this input's."""
        rule, kinds = source.rule, words("unit_heading")
        names = {rule.name, fold_name(source.headings[0].name)}
        own = {
            fold_name(form.format(name, word))
            for name in names
            for word in kinds
            for form in ("{0} {1}", "{1} of {0}")
        }
        if found := [heading for heading in self.spare if fold_name(heading.name) in own]:
            return found[0]
        # Beside a heading that has its unit, a column Unit with none is an administrative one.
        plain = [
            one
            for one in self.spare
            if (
                fold_name(one.name) in kinds
                and one.sample
                and (not stated or any(map(unit_in, one.sample)))
            )
            or (not stated and _holds_units(one, rule))
        ]
        if not plain or rule.name not in self.measured:
            return None
        if len(plain) > 1 or len(self.measured) > 1:
            if stated:
                return None
            message = (
                f"the column {quoted(plain[0].label)} could give the unit of any of: "
                f"{listing(self.measured)}"
            )
            cure = f"Say which with unit_column in a mapping, or give --unit {rule.name}=UNIT."
            raise InputError(
                Problem("ambiguous-unit", message, cure, self.header.location, rule.name)
            )
        return plain[0]

    def _refuse_multiplier(self, rule: InputRule) -> None:
        """Statistical offices give "thousands", or its power of ten, in a column of its own."""
        for heading in self.spare if rule.name in self.measured else ():
            name = fold_name(heading.name)
            if name not in words("multiplier_heading"):
                continue
            for cell in dict.fromkeys(heading.sample):
                is_number = cell.isdigit() and name not in ("scale", "magnitude")
                if mention(cell, "kg").doubt or (
                    is_number and cell != ("1" if name == "multiplier" else "0")
                ):
                    _not_understood(
                        f"the column {quoted(heading.label)}", cell, rule, self.header.location
                    )

    def _warn_of_override(self, source: Source, asked: str) -> None:
        heading = source.headings[0]
        try:
            stated = heading_unit(heading, source.rule, self.header.location)
            units = self._unit_column(source, stated)
        except InputError:
            return  # the flag is the cure for that
        said = [
            (heading, stated or ""),
            *((units, cell) for cell in (units.sample if units else ()) if units),
        ]
        for column, unit in said:
            if differs(unit, asked):
                subject = (
                    quoted(column.label)
                    if column is units or source.key == heading.key
                    else f"of {source.rule.name}"
                )
                message = (
                    f"The column {subject} says {unit}, but {source.rule.name} is read in {asked} "
                    "as asked."
                )
                self.notices.append(Notice("unit-overridden", message))
                return

    def _warn_of_spelling(self, source: Source, texts: Iterable[str]) -> None:
        rule = source.rule
        about = " ".join((rule.title.get("en", ""), rule.description or "")).lower()
        for text in texts:
            if (
                text.islower()
                and re.search(r"(?<![a-z])mg(?![a-z])", text)
                and not (rule.unit or "").startswith(("mg", "µg", "ng"))
            ):
                message = (
                    f"{quoted(text)} is read in milligrams. If it was Mg, a tonne, before it was "
                    f"put in lower case, pass --unit {rule.name}=UNIT."
                )
                self.notices.append(Notice("unit-case", message))
            if word_pattern("dry").search(text) and rule.unit != "1" and "dry" not in about:
                message = (
                    f"{quoted(text)} is dry matter, but the method does not describe "
                    f"{rule.name} as dry."
                )
                self.notices.append(Notice("dry-matter", message))


def differs(words: str, unit: str) -> bool:
    own = unit_in(words) if words else None
    return own is not None and (not converts(own, unit) or conversion(own, unit).number != 1)


def _holds_units(heading: Heading, rule: InputRule) -> bool:
    """Under whatever heading. Codes such as HA and T are too short to tell in capitals."""
    cells = set(heading.sample)
    units = [unit_in(cell) for cell in cells if len(cell) > 2 or cell.islower()]
    return (
        0 < len(units) == len(cells) < 10
        and all(units)
        and any(unit and converts(unit, rule.unit or "1") for unit in units)
    )
