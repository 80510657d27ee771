"""One method of a methodology, ready to evaluate."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeVar

from burnbook.evaluation.description import describe_method
from burnbook.evaluation.plugin_code import Code
from burnbook.evaluation.records.curves import curve_of
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.records.results import Result
from burnbook.evaluation.spread import Uncertainty
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.loading import RuleFiles
from burnbook.knowledge.rulesets.remarks import english
from burnbook.runs.result import Run
from burnbook.support.forking import require_threads
from burnbook.types.results import CurveData
from burnbook.types.rules import MethodData
from burnbook.types.runs import InspectionData

if TYPE_CHECKING:
    from burnbook.activity.mapping import MappingSource
    from burnbook.evaluation.tables.evaluator import TableEvaluator
    from burnbook.runs.folders.stored import Rebuild
    from burnbook.runs.job import Job

Frame = TypeVar("Frame")


class _Table(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...


_Activity = str | PathLike[str] | IO[bytes] | IO[str] | _Table
FileSource = _Activity | tuple[_Activity, str]


class Method:
    """Get one from `Library.method`. It never changes, so threads may share it."""

    def __init__(
        self,
        graph: Graph,
        code: Code,
        files: RuleFiles,
        rebuild: "Rebuild",
        find: Callable[[str], "Method"],
    ) -> None:
        """`find` is that of its library, which is what travels when it is pickled."""
        self._graph, self._files, self._rebuild, self._find = graph, files, rebuild, find
        self._records = RecordEvaluator(graph, code)

    @property
    def name(self) -> str:
        return self._graph.name

    @property
    def title(self) -> str:
        return english(self._graph.title)

    def __repr__(self) -> str:
        return f"<Method {self.name}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._find, (self.name,)

    def describe(self) -> MethodData:
        """Its inputs, outputs, steps, factors and errata, as `burnbook show --json` prints them."""
        return deepcopy(describe_method(self._graph))

    def evaluate(
        self, inputs: Mapping[str, Any], *, uncertainty: Uncertainty | bool = False
    ) -> Result:
        """One record. A bare number is in the input's declared unit; text may carry its own."""
        result = self._records.evaluate(inputs)
        if uncertainty:
            from burnbook.evaluation.uncertainty.intervals import record_spread

            values = {name: one.value for name, one in result.items() if one.value is not None}
            options = Uncertainty() if uncertainty is True else uncertainty
            result._spread = record_spread(self._records, result._given, values, options)
            result.warnings += result._spread.notices()
        return result

    def curve(self, inputs: Mapping[str, Any]) -> CurveData | None:
        """The points of the method's curve for one record, if it declares a curve."""
        return curve_of(self._records, inputs)

    def evaluate_table(
        self,
        table: Frame,
        constants: Mapping[str, Any] | None = None,
        *,
        outputs: Sequence[str] | None = None,
        skip_invalid: bool = False,
    ) -> Frame:
        """A Polars, pandas or Arrow table with a column added for each output.

        `constants` are inputs that have one value in every row. With `skip_invalid`, a bad row has
        no results, and its fault in `warnings`.
        """
        from burnbook.runs.from_python.frames import evaluate_frame

        result: Frame = evaluate_frame(
            self._tables,
            table,
            constants or {},
            [outputs] if isinstance(outputs, str) else outputs,
            skip_invalid,
        )
        return result

    def run(
        self,
        *files: FileSource,
        mapping: "MappingSource | Sequence[MappingSource] | None" = None,
        skip_invalid: bool = False,
        uncertainty: Uncertainty | bool = False,
        out: str | PathLike[str] | None = None,
        scheduler: str | None = None,
        progress: Callable[[int], None] | None = None,
        side_files: Mapping[str, str | PathLike[str]] | None = None,
    ) -> Run:
        """Totals over activity files, and with `out` a new run folder.

        A file is a path, an open file or a frame, alone or in a pair with the name to show for it.
        `mapping` is a mapping's path, its keys in a dict, or a list of those: a later one wins.
        `scheduler` is the address of a Dask cluster. `progress` is told of each further count of
        rows read. With `side_files`, the mapping can name no other file than these, by their keys.
        """
        from burnbook.runs.all_files import Executor, execute, locally
        from burnbook.runs.from_python.given_files import as_files

        options = Uncertainty() if uncertainty is True else uncertainty or None
        job = replace(
            self._job(mapping, side_files), skip_invalid=skip_invalid, uncertainty=options
        )
        executor: Executor = locally
        if scheduler:
            from burnbook.runs.cluster import Cluster

            executor = Cluster(scheduler, self._files, self._rebuild)
        folder = None if out is None else Path(out)
        with as_files(files) as given:
            return execute(job, given, self._files, folder, progress, executor)

    def inspect(
        self,
        file: FileSource,
        mapping: "MappingSource | Sequence[MappingSource] | None" = None,
        *,
        side_files: Mapping[str, str | PathLike[str]] | None = None,
    ) -> InspectionData:
        """How a file would be read, what is still in doubt, and a mapping to start from."""
        from burnbook.runs.from_python.given_files import as_files
        from burnbook.runs.inspecting import inspect_file

        job = self._job(mapping, side_files)
        with as_files([file]) as (given,):
            return inspect_file(job, given)

    def _job(self, mapping: Any, side_files: Mapping[str, str | PathLike[str]] | None) -> "Job":
        from burnbook.activity.mapping import read_mapping
        from burnbook.runs.job import Job
        from burnbook.runs.side_files import find_side_files

        tables, read = self._tables, read_mapping(mapping)
        return Job(tables, read, side_files=find_side_files(read, side_files))

    @property
    def _tables(self) -> "TableEvaluator":
        require_threads()
        return self._table_evaluator

    @cached_property
    def _table_evaluator(self) -> "TableEvaluator":
        from burnbook.evaluation.tables.evaluator import TableEvaluator  # Polars is slow to import

        return TableEvaluator(self._records)
