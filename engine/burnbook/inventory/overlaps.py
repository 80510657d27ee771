"""Runs of one reporting code that would count the same thing twice, or skip a year."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.wide_and_long import ORIGIN
from burnbook.errors import Problem, counted
from burnbook.evaluation.amounts import amounts
from burnbook.exports.chapter.categories import by_code
from burnbook.exports.chapter.words import year_list
from burnbook.inventory.plan import Part
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_cell, format_value
from burnbook.library import listed
from burnbook.runs.folders.row_writing import BY, INPUT, OWN_NAME
from burnbook.runs.one_file import FileRun
from burnbook.runs.review.dossier import Dossier

CODE = "double-counting"

_IS_MADE = "is made"
_DISTINCT = 0.8


class _Counted:
    def __init__(self, part: Part, dossier: Dossier) -> None:
        self.part, self.dossier, self.run = part, dossier, dossier.run
        graph = dossier.graph
        codes = {
            (key, code.replace(".", "").upper())
            for key, code in graph.codes.items()
            if key in ("nfr", "crt")
        }
        self.codes = codes or {("", graph.ruleset.name)}

    @cached_property
    def cells(self) -> pl.DataFrame:
        """Each line and column of its files that gave an amount."""
        run, frames = self.run, []
        bindings = [FileRun(run.job, file, at).reader.binding for at, file in enumerate(run.files)]
        for part in (one for one in run.parts() if one.position < len(bindings)):
            binding, entry = bindings[part.position], run.manifest["inputs"][part.position]
            table = f"{run.manifest['files'][entry['path']]} {binding.header.grid.sheet}"
            sources = [
                one for name, one in binding.sources.items() if name in amounts(self.dossier.graph)
            ]
            columns = [
                f"{one.headings[0].index} {one.share and one.share.headings[0].index}"
                for one in sources
            ]
            for column in (
                [pl.col(ORIGIN).cast(pl.String) + " None"]
                if ORIGIN in part.rows.columns
                else map(pl.lit, columns or [""])
            ):
                frames.append(
                    part.rows.select(
                        LINE, table=pl.lit(table), column=column, file=pl.lit(entry["name"])
                    )
                )
        schema = pl.Schema({LINE: pl.Int64} | dict.fromkeys(("table", "column", "file"), pl.String))
        return pl.concat([schema.to_frame(), *frames])

    @cached_property
    def classes(self) -> list[dict[str, str]]:
        """Each different year and classes that its rows have."""
        rules = self.dossier.graph.inputs
        names = [name for name, rule in rules.items() if rule.kind in ("class", "boolean", "text")]
        found: dict[tuple[tuple[str, str], ...], None] = {}
        for part in self.run.parts():
            fixed = {
                name: format_value(self.run.constants[name])
                for name in names
                if name in self.run.constants
            }
            fixed[_IS_MADE] = str(part.position >= len(self.run.files))
            columns = [
                one
                for name in names
                for one in (INPUT + name, OWN_NAME + name)
                if one in part.rows.columns
            ]
            rows = (
                part.rows.select(part.years().alias("year"), *columns)
                .cast(pl.String)
                .unique(maintain_order=True)
            )
            for row in rows.iter_rows(named=True):
                own = {key.removeprefix(INPUT): one for key, one in row.items() if one is not None}
                found[tuple((key, fold_cell(one)) for key, one in (fixed | own).items())] = None
        return list(map(dict, found))


def overlaps(runs: Sequence[tuple[Part, Dossier]]) -> Iterator[Problem]:
    for one, other in combinations([_Counted(*pair) for pair in runs], 2):
        if one.codes & other.codes and (found := _overlap(one, other)):
            yield Problem(CODE, *found, other.part.source.location)


def holes(runs: Sequence[tuple[Part, Dossier]]) -> Iterator[Problem]:
    """A year between two sources of a code would be in no table, not even as NE."""
    places = {dossier: part.source.location for part, dossier in runs}
    for code, sources in by_code(list(places)).items():
        covered = {year for one in sources for year in one.span}
        if missing := sorted(set(range(min(covered), max(covered))) - covered):
            message = f"no source of {code} covers {year_list(missing)}"
            cure = "Widen the years of one. A year with no rows is then NE, unless you fill it."
            yield Problem("bad-years", message, cure, places[sources[-1]])


def repeated_files(dossier: Dossier) -> Iterator[Notice]:
    """Two files of one run that agree in half their rows, as a file and its revision do."""
    tables: dict[tuple[int, str], list[pl.DataFrame]] = {}
    sizes = [INPUT + name for name in amounts(dossier.graph)]
    for name, part in dossier.parts_by_file():
        columns = [one for one in part.rows.columns if one.startswith((INPUT, OWN_NAME, BY))]
        is_some = pl.any_horizontal(False, *(pl.col(one) > 0 for one in sizes if one in columns))
        tables.setdefault((part.position, name), []).append(
            part.rows.filter(is_some).select(columns)
        )
    distinct = {}
    for (_, name), parts in tables.items():
        rows = pl.concat(parts, how="diagonal_relaxed")
        rounded = rows.with_columns(pl.col(pl.Float64).round_sig_figs(9))
        hashes = rounded.select(sorted(rows.columns)).cast(pl.String).hash_rows()
        # Lists of fires repeat their small, round areas, and so share them by chance.
        if INPUT + "year" in rows.columns and hashes.n_unique() >= _DISTINCT * len(hashes):
            distinct[name] = set(hashes)
    for (name, one), (other_name, other) in combinations(distinct.items(), 2):
        if 2 * len(one & other) >= min(len(one), len(other)) > 0:
            message = (
                f"{dossier.source}: {name} and {other_name} have the same years and amounts in"
                f" {counted(len(one & other), 'row')}, and both are counted. If one revises the"
                " other, list only that."
            )
            yield Notice("repeated-rows", message)


def _is_same(one: dict[str, str], other: dict[str, str], name: str) -> bool:
    """By the files' own names, or by the class where only one of them renames it."""
    own = [row.get(OWN_NAME + name) for row in (one, other)]
    return (own[0] or one[name]) == (own[1] or other[name]) or (
        None in own and one[name] == other[name]
    )


def _overlap(one: _Counted, other: _Counted) -> tuple[str, str] | None:
    code = " ".join(min(one.codes & other.codes)).upper().strip()
    first, second = (side.part.source for side in (one, other))
    if first is second:
        methods = f"{one.part.method.name} and {other.part.method.name}"
        return f"in {first['name']}, both {methods} give {code}", "Keep one of them."
    both = f"both {first['name']} and {second['name']}"
    if (shared := one.cells.join(other.cells, ["table", LINE, "column"]).sort(LINE)).height:
        place, twin = f"{shared['file'][0]}:{shared[LINE][0]}", shared["file_right"][0]
        place += f", of which {twin} is a copy," * (twin != shared["file"][0])
        return f"{both} count {place} under {code}", "Part the rows with where, or remove one."
    if first["name"] in listed(second.get("adds_to", ())) or second["name"] in listed(
        first.get("adds_to", ())
    ):
        return None
    # Other lines of the same files are other activity, but each may still fill the other's years.
    are_parted = (
        set(one.cells["table"]) == set(other.cells["table"])
        and not one.cells.join(other.cells, ["table", LINE]).height
    )
    theirs: dict[str, list[dict[str, str]]] = {}
    for row in other.classes:
        theirs.setdefault(row["year"], []).append(row)
    for row in one.classes:
        for match in theirs.get(row["year"], ()):
            names = [name for name in row if name in match and name != _IS_MADE and ":" not in name]
            if all(_is_same(row, match, name) for name in names) and not (
                are_parted and row[_IS_MADE] == match[_IS_MADE]
            ):
                what = ", ".join(f"{name} {row[name]}" for name in names)
                cure = (
                    f"If their activity differs, write adds_to: {first['name']} in"
                    f" {second['name']}."
                )
                return (
                    f"{both} give {code} for {what}",
                    f"{cure} If not, part them with where or years.",
                )
    return None
