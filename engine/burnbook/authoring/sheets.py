"""A small table from any spreadsheet or CSV file, as rows that know their cells' places."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from burnbook.activity.formats import File, open_grids
from burnbook.activity.formats.grid import FAULT, LINE, Grid, column_letters, refuse
from burnbook.activity.layout.header_rows import find_header
from burnbook.activity.screening.sifting import without_empty_rows
from burnbook.activity.unit_words import readings, unit_in
from burnbook.activity.values.merged import MergedCells
from burnbook.errors import Location, listing
from burnbook.language.units import is_unit
from burnbook.language.values import fold_name


@dataclass(frozen=True)
class SheetRow:
    grid: Grid
    line: int
    cells: dict[str, str]  # by folded heading, without the empty ones
    places: dict[str, int]
    units: dict[str, str]  # that the headings state
    titles: tuple[str, ...]  # the lines above the headings

    @property
    def is_hidden(self) -> bool:
        return self.grid.hidden or any(
            first <= self.line <= last for first, last in self.grid.hidden_lines
        )

    def at(self, heading: str | None = None) -> Location:
        return self.grid.locate(self.line, self.places.get(heading or ""))


def _named(heading: str, needed: Collection[str], with_units: bool) -> tuple[str, str | None]:
    """Its name, and what follows that in brackets or after a comma, which is then its unit."""
    if with_units and fold_name(heading) not in needed:
        for name, unit in readings(heading):
            if unit and (heading.endswith((")", "]")) or unit_in(unit)):
                return fold_name(name), unit if is_unit(unit) else unit_in(unit) or unit
    return fold_name(heading), None


def read_rows(
    path: Path,
    needed: Collection[str],
    what: str,
    synonyms: Mapping[str, str] | None = None,
    *,
    sheet: str | None = None,
    with_units: bool = False,
) -> Iterator[SheetRow]:
    """The rows of every sheet that has the `needed` headings. One that nearly has is refused."""
    found, lacking = False, list(needed)
    for grid in open_grids(File(path, str(path))):
        if (sheet and fold_name(grid.sheet or "") != fold_name(sheet)) or not grid.preview:
            continue
        header = find_header(grid, lambda cell: _named(cell, needed, with_units)[0] in needed)
        read = [_named(one.name, needed, with_units) for one in header.headings]
        names = [name or f"column {column_letters(at)}" for at, (name, _) in enumerate(read)]
        stated = (
            one.unit.strip("()[]") if one.unit else unit
            for one, (_, unit) in zip(header.headings, read, strict=True)
        )
        units = {
            name: unit
            for name, unit in zip(names, stated, strict=True)
            if unit and unit != "-" and with_units
        }
        names = [(synonyms or {}).get(name, name) for name in names]
        if absent := [name for name in needed if name not in names]:
            lacking = min(lacking, absent, key=len)
            if grid.sheet and len(absent) == 1 < len(needed) and header.headings[0].sample:
                cure = "Correct its headings, or move it to another workbook."
                refuse(
                    "missing-column",
                    f"this sheet lacks the column {absent[0]}",
                    cure,
                    header.location,
                )
            continue
        if repeated := [name for name in names if name and names.count(name) > 1]:
            refuse(
                "ambiguous-column",
                f"two columns are headed {repeated[0]}",
                "Remove one.",
                header.location,
            )
        found, places = True, {name: index for index, name in enumerate(names)}
        merged = MergedCells(header, set())
        for chunk in header.chunks():
            for row in merged.filled(without_empty_rows(chunk))[0].iter_rows(named=True):
                if row.get(FAULT):
                    refuse(
                        "malformed-line",
                        row[FAULT],
                        "Put quotes round a cell that holds the separator.",
                        grid.locate(row[LINE]),
                    )
                cells = {
                    name: str(row[str(index)])
                    for name, index in places.items()
                    if row[str(index)] is not None
                }
                yield SheetRow(grid, row[LINE], cells, places, units, header.titles)
    if not found:
        refuse(
            "missing-column",
            f"this is not {what}: it lacks the columns {listing(lacking)}",
            "Check the file and its headings.",
            Location(str(path)),
        )
