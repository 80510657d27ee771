"""A caller's own Polars, pandas or Arrow table: its columns read, and results put beside them."""

import sys
from collections.abc import Callable
from datetime import timedelta
from typing import Any

import polars as pl

from burnbook.activity.formats.grid import number_text
from burnbook.activity.formats.parquet import with_seconds
from burnbook.errors import InputError, Problem
from burnbook.language.foreign_quantities import in_base_units, is_quantity


def is_a(table: object, library: str, *kinds: str) -> bool:
    """A library that is not imported has made no table."""
    module = sys.modules.get(library)
    return module is not None and isinstance(table, tuple(getattr(module, one) for one in kinds))


def adapter(
    table: Any,
) -> tuple[list[Any], Callable[[Any], pl.Series], Callable[[dict[str, str], pl.DataFrame], Any]]:
    """The table's column names, a reader of one column, and a way to put results beside it."""
    if isinstance(table, pl.DataFrame):
        return (
            table.columns,
            lambda name: _plain(table[name]),
            lambda names, results: pl.concat([table.rename(names), results], how="horizontal"),
        )
    if is_a(table, "pandas", "DataFrame"):
        return (
            list(table.columns),
            lambda name: _from_pandas(table[name]),
            lambda *parts: _beside_pandas(table, *parts),
        )
    if is_a(table, "pyarrow", "Table", "RecordBatch"):
        return (
            table.column_names,
            lambda name: _plain(pl.Series(table[name])),
            lambda *parts: _beside_arrow(table, *parts),
        )
    message = f"a {type(table).__name__} is not a table"
    cure = "Pass a Polars or pandas DataFrame or an Arrow Table; collect a LazyFrame first."
    if isinstance(table, list):
        cure = "Pass each file as an argument of its own, or make a DataFrame of the records."
    raise InputError(Problem("wrong-type", message, cure))


def _from_pandas(column: Any) -> pl.Series:
    """In pandas NaN means missing. Going through Python values needs no Arrow library."""
    if column.dtype.kind in "fiu" and not hasattr(column.dtype, "na_value"):
        return pl.Series(column.to_numpy(), nan_to_null=True)
    cells = column.astype(object).where(column.notna(), None)
    return pl.Series([None if cell is None else _text(cell) for cell in cells], dtype=pl.String)


def _text(cell: Any) -> str:
    """A true number among texts must not be read again by their decimal mark."""
    if isinstance(cell, float):
        return number_text(float(cell))
    if isinstance(cell, timedelta):
        return f"{number_text(cell.total_seconds())} s"
    if is_quantity(cell) and (parts := in_base_units(cell)):
        return f"{number_text(parts[0])} {parts[1]}".removesuffix(" 1")
    return str(cell)


def _plain(column: pl.Series) -> pl.Series:
    if column.dtype != pl.Duration:
        return column
    return column.to_frame().select(with_seconds(pl.first())).to_series()


def with_named_index(table: Any) -> Any:
    """A pandas index that has a name is a column like any other."""
    if is_a(table, "pandas", "DataFrame"):
        levels = enumerate(table.index.names)
        if named := [at for at, name in levels if name is not None and name not in table.columns]:
            return table.reset_index(named, allow_duplicates=True)
    return table


def _beside_pandas(table: Any, renamed: dict[str, str], results: pl.DataFrame) -> Any:
    import pandas as pd

    columns = {
        column.name: pd.Categorical.from_codes(
            column.to_physical().cast(pl.Int64).fill_null(-1).to_numpy(),
            column.dtype.categories.to_list(),
        )
        if isinstance(column.dtype, pl.Enum)
        else column.to_numpy()
        for column in results
    }
    return pd.concat(
        [table.rename(columns=renamed), pd.DataFrame(columns, index=table.index)], axis=1
    )


def _beside_arrow(table: Any, renamed: dict[str, str], results: pl.DataFrame) -> Any:
    added = results.rechunk().to_arrow()
    names = [renamed.get(name, name) for name in table.column_names] + added.column_names
    columns = (
        added.columns
        if hasattr(table, "to_batches")
        else [one.combine_chunks() for one in added.columns]
    )
    return type(table).from_arrays([*table.columns, *columns], names=names)
