"""A file's rows as tables to search: in their order, and by place or item across the years."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import LINE
from burnbook.activity.screening.aggregates.roles import KIND, PLAIN, USED, WANTED, Roles
from burnbook.activity.screening.aggregates.table import Table

_CROSSED = 1.5  # a column that multiplies the distinct rows by this is a dimension of its own
_UNIQUE = 0.9
_FULL = 0.6
_CELLS = 2_000_000


def tables(rows: pl.DataFrame, roles: Roles) -> Iterator[Table]:
    rows = rows.filter(pl.col(KIND).ne_missing("statistic"))
    dimensions, details = ([], []) if roles.has_positions else _dimensions(rows, roles)
    for dimension in (one for one in dimensions if one != roles.year):
        across = [one for one in dimensions if one != dimension]
        if table := _across(rows, roles, [dimension, *details], across):
            yield table
    yield in_order(rows, replace(roles, is_list=roles.is_list or bool(dimensions)))


def is_panel(rows: pl.DataFrame, roles: Roles) -> bool:
    return bool(_dimensions(rows, roles)[0])


def in_order(rows: pl.DataFrame, roles: Roles) -> Table:
    rows, values = rows.filter(WANTED), roles.values[-limits.AGGREGATE_SLICES :]
    evidence = [key for key in roles.evidence if _is_independent(rows[key], rows[values[0]])]
    table = _table(rows, rows.select(*values, *evidence).to_numpy(), roles, roles.labels)
    # Rows of several years that do not cross with their names are events.
    has_years = roles.year is not None and rows[roles.year].drop_nulls().n_unique() > 1
    table.optional, table.is_list = len(evidence), roles.is_list or has_years
    return table


def _is_independent(other: pl.Series, amounts: pl.Series) -> bool:
    """Not the same amounts in another unit, nor a count of the rows."""
    ratios = (other / amounts).filter(amounts > 0).drop_nulls().to_numpy()
    is_serial = other.drop_nulls().diff().drop_nulls().n_unique() == 1
    return (
        len(ratios) > 1 and not is_serial and bool(np.ptp(ratios) > 0.02 * abs(np.median(ratios)))
    )


def _table(rows: pl.DataFrame, values: np.ndarray, roles: Roles, columns: list[str]) -> Table:
    labels = {key: rows[key].to_list() for key in columns}
    names = [key for key in columns if key in roles.names]
    plain = rows[PLAIN].to_numpy().copy()
    if len(names) == 1 and (find := roles.classes.get(names[0])):
        found = {cell: find(cell) for cell in rows[names[0]].drop_nulls().unique()}
        spellings = Counter(found.values())  # several may be a class and its kinds
        known = [cell for cell, name in found.items() if name and spellings[name] == 1]
        plain |= rows[names[0]].is_in(known).fill_null(False).to_numpy()
    stated = rows[KIND].is_not_null().to_numpy()
    used = rows[USED].to_numpy() & ~stated
    return Table(
        values.astype(np.float64), labels, names, rows[LINE].to_list(), used, stated, plain
    )


def _dimensions(rows: pl.DataFrame, roles: Roles) -> tuple[list[str], list[str]]:
    """The columns that cross, as country and year do, and those that only tell a few rows apart."""
    hashes = {key: rows[key].hash() for key in roles.labels}
    hashes = {key: one for key, one in hashes.items() if 1 < one.n_unique() < rows.height}
    joint, distinct = pl.repeat(0, rows.height, dtype=pl.UInt64, eager=True), 1
    dimensions, details = list[str](), list[str]()
    while hashes and distinct < rows.height:
        counts = {key: (joint.hash() ^ one).n_unique() for key, one in hashes.items()}
        # Names go before their codes, and the year before all.
        key = max(counts, key=lambda key: (key == roles.year, counts[key], key in roles.names))
        if counts[key] == distinct:
            break
        (dimensions if counts[key] >= _CROSSED * distinct else details).append(key)
        joint, distinct = joint.hash() ^ hashes.pop(key), counts[key]
    is_panel = len(dimensions) > 1 and distinct >= _UNIQUE * rows.height
    return (dimensions, details) if is_panel else ([], [])


def _is_of_one_slice(roles: Roles, across: list[str]) -> pl.Expr:
    """A grand total has a word or nothing for its year, and no rows of that year to add up to."""
    return pl.all_horizontal(
        pl.col(key).cast(pl.String).str.contains(r"^\d{4}").fill_null(False)
        if key == roles.year
        else pl.col(KIND).is_null().any().over(key)
        for key in across
    )


def _across(rows: pl.DataFrame, roles: Roles, entity: list[str], across: list[str]) -> Table | None:
    """Rows that a filter removes stay, in the slices that are used: they still show what sums."""
    rows = rows.filter(pl.col(KIND).is_null() | _is_of_one_slice(roles, across))
    rows = rows.with_columns(entity=pl.struct(entity).hash(), slice=pl.struct(across).hash())
    used = rows.filter(USED)
    if used["entity"].n_unique() < 2:
        return None
    values = roles.values[-limits.AGGREGATE_SLICES :]
    most = min(limits.AGGREGATE_SLICES, _CELLS // rows["entity"].n_unique()) // len(values)
    filled = pl.sum_horizontal(pl.col(values).is_not_null()).sum().alias("filled")
    fullest = (
        used.group_by("slice", maintain_order=True)
        .agg(filled)
        .sort("filled", descending=True, maintain_order=True)
    )
    slices = fullest["slice"].head(max(most, 1))
    rows = rows.filter(pl.col("slice").is_in(slices.implode()))
    firsts = rows.with_columns(pl.col(USED).any().over("entity")).unique(
        "entity", keep="first", maintain_order=True
    )
    at = [
        rows[name].replace_strict(order, range(len(order)), return_dtype=pl.Int64).to_numpy()
        for name, order in (("entity", firsts["entity"]), ("slice", slices))
    ]
    matrix = np.full((firsts.height, len(slices), len(values)), np.nan)
    matrix[at[0], at[1]] = rows.select(values).to_numpy()
    own = [
        key
        for key in roles.labels
        if key not in across and rows.n_unique(["entity", key]) == firsts.height
    ]
    table = _table(firsts, matrix.reshape(firsts.height, -1), roles, own)
    # Events fill few of the cells, and whole numbers may be counts as well as codes.
    is_sparse = rows.height < _FULL * firsts.height * len(slices)
    table.is_list = is_sparse or (not table.names and (len(slices) < 3 or roles.is_list))
    table.names = table.names or own
    return table
