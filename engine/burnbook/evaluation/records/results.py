"""What evaluating one record gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any, Protocol

from burnbook.errors import suggest
from burnbook.evaluation.notebook import figures_html
from burnbook.evaluation.spread import Spread
from burnbook.evaluation.traces.objects import Trace
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import conversion
from burnbook.language.values import Notation, Value, format_value
from burnbook.types.results import OutputData, ResultData, TraceData


@dataclass(frozen=True, slots=True, repr=False)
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

    def to(self, unit: str) -> "Output":
        """The same in another unit. A notation key stays as it is."""
        scale = conversion(self.unit or "1", unit := str(unit))
        value, low, high = (
            None if one is None else scale(one) for one in (self.value, self.low, self.high)
        )
        return replace(self, value=value, unit=unit, low=low, high=high)

    def __str__(self) -> str:
        return self.notation or format_value(self.value or 0.0, self.unit, grouped=True)

    def __repr__(self) -> str:
        parts = {one.name: getattr(self, one.name) for one in fields(self)}
        shown = (key for key, part in parts.items() if part not in (None, ()) or key == "value")
        return f"Output({', '.join(f'{key}={parts[key]!r}' for key in shown)})"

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


@dataclass(frozen=True)
class Outline:
    """What a result needs to know of its method."""

    method: str
    units: dict[str, str | None]
    bases: dict[str, str]
    packs: tuple[str, ...]

    @staticmethod
    def of(graph: Graph) -> "Outline":
        units = {name: output.unit for name, output in graph.outputs.items()}
        return Outline(graph.name, units, graph.basis, graph.ruleset.packs)


class Layout(Protocol):
    """Where a record's results are among its registers."""

    outline: Outline

    def read(self, registers: list[Any], name: str) -> float | Notation: ...
    def figures(self, registers: list[Any]) -> dict[str, OutputData]: ...
    def trace(self, given: dict[str, Value]) -> TraceData: ...


@dataclass
class Detached:
    """A result's values and trace, with no method behind them."""

    outline: Outline
    values: dict[str, float | Notation]
    traced: Trace

    def read(self, registers: list[Any], name: str) -> float | Notation:
        return self.values[name]

    def figures(self, registers: list[Any]) -> dict[str, OutputData]:
        units = self.outline.units
        figures = {
            name: Output._of(value, units[name]).to_dict() for name, value in self.values.items()
        }
        state_bases(figures, self.outline.bases)
        return figures

    def trace(self, given: dict[str, Value]) -> TraceData:
        return self.traced.to_dict()


class Result(Mapping[str, Output]):
    """The outputs by name, with `warnings` and a `trace` that is built when asked for."""

    __slots__ = ("_given", "_layout", "_registers", "_spread", "warnings")

    def __init__(
        self,
        layout: Layout,
        given: dict[str, Value],
        registers: list[Any],
        warnings: tuple[Notice, ...],
    ) -> None:
        self._layout = layout
        self._given, self._registers = given, registers
        self._spread: Spread | None = None
        self.warnings = warnings

    @property
    def method(self) -> str:
        return self._layout.outline.method

    @property
    def trace(self) -> Trace:
        return Trace(partial(self._layout.trace, self._given))

    def __getitem__(self, name: str) -> Output:
        outputs = self._layout.outline.units
        if name not in outputs:
            raise KeyError(f"{self.method} has no output {name}. {suggest(str(name), outputs)}")
        value = self._layout.read(self._registers, name)
        if self._spread and not isinstance(value, Notation):
            low, high, exact, _ = self._spread.intervals[name]
            return Output(value, outputs[name], None, None, low, high, exact)
        return Output._of(value, outputs[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._layout.outline.units)

    def __len__(self) -> int:
        return len(self._layout.outline.units)

    def __repr__(self) -> str:
        return f"<Result of {self.method}: {len(self)} outputs, {len(self.warnings)} warnings>"

    def _repr_html_(self) -> str:
        data = self.to_dict()
        return figures_html(self.method, data["outputs"], data["warnings"])

    def __reduce__(self) -> tuple[Any, ...]:
        values = {name: self._layout.read(self._registers, name) for name in self}
        detached = Detached(self._layout.outline, values, self.trace)
        return Result, (detached, {}, [], self.warnings), (None, {"_spread": self._spread})

    def to_dict(self, *, trace: bool = False) -> ResultData:
        layout, outline = self._layout, self._layout.outline
        data: ResultData = {
            "method": outline.method,
            "outputs": layout.figures(self._registers),
            "warnings": list(map(Notice.to_dict, self.warnings)),
        }
        if outline.packs:
            data["packs"] = list(outline.packs)
        if self._spread:
            data["outputs"] = {name: output.to_dict() for name, output in self.items()}
            data["uncertainty"] = self._spread.to_dict()
            state_bases(data["outputs"], outline.bases)
        if trace:
            data["trace"] = layout.trace(self._given)
        return data
