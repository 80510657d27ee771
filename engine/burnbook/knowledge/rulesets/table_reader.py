"""Tables and constants, read cell by cell with what each inherits from its row and table."""

import math
from collections import ChainMap
from collections.abc import Iterator
from typing import Any

from burnbook import limits
from burnbook.errors import BurnbookError, Location, listing, quoted, suggest
from burnbook.knowledge.documents.located import Mapping, duplicate_key
from burnbook.knowledge.rulesets.bands import BandReader
from burnbook.knowledge.rulesets.fields import (
    FieldReader,
    as_mapping,
    read_bounds,
    read_erratum,
    read_title,
)
from burnbook.knowledge.rulesets.remarks import Notice, doubtful
from burnbook.knowledge.rulesets.surveys import by_year
from burnbook.knowledge.rulesets.tables import Cell, Column, Row, RowKey, Table
from burnbook.language.units import conversion
from burnbook.language.values import Notation, fold_name, format_value

CONSTANT_COLUMN = "value"
ROW_FIELDS = frozenset({"title", "aliases", "source", "reference", "rating", "note"})


def split_key(text: str) -> RowKey:
    return tuple(part.strip() for part in text.split(","))


class TableReader(FieldReader):
    def constant(self, name: str, part: Mapping, location: Location) -> Table | None:
        first = next(iter(part.get("by_year", {}).values()), part)
        survey = as_mapping(first, "value", location)
        parts = self.quantity(survey.get("value", 0), survey.at("value"))
        unit = parts and self.unit(
            part.get("unit", parts[1] or survey.get("unit", "1")), part.at("unit")
        )
        if not unit:
            return None
        table = Table(name, read_title(part), (), location, self.source(part))
        column = Column(CONSTANT_COLUMN, unit, table.title, read_bounds(part))
        table.columns[column.name] = column
        table.rows[()] = Row({}, (), location)
        if cell := self.cell(table, (), column, part, ChainMap(part)):
            column.cells[()] = cell
        if not (table.source or (cell and all(one.source for one in cell.forms()))):
            self.no_source(f"the constant {name}", location)
        return table

    def table(self, name: str, part: Mapping, location: Location) -> Table | None:
        if "rows_from" in part:
            message = "only a ruleset's own table takes its rows from elsewhere"
            self.report("misplaced-key", message, "Write its rows here.", part.at("rows_from"))
            return None
        keys = tuple(part.get("keys", [name]))
        table = Table(
            name, read_title(part), keys, location, self.source(part), part.get("missing")
        )
        table.tier = part.get("tier")
        written: Mapping = part.get("columns", Mapping(location))
        details = {key: as_mapping(written[key], "unit", written.at(key)) for key in written}
        for key, detail in details.items():
            self.source(detail)
            if key in ROW_FIELDS:
                message = f"a column cannot be called '{key}', which every row may have"
                self.report("reserved-name", message, "Rename the column.", written.at(key))
            elif unit := self.unit(detail["unit"], detail.at("unit")):
                optional = detail.get("optional", False)
                column = Column(key, unit, read_title(detail), read_bounds(detail), optional)
                table.columns[key] = column
        if len(table.columns) < len(details):
            return None
        for row_key, row, where, section in self._rows(table, part):
            self._row(table, row_key, row, where, details, [section, part])
        if "bands" in part:
            BandReader(self.ruleset, self.problems).read(table, part)
        cells = (
            one
            for column in table.columns.values()
            for cell in column.cells.values()
            for one in cell.forms()
        )
        if unsourced := [cell for cell in cells if not cell.source]:
            self.no_source(
                f"the table {name}", location if len(unsourced) > 1 else unsourced[0].location
            )
        return table

    def _rows(
        self, table: Table, part: Mapping
    ) -> Iterator[tuple[RowKey, Mapping, Location, Mapping]]:
        sections = [
            (split_key(name), section) for name, section in part.get("sections", {}).items()
        ]
        for leading, section in sections or [((), part)]:
            if "rows" not in section:
                continue
            if leading:
                self.source(section)
            for name, row in section["rows"].items():
                key, where = leading + split_key(name), section["rows"].at(name)
                if len(key) != len(table.keys) or not all(key):
                    message = f"the row {quoted(', '.join(key))} does not fit the table's keys"
                    cure = f"Name one row of each, joined by commas: {listing(table.keys)}."
                    self.report("wrong-keys", message, cure, where)
                elif key in table.rows:
                    self.problems.append(duplicate_key(name, where, table.rows[key].location))
                else:
                    yield key, row, where, section

    def _row(
        self,
        table: Table,
        key: RowKey,
        row: Mapping,
        where: Location,
        details: dict[str, Mapping],
        outer: list[Mapping],
    ) -> None:
        self.source(row)
        table.rows[key] = Row(read_title(row), tuple(row.get("aliases", ())), where)
        strays = [name for name in row if name not in ROW_FIELDS and name not in table.columns]
        for name in strays:
            message = f"the table {table.name} has no column {quoted(name)}"
            self.report(
                "unknown-key", message, suggest(name, table.columns, "Columns"), row.at(name)
            )
        for name, column in table.columns.items():
            if name in row:
                part = as_mapping(row[name], "value", row.at(name))
                self.source(part)
                inherited = ChainMap(part, row, details[name], *outer)
                if cell := self.cell(table, key, column, part, inherited):
                    column.cells[key] = cell
            elif not column.optional and not strays:
                cure = f"Give it, or write {name}: {{notation: NE, reason: …}}."
                self.report("missing-cell", f"{table.cell_name(key, name)} is missing", cure, where)

    def cell(
        self, table: Table, key: RowKey, column: Column, part: Mapping, about: ChainMap[str, Any]
    ) -> Cell | None:
        """`about` is where the source, reference, rating and note are looked for."""
        name, where = table.cell_name(key, column.name), part.location
        if "by_year" in part:
            return self._by_year(table, key, column, part, about)
        figure = self._figure(name, column, part)
        if figure is None:
            return None
        interval = tuple(map(float, part["interval"])) if "interval" in part else None
        if interval and (interval[0] > interval[1] or "sd" in part):
            fault = "is beside a standard deviation" if "sd" in part else "is the wrong way round"
            cure = "Give either interval: [low, high] or sd."
            self.report("bad-interval", f"the interval of {name} {fault}", cure, where)
        erratum = read_erratum(part)
        warnings: tuple[Notice, ...] = ()
        if erratum and erratum.doubtful:
            warnings = (doubtful(name, erratum),)
        return Cell(
            *figure,
            source=about.get("source", ""),
            location=where,
            interval=(interval[0], interval[1]) if interval else None,
            sd=float(part["sd"]) if "sd" in part else None,
            reference=about.get("reference"),
            rating=about.get("rating"),
            note=about.get("note"),
            erratum=erratum,
            warnings=warnings,
            drawn_together=part.get("drawn_together"),
            place=about.get("place"),
        )

    def _by_year(
        self, table: Table, key: RowKey, column: Column, part: Mapping, about: ChainMap[str, Any]
    ) -> Cell | None:
        name, written = table.cell_name(key, column.name), part["by_year"]
        surveys: dict[int, Cell] = {}
        for year in written:
            own = as_mapping(written[year], "value", written.at(year))
            survey = Mapping(own.location)
            survey.update(
                {one: part[one] for one in ("unit", "erratum", "drawn_together") if one in part}
            )
            survey.update(own)
            if cell := self.cell(table, key, column, survey, about.new_child(own)):
                surveys[int(year)] = cell
        if len(surveys) < len(written):
            return None
        if len({cell.unit for cell in surveys.values()}) > 1:
            message = f"the surveys of {name} are in different units"
            self.report("unit-mismatch", message, "Give them all in one.", part.location)
        elif max(surveys) - min(surveys) > limits.SURVEY_YEARS:
            message = f"the surveys of {name} span over {limits.SURVEY_YEARS} years"
            self.report("limit", message, "Check their years.", part.location)
        else:
            return by_year(name, surveys, part.get("between", "linear"), part.get("outside", "NE"))
        return None

    def _figure(
        self, name: str, column: Column, part: Mapping
    ) -> tuple[float | Notation, str, float | Notation] | None:
        if "notation" in part:
            notation = Notation(part["notation"], part["reason"])
            return notation, column.unit, notation
        where = part.at("value")
        parts = self.quantity(part["value"], where)
        if parts is None:
            return None
        value, unit = parts[0], parts[1] or str(part.get("unit", column.unit))
        if unit != str(part.get("unit", unit)):
            self.report("unit-mismatch", f"{name} has two units", "Keep one of them.", where)
            return None
        try:
            amount = conversion(unit, column.unit)(value)
        except BurnbookError as error:
            self.relay(error, where)
            return None
        if not (math.isfinite(amount) and column.bounds.allows(amount)):
            allowed = column.bounds.described(column.unit) or "finite"
            message = f"{name} is {format_value(value, unit)}, but must be {allowed}"
            self.report("out-of-range", message, "Check the value and its unit.", where)
        return value, unit, amount

    def check_keys(self, table: Table) -> bool:
        """Whether each key is a table of classes. Rows that are none of them are reported."""
        if table.defines_classes:
            self._check_spellings(table)
            return True
        classes = {name: one for name, one in self.ruleset.tables.items() if one.defines_classes}
        unknown = [name for name in table.keys if name not in classes]
        for name in unknown:
            if name not in self.ruleset.broken:
                message = f"the key {quoted(name)} of {table.name} is not a table of classes"
                cure = suggest(name, classes, "Tables of classes")
                self.report("unknown-name", message, cure, table.location)
        if unknown:
            return False
        reported: set[tuple[str, str]] = set()
        for key, row in list(table.rows.items()):
            for name, part in zip(table.keys, key, strict=True):
                if (part,) in classes[name].rows:
                    continue
                if (name, part) not in reported:
                    reported.add((name, part))
                    cure = suggest(part, (known for (known,) in classes[name].rows), "Its rows")
                    self.report(
                        "unknown-name", f"{name} has no row {quoted(part)}", cure, row.location
                    )
                table.rows.pop(key, None)
        return True

    def _check_spellings(self, table: Table) -> None:
        owners: dict[str, str] = {}
        for (name,), row in table.rows.items():
            for spelling in row.aliases:
                if (owner := owners.setdefault(fold_name(spelling), name)) != name or (
                    spelling != name and (spelling,) in table.rows
                ):
                    other = owner if owner != name else spelling
                    message = f"{quoted(spelling)} would mean both {other} and {name}"
                    self.report("duplicate-alias", message, "Remove it from one.", row.location)
