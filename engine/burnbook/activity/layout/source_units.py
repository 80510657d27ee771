"""What the mapping and the layout add to finding each input's unit, and its share."""

from dataclasses import dataclass, replace

from burnbook.activity.layout.column_units import ASSUMED, UnitFinder
from burnbook.activity.layout.headings import Header, Heading
from burnbook.activity.layout.sources import (
    Source,
    checked_unit,
    has_unit,
    only_describes,
    share_rule,
)
from burnbook.activity.layout.wide_and_long import CLASS, UNIT, VALUE, Layout, Long, Wide
from burnbook.activity.mapping import FileMapping
from burnbook.activity.vocabulary import words
from burnbook.errors import InputError, Location, Problem
from burnbook.knowledge.rulesets.context import is_carried
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import fold_name
from burnbook.types.rules import Document


@dataclass(frozen=True)
class SourceUnits:
    header: Header
    layout: Layout
    mapping: FileMapping
    written: dict[str, tuple[Document, Location | None]]  # the mapping's keys, by input

    def settle(
        self, sources: dict[str, Source], spare: list[Heading], notices: list[Notice]
    ) -> list[Problem]:
        """Give each of `sources` its unit, and return the faults."""
        layout, header, problems = self.layout, self.header, list[Problem]()
        spare = [
            one for one in spare if all(one not in source.headings for source in sources.values())
        ]
        measured = [
            name
            for name, one in sources.items()
            if has_unit(one.rule) and one.rule.unit != "1" and not only_describes(one.rule)
        ]
        if isinstance(layout, Long):
            layout.unit = layout.unit or next(
                (one for one in spare if fold_name(one.name) in words("unit_heading")), None
            )
            measured = [name for name in measured if name not in layout.sources]
            spare = [one for one in spare if one != layout.unit]
        finder = UnitFinder(header, spare, measured, notices)
        for name, source in list(sources.items()):
            try:
                if has_unit(source.rule) and source.key != CLASS:
                    sources[name] = self._with_unit(source, finder)
            except InputError as error:
                if not is_carried(source.rule) or name in self.written:
                    problems += error.problems
                    continue
                del sources[name]
                notices.append(
                    Notice("unread-column", f"{name} is not read: {error.problems[0].message}.")
                )
        return problems

    def _with_unit(self, source: Source, finder: UnitFinder) -> Source:
        layout, rule = self.layout, source.rule
        keys, where = self.written.get(rule.name, ({}, None))
        asked = checked_unit(keys["unit"], rule, where) if "unit" in keys else None
        column = self.header.find(keys["unit_column"], where) if "unit_column" in keys else None
        if "share" in keys and not source.share:
            heading = self.header.find(keys["share"], where)
            source = replace(source, share=Source(share_rule(rule), heading.key, (heading,)))
        if source.share:
            own = UnitFinder(replace(self.header, titles=()), [], [], finder.notices)
            source = replace(source, share=self._by_column(source.share, own, None, None))
        if isinstance(layout, Long) and rule.name in layout.sources:
            finder = UnitFinder(self.header, finder.spare, [rule.name], finder.notices)
            source = finder.with_unit(source, asked, column or layout.unit)
            return (
                replace(source, unit_key=f"{UNIT} {rule.name}")
                if layout.keys and source.unit_key
                else source
            )
        return self._by_column(source, finder, asked, column)

    def _by_column(
        self, source: Source, finder: UnitFinder, asked: str | None, column: Heading | None
    ) -> Source:
        """Each column of a wide table may have a unit of its own."""
        layout = self.layout
        if not (isinstance(layout, Wide) and source.key == VALUE):
            return finder.with_unit(source, asked, column)
        if not asked and "unit" in (wide := self.mapping.section("wide")):
            asked = checked_unit(wide["unit"], source.rule, self.mapping.place("wide", "unit"))
        each = [
            finder.with_unit(replace(source, headings=(one,)), asked, column)
            for one in source.headings
        ]
        first = replace(
            max(each, key=lambda one: one.unit_basis == ASSUMED), headings=source.headings
        )
        if first.unit_key or len({one.unit for one in each}) == 1:
            return first
        layout.units = {one.headings[0]: one.unit or "1" for one in each}
        return replace(first, unit_key=UNIT)
