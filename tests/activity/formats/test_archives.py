import bz2
import gzip
import lzma
import struct
import tempfile
from pathlib import Path

import polars as pl
import pytest

from tests.activity.formats.making import grid_of, xlsx, zipped
from tests.helpers import codes

TABLE = b"year,area (ha)\n2020,100\n2021,300\n"


def workbook():
    heading = '<row><c t="inlineStr"><is><t>area (ha)</t></is></c></row>'
    return Path(xlsx(f"{heading}<row><c><v>400</v></c></row>")).read_bytes()


def parquet():
    pl.read_csv(TABLE).write_parquet("fires.parquet")
    return Path("fires.parquet").read_bytes()


def as_zip(content):
    return Path(zipped("made.zip", {"data/fires.dat": content})).read_bytes()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, as_zip])
@pytest.mark.parametrize(
    "make", [lambda: TABLE, lambda: b'{"area (ha)": 100}\n{"area (ha)": 300}', workbook, parquet]
)
def test_any_format_in_any_archive(hectares, pack, make):
    assert hectares(pack(make()), name="fires.packed") == 400


def test_side_files_are_passed_over(run):
    others = ["__MACOSX/._fires.csv", "docs/", "README.txt", "Licence.txt", "map.pdf", ".DS_Store"]
    data = run(None, name=zipped("fires.zip", {**dict.fromkeys(others, "a"), "fires.csv": TABLE}))
    assert (data["counts"]["used"], data["warnings"]) == (2, [])


def test_several_tables_are_chosen_from_like_sheets(run, hectares):
    name = zipped("fires.zip", {"a.csv": TABLE, "b.csv": TABLE + b"2022,oops\n", "c.xls": b"\0"})
    assert hectares(None, "--sheet", "a.csv", name=name) == 400
    assert "fires.zip/b.csv:4: area" in run(None, "--sheet", "b.csv", name=name, status=2)
    assert "fires.zip/c.xls" in run(None, name=name, status=2)
    name = zipped("fires.zip", {"a.csv": TABLE, "b.xlsx": workbook()})
    assert "a.csv, b.xlsx" in run(None, name=name, status=2)
    name = zipped("fires.zip", {"a.csv": TABLE, "flags.csv": "flag,meaning\nE,estimated\n"})
    assert codes(run(None, name=name)["warnings"]) == ["sheet-chosen"]


def test_a_line_with_too_many_fields_is_bad_in_one_of_several_tables(run):
    name = zipped("fires.zip", {"a.csv": "year,area (ha)\n2020,1,5\n2021,2,5\n", "b.csv": TABLE})
    assert "a.csv:2: the line has 3 fields" in run(None, "--sheet", "a.csv", name=name, status=2)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(TABLE + b"2022,oops\n"), "fires.packed:4: area is 'oops'"),
        (gzip.compress(TABLE)[:-9], "archive is damaged"),
        (gzip.compress(gzip.compress(gzip.compress(TABLE))), "more than 2 deep"),
        (gzip.compress(bytes(257) + b"ustar\0"), "Unpack it"),
        (b"PK\x05\x06" + bytes(18), "holds no table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_with_the_cause(run, content, words):
    assert words in run(content, name="fires.packed", status=2)


def test_the_limit_holds_whatever_the_header_says(run, monkeypatch):
    monkeypatch.setattr("burnbook.limits.UNPACKED_ARCHIVE_BYTES", 1000)
    large = TABLE + b"2022,1\n" * 1000
    for content in (gzip.compress(large) + gzip.compress(b""), as_zip(large)):
        assert "unpacks to over 1,000 bytes [limit]" in run(content, name="fires.gz", status=2)
    lying = bytearray(as_zip(large))
    struct.pack_into("<I", lying, lying.rindex(b"PK\x01\x02") + 24, len(TABLE))
    assert "damaged" in run(bytes(lying), name="fires.zip", status=2)


def test_no_file_is_left_behind(write, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    grid = grid_of(write("fires.gz", gzip.compress(TABLE)))
    assert (len(grid.preview), list(scratch.iterdir())) == (3, [])
