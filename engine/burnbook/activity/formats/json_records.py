"""JSON (a list of objects, perhaps under one key) and JSON Lines."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, zip_longest
from typing import Any

import polars as pl

from burnbook import limits
from burnbook.activity.formats.content import size_of
from burnbook.activity.formats.grid import (
    CHUNK_CELLS,
    LINE,
    PREVIEW_ROWS,
    Grid,
    Record,
    Types,
    number_text,
    refuse,
    to_chunk,
)
from burnbook.activity.formats.json_lines import Shape
from burnbook.activity.formats.text import TextFile
from burnbook.errors import Location, quoted
from burnbook.knowledge.rulesets.remarks import Notice

_Objects = Iterable[tuple[int, Any]]  # each with its number

_SHAPE_LINES = 100


def looks_like_json(sample: str) -> bool:
    return re.match(r'\s*(\[\s*[{\[\]]|\{\s*["}]|[\[{]\s*\Z)', sample) is not None


def json_grid(text: TextFile) -> Grid:
    first, _, rest = text.sample.lstrip().partition("\n")
    if (
        first.startswith("{")
        and first.rstrip().endswith("}")
        and (rest.strip() or "[" not in first)
    ):
        return _LinesGrid(text)
    return _ListGrid(text)


class _JsonGrid(Grid):
    """Every key of any object is a column. The headings stand as line 0."""

    headed = typed = True

    def __init__(self, text: TextFile) -> None:
        super().__init__(text.name)
        self.text = text
        self.names: dict[str, None] = {}

    def notices(self) -> list[Notice]:
        return self.text.notices()

    def learn_names(self, objects: _Objects) -> None:
        for number, record in objects:
            if not isinstance(record, dict):
                cure = 'Give each row as an object: {"area": 100}.'
                refuse("malformed-line", "this row is not an object", cure, self.locate(number))
            if not record.keys() <= self.names.keys():
                self.names |= dict.fromkeys(record)
                self.check_size(number, list(self.names))

    def records(self, objects: _Objects) -> Iterator[Record]:
        for number, record in objects:
            cells = [cell_text(record.get(name)) for name in self.names]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                self.check_size(number, cells)
                yield number, cells

    def first_records(self, objects: _Objects) -> list[Record]:
        headings = 0, {name: name for name in self.names}
        return list(islice(self.records(chain([headings], objects)), PREVIEW_ROWS))

    def chunk(self, objects: _Objects, width: int) -> pl.DataFrame:
        rows = ((line, (cells + [""] * width)[:width]) for line, cells in self.records(objects))
        return to_chunk(rows, width)


class _ListGrid(_JsonGrid):
    def __init__(self, text: TextFile) -> None:
        super().__init__(text)
        self.objects = _whole(text)
        self.learn_names(enumerate(self.objects, 1))

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location(self.origin.file, row=line or None)

    @cached_property
    def preview(self) -> list[Record]:
        return self.first_records(enumerate(self.objects, 1))

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        objects = islice(enumerate(self.objects, 1), max(first_line - 1, 0), None)
        while some := list(islice(objects, CHUNK_CELLS // width)):
            yield self.chunk(some, width)


class _LinesGrid(_JsonGrid):
    """Polars reads the lines that have their block's shape, and the json module the rest."""

    def __init__(self, text: TextFile) -> None:
        super().__init__(text)
        self.blocks: list[tuple[int, Shape, pl.Series]] = []  # size, shape, and the lines that fit
        first = 1
        for block in text.blocks():
            lines = _lines(block, first)
            head = []
            for one in self._objects(lines.head(_SHAPE_LINES)):
                self.learn_names([one])
                head.append(one[1])
            shape = Shape.of(head)
            fits = shape.fits(lines["text"])
            self.learn_names(self._objects(lines.filter(~fits)))
            self.blocks.append((len(block), shape, fits))
            first += lines.height

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        return Location(self.origin.file, line or None)

    def _objects(self, lines: pl.DataFrame) -> Iterator[tuple[int, Any]]:
        for number, line in lines.iter_rows():
            if data := line.encode().strip():
                yield number, parsed(data, self.locate(number))

    @cached_property
    def preview(self) -> list[Record]:
        def objects() -> Iterator[tuple[int, Any]]:
            first = 1
            for block in self.text.blocks():
                yield from self._objects(lines := _lines(block, first))
                first += lines.height

        return self.first_records(objects())

    def chunks(self, first_line: int, width: int) -> Iterator[pl.DataFrame]:
        return self.typed_chunks(first_line, width, {})

    def typed_chunks(self, first_line: int, width: int, expected: Types) -> Iterator[pl.DataFrame]:
        keys = {name: str(index) for index, name in enumerate(self.names)}
        empty, first = to_chunk([], width), 1
        for block, known in zip_longest(self.text.blocks(), self.blocks):
            if not (block and known and len(block) == known[0]):
                message, cure = "the file changed while it was read", "Run it again."
                refuse("unreadable-file", message, cure, self.locate())
            _, shape, fits = known
            numbers = pl.int_range(first, first + len(fits), dtype=pl.Int64, eager=True)
            parts, types = [], expected
            if not fits.all():
                lines, types = _lines(block, first), {}
                parts.append(self.chunk(self._objects(lines.filter(~fits)), width))
                block = lines["text"].filter(fits).str.join("\n").item().encode()
            if fits.any():
                cells = shape.read(block, keys, types)
                is_filled = pl.any_horizontal(pl.exclude(LINE).is_not_null())
                parts.append(cells.with_columns(numbers.filter(fits).alias(LINE)).filter(is_filled))
            chunk = pl.concat(parts, how="diagonal").sort(LINE) if len(parts) > 1 else parts[0]
            absent = [
                pl.lit(None, pl.String).alias(key) for key in empty.columns if key not in chunk
            ]
            yield (
                chunk.with_columns(absent).select(empty.columns).filter(pl.col(LINE) >= first_line)
            )
            first += len(fits)


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip().encode(errors="replace").decode()  # JSON can spell half a character
    if isinstance(value, float):
        return number_text(value)
    return "" if value is None else json.dumps(value)


def _lines(block: bytes, first: int) -> pl.DataFrame:
    lines = pl.read_lines(block, name="text", row_index_name=LINE)
    return lines.with_columns(pl.col(LINE).cast(pl.Int64) + first)


def whole_text(text: TextFile) -> bytes:
    if size_of(text.content) > limits.JSON_BYTES:
        message = f"a JSON file is limited to {limits.JSON_BYTES:,} bytes"
        refuse("limit", message, "Use JSON Lines, CSV or Parquet.", Location(text.name))
    return b"".join(text.blocks(any_length=True))


def _whole(text: TextFile) -> list[Any]:
    data = parsed(whole_text(text), where := Location(text.name))
    if isinstance(data, list):
        return data
    lists = [value for value in data.values() if isinstance(value, list)]
    tables = [one for one in lists if one and isinstance(one[0], dict)]
    if lists and len(tables) != 1:
        cure = 'Give one list of objects: [{"area": 100}, …].'
        refuse("unknown-format", f"the file holds {len(tables)} lists of rows", cure, where)
    return tables[0] if tables else [data]


def parsed(data: bytes, where: Location) -> Any:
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
