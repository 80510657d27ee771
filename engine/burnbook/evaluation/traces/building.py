"""Builds a record's trace from what the interpreter met on its way."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal, cast

from burnbook.evaluation.entries import describe_cell, describe_change, describe_value, filled, tidy
from burnbook.evaluation.interpreter import Interpreter
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.graph import (
    Case,
    Expr,
    External,
    Formula,
    Input,
    Read,
    Step,
    parts,
)
from burnbook.knowledge.rulesets.remarks import Change, Notice, english
from burnbook.language.values import Notation, Value, format_value
from burnbook.translation import said
from burnbook.types.results import (
    CaseTakenData,
    ConditionData,
    FigureData,
    NotAppliedData,
    PluginData,
    TraceData,
    TraceStepData,
)


@dataclass(frozen=True)
class Blank:
    """A place in a formula's text where a value goes."""

    expr: Expr
    unit: str | None
    binds: bool  # a division or a power stands next to it
    follows: bool  # it is not the start of the formula

    def filled(self, value: Value, unit: str | None) -> str:
        shown = format_value(value, unit)
        if shown[:1] == "-":
            return f"({shown})" if self.binds or self.follows else shown
        return f"({shown})" if self.binds and " " in shown else shown


def _not_applied(changes: Iterable[Change | None]) -> list[NotAppliedData]:
    limited = (change for change in dict.fromkeys(changes) if change)
    return [{"pack": one.pack, "applies": one.applies.text} for one in limited if one.applies]


class Tracer:
    def __init__(self, run: Interpreter) -> None:
        self.run = run
        self.steps: dict[str, TraceStepData] = {}
        self.sources: dict[str, str] = {}

    def build(self) -> TraceData:
        run = self.run
        outputs = {name: self.enter(output.node) for name, output in run.graph.outputs.items()}
        checks = [
            tidy(
                {
                    **self.condition(check.when),
                    "message": check.outcome.message,
                    "source": self.cite(check.source),
                    "uses": self.uses(check.when.expr),
                }
            )
            for check in run.checks
            if check.when.slots and (run.checks[check] is True or check in run.graph.checks)
        ]
        return {
            "format": FORMAT,
            "method": run.graph.name,
            "outputs": outputs,
            "steps": self.steps,
            "checks": checks,
            "sources": self.sources,
        }

    def value_of(self, expr: Expr) -> Value:
        return self.run.seen[expr]

    def cite(self, source: str | None) -> str | None:
        ruleset = self.run.graph.ruleset
        if source and (name := ruleset.publication(source)):
            self.sources[name] = ruleset.sources[name]
        return source

    def enter(self, node: Step | Input | Read) -> str:
        """Add a node once, after all that it uses, and return its name."""
        run = self.run
        if isinstance(node, Read):
            label = node.table.cell_name(run.cells[node][0], node.column)
            if label not in self.steps:
                self.steps[label] = self.cell(node)
            return label
        if isinstance(node, Input) and node.name in run.given:
            if node.name not in self.steps:
                value = describe_value(self.value_of(node), node.rule.unit)
                self.steps[node.name] = filled(
                    TraceStepData, {"kind": "input", **value}, {"title": english(node.rule.title)}
                )
            return node.name
        step = node if isinstance(node, Step) else node.default
        assert step is not None
        label = run.graph.labels[step]
        if label not in self.steps:
            self.steps[label] = self.step(step, "step" if step is node else "default")
        return label

    def cell(self, read: Read) -> TraceStepData:
        (key, cell), table = self.run.cells[read], read.table
        entry: TraceStepData = {"kind": "constant"}
        if table.keys:
            entry = {"kind": "cell", "table": table.name, "row": list(key), "column": read.column}
        entry |= tidy({"title": english(table.columns[read.column].title)})
        passed = takewhile(
            lambda one: cell not in one.forms(),
            filter(None, (layer.cells.get(key) for layer in read.layers)),
        )
        entry |= tidy({"not_applied": _not_applied(one.change for one in passed)})
        if cell is None:
            absent = describe_value(table.absent(read.column), None)
            return {**entry, **absent, **tidy({"source": self.cite(table.source)})}
        self.cite(cell.source)
        default = table.columns[read.column].cells.get(key)
        if default and cell in default.forms():
            default = None
        elif default and default.years and read.year in self.run.seen and read.year:
            default = default.in_year(cast(float, self.run.seen[read.year]))
        self.cite(default.source if default else None)
        return {**entry, **describe_cell(cell, default)}

    def step(self, step: Step, kind: Literal["step", "default"]) -> TraceStepData:
        case = self.run.taken[step]
        tried = [one.when for one in step.cases[: step.cases.index(case) + 1] if one.when]
        formula = case.then if isinstance(case.then, Formula) else None
        if formula and formula.expr not in self.run.seen:
            formula = None  # its condition was a notation key
        exprs = [one.expr for one in (formula, *tried) if one]
        value = self.run.seen[step]
        passed = step.cases[: step.cases.index(case)]
        replaced: FigureData | None = (
            {"formula": step.replaced} if case.change and step.replaced else None
        )
        calls = [one for one in self.met(*exprs) if isinstance(one, External)]
        details: dict[str, object] = {
            "title": step.title,
            "formula": formula and formula.text,
            "substituted": formula and self.substituted(formula),
            "in_units": formula and formula.in_units,
            "choice": self.choice(case, tried, value),
            "source": self.cite(case.source),
            "note": None if replaced else step.note,
            "erratum": None if replaced else step.erratum and step.erratum.to_dict(),
            "change": case.change and describe_change(case.change, replaced),
            "not_applied": _not_applied(one.change for one in passed if one.change != case.change),
            "plugins": [self.plugin(call) for call in calls],
            "warnings": [warning.message for warning in self.raised(case)],
            "uses": self.uses(*exprs),
        }
        for call in calls:
            details |= self.workings(call, step.name)
        return filled(
            TraceStepData, {"kind": kind, **describe_value(self.value_of(step), step.unit)}, details
        )

    def plugin(self, call: External) -> PluginData:
        signature = self.run.graph.ruleset.signatures[call.operator]
        return {"name": signature.plugin, "version": signature.version}

    def workings(self, call: External, name: str) -> dict[str, object]:
        """Add the steps that a plugin reports behind the value `name`, and return its own."""
        arguments = [self.run.seen[argument] for argument in call.arguments]
        if any(isinstance(argument, Notation) for argument in arguments):
            return {}
        work = self.run.code[call.operator].workings(*arguments)
        if work is None or name not in work._steps:
            return {}
        given = dict(zip(work._arguments, map(self.uses, call.arguments), strict=False))
        self.sources |= work._sources

        def described(label: str) -> TraceStepData:
            entry = work._steps[label]
            uses = [
                one for used in entry.get("uses", ()) for one in given.get(used) or [added(used)]
            ]
            return {**entry, **tidy({"uses": list(dict.fromkeys(uses))})}

        def added(label: str) -> str:
            if label not in self.steps:
                self.steps[label] = described(label)
            return label

        own = described(name)
        return {
            key: part
            for key, part in own.items()
            if key in ("formula", "substituted", "note", "uses")
        }

    def raised(self, case: Case) -> list[Notice]:
        return [warning for warning in case.warnings if warning in self.run.warnings]

    def choice(self, case: Case, tried: list[Formula], value: Value) -> CaseTakenData | None:
        because = case.because
        if case.when and isinstance(self.run.seen[case.when.expr], Notation):
            because = said("No case can be chosen: the condition is a notation key.")
        elif isinstance(value, Notation) and value.reason == because and not tried:
            return None
        if because is None:
            return None
        return {"because": because, "conditions": [self.condition(one) for one in tried]}

    def condition(self, formula: Formula) -> ConditionData:
        truth = self.run.seen[formula.expr]
        return {
            "formula": formula.text,
            "substituted": self.substituted(formula),
            "holds": truth if isinstance(truth, bool) else None,
        }

    def uses(self, *exprs: Expr) -> list[str]:
        """The steps, inputs and cells that were evaluated for these expressions."""
        nodes = (one for one in self.met(*exprs) if isinstance(one, Step | Input | Read))
        return list(dict.fromkeys(map(self.enter, nodes)))

    def met(self, *exprs: Expr) -> list[Expr]:
        """The evaluated parts of these expressions, down to the nearest steps and inputs."""
        found: dict[Expr, None] = {}
        pending = list(reversed(exprs))
        while pending:
            expr = pending.pop()
            if expr in self.run.seen and expr not in found:
                found[expr] = None
                if not isinstance(expr, Step | Input):
                    pending.extend(reversed(parts(expr)))
        return list(found)

    def substituted(self, formula: Formula) -> str:
        return "".join(map(self.filled, self.pieces(formula)))

    def pieces(self, formula: Formula) -> Iterator[str | Blank]:
        """A name that was never read, such as the right side of a decided `and`, stays as it is."""
        text, done = formula.text, 0
        for slot in (slot for slot in formula.slots if slot.expr in self.run.seen):
            before, after = text[: slot.start].rstrip(), text[slot.end :].lstrip()
            binds = before.endswith(("/", "^", "**")) or after.startswith(("^", "**"))
            yield from (text[done : slot.start], Blank(slot.expr, slot.unit, binds, bool(before)))
            done = slot.end
        yield text[done:]

    def filled(self, piece: str | Blank) -> str:
        if isinstance(piece, str):
            return piece
        expr = piece.expr
        if isinstance(expr, Read) and (cell := self.run.cells[expr][1]) and piece.unit != "1":
            return piece.filled(cell.value, cell.unit)
        return piece.filled(self.run.seen[expr], piece.unit)
