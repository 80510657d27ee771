"""What evaluating one record gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from burnbook.errors import suggest
from burnbook.evaluation.spread import Spread
from burnbook.evaluation.traces.text import Trace
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.rulesets.model import Notice
from burnbook.language.values import Notation, Value
from burnbook.types.results import OutputData, ResultData, TraceData


@dataclass(frozen=True, slots=True)
class Output:
    """A number with its unit or, where `value` is None, a notation key with its reason."""

    value: float | None
    unit: str | None
    notation: str | None = None
    reason: str | None = None
    low: float | None = None
    high: float | None = None
    without_interval: tuple[str, ...] = ()  # factors that the interval leaves out

    @staticmethod
    def _of(value: float | Notation, unit: str | None) -> "Output":
        if isinstance(value, Notation):
            return Output(None, unit, value.key, value.reason)
        return Output(value, unit)

    def to_dict(self) -> OutputData:
        if self.value is None:
            return {"value": None, "notation": self.notation or "", "reason": self.reason or ""}
        data: OutputData = {"value": self.value, "unit": self.unit or "1"}
        if self.low is not None and self.high is not None:
            data["low"], data["high"] = self.low, self.high
        if self.without_interval:
            data["without_interval"], data["share_without_interval"] = [*self.without_interval], 1.0
        return data


def state_bases(outputs: Mapping[str, OutputData], bases: Mapping[str, str]) -> None:
    for name, basis in bases.items():
        if name in outputs and outputs[name]["value"] is not None:
            outputs[name]["basis"] = basis


class Layout(Protocol):
    """Where a record's results are among its registers."""

    graph: Graph

    def read(self, registers: list[Any], name: str) -> float | Notation: ...
    def figures(self, registers: list[Any]) -> dict[str, OutputData]: ...
    def trace(self, given: dict[str, Value]) -> TraceData: ...


class Result(Mapping[str, Output]):
    """The outputs by name, with `warnings` and a `trace` that is built when asked for."""

    __slots__ = ("_given", "_graph", "_layout", "_registers", "_spread", "warnings")

    def __init__(
        self,
        layout: Layout,
        given: dict[str, Value],
        registers: list[Any],
        warnings: tuple[Notice, ...],
    ) -> None:
        self._layout, self._graph = layout, layout.graph
        self._given, self._registers = given, registers
        self._spread: Spread | None = None
        self.warnings = warnings

    @property
    def method(self) -> str:
        return self._graph.name

    @property
    def trace(self) -> Trace:
        return Trace(partial(self._layout.trace, self._given))

    def __getitem__(self, name: str) -> Output:
        outputs = self._graph.outputs
        if name not in outputs:
            raise KeyError(f"{self.method} has no output {name}. {suggest(str(name), outputs)}")
        value = self._layout.read(self._registers, name)
        if self._spread and not isinstance(value, Notation):
            low, high, exact, _ = self._spread.intervals[name]
            return Output(value, outputs[name].unit, None, None, low, high, exact)
        return Output._of(value, outputs[name].unit)

    def __iter__(self) -> Iterator[str]:
        return iter(self._graph.outputs)

    def __len__(self) -> int:
        return len(self._graph.outputs)

    def __repr__(self) -> str:
        return f"<Result of {self.method}: {len(self)} outputs, {len(self.warnings)} warnings>"

    def to_dict(self, *, trace: bool = False) -> ResultData:
        data: ResultData = {
            "method": self.method,
            "outputs": self._layout.figures(self._registers),
            "warnings": [warning.to_dict() for warning in self.warnings],
        }
        if self._graph.ruleset.packs:
            data["packs"] = list(self._graph.ruleset.packs)
        if self._spread:
            data["outputs"] = {name: output.to_dict() for name, output in self.items()}
            data["uncertainty"] = self._spread.to_dict()
        state_bases(data["outputs"], self._graph.basis)
        if trace:
            data["trace"] = self.trace.to_dict()
        return data
