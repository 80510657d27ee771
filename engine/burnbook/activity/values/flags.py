"""The letters that statistical offices put after a value, as in `662.04 e` and `: c`."""

from collections import Counter

import polars as pl

from burnbook.activity.layout.sources import Source
from burnbook.activity.unit_words import unit_in
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.language.units import converts

_MEANINGS = {
    "b": "break in the series",
    "c": "confidential",
    "d": "definition differs",
    "e": "estimated",
    "f": "forecast",
    "i": "imputed",
    "n": "not significant",
    "p": "provisional",
    "r": "revised",
    "s": "Eurostat's estimate",
    "u": "unreliable",
    "z": "not applicable",
}
_FLAG = f"[{''.join(_MEANINGS)}]"
_FLAGGED = rf"^(?<value>:|[-+]?[0-9][0-9., ]*?) +(?<flags>{_FLAG}{{1,3}}|\({_FLAG}{{1,3}}\)|@C)$"


def split_flags(cells: pl.Series, source: Source) -> tuple[pl.Series, pl.Series | None]:
    """The cells without their flags, and the flags. A confidential gap becomes the key C."""
    if cells.dtype != pl.String or not cells.str.contains(" ", literal=True).any():
        return cells, None
    parts = cells.str.extract_groups(_FLAGGED).struct
    value, flags = (
        parts.field("value"),
        parts.field("flags").str.strip_chars("()@").str.to_lowercase(),
    )
    # Flags stand in the alphabet's order, unlike `pcs`; and `2 d` of a duration is two days.
    false = [
        one
        for one in flags.drop_nulls().unique()
        if list(one) != sorted(set(one))
        or ((unit := unit_in(one)) and converts(unit, source.rule.unit or "1"))
    ]
    flags = flags.replace(false, None) if false else flags
    if not flags.count():
        return cells, None
    hidden = (value == ":") & flags.str.contains("c")
    plain = pl.when(flags.is_null()).then(cells).when(hidden).then(pl.lit("C")).otherwise(value)
    return pl.select(plain).to_series().alias(cells.name), flags


def count_flags(flags: pl.Series) -> Counter[str]:
    counts: Counter[str] = Counter()
    for letters, count in flags.drop_nulls().value_counts().rows():
        counts.update(dict.fromkeys(letters, count))
    return counts


def flags_notice(name: str, counts: Counter[str]) -> Notice:
    listed = ", ".join(f"{counts[flag]:,} {flag} ({_MEANINGS[flag]})" for flag in sorted(counts))
    return Notice("flagged-values", f"Values of {name} carry flags: {listed}.")
