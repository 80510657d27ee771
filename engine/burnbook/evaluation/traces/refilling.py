"""A trace made once, and filled in again for each record that takes the same path.

Records with the same classes take the same path if every comparison comes out alike. Their traces
then differ only in numbers, which the recorded operations give without a walk of the graph.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from burnbook.evaluation.interpreter import Interpreter
from burnbook.evaluation.traces.building import Blank, Tracer
from burnbook.knowledge.graph import Apply, Expr, Formula, Input, Peek, Read, Step
from burnbook.language.operators import OPERATORS
from burnbook.language.values import Notation, Value
from burnbook.types.results import TraceData


@dataclass(frozen=True)
class _Number:
    register: int


@dataclass(frozen=True)
class _Text:
    pattern: str  # for str.format, with the places of its blanks


class Replay(Tracer):
    def __init__(self, run: Interpreter) -> None:
        super().__init__(run)
        self.inputs = [name for name, value in run.given.items() if type(value) is float]
        self.constants: list[Value] = []
        self.registers: dict[Expr, int] = {}  # of the numbers that depend on the inputs
        self.operations: list[tuple[Callable[..., Any], int, int | None, bool | None]] = []
        self._record()
        self.containers: list[Any] = []
        self.links: list[tuple[int, Any, int]] = []
        self.numbers: list[tuple[int, Any, int]] = []
        self.texts: list[tuple[int, Any, Callable[..., str]]] = []
        self.blanks: dict[tuple[Any, ...], tuple[Blank, int]] = {}  # those that read alike, once
        self._take_apart(self.build())

    def _record(self) -> None:
        """The registers are the inputs and then the results; constants count from the end."""
        run, registers = self.run, self.registers
        for expr, value in run.seen.items():  # each comes after all that it is made of
            source: Expr | None = None
            if isinstance(expr, Read) and expr.year in registers and expr.year:
                year = self._constant(run.seen[expr.year])  # another year has another cell
                self.operations.append((OPERATORS["=="], registers[expr.year], year, True))
            if isinstance(value, Notation):
                continue
            if isinstance(expr, Input | Peek) and expr.name in self.inputs:
                registers[expr] = self.inputs.index(expr.name)
            elif isinstance(expr, Input):
                source = None if expr.name in run.given else expr.default
            elif isinstance(expr, Step) and isinstance(then := run.taken[expr].then, Formula):
                source = then.expr
            elif isinstance(expr, Apply) and any(part in registers for part in expr.arguments):
                first, *second = map(self._operand, expr.arguments)
                truth = value if isinstance(value, bool) else None
                if truth is None:
                    registers[expr] = len(self.inputs) + len(self.operations)
                function = OPERATORS[expr.operator]
                self.operations.append((function, first, second[0] if second else None, truth))
            if source in registers:
                registers[expr] = registers[source]

    def _operand(self, expr: Expr) -> int:
        if expr in self.registers:
            return self.registers[expr]
        value = self.run.seen[expr]  # a key that has not become the result is zero in a sum
        return self._constant(0.0 if isinstance(value, Notation) else value)

    def _constant(self, value: Value) -> int:
        self.constants.insert(0, value)
        return -len(self.constants)

    def value_of(self, expr: Expr) -> Any:
        return _Number(self.registers[expr]) if expr in self.registers else super().value_of(expr)

    def substituted(self, formula: Formula) -> Any:
        if not any(slot.expr in self.registers for slot in formula.slots):
            return super().substituted(formula)
        return _Text("".join(map(self._piece, self.pieces(formula))))

    def _piece(self, piece: str | Blank) -> str:
        if not isinstance(piece, Blank) or piece.expr not in self.registers:
            return self.filled(piece).replace("{", "{{").replace("}", "}}")
        register = self.registers[piece.expr]
        self.blanks.setdefault(
            form := (register, piece.unit, piece.binds, piece.follows), (piece, register)
        )
        return f"{{0[{list(self.blanks).index(form)}]}}"

    def _take_apart(self, container: Any) -> int:
        own = len(self.containers)
        self.containers.append(container)
        for key, part in container.items() if isinstance(container, dict) else enumerate(container):
            if isinstance(part, dict | list):
                self.links.append((own, key, self._take_apart(part)))
            elif isinstance(part, _Number):
                self.numbers.append((own, key, part.register))
            elif isinstance(part, _Text):
                self.texts.append((own, key, part.pattern.format))
        return own

    def trace(self, given: Mapping[str, Value]) -> TraceData | None:
        """None for a record that takes another path."""
        values: list[Any] = [given[name] for name in self.inputs]
        values += [None] * len(self.operations) + self.constants
        for at, (function, first, second, truth) in enumerate(self.operations, len(self.inputs)):
            value = (
                function(values[first])
                if second is None
                else function(values[first], values[second])
            )
            if truth is not None and value is not truth:
                return None
            values[at] = value
        copies = [container.copy() for container in self.containers]
        for own, key, part in self.links:
            copies[own][key] = copies[part]
        for own, key, register in self.numbers:
            copies[own][key] = values[register]
        filled = [one.filled(values[at], one.unit) for one, at in self.blanks.values()]
        for own, key, text in self.texts:
            copies[own][key] = text(filled)
        trace: TraceData = copies[0]
        return trace
