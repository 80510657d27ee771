"""A pack's changes to tables and constants."""

import math
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from burnbook.errors import Location, Problem, listing, quoted, suggest
from burnbook.knowledge.coercion import Classes
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.fields import as_mapping, read_title
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.rulesets.table_reader import CONSTANT_COLUMN, TableReader, split_key
from burnbook.knowledge.rulesets.tables import Cell, Column, Row, RowKey, Table
from burnbook.language.units import conversion
from burnbook.language.values import Notation, format_number, format_value, split_quantity
from burnbook.translation import said

_NORMAL_95 = 1.959964  # standard deviations on either side of a 95 % interval

Setting = tuple[Table, Column, RowKey, Cell]


class CellChanges(TableReader):
    def __init__(self, ruleset: Ruleset, problems: list[Problem]) -> None:
        super().__init__(ruleset, problems)
        self.classes: dict[str, Classes] = {}
        self.new_rows: list[tuple[Table, RowKey, Location]] = []

    def _table(self, change: Mapping) -> Table | None:
        kind = "constant" if "constant" in change else "table"
        known = self.ruleset.constants if kind == "constant" else self.ruleset.tables
        if change[kind] not in (*known, *self.ruleset.broken):
            message = f"{self.ruleset.name} has no {kind} {quoted(change[kind])}"
            cure = suggest(change[kind], known, f"Its {kind}s")
            self.report("unknown-name", message, cure, change.at(kind))
        return known.get(change[kind])

    def scalings(self, change: Mapping) -> Iterator[tuple[Table, Column, list[RowKey], float]]:
        """With no row named, all the rows that have such a cell."""
        if (table := self._table(change)) is None:
            return
        factors, where = change["scale"], change.at("scale")
        if not isinstance(factors, Mapping):
            if len(table.columns) != 1:
                cure = f"Write scale: {{COLUMN: {factors}}}. Columns: {listing(table.columns)}."
                self.report(
                    "ambiguous-column", f"{table.name} has no single column to scale", cure, where
                )
                return
            factors = dict.fromkeys(table.columns, factors)
        keys = [self._key(table, change)] if "row" in change else list(table.rows)
        for name, factor in factors.items() if None not in keys else ():
            if (column := table.columns.get(name)) is None:
                message = f"the table {table.name} has no column {quoted(name)}"
                self.report("unknown-name", message, suggest(name, table.columns, "Columns"), where)
                continue
            layers = [column.cells, *(overlay.cells for overlay in column.overlays)]
            numbers = {
                key for one in layers for key, cell in one.items() if isinstance(cell.value, float)
            }
            if not (found := [key for key in keys if key is not None and key in numbers]):
                message = f"{table.name} has no number for {name} there, so none can be scaled"
                self.report("missing-cell", message, "Give a value with set.", where)
            yield table, column, found, float(factor)

    def scaled(
        self, table: Table, key: RowKey, column: Column, cell: Cell, factor: float, change: Mapping
    ) -> Cell:
        """Its interval is scaled too, and it keeps its error: it is the same measurement."""

        def times(one: Cell) -> Cell:
            if isinstance(one.value, Notation) or isinstance(one.amount, Notation):
                return one
            if not (
                math.isfinite(one.amount * factor) and column.bounds.allows(one.amount * factor)
            ):
                allowed = column.bounds.described(column.unit) or "finite"
                message = f"{table.cell_name(key, column.name)} would then not be {allowed}"
                self.report("out-of-range", message, "Check the scale.", change.at("scale"))
            return replace(
                one,
                value=one.value * factor,
                amount=one.amount * factor,
                interval=one.interval and (one.interval[0] * factor, one.interval[1] * factor),
                sd=one.sd and one.sd * factor,
                surveys=tuple((year, value * factor) for year, value in one.surveys),
                source=change["source"],
                location=change.location,
                reference=None,
                scaled_from=one.scaled_from or one,
                note=f"{factor:g} × {format_value(one.value, one.unit)}, of {one.source}.",
            )

        return cell.remade(times)

    def settings(self, change: Mapping) -> Iterator[Setting]:
        """The cells that a change sets, once any row that it adds is in its table."""
        if (table := self._table(change)) is None:
            return
        cells: Mapping = change["set"]
        key: RowKey | None = ()
        if "constant" in change:
            cells = Mapping(change.location)
            cells.put(CONSTANT_COLUMN, change["set"], change.at("set"))
        else:
            key = self._key(table, change)
        for name, written in cells.items():
            if (column := table.columns.get(name)) is None:
                message = f"the table {table.name} has no column {quoted(name)}"
                self.report(
                    "unknown-name", message, suggest(name, table.columns, "Columns"), cells.at(name)
                )
            elif key is not None:
                part = as_mapping(written, "value", cells.at(name))
                clear = self._unit_is_clear(table, key, column, part)
                if clear and (
                    cell := self.cell(
                        table, key, column, part, ChainMap(part, {"source": change["source"]})
                    )
                ):
                    yield (
                        table,
                        column,
                        key,
                        cell.remade(
                            partial(
                                self._compared, table.cell_name(key, name), column.cells.get(key)
                            )
                        ),
                    )

    def _key(self, table: Table, change: Mapping) -> RowKey | None:
        adding = "add_row" in change
        written, where = (
            change["add_row" if adding else "row"],
            change.at("add_row" if adding else "row"),
        )
        names = tuple(map(str, written)) if isinstance(written, list) else split_key(str(written))
        if len(names) != len(table.keys) or not all(names):
            cure = f"Name one row of each, joined by commas: {listing(table.keys)}."
            self.report(
                "wrong-keys",
                f"the row {quoted(', '.join(names))} does not fit the table's keys",
                cure,
                where,
            )
            return None
        key: list[str] = []
        for name, part in zip(table.keys, names, strict=True):
            if name not in self.classes:
                self.classes[name] = Classes(self.ruleset.tables[name])
            found = self.classes[name].find(part)
            if found is None and adding and len(key) == len(names) - 1:
                found = self._add_class(self.ruleset.tables[name], part, change, where)
            elif found is None:
                cure = self.classes[name].cure(part) + " For a new one, write add_row." * (
                    not adding
                )
                self.report("unknown-name", f"{name} has no row {quoted(part)}", cure, where)
            elif (
                adding
                and (*key, found) in table.rows
                and any((*key, found) in one.cells for one in table.columns.values())
            ):
                message = f"{table.name} already has the row {', '.join((*key, found))}"
                self.report(
                    "duplicate-name", message, "To change it, write row in place of add_row.", where
                )
                return None
            if found is None:
                return None
            key.append(found)
        if tuple(key) not in table.rows or (adding and table.defines_classes):
            self.new_rows.append((table, tuple(key), where))
        table.rows.setdefault(tuple(key), Row({}, (), where))
        return tuple(key)

    def _add_class(self, table: Table, name: str, change: Mapping, where: Location) -> str | None:
        classes, aliases = self.classes[table.name], tuple(change.get("aliases", ()))
        if table.bands:
            message = f"{table.name} has bands, which a new row would lack"
            self.report("bad-bands", message, "Change its rows, or replace the step.", where)
            return None
        if not name.isprintable() or set(name) & set("`[]{},"):
            self.report(
                "schema",
                f"{quoted(name)} cannot be the name of a row",
                "Leave out brackets and commas.",
                where,
            )
            return None
        for alias in aliases:
            if other := classes.find(alias):
                message = f"{quoted(alias)} would mean both {other} and {name}"
                self.report("duplicate-alias", message, "Remove it.", change.at("aliases"))
        title = read_title(change)
        for text in dict.fromkeys(title.values()):
            if other := classes.find(text):
                message = (
                    f"{quoted(text)} already means {other}, and still does. "
                    f"Give the new row {name} another title."
                )
                self.ruleset.pack_warnings.append(Notice("duplicate-title", message))
        table.rows[name,] = Row(title, aliases, where, is_added=True)
        classes.add(name, table.rows[name,])
        return name

    def _unit_is_clear(self, table: Table, key: RowKey, column: Column, part: Mapping) -> bool:
        """A bare number is in the column's unit, unless the print that it answers has another."""
        first = next(iter(part.get("by_year", {}).values()), None)
        if first is not None and "unit" not in part:
            part = as_mapping(first, "value", part.location)
        value = part.get("value")
        bare = (
            "unit" not in part
            and value is not None
            and not (split_quantity(str(value)) or (0, "?"))[1]
        )
        printed = [column.cells[key]] if key in column.cells else column.cells.values()
        other = (
            next((cell.unit for cell in printed if cell.unit != column.unit), None)
            if bare
            else None
        )
        if other:
            message = (
                f"{value} for {table.cell_name(key, column.name)} could be in {other} or in "
                f"{column.unit}"
            )
            self.report(
                "ambiguous-unit", message, f"Write its unit: {value} {other}.", part.location
            )
        return other is None

    def _compared(self, name: str, default: Cell | None, cell: Cell) -> Cell:
        if default and default.years:
            default = default.in_year(cell.year) if cell.year else None
        if not isinstance(cell.value, float):
            return cell
        shown = format_value(cell.value, cell.unit)
        if (
            cell.interval
            and not cell.erratum
            and not cell.interval[0] <= cell.value <= cell.interval[1]
        ):
            cure = "Give the interval in the same unit as the value."
            self.report(
                "outside-interval",
                f"{name} is {shown}, outside its own interval",
                cure,
                cell.location,
            )
        if (
            default is None
            or not isinstance(default.value, float)
            or not (default.interval or default.sd)
        ):
            return cell
        spread = _NORMAL_95 * (default.sd or 0)
        low, high = default.interval or (max(default.value - spread, 0), default.value + spread)
        if (
            low * (1 - 1e-12)
            <= conversion(cell.unit, default.unit)(cell.value)
            <= high * (1 + 1e-12)
        ):
            return cell
        message = said(
            "{name} is set to {value}, outside the default's 95 % interval of {low} to {high}.",
            name=name,
            value=shown,
            low=format_number(low),
            high=format_value(high, default.unit),
        )
        return replace(cell, warnings=(*cell.warnings, Notice("outside-default-interval", message)))

    def check_new_rows(self) -> None:
        """A new row needs all its cells, though they may come from several changes."""
        for table, key, where in self.new_rows:
            lacking = [
                column.name
                for column in table.columns.values()
                if not column.optional
                and not any(key in overlay.cells for overlay in column.overlays)
            ]
            if lacking:
                message = f"the new row {', '.join(key)} of {table.name} lacks {listing(lacking)}"
                self.report(
                    "missing-cell",
                    message,
                    "Set each, to a value or to a notation key with a reason.",
                    where,
                )
