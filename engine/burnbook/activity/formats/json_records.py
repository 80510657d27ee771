"""JSON (a list of objects, perhaps under one key) and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from burnbook import limits
from burnbook.activity.formats.grid import Grid, Record, RecordGrid, number_text, refuse
from burnbook.activity.formats.text import TextFile
from burnbook.errors import Location, quoted
from burnbook.knowledge.rulesets.model import Notice

_Objects = Callable[[], Iterator[tuple[int, Any]]]


def looks_like_json(sample: str) -> bool:
    return re.match(r'\s*(\[\s*[{\[\]]|\{\s*["}]|[\[{]\s*\Z)', sample) is not None


def json_grid(text: TextFile) -> Grid:
    first, _, rest = text.sample.lstrip().partition("\n")
    if (
        first.startswith("{")
        and first.rstrip().endswith("}")
        and (rest.strip() or "[" not in first)
    ):
        return _JsonGrid(text, lambda: _lines(text), by_line=True)
    records = _whole(text)
    return _JsonGrid(text, lambda: enumerate(records, 1), by_line=False)


class _JsonGrid(RecordGrid):
    headed = True

    def __init__(self, text: TextFile, objects: _Objects, *, by_line: bool) -> None:
        super().__init__(self._table, text.name)
        self.text, self.objects, self.by_line = text, objects, by_line
        self.names: dict[str, None] = {}
        for number, record in objects():
            if not isinstance(record, dict):
                cure = 'Give each row as an object: {"area": 100}.'
                refuse("malformed-line", "this row is not an object", cure, self.locate(number))
            if not record.keys() <= self.names.keys():
                self.names |= dict.fromkeys(record)
                self.check_size(number, list(self.names))

    def notices(self) -> list[Notice]:
        return self.text.notices()

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return (
            Location(self.file, line or None)
            if self.by_line
            else Location(self.file, row=line or None)
        )

    def _table(self) -> Iterator[Record]:
        yield 0, [_text(name) for name in self.names]
        for number, record in self.objects():
            yield number, [_text(record.get(name)) for name in self.names]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip().encode(errors="replace").decode()  # JSON can spell half a character
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else json.dumps(value)


def _lines(text: TextFile) -> Iterator[tuple[int, Any]]:
    lines = (line for block in text.blocks() for line in block.split(b"\n")[:-1])
    for number, line in enumerate(lines, 1):
        if line.strip():
            yield number, _parse(line, Location(text.name, number))


def _whole(text: TextFile) -> list[Any]:
    where = Location(text.name)
    if text.path.stat().st_size > limits.JSON_BYTES:
        message = f"a JSON file is limited to {limits.JSON_BYTES:,} bytes"
        refuse("limit", message, "Use JSON Lines, CSV or Parquet.", where)
    data = _parse(b"".join(text.blocks(any_length=True)), where)
    if isinstance(data, list):
        return data
    lists = [value for value in data.values() if isinstance(value, list)]
    tables = [one for one in lists if one and isinstance(one[0], dict)]
    if lists and len(tables) != 1:
        cure = 'Give one list of objects: [{"area": 100}, …].'
        refuse("unknown-format", f"the file holds {len(tables)} lists of rows", cure, where)
    return tables[0] if tables else [data]


def _parse(data: bytes, where: Location) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            name = Counter(name for name, _ in pairs).most_common(1)[0][0]
            refuse("duplicate-key", f"an object has {quoted(name)} twice", "Remove one.", where)
        return record

    cure = "Correct it. If the file was cut short, get it again."
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = Location(where.file, where.line or error.lineno)
        refuse("malformed-line", f"not valid JSON: {error.msg}", cure, place)
    except (RecursionError, ValueError):
        refuse("limit", "the JSON is nested too deeply, or has too long a number", cure, where)
