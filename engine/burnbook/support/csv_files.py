"""CSV that people will open in a spreadsheet, where users' text must stay text."""

from pathlib import Path

import polars as pl

from burnbook.support.writing import FORMULA_START, SIGNED_NUMBER, defused


def write_csv(frame: pl.DataFrame, target: Path) -> None:
    """The byte-order mark tells Excel that it is UTF-8."""
    texts = pl.col(pl.String)
    is_formula = texts.str.contains(FORMULA_START) & ~texts.str.contains(SIGNED_NUMBER)
    safe = frame.with_columns(pl.col(pl.Enum, pl.Categorical).cast(pl.String))
    safe = safe.with_columns(pl.when(is_formula).then("'" + texts).otherwise(texts).name.keep())
    target.write_bytes(safe.rename(defused).write_csv().encode("utf-8-sig"))
