"""Parts the change of a run's rows into their amounts, their other inputs, and the tier they take.

Each new row is paired with an old one, takes its parameters, and then gets its own back in turn.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import polars as pl

from burnbook.evaluation.amounts import amounts
from burnbook.evaluation.tables.evaluator import Batch, Rows, TableEvaluator
from burnbook.knowledge.graph import computed_outputs
from burnbook.language.values import Notation, Value
from burnbook.runs.folders.row_writing import BY, activity_of
from burnbook.runs.folders.stored import StoredRun

Amounts = defaultdict[tuple[str, int | None], float]  # by output and year

_OWN, _THEIRS, _TURN = "new row", "old row", "turn among its like"


@dataclass
class Parted:
    parameters: defaultdict[str, Amounts] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(float))
    )
    tiers: Amounts = field(default_factory=lambda: defaultdict(float))


def part_changes(old: StoredRun, new: StoredRun, evaluator: TableEvaluator) -> Parted:
    """`evaluator` must be able to take the rows of both."""
    graph, parted = evaluator.graph, Parted()
    before, after = (_inputs(run, evaluator) for run in (old, new))
    both = pl.concat([before, after], how="diagonal_relaxed")
    before, after = both.head(before.height), both.tail(after.height)
    sizes = [name for name in amounts(graph) if name in both.columns]
    others = [
        name for name in both.columns if name in graph.inputs and name not in (*sizes, "year")
    ]
    classes = [name for name in others if graph.inputs[name].kind in ("class", "text")]
    # Rows are known by what changed less: their amounts, or their parameters.
    rivals = sorted(
        ([*sizes, *classes], others),
        key=lambda names: _partners(before, after, [names]).null_count(),
    )
    passes = [[*sizes, *others], *rivals, sizes, classes]
    labels = [
        name
        for name in both.columns
        if name.startswith(BY) and before[name].count() and after[name].count()
    ]
    partners = _partners(before, after, [[*labels, *names] for names in passes if labels] + passes)
    forms = [
        one.select(pl.concat_str(pl.col("year").is_null(), pl.col(sizes).is_null())).to_series()
        for one in (before, after)
    ]
    is_alike = _earlier(forms[0], forms[1], partners, is_class=False) == forms[1]
    earlier = {
        name: _earlier(before[name], after[name], partners, name in classes) for name in others
    }
    # A parameter of an area says nothing of a row that now gives a mass.
    earlier = {name: one.zip_with(is_alike, after[name]) for name, one in earlier.items()}
    changed = [name for name in others if not earlier[name].equals(after[name])]
    rows = after.with_columns(earlier[name] for name in changed)
    batches = [_evaluated(evaluator, rows)] if changed else []
    for name in changed:
        batches.append(_evaluated(evaluator, rows := rows.with_columns(after[name])))
    sound = pl.repeat(True, after.height, eager=True)
    for failed in (one.failed for one in batches if one.failed is not None):
        sound &= ~failed
    years = after["year"].cast(pl.Float64).cast(pl.Int64)
    for name, first, second in zip(changed, batches, batches[1:], strict=False):
        for output in (one for one in computed_outputs(graph) if graph.outputs[one].additive):
            moves = pl.DataFrame(
                {
                    "year": years,
                    "is_tier": _other_method(first, second, output),
                    "move": _values(second, output) - _values(first, output),
                }
            )
            for year, is_tier, move in moves.filter(sound).group_by("year", "is_tier").sum().rows():
                (parted.tiers if is_tier else parted.parameters[name])[output, year] += move
    return parted


def _inputs(run: StoredRun, evaluator: TableEvaluator) -> pl.DataFrame:
    """As text, in the units of `evaluator`, so that numbers and keys compare alike."""

    def frames() -> Iterator[pl.DataFrame]:
        for part in run.parts(evaluator):
            columns: dict[str, pl.Series | pl.Expr] = {"year": part.years()}
            written = activity_of(part.rows, {}, run.job.evaluator.graph, evaluator.graph).columns
            for name, column in part.batch.inputs.items():
                clean = column.as_given(evaluator.validator.coercers[name]).cast(pl.String)
                columns.setdefault(name, clean.fill_null(written[name].cast(pl.String)))
            for name, value in part.constants.items():
                columns.setdefault(name, pl.lit(_text(value)))
            columns |= {one.name: one for one in part.rows if one.name.startswith(BY)}
            yield pl.select(one.alias(name) for name, one in columns.items()).cast(pl.String)

    return pl.concat(frames(), how="diagonal")


def _text(value: Value) -> str:
    if isinstance(value, Notation):
        return value.key
    return value if isinstance(value, str) else pl.Series([value]).cast(pl.String)[0]


def _partners(before: pl.DataFrame, after: pl.DataFrame, keys: list[list[str]]) -> pl.Series:
    """For each new row an old one of its year, if any: the more alike, the sooner."""
    old, new = before.with_row_index(_THEIRS), after.with_row_index(_OWN)
    partners = pl.Series([None], dtype=pl.UInt32).new_from_index(0, after.height)
    for names in (["year", *some] for some in keys):
        turn = pl.int_range(pl.len()).over(names).alias(_TURN)
        pairs = new.with_columns(turn).join(
            old.select(_THEIRS, *names, turn), on=[*names, _TURN], nulls_equal=True
        )
        partners = partners.scatter(pairs[_OWN], pairs[_THEIRS])
        old = old.filter(~pl.col(_THEIRS).is_in(pairs[_THEIRS].implode()))
        new = new.filter(~pl.col(_OWN).is_in(pairs[_OWN].implode()))
    return partners


def _earlier(before: pl.Series, after: pl.Series, partners: pl.Series, is_class: bool) -> pl.Series:
    """A row with no partner had the old run's one value. One class for another is activity."""
    alone = before.new_from_index(0, len(after)) if before.n_unique() == 1 else after
    earlier = before.gather(partners).zip_with(partners.is_not_null(), alone)
    is_moved = earlier.is_not_null() & after.is_not_null() & is_class
    return after.zip_with(is_moved, earlier)


def _evaluated(evaluator: TableEvaluator, rows: pl.DataFrame) -> Batch:
    inputs = {one.name: one for one in rows if one.count() and not one.name.startswith(BY)}
    return evaluator.evaluate(Rows(rows.height, inputs))


def _values(batch: Batch, output: str) -> pl.Series:
    return batch.frame.with_columns(batch.value(output).alias(output))[output].fill_null(0.0)


def _other_method(first: Batch, second: Batch, output: str) -> pl.Series:
    def taking(batch: Batch, option: str) -> pl.Series:
        mask = batch.program.choices[output].get(option)
        return batch.series(mask) if mask else pl.repeat(False, batch.height, eager=True)

    differs = pl.repeat(False, first.height, eager=True)
    for option in {*first.program.choices[output], *second.program.choices[output]}:
        differs |= taking(first, option) != taking(second, option)
    return differs
