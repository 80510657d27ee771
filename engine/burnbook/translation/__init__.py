"""What people read, in their language. Whatever is stored or hashed stays in English."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from burnbook.errors import InputError, Problem, quoted
from burnbook.translation.catalogues import Catalogue, catalogue

LANGUAGES = {"en": "English", "ru": "Русский"}

_SENTENCE_END = re.compile(r"(?<=[.!?])\s+(?=[^\Wa-zа-я]|\w+_|\(\d)")
_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3}(?!\d))*(?:\.\d+)?")
_FIGURES = ("count", "whole", "amount", "other_amount", "low", "high", "share", "years")

_language = ContextVar("language", default="en")


def require_language(code: str) -> None:
    if code not in LANGUAGES:
        message, cure = f"there is no language {quoted(code)}", f"Give {' or '.join(LANGUAGES)}."
        raise InputError(Problem("usage", message, cure, field="lang"))


@contextmanager
def speaking(code: str) -> Iterator[None]:
    require_language(code)
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def language() -> str:
    return _language.get()


def _catalogue() -> Catalogue | None:
    return None if language() == "en" else catalogue(language())


def _(message: str, /, **values: object) -> str:
    own = _catalogue()
    text = own.messages.gettext(message) if own else message
    return text.format(**values) if values else text


def plural(one: str, many: str, count: int, /, **values: object) -> str:
    own = _catalogue()
    text = own.messages.ngettext(one, many, count) if own else one if count == 1 else many
    return text.format(count=localised(f"{count:,}"), **values)


def said(message: str, /, **values: object) -> str:
    """English, in a form that `translated` knows again. Name a figure as in _FIGURES."""
    return message.format(**values) if values else message


def translated(text: str) -> str:
    """A ruleset's text or a stored one. A sentence that no catalogue has stays as it is."""
    if (own := _catalogue()) is None:
        return text
    if known := own.texts.get(text):
        return known
    sentences, done = _SENTENCE_END.split(text), []
    while sentences:
        # The longest known run of sentences, as a text of several may be joined to another.
        runs = (" ".join(sentences[:end]) for end in range(min(len(sentences), 6), 1, -1))
        run = next((one for one in runs if one in own.texts), sentences[0])
        done.append(own.texts.get(run) or _by_pattern(own, run))
        del sentences[: len(_SENTENCE_END.split(run))]
    return " ".join(done)


def _by_pattern(own: Catalogue, text: str) -> str:
    for pattern, wording in own.patterns if len(text) < 1000 else ():
        if match := pattern.fullmatch(text):
            parts = match.groupdict().items()
            return wording.format(
                **{
                    name: _figures(one) if name in _FIGURES else translated(one)
                    for name, one in parts
                }
            )
    return text


def _figures(text: str) -> str:
    text = (
        re.sub(r"(?<=\d) to (?=[\d−])", "–", localised(text))
        .replace(" % of ", " % ")
        .replace(" and ", f" {_('and')} ")
    )
    return re.sub(r"(?<=\d )[a-zA-Zµ/]+$", lambda unit: unit_symbols(unit[0]), text)


def localised(text: str) -> str:
    """Each number in the text, with the language's marks for decimals and thousands."""
    own = _catalogue()
    return _NUMBER.sub(lambda number: number[0].translate(own.marks), text) if own else text


def unit_symbols(unit: str) -> str:
    if language() == "en":
        return unit
    english = "ng µg mg g kg t kt Mt mm cm m km ha l s min h d yr K MW"
    own = _("ng µg mg g kg t kt Mt mm cm m km ha l s min h d yr K MW")
    symbols = dict(zip(english.split(), own.split(), strict=True))
    return re.sub(r"[a-zA-Zµ]+", lambda word: symbols.get(word[0], word[0]), unit)


def notice_of_translation() -> list[str]:
    """What every translated document says of itself. None in English."""
    notice = _("This text is model-translated. Where it differs, the English holds.")
    return [notice] * (language() != "en")
