"""The rest of a large CSV file in one query, which sums the rows that differ only in an amount.

It hopes that the rest is as regular as the part already read. Every other cell must be a whole
number or a known word, so a stray quote, byte or field fails the query and is left to the caller.
"""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from burnbook.activity.formats.grid import ALIKE, LINE

_TAIL_BYTES = 64 << 10
_TAIL_ROWS = 200  # kept one by one, as totals and notes stand there
_ROWS_FOR_EACH_KIND = 10
# Sums of whole numbers are exact, so their digits do not depend on the order of the threads.
_SCALE = 2.0**60
_SIZES = 2.0**-16, 2.0**36  # of a group's largest amount, within which scaling loses nothing


@dataclass(frozen=True)
class Condensed:
    rows: pl.DataFrame  # a chunk, where each row stands for `ALIKE` rows from its line on
    extremes: pl.DataFrame  # the same rows with their least amount, and again with their greatest


def condensed(path: Path, separator: str, last: pl.DataFrame, amount: str) -> Condensed | None:
    """The rows after the chunk `last`, whose columns have their types. None if any is irregular."""
    cells = last.drop(LINE)
    keys = [name for name in cells.columns if name != amount]
    if keys and cells.n_unique(keys) * _ROWS_FOR_EACH_KIND > cells.height:
        return None
    schema = pl.Schema({one.name: _closed_type(one) for one in cells})

    def scanned(source: Path | bytes, skipped: int) -> pl.LazyFrame:
        return pl.scan_csv(
            source,
            has_header=False,
            separator=separator,
            quote_char=None,
            schema=schema,
            skip_lines=skipped,
            glob=False,
        )

    def summed(rows: pl.LazyFrame) -> pl.DataFrame:
        size = pl.col(amount).cast(pl.Float64)
        return (
            rows.with_row_index(LINE)
            .group_by(keys or pl.lit(0))
            .agg(
                pl.col(LINE).min(),
                pl.len().cast(pl.Int64).alias(ALIKE),
                (size * _SCALE).cast(pl.Int128).sum(),  # the cast refuses NaN and infinity
                counted=size.count(),
                least=size.min(),
                most=size.max(),
            )
            .collect(engine="streaming")
        )

    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        ending = stream.read()
    try:
        tail = scanned(ending, 1).collect().tail(_TAIL_ROWS)
        if tail.height < _TAIL_ROWS or not _is_regular(in_tail := summed(tail.lazy()), keys):
            return None
        groups = summed(scanned(path, line := last[LINE][-1]))
    except pl.exceptions.PolarsError:
        return None
    if (before_tail := int(groups[ALIKE].sum()) - _TAIL_ROWS) < 0 or not _is_regular(groups, keys):
        return None
    both = pl.concat([groups, in_tail.with_columns(pl.col(ALIKE, amount) * -1)])
    sums = both.group_by(keys or pl.lit(0)).agg(
        pl.col(LINE, "least", "most").first(),
        pl.col(ALIKE).sum(),
        pl.col(amount).sum().cast(pl.Float64) / _SCALE,
    )
    ends = tail.with_row_index(LINE, before_tail).with_columns(pl.lit(1).alias(ALIKE))
    rows = pl.concat([sums.filter(pl.col(ALIKE) > 0).sort(LINE), ends], how="diagonal_relaxed")
    extremes = pl.concat(
        groups.with_columns(groups[one].alias(amount)) for one in ("least", "most")
    )
    as_chunk = [
        pl.col(LINE).cast(pl.Int64) + line + 1,
        *(pl.col(key).cast(cells.schema[key]) for key in keys),
        pl.col(amount),
        pl.col(ALIKE),
    ]
    return Condensed(
        *(one.select(as_chunk).select(*last.columns, ALIKE) for one in (rows, extremes))
    )


def _closed_type(cells: pl.Series) -> pl.DataType:
    if cells.dtype != pl.String:
        return cells.dtype
    return pl.Enum([one for one in cells.drop_nulls().unique() if '"' not in one])


def _is_regular(groups: pl.DataFrame, keys: list[str]) -> bool:
    """A short or an empty line has no last cell, so no empty cell is taken on trust."""
    sized = pl.col("most").is_between(*_SIZES) | (pl.col("most") == 0)
    sound = sized & (pl.col("least") >= 0) & (pl.col("counted") == pl.col(ALIKE))
    has_gaps = any(groups[key].null_count() for key in keys)
    return not has_gaps and groups.select(sound.fill_null(False).all()).item()
