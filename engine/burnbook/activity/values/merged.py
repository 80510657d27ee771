"""Cells that are merged down several rows of a sheet."""

import polars as pl

from burnbook.activity.formats.grid import LINE, stacked
from burnbook.activity.layout.headings import SHIFT, Header


class MergedCells:
    """A label or a share holds for each of its rows. An amount, in `once`, counts in the first."""

    def __init__(self, header: Header, once: set[str]) -> None:
        self.once = once
        spans = [
            (top, left, bottom)
            for top, left, bottom, _ in header.grid.merged
            if header.first_line <= top < bottom
        ]
        schema = pl.Schema(dict.fromkeys(("top", "column", "bottom"), pl.Int64))
        self.spans = pl.DataFrame(spans, schema, orient="row").sort("top")
        self.keys = [one.key for one in header.headings]
        self.shifts = [first - header.blocks[0] for first in header.blocks] or [0]
        self.carried: pl.DataFrame | None = None  # the last row of each block of the chunk before

    def filled(self, chunk: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series | None]:
        """The chunk, and the rows whose amount is counted in an earlier one."""
        if not (self.spans.height and chunk.height):
            return chunk, None
        earlier = self.carried.height if self.carried is not None else 0
        rows = stacked([self.carried, chunk]) if self.carried is not None else chunk
        block = pl.col(SHIFT) if SHIFT in rows.columns else pl.lit(0)
        shared = pl.repeat(False, rows.height, eager=True)
        for key, shift in ((key, shift) for key in self.keys for shift in self.shifts):
            if not (spans := self.spans.filter(column=int(key) + shift)).height:
                continue
            found = rows.select(LINE).join_asof(spans, left_on=LINE, right_on="top")
            top = pl.when((block == shift) & (pl.col(LINE) <= found["bottom"])).then(found["top"])
            first: pl.Expr = pl.when(top.is_not_null()).then(pl.col(key).first().over(top))
            covered = rows.select(pl.col(key).is_null() & first.is_not_null()).to_series()
            if key in self.once:
                shared |= covered
                first = pl.when(first.str.contains("[0-9]")).then(pl.lit("0")).otherwise(first)
            rows = rows.with_columns(pl.when(covered).then(first).otherwise(key).alias(key))
        self.carried = rows.filter(pl.col(LINE) == pl.col(LINE).max().over(block))
        return rows.slice(earlier).select(chunk.columns), shared.slice(earlier)
