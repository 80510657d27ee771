"""Published cases that a ruleset must reproduce."""

from dataclasses import dataclass
from typing import Any

from burnbook.errors import Location


@dataclass(frozen=True)
class Expectation:
    name: str
    value: float | bool | str
    location: Location
    within: float | str | None = None
    printed: float | str | None = None
    because: str | None = None


@dataclass(frozen=True)
class Example:
    method: str
    given: dict[str, Any]
    expectations: tuple[Expectation, ...]
    location: Location
    title: str | None = None
    warns: tuple[str, ...] | None = None
    source: str | None = None
