"""Plugins' code, called so that whatever it returns or raises is checked and names the plugin."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any, Protocol

from burnbook.errors import BurnbookError, PluginError, Problem, listing, quoted
from burnbook.evaluation.entries import filled
from burnbook.knowledge.plugins.hooks import PluginFunction, PluginMethod
from burnbook.knowledge.plugins.supplies import Plugin, Supplied
from burnbook.knowledge.rulesets.model import MethodRule
from burnbook.language.units import conversion
from burnbook.language.values import split_quantity
from burnbook.types.results import TraceData, TraceStepData

_CALLS_KEPT = 64


class _Trace(Protocol):
    def to_dict(self) -> TraceData: ...


class Workings:
    """Given to a plugin's method, to reach other methods and to show its work in the trace."""

    def __init__(
        self, rule: MethodRule, context: dict[str, Any], find: Callable[[str], Any]
    ) -> None:
        assert rule.computed
        self.values = tuple(value.name for value in rule.computed.values)
        """The names of the values to return."""
        self.context = context
        """The row's year and the packs' columns, where given: pass them on to other methods."""
        self._arguments, self._source, self._find = rule.computed.arguments, rule.source, find
        self._uses = rule.computed.uses
        self._steps: dict[str, TraceStepData] = {}
        self._sources: dict[str, str] = {}

    def method(self, name: str) -> Any:
        """One of the methods listed under `uses`, as a `Method` under the same packs."""
        if name not in self._uses:
            raise ValueError(f"the method {name} is not listed under computed.uses")
        return self._find(name)

    def step(
        self,
        name: str,
        value: float,
        unit: str = "1",
        *,
        formula: str | None = None,
        substituted: str | None = None,
        note: str | None = None,
        uses: Iterable[str] = (),
    ) -> str:
        """Record a step, and return its name. One named as a returned value explains that value.

        `uses` names earlier steps, and what the method was given.
        """
        used = list(uses)
        if unknown := [
            one for one in used if one not in self._steps and one not in self._arguments
        ]:
            raise ValueError(f"the step {name} uses {listing(unknown)}, which it has not recorded")
        if name in self._steps or name in self._arguments or not math.isfinite(value):
            raise ValueError(f"the step {name} repeats a name, or is not finite")
        about = {
            "formula": formula,
            "substituted": substituted or formula,
            "note": note,
            "source": self._source,
            "uses": used,
        }
        self._steps[name] = filled(
            TraceStepData, {"kind": "step", "value": float(value), "unit": unit}, about
        )
        return name

    def include(self, prefix: str, trace: _Trace, output: str) -> str:
        """Record another trace's steps as `prefix: …`, and return the name of `output`'s."""
        data = trace.to_dict()
        self._sources |= data["sources"]
        for label, entry in data["steps"].items():
            if "uses" in entry:
                entry["uses"] = [f"{prefix}: {used}" for used in entry["uses"]]
            self._steps[f"{prefix}: {label}"] = entry
        return f"{prefix}: {data['outputs'][output]}"


class PluginCode(ABC):
    """Called with a graph's values, it gives a tuple of finite numbers or raises PluginError."""

    def __init__(self, name: str, plugin: Plugin, size: int) -> None:
        self.name, self.plugin, self.size = name, plugin, size
        # A result is computed for the fast path, then asked for again by its trace.
        self._outcome = lru_cache(maxsize=_CALLS_KEPT)(self._attempt)

    @abstractmethod
    def _compute(self, *arguments: Any) -> tuple[tuple[float, ...], Workings | None]: ...

    def _attempt(
        self, *arguments: Any
    ) -> tuple[tuple[float, ...], Workings | None] | BurnbookError:
        try:
            return self._compute(*arguments)
        except BurnbookError as error:
            return self._fault("failed", *error.problems)
        except Exception as error:
            return self._fault(f"raised {type(error).__name__}: {error}")

    def _fault(self, what: str, *causes: Problem) -> PluginError:
        message = f"{self.name}, of the plugin {self.plugin.name} {self.plugin.version}, {what}"
        cure = "Check the inputs, or report this to the plugin's authors."
        return PluginError(Problem("plugin-failed", message, cure), *causes)

    def __call__(self, *arguments: Any) -> tuple[float, ...]:
        outcome = self._outcome(*arguments)
        if isinstance(outcome, BurnbookError):
            raise PluginError(*outcome.problems)
        return outcome[0]

    def quietly(self, is_spared: bool, *arguments: Any) -> tuple[float, ...]:
        """For a program, where this may be a branch not taken, or a row that is refused."""
        outcome = None if is_spared else self._outcome(*arguments)
        return outcome[0] if isinstance(outcome, tuple) else (math.nan,) * self.size

    def workings(self, *arguments: Any) -> Workings | None:
        outcome = self._outcome(*arguments)
        return None if isinstance(outcome, BurnbookError) else outcome[1]


Code = Mapping[str, PluginCode]  # by the name that the graph knows it under


class FunctionCode(PluginCode):
    def __init__(self, supplied: Supplied[PluginFunction]) -> None:
        super().__init__(supplied.item.name, supplied.plugin, 1)
        self.function = supplied.item

    def _compute(self, *arguments: Any) -> tuple[tuple[float, ...], None]:
        return (_number("its result", self.function.compute(*arguments), self.function.unit),), None


class MethodCode(PluginCode):
    def __init__(
        self,
        supplied: Supplied[PluginMethod],
        rule: MethodRule,
        context: list[str],
        find: Callable[[str], Any],
    ) -> None:
        assert rule.computed
        super().__init__(supplied.item.name, supplied.plugin, 2 * len(rule.computed.values))
        self.compute, self.rule, self.declared = supplied.item.compute, rule, rule.computed
        self.context, self.find = context, find

    def _compute(self, *arguments: Any) -> tuple[tuple[float, ...], Workings]:
        rest = arguments[len(self.declared.arguments) :]
        context = zip(self.context, rest[::2], rest[1::2], strict=True)
        work = Workings(
            self.rule, {name: value for name, given, value in context if given}, self.find
        )
        returned = self.compute(dict(zip(self.declared.arguments, arguments, strict=False)), work)
        names = work.values
        if not isinstance(returned, Mapping) or set(returned) != set(names):
            found = (
                listing(map(str, returned)) if isinstance(returned, Mapping) else quoted(returned)
            )
            raise ValueError(f"it must return {listing(names)}, but returned {found}")
        numbers: list[float] = []
        for value in self.declared.values:
            if returned[value.name] is None and value.missing:
                numbers += [0.0, 0.0]
            elif (number := _number(value.name, returned[value.name], value.unit)) < 0:
                raise ValueError(f"{value.name} is negative")
            else:
                numbers += [number, 1.0]
        return tuple(numbers), work


def _number(name: str, returned: object, unit: str) -> float:
    """A number in the declared unit, or text with a unit of its own."""
    number = math.nan
    if isinstance(returned, str) and (parts := split_quantity(returned)):
        number = conversion(parts[1] or unit, unit)(parts[0])
    elif isinstance(returned, Real) and not isinstance(returned, bool):
        number = float(returned)
    if not math.isfinite(number):
        raise ValueError(f"{name} is {quoted(returned)}, which is not a finite number")
    return number
