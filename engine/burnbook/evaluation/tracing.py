"""Builds a record's trace from what the interpreter met on its way."""

from typing import Any

from burnbook.evaluation.interpreter import Interpreter
from burnbook.evaluation.trace import Trace
from burnbook.knowledge.graph import Case, Expr, Formula, Given, Input, Read, Slot, Step, parts
from burnbook.knowledge.model import Cell, Notice, english
from burnbook.knowledge.schemas import FORMAT
from burnbook.language.values import Notation, Value, format_value

Entry = dict[str, Any]


def build_trace(run: Interpreter) -> Trace:
    tracer = _Tracer(run)
    outputs = {name: tracer.enter(output.node) for name, output in run.graph.outputs.items()}
    checks = [
        tidy(
            {
                **tracer.condition(check.when),
                "message": check.outcome.message,
                "source": tracer.cite(check.source),
                "uses": tracer.uses(check.when.expr),
            }
        )
        for check in run.checks
        if check.when.slots and (run.checks[check] is True or check in run.graph.checks)
    ]
    data = {"format": FORMAT, "method": run.graph.name, "outputs": outputs, "steps": tracer.steps}
    return Trace(data | {"checks": checks, "sources": tracer.sources})


def describe_value(value: Value, unit: str | None) -> Entry:
    if isinstance(value, Notation):
        return {"value": None, "notation": value.key, "reason": value.reason}
    return {"value": value, "unit": unit} if unit else {"value": value}


def describe_cell(cell: Cell) -> Entry:
    details = {
        "interval": cell.interval and list(cell.interval),
        "sd": cell.sd,
        "source": cell.source,
        "reference": cell.reference,
        "rating": cell.rating,
        "note": cell.note,
        "erratum": cell.erratum and cell.erratum.to_dict(),
    }
    return describe_value(cell.value, cell.unit) | tidy(details)


def tidy(entry: Entry) -> Entry:
    return {
        key: value for key, value in entry.items() if value is not None and value not in ("", [])
    }


class _Tracer:
    def __init__(self, run: Interpreter) -> None:
        self.run = run
        self.steps: dict[str, Entry] = {}
        self.sources: dict[str, str] = {}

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
                about = tidy({"title": english(node.rule.title)})
                value = describe_value(run.given[node.name], node.rule.unit)
                self.steps[node.name] = {"kind": "input", **about, **value}
            return node.name
        step = node if isinstance(node, Step) else node.default
        assert step is not None
        label = run.graph.labels[step]
        if label not in self.steps:
            self.steps[label] = {"kind": "step" if step is node else "default", **self.step(step)}
        return label

    def cell(self, read: Read) -> Entry:
        (key, cell), table = self.run.cells[read], read.table
        entry: Entry = {"kind": "constant"}
        if table.keys:
            entry = {"kind": "cell", "table": table.name, "row": list(key), "column": read.column}
        entry |= tidy({"title": english(table.columns[read.column].title)})
        if cell is None:
            absent = describe_value(table.absent(read.column), None)
            return entry | absent | tidy({"source": self.cite(table.source)})
        self.cite(cell.source)
        return entry | describe_cell(cell)

    def step(self, step: Step) -> Entry:
        case = self.run.taken[step]
        tried = [one.when for one in step.cases[: step.cases.index(case) + 1] if one.when]
        formula = case.then if isinstance(case.then, Formula) else None
        if formula and formula.expr not in self.run.seen:
            formula = None  # its condition was a notation key
        exprs = [one.expr for one in (formula, *tried) if one]
        value = self.run.seen[step]
        details = {
            "title": step.title,
            "formula": formula and formula.text,
            "substituted": formula and self.substituted(formula),
            "in_units": formula and formula.in_units,
            "choice": self.choice(case, tried, value),
            "source": self.cite(case.source),
            "note": step.note,
            "erratum": step.erratum and step.erratum.to_dict(),
            "warnings": [warning.message for warning in self.raised(case)],
            "uses": self.uses(*exprs),
        }
        return describe_value(value, step.unit) | tidy(details)

    def raised(self, case: Case) -> list[Notice]:
        return [warning for warning in case.warnings if warning in self.run.warnings]

    def choice(self, case: Case, tried: list[Formula], value: Value) -> Entry | None:
        because = case.because
        if case.when and isinstance(self.run.seen[case.when.expr], Notation):
            because = "No case can be chosen: the condition is a notation key."
        elif isinstance(value, Notation) and value.reason == because and not tried:
            return None
        if because is None:
            return None
        return {"because": because, "conditions": [self.condition(one) for one in tried]}

    def condition(self, formula: Formula) -> Entry:
        truth = self.run.seen[formula.expr]
        return {
            "formula": formula.text,
            "substituted": self.substituted(formula),
            "holds": None if isinstance(truth, Notation) else truth,
        }

    def uses(self, *exprs: Expr) -> list[str]:
        """The steps, inputs and cells that were evaluated for these expressions."""
        labels = []
        pending = list(reversed(exprs))
        while pending:
            expr = pending.pop()
            if expr not in self.run.seen or isinstance(expr, Given):
                continue
            if isinstance(expr, Step | Input | Read):
                labels.append(self.enter(expr))
            if not isinstance(expr, Step | Input):
                pending.extend(reversed(parts(expr)))
        return list(dict.fromkeys(labels))

    def substituted(self, formula: Formula) -> str:
        text, pieces, done = formula.text, [], 0
        for slot in formula.slots:
            if (shown := self.shown(slot)) is None:
                continue
            before, after = text[: slot.start].rstrip(), text[slot.end :].lstrip()
            compound = " " in shown or shown.startswith("-")
            binds = before.endswith(("/", "^", "**")) or after.startswith(("^", "**"))
            bracketed = compound and (binds or (before and shown.startswith("-")))
            pieces += [text[done : slot.start], f"({shown})" if bracketed else shown]
            done = slot.end
        return "".join(pieces) + text[done:]

    def shown(self, slot: Slot) -> str | None:
        """None for a name that was never read, such as the right side of a decided `and`."""
        expr = slot.expr
        if expr not in self.run.seen:
            return None
        if isinstance(expr, Read) and (cell := self.run.cells[expr][1]) and slot.unit != "1":
            return format_value(cell.value, cell.unit)
        return format_value(self.run.seen[expr], slot.unit)
