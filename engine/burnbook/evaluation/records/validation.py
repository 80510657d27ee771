"""Activity records, validated by Cerberus against a schema made from a method's inputs.

Cerberus takes a third of a millisecond, so a guard passes the plainly valid records first.
"""

import functools
import sys
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from threading import Lock
from typing import Any

from burnbook.errors import InputError, Problem, listing, quoted, suggest
from burnbook.evaluation.interpreter import unused_input
from burnbook.knowledge.coercion import Classes, Coercer
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.rulesets.context import is_carried
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.values import Value, fold_name, format_value

_LARGEST = sys.float_info.max

Guard = Callable[[Any], Value | None]


def spellings(rule: InputRule) -> list[str]:
    """Every name of an input, in the form in which names are compared."""
    return [fold_name(name) for name in (rule.name, *rule.aliases, *rule.title.values())]


def out_of_range(rule: InputRule, value: float) -> Problem:
    shown, allowed = format_value(value, rule.unit), rule.bounds.described(rule.unit)
    cure = "Check the value and its unit."
    if rule.unit == "1" and rule.bounds.maximum == 1 and value > 1:
        cure = "Write a share as 0.5 or as 50 %."
    message = f"{rule.name} is {shown}, but must be {allowed}"
    return Problem("out-of-range", message, cure, field=rule.name)


class RecordValidator:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.coercers = {name: Coercer(rule, graph.ruleset) for name, rule in graph.inputs.items()}
        self.classes: dict[str, Classes] = {
            name: coercer.classes for name, coercer in self.coercers.items() if coercer.classes
        }
        self._guards = {name: _guard(coercer) for name, coercer in self.coercers.items()}
        self._validator = functools.lru_cache(maxsize=256)(self._make_validator)
        self._lock = Lock()
        ruleset = graph.ruleset
        others = [rule for method in ruleset.methods.values() for rule in method.inputs.values()]
        rules = [*others, *ruleset.inputs.values(), *graph.inputs.values()]
        rules.sort(key=lambda rule: not is_carried(rule))  # any other claim on a name wins
        self._names = {spelling: rule.name for rule in rules for spelling in spellings(rule)}
        self._names |= {fold_name(rule.name): rule.name for rule in rules}

    def input_named(self, spelling: str) -> str | None:
        """The input, of this method or another of its ruleset, that a name or an alias means."""
        return spelling if spelling in self.coercers else self._names.get(fold_name(spelling))

    def near_misses(self, name: str, columns: Iterable[str]) -> list[Notice]:
        """Warnings for unread columns that look meant for an input, which then goes without."""
        rule = self.graph.inputs[name]
        known = spellings(rule)
        return [
            Notice(
                "unread-column",
                f"The column {quoted(column)} is not read, though it looks like {name}.",
            )
            for column in columns
            if not rule.context and get_close_matches(fold_name(column)[:100], known, 1, 0.8)
        ]

    def clean(self, record: Mapping[str, Any]) -> tuple[dict[str, Value], tuple[Notice, ...]]:
        """The record in declared units and class names, or an InputError with all its faults."""
        values, guards = {}, self._guards
        for name, given in record.items():
            if name not in guards or (value := guards[name](given)) is None:
                return self.validate(record)
            values[name] = value
        return (values, ()) if values.keys() >= self.graph.required else self.validate(record)

    def validate(
        self,
        record: Mapping[str, Any],
        units: Mapping[str, str | None] | None = None,
        *,
        known: Mapping[str, Value] | None = None,
        partial: bool = False,
    ) -> tuple[dict[str, Value], tuple[Notice, ...]]:
        """`units` are those of bare numbers, and `known` values are clean already.

        A `partial` record may lack required inputs.
        """
        if partial and not record:
            return dict(known or {}), ()
        problems: list[Problem] = []
        document, unused = self._by_input_name(record, problems)
        units, required = units or {}, () if partial else self.graph.required - set(known or ())
        names = (name for name in self.graph.inputs if name in document or name in required)
        validator = self._validator(
            tuple((name, units.get(name), name in required) for name in names)
        )
        with self._lock:  # a Cerberus validator keeps the document it is working on
            validator.validate(document)
            tree, clean = validator.document_error_tree, validator.document
        for name in dict.fromkeys([*document, *self.graph.inputs]):
            if tree[name] is not None:
                problems.append(self._worded(name, tree[name].errors, units.get(name)))
        if problems:
            raise InputError(*problems)
        return {**(known or {}), **clean}, tuple(map(unused_input, unused))

    def _by_input_name(
        self, record: Mapping[str, Any], problems: list[Problem]
    ) -> tuple[dict[str, Any], list[str]]:
        document: dict[str, Any] = {}
        unused = []
        for spelling, given in record.items():
            name = self.input_named(str(spelling)) or str(spelling)
            if given is None or (isinstance(given, str) and not given.strip()):
                continue
            if name in document:
                message = f"{name} is given twice, once as {quoted(spelling)}"
                problems.append(Problem("duplicate-input", message, "Keep one.", field=name))
            elif name not in self.graph.inputs and self.input_named(name):
                unused.append(name)
            else:
                document[name] = given
        return document, unused

    def _make_validator(self, fields: tuple[tuple[str, str | None, bool], ...]) -> Any:
        """Each field is an input, the unit of its bare numbers, and whether it is required."""
        import cerberus

        schema = {
            name: {
                "required": required,
                "coerce": functools.partial(self.coercers[name], unit=unit),
                "check_with": self._check_bounds,
            }
            for name, unit, required in fields
        }
        return cerberus.Validator(schema, error_handler=cerberus.errors.ToyErrorHandler)

    def _check_bounds(self, name: str, value: object, report: Callable[[str, str], None]) -> None:
        if isinstance(value, float) and not self.graph.inputs[name].bounds.allows(value):
            report(name, "out of range")

    def _worded(self, name: str, errors: list[Any], unit: str | None) -> Problem:
        error = next((one for one in errors if one.rule == "coerce"), errors[0])
        rule = self.graph.inputs.get(name)
        if rule is None:
            message = f"{self.graph.name} has no input {quoted(name)}"
            return Problem(
                "unknown-input", message, suggest(name, self.graph.inputs, "Its inputs"), field=name
            )
        if error.rule == "coerce":
            try:  # Cerberus keeps only the text of an exception, and not its cure
                self.coercers[name](error.value, unit)
            except InputError as fault:
                return fault.problems[0]
        return self.missing(name) if error.rule == "required" else out_of_range(rule, error.value)

    def missing(self, name: str) -> Problem:
        return Problem(
            "missing-input", f"{name} is missing", f"Give {self.wanted(name)}.", field=name
        )

    def wanted(self, name: str) -> str:
        """What to give for an input, in words."""
        rule = self.graph.inputs[name]
        if name in self.classes:
            return f"one of: {listing(self.classes[name].names)}"
        if rule.kind == "quantity":
            return "a number" if rule.unit == "1" else f"a number of {rule.unit}"
        return {"boolean": "true or false", "integer": "a whole number", "time": "a date"}.get(
            rule.kind, "text"
        )


def _guard(coercer: Coercer) -> Guard:
    """A test that gives the clean value, or None to leave the decision to Cerberus."""
    rule, classes = coercer.rule, coercer.classes
    if classes:
        return lambda given: classes.find(given) if type(given) is str else None
    if rule.kind == "boolean":
        return lambda given: given if type(given) is bool else None
    if rule.kind == "time":
        return lambda given: None
    if rule.kind == "text":
        return lambda given: fold_name(given) or None if type(given) is str else None
    types = (int,) if rule.kind == "integer" else (int, float)
    limits = dict(rule.bounds.limits())
    low, high = limits.get(">=", -_LARGEST), limits.get("<=", _LARGEST)
    above = limits.get(">", float("-inf"))
    return lambda given: (
        float(given) if type(given) in types and low <= given <= high and given > above else None
    )
