"""Tables that are not one row per record: a column per year or class, or a row per quantity."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import polars as pl

from burnbook.activity.formats.grid import FAULT, LINE
from burnbook.activity.layout.headings import Header, Heading, is_numeric, year_in, years_named
from burnbook.activity.layout.sources import (
    Source,
    has_unit,
    share_rule,
)
from burnbook.activity.mapping import FileMapping
from burnbook.activity.vocabulary import word_pattern
from burnbook.errors import InputError, Problem, listing, quoted, suggest
from burnbook.evaluation.amounts import adds_up
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_cell, fold_name

VALUE, CLASS, UNIT = "value", "class", "unit"
ORIGIN = "origin"  # the place of the column that a row of a wide table came from
WEIGHT = "weight"  # how many rows of a long table were joined into this one


def folded(cells: pl.Series) -> pl.Series:
    """Cells in the form in which they are compared, where 2020.0 is 2020."""
    texts = cells.cast(pl.String)
    distinct = texts.drop_nulls().unique()
    return texts.replace_strict(
        distinct, [fold_cell(cell) for cell in distinct], default="", return_dtype=pl.String
    )


@dataclass
class Layout:
    """One row of the file is one record."""

    sources: dict[str, Source] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)  # new names to filter and total by
    consumed: list[Heading] = field(default_factory=list)


@dataclass
class Wide(Layout):
    columns: list[tuple[Heading, str]] = field(default_factory=list)  # with what each stands for
    units: dict[Heading, str] = field(default_factory=dict)  # where they differ

    def spread(self, chunk: pl.DataFrame) -> pl.DataFrame:
        shared = chunk.drop(heading.key for heading in self.consumed)
        parts = [
            shared.with_columns(
                chunk[heading.key].cast(pl.String).alias(VALUE),
                pl.lit(meaning).alias(CLASS),
                pl.lit(self.units.get(heading), pl.String).alias(UNIT),
                pl.lit(heading.index).alias(ORIGIN),
            )
            for heading, meaning in self.columns
        ]
        return pl.concat(parts).sort(LINE, maintain_order=True)

    def unread_years(self, spare: list[Heading]) -> Iterator[Notice]:
        """Columns of numbers that may be a year's. A change or a sum over years read is not."""
        read = {year for _, year in self.columns}
        for heading in (one for one in spare if any(map(is_numeric, one.sample))):
            years = years_named(heading.name)
            if len(years) == 1 or not read.issuperset(years):
                message = (
                    f"The column {quoted(heading.label)} is not read, as its headings say more than"
                    " a year. If it holds a year's activity, head it with that year alone."
                )
                yield Notice("unread-column", message)


@dataclass
class Long(Layout):
    quantity: str = ""
    value: str = ""
    unit: Heading | None = None
    inputs: dict[str, str] = field(default_factory=dict)  # by the quantity's folded name
    keys: list[str] = field(default_factory=list)

    def wanted(self, chunk: pl.DataFrame) -> pl.Series:
        return folded(chunk[self.quantity]).is_in(list(self.inputs))

    def gather(self, rows: pl.DataFrame) -> pl.DataFrame:
        """One record from the rows that share their keys."""
        rows = rows.with_columns(
            folded(rows[self.quantity]).replace_strict(self.inputs).alias("input")
        )
        gathered = [pl.exclude("input", *self.keys).first(), pl.len().cast(pl.Int64).alias(WEIGHT)]
        for name, source in self.sources.items():
            own = pl.col("input") == name
            gathered.append(pl.col(self.value).filter(own).first().alias(source.key))
            gathered.append(pl.col(LINE).filter(own).first().alias(f"{LINE} {name}"))
            if self.unit:
                gathered.append(pl.col(self.unit.key).filter(own).first().alias(f"{UNIT} {name}"))
        repeated = pl.col("input").n_unique() < pl.len()
        reason = (
            "several rows give the same quantity for this record; "
            "add to the mapping's keys what tells them apart"
        )
        gathered.append(pl.when(repeated).then(pl.lit(reason)).alias(FAULT))
        return rows.group_by(self.keys, maintain_order=True).agg(gathered)


def read_layout(header: Header, mapping: FileMapping, validator: RecordValidator) -> Layout:
    if mapping.get("wide"):
        return _wide(header, mapping, validator)
    return _long(header, mapping, validator) if mapping.get("long") else Layout()


def _quantity(
    spelling: str, validator: RecordValidator, mapping: FileMapping, *keys: str
) -> InputRule:
    quantities = {name: rule for name, rule in validator.graph.inputs.items() if has_unit(rule)}
    if rule := quantities.get(validator.input_named(spelling) or ""):
        return rule
    message = f"{validator.graph.name} has no quantity {quoted(spelling)}"
    cure = suggest(spelling, quantities, "Its quantities")
    raise InputError(Problem("unknown-input", message, cure, mapping.place(*keys)))


def _is_no_amount(heading: Heading) -> bool:
    """Whether it, or its group, says that it holds a per cent, an index, a count or a mean."""
    return any(
        re.search(r"%|= ?100", text) or word_pattern("count", "statistic").search(text)
        for text in (heading.name, *heading.groups[-1:])
    )


def _wide(header: Header, mapping: FileMapping, validator: RecordValidator) -> Wide:
    written, where = mapping.section("wide"), mapping.place("wide", "columns")
    rule = _quantity(written["values"], validator, mapping, "wide", "values")
    if written["columns"] == "years":
        meanings = [(one, year) for one in header.headings if (year := year_in(one.name))]
        if adds_up(rule) and "share_of" not in written:
            meanings = [one for one in meanings if not _is_no_amount(one[0])] or meanings
        years = [year for _, year in meanings]
        if not years or len(set(years)) < len(years):
            message = "a year heads several columns" if years else "no column is headed by a year"
            cure = "List the columns under wide, each with its year."
            raise InputError(Problem("ambiguous-column", message, cure, header.location))
    else:
        given = (
            written["columns"]
            if isinstance(written["columns"], dict)
            else dict.fromkeys(written["columns"])
        )
        meanings = [
            (header.find(name, where), str(name if to is None else to))
            for name, to in given.items()
        ]
        if len({heading for heading, _ in meanings}) < len(meanings):
            raise InputError(
                Problem("ambiguous-column", "a column is listed twice", "Keep one.", where)
            )
    headings = tuple(heading for heading, _ in meanings)
    layout = Wide(consumed=list(headings), columns=meanings)
    layout.sources[rule.name] = Source(rule, VALUE, headings)
    if "share_of" in written:
        whole = header.find(written["share_of"], mapping.place("wide", "share_of"))
        if whole in headings:
            raise InputError(
                Problem(
                    "ambiguous-column",
                    "share_of is one of the shares",
                    "Keep it in one place.",
                    where,
                )
            )
        layout.sources[rule.name] = Source(
            rule, whole.key, (whole,), share=Source(share_rule(rule), VALUE, headings)
        )
    layout.labels[fold_name(written["as"])] = CLASS
    if by_heading := validator.graph.inputs.get(validator.input_named(written["as"]) or ""):
        layout.sources[by_heading.name] = Source(by_heading, CLASS, headings)
    return layout


def _long(header: Header, mapping: FileMapping, validator: RecordValidator) -> Long:
    written = mapping.section("long")
    found = {
        key: header.find(written[key], mapping.place("long", key))
        for key in ("quantity", "value", "unit")
        if key in written
    }
    layout = Long(
        consumed=list(found.values()),
        quantity=found["quantity"].key,
        value=found["value"].key,
        unit=found.get("unit"),
    )
    rules = {
        name: _quantity(to, validator, mapping, "long", "inputs", name)
        for name, to in written["inputs"].items()
    }
    if len({rule.name for rule in rules.values()}) > 1:
        if "keys" not in written:
            cure = (
                "Add keys: the columns that they share, from: "
                f"{listing(one.label for one in header.headings)}."
            )
            raise InputError(
                Problem(
                    "schema", "rows for several inputs must be joined", cure, mapping.place("long")
                )
            )
        layout.keys = [
            header.find(name, mapping.place("long", "keys")).key for name in written["keys"]
        ]
    for name, rule in rules.items():
        layout.inputs[fold_cell(name)] = rule.name
        key = f"{VALUE} {rule.name}" if layout.keys else layout.value
        layout.sources[rule.name] = Source(rule, key, (found["value"],))
    return layout
