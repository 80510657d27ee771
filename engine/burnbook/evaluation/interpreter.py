"""Walks the graph for one record and remembers what it met.

This is the definition of the language. The fast paths must agree with it, and call it to build
a trace or to word a failure.
"""

import math
from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from typing import Any, cast

from burnbook.errors import EvaluationError, InputError, Problem
from burnbook.evaluation.plugin_code import Code
from burnbook.knowledge.graph import (
    Apply,
    Case,
    Check,
    Const,
    Expr,
    External,
    Formula,
    Given,
    Graph,
    HasKey,
    Input,
    Listed,
    Logic,
    Peek,
    Read,
    Step,
    parts,
    scaled,
)
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.knowledge.rulesets.remarks import Change, Notice
from burnbook.knowledge.rulesets.tables import Cell, RowKey
from burnbook.language.operators import OPERATORS, SUMS, why_not_finite
from burnbook.language.values import HIDING_KEYS, Notation, Value, format_value, rank
from burnbook.translation import said


def unused_input(name: str) -> Notice:
    return Notice("unused-input", said("{name} is given, but no result depends on it.", name=name))


def stand_in(rule: InputRule) -> Value:
    """A value of the right type for an input that is not given. No result depends on it."""
    return 0.0 if rule.unit else False if rule.kind == "boolean" else ""


def _row_name(key: Value) -> str:
    """A class that was found from a notation key is no row."""
    return f"({key.key})" if isinstance(key, Notation) else str(key)


def in_order(warnings: set[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(warnings, key=lambda notice: (notice.code, notice.message)))


class Interpreter:
    def __init__(self, graph: Graph, code: Code, given: Mapping[str, Value]) -> None:
        self.graph, self.code, self.given = graph, code, given
        self.seen: dict[Expr, Value] = {}
        self.taken: dict[Step, Case] = {}
        self.cells: dict[Read, tuple[RowKey, Cell | None]] = {}
        self.checks: dict[Check, Value] = {}
        self.warnings: set[Notice] = set()
        self.outputs: dict[str, Value] = {}
        self.read: set[str] = set()  # the given inputs
        self._within = "a check"

    def run(self) -> "Interpreter":
        for check in self.graph.checks:
            self._check(check)
        for name in self.graph.outputs:
            self.outputs[name] = self.output(name)
        for name in self.given.keys() - self.read:
            if not self.graph.inputs[name].context:
                self.warnings.add(unused_input(name))
        return self

    def output(self, name: str) -> Value:
        output, self._within = self.graph.outputs[name], f"the output {name}"
        return self.value(scaled(output.node, output.scale))

    def behind(self, node: Expr, ends: Container[str] = ()) -> list[Expr]:
        """What a node was computed from, but for conditions and the defaults of `ends`."""
        found: dict[Expr, None] = {}
        pending = [node]
        while pending:
            if (expr := pending.pop()) in found or expr not in self.seen:
                continue
            found[expr] = None
            if isinstance(expr, Step):
                then = self.taken[expr].then
                pending += [then.expr] if isinstance(then, Formula) else []
            elif not (isinstance(expr, Input) and (expr.name in self.given or expr.name in ends)):
                pending += reversed(expr.keys if isinstance(expr, Read) else parts(expr))
        return list(found)

    def value(self, expr: Expr) -> Value:
        if expr in self.seen:
            return self.seen[expr]
        value: Value
        match expr:
            case Apply():
                value = self._apply(expr)
            case Step():
                value = self._step(expr)
            case Read():
                value = self._cell(expr)
            case Const():
                value = expr.value
            case Input():
                value = self._input(expr)
            case Given():
                value = expr.name in self.given
            case Peek():
                value = self.given.get(expr.name, stand_in(self.graph.inputs[expr.name]))
            case Logic():
                value = self.value(expr.left)
                if value is (expr.operator == "and"):
                    value = self.value(expr.right)
            case HasKey():
                subject = self.value(expr.subject)
                value = isinstance(subject, Notation) and subject.key in expr.keys
            case Listed():
                value = self._find(expr)[1] is not None
        self.seen[expr] = value
        return value

    def _apply(self, expr: Apply) -> Value:
        arguments = [self.value(argument) for argument in expr.arguments]
        if keys := [argument for argument in arguments if isinstance(argument, Notation)]:
            if expr.operator not in SUMS:
                return keys[0]
            if len(keys) == len(arguments) or keys[0].key in HIDING_KEYS:
                return min(keys, key=rank)
            arguments = [0.0 if isinstance(one, Notation) else one for one in arguments]
        result: Value = self._operate(expr, arguments)
        return result

    def _operate(self, expr: Apply, arguments: list[Any]) -> Any:
        function: Callable[..., Any] = (
            self.code[expr.operator] if isinstance(expr, External) else OPERATORS[expr.operator]
        )
        result = function(*arguments)
        if isinstance(result, float) and not math.isfinite(result):
            code, words = why_not_finite(expr.operator, arguments, result)
            shown = ", ".join(map(format_value, arguments))
            cure = f"Check the inputs: {expr.operator} was applied to {shown}."
            raise EvaluationError(Problem(code, f"{self._within} {words}", cure))
        return result

    def _step(self, step: Step) -> Value:
        outer, self._within = self._within, f"the step {self.graph.labels.get(step, step.name)}"
        for case in step.cases:
            value = self._test(case.when.expr, case.change, step.name) if case.when else True
            if value is not False:
                break
        self.taken[step] = case
        if value is True:
            self.warnings.update(case.warnings)
            for check in case.checks:
                self._check(check)
            if isinstance(case.then, Problem):
                raise InputError(replace(case.then, message=f"{step.name}: {case.then.message}"))
            value = self.value(case.then.expr) if isinstance(case.then, Formula) else case.then
        self._within = outer
        return value

    def _input(self, node: Input) -> Value:
        name, rule = node.name, node.rule
        if name in self.given:
            self.read.add(name)
            return self.given[name]
        if node.default is None:
            message = f"{name} is missing, and {self._within} needs it"
            raise InputError(Problem("missing-input", message, f"Give {name}.", field=name))
        value = self.value(node.default)
        if isinstance(value, float) and not rule.bounds.allows(value):
            message = (
                f"the default of {name} comes to {format_value(value, rule.unit)}, "
                f"but must be {rule.bounds.described(rule.unit)}"
            )
            raise InputError(Problem("out-of-range", message, f"Give {name}.", field=name))
        return value

    def _cell(self, read: Read) -> Value:
        key, cell = self._find(read)
        if cell and cell.years and read.year:
            cell = cell.in_year(cast(float, self.value(read.year)))
        self.cells[read] = key, cell
        if cell is None:
            keys = (one for one in map(self.value, read.keys) if isinstance(one, Notation))
            return next(keys, None) or read.table.absent(read.column)
        self.warnings.update(cell.warnings)
        return cell.amount

    def _find(self, expr: Read | Listed) -> tuple[RowKey, Cell | None]:
        key = tuple(map(_row_name, map(self.value, expr.keys)))
        for layer in expr.layers:
            if (cell := layer.cells.get(key)) is None:
                continue
            if layer.condition is None or self._test(layer.condition, cell.change, expr.table.name):
                return key, cell
        return key, None

    def _test(self, condition: Expr, change: Change | None, subject: str) -> Value:
        outer = self._within
        if change and change.applies:
            self._within = (
                f"the pack {change.pack}, which changes {subject} where {change.applies.text},"
            )
        truth, self._within = self.value(condition), outer
        return truth

    def _check(self, check: Check) -> None:
        self.checks[check] = self.value(check.when.expr)
        if self.checks[check] is True:
            if isinstance(check.outcome, Problem):
                raise InputError(check.outcome)
            self.warnings.add(check.outcome)
