"""A finished trace, and its steps as objects to walk."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property, partial
from html import escape
from typing import Any

from burnbook.errors import counted, suggest
from burnbook.evaluation.traces.text import Tree, detail_lines, value_text
from burnbook.translation import notice_of_translation, speaking
from burnbook.types.results import TraceData, TraceStepData


@dataclass(frozen=True, eq=False, repr=False)
class TraceStep:
    """A step, an input, a default, a cell or a constant, with all that it `uses`."""

    name: str
    kind: str
    value: float | bool | str | None
    unit: str | None
    notation: str | None
    formula: str | None
    source: str | None
    uses: tuple["TraceStep", ...]
    _entry: TraceStepData = field(kw_only=True)

    def walk(self) -> Iterator["TraceStep"]:
        """Itself and all that it rests on, each once."""
        seen, pending = set[TraceStep](), [self]
        while pending:
            if (step := pending.pop()) not in seen:
                seen.add(step)
                yield step
                pending += reversed(step.uses)

    def to_dict(self) -> TraceStepData:
        return deepcopy(self._entry)

    def __repr__(self) -> str:
        return f"<TraceStep {self.name} = {value_text(self._entry)}>"

    def _repr_html_(self) -> str:
        return self._html(self.name, set())

    def _html(self, heading: str, shown: set["TraceStep"]) -> str:
        head = escape(f"{heading} = {value_text(self._entry)}")
        if self in shown:
            return f"<div>{head} (see above)</div>"
        shown.add(self)
        details = "".join(f"<div>{escape(line)}</div>" for line in detail_lines(self._entry))
        uses = "".join(step._html(step.name, shown) for step in self.uses)
        inner = f'<div style="margin-left: 1.5em">{details}{uses}</div>'
        return f"<details><summary>{head}</summary>{inner}</details>"


class Trace:
    """How each output came about. The JSON form follows schemas/trace.schema.json."""

    def __init__(self, build: Callable[[], TraceData]) -> None:
        self._build = build

    def to_dict(self) -> TraceData:
        return self._build()

    def to_text(self, *outputs: str, lang: str = "en") -> str:
        """The tree of the named outputs, or of all. A shared step unfolds once."""
        tree = Tree(self._build())
        with speaking(lang):
            return "\n".join([*tree.lines(outputs), *notice_of_translation()])

    @cached_property
    def outputs(self) -> dict[str, TraceStep]:
        """The last step of each output, in that step's own unit."""
        data, steps = self._build(), dict[str, TraceStep]()
        for name, entry in data["steps"].items():  # each comes after all that it uses
            steps[name] = TraceStep(
                name,
                entry["kind"],
                entry["value"],
                entry.get("unit"),
                entry.get("notation"),
                entry.get("formula"),
                entry.get("source"),
                tuple(steps[used] for used in entry.get("uses", ())),
                _entry=entry,
            )
        return {output: steps[name] for output, name in data["outputs"].items()}

    def __getitem__(self, output: str) -> TraceStep:
        if output not in self.outputs:
            raise KeyError(f"There is no output {output}. {suggest(str(output), self.outputs)}")
        return self.outputs[output]

    def __iter__(self) -> Iterator[str]:
        return iter(self.outputs)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        data = self._build()
        return f"<Trace of {data['method']}: {counted(len(data['steps']), 'step')}>"

    def _repr_html_(self) -> str:
        return "".join(step._html(name, set()) for name, step in self.outputs.items())

    def __reduce__(self) -> tuple[Any, ...]:
        return Trace, (partial(deepcopy, self._build()),)
