"""One method of a methodology, ready to evaluate."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from burnbook.evaluation.description import describe_method
from burnbook.evaluation.record import RecordEvaluator
from burnbook.evaluation.results import Result
from burnbook.evaluation.validation import RecordValidator
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.model import english

if TYPE_CHECKING:
    from burnbook.evaluation.table import TableEvaluator

Frame = TypeVar("Frame")


class Method:
    """Get one from `Library.method`. It never changes, so threads may share it."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._records = RecordEvaluator(graph, RecordValidator(graph))

    @property
    def name(self) -> str:
        return self._graph.name

    @property
    def title(self) -> str:
        return english(self._graph.title)

    def __repr__(self) -> str:
        return f"<Method {self.name}>"

    def describe(self) -> dict[str, Any]:
        """Its inputs, outputs, steps, factors and errata, as `burnbook show --json` prints them."""
        return describe_method(self._graph)

    def evaluate(self, inputs: Mapping[str, Any]) -> Result:
        """One record. A bare number is in the input's declared unit; text may carry its own."""
        return self._records.evaluate(inputs)

    def evaluate_table(self, table: Frame) -> Frame:
        """A Polars, pandas or Arrow table with a column added for each output."""
        from burnbook.evaluation.frames import evaluate_frame

        result: Frame = evaluate_frame(self._tables, table)
        return result

    @cached_property
    def _tables(self) -> "TableEvaluator":
        from burnbook.evaluation.table import TableEvaluator  # Polars is slow to import

        return TableEvaluator(self._records)
