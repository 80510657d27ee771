"""Polars reads most lines. The cells and the errors must be those of the json module."""

import json
import random

import polars as pl
import pytest

from tests.activity.formats.making import grid_of
from tests.helpers import close

ODD_LINES = [
    "",
    "{}",
    ' {"year": 2020}',
    '{"area": 1.234, "year": 2020}',
    '{"year": 2020.0, "area": "NE"}',
    '{"year": null, "area": null, "name": " "}',
    '{"year": 123456789012345678901, "area": 1e400}',
    '{"year": -0, "area": -0.0}',
    '{"area": NaN, "name": 5, "seen": "no"}',
    '{"area": [1], "name": {"a": 1}}',
    r'{"name": "\ud83d\ude00 \ud83d \u001f"}',
    r'{"name": " \u00e9\n\"\\ \/ "}',
    '{"year": 2020, "late": 1}',
]


def rows_of(name):
    grid = grid_of(name)
    return grid.preview[0], pl.concat(grid.chunks(1, len(grid.preview[0][1]))).rows()


@pytest.mark.parametrize("seed", range(6))
def test_lines_read_as_a_list_of_the_same_objects_does(write, monkeypatch, seed):
    monkeypatch.setattr("burnbook.activity.formats.text._SAMPLE_BYTES", 12_000)
    rng = random.Random(seed)

    def line():
        area = rng.choice([rng.random() * 10 ** rng.randint(-9, 18), round(rng.random(), 3), 7])
        whole = {"year": 2020, "area": area, "name": rng.choice("aяb"), "seen": area > 1}
        record = {key: value for key, value in whole.items() if rng.random() < 0.95}
        return json.dumps(record, ensure_ascii=bool(seed % 2))

    lines = [line() for _ in range(600)]
    for odd in ODD_LINES * (seed > 0):
        lines.insert(rng.randrange(1, 600), odd)
    as_list = f"[{','.join(one or '{}' for one in lines)}]"
    by_line = write("fires.jsonl", "\n".join(lines).encode())
    assert rows_of(by_line) == rows_of(write("fires.json", as_list.encode()))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('{"area": 1, "area": 2}', "an object has 'area' twice"),
        ('{"area": 1,}', "not valid JSON"),
        ('{"area": 01}', "not valid JSON"),
        ('{"area": 1', "not valid JSON"),
        ('{"area": 1} {"area": 2}', "not valid JSON"),
        ("[1]", "this row is not an object"),
        ('{"area": true}', "area is 'true'"),
        ('{"area": -1.5}', "area is -1.5"),
        (f'{{"area": 1, "name": "{"x" * 100_001}"}}', "a cell is longer"),
    ],
    ids=lambda text: text[:25],
)
def test_a_bad_line_among_many_good_ones(run, line, words):
    good = '{"area": 1.5, "name": "a"}\n' * 300
    assert f"fires.jsonl:301: {words}" in run(f"{good}{line}\n{good}", name="fires.jsonl", status=2)


def test_later_blocks_come_as_numbers_and_add_up_the_same(run, small_blocks):
    text = "".join(f'{{"year": {2020 + n % 2}, "area (ha)": {n}.125}}\n' for n in range(40))
    groups = run(text, "--by", "year", name="fires.jsonl")["groups"]
    assert [(one["by"]["year"], one["totals"]["CO"]["value"]) for one in groups] == [
        (2020, close(382.5 * 3000)),
        (2021, close(402.5 * 3000)),
    ]
