"""The rows of all a run's files by class and year, and the years that `fill` makes from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE, Grid
from burnbook.activity.mapping import FileMapping
from burnbook.errors import InputError, Problem
from burnbook.evaluation.amounts import adds_up, amounts
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.validation import clean_column
from burnbook.knowledge.graph import Graph
from burnbook.language.values import fold_cell
from burnbook.runs.supplements.gaps import Filler, Part
from burnbook.runs.supplements.records import FILLED, Records, as_column, numbers_and_keys

INPUT, NAME, LABEL = "input ", "name ", "label "

_PLACES = 3

Identity = frozenset[tuple[str, str]]


@dataclass
class KnownYears:
    """It is plain data, so a worker can send it back."""

    traits: dict[Identity, dict[str, Any]] = field(default_factory=dict)  # of each class
    parts: dict[Identity, dict[int, dict[Any, Part]]] = field(default_factory=dict)
    are_events: bool = False  # the rows have a date, a position or an identifier
    are_dated: bool = False  # by a day that does not stand for its year
    size: int = 0

    def add(
        self,
        records: Records,
        labels: Mapping[str, pl.Series],
        validator: RecordValidator,
        grid: Grid,
    ) -> None:
        """A class is told by the inputs that are no numbers, by its own names and by `labels`."""
        rules, sound = validator.graph.inputs, pl.repeat(True, records.frame.height, eager=True)
        traits = {LABEL + name: one.cast(pl.String) for name, one in labels.items()}
        traits |= {NAME + name: one for name, one in records.own_names.items()}
        numbers, keys = dict[str, pl.Series](), dict[str, pl.Series]()
        for name, cells in records.columns.items():
            rule, coercer = rules[name], validator.coercers[name]
            is_number = rule.unit is not None and name != "month"
            if name == "start":
                days = cells.cast(pl.String).str.slice(5, 5)
                self.are_dated |= bool((~days.is_in(["01-01", "12-31"])).any())
            if rule.kind == "time" or (
                is_number and name not in (*validator.graph.in_formulas, "year")
            ):
                continue
            clean = clean_column(cells, coercer, records.units.get(name))
            sound &= True if clean.faults is None else clean.faults["code"].is_null()
            if is_number:
                numbers[name], keys[f"key {name}"] = numbers_and_keys(clean, coercer)
            else:
                traits[INPUT + name] = numbers_and_keys(clean, coercer)[0]
        table = pl.DataFrame({**traits, **numbers, **keys, "#line": records.frame[LINE]})
        if "year" not in numbers or (table := table.filter(sound))["year"].null_count():
            _refuse("missing-input", "fill needs the year of every row", "Give a year column.")
        summed = [name for name in numbers if adds_up(rules[name])]
        alike = [pl.exclude(*summed, "#line"), pl.col(summed).is_null().name.prefix("no ")]
        found = table.group_by(alike, maintain_order=True).agg(
            pl.col(summed).sum(), pl.col("#line").head(_PLACES), pl.len().alias("#rows")
        )
        self._check_size(found.height)
        for row in found.iter_rows(named=True):
            given = {
                name: row[f"key {name}"] or (None if row.get(f"no {name}") else row[name])
                for name in numbers
                if name != "year"
            }
            values = {name: one for name, one in given.items() if one is not None}
            places = [str(grid.locate(line)) for line in row["#line"]]
            own = {name: row[name] for name in traits if row[name] is not None}
            identity = frozenset((name, fold_cell(one)) for name, one in own.items())
            self.traits.setdefault(identity, own)
            shape = frozenset(
                (name, None if name in summed and isinstance(one, float) else one)
                for name, one in values.items()
            )
            self._keep(identity, row["year"], shape, Part(values, places, row["#rows"]))

    def _keep(self, identity: Identity, year: int, shape: Any, part: Part) -> None:
        kept = self.parts.setdefault(identity, {}).setdefault(year, {}).setdefault(shape, part)
        if kept is part:
            self.size += 1
            self._check_size(self.size)
            return
        kept.rows, kept.places = kept.rows + part.rows, [*kept.places, *part.places][:_PLACES]
        for name in (name for name, value in shape if value is None):
            kept.values[name] += part.values[name]

    def _check_size(self, size: int) -> None:
        if size > limits.FILLED_ROWS:
            message = f"fill is limited to {limits.FILLED_ROWS:,} rows"
            _refuse("limit", message, "Add the rows up by year and class first.")

    def merge(self, other: "KnownYears") -> None:
        self.traits = other.traits | self.traits
        self.are_events |= other.are_events
        self.are_dated |= other.are_dated
        for identity, years in other.parts.items():
            for year, parts in years.items():
                for shape, part in parts.items():
                    self._keep(identity, year, shape, part)

    def filled(self, mapping: FileMapping, graph: Graph) -> Records | None:
        rows = []
        for row in self._rows(mapping, graph):
            rows.append(row)
            self._check_size(len(rows))
        if not rows:
            return None
        rows.sort(key=lambda row: row[INPUT + "year"])
        names = dict.fromkeys(name for row in rows for name in row)
        table = {name: as_column([row.get(name) for row in rows]) for name in names}

        def named(kind: str) -> dict[str, pl.Series]:
            return {
                key.removeprefix(kind): one for key, one in table.items() if key.startswith(kind)
            }

        frame = pl.DataFrame(table).with_columns(pl.lit(None, pl.Int64).alias(LINE))
        return Records(frame, named(INPUT), own_names=named(NAME))

    def _rows(self, mapping: FileMapping, graph: Graph) -> Iterator[dict[str, Any]]:
        filler = Filler(mapping.get("fill"), amounts(graph))
        present = {year for years in self.parts.values() for year in years}
        # In a list of single events, a class that has no row in a listed year had none.
        is_list = self.are_dated or bool(mapping.get("cover"))
        is_list |= self.are_events and any(
            sum(part.rows for part in parts.values()) > 1
            for years in self.parts.values()
            for parts in years.values()
        )
        for identity, years in self.parts.items():
            known: dict[int, list[Part]] = {year: [] for year in present if is_list}
            for year, parts in years.items():
                known[year] = list(parts.values())
                if not all(part.is_known for part in parts.values()):
                    del known[year]
            for year in asked_years(mapping, present):
                if year not in (present if is_list else years):
                    for values, how in _made(filler, known, years, year, is_list=is_list):
                        inputs = {INPUT + name: one for name, one in values.items()}
                        yield self.traits[identity] | inputs | {INPUT + "year": year, FILLED: how}


def _made(
    filler: Filler,
    known: dict[int, list[Part]],
    years: dict[int, dict[Any, Part]],
    year: int,
    *,
    is_list: bool,
) -> list[tuple[dict[str, Any], str]]:
    """A year that cannot be filled is NE, so that its total does not pass for a whole one."""
    if any(
        part.rows > 1 and not part.values.keys() & filler.amounts
        for some in known.values()
        for part in some
    ):
        message = "a class has several rows in a year, with no area or mass to add up"
        _refuse("usage", message, "To fill it, put the column that tells them apart under by.")
    rows = filler.rows(known, year)
    is_reached = filler.asked.get("outside") == "hold" or min(known, default=year) < year < max(
        known, default=year
    )
    if rows or (is_list and is_reached):
        return rows
    nearest = next(iter(years[min(years, key=lambda one: abs(one - year))].values()))
    return [(dict.fromkeys(nearest.values, "NE"), "left NE, as no year gives it a value")]


def asked_years(mapping: FileMapping, present: set[int]) -> range:
    spans = [one for one in (mapping.get("fill").get("years"), mapping.get("years")) if one]
    first = max((one["from"] for one in spans), default=min(present, default=0))
    return range(first, min((one["to"] for one in spans), default=max(present, default=0)) + 1)


def _refuse(code: str, message: str, cure: str) -> NoReturn:
    raise InputError(Problem(code, message, cure))
