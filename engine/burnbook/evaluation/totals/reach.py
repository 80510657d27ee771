"""Counts, as a run goes, the rows and the activity that each change of a pack is applied to."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

import polars as pl

from burnbook.evaluation.amounts import amounts
from burnbook.evaluation.programs.polars_plan import Plan, expression_of
from burnbook.evaluation.programs.terms import Program
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.evaluator import Batch
from burnbook.knowledge.touches import Touch
from burnbook.language.values import Value

ROWS = "rows"

_VALUES_KEPT = 1_000  # of each input
_PLANS_KEPT = 64


@dataclass
class Reach:
    # By change: its rows, and their sum of each amount.
    sums: defaultdict[Touch, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    others: defaultdict[Touch, set[str]] = field(default_factory=lambda: defaultdict(set))
    seen: defaultdict[str, set[Value]] = field(default_factory=lambda: defaultdict(set))

    def add(self, batch: Batch, validator: RecordValidator) -> None:
        graph, program = validator.graph, batch.program
        plan = _plan(program)
        discrete = [
            name
            for name, rule in graph.inputs.items()
            if name in graph.in_formulas and rule.kind not in ("quantity", "time")
        ]
        labels = {
            name: batch.inputs[name].as_given(validator.coercers[name])
            if name in batch.inputs
            else pl.repeat(batch.constants[name], batch.height, eager=True)  # type: ignore[arg-type]
            for name in discrete
            if name in batch.inputs or name in batch.constants
        }
        given = {name: one for name in amounts(graph) if (one := batch.amount(name)) is not None}
        columns = {f"label {name}": one for name, one in labels.items()}
        sizes = {f"size {name}": one for name, one in given.items()}
        sizes[f"size {ROWS}"] = batch.weights()
        rows, alike = batch.fed_for(plan).with_columns(**columns, **sizes), [*plan.feeds, *columns]
        rows = rows.group_by(alike).sum().sort(alike) if alike else rows.sum()
        rows = plan.run(rows, *columns, *sizes).with_row_index("at")
        for name in labels:
            if len(self.seen[name]) < _VALUES_KEPT:
                values = rows[f"label {name}"].drop_nulls().unique().sort()
                self.seen[name].update(values.head(_VALUES_KEPT))
        if program.marks:
            marks = (rows.select("at", touch=expression_of(mark)) for mark in program.marks)
            met = pl.concat(marks, how="vertical_relaxed").filter(pl.col("touch") > 0).unique()
            met = met.join(rows.select("at", *columns, *sizes), on="at").sort("at")
            for (place,), own in met.partition_by("touch", as_dict=True).items():
                touch = program.touches[place]
                assert touch is not None
                self.sums[touch].update({key[len("size ") :]: own[key].sum() for key in sizes})
                self._note_others(touch, own, validator)

    def _note_others(self, touch: Touch, rows: pl.DataFrame, validator: RecordValidator) -> None:
        for table, row in touch.classes:
            inputs = (name for name, one in validator.graph.inputs.items() if one.row_of == table)
            if keys := [key for name in inputs if (key := f"label {name}") in rows.columns]:
                for classes in rows.select(keys).unique().rows():
                    self.others[touch].update(() if row in classes else filter(None, classes))

    def merge(self, other: "Reach") -> None:
        for touch, sums in other.sums.items():
            self.sums[touch].update(sums)
            self.others[touch] |= other.others[touch]
        for name, values in other.seen.items():
            self.seen[name] |= values


@lru_cache(maxsize=_PLANS_KEPT)
def _plan(program: Program) -> Plan:
    return Plan(program.marks)
