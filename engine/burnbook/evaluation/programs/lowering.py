"""Turns the graph into a program for one shape of data, computing all that the shape decides.

Each part is lowered under a guard, the mask of the rows that reach it within its own step.
Guards are then carried from the outputs down, so that a branch not taken neither fails nor warns.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from burnbook.errors import Problem
from burnbook.evaluation.interpreter import in_order, stand_in, unused_input
from burnbook.evaluation.plugin_code import Code
from burnbook.evaluation.programs.picking import Lowered, Pick, picker
from burnbook.evaluation.programs.terms import MODEST, Builder, Feed, Program, Term
from burnbook.knowledge.coercion import Classes, given_notation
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
    Node,
    Peek,
    Read,
    Step,
    plugin_calls,
    refusals_before_plugins,
    scaled,
)
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.rulesets.tables import Cell, RowKey
from burnbook.knowledge.touches import Touch, case_touch, cell_touch
from burnbook.language.operators import ARITHMETIC, SUMS
from burnbook.language.values import HIDING_KEYS, NOTATION_KEYS, Notation, Value, rank

_KEEPS_NON_FINITE = frozenset({"+", "-", "*", "neg", "abs"})
_FAILURE = None


@dataclass(frozen=True)
class Varying:
    """An input whose value is known only when the program runs."""

    may_be_absent: bool = False
    may_be_notation: bool = False
    is_modest: bool = False


Shape = Mapping[str, Value | Varying]  # an input that is left out is not given
# Reaching a node, a warning, reading an input, meeting a pack's change, or a failure.
_Effect = Node | Notice | str | Term | None


def lower(
    graph: Graph,
    code: Code,
    classes: Mapping[str, Classes],
    shape: Shape,
    *,
    accounts: bool = False,
) -> Program:
    """`classes` are those of each class input."""
    return _Lowering(graph, code, classes, shape, accounts).program()


def _refusals(graph: Graph) -> dict[Expr, list[Check]]:
    """For each call of a plugin, the checks that refuse any row for which it would be made."""
    own = refusals_before_plugins(graph.checks)
    found: dict[Expr, list[Check]] = defaultdict(own.copy)
    for case in (case for step in graph.labels for case in step.cases if case.option):
        for call in plugin_calls(case.then.expr) if isinstance(case.then, Formula) else ():
            if call.operator == f"{graph.ruleset.name}/{case.option}":
                found[call] = own + refusals_before_plugins(case.checks)
    return found


class _Lowering(Builder):
    def __init__(
        self, graph: Graph, code: Code, classes: Mapping[str, Classes], shape: Shape, accounts: bool
    ) -> None:
        super().__init__()
        self.graph, self.code, self.classes, self.shape = graph, code, classes, shape
        self.notations: dict[Notation | None, int] = {None: 0}
        self.nodes: dict[Node, tuple[Lowered, list[tuple[_Effect, Term]]]] = {}
        self.effects: list[tuple[_Effect, Term]] = []
        self.accounts, self.refusals = accounts, _refusals(graph) if graph.externals else {}
        self.touches: dict[Touch | None, int] = {None: 0}
        self.chosen: defaultdict[Node, dict[str, Term]] = defaultdict(dict)

    def program(self) -> Program:
        for check in self.graph.checks:
            self.check(check, self.true)
        outputs = {}
        for name, output in self.graph.outputs.items():
            result = self.settled(
                self.lower(scaled(output.node, output.scale), self.true), self.true
            )
            outputs[name] = result.value, result.notation
        masks = self.carry_guards()
        for name in self.shape:
            if not self.graph.inputs[name].context:
                unread = self.negation(self.any_of(*masks[name]))
                masks[unused_input(name)].append(self.all_of(self.given(name), unread))
        notices = in_order({effect for effect in masks if isinstance(effect, Notice)})
        warnings = {notice: self.any_of(*masks[notice]) for notice in notices}
        warnings = {notice: mask for notice, mask in warnings.items() if mask is not self.false}
        choices = {name: self.chosen[one.node] for name, one in self.graph.outputs.items()}
        marks = tuple(
            self.select(self.any_of(*guards), effect, self.zero)
            for effect, guards in masks.items()
            if isinstance(effect, Term)
        )
        failed = self.any_of(*masks[_FAILURE])
        return Program(
            outputs, tuple(self.notations), failed, warnings, choices, tuple(self.touches), marks
        )

    def carry_guards(self) -> defaultdict[_Effect, list[Term]]:
        masks: defaultdict[_Effect, list[Term]] = defaultdict(list)
        for effect, guard in self.effects:
            masks[effect].append(guard)
        for node, (_, effects) in reversed(self.nodes.items()):
            reached = self.any_of(*masks[node])
            for effect, guard in effects:
                masks[effect].append(self.all_of(reached, guard))
        return masks

    def cause(self, effect: _Effect, *guards: Term) -> None:
        if (guard := self.all_of(*guards)) is not self.false:
            self.effects.append((effect, guard))

    def plain(self, value: Term, classes: Classes | None = None) -> Lowered:
        return Lowered(value, self.false, self.zero, classes=classes)

    def known(self, value: Value) -> Lowered:
        if isinstance(value, Notation):
            return Lowered(self.const(0.0), self.true, self.const(self.numbered(value)))
        return self.plain(self.const(value))

    def numbered(self, notation: Notation) -> int:
        return self.notations.setdefault(notation, len(self.notations))

    def place(self, touch: Touch) -> int:
        return self.touches.setdefault(touch, len(self.touches))

    def given(self, name: str) -> Term:
        shape = self.shape.get(name)
        if isinstance(shape, Varying) and shape.may_be_absent:
            return self.feed(Feed(name, "given"))
        return self.const(shape is not None)

    def holds(self, test: Lowered, truth: bool = True) -> Term:
        """Where a condition is `truth`. Where it is a notation key, it is neither."""
        if test.noted is self.true:
            return self.false
        value = test.value if truth else self.negation(test.value)
        return self.all_of(self.negation(test.noted), value)

    def either(self, test: Term, yes: Lowered, no: Lowered) -> Lowered:
        if self.true in (yes.noted, no.noted):
            value = no.value if yes.noted is self.true else yes.value
        else:
            value = self.select(test, yes.value, no.value)
        noted = self.select(test, yes.noted, no.noted)
        notation = self.select(test, yes.notation, no.notation)
        return Lowered(value, noted, notation, classes=yes.classes or no.classes)

    def settled(self, result: Lowered, guard: Term) -> Lowered:
        if result.unchecked:
            infinite = self.negation(self.apply("finite", result.value))
            self.cause(_FAILURE, guard, self.negation(result.noted), infinite)
        return replace(result, unchecked=False)

    def lower(self, expr: Expr, guard: Term) -> Lowered:
        match expr:
            case Const():
                return self.known(expr.value)
            case Given():
                return self.plain(self.given(expr.name))
            case Peek():
                return self.own_value(expr.name)
            case Apply():
                return self.operation(expr, guard)
            case Logic():
                left = self.lower(expr.left, guard)
                undecided = self.holds(left, expr.operator == "and")
                if undecided is self.false:
                    return left
                right = self.lower(expr.right, self.all_of(guard, undecided))
                join = self.all_of if expr.operator == "and" else self.any_of
                value = left.value if right.noted is self.true else join(left.value, right.value)
                return replace(self.either(undecided, right, left), value=value)
            case HasKey():
                subject = self.settled(self.lower(expr.subject, guard), guard)
                return self.plain(self.has_key(subject, expr.keys))
            case Read() | Listed():
                return self.cell(expr, guard)
        self.cause(expr, guard)
        if expr not in self.nodes:
            outer, self.effects = self.effects, []
            result = self.step(expr) if isinstance(expr, Step) else self.input(expr)
            self.nodes[expr], self.effects = (result, self.effects), outer
        return self.nodes[expr][0]

    def operation(self, expr: Apply, guard: Term) -> Lowered:
        name, parts = expr.operator, [self.lower(part, guard) for part in expr.arguments]
        noted = self.any_of(*(part.noted for part in parts))
        # An infinity survives these operations, so that one check at the end finds it.
        survives = len(parts) if name in _KEEPS_NON_FINITE else int(name == "/")
        for part in parts[survives if noted is self.false else 0 :]:
            self.settled(part, guard)
        if name in SUMS and noted is not self.false:
            return self.sum(name, *parts)
        notation = self.zero
        for part in reversed(parts):
            notation = self.select(part.noted, part.notation, notation)
        if noted is self.true:
            return Lowered(self.const(0.0), noted, notation)
        if isinstance(expr, External):
            refusals = (self.lower(one.when.expr, self.false) for one in self.refusals[expr])
            is_spared = self.any_of(noted, *map(self.holds, refusals))
            call = self.call(self.code[name].quietly, [is_spared, *map(self.by_name, parts)])
            return Lowered(call, noted, notation)
        values = [part.value for part in parts]
        if classes := parts[0].classes or parts[-1].classes:
            values = [self.position(part, classes) for part in parts]
        value = self.negation(values[0]) if name == "not" else self.apply(name, *values)
        return Lowered(value, noted, notation, unchecked=name in ARITHMETIC or name == "item")

    def sum(self, name: str, left: Lowered, right: Lowered) -> Lowered:
        hidden = [self.has_key(part, HIDING_KEYS) for part in (left, right)]
        noted = self.any_of(*hidden, self.all_of(left.noted, right.noted))
        ranks = {number: rank(one) for one, number in self.notations.items() if one}
        first, second = (
            self.lookup(part.notation, len(self.notations), ranks, len(NOTATION_KEYS))
            for part in (left, right)
        )
        telling = self.select(self.apply("<", second, first), right.notation, left.notation)
        values = (self.select(part.noted, self.const(0.0), part.value) for part in (left, right))
        value = self.const(0.0) if noted is self.true else self.apply(name, *values)
        return Lowered(value, noted, self.select(noted, telling, self.zero), unchecked=True)

    def has_key(self, part: Lowered, keys: frozenset[str]) -> Term:
        marks = {number: bool(one and one.key in keys) for one, number in self.notations.items()}
        return self.lookup(part.notation, len(marks), marks, False)

    def by_name(self, part: Lowered) -> Term:
        names = part.classes.names if part.classes else ()
        return (
            self.lookup(part.value, len(names), dict(enumerate(names)), "") if names else part.value
        )

    def position(self, row: Lowered, classes: Classes) -> Term:
        return row.value if row.classes else self.const(classes.index[row.value.payload])

    def step(self, step: Step) -> Lowered:
        branches: list[tuple[Term, Lowered]] = []
        remaining = self.true
        classes = Classes(self.graph.ruleset.tables[step.row_of]) if step.row_of else None
        for case in step.cases:
            test = self.lower(case.when.expr, remaining) if case.when else self.plain(self.true)
            if test.noted is not self.false:
                branches.append((test.noted, replace(test, noted=self.true)))
            if (taken := self.all_of(remaining, self.holds(test))) is not self.false:
                self.account(step, case, taken)
                for warning in case.warnings:
                    self.cause(warning, taken)
                for check in case.checks:
                    self.check(check, taken)
                if isinstance(case.then, Problem):
                    self.cause(_FAILURE, taken)
                elif isinstance(case.then, Formula):
                    result = self.settled(self.lower(case.then.expr, taken), taken)
                    branches.append((test.value, self.as_position(result, classes)))
                else:
                    branches.append((test.value, self.known(case.then)))
            if (remaining := self.all_of(remaining, self.holds(test, False))) is self.false:
                break
        result = branches.pop()[1] if branches else self.known(0.0 if step.unit else False)
        for test_holds, branch in reversed(branches):
            result = self.either(test_holds, branch, result)
        if classes and not result.classes:  # no row has a class
            return replace(result, value=self.zero, classes=classes)
        return result

    def as_position(self, row: Lowered, classes: Classes | None) -> Lowered:
        if classes is None or row.noted is self.true:
            return row
        return replace(row, value=self.position(row, classes), classes=classes)

    def account(self, step: Step, case: Case, taken: Term) -> None:
        if self.accounts and case.change:
            self.cause(self.const(self.place(case_touch(case.change, step, case))), taken)
        if self.accounts and case.option:
            masks = self.chosen[step]
            masks[case.option] = self.any_of(masks.get(case.option, self.false), taken)

    def input(self, node: Input) -> Lowered:
        given, own = self.given(node.name), self.own_value(node.name)
        absent = self.negation(given)
        self.cause(node.name, given)
        if given is self.true or node.default is None:
            self.cause(_FAILURE, absent)
            return own
        default = self.lower(node.default, absent)
        if own.classes:
            default = self.as_position(default, own.classes)
        elif node.rule.unit:
            for comparison, limit in node.rule.bounds.limits():
                outside = self.negation(self.apply(comparison, default.value, self.const(limit)))
                self.cause(_FAILURE, absent, self.negation(default.noted), outside)
        return default if given is self.false else self.either(given, own, default)

    def own_value(self, name: str) -> Lowered:
        classes, shape = self.classes.get(name), self.shape.get(name)
        if not isinstance(shape, Varying):
            if classes:
                return self.plain(self.const(classes.index.get(str(shape), 0)), classes)
            return self.known(stand_in(self.graph.inputs[name]) if shape is None else shape)
        rule, span = self.graph.inputs[name], None
        if shape.is_modest and rule.unit:
            # From 0 at most, which is what stands in a row that has no number.
            span = (
                -MODEST if rule.bounds.minimum is None else min(rule.bounds.minimum, 0.0),
                MODEST,
            )
        own = self.plain(self.feed(Feed(name, "value"), span), classes)
        if not shape.may_be_notation:
            return own
        key = self.feed(Feed(name, "key"))
        numbers = {
            n: self.numbered(given_notation(name, one)) for n, one in enumerate(NOTATION_KEYS, 1)
        }
        notation = self.lookup(key, len(numbers) + 1, numbers, 0)
        return Lowered(own.value, self.apply("!=", key, self.zero), notation)

    def cell(self, expr: Read | Listed, guard: Term) -> Lowered:
        keys = [self.lower(key, guard) for key in expr.keys]
        branches = [
            (key.noted, replace(key, noted=self.true, classes=None))
            for key in keys
            if key.noted is not self.false
        ]
        remaining = self.negation(self.any_of(*(key.noted for key in keys)))
        has_keys = remaining
        for layer in expr.layers if remaining is not self.false else ():
            pick, cells = picker(self, keys, layer, None)
            applies = pick(lambda cell: True, False)
            asked = self.all_of(guard, remaining, applies)
            if layer.condition and asked is not self.false:
                applies = self.all_of(applies, self.holds(self.lower(layer.condition, asked)))
            if (taken := self.all_of(remaining, applies)) is self.false:
                continue
            if isinstance(expr, Read):
                if expr.year and any(cell.years for cell in cells):
                    by_year = self.all_of(guard, taken, pick(lambda cell: bool(cell.years), False))
                    pick, cells = picker(self, keys, layer, self.lower(expr.year, by_year).value)
                branches.append((applies, self.figures(pick, cells, self.all_of(guard, taken))))
                if self.accounts and any(cell.change for cell in cells):
                    self.cause(self.mark(expr, pick, cells), guard, taken)
            if (remaining := self.all_of(remaining, self.negation(applies))) is self.false:
                break
        if isinstance(expr, Listed):
            return self.plain(self.all_of(has_keys, self.negation(remaining)))
        found_always = remaining is self.false
        result = branches.pop()[1] if found_always else self.known(expr.table.absent(expr.column))
        for applies, branch in reversed(branches):
            result = self.either(applies, branch, result)
        return replace(result, value=self.const(0.0)) if result.noted is self.true else result

    def mark(self, read: Read, pick: Pick, cells: dict[Cell, RowKey]) -> Term:
        places = {
            cell: self.place(cell_touch(cell.change, read.table, key, read.column))
            for cell, key in cells.items()
            if cell.change
        }
        return pick(lambda cell: places.get(cell, 0), 0)

    def figures(self, pick: Pick, cells: Iterable[Cell], guard: Term) -> Lowered:
        for notice in {notice for cell in cells for notice in cell.warnings}:
            self.cause(notice, guard, pick(lambda cell: notice in cell.warnings, False))  # noqa: B023
        return Lowered(
            pick(lambda cell: 0.0 if isinstance(cell.amount, Notation) else cell.amount, 0.0),
            pick(lambda cell: isinstance(cell.amount, Notation), False),
            pick(
                lambda cell: self.numbered(cell.amount) if isinstance(cell.amount, Notation) else 0,
                0,
            ),
        )

    def check(self, check: Check, guard: Term) -> None:
        fires = self.holds(self.lower(check.when.expr, guard))
        self.cause(check.outcome if isinstance(check.outcome, Notice) else _FAILURE, guard, fires)
