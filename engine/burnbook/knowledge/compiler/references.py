"""The leaves of a formula: numbers with units, names, and cells of tables."""

import re
from abc import ABC, abstractmethod
from dataclasses import replace

from burnbook import limits
from burnbook.errors import listing, quoted, suggest
from burnbook.knowledge.compiler.found_steps import band_step
from burnbook.knowledge.compiler.typed import INVALID, Scope, Typed, plain
from burnbook.knowledge.graph import Const, Formula, Given, Listed, Slot
from burnbook.knowledge.rulesets.bands import bands_of
from burnbook.knowledge.rulesets.remarks import FormulaText
from burnbook.knowledge.rulesets.tables import Table
from burnbook.language.syntax import Call, Lookup, Name, Number, Syntax
from burnbook.language.units import UnitError, parse_unit


class References(ABC):
    def __init__(
        self,
        scope: Scope,
        written: FormulaText,
        bound: dict[str, Typed],
        in_units: dict[str, str] | None,
    ) -> None:
        self.scope, self.written, self.bound, self.in_units = scope, written, bound, in_units
        self.slots: list[Slot] = []
        self.terms = [0]  # of sums over rows, shared with the checkers of their terms

    def formula(self, typed: Typed) -> Formula:
        slots = tuple(sorted(set(self.slots), key=lambda slot: slot.start))
        return Formula(self.written.text, typed.expr, slots, self.in_units)

    def fail(self, code: str, message: str, cure: str) -> Typed:
        self.scope.report(code, message, cure, self.written.location)
        return INVALID

    def text(self, node: Syntax) -> str:
        return self.written.text[node.start : node.end]

    def quote(self, node: Syntax) -> str:
        return quoted(self.text(node))

    def number(self, node: Number) -> Typed:
        if node.unit is None:
            return Typed(Const(node.value), "number", plain())
        if not node.bracketed:
            for word in re.findall(r"[^\W\d]\w*", node.unit):
                if word in self.bound or self.scope.defines(word):
                    message = f"in {self.quote(node)}, {word} could be a unit or the name {word}"
                    cure = "Write * to multiply, spaces round /, or the unit in brackets: 2 [m]."
                    return self.fail("ambiguous-unit", message, cure)
        try:
            unit = parse_unit(node.unit)
        except UnitError as error:
            fault = error.problems[0]
            return self.fail(fault.code, f"in {self.quote(node)}: {fault.message}", fault.cure)
        if self.in_units is not None:
            message = (
                f"{self.quote(node)} has a unit, but in_units makes every value a plain number"
            )
            return self.fail("unit-mismatch", message, "Write the number alone.")
        return Typed(Const(node.value), "number", unit)

    def reference(self, node: Syntax, depth: int) -> Typed:
        if isinstance(node, Call):
            return self.given(node, depth) if node.function == "given" else self.listed(node, depth)
        typed = self.cell(node, depth) if isinstance(node, Lookup) else self.name(node, depth)
        if self.in_units is None or typed.unit is None:
            return typed
        spelling = self.text(node).strip("`")
        unit = parse_unit(self.in_units.get(spelling, "1"))
        if not typed.fits(unit) or (spelling not in self.in_units and str(typed.unit) == "%"):
            message = f"{spelling} is {typed.described()}, but in_units "
            message += f"asks for {unit}" if spelling in self.in_units else "does not list it"
            return self.fail(
                "unit-mismatch", message, f"Under in_units, write {spelling}: {typed.unit}."
            )
        return Typed(typed.in_unit(unit), "number", plain(), depth=typed.depth + 1)

    def name(self, node: Syntax, depth: int) -> Typed:
        assert isinstance(node, Name | Lookup)
        name = node.name
        if name in self.bound:
            return self.bound[name]
        for variable, row in self.bound.items():
            assert isinstance(row.expr, Const)
            name = name.replace(f"{{{variable}}}", str(row.expr.value))
        if self.scope.defines(name):
            return self.scope.value(name, self.written.location, depth)
        if table := self.scope.ruleset.tables.get(name):
            cure = f"Name a row and a column: {name}[row].{next(iter(table.columns), 'column')}."
            return self.fail("wrong-type", f"{name} is a whole table", cure)
        if self.scope.lacks_outputs:
            return INVALID
        known = [*self.bound, *self.scope.names(), *self.scope.ruleset.tables]
        return self.fail("unknown-name", f"unknown name {quoted(name)}", suggest(name, known))

    def given(self, node: Call, depth: int) -> Typed:
        subject = node.arguments[0]
        if isinstance(subject, Name) and len(node.arguments) == 1:
            if self.scope.is_input(subject.name):
                return Typed(Given(subject.name), "boolean")
            if self.name(subject, depth) is INVALID:
                return INVALID
        message = f"{self.quote(node)} does not name one input"
        return self.fail("wrong-arguments", message, "Write given(name of an input).")

    def listed(self, node: Call, depth: int) -> Typed:
        subject = node.arguments[0]
        if not isinstance(subject, Lookup) or len(node.arguments) > 1:
            message = f"{self.quote(node)} does not name a row or a cell"
            return self.fail("wrong-arguments", message, "Write listed(table[row]).")
        found = self.row(subject, depth, whole=False)
        if found is None:
            return INVALID
        table, keys = found
        layers = self.scope.layers(table, subject.column, len(keys))
        return Typed(
            Listed(table, subject.column, tuple(key.expr for key in keys), layers),
            "boolean",
            depth=3,
        )

    def cell(self, node: Lookup, depth: int) -> Typed:
        found = self.row(node, depth, whole=True)
        if found is None:
            return INVALID
        table, keys = found
        if node.column is None:
            cure = f"Add one of its columns after a dot: {listing(table.columns)}."
            return self.fail("wrong-type", f"{self.quote(node)} is a whole row", cure)
        typed = self.scope.read(table, node.column, tuple(key.expr for key in keys))
        return replace(typed, depth=typed.depth + max(key.depth for key in keys) - 1)

    def row(self, node: Lookup, depth: int, *, whole: bool) -> tuple[Table, list[Typed]] | None:
        """The table and the keys that `node` names, with its column checked too."""
        tables = self.scope.ruleset.tables
        if not node.keys:
            keys = [self.name(node, depth + 1)]
            table = keys[0].table
            if table is None and keys[0] is not INVALID:
                message = f"{node.name} is {keys[0].described()}, which has no columns"
                self.fail("wrong-type", message, "Only a row of a table is followed by a dot.")
        else:
            keys = [self.key(key, depth + 1) for key in node.keys]
            table = tables.get(node.name)
            if table is None:
                self.unknown_table(node.name)
        if table is None:
            return None
        if len(keys) > len(table.keys) or (whole and len(keys) < len(table.keys)):
            cure = f"Write {table.name}[…] with one row of each: {listing(table.keys)}."
            self.fail("wrong-keys", f"{self.quote(node)} does not fit the table's keys", cure)
            return None
        texts = [self.text(key) for key in node.keys] or [node.name]
        keys = [self.as_class(*one) for one in zip(keys, table.keys, texts, strict=False)]
        if node.column is not None and node.column not in table.columns:
            message = f"the table {table.name} has no column {quoted(node.column)}"
            self.fail("unknown-name", message, suggest(node.column, table.columns, "Columns"))
            return None
        return None if any(key is INVALID for key in keys) else (table, keys)

    @abstractmethod
    def key(self, node: Syntax, depth: int) -> Typed: ...

    def unknown_table(self, name: str) -> Typed:
        if name in self.scope.ruleset.broken:
            return INVALID
        cure = suggest(name, self.scope.ruleset.tables, "Tables")
        return self.fail("unknown-name", f"unknown table {quoted(name)}", cure)

    def as_class(self, typed: Typed, classes: str, text: str) -> Typed:
        """`typed` as a row of `classes`: text in quotes must name one, and a number be in one."""
        table = self.scope.ruleset.tables[classes]
        if typed is INVALID or (typed.table and typed.table.keys[-1] == classes):
            return typed
        if typed.unit and (bands := bands_of(table)):
            unit = parse_unit(table.band_unit)
            if typed.fits(unit) and not (typed.is_in_parts and table.band_unit == "1"):
                number = typed.in_unit(unit)
                step = band_step(
                    table, bands, text, number, self.written.location, self.scope.method.name
                )
                return Typed(step, "class", table=table, depth=typed.depth + 2 * limits.STEP_DEPTH)
            message = (
                f"the bands of {classes} are {unit.described()}, but {text} is {typed.described()}"
            )
            return self.fail("unit-mismatch", message, "Give each end of a band its unit.")
        if typed.kind != "text" or not isinstance(typed.expr, Const):
            message = f"a row of {classes} is needed, but {typed.described()} is given"
            return self.fail(
                "wrong-keys",
                message,
                "Check the order of the keys. To find a row by a number, give its table bands.",
            )
        name = str(typed.expr.value)
        if (name,) not in table.rows:
            cure = suggest(name, (known for (known,) in table.rows), "Its rows")
            return self.fail("unknown-name", f"{classes} has no row {quoted(name)}", cure)
        return Typed(typed.expr, "class", table=table)
