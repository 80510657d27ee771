"""A language's .po files, read with Babel when they are first needed."""

import re
from dataclasses import dataclass
from functools import cache
from gettext import GNUTranslations
from importlib.resources import files
from io import BytesIO

# The interface's words, and those of the shipped rulesets.
PACKAGES = ("burnbook.translation", "burnbook_rulesets")
STORED = "stored"  # the context of a text that is met as data


@dataclass(frozen=True)
class Catalogue:
    messages: GNUTranslations
    texts: dict[str, str]
    patterns: list[tuple[re.Pattern[str], str]]
    marks: dict[int, str]


@cache
def catalogue(language: str) -> Catalogue:
    from babel import numbers
    from babel.messages import mofile, pofile

    interface, rulesets = (
        pofile.read_po(BytesIO((files(package) / f"{language}.po").read_bytes()))
        for package in PACKAGES
    )
    mofile.write_mo(compiled := BytesIO(), interface)
    own = [one for one in interface if one.context == STORED]
    texts = {str(one.id): str(one.string) for one in (*own, *rulesets) if one.id and one.string}
    open_ended = sorted((text for text in texts if re.search(r"\{\w+\}", text)), key=len)
    marks = {",": numbers.get_group_symbol(language), ".": numbers.get_decimal_symbol(language)}
    return Catalogue(
        GNUTranslations(BytesIO(compiled.getvalue())),
        texts,
        [(_pattern(text), texts[text]) for text in reversed(open_ended)],
        str.maketrans(marks),
    )


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", re.escape(text)))
