"""Matches a file's columns to a method's inputs. What could be read in two ways is refused."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from burnbook.activity.formats import File, open_grids
from burnbook.activity.formats.grid import PREVIEW_ROWS, Grid, refuse
from burnbook.activity.layout import shape_columns
from burnbook.activity.layout.candidates import candidates, described
from burnbook.activity.layout.header_rows import find_header, side_by_side
from burnbook.activity.layout.headings import Header, Heading, is_numeric, year_in
from burnbook.activity.layout.source_units import SourceUnits
from burnbook.activity.layout.sources import (
    Source,
    checked_unit,
    only_describes,
)
from burnbook.activity.layout.wide_and_long import (
    Layout,
    Wide,
    read_layout,
)
from burnbook.activity.mapping import FileMapping, column_keys
from burnbook.activity.unit_words import readings
from burnbook.errors import InputError, Location, Problem, counted, listing, quoted, suggest
from burnbook.evaluation.interpreter import unused_input
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.context import is_carried
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import Value, fold_name

_SHEETS_DESCRIBED = 12
_TIME_HEADINGS = {
    "start": ("time", "start time", "время", "время начала"),
    "end": ("end time", "время окончания"),
}


@dataclass
class Binding:
    header: Header
    layout: Layout
    constants: dict[str, Value]
    elsewhere: Collection[str] = ()  # the inputs that another file gives
    sources: dict[str, Source] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def input_name(validator: RecordValidator, spelling: str, where: Location | None) -> str:
    """The input that a flag or a mapping names, which may be of another method of the ruleset."""
    if name := validator.input_named(spelling):
        return name
    message = f"{validator.graph.name} has no input {quoted(spelling)}"
    cure = suggest(spelling, validator.graph.inputs, "Its inputs")
    raise InputError(Problem("unknown-input", message, cure, where))


def constant_inputs(
    mapping: FileMapping, validator: RecordValidator
) -> tuple[dict[str, Value], tuple[Notice, ...]]:
    """The clean values that a mapping sets for every row."""
    places = {name: mapping.place("set", name) for name in mapping.section("set")}
    places = {input_name(validator, name, where): where for name, where in places.items()}
    try:
        return validator.validate(mapping.section("set"), partial=True)
    except InputError as error:
        raise InputError(*(one.at(places.get(one.field or "")) for one in error.problems)) from None


def bind(
    file: File,
    mapping: FileMapping,
    validator: RecordValidator,
    constants: dict[str, Value],
    elsewhere: Collection[str] = (),
) -> Binding:
    """`constants` are the inputs that are set for all rows. Faults are left in `problems`."""
    binder = _Binder(mapping, validator, constants)
    grids = open_grids(file, mapping.get("encoding"), mapping.get("separator"))
    header, notices = binder.choose_sheet(grids)
    if (stacked := side_by_side(header)).blocks:
        if any(re.fullmatch(r"#\d+", name) for name in binder.named):
            message = (
                f"The table stands in {len(stacked.blocks)} blocks side by side, and a column is "
                "named by its place, "
                "so one block is read. Name the columns by their headings to read all."
            )
            notices.append(Notice("unread-column", message))
        else:
            header = stacked
    notices += header.notices
    header = shape_columns.with_unit(header)
    binding = Binding(
        header, read_layout(header, mapping, validator), constants, elsewhere, notices=notices
    )
    binding.sources |= binding.layout.sources
    binder.bind_columns(binding)
    return binding


def _sheet_text(header: Header) -> str:
    rows = max(len(one.sample) for one in header.headings)
    size = counted(rows, "row") + " or more" * (len(header.grid.preview) >= PREVIEW_ROWS)
    title = f"{quoted(header.titles[0])}, " if header.titles else ""
    columns = listing(quoted(one.name) for one in header.headings if one.name)
    return f"{header.grid.sheet}: {title}{size} under {columns}"


class _Binder:
    def __init__(
        self, mapping: FileMapping, validator: RecordValidator, constants: dict[str, Value]
    ) -> None:
        self.mapping, self.validator, self.constants = mapping, validator, constants
        self.graph = validator.graph
        self.written: dict[str, tuple[dict[str, Any], Location | None]] = {}
        for spelling, written in mapping.section("columns").items():
            where = mapping.place("columns", spelling)
            self.written[input_name(validator, spelling, where)] = column_keys(written), where
        wide, long = mapping.section("wide").get("columns", ()), mapping.section("long")
        named = [keys.get(key) for key in ("column", "share") for keys, _ in self.written.values()]
        named += [*mapping.by, *mapping.section("where"), long.get("quantity"), long.get("value")]
        self.wants_years = wide == "years"
        self.named = {
            fold_name(str(name)) for name in (*named, *(() if self.wants_years else wide)) if name
        }

    def meant_input(self, heading: str) -> str | None:
        names = (self.validator.input_named(name) for name, _ in readings(heading))
        return next(filter(None, names), None)

    def is_wanted(self, cell: str) -> bool:
        if self.wants_years and year_in(cell):
            return True
        return bool(self.meant_input(cell)) or any(
            fold_name(name) in self.named for name, _ in readings(cell)
        )

    def choose_sheet(self, grids: list[Grid]) -> tuple[Header, list[Notice]]:
        line, names = self.mapping.get("header_row"), [grid.sheet or "" for grid in grids]
        where = Location(grids[0].file)
        if (sheet := self.mapping.get("sheet")) is not None and grids[0].sheet:
            chosen = [
                grid for grid in grids if fold_name(grid.sheet or "") == fold_name(str(sheet))
            ]
            if not chosen:
                refuse(
                    "missing-sheet",
                    f"there is no sheet {quoted(sheet)}",
                    suggest(str(sheet), names, "Its sheets"),
                    where,
                )
            return find_header(chosen[0], self.is_wanted, line), []
        filled = [grid for grid in grids if not grid.hidden and grid.preview] or grids[:1]
        if len(filled) == 1:
            return find_header(filled[0], self.is_wanted, line), []
        headers = [find_header(grid, self.is_wanted) for grid in filled]
        fitting = [
            one.grid
            for one in headers
            if any(self.is_wanted(h.name) and any(map(is_numeric, h.sample)) for h in one.headings)
        ]
        if len(fitting) != 1:
            sheets = listing(grid.sheet or "" for grid in fitting or filled)
            about = "".join(f"\n  {_sheet_text(one)}" for one in headers[:_SHEETS_DESCRIBED])
            refuse(
                "ambiguous-sheet",
                f"the data could be on any of these sheets: {sheets}",
                f"Name one with --sheet.{about}",
                where,
            )
        others = listing(grid.sheet or "" for grid in filled if grid is not fitting[0])
        notice = Notice(
            "sheet-chosen", f"The sheet {fitting[0].sheet} of {where} is read, and not: {others}."
        )
        return find_header(fitting[0], self.is_wanted, line), [notice]

    def bind_columns(self, binding: Binding) -> None:
        header = binding.header
        taken = {
            *binding.layout.consumed,
            *(one for source in binding.sources.values() for one in source.headings),
        }
        for keys, _ in self.written.values():
            for key in ("column", "unit_column", "time", "share"):
                taken.update(header.matching(keys[key]) if keys.get(key) is not None else ())
        found: dict[str | None, list[Heading]] = {}
        for heading in header.headings:
            if heading not in taken:
                found.setdefault(self.meant_input(heading.name), []).append(heading)
        own = shape_columns.own_headings(header).values()
        spare = [one for one in found.pop(None, []) if one not in own]
        found.update(shape_columns.positions(header).items())
        given = [*filter(None, found), *binding.sources, *self.constants, *binding.elsewhere]
        given += [name for name, (keys, _) in self.written.items() if keys.get("column")]
        if area := shape_columns.measured_area(header, self.graph, self.written, given):
            binding.sources[area.rule.name] = area
        for name in dict.fromkeys([*found, *self.written]):
            if name and name not in self.graph.inputs:
                binding.notices.append(unused_input(name))
        for name, rule in self.graph.inputs.items():
            try:
                self.bind_input(binding, rule, found.get(name, []), spare)
            except InputError as error:
                binding.problems += error.problems
        if self.wants_years and isinstance(binding.layout, Wide):
            binding.notices += binding.layout.unread_years(spare)
        units = SourceUnits(header, binding.layout, self.mapping, self.written)
        binding.problems += units.settle(binding.sources, spare, binding.notices)

    def bind_input(
        self, binding: Binding, rule: InputRule, named: list[Heading], spare: list[Heading]
    ) -> None:
        name, header = rule.name, binding.header
        keys, where = self.written.get(name, ({}, None))
        rename = {fold_name(old): str(new) for old, new in keys.get("rename", {}).items()}
        if name in self.constants and (keys.get("column") is not None or name in binding.sources):
            message = f"{name} is both set for all rows and read from a column"
            raise InputError(Problem("usage", message, "Keep one.", where, name))
        if name in binding.sources:
            binding.sources[name] = replace(binding.sources[name], rename=rename)
            return
        if name in self.constants:
            for heading in named:
                message = (
                    f"{name} is set for all rows, so the column {quoted(heading.label)} is not "
                    "read."
                )
                binding.notices.append(Notice("unread-column", message))
            if "unit" in keys:
                raise InputError(
                    Problem(
                        "usage",
                        f"{name} is not read from a column",
                        f'Give its unit with its value: --set {name}="1 {keys["unit"]}".',
                        where,
                        name,
                    )
                )
            return
        if "column" in keys:
            found = None if keys["column"] is None else header.find(keys["column"], where)
        else:
            found = self.by_name(binding, rule, named)
        if found is None:
            if name in binding.elsewhere and not set(keys) - {"column"}:
                return
            if name in self.graph.required or set(keys) - {"column"}:
                raise InputError(self.no_column(header, name))
            if "column" not in keys:
                binding.notices += self.validator.near_misses(name, (one.name for one in spare))
            return
        times = [one for one in spare if fold_name(one.name) in _TIME_HEADINGS.get(name, ())]
        time = header.find(keys["time"], where) if "time" in keys else next(iter(times), None)
        binding.sources[name] = Source(
            rule, found.key, (found,), time=time, hemisphere=keys.get("hemisphere"), rename=rename
        )
        if "unit" in keys:
            checked_unit(keys["unit"], rule, where)

    def by_name(self, binding: Binding, rule: InputRule, named: list[Heading]) -> Heading | None:
        if is_carried(rule):  # a file may have meant something else by its name
            named = [one for one in named if any(map(is_numeric, one.sample)) or not one.sample]
        if rule.kind == "quantity" and rule.name not in self.graph.required:
            # In a table of countries, "Area" may be the country.
            for heading in [
                one
                for one in named
                if len(one.sample) > 2
                and all(cell[0].isalpha() and not is_numeric(cell) for cell in one.sample)
            ]:
                if not only_describes(rule) and not {cell.casefold() for cell in heading.sample} & {
                    "null",
                    "n/a",
                    "none",
                    "nan",
                }:
                    named.remove(heading)
                    message = (
                        f"The column {quoted(heading.label)} holds words, "
                        f"so it is not read as {rule.name}."
                    )
                    binding.notices.append(Notice("unread-column", message))
        if len(named) < 2:
            return next(iter(named), None)
        named = sorted(named, key=lambda one: fold_name(one.name) != fold_name(rule.name))
        labels = [one.label for one in named]
        if len(set(labels)) < len(labels):
            labels = [f"#{one.index + 1}" for one in named]
        message = f"{len(labels)} columns could be {rule.name}: {listing(map(quoted, labels))}"
        cure = f'Choose one, with --map {rule.name}="{labels[0]}".'
        if not only_describes(rule):
            raise InputError(
                Problem("ambiguous-column", message, cure, binding.header.location, rule.name)
            )
        binding.notices.append(Notice("unread-column", f"{message}, so none is read. {cure}"))
        return None

    def no_column(self, header: Header, name: str) -> Problem:
        labels = [heading.label for heading in header.headings]
        cure = (
            f"Name it with --map {name}=COLUMN, or give all rows one value with --set {name}=VALUE."
        )
        if likely := candidates(header, self.graph.inputs[name], self.validator):
            cure += f" Likely: {'; '.join(map(described, likely))}."
        if sum(bool(year_in(label)) for label in labels) > 1:
            cure = (
                "It seems to have a column for each year: "
                "`burnbook inspect` writes the mapping for that."
            )
        cure += f" The columns: {listing(labels)}."
        return Problem("missing-column", f"no column gives {name}", cure, header.location, name)
