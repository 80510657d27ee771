"""What a formula can evaluate to, and how numbers are read and shown."""

import re
from dataclasses import dataclass
from unicodedata import normalize

from burnbook.translation import said

# The most telling first: one that hides an amount must not pass for one that has none.
NOTATION_KEYS = {
    "NE": said("not estimated"),
    "C": said("confidential"),
    "NA": said("not applicable"),
    "NO": said("not occurring"),
    "IE": said("included elsewhere"),
}

MONTHS = {
    start: number
    for names in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "янв фев мар апр май июн июл авг сен окт ноя дек",
    )
    for number, start in enumerate(names.split(), 1)
} | {"мая": 5}

_MONTH_NAMES = re.findall(
    r"\w+",
    "january february march april may june july august september october november december "
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
)

UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_QUANTITY = re.compile(rf"\s*([-+−]?{UNSIGNED_NUMBER})\s*([^\W\d_].*|%.*|1/.*|)", re.DOTALL)


@dataclass(frozen=True)
class Notation:
    """A notation key standing in for a number, with the reason why."""

    key: str
    reason: str


Value = float | bool | str | Notation

HIDING_KEYS = frozenset({"NE", "C"})
"""These stand for an amount that is not known. The others stand for none."""


def rank(notation: Notation) -> int:
    """The most telling key has the lowest."""
    return list(NOTATION_KEYS).index(notation.key)


def notation_key(text: str) -> str | None:
    """The key that a cell holds, or the most telling of several, as in `NO,NE`.

    Only capitals count: "no" is rather an answer, and "na" a missing value.
    """
    keys = set(re.split(r"\s*[,;/]\s*|\s+", text.strip())) if len(text) < 20 else {""}
    return next(filter(keys.__contains__, NOTATION_KEYS)) if keys <= NOTATION_KEYS.keys() else None


def month_named(text: str) -> int | None:
    """The number of a month, by its name in English or Russian or the start of that."""
    name = text.strip().rstrip(".").casefold()
    is_month = len(name) > 2 and any(one.startswith(name) for one in _MONTH_NAMES)
    return MONTHS.get(name[:3]) if is_month else None


def split_quantity(text: str) -> tuple[float, str] | None:
    """`"12 km2"` as its number and its unit's text, which is empty for a bare number."""
    match = _QUANTITY.fullmatch(text)
    return (float(match[1].replace("−", "-")), match[2].strip()) if match else None


def format_number(number: float, *, grouped: bool = False) -> str:
    """Twelve significant digits, which hides float64's rounding noise and nothing else."""
    if 1e12 <= abs(number) < 1e16:
        return f"{number:,.0f}" if grouped else f"{number:.0f}"
    return f"{number:,.12g}" if grouped else f"{number:.12g}"


def format_rounded(number: float, digits: int = 4) -> str:
    """For a figure that is uncertain, or is there to be glanced at."""
    return format_number(float(f"{number:.{digits}g}"), grouped=True)


def format_value(value: Value, unit: str | None = None, *, grouped: bool = False) -> str:
    if isinstance(value, Notation):
        return value.key
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return value
    number = format_number(value, grouped=grouped)
    return number if unit in (None, "1") else f"{number} {unit}"


def fold_name(text: str) -> str:
    """The form in which names are compared: no case, and any run of spaces or `_` as one space."""
    text = text if text.isascii() else normalize("NFC", text)
    return " ".join(text.casefold().replace("ё", "е").replace("_", " ").split())


def fold_cell(cell: object) -> str:
    """The form in which cells are compared, where 2020.0 is also 2020."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", fold_name(str(cell)))
