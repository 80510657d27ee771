"""Parquet, whose columns keep their types."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import polars as pl

from burnbook.activity.formats.grid import LINE, PREVIEW_ROWS, Grid, Record, refuse
from burnbook.errors import Location

_CHUNK_ROWS = 500_000


class ParquetGrid(Grid):
    """Its rows count from 1, so the headings stand as line 0."""

    headed = typed = True

    def __init__(self, path: Path, file: str) -> None:
        super().__init__(file)
        with self._reading():
            self.scan = pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)
            self.schema = self.scan.collect_schema()
        self.check_size(0, self.schema.names())

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            refuse("damaged-file", "this Parquet file is damaged", "Get it again.", self.locate())

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location(self.file, row=line or None)

    def _rows(self, start: int, count: int) -> pl.DataFrame:
        columns = [
            _readable(pl.nth(n), kind).alias(str(n)) for n, kind in enumerate(self.schema.values())
        ]
        with self._reading():
            return self.scan.slice(start, count).select(columns).collect()

    @cached_property
    def preview(self) -> list[Record]:
        rows = self._rows(0, PREVIEW_ROWS).cast(pl.String).fill_null("").rows()
        return [(0, self.schema.names()), *((n, list(row)) for n, row in enumerate(rows, 1))]

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        start = 0
        while height := (chunk := self._rows(start, _CHUNK_ROWS)).height:
            lines = pl.int_range(start + 1, start + 1 + height, dtype=pl.Int64)
            yield chunk.with_columns(lines.alias(LINE))
            start += height


def _readable(column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    if kind == pl.Float32:  # by way of text, so that 0.1 stays 0.1
        return column.cast(pl.String).cast(pl.Float64)
    if kind.is_numeric():
        return column
    if kind.is_nested() or kind in (pl.Binary, pl.Duration):
        return pl.when(column.is_not_null()).then(pl.lit(f"<{kind.base_type()}>"))
    return column.cast(pl.String).str.strip_chars().replace("", None)
