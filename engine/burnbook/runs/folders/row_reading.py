"""A stretch of a run's rows, for people to read."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import polars as pl

from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.wide_and_long import ORIGIN
from burnbook.runs.folders.row_writing import NOTATION, with_keys
from burnbook.types.runs import InputFileData

_INDEX = f"{LINE} index"


def stored_rows(
    folder: Path, inputs: list[InputFileData], offset: int = 0, count: float = float("inf")
) -> Iterator[tuple[int, int, pl.DataFrame]]:
    """Each part's rows within the stretch, with its file's position and its first row's number."""
    start = 0
    for position, entry in enumerate(inputs):
        for part in entry["rows"]:
            first, last = max(offset, start), min(offset + count, start + part["count"])
            if first < last:
                scan = _scan(folder / part["path"])
                yield position, first + 1, scan.slice(first - start, int(last - first)).collect()
            start += part["count"]


def _scan(path: Path) -> pl.LazyFrame:
    return pl.scan_parquet(path.resolve(), glob=False, hive_partitioning=False)


def _numbered(part: pl.LazyFrame, file: str, first: int) -> pl.LazyFrame:
    plain = part.drop(ORIGIN, strict=False).with_columns(
        pl.col(pl.Enum, pl.Categorical).cast(pl.String)
    )
    return plain.with_row_index(_INDEX).select(
        (pl.col(_INDEX).cast(pl.Int64) + first).alias("row"),
        pl.lit(file).alias("file"),
        pl.exclude(f"^{LINE} .*$"),
    )


def scan_rows(folder: Path, inputs: list[InputFileData]) -> pl.LazyFrame:
    parts = [(entry["name"], part) for entry in inputs for part in entry["rows"]]
    firsts = accumulate((part["count"] for _, part in parts), initial=1)
    scans = (
        _numbered(_scan(folder / part["path"]), name, first)
        for (name, part), first in zip(parts, firsts, strict=False)
    )
    return pl.concat(scans, how="diagonal_relaxed")


def rows_frame(
    folder: Path, inputs: list[InputFileData], offset: int, count: float
) -> pl.DataFrame:
    frames = [
        _numbered(part.lazy(), inputs[position]["name"], first).collect()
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
