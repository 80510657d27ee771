"""One record in plain Python: a program made once for each shape of record, then reused."""

from collections import deque
from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import lru_cache
from typing import Any, NoReturn

from burnbook.errors import EvaluationError, Problem
from burnbook.evaluation.interpreter import Interpreter, in_order
from burnbook.evaluation.plugin_code import Code
from burnbook.evaluation.programs.lowering import Varying, lower
from burnbook.evaluation.programs.terms import FUNCTIONS, MODEST, Program, Term, needed
from burnbook.evaluation.records.results import Outline, Output, Result, state_bases
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.traces.building import Tracer
from burnbook.evaluation.traces.refilling import Replay
from burnbook.knowledge.graph import Graph
from burnbook.language.values import Notation, Value
from burnbook.types.results import OutputData, TraceData

_SHAPES_KEPT = 4096
_UNUSED, _ALL = -1, -2

_PATHS_KEPT = 8  # for each shape

_LARGE = Varying()


class RecordEvaluator:
    def __init__(self, graph: Graph, code: Code) -> None:
        self.graph, self.code, self.validator = graph, code, RecordValidator(graph)
        self._routine = lru_cache(maxsize=_SHAPES_KEPT)(self._make_routine)
        self.outline = Outline.of(graph)
        self._unread = graph.inputs.keys() - graph.in_formulas

    def evaluate(self, record: Mapping[str, Any]) -> Result:
        given, warnings = self.validator.clean(record)
        shape: list[Any] = []
        for name, value in given.items():
            if type(value) is float:
                shape += name, None if -MODEST <= value <= MODEST else _LARGE
            else:
                shape += name, None if name in self._unread else value
        routine = self._routine(*shape)
        registers = routine.run(given)
        if registers[routine.failed]:
            self.fail(given)
        if routine.warnings or warnings:
            found = tuple([notice for notice, mask in routine.warnings if registers[mask]])
            warnings = in_order({*found, *warnings}) if warnings else found
        return Result(routine, given, registers, warnings)

    def fail(self, given: dict[str, Value]) -> NoReturn:
        """Raise the error of a record that a program marked as failed."""
        self.interpreter(given).run()
        message = f"{self.graph.name} fails for these inputs, but not when it is evaluated again"
        raise EvaluationError(
            Problem("not-reproducible", message, "A plugin must give the same result each time.")
        )

    def interpreter(self, given: dict[str, Value]) -> Interpreter:
        return Interpreter(self.graph, self.code, given)

    def _make_routine(self, *shape: Any) -> "_Routine":
        """Each input's name, and then its value: None for any that is modest."""
        known = {
            name: Varying(is_modest=True) if value is None else value
            for name, value in zip(shape[::2], shape[1::2], strict=True)
        }
        return _Routine(lower(self.graph, self.code, self.validator.classes, known), self)


class _Routine:
    """A program laid out over a list of registers: constants, then inputs, then results."""

    def __init__(self, program: Program, records: RecordEvaluator) -> None:
        self.graph, self.interpreter = records.graph, records.interpreter
        self.outline = records.outline
        self.replays: deque[Replay] = deque(maxlen=_PATHS_KEPT)
        order = {"const": 0, "feed": 1}
        terms = sorted(needed(program.roots()), key=lambda term: order.get(term.operator, 2))
        place = {term: register for register, term in enumerate(terms)}
        self.constants = [term.payload for term in terms if term.is_const]
        self.feeds = [term.payload.name for term in terms if term.operator == "feed"]
        self.instructions = [_instruction(term, place) for term in terms if term.arguments]
        self.failed = place[program.failed]
        self.warnings = [(notice, place[mask]) for notice, mask in program.warnings.items()]
        self.outputs = {name: (place[a], place[b]) for name, (a, b) in program.outputs.items()}
        self.notations = program.notations
        self.keys = [
            one and Output(None, None, one.key, one.reason).to_dict() for one in self.notations
        ]
        numbers = {name: Output(0.0, unit).to_dict() for name, unit in self.outline.units.items()}
        state_bases(numbers, self.outline.bases)
        fixed = {name: key.payload for name, (_, key) in program.outputs.items() if key.is_const}
        self.blanks: list[Any] = [
            self.keys[fixed.get(name, 0)] or numbers[name] for name in self.outputs
        ]
        self.numbers = [(name, at) for name, (at, _) in self.outputs.items() if not fixed.get(name)]
        self.keyed = [(name, at) for name, (_, at) in self.outputs.items() if name not in fixed]

    def run(self, given: dict[str, Value]) -> list[Any]:
        registers = self.constants + [given[name] for name in self.feeds]
        keep = registers.append
        for function, first, second, third in self.instructions:
            if second == _UNUSED:
                keep(function(registers[first]))
            elif third == _UNUSED:
                keep(function(registers[first], registers[second]))
            elif third == _ALL:
                keep(function(registers))
            else:
                keep(function(registers[first], registers[second], registers[third]))
        return registers

    def read(self, registers: list[Any], name: str) -> float | Notation:
        value, notation = self.outputs[name]
        result: float | Notation = self.notations[registers[notation]] or registers[value]
        return result

    def figures(self, registers: list[Any]) -> dict[str, OutputData]:
        figures: dict[str, Any] = dict(zip(self.outputs, map(dict.copy, self.blanks), strict=True))
        for name, value in self.numbers:
            figures[name]["value"] = registers[value]
        for name, notation in self.keyed:
            if key := self.keys[registers[notation]]:
                figures[name] = key.copy()
        return figures

    def trace(self, given: dict[str, Value]) -> TraceData:
        if self.graph.externals:  # a plugin words its own steps
            return deepcopy(Tracer(self.interpreter(given).run()).build())
        for replay in tuple(self.replays):
            if trace := replay.trace(given):
                return trace
        self.replays.appendleft(replay := Replay(self.interpreter(given).run()))
        trace = replay.trace(given)
        assert trace is not None
        return trace


def _instruction(term: Term, place: dict[Term, int]) -> tuple[Callable[..., Any], int, int, int]:
    places = [place[argument] for argument in term.arguments]
    if term.operator == "call":
        return lambda registers: term.payload(*(registers[at] for at in places)), 0, 0, _ALL
    first, second, third = (*places, _UNUSED, _UNUSED)[:3]
    if term.operator != "lookup":
        return FUNCTIONS[term.operator], first, second, third
    entries, default = dict(term.payload.entries), term.payload.default
    return lambda position: entries.get(position, default), first, second, third
