"""Parquet, whose columns keep their types."""

import base64
import io
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import cast

import polars as pl

from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import LINE, PREVIEW_ROWS, Grid, Record, refuse
from burnbook.errors import Location

_CHUNK_ROWS = 500_000
_OFFSET = r"([-+])(\d\d):(\d\d)"
_DECIMAL_DIGITS = 38  # the most that Polars can hold


class ParquetGrid(Grid):
    """Its rows count from 1, so the headings stand as line 0."""

    headed = typed = True

    def __init__(self, content: Content, file: str) -> None:
        super().__init__(file)
        with self._reading():
            if isinstance(content, Path):
                source: Path | bytes = content.resolve()
            else:
                with content.open("rb") as stream:
                    source = stream.read()
            _allow_offsets(source)
            self.scan = pl.scan_parquet(source, glob=False, hive_partitioning=False)
            self.schema = self.scan.collect_schema()
        self.check_size(0, self.schema.names())

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
            if "not yet implemented" in str(error):
                message = "this Parquet file has a column of a type that cannot be read"
                cure = "Save it with only the columns that are needed."
                refuse("unknown-format", message, cure, self.locate())
            refuse("damaged-file", "this Parquet file is damaged", "Get it again.", self.locate())

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location(self.origin.file, row=line or None)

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


def _allow_offsets(source: Path | bytes) -> None:
    """Polars panics at a time zone such as +05:30, unless this switch of its own is set."""
    with source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as stream:
        stream.seek(-8, os.SEEK_END)
        stream.seek(-8 - int.from_bytes(stream.read(4), "little"), os.SEEK_END)
        schema = re.search(rb"ARROW:schema.{1,6}?(/////[\w+/]*)", stream.read(), re.DOTALL)
    if schema and re.search(rb"[-+]\d\d:(?!00)\d\d\0", base64.b64decode(schema[1] + b"===")):
        os.environ["POLARS_IGNORE_TIMEZONE_PARSE_ERROR"] = "1"


def _readable(column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    """Numbers or text. What is neither comes as the name of its type, so it is a bad cell."""
    if isinstance(kind, pl.BaseExtension):
        column = column.ext.storage()
        if kind.ext_name() == "pandas.period":
            return _period(column, json.loads(kind.ext_metadata() or "{}").get("freq", ""))
        return _readable(column, cast(pl.DataType, kind.ext_storage()))
    if isinstance(kind, pl.Decimal) and (kind.precision or 0) > _DECIMAL_DIGITS:
        return pl.repeat("<Decimal>", pl.len())
    if kind in (pl.Float16, pl.Float32, pl.Decimal):  # by way of text, so that 0.1 stays 0.1
        is_whole = isinstance(kind, pl.Decimal) and not kind.scale
        return column.cast(pl.Int128) if is_whole else column.cast(pl.String).cast(pl.Float64)
    if kind.is_numeric():
        return column
    if kind == pl.Duration:
        return with_seconds(column)
    if kind.is_nested() or kind == pl.Binary:
        return _named(column, str(kind.base_type()))
    if isinstance(kind, pl.Datetime) and (offset := re.fullmatch(_OFFSET, kind.time_zone or "")):
        minutes = (int(offset[2]) * 60 + int(offset[3])) * (-1 if offset[1] == "-" else 1)
        utc = column.to_physical().cast(pl.Datetime(kind.time_unit))
        return (utc + pl.duration(minutes=minutes)).cast(pl.String) + offset[0]
    return column.cast(pl.String).str.strip_chars().replace("", None)


def with_seconds(durations: pl.Expr) -> pl.Expr:
    """As text that carries its unit."""
    return (durations.dt.total_microseconds() / 1e6).cast(pl.String).str.strip_suffix(".0") + " s"


def _period(count: pl.Expr, frequency: str) -> pl.Expr:
    """pandas counts periods from 1970. A fiscal year or a month is neither a year nor a day."""
    if frequency in ("Y-DEC", "A-DEC"):
        return count + 1970
    if frequency == "M":
        return pl.date(count // 12 + 1970, count % 12 + 1, 1).dt.strftime("%Y-%m")
    if frequency == "D":
        return count.cast(pl.Date).cast(pl.String)
    return pl.format("<Period {} of {}>", count, pl.lit(frequency))


def _named(column: pl.Expr, name: str) -> pl.Expr:
    return pl.when(column.is_not_null()).then(pl.lit(f"<{name}>"))
