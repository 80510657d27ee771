"""The per-row results of a run, as Parquet parts of one file's rows each.

Beside `line` and the outputs, the columns are `by:NAME`, `input:NAME` in the declared unit, and
`NAME:notation` for the key that stands where a number is null. `name:NAME` is the file's own name
for a class, and `filled:how` is in a part whose rows all rest on filled years.
"""

from io import BytesIO
from pathlib import Path

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.wide_and_long import ORIGIN
from burnbook.evaluation.programs.polars_plan import expression_of
from burnbook.evaluation.tables.evaluator import Rows
from burnbook.knowledge.graph import Graph, computed_outputs
from burnbook.language.values import NOTATION_KEYS, Value
from burnbook.runs.evaluating import Block, Evaluation
from burnbook.runs.job import Progress
from burnbook.runs.supplements.records import FILLED
from burnbook.types.runs import RowsPartData

INPUT, BY, OWN_NAME, NOTATION = "input:", "by:", "name:", ":notation"


def write_rows(
    run: Evaluation, folder: Path, position: int, progress: Progress | None
) -> list[RowsPartData]:
    """Evaluate one file into parts under `folder`, and list them for the manifest."""
    parts: list[RowsPartData] = []
    (folder / "rows").mkdir(exist_ok=True)
    for number, block in enumerate(run.blocks(progress), 1):
        name = f"rows/{position + 1:04}-{number:05}.parquet"
        part = BytesIO()  # so that a full disk is an OSError, and not one of Polars' own
        _frame(block, run).write_parquet(part, compression="lz4", statistics=False)
        (folder / name).write_bytes(part.getbuffer())
        parts.append({"path": name, "count": block.frame.height})
    return parts


def _frame(block: Block, run: Evaluation) -> pl.DataFrame:
    batch, keys = block.batch, pl.Enum(list(NOTATION_KEYS))
    columns: list[pl.Series | pl.Expr] = [
        block.frame[name]
        for name in block.frame.columns
        if name in (ORIGIN, FILLED) or name.startswith(LINE)
    ]
    columns += [
        key.alias(BY + name) for name, key in zip(run.job.mapping.by, block.keys, strict=True)
    ]
    columns += [names.alias(OWN_NAME + name) for name, names in block.own_names.items()]
    for column in block.inputs():
        columns.append(column.alias(INPUT + column.name))
        if column.name in batch.inputs and (key := batch.inputs[column.name].key) is not None:
            columns.append(
                pl.Series([None, *NOTATION_KEYS], dtype=keys)
                .gather(key)
                .alias(INPUT + column.name + NOTATION)
            )
    stored = pl.Series([one and one.key for one in batch.program.notations], dtype=keys)
    for name in computed_outputs(run.graph):
        columns.append(batch.value(name).alias(name))
        notation = batch.program.outputs[name][1]
        if not notation.is_const:
            columns.append(pl.lit(stored).gather(expression_of(notation)).alias(name + NOTATION))
        elif notation.payload:
            columns.append(pl.lit(stored[notation.payload], keys).alias(name + NOTATION))
    names = [one.name if isinstance(one, pl.Series) else one.meta.output_name() for one in columns]
    # Under other names at first, as an output may be called like one of the batch's columns.
    frame = batch.frame.with_columns(one.alias(f"stored {at}") for at, one in enumerate(columns))
    return frame.select(pl.col(f"stored {at}").alias(name) for at, name in enumerate(names))


def with_keys(part: pl.DataFrame, name: str) -> pl.Series:
    """A column with its notation keys in their cells, which makes it text if it has any."""
    if name + NOTATION not in part.columns or not part[name + NOTATION].count():
        return part[name]
    return part[name].cast(pl.String).fill_null(part[name + NOTATION].cast(pl.String))


def activity_of(
    part: pl.DataFrame, constants: dict[str, Value], source: Graph, target: Graph
) -> Rows:
    """The stored inputs that `target` takes, in the units that `source` stored them in."""
    wanted = [name for name in target.inputs if name in target.in_formulas or name == "year"]
    columns = {
        name: with_keys(part, INPUT + name) for name in wanted if INPUT + name in part.columns
    }
    units = {name: source.inputs[name].unit for name in columns}
    return Rows(
        part.height, columns, units, {name: constants[name] for name in wanted if name in constants}
    )
