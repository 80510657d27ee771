"""A table's headings, and its rows under them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

from burnbook.activity.formats.grid import FAULT, LINE, Grid, Types
from burnbook.activity.unit_words import readings
from burnbook.errors import InputError, Location, Problem, listing, quoted, suggest
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_name, notation_key

SHIFT = f"{LINE} shift"  # how many columns to the right of the first a row's own block stands

_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_YEAR_DIGITS = r"(?:1[89]|2[01])\d\d"
_PROVISIONAL = r"(?i:prov|provisional|prelim|preliminary|est|estimated?|предв|оценка)\.?"
_YEAR = re.compile(
    rf"(?:[YyFX]|YR|Year[ _]?|{_PROVISIONAL} )?({_YEAR_DIGITS})(?:\.0)?\s*"
    rf"(?:[*¹²³†]+|\d\)|г\.?|год|[(\[].*[)\]]|[pePE]|{_PROVISIONAL})?"
)


def is_numeric(cell: str) -> bool:
    """C is as often a name as a notation key."""
    return _NUMERIC.match(cell) is not None or (cell != "C" and notation_key(cell) is not None)


def year_in(heading: str) -> str | None:
    return match[1] if (match := _YEAR.fullmatch(heading)) else None


def years_named(heading: str) -> list[str]:
    return re.findall(rf"(?<!\d){_YEAR_DIGITS}", heading)


@dataclass(frozen=True)
class Heading:
    index: int
    name: str
    groups: tuple[str, ...] = ()  # the headings above it, the nearest last
    unit: str | None = None  # from a row below
    sample: tuple[str, ...] = ()  # the first cells that are not empty

    @property
    def key(self) -> str:
        """Its column in a chunk."""
        return str(self.index)

    @property
    def label(self) -> str:
        return self.name or f"#{self.index + 1}"

    @property
    def paths(self) -> list[str]:
        """Its name after one, two or more of its groups."""
        return [" / ".join((*self.groups[at:], self.name)) for at in range(len(self.groups))]


@dataclass(frozen=True)
class Header:
    grid: Grid
    line: int
    first_line: int  # of the data
    width: int  # of the file; any further headings are those of the codes joined in its first
    headings: tuple[Heading, ...]
    titles: tuple[str, ...]  # each line of text above the table
    notices: tuple[Notice, ...] = ()
    blocks: tuple[int, ...] = ()  # the first column of each, where the table stands side by side

    def chunks(self, expected: Types | None = None) -> Iterator[pl.DataFrame]:
        """The rows, with a column for each heading."""
        codes = [one.key for one in self.headings if one.index >= self.width]
        if expected is None or self.blocks or codes:
            chunks = self.grid.chunks(self.first_line, self.width)
        else:
            chunks = self.grid.typed_chunks(self.first_line, self.width, expected)
        for chunk in chunks:
            parts = pl.col("0").cast(pl.String).str.split(",")
            split = (
                parts.list.get(at, null_on_oob=True).alias(key) for at, key in enumerate(codes)
            )
            yield (
                self._stacked(chunk)
                if self.blocks
                else chunk.with_columns(split)
                if codes
                else chunk
            )

    def _stacked(self, chunk: pl.DataFrame) -> pl.DataFrame:
        blocks = (
            chunk.select(
                *(name for name in (LINE, FAULT) if name in chunk.columns),
                *(
                    pl.col(str(one.index + shift)).cast(pl.String).alias(one.key)
                    for one in self.headings
                ),
                pl.lit(shift, pl.Int64).alias(SHIFT),
            )
            for shift in (first - self.blocks[0] for first in self.blocks)
        )
        return pl.concat(blocks).sort(LINE, maintain_order=True)

    def matching(self, wanted: object) -> list[Heading]:
        """By heading, by `group / heading`, by place as `#3`, without its unit, or by its group."""
        text, name = str(wanted), fold_name(str(wanted))
        tests: tuple[Callable[[Heading], bool], ...] = (
            lambda one: one.name == text,
            lambda one: name in map(fold_name, (one.name, *one.paths, f"#{one.index + 1}")),
            lambda one: any(fold_name(part) == name for part, _ in readings(one.name)),
            lambda one: name in map(fold_name, one.groups),
        )
        for test in tests:
            if found := [heading for heading in self.headings if test(heading)]:
                return found
        return []

    def name_for(self, heading: Heading) -> str:
        """The shortest way to name this column alone."""
        names = (heading.label, *reversed(heading.paths))
        return next(
            (one for one in names if self.matching(one) == [heading]), f"#{heading.index + 1}"
        )

    def find(self, wanted: object, asked_at: Location | None = None) -> Heading:
        found = self.matching(wanted)
        if len(found) == 1:
            return found[0]
        where, file = asked_at or self.location, f" in {self.grid.file}" if asked_at else ""
        if found:
            message = f"{len(found)} columns{file} could be {quoted(wanted)}"
            cure = f"Name one by its place: {listing(f'#{one.index + 1}' for one in found)}."
            raise InputError(Problem("ambiguous-column", message, cure, where))
        cure = suggest(str(wanted), [heading.label for heading in self.headings], "Its columns")
        raise InputError(
            Problem("missing-column", f"there is no column {quoted(wanted)}{file}", cure, where)
        )

    @property
    def location(self) -> Location:
        return self.grid.locate(self.line)
