"""Units among other words: `Area (ha)`, `Площадь, тыс. га`, `area_km2`, `10^3 t dm/yr`."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from burnbook import limits
from burnbook.activity.vocabulary import any_of, word_pattern
from burnbook.language.units import conversion, converts, is_unit

_LONGEST = 200
_LONGEST_UNIT = 6  # words
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_OF = r"\.?(?: (?:of|de|d'|di))?"
_NOT_IN_WORD = r"(?![^\W\d])"
_THOUSAND = rf"(?:{any_of('thousand')}{_NOT_IN_WORD}{_OF}|['’]?000'?s?|1[ ,.]?000s?)(?![ ,.]?\d)"
_POWER = r"(?:10 ?(?:\^|\*\*) ?|1e\+?0?)(\d)(?!\d)"
_PER_YEAR = (
    rf"(?<=\w)(?:(?: ?/ ?| per ){any_of('per_year')}| {any_of('per_year')}\^?[-⁻][1¹]| в год)$"
)
_WORDINGS = tuple(
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (rf"^{any_of('in')}\s+", ""),
        (r"^[x×*] ?(?=\d)", ""),
        (rf"^{_POWER}\s*", lambda match: f"{10 ** int(match[1])} "),
        (rf"^{_THOUSAND}\s*", "1000 "),
        (rf"^(?:{any_of('million')}{_NOT_IN_WORD}{_OF}|1[ ,.]000[ ,.]000)\s*", "1000000 "),
        (r"\b(?:square\s+|sq\.?\s*|кв\.?\s*)([^\W\d]+)", r"\g<1>2"),
        (r"\bmetric ton(?:ne)?s?\b", "t"),
        (rf"(?<=\w)[ _](?:of )?{any_of('dry')}(?!\w)", ""),
        (r"\bper cent\b", "%"),
        (r"\s+per\s+", "/"),
        # A row is one year's amount already.
        (_PER_YEAR, ""),
        (r"\.$", ""),
    )
)
_MULTIPLE = re.compile(
    rf"(?<![^\W_])(?:{any_of('thousand', 'million', 'other_multiple')}{_NOT_IN_WORD}"
    rf"|[x×] ?1[ ,.]?0+\b|(?<![\d ,.])['’]?000'?s?\b|(?<!\d)1,?000s\b|{_POWER})|\(1[ ,.]?000\)",
    re.IGNORECASE,
)
_THRESHOLD = re.compile(rf"(?:[<>≥≤=]|\d|\d ?[-–]|\b{any_of('threshold')}) *$", re.IGNORECASE)
_DIVIDED = re.compile(r" *(?:/|per\b) *[^\W\d]", re.IGNORECASE)


@lru_cache(maxsize=4096)
def unit_in(words: str) -> str | None:
    """The unit that some words spell, such as `(in thousand hectares)`."""
    text = _plain(words)
    if len(text) > limits.UNIT_CHARACTERS:
        return None
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    text = text.replace("_", " ")
    if len(sides := text.split("/")) == 2 and sides[0].isascii() != sides[1].isascii():
        own, other = map(unit_in, sides)  # one unit in two scripts, as in га/ha
        if own and other and converts(own, other) and conversion(own, other).number == 1:
            return other
    for pattern, replacement in _WORDINGS:
        text = pattern.sub(replacement, text)
    return text if not text.strip().isdigit() and is_unit(text) else None


def _plain(text: str) -> str:
    """Unicode's own plain form would turn 10³ into 103."""
    text = re.sub(r"(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹]", lambda digit: f"^{digit[0].translate(_RAISED)}", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())


def readings(heading: str) -> Iterator[tuple[str, str | None]]:
    """Each way to split a heading into a name and what stands where a unit would."""
    heading = _plain(re.sub(r"(?<!⁻)[*†¹: ]+$", "", heading))
    yield heading, None
    if len(heading) > _LONGEST:
        return
    if bracketed := re.fullmatch(r"(.*?)[\s,_]*[(\[]([^()\[\]]*(?:\([^()]*\))?)[)\]]", heading):
        yield bracketed[1], bracketed[2]
    for gap in re.finditer(r"(\s*,\s*)|\s*[-/:]\s+|[\s_/.]+|(?<=[a-z])(?=[A-Z])", heading):
        name, rest = heading[: gap.start()], heading[gap.end() :]
        # After a comma, anything is meant as the unit; after a space, only a unit is.
        if name and (gap[1] or (unit_in(rest) and rest.lower() != "year")):
            yield name, rest.replace("_", " ")


@dataclass(frozen=True)
class Mention:
    """What some text says of a unit. `doubt` is words that bear on it, and are not understood."""

    unit: str | None = None
    doubt: str | None = None


@lru_cache(maxsize=1024)
def mention(text: str, like: str) -> Mention:
    """The unit anywhere in a heading, a title or a note that converts to `like`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2})", " ", _plain(text[: 5 * _LONGEST]))
    text = rest = text.replace("_", " ")
    found: list[str] = []
    for start, end, unit in _spans(text):
        rest = rest[:start] + " " * (end - start) + rest[end:]
        if not converts(unit, like) and converts(yearly := f"{unit}/yr", like):
            unit = yearly if re.search(_PER_YEAR, text[start:end], re.IGNORECASE) else unit
        if not converts(unit, like) or _THRESHOLD.search(text, 0, start):
            continue
        if _DIVIDED.match(text, end):
            return Mention(doubt=text[start:].strip("()[] "))
        found.append(unit)
    if converts(like, "1"):
        return Mention(next(iter(found), None))
    odd = _MULTIPLE.search(rest) or (not found and word_pattern("unknown_unit").search(rest))
    if odd and not (found and found[0][:1].isdigit()):  # two languages give a multiple twice
        return Mention(doubt=odd[0])
    if len({conversion(unit, like) for unit in found}) > 1:
        return Mention(doubt=" and ".join(found))
    return Mention(next(iter(found), None))


def _spans(text: str) -> Iterator[tuple[int, int, str]]:
    """The longest stretches that are units. One letter counts only where it ends a part."""
    tokens = list(re.finditer(r"(?:[^\s,;:()\[\]/-]|(?<=\d),(?=\d)|-(?=\d\b))+", text))
    position = 0
    while position < len(tokens):
        for last in range(min(position + _LONGEST_UNIT, len(tokens)) - 1, position - 1, -1):
            start, end = tokens[position].start(), tokens[last].end()
            words = text[start:end].rstrip("*†")
            is_clear = len(words) > 1 or words == "%" or text[end : end + 1] in ("", *")],")
            if is_clear and (unit := unit_in(words)):
                yield start, end, unit
                position = last
                break
        position += 1
