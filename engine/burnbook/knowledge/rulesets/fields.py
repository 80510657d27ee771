"""Small fields that rules and tables share, read from documents that passed the schema."""

import math
from difflib import get_close_matches
from typing import Any

from burnbook.errors import BurnbookError, Location, Problem, quoted
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import Bounds, Erratum, FormulaText
from burnbook.language.units import parse_unit
from burnbook.language.values import split_quantity
from burnbook.types.rules import Title


class FieldReader:
    def __init__(self, ruleset: Ruleset, problems: list[Problem]) -> None:
        self.ruleset = ruleset
        self.problems = problems

    def report(self, code: str, message: str, cure: str, location: Location) -> None:
        self.problems.append(Problem(code, message, cure, location))

    def relay(self, error: BurnbookError, location: Location) -> None:
        self.problems.extend(problem.at(location) for problem in error.problems)

    def unit(self, spelling: object, location: Location) -> str | None:
        """The unit's text, or None once it is reported as faulty."""
        try:
            return str(parse_unit(str(spelling)))
        except BurnbookError as error:
            self.relay(error, location)
            return None

    def quantity(self, written: float | str, location: Location) -> tuple[float, str] | None:
        """A number and its unit's text, which is empty when none is written."""
        parts = split_quantity(written) if isinstance(written, str) else (float(written), "")
        if parts is None or not math.isfinite(parts[0]):
            cure = (
                "Write a number with a decimal point, such as 0.5 or 90 t/ha; "
                "where there is none, write {notation: NE, reason: …}."
            )
            self.report("not-a-number", f"{quoted(written)} is not a number", cure, location)
            return None
        return parts

    def source(self, part: Mapping) -> str | None:
        """A citation in full is allowed, but not a misspelt name from `sources`."""
        source: str | None = part.get("source")
        if source and not self.ruleset.publication(source):
            first = source.split()[0]
            if first.islower() and (
                close := get_close_matches(first, self.ruleset.sources, 1, 0.8)
            ):
                message = f"unknown source {quoted(first)}"
                self.report(
                    "unknown-name", message, f"Did you mean '{close[0]}'?", part.at("source")
                )
        return source

    def no_source(self, what: str, location: Location) -> None:
        cure = "Add 'source:' with the publication and the place in it."
        self.report("missing-source", f"{what} has no source", cure, location)


def as_mapping(written: Any, key: str, location: Location) -> Mapping:
    """The long form of a part that may be written as just the value of its main key."""
    if isinstance(written, Mapping):
        return written
    mapping = Mapping(location)
    mapping.put(key, written, location)
    return mapping


def read_title(part: Mapping) -> Title:
    title = part.get("title", {})
    return {"en": title} if isinstance(title, str) else dict(title)


def read_bounds(part: Mapping) -> Bounds:
    above = part.get("above")
    limits = (part.get("min", 0 if above is None else None), above, part.get("max"))
    return Bounds(*(None if limit is None else float(limit) for limit in limits))


def read_erratum(part: Mapping) -> Erratum | None:
    return Erratum(**part["erratum"]) if "erratum" in part else None


def read_formula(part: Mapping, key: str) -> FormulaText | None:
    if key not in part:
        return None
    written = str(part[key]).lower() if isinstance(part[key], bool) else str(part[key])
    return FormulaText(" ".join(written.split()), part.at(key))
