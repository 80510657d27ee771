"""Signs that something is counted twice. They are warnings: the rows are still used."""

from dataclasses import replace

import polars as pl

from burnbook.activity.formats.grid import LINE, Grid
from burnbook.activity.layout.headings import Header, Heading
from burnbook.activity.mapping import FileMapping
from burnbook.activity.screening.row_account import Tally
from burnbook.activity.screening.sifting import cell_columns
from burnbook.errors import Location, quoted
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_name

_IDENTIFIERS = ("id", "fid", "objectid", "uuid", "№", "номер", "идентификатор")


def identifier(header: Header, mapping: FileMapping) -> Heading | None:
    """A column named like an identifier, whose first cells mostly differ as an identifier's do."""
    if (named := mapping.get("id")) is not None:
        return header.find(named, mapping.place("id"))
    for heading in header.headings:
        words = fold_name(heading.name).split()
        named_so = words and (words[-1] in _IDENTIFIERS or words[0] in _IDENTIFIERS)
        if named_so and len(set(heading.sample)) * 2 >= len(heading.sample):
            return heading
    return None


class Repeats:
    """Rows that equal an earlier one of any file in every cell, the identifier included."""

    def __init__(self) -> None:
        self.hashes: list[tuple[Location, pl.DataFrame]] = []  # with the place of the first row
        self.label = ""

    def add(self, grid: Grid, chunk: pl.DataFrame, identifier: Heading) -> None:
        self.label = identifier.label
        rows = chunk.filter(pl.col(identifier.key).is_not_null())
        hashes = rows.select(pl.col(cell_columns(rows)).cast(pl.String)).hash_rows().alias("hash")
        self.hashes.append((grid.locate(1), rows.select(hashes, pl.col(LINE).cast(pl.UInt32))))

    def merge(self, other: "Repeats") -> None:
        self.hashes += other.hashes
        self.label = self.label or other.label

    def report(self, tally: Tally) -> None:
        if not self.hashes:
            return
        parts = (
            part.with_columns(part=pl.lit(at, pl.UInt32))
            for at, (_, part) in enumerate(self.hashes)
        )
        repeats = pl.concat(parts).filter(~pl.col("hash").is_first_distinct())
        if repeats.height:
            message = (
                f"Some rows repeat an earlier one exactly, with the same {quoted(self.label)}, "
                "and are counted again."
            )
            first, line = self.hashes[repeats["part"][0]][0], repeats[LINE][0]
            where = replace(first, line=line) if first.line else replace(first, row=line)
            tally.warn(Notice("repeated-rows", message), repeats.height, where)
