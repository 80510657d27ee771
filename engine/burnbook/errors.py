"""Errors that a user can act on: each says where, what is wrong and how to cure it."""

from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import cast

from burnbook import wording
from burnbook.types.results import ProblemData

_CHOICES_LISTED = 16
_CHOICES_COMPARED = 2_000

hurried = ContextVar("hurried", default=False)
"""Set where faults are too many to be shown, so that no nearest name is sought for each."""


@dataclass(frozen=True)
class Location:
    """A place in a file or a table. Rows and lines count from 1."""

    file: str | None = None
    line: int | None = None
    row: int | None = None
    sheet: str | None = None
    cell: str | None = None

    def __str__(self) -> str:
        parts = [f"{self.file}:{self.line}" if self.file and self.line else self.file]
        if self.sheet:
            parts.append(f"sheet {self.sheet}")
        if self.cell:
            parts.append(f"cell {self.cell}")
        if self.row:
            parts.append(f"row {self.row}")
        return ", ".join(part for part in parts if part)


@dataclass(frozen=True)
class Problem:
    """One fault. `code` is stable; the wording may improve."""

    code: str
    message: str
    cure: str = ""
    location: Location | None = None
    field: str | None = None

    def at(self, location: Location | None) -> "Problem":
        """This problem, placed at `location` unless it already has a place."""
        return self if self.location else replace(self, location=location)

    def to_dict(self) -> ProblemData:
        place = vars(self.location) if self.location else {}
        known = {**vars(self), **place, "location": None}
        return cast(ProblemData, {key: value for key, value in known.items() if value})

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        cure = f"\n  {self.cure}" if self.cure else ""
        return f"{place}{self.message} [{self.code}]{cure}"


def _for_a_program(problem: Problem) -> Problem:
    has_commands = "--" in problem.cure or "`burnbook" in problem.cure
    return replace(problem, cure=wording.in_arguments(problem.cure)) if has_commands else problem


class BurnbookError(Exception):
    """The base of every error raised on purpose; `problems` holds all that were found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.args if wording.keeps_flags.get() else tuple(map(_for_a_program, self.args))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RulesetError(BurnbookError):
    """The rules themselves are at fault."""


class InputError(BurnbookError):
    """The activity data or the request is at fault."""


class EvaluationError(BurnbookError):
    """A step has no finite result for these inputs."""


class PluginError(BurnbookError):
    """A plugin is at fault; the message names it."""


def suggest(name: str, known: Iterable[str], what: str = "Known names") -> str:
    """A cure for an unknown name: the nearest known one, or else the list."""
    choices = list(known)
    compared = 0 if hurried.get() else _CHOICES_COMPARED
    folded = {choice.casefold(): choice for choice in choices[:compared]}
    if folded and (close := get_close_matches(name.casefold()[:100], folded, n=1, cutoff=0.7)):
        return f"Did you mean '{folded[close[0]]}'?"
    return f"{what}: {listing(choices)}."


def listing(names: Iterable[str]) -> str:
    """Names for a message, cut short when there are many."""
    items = list(names)
    more = len(items) - _CHOICES_LISTED
    return (", ".join(items[:_CHOICES_LISTED]) or "none") + (f" and {more} more" * (more > 0))


def quoted(value: object) -> str:
    """A user's value for a message: short, and with control characters made visible."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some_of(names: Iterable[str], shown: int = 3, between: str = ", ") -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - shown
    return between.join(distinct[:shown]) + f" and {more} more" * (more > 0)
