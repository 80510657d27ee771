"""The names that one method can see, each compiled when it is first used."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from burnbook import limits
from burnbook.errors import InputError, Location, Problem, quoted, suggest
from burnbook.knowledge.coercion import Coercer
from burnbook.knowledge.compiler.computed import computed_step, plugin_call
from burnbook.knowledge.compiler.found_steps import month_step
from burnbook.knowledge.compiler.steps import StepSource, check_condition, compile_step
from burnbook.knowledge.compiler.typed import INVALID, Kind, Typed
from burnbook.knowledge.graph import Case, Const, Expr, Formula, Input, Layer, Node, Read, Step
from burnbook.knowledge.rulesets.context import MONTH
from burnbook.knowledge.rulesets.model import (
    ComputedValue,
    Default,
    InputRule,
    MethodRule,
    Replacement,
    Rule,
    Ruleset,
)
from burnbook.knowledge.rulesets.remarks import FormulaText, Notice, english
from burnbook.knowledge.rulesets.table_reader import CONSTANT_COLUMN
from burnbook.knowledge.rulesets.tables import Overlay, Table
from burnbook.language.units import parse_unit
from burnbook.language.values import format_value

_KINDS: dict[str, Kind] = {"class": "class", "boolean": "boolean", "text": "text", "time": "text"}

Definition = InputRule | Table | StepSource | ComputedValue | None  # None for a faulty one


@dataclass
class Shared:
    """What the methods of one ruleset have in common while it compiles."""

    ruleset: Ruleset
    problems: list[Problem]
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    compiled: set[Rule | InputRule] = field(default_factory=set)
    replaced: set[tuple[Replacement, str]] = field(default_factory=set)  # with the method


class MethodScope:
    def __init__(self, shared: Shared, method: MethodRule) -> None:
        self.shared, self.ruleset, self.method = shared, shared.ruleset, method
        self.definitions: dict[str, Definition] = {
            **({} if "month" in self.ruleset.tables else {"month": MONTH}),
            **dict.fromkeys(self.ruleset.broken),
            **self.ruleset.inputs,
            **self.ruleset.constants,
            **{name: StepSource(rule, name) for name, rule in self.ruleset.steps.items()},
            **method.inputs,
            **{name: StepSource(rule, name, method.source) for name, rule in method.steps.items()},
            **{one.name: one for one in (method.computed.values if method.computed else ())},
            **dict.fromkeys(method.broken),
        }
        self.values: dict[str, Typed] = {}
        self.conditions: dict[FormulaText, Expr] = {}
        self.call: tuple[Typed, Formula] | None = None
        self.path: list[str] = []
        self.used: list[list[object]] = [[]]
        self.lacks_outputs = False  # those of a faulty table, whose names are then unknown
        self.is_yearly: dict[tuple[Table, str], bool] = {}
        self.known_layers: dict[tuple[Table, str | None, int], tuple[Layer, ...]] = {}

    def names(self) -> list[str]:
        return [name for name, one in self.definitions.items() if one and one is not MONTH]

    def defines(self, name: str) -> bool:
        return name in self.definitions

    def is_input(self, name: str) -> bool:
        return isinstance(self.definitions.get(name), InputRule)

    def report(self, code: str, message: str, cure: str, location: Location) -> None:
        self.shared.problems.append(Problem(code, message, cure, location))

    def value(self, name: str, used_at: Location, depth: int = 0) -> Typed:
        if name not in self.values:
            if name in self.path:
                return self._cycle(name, used_at)
            if depth > limits.GRAPH_DEPTH:
                return self._too_deep(name, used_at)
            self.path.append(name)
            self.used.append([])
            typed = self._compile(self.definitions[name], depth + limits.STEP_DEPTH)
            self.used.pop()
            self.path.pop()
            too_deep = typed.depth > limits.GRAPH_DEPTH
            self.values[name] = self._too_deep(name, used_at) if too_deep else typed
        typed = self.values[name]
        self.used[-1].append(typed.expr.table if isinstance(typed.expr, Read) else typed.expr)
        return typed

    def _cycle(self, name: str, used_at: Location) -> Typed:
        circle = self.path[self.path.index(name) :]
        # Start from the same step whichever method met it first, so that it is reported once.
        first = circle.index(min(circle))
        circle = circle[first:] + circle[:first]
        start = self.definitions[circle[0]]
        where = start.rule.location if isinstance(start, StepSource) else used_at
        # Where a pack closed the circle, that is the place to look.
        replaced = (one for name in circle for one in self.ruleset.replacements.get(name, ()))
        where = next((one.rule.location for one in replaced), where)
        message = f"these steps depend on each other: {' → '.join([*circle, circle[0]])}"
        self.report("cycle", message, "Compute one of them from inputs alone.", where)
        return INVALID

    def _too_deep(self, name: str, used_at: Location) -> Typed:
        message = f"the chain of steps through {name} is over {limits.GRAPH_DEPTH} operations deep"
        self.report("limit", message, "Merge some of the steps.", used_at)
        return INVALID

    def _compile(self, definition: Definition, depth: int) -> Typed:
        if isinstance(definition, StepSource):
            return self._step(definition, depth)
        if isinstance(definition, InputRule):
            return self._input(definition, depth)
        if isinstance(definition, ComputedValue):
            self.call = self.call or plugin_call(self, self.method, depth)
            return computed_step(self.method, definition, *self.call)
        if isinstance(definition, Table):
            return self.read(definition, CONSTANT_COLUMN, ())
        return INVALID

    def _step(self, source: StepSource, depth: int) -> Typed:
        self.shared.compiled.add(source.rule)
        replacements = tuple(
            one
            for one in self.ruleset.replacements.get(source.name, ())
            if not one.methods or self.method.name in one.methods
        )
        self.shared.replaced.update((one, self.method.name) for one in replacements)
        typed = compile_step(
            self, replace(source, replacements=replacements), self.method.name, depth
        )
        if not isinstance(typed.expr, Step):
            return typed
        # The same rule over the same values is one step, whichever method uses it.
        # A pack's condition may read a class whose default is this method's own.
        own = [one.default for one in self.method.inputs.values() if one.default and not one.unit]
        key = (source.rule, source.name, replacements, *self.used[-1], *own)
        return replace(typed, expr=self.shared.nodes.setdefault(key, typed.expr))

    def _input(self, rule: InputRule, depth: int) -> Typed:
        self.shared.compiled.add(rule)
        table = self.ruleset.tables.get(rule.row_of or "")
        if rule.row_of and not (table and table.defines_classes):
            if rule.row_of not in self.ruleset.broken:
                classes = [name for name, one in self.ruleset.tables.items() if one.defines_classes]
                message = f"{quoted(rule.row_of)} is not a table of classes"
                cure = suggest(rule.row_of, classes, "Tables of classes")
                self.report("unknown-name", message, cure, rule.location)
            return INVALID
        default = self._default(rule, rule.default, depth) if rule.default else None
        if rule is MONTH and getattr(self.definitions.get("start"), "kind", None) == "time":
            start = self.value("start", rule.location, depth).expr
            default = Typed(
                self.shared.nodes.setdefault((rule, start), month_step(start)), "number", depth=5
            )
        if default is INVALID:
            return INVALID
        step = default.expr if default and isinstance(default.expr, Step) else None
        identity = (rule.name, rule.kind, rule.unit, rule.row_of, step)
        node = self.shared.nodes.setdefault(identity, Input(rule, step))
        unit = parse_unit(rule.unit) if rule.unit else None
        return Typed(
            node, _KINDS.get(rule.kind, "number"), unit, table, default.depth + 2 if default else 1
        )

    def _default(self, owner: InputRule, default: Default, depth: int) -> Typed:
        warnings = (Notice("default-used", default.warn),) if default.warn else ()
        if default.rule:
            source = StepSource(
                default.rule, owner.name, title=owner.title, warnings=warnings, is_default=True
            )
            return self._step(source, depth + 2)
        if default.value is None:
            return INVALID
        try:
            value = Coercer(owner, self.ruleset)(default.value)
        except InputError as error:
            fault = error.problems[0]
            self.report(fault.code, f"the default of {fault.message}", fault.cure, default.location)
            return INVALID
        if isinstance(value, float) and not owner.bounds.allows(value):
            message = f"the default of {owner.name} must be {owner.bounds.described(owner.unit)}"
            self.report("out-of-range", message, "Check the value and its unit.", default.location)
        formula = Formula(format_value(value, owner.unit), Const(value))
        cases = (Case(None, formula, source=default.source, warnings=warnings),)
        step = Step(
            owner.name,
            owner.unit,
            cases,
            default.location,
            self.method.name,
            english(owner.title),
            default.note,
            default.erratum,
        )
        return Typed(self.shared.nodes.setdefault(default, step), "number", depth=limits.STEP_DEPTH)

    def read(self, table: Table, column: str, keys: tuple[Expr, ...]) -> Typed:
        layers = self.layers(table, column, len(keys))
        if (table, column) not in self.is_yearly:
            self.is_yearly[table, column] = any(
                cell.years for one in layers for cell in one.cells.values()
            )
        year = self.value("year", table.location).expr if self.is_yearly[table, column] else None
        unit = parse_unit(table.columns[column].unit)
        return Typed(Read(table, column, keys, layers, year), "number", unit, depth=3)

    def layers(self, table: Table, column: str | None, keys: int) -> tuple[Layer, ...]:
        """The cells of one column, or of any, under their first `keys` keys."""
        if (table, column, keys) not in self.known_layers:
            layers = []
            for one in [table.columns[column]] if column else table.columns.values():
                for overlay in (*reversed(one.overlays), Overlay(None, one.cells)):
                    cells = overlay.cells
                    if keys < len(table.keys):
                        cells = {key[:keys]: cell for key, cell in cells.items()}
                    condition = self._condition(overlay.applies) if overlay.applies else None
                    layers.append(Layer(condition, cells))
            self.known_layers[table, column, keys] = tuple(layers)
        return self.known_layers[table, column, keys]

    def _condition(self, written: FormulaText) -> Expr:
        if written not in self.conditions:
            self.conditions[written] = check_condition(self, written)[0].expr
        return self.conditions[written]
