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


@dataclass(frozen=True, slots=True)
class Output:
    """A number with its unit or, where `value` is None, a notation key with its reason."""

    value: float | None
    unit: str | None
    notation: str | None = None
    reason: str | None = None
    low: float | None = None
    high: float | None = None

    def to_dict(self) -> dict[str, Any]:
        if self.value is None:
            return {"value": None, "notation": self.notation, "reason": self.reason}
        interval = {} if self.low is None else {"low": self.low, "high": self.high}
        return {"value": self.value, "unit": self.unit, **interval}


class Layout(Protocol):
    """Where a record's results are among its registers."""

    graph: Graph

    def read(self, registers: list[Any], name: str) -> float | Notation: ...
    def figures(self, registers: list[Any]) -> dict[str, dict[str, Any]]: ...
    def trace(self, given: dict[str, Value]) -> dict[str, Any]: ...


class Result(Mapping[str, Output]):
    """The outputs by name, with `warnings` and a `trace` that is built when asked for."""

    __slots__ = ("_given", "_graph", "_layout", "_registers", "_spread", "_trace", "warnings")

    def __init__(
        self,
        layout: Layout,
        given: dict[str, Value],
        registers: list[Any],
        warnings: tuple[Notice, ...],
    ) -> None:
        self._layout, self._graph = layout, layout.graph
        self._given, self._registers = given, registers
        self._trace: Trace | None = None
        self._spread: Spread | None = None
        self.warnings = warnings

    @property
    def method(self) -> str:
        return self._graph.name

    @property
    def trace(self) -> Trace:
        return self._trace or Trace(partial(self._layout.trace, self._given))

    def __getitem__(self, name: str) -> Output:
        outputs = self._graph.outputs
        if name not in outputs:
            raise KeyError(f"{self.method} has no output {name}. {suggest(str(name), outputs)}")
        value = self._layout.read(self._registers, name)
        if isinstance(value, Notation):
            return Output(None, outputs[name].unit, value.key, value.reason)
        if self._spread:
            return Output(value, outputs[name].unit, None, None, *self._spread.intervals[name])
        return Output(value, outputs[name].unit)

    def __iter__(self) -> Iterator[str]:
        return iter(self._graph.outputs)

    def __len__(self) -> int:
        return len(self._graph.outputs)

    def __repr__(self) -> str:
        return f"<Result of {self.method}: {len(self)} outputs, {len(self.warnings)} warnings>"

    def to_dict(self, *, trace: bool = False) -> dict[str, Any]:
        data: dict[str, Any] = {
            "method": self.method,
            "outputs": self._layout.figures(self._registers),
            "warnings": [warning.to_dict() for warning in self.warnings],
        }
        if self._graph.ruleset.packs:
            data["packs"] = list(self._graph.ruleset.packs)
        if self._spread:
            data["outputs"] = {name: output.to_dict() for name, output in self.items()}
            data["uncertainty"] = self._spread.to_dict()
        return data | {"trace": self.trace.to_dict()} if trace else data
