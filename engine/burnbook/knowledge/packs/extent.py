"""The rows of activity that a change is limited to."""

import math
from dataclasses import dataclass

from burnbook.errors import InputError, Location, quoted, suggest
from burnbook.knowledge.coercion import Coercer
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.fields import FieldReader, as_mapping, read_title
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import FormulaText
from burnbook.knowledge.rulesets.tables import Row, Table
from burnbook.language.values import Value, format_value


@dataclass(frozen=True)
class Extent:
    first: float
    last: float
    values: dict[str, tuple[Value, ...]]

    def overlaps(self, other: "Extent") -> bool:
        shared = self.values.keys() & other.values.keys()
        return max(self.first, other.first) <= min(self.last, other.last) and all(
            not set(self.values[name]).isdisjoint(other.values[name]) for name in shared
        )

    def condition(self, location: Location) -> FormulaText | None:
        """Other columns come before the year, so that rows elsewhere need no year."""
        tests = [
            f"{name} == {_literal(values[0])}"
            if len(values) == 1
            else f"{name} in ({', '.join(map(_literal, values))})"
            for name, values in self.values.items()
        ]
        ends = (
            [("==", self.first)]
            if self.first == self.last
            else [(">=", self.first), ("<=", self.last)]
        )
        tests += [f"year {sign} {year}" for sign, year in ends if math.isfinite(year)]
        return FormulaText(" and ".join(tests), location) if tests else None


def _literal(value: Value) -> str:
    if isinstance(value, str):
        return f'"{value}"' if "'" in value else f"'{value}'"
    return format_value(value)


class ExtentReader(FieldReader):
    def declare(self, columns: Mapping) -> None:
        """Make each declared column an input that every method accepts."""
        ruleset = self.ruleset
        for name, written in columns.items():
            part, where = written or Mapping(columns.at(name)), columns.at(name)
            if name in {*ruleset.constants, *ruleset.tables, *ruleset.steps}:
                message = f"{ruleset.name} already uses the name {name}"
                self.report(
                    "duplicate-name",
                    message,
                    "Call the column something else, with this as an alias.",
                    where,
                )
                continue
            classes = f"values of {name}"
            if name not in self._inputs():
                if "values" in part:
                    ruleset.tables[classes] = Table(classes, {}, (classes,), where)
                ruleset.declared_columns.add(name)
                ruleset.inputs[name] = InputRule(
                    name,
                    "class" if "values" in part else "text",
                    where,
                    read_title(part),
                    aliases=tuple(part.get("aliases", ())),
                    row_of=classes if "values" in part else None,
                    optional=True,
                    context=True,
                )
            for value in part.get("values", ()) if classes in ruleset.tables else ():
                ruleset.tables[classes].rows.setdefault((str(value),), Row({}, (), where))

    def extent(self, change: Mapping) -> Extent | None:
        years = as_mapping(
            change.get("years", Mapping(change.location)), "year", change.at("years")
        )
        first, last = (
            years.get("year", years.get(key, end))
            for key, end in (("from", -math.inf), ("to", math.inf))
        )
        if first > last:
            self.report(
                "bad-years",
                f"the years run backwards, from {first} to {last}",
                "Swap them.",
                change.at("years"),
            )
            return None
        where: Mapping = change.get("where", Mapping(change.location))
        values = {name: self._values(name, where[name], where.at(name)) for name in sorted(where)}
        return Extent(first, last, values) if all(values.values()) else None

    def _inputs(self) -> dict[str, InputRule]:
        methods = self.ruleset.methods.values()
        return {
            key: one for method in methods for key, one in method.inputs.items()
        } | self.ruleset.inputs

    def _values(self, name: str, written: object, where: Location) -> tuple[Value, ...]:
        inputs = self._inputs()
        if name == "month" and name not in inputs:
            message = "a change cannot be limited by the month of a start"
            self.report("wrong-type", message, "Replace a step with cases instead.", where)
        elif name not in inputs:
            cure = (
                f"{suggest(name, inputs, 'Its inputs')} For a column of your own, "
                f"declare it at the top: columns: {{{name}: }}."
            )
            self.report(
                "unknown-name", f"{self.ruleset.name} has no input {quoted(name)}", cure, where
            )
        elif name == "year" or inputs[name].kind in ("quantity", "time"):
            cure = "Use 'years'." if name == "year" else "Replace a step with cases instead."
            self.report(
                "wrong-type", f"a change cannot be limited by the value of {name}", cure, where
            )
        else:
            try:
                coerce = Coercer(inputs[name], self.ruleset)
                return tuple(
                    dict.fromkeys(map(coerce, written if isinstance(written, list) else [written]))
                )
            except InputError as error:
                self.relay(error, where)
        return ()
