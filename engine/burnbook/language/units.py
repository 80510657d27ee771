"""Units, by Pint. It is used when compiling; evaluation sees only the factors that result."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from importlib.resources import as_file, files
from itertools import count
from typing import Any, NoReturn, TypeVar

from burnbook import limits
from burnbook.errors import BurnbookError, Problem, quoted, suggest
from burnbook.support.cache import cached

_AMBIGUOUS = {
    "ton": "t (1000 kg)",
    "tons": "t (1000 kg)",
    "mt": "t (tonne) or Mt (million tonnes)",
    "mg": "mg (milligram) or Mg (tonne)",
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−·⋅×", "0123456789--***")
_TOKEN = re.compile(
    r"\s*(?:(?P<name>[^\W\d]+|%)(?:(?:\^|\*\*)?(?P<power>-?[0-9]+))?"
    r"|(?P<number>[0-9]+)|(?P<sign>[*/()]))"
)
_SUBSTANCE = re.compile(r"(?:CO[2₂](?:[- ]?eq?)?|CH[4₄]|N[2₂]O|[NS]O[2₂x]|NH[3₃]|I-TEQ)(?![a-z])")
_DIMENSION_NAMES = {"1": "a plain number", "kg": "a mass", "m": "a length", "m2": "an area",
                    "m3": "a volume", "s": "a time", "kg/m2": "a mass per area"}  # fmt: skip

_ANSWERS_CACHED = 64
_asked = count()

Answer = TypeVar("Answer")


class UnitError(BurnbookError):
    """A unit is unknown, malformed or of the wrong dimension."""


@dataclass(frozen=True, eq=False)
class Unit:
    """A Pint quantity with an exact magnitude, and the spelling to show for it."""

    quantity: Any
    spelling: str | None = None

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(self.quantity * other.quantity)

    def __truediv__(self, other: "Unit") -> "Unit":
        return Unit(self.quantity / other.quantity)

    def __pow__(self, power: Fraction) -> "Unit":
        return Unit(self.quantity**power)

    def __str__(self) -> str:
        if self.spelling:
            return self.spelling
        powers = [(_symbol(name), power) for name, power in self.quantity.unit_items()]
        above = "*".join(_raised(name, power) for name, power in powers if power > 0)
        below = "".join("/" + _raised(name, -power) for name, power in powers if power < 0)
        multiple = "" if self.quantity.magnitude == 1 else f"{self.quantity.magnitude} "
        return multiple + (above or "1") + below

    @property
    def dimensionless(self) -> bool:
        return not self.quantity.dimensionality

    @property
    def highest_power(self) -> Fraction:
        return max(
            (abs(Fraction(power)) for _, power in self.quantity.unit_items()), default=Fraction()
        )

    def converts_to(self, other: "Unit") -> bool:
        return bool(self.quantity.dimensionality == other.quantity.dimensionality)

    def factor_to(self, other: "Unit") -> Fraction:
        return Fraction((self.quantity / other.quantity).to_root_units().magnitude)

    def described(self) -> str:
        """For a message: `ha (an area)`."""
        for unit, name in _DIMENSION_NAMES.items():
            if self.converts_to(parse_unit(unit)):
                return name if str(self) == "1" else f"{self} ({name})"
        return str(self)


@dataclass(frozen=True)
class Scale:
    """A conversion. Dividing by 1000 rounds once where multiplying by 0.001 rounds twice."""

    operator: str
    number: float

    @staticmethod
    def of(factor: Fraction) -> "Scale":
        if factor.numerator == 1 and factor.denominator != 1:
            return Scale("/", float(factor.denominator))
        return Scale("*", float(factor))

    def __call__(self, value: float) -> float:
        return value * self.number if self.operator == "*" else value / self.number


@lru_cache(maxsize=1024)
def conversion(source: str, target: str) -> Scale:
    if source == target:
        return Scale("*", 1.0)
    return _sparing_pint(_conversion, source, target)


def _sparing_pint(ask: Callable[..., Answer], *units: str) -> Answer:
    """The first few answers go through the cache, which is all that a short command asks for."""
    if next(_asked) >= _ANSWERS_CACHED:
        return ask(*units)
    return cached((ask.__name__, units), lambda: ask(*units), [Scale])


def _conversion(source: str, target: str) -> Scale:
    have, want = parse_unit(source), parse_unit(target)
    if not have.converts_to(want):
        cure = "Give a plain number." if target == "1" else f"Use a unit that converts to {want}."
        _refuse(f"{have.described()} cannot be converted to {want.described()}", cure, "mismatch")
    return Scale.of(have.factor_to(want))


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read `kg/m2`, `kg ha-1`, `km²`, `g/(m2*s)`, `1000 t`, `%` or `1`.

    Pint's own parser is not used: it does arithmetic, so `9**9**9` would stall it.
    """
    if len(text) > limits.UNIT_CHARACTERS:
        _refuse(f"a unit is limited to {limits.UNIT_CHARACTERS} characters", "Shorten it.")
    if named := _SUBSTANCE.search(text):
        message = f"{quoted(text)} names the substance {named[0]}, which is no part of a unit"
        _refuse(message, f"Write the unit alone, and say {named[0]} in the name or under basis.")
    rest, tokens = text.translate(_SUPERSCRIPTS).strip(), []
    while rest and (match := _TOKEN.match(rest)):
        tokens.append(match)
        rest = rest[match.end() :]
    tokens.reverse()
    quantity = None if rest else _product(tokens, text)
    if quantity is None or tokens:
        _malformed(text)
    return Unit(quantity, text.strip())


def is_unit(text: str) -> bool:
    """Most text that is asked about is no unit, which its words show without Pint."""
    known = _unit_words()
    words = (word.lower() for word in re.findall(r"[^\W\d]+", text.translate(_SUPERSCRIPTS)))
    has_only_units = all(word in known or word.removesuffix("s") in known for word in words)
    return has_only_units and _sparing_pint(_is_unit, text)


@cache
def _unit_words() -> frozenset[str]:
    lines = (files(__package__) / "units.txt").read_text(encoding="utf-8").lower().splitlines()
    return frozenset(word for line in lines if line[:1] != "#" for word in line.split())


def converts(source: str, target: str) -> bool:
    return _dimension(source) == _dimension(target)


@lru_cache(maxsize=1024)
def _dimension(unit: str) -> str:
    return _sparing_pint(_find_dimension, unit)


def _find_dimension(unit: str) -> str:
    powers = parse_unit(unit).quantity.dimensionality.items()
    return " ".join(f"{name}{Fraction(power)}" for name, power in sorted(powers))


def _is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except UnitError:
        return False
    return True


def _product(tokens: list[re.Match[str]], text: str) -> Any:
    quantity, divided = _factor(tokens, text), False
    while tokens and tokens[-1]["sign"] != ")":
        sign = tokens.pop()["sign"] if tokens[-1]["sign"] in ("*", "/") else None
        if sign == "/":
            quantity, divided = quantity / _factor(tokens, text), True
        elif divided:
            _refuse(
                f"the unit {quoted(text)} can be read in two ways",
                "Put brackets round all that divides: kg/(m2*s).",
            )
        elif tokens and tokens[-1]["number"]:
            _malformed(text)
        else:
            quantity = quantity * _factor(tokens, text)
    return quantity


def _factor(tokens: list[re.Match[str]], text: str) -> Any:
    if not tokens:
        _malformed(text)
    token = tokens.pop()
    if token["sign"] == "(":
        inner = _product(tokens, text)
        if not tokens:
            _malformed(text)
        tokens.pop()
        return inner
    if token["number"] and re.fullmatch("10{0,12}", token["number"]):
        multiple = _registry().Quantity(Fraction(token["number"]))
        return multiple * _factor(tokens, text) if tokens and tokens[-1]["name"] else multiple
    if not token["name"] or abs(power := int(token["power"] or 1)) > limits.UNIT_POWER:
        _malformed(text)
    return _registry().Quantity(Fraction(1), _known_name(token["name"])) ** power


def _known_name(name: str) -> str:
    spellings = _spellings()
    if name in spellings:
        return spellings[name]
    lower = name.lower()
    if lower in _AMBIGUOUS:
        _refuse(f"the unit {quoted(name)} is ambiguous", f"Write {_AMBIGUOUS[lower]}.")
    # Case tells milli from mega, so short symbols in m keep theirs; `HA` and `Tonnes` are safe.
    if not (lower.startswith(("m", "м")) and len(lower) in (2, 3)):
        for candidate in (lower, lower.removesuffix("s") if len(lower) > 3 else lower):
            if candidate in spellings:
                return spellings[candidate]
    symbols = dict.fromkeys(map(_symbol, spellings.values()))
    _refuse(f"unknown unit {quoted(name)}", suggest(name, symbols, "Known units"))


@cache
def _registry() -> Any:
    import pint

    with as_file(files(__package__) / "units.txt") as path:
        return pint.UnitRegistry(str(path), non_int_type=Fraction)


@cache
def _spellings() -> dict[str, str]:
    return {"%": "percent"} | {name: _registry().get_name(name) for name in _registry()}


def _symbol(name: str) -> str:
    return "%" if name == "percent" else str(_registry().get_symbol(name))


def _raised(symbol: str, power: Fraction) -> str:
    if power == 1:
        return symbol
    return f"{symbol}{power}" if power == int(power) else f"{symbol}^({power})"


def _malformed(text: str) -> NoReturn:
    _refuse(f"{quoted(text)} is not a unit", 'Write it like ha, kg/m2, g/(m2*s), % or "1".')


def _refuse(message: str, cure: str, kind: str = "unknown") -> NoReturn:
    code = "unit-mismatch" if kind == "mismatch" else "unknown-unit"
    raise UnitError(Problem(code, message, cure))
