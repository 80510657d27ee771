"""The typed graph of one method. Every evaluation is a reading of it.

It is plain data: units are checked and their conversions are already arithmetic. Parts compare
by identity, so a step that several others use is one object.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from burnbook.errors import Location, Problem
from burnbook.knowledge.rulesets.model import InputRule, MethodRule, Ruleset
from burnbook.knowledge.rulesets.remarks import Change, Erratum, Notice
from burnbook.knowledge.rulesets.tables import Cell, RowKey, Table
from burnbook.language.units import Scale
from burnbook.language.values import Notation, Value
from burnbook.types.rules import Title


@dataclass(frozen=True, eq=False)
class Const:
    value: Value


@dataclass(frozen=True, eq=False)
class Given:
    name: str


@dataclass(frozen=True, eq=False)
class Peek:
    """An input's value if it is given, and otherwise a stand-in, for use beside `Given`."""

    name: str


@dataclass(frozen=True, eq=False)
class Apply:
    """An operator on all its arguments. A notation key among them is the result, but see SUMS."""

    operator: str
    arguments: tuple["Expr", ...]


@dataclass(frozen=True, eq=False)
class External(Apply):
    """A plugin's code, which `operator` names. It gives numbers for `item` to pick from."""


@dataclass(frozen=True, eq=False)
class Logic:
    """`and` or `or`; the right side is evaluated only if the left does not decide."""

    operator: str
    left: "Expr"
    right: "Expr"


@dataclass(frozen=True, eq=False)
class HasKey:
    subject: "Expr"
    keys: frozenset[str]


@dataclass(frozen=True, eq=False)
class Layer:
    """Cells that hold for the records where the condition does."""

    condition: "Expr | None"
    cells: Mapping[RowKey, Cell]


@dataclass(frozen=True, eq=False)
class Read:
    """A table's cell, from the first layer that has it."""

    table: Table
    column: str
    keys: tuple["Expr", ...]
    layers: tuple[Layer, ...]
    year: "Expr | None" = None  # if any of its cells is a value by year


@dataclass(frozen=True, eq=False)
class Listed:
    """Whether any layer has a cell under these keys, which may be only the leading ones."""

    table: Table
    column: str | None
    keys: tuple["Expr", ...]
    layers: tuple[Layer, ...]


@dataclass(frozen=True)
class Slot:
    """A span of a formula's text that a trace replaces with its value."""

    start: int
    end: int
    expr: "Expr"
    unit: str | None


@dataclass(frozen=True, eq=False)
class Formula:
    text: str
    expr: "Expr"
    slots: tuple[Slot, ...] = ()
    in_units: dict[str, str] | None = None
    doubts: tuple[Notice, ...] = ()  # of a condition, which hold whichever way it falls


@dataclass(frozen=True, eq=False)
class Check:
    when: Formula
    outcome: Notice | Problem
    source: str | None


@dataclass(frozen=True, eq=False)
class Case:
    when: Formula | None
    then: Formula | Notation | Problem
    because: str | None = None
    source: str | None = None
    warnings: tuple[Notice, ...] = ()
    checks: tuple[Check, ...] = ()
    change: Change | None = None
    option: str | None = None  # the method that it takes, in one that chooses


@dataclass(frozen=True, eq=False)
class Step:
    name: str
    unit: str | None  # None for a class, or for true or false
    cases: tuple[Case, ...]
    location: Location
    method: str  # where it was first met, to tell it from a namesake
    title: str = ""
    note: str | None = None
    erratum: Erratum | None = None
    replaced: str | None = None  # its own formula, where a pack has another
    row_of: str | None = None  # for one that gives a class


@dataclass(frozen=True, eq=False)
class Input:
    rule: InputRule
    default: Step | None

    @property
    def name(self) -> str:
        return self.rule.name


Node = Step | Input
Expr = Const | Given | Peek | Apply | Logic | HasKey | Read | Listed | Step | Input


@dataclass(frozen=True, eq=False)
class GraphOutput:
    node: Node
    unit: str | None
    scale: Scale | None  # from the node's unit
    title: Title
    additive: bool


@dataclass(frozen=True, eq=False)
class Activity:
    """A measure of a row's activity, for reports. It may need an input that the row lacks."""

    name: str
    title: str
    unit: str
    expr: Expr


@dataclass(frozen=True)
class Offer:
    """What a method computes, as another that chooses it sees it."""

    outputs: dict[str, GraphOutput]
    checks: tuple[Check, ...]


@dataclass(frozen=True, eq=False)
class Graph:
    name: str  # ruleset/method
    title: Title
    description: str | None
    ruleset: Ruleset
    inputs: dict[str, InputRule]
    required: frozenset[str]
    in_formulas: frozenset[str]  # the inputs that a formula reads or asks about
    outputs: dict[str, GraphOutput]
    checks: tuple[Check, ...]
    nodes: tuple[Node, ...]  # each after all that it uses
    labels: dict[Step, str]  # unique within the method
    columns: frozenset[tuple[str, str]]  # each table and column that a formula reads
    externals: frozenset[str]  # the plugins' code that it calls
    activities: tuple[Activity, ...]
    basis: dict[str, str]  # of the outputs that state one, in words

    @property
    def rule(self) -> MethodRule:
        return self.ruleset.methods[self.name.partition("/")[2]]

    @property
    def codes(self) -> dict[str, str]:
        """Where it is reported, by convention."""
        return self.ruleset.codes | self.rule.codes


def always(warning: Notice) -> Check:
    return Check(Formula("true", Const(True)), warning, None)


def scaled(expr: Expr, scale: Scale | None) -> Expr:
    if scale is None or scale.number == 1:
        return expr
    return Apply(scale.operator, (expr, Const(scale.number)))


def parts(expr: Expr) -> list[Expr]:
    """What `expr` is directly made of."""
    match expr:
        case Apply():
            return list(expr.arguments)
        case Logic():
            return [expr.left, expr.right]
        case HasKey():
            return [expr.subject]
        case Read() | Listed():
            year = expr.year if isinstance(expr, Read) else None
            return [*expr.keys, *filter(None, (*(layer.condition for layer in expr.layers), year))]
        case Input():
            return [expr.default] if expr.default else []
        case Step():
            formulas = [
                formula
                for case in expr.cases
                for formula in (case.when, case.then, *(check.when for check in case.checks))
            ]
            return [formula.expr for formula in formulas if isinstance(formula, Formula)]
    return []


def reachable(roots: list[Expr]) -> list[Expr]:
    """Everything that `roots` are made of, each part before its users."""
    order: list[Expr] = []
    seen: set[Expr] = set()
    pending = [(root, False) for root in reversed(roots)]
    while pending:
        expr, finished = pending.pop()
        if finished:
            order.append(expr)
        elif expr not in seen:
            seen.add(expr)
            pending.append((expr, True))
            pending.extend((part, False) for part in reversed(parts(expr)))
    return order


def computed_outputs(graph: Graph) -> list[str]:
    """Those that are not the same notation key in every row, which only the totals need."""

    def is_listed(node: Node) -> bool:
        cases = node.cases if isinstance(node, Step) else ()
        return len(cases) == 1 and isinstance(cases[0].then, Notation)

    return [name for name, output in graph.outputs.items() if not is_listed(output.node)]


def plugin_calls(expr: Expr) -> list[External]:
    return [part for part in reachable([expr]) if isinstance(part, External)]


def refusals_before_plugins(checks: tuple[Check, ...]) -> list[Check]:
    """Those that need no plugin, so that they can spare its work."""
    return [
        check
        for check in checks
        if isinstance(check.outcome, Problem) and not plugin_calls(check.when.expr)
    ]
