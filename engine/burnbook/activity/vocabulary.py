"""The word lists of words.toml."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def _lists() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "words.toml").read_text(encoding="utf-8"))


def words(*kinds: str) -> list[str]:
    return [word for kind in kinds for word in _lists()[kind]]


def hints(name: str) -> list[str]:
    return list(_lists()["hints"].get(name, ()))


def any_of(*kinds: str) -> str:
    """A regular expression for one of the words, which tries the longest first."""
    return f"(?:{'|'.join(map(re.escape, sorted(words(*kinds), key=len, reverse=True)))})"


@cache
def word_pattern(*kinds: str) -> re.Pattern[str]:
    """Finds one of the words where it stands whole."""
    return re.compile(rf"(?<![^\W\d_]){any_of(*kinds)}(?![^\W\d_])", re.IGNORECASE)
