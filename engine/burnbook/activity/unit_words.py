"""A heading taken apart into a name and a unit: `Area (ha)`, `Площадь, тыс. га`, `area_km2`."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from burnbook import limits
from burnbook.language.units import converts, is_unit

_LONGEST = 200
_WORDINGS = tuple(
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^(?:in|en|em|w|в|σε)\s+", ""),
        (
            r"^(?:x\s*)?(?:thousands?(?: of)?|thsd?\.?|ths\.?|тыс(?:яч)?\.?"
            r"|['’]?000s?|1[ ,.]?000)\s*",
            "1000 ",
        ),
        (r"^(?:millions?(?: of)?|mln\.?|mio\.?|млн\.?)\s*", "1000000 "),
        (r"\b(?:square\s+|sq\.?\s*|кв\.?\s*)([^\W\d]+)", r"\g<1>2"),
        (r"\bmetric ton(?:ne)?s?\b", "t"),
        (r"\s+per\s+", "/"),
        (r"\bper cent\b", "%"),
        (r"\.$", ""),
    )
)


@lru_cache(maxsize=4096)
def unit_in(words: str) -> str | None:
    """The unit that some words spell, such as `(in thousand hectares)`."""
    text = words.strip()
    if len(text) > limits.UNIT_CHARACTERS:
        return None
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    for pattern, replacement in _WORDINGS:
        text = pattern.sub(replacement, text)
    return text if not text.strip().isdigit() and is_unit(text) else None


def readings(heading: str) -> Iterator[tuple[str, str | None]]:
    """Each way to split a heading into a name and what stands where a unit would."""
    heading = " ".join(unicodedata.normalize("NFKC", heading.rstrip("*†¹: ")).split())
    yield heading, None
    if len(heading) > _LONGEST:
        return
    if bracketed := re.fullmatch(r"(.*?)[\s,_]*[(\[]([^()\[\]]*(?:\([^()]*\))?)[)\]]", heading):
        yield bracketed[1], bracketed[2]
    for gap in re.finditer(r"(\s*,\s*)|\s*[-/:]\s+|[\s_/.]+|(?<=[a-z])(?=[A-Z])", heading):
        name, rest = heading[: gap.start()], heading[gap.end() :]
        # After a comma, anything is meant as the unit; after a space, only a unit is.
        if name and (gap[1] or unit_in(rest.replace("_", " "))):
            yield name, rest.replace("_", " ")


def stated_unit(heading: str, like: str) -> str | None:
    """The unit at the end of a heading or a title, if it converts to `like`."""
    for _, rest in readings(heading):
        if (unit := rest and unit_in(rest)) and converts(unit, like):
            return unit
    return None
