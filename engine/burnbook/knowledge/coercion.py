"""One value of an input, from whatever a user, a file or a default gives."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from numbers import Real

from burnbook.errors import BurnbookError, InputError, Problem, hurried, quoted, suggest
from burnbook.knowledge.rulesets.model import InputRule, Ruleset
from burnbook.knowledge.rulesets.tables import Row, Table
from burnbook.language.foreign_quantities import in_base_units, is_quantity
from burnbook.language.units import conversion
from burnbook.language.values import (
    MONTHS,
    NOTATION_KEYS,
    Notation,
    Value,
    fold_name,
    month_named,
    notation_key,
    split_quantity,
)
from burnbook.translation import said

_TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "1.0", "да", "истина"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "0.0", "нет", "ложь"), False
)
_WITH_SEPARATORS = re.compile(r"[-+]?[0-9]+(?:[,\s'.][0-9]+)+(?:\s.*)?")
_MONTH = rf"(?:{'|'.join(MONTHS)})[^\W\d]*\.?"
_DATE = re.compile(
    rf"\d{{1,4}}[-./ ]{_MONTH}(?:[-./ ]\d{{2,4}})?|{_MONTH}[-./ ]\d{{1,4}}"
    r"|(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-./]\d\d?[-./](?:\d\d|\d{4}))(?:[ T][\d:.]+)?",
    re.IGNORECASE,
)


class Classes:
    """The rows of a table of classes, and every spelling that means one of them."""

    def __init__(self, table: Table) -> None:
        self.names = tuple(name for (name,) in table.rows)
        self.index = {name: position for position, name in enumerate(self.names)}
        titles: list[tuple[str, str]] = []
        aliases: list[tuple[str, str]] = []
        for (name,), row in table.rows.items():
            titles += [(title, name) for title in row.title.values() if not row.is_added]
            aliases += [(alias, name) for alias in row.aliases]
        self.spellings: dict[str, str | None] = {}
        # A name outranks an alias, and an alias a title; a spelling shared by equals means none.
        for rank in (titles, aliases, [(name, name) for name in self.names]):
            meanings: dict[str, str | None] = {}
            for spelling, name in rank:
                key = fold_name(spelling)
                meanings[key] = name if meanings.get(key, name) == name else None
            self.spellings |= meanings
        for (name,), row in table.rows.items():
            for title in row.title.values():  # a pack's title leaves a spelling its first meaning
                self.spellings.setdefault(fold_name(title), name)

    def add(self, name: str, row: Row) -> None:
        self.index[name] = len(self.names)
        self.names += (name,)
        for spelling in (name, *row.aliases, *row.title.values()):
            self.spellings.setdefault(fold_name(spelling), name)

    def find(self, spelling: str) -> str | None:
        return spelling if spelling in self.index else self.spellings.get(fold_name(spelling))

    def cure(self, spelling: str) -> str:
        if hurried.get():
            return "Use one of its classes."
        cure = suggest(spelling, self.names, "Use one of")
        if cure.startswith("Use"):
            nearest = suggest(spelling, filter(self.spellings.get, self.spellings))
            return nearest if nearest.startswith("Did") else cure
        return cure


def given_notation(name: str, key: str) -> Notation:
    return Notation(
        key,
        said(
            "{name} is given as {key} ({meaning}).", name=name, key=key, meaning=NOTATION_KEYS[key]
        ),
    )


class Coercer:
    """Converts to an input's type and unit, or raises InputError. Bounds are checked elsewhere."""

    def __init__(self, rule: InputRule, ruleset: Ruleset) -> None:
        self.rule = rule
        self.classes = Classes(ruleset.tables[rule.row_of]) if rule.row_of else None

    def __call__(self, given: object, unit: str | None = None) -> Value:
        """`unit` is that of a bare number, where it is not the declared one."""
        readers: dict[str, Callable[[object], Value]] = {
            "quantity": lambda value: self._quantity(value, unit),
            "integer": self._integer,
            "class": self._class,
            "boolean": self._boolean,
            "time": self._time,
            "text": lambda value: fold_name(_as_text(value)),
        }
        return readers[self.rule.kind](given)

    def _quantity(self, given: object, bare_unit: str | None) -> float | Notation:
        if isinstance(given, str):
            if key := notation_key(given):
                return given_notation(self.rule.name, key)
            if _DATE.fullmatch(given.strip()):
                cure = "A spreadsheet may have turned the numbers into dates: export them as text."
                raise self._error("looks-like-date", given, ", which looks like a date", cure)
        number, unit = self._number(given)
        declared = self.rule.unit or "1"
        try:
            amount = conversion(unit or bare_unit or declared, declared)(number)
        except BurnbookError as error:
            fault = error.problems[0]
            raise self._error(fault.code, given, f": {fault.message}", fault.cure) from None
        if not math.isfinite(amount):
            raise self._error(
                "not-finite", given, ", which is not a finite number", self._example()
            )
        return amount

    def _number(self, given: object) -> tuple[float, str]:
        if isinstance(given, Real | Decimal) and not isinstance(given, bool):
            try:
                return float(given), ""
            except (OverflowError, ValueError):
                raise self._error(
                    "not-finite", "…", ", which is too large", self._example()
                ) from None
        if is_quantity(given) and (converted := in_base_units(given)):
            return converted
        if isinstance(given, str):
            if parts := split_quantity(given):
                return parts
            if given.strip().lower().lstrip("+-") in ("nan", "inf", "infinity"):
                return math.nan, ""
            if _WITH_SEPARATORS.fullmatch(given.strip()):
                cure = "Write decimals with a point, and thousands with no separator: 1200.5."
                raise self._error("not-a-number", given, ", which is not a plain number", cure)
        raise self._error("not-a-number", given, ", which is not a number", self._example())

    def _integer(self, given: object) -> float:
        if self.rule.name == "month" and (month := month_named(str(given))):
            return float(month)
        number, unit = self._number(given)
        if unit or not math.isfinite(number) or number != int(number):
            cure = "Give digits alone."
            raise self._error("not-a-number", given, ", which is not a whole number", cure)
        return number

    def _class(self, given: object) -> str:
        assert self.classes is not None
        if name := self.classes.find(text := _as_text(given)):
            return name
        fault = f", which is not one of the {self.rule.row_of}"
        raise self._error("unknown-class", given, fault, self.classes.cure(text))

    def _boolean(self, given: object) -> bool:
        truth = _TRUTHS.get(fold_name(str(given)))
        if truth is None:
            cure = "Write true or false."
            raise self._error("not-a-boolean", given, ", which is neither true nor false", cure)
        return truth

    def _time(self, given: object) -> str:
        """ISO 8601 text, with no time of day where none is given."""
        text = str(given).strip()
        try:
            if len(text) <= len("2021-08-03"):
                return date.fromisoformat(text).isoformat()
            return datetime.fromisoformat(text).isoformat(timespec="seconds")
        except ValueError:
            cure = "Write it like 2021-08-03 or 2021-08-03T14:30."
            raise self._error("not-a-date", given, ", which is not a date", cure) from None

    def _example(self) -> str:
        unit = self.rule.unit
        return (
            "Give a number." if unit == "1" else f"Give a number of {unit}, or one with its unit."
        )

    def _error(self, code: str, given: object, fault: str, cure: str) -> InputError:
        name = self.rule.name
        return InputError(Problem(code, f"{name} is {quoted(given)}{fault}", cure, field=name))


def _as_text(given: object) -> str:
    """A code that a spreadsheet turned into 7.0 is still 7."""
    return str(int(given)) if isinstance(given, float) and given.is_integer() else str(given)
