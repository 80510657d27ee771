"""A stretch of a run's rows, for people to read."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.wide_and_long import ORIGIN
from burnbook.runs.folders.row_writing import NOTATION, with_keys
from burnbook.types.runs import InputFileData


def stored_rows(
    folder: Path, inputs: list[InputFileData], offset: int = 0, count: float = float("inf")
) -> Iterator[tuple[int, int, pl.DataFrame]]:
    """Each part's rows within the stretch, with its file's position and its first row's number."""
    start = 0
    for position, entry in enumerate(inputs):
        for part in entry["rows"]:
            first, last = max(offset, start), min(offset + count, start + part["count"])
            if first < last:
                scan = pl.scan_parquet(
                    (folder / part["path"]).resolve(), glob=False, hive_partitioning=False
                )
                yield position, first + 1, scan.slice(first - start, int(last - first)).collect()
            start += part["count"]


def rows_frame(
    folder: Path, inputs: list[InputFileData], offset: int, count: float
) -> pl.DataFrame:
    frames = [
        part.drop(ORIGIN, strict=False)
        .with_columns(pl.col(pl.Enum, pl.Categorical).cast(pl.String))
        .select(
            pl.int_range(first, first + part.height, dtype=pl.Int64).alias("row"),
            pl.lit(inputs[position]["name"]).alias("file"),
            pl.exclude(f"^{LINE} .*$"),
        )
        for position, first, part in stored_rows(folder, inputs, offset, count)
    ]
    return pl.concat(frames, how="diagonal_relaxed") if frames else pl.DataFrame()


def readable_rows(
    folder: Path, inputs: list[InputFileData], offset: int, count: int
) -> pl.DataFrame:
    """With each notation key in its number's cell."""
    frame = rows_frame(folder, inputs, offset, count)
    return pl.DataFrame(
        [with_keys(frame, name) for name in frame.columns if not name.endswith(NOTATION)]
    )
