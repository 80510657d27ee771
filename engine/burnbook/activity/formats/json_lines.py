"""The lines of a JSON Lines file that Polars is sure to read as the json module would.

Polars passes over a repeated key, and turns a value of another type into null or text. So it is
given only lines that match a strict pattern, which is made from the first lines of their block.
"""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.activity.formats.grid import Types, number_texts

_WHOLE = r"-?(?:0|[1-9][0-9]{0,14})"
_HEX = "[0-9a-fA-F]"
# Neither a control character nor half of a surrogate pair.
_ESCAPE = rf'\\["\\/bfnrt]|\\u(?:00[2-9a-fA-F]|0[1-9a-fA-F]{_HEX}|[1-9a-cA-C]{_HEX}{{2}}){_HEX}'
_VALUES = {
    int: _WHOLE,
    float: rf"{_WHOLE}(?:\.[0-9]+)?(?:[eE][-+]?[0-9][0-9]?)?",
    str: rf'"(?:[^"\\\x00-\x1f]|{_ESCAPE})*"',
    bool: "true|false",
}
_MOST_KEYS = 200


@dataclass(frozen=True)
class Shape:
    """Keys in their order, each with one plain type. Any of them may be absent or null."""

    kinds: dict[str, type]

    @classmethod
    def of(cls, records: list[dict[str, Any]]) -> "Shape":
        seen: dict[str, Counter[type]] = {}
        for record in sorted(records, key=len, reverse=True):
            for key, value in record.items():
                seen.setdefault(key, Counter())[type(value)] += 1
        kinds: dict[str, type] = {}
        for key, types in seen.items():
            kind = max((str, float, int, bool), key=types.__getitem__)
            if key.isprintable() and key and len(kinds) < _MOST_KEYS:
                kinds[key] = float if kind is int and types[float] else kind
        return cls(kinds)

    def fits(self, lines: pl.Series) -> pl.Series:
        members = "".join(
            rf"(?:(?:{_spellings(key)}) *: *(?:{_VALUES[kind]}|null) *(?:, *|\}}$))?"
            for key, kind in self.kinds.items()
        )
        line = pl.first()
        fits = line.str.contains(rf"^\{{ *{members}$") & line.str.ends_with("}")
        fits &= line.str.len_bytes() <= limits.CELL_CHARACTERS
        parts = lines.to_frame().iter_slices(len(lines) // pl.thread_pool_size() + 1)
        return pl.concat(pl.collect_all(part.lazy().select(fits) for part in parts)).to_series()

    def read(self, lines: bytes, keys: dict[str, str], expected: Types) -> pl.DataFrame:
        """The cells of lines that fit, in the columns that `keys` gives for each name."""
        frame = pl.read_ndjson(lines, schema=pl.Schema(self.kinds))
        columns = []
        for name, kind in self.kinds.items():
            cells, wanted = frame[name], expected.get(keys[name], pl.String())
            if kind is str:
                cells = _words(cells, wanted)
            elif kind is bool or not wanted.is_numeric():
                cells = number_texts(cells) if kind is float else cells.cast(pl.String)
            columns.append(cells.alias(keys[name]))
        return pl.DataFrame(columns)


def _words(cells: pl.Series, wanted: pl.DataType) -> pl.Series:
    if wanted == pl.Enum:
        known = cells.cast(wanted, strict=False)
        if known.null_count() == cells.null_count():
            return known
    return cells.str.strip_chars().replace("", None)


def _spellings(key: str) -> str:
    forms = {json.dumps(key, ensure_ascii=escaped) for escaped in (True, False)}
    return "|".join(map(pl.escape_regex, sorted(forms)))
