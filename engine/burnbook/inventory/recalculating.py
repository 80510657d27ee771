"""Two builds compared run by run, and the workbook of that."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from burnbook.exports.chapter import categories, words
from burnbook.exports.chapter.factors import figure
from burnbook.exports.chapter.recalculations import causes_text, unit_of
from burnbook.language.units import conversion
from burnbook.runs.review.comparing import compare
from burnbook.runs.review.dossier import Dossier
from burnbook.support.workbooks import add_row, figure_format, new_sheet
from burnbook.types.inventories import BuildDiffData, CategoryChangeData, SourceData
from burnbook.types.review import DiffData, YearDifferenceData

_HEADINGS = {
    "Source": 14,
    "Code": 11,
    "Pollutant": 14,
    "Year": 7,
    "Unit": 6,
    "Old": 12,
    "New": 12,
    "Change": 12,
    "Change, %": 12,
    "From activity": 14,
    "From factors": 14,
    "From method": 14,
    "Causes": 60,
    "Remarks": 24,
}
_CAUSES = slice(7, 11)  # of a line, which starts with the pollutant
_MOVED = "moved between sources, so its causes are not split; see By category"
_FACTOR_HEADINGS = {
    "Source": 14,
    "Code": 11,
    "Factor": 44,
    "Old": 24,
    "New": 24,
    "Reference": 36,
    "Reason": 48,
}


@dataclass(frozen=True)
class Recalculation:
    diffs: dict[Dossier, DiffData]  # by the new run
    added: list[Dossier]
    removed: list[Dossier]
    categories: list[CategoryChangeData]

    @staticmethod
    def between(old: Sequence[Dossier], new: Sequence[Dossier]) -> "Recalculation":
        """Runs are paired by source and method, then by source and code, then by code alone."""
        removed, added, pairs = list(old), list(new), {}
        keys: tuple[Callable[[Dossier], Hashable], ...] = (
            lambda one: (one.source, one.graph.name),
            lambda one: (one.source, words.code_of(one) or one.graph.ruleset.name),
            lambda one: words.code_of(one) or one.graph.ruleset.name,
        )
        for key in keys:
            for one in list(added):
                matches = [other for other in removed if key(other) == key(one)]
                if len(matches) == 1 == sum(key(other) == key(one) for other in added):
                    pairs[one] = matches[0]
                    added.remove(one)
                    removed.remove(matches[0])
        diffs = {one: compare(pairs[one].run, one.run) for one in new if one in pairs}
        return Recalculation(diffs, added, removed, list(categories.changes(old, new)))

    def to_dict(self) -> BuildDiffData:
        def named(some: list[Dossier]) -> list[SourceData]:
            return [{"source": one.source, "method": one.graph.name} for one in some]

        return {
            "categories": self.categories,
            "runs": [{"source": one.source, **diff} for one, diff in self.diffs.items()],
            "added": named(self.added),
            "removed": named(self.removed),
        }

    def _moved_years(self) -> set[tuple[Dossier, int | None]]:
        """The years that one source of a code lost and another gained, with each such source."""
        gained: set[tuple[Dossier, int | None]] = {
            (one, year) for one in self.added for year in one.years
        }
        lost: set[tuple[Dossier, int | None]] = {
            (one, year) for one in self.removed for year in one.years
        }
        for one, diff in self.diffs.items():
            gained.update((one, year) for year in diff["added_years"])
            lost.update((one, year) for year in diff["removed_years"])

        def coded(pairs: Iterable[tuple[Dossier, int | None]]) -> set[tuple[str, int | None]]:
            return {(code, year) for one, year in pairs for code in words.codes_of(one)}

        both = coded(gained) & coded(lost)
        return {pair for pair in gained | lost if coded([pair]) & both}

    def write(self, target: Path) -> None:
        from openpyxl import Workbook

        book = Workbook()
        book.remove(book.worksheets[0])
        sheet = new_sheet(book, "Recalculations", list(_HEADINGS), _HEADINGS.values())
        factors = new_sheet(
            book, "Changed factors", list(_FACTOR_HEADINGS), _FACTOR_HEADINGS.values()
        )
        moved = self._moved_years()

        def add(dossier: Dossier, line: list[Any]) -> None:
            code = words.code_of(dossier) or dossier.graph.name
            if (dossier, line[1]) in moved:
                line[_CAUSES] = [None, None, None, _MOVED]
            add_row(sheet, [dossier.source, code, *line])

        for dossier, diff in self.diffs.items():
            start = [dossier.source, words.code_of(dossier) or dossier.graph.name]
            for one in diff["changes"]:
                add(dossier, _line(dossier, one, diff))
            for factor in (one for one in diff["factors"] if one["name"] not in diff["parameters"]):
                sides = [
                    figure(side, dossier) if side else "none"
                    for side in (factor["old"], factor["new"])
                ]
                new = factor["new"] or {}
                reason = new["change"]["reason"] if "change" in new else None
                add_row(
                    factors,
                    [
                        *start,
                        words.called(dossier, factor["name"]),
                        *sides,
                        new.get("source"),
                        reason,
                    ],
                )
        for cause, some in (("new source", self.added), ("source removed", self.removed)):
            for dossier in some:
                for line in _whole_source(dossier, cause, is_new=some is self.added):
                    add(dossier, line)
        headings = list(_HEADINGS)[1:9]
        whole = new_sheet(book, "By category", headings, map(_HEADINGS.__getitem__, headings))
        for category in self.categories:
            add_row(whole, category.values())
        for table in (sheet, whole):
            for cell in (cell for line in table.iter_rows(min_row=2) for cell in line):
                cell.number_format = figure_format(cell.value)
            table.auto_filter.ref = table.dimensions
        book.save(target)


def _line(dossier: Dossier, one: YearDifferenceData, diff: DiffData) -> list[Any]:
    scale = conversion(one["unit"] or "1", unit := unit_of(dossier, one))
    figures = (
        one["old"],
        one["new"],
        one["change"],
        one["activity"],
        sum(one["factors"].values()),
        one["method"],
    )
    old, new, change, *parts = (None if part is None else scale(part) for part in figures)
    group = dossier.years.get(one["year"] or 0)
    total = group.totals.get(one["output"]) if group else None
    remarks = ["filled"] * bool(total and total.filled) + ["partial"] * bool(
        total and total.coverage is not None
    )
    cause = causes_text(dossier, one)
    if one["year"] in (*diff["added_years"], *diff["removed_years"]):
        cause = "new year" if one["year"] in diff["added_years"] else "year removed"
    shown = total.notations[0][0].key if total and new is None else new
    return [
        one["output"],
        one["year"],
        unit,
        old,
        shown,
        change,
        one["per_cent"],
        *parts,
        cause or None,
        ", ".join(remarks) or None,
    ]


def _whole_source(dossier: Dossier, cause: str, *, is_new: bool) -> list[list[Any]]:
    totals = (
        (name, year, words.reported(dossier, name, year))
        for name in dossier.pollutants
        for year in dossier.years
    )
    return [
        [name, year, total.unit, *sides, change, None, change, 0, 0, cause]
        for name, year, total in totals
        if total.value is not None
        for sides, change in [
            ((None, total.value), total.value) if is_new else ((total.value, None), -total.value)
        ]
    ]
