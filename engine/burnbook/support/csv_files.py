"""CSV that people will open in a spreadsheet, where users' text must stay text."""

from collections.abc import Iterable
from pathlib import Path

import polars as pl

from burnbook.support.writing import FORMULA_START, SIGNED_NUMBER, defused


def write_csv(frames: Iterable[pl.DataFrame], target: Path) -> None:
    """Frames with the same columns, in turn. The byte-order mark tells Excel that it is UTF-8."""
    texts = pl.col(pl.String)
    is_formula = texts.str.contains(FORMULA_START) & ~texts.str.contains(SIGNED_NUMBER)
    with target.open("w", encoding="utf-8-sig", newline="") as stream:
        for at, frame in enumerate(frames):
            safe = frame.with_columns(pl.col(pl.Enum, pl.Categorical).cast(pl.String))
            safe = safe.with_columns(
                pl.when(is_formula).then("'" + texts).otherwise(texts).name.keep()
            )
            stream.write(safe.rename(defused).write_csv(include_header=not at))
