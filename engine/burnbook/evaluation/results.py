"""What evaluating one record gives."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from burnbook.errors import suggest
from burnbook.evaluation.trace import Trace
from burnbook.evaluation.uncertainty import Spread
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.model import Notice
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


class Result(Mapping[str, Output]):
    """The outputs by name, with `warnings` and a `trace` that is built when first asked for."""

    __slots__ = ("_build_trace", "_given", "_graph", "_read", "_spread", "_trace", "warnings")

    def __init__(
        self,
        graph: Graph,
        given: dict[str, Value],
        read: Callable[[str], float | Notation],
        warnings: tuple[Notice, ...],
        build_trace: Callable[[dict[str, Value]], Trace],
    ) -> None:
        self._graph, self._given, self._read, self._build_trace = graph, given, read, build_trace
        self._trace: Trace | None = None
        self._spread: Spread | None = None
        self.warnings = warnings

    @property
    def method(self) -> str:
        return self._graph.name

    @property
    def trace(self) -> Trace:
        if self._trace is None:
            self._trace = self._build_trace(self._given)
        return self._trace

    def __getitem__(self, name: str) -> Output:
        outputs = self._graph.outputs
        if name not in outputs:
            raise KeyError(f"{self.method} has no output {name}. {suggest(str(name), outputs)}")
        value = self._read(name)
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
            "outputs": {name: output.to_dict() for name, output in self.items()},
            "warnings": [warning.to_dict() for warning in self.warnings],
        }
        if self._graph.ruleset.packs:
            data["packs"] = list(self._graph.ruleset.packs)
        if self._spread:
            data["uncertainty"] = self._spread.to_dict()
        return data | {"trace": self.trace.to_dict()} if trace else data
