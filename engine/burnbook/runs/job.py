"""What is the same for every file of a run, and what each file adds to it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from burnbook.activity.formats import File
from burnbook.activity.mapping import FileMapping
from burnbook.activity.screening.filters import Filter
from burnbook.activity.screening.rejects import Rejects
from burnbook.activity.screening.repeats import Repeats
from burnbook.activity.screening.row_account import Tally
from burnbook.errors import InputError, Problem
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.tables.evaluator import TableEvaluator
from burnbook.evaluation.totals.with_intervals import Summary
from burnbook.runs.supplements.cover import Account, Cover
from burnbook.runs.supplements.filling import KnownYears
from burnbook.runs.supplements.joins import Join
from burnbook.runs.supplements.perimeters import Perimeters

Progress = Callable[[int], None]  # told of each further count of rows read


@dataclass(frozen=True)
class Job:
    evaluator: TableEvaluator
    mapping: FileMapping
    skip_invalid: bool = False
    uncertainty: Uncertainty | None = None
    side_files: Mapping[str, File] = field(default_factory=dict)  # that the mapping names

    def __post_init__(self) -> None:
        is_split = self.mapping.get("cover") or self.mapping.section("wide").get("share_of")
        for name, error in (
            self.uncertainty.activity.items() if is_split and self.uncertainty else ()
        ):
            if error.endswith("independent"):
                message = (
                    f"the parts of one row share its error of {name}, so it is not independent"
                )
                cure = "Leave out independent, or give by-year."
                raise InputError(Problem("usage", message, cure, field=name))

    @cached_property
    def joins(self) -> list[Join]:
        return [
            Join(one, self.side_files[one["file"]], self.evaluator.validator, self.mapping)
            for one in self.mapping.get("join") or ()
        ]

    @cached_property
    def cover(self) -> Cover | None:
        written = self.mapping.get("cover")
        return (
            Cover(written, self.side_files[written["raster"]], self.evaluator.validator)
            if written
            else None
        )

    @property
    def supplied(self) -> list[str]:
        """The inputs that come from other files."""
        return [*self.joined, *filter(None, [self.cover.input if self.cover else None])]

    @cached_property
    def joined(self) -> dict[str, Join]:
        """By the input that it gives."""
        found: dict[str, Join] = {}
        for join in self.joins:
            for name in join.inputs:
                if (other := found.setdefault(name, join)) is not join:
                    raise given_twice(name, other.file.name, join)
        return found


def given_twice(name: str, other: str, join: Join) -> InputError:
    message = f"both {other} and {join.file.name} give {name}"
    cure = f"Add it to `on`, or write columns: {{{name}: null}} for the one that is not to be read."
    return InputError(Problem("duplicate-input", message, cure, join.where, name))


@dataclass
class Share:
    """What one file adds to a run. It is plain data, so a worker can send it back."""

    name: str
    summary: Summary
    rejects: Rejects
    tally: Tally = field(default_factory=Tally)
    repeats: Repeats = field(default_factory=Repeats)
    filters: list[Filter] = field(default_factory=list)
    has_quantity: bool = True
    rejected_years: Counter[int] = field(default_factory=Counter)  # where the mapping has years
    cover: Account = field(default_factory=Account)
    perimeters: Perimeters = field(default_factory=Perimeters)
    known: KnownYears = field(default_factory=KnownYears)
    meanings: dict[str, str | None] = field(default_factory=dict)  # the input of each key's column
    placed: dict[str, str] = field(default_factory=dict)  # the heading of each column named as #3
    taken: dict[int, Counter[int]] = field(default_factory=dict)  # by join: the takers of each row
