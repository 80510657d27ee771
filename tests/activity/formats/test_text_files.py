import csv
import io
import random

import pytest

from tests.helpers import close, codes

RUSSIAN = "Год;Площадь, га\n2020;1200,5\n2021;30\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(hectares, encoding, line_end):
    assert hectares(RUSSIAN.replace("\n", line_end).encode(encoding)) == 1230.5


def test_a_code_page_is_named_and_can_be_overridden(run):
    content = "Région,Area (ha)\nCôte,1\n".encode("cp1252")
    data = run(content, "--by", "Région")
    assert data["groups"][0]["by"] == {"Région": "Côte"}
    assert "cp1252" in data["warnings"][0]["message"]
    greek = run(
        "Νομός,Area (ha)\nΑττική,1\n".encode("cp1253"), "--encoding", "cp1253", "--by", "Νομός"
    )
    assert (greek["groups"][0]["by"], greek["warnings"]) == ({"Νομός": "Αττική"}, [])


@pytest.mark.parametrize(
    "content",
    [
        "year,area (ha)\n2020,1200.5\n2021,30",
        "year\tarea (ha)\n2020\t1200.5\n2021\t30\n",
        "year|area (ha)\n2020|1200.5\n2021|30\n",
        "sep=;\nyear;area (ha)\n2020;1200,5\n2021;30\n",
        '"year","area (ha)"\n"2020","1,200.5"\n"2021","30"\n',
        "year;area (ha)\n2020;1.200,5\n2021;30\n",
        "year;area (ha)\n2020;1 200,5\n2021;30\n",
        "year;area (ha)\n2020;1\xa0200,5\n2021;30\n",
        "year;area (ha)\n2020;1'200.5\n2021;30\n",
        "year;area (ha)\n2020;1.200\n2021;30,5\n",
        'year,area (ha)\n2020,"1,200"\n2021,30.5\n',
        'year,area (ha)\n"2,020",1.2005E+03\n2021.0,30\n',
        " YEAR , AREA  (HA) \n 2020 , 1200.5 \n 2021 , 30\n",
        'year, "area (ha)"\n2020, "1200.5" \n2021, 30\n',
        "year,area (ha),,\n2020,1200.5,,\n,,,\n\n2021,30,,\n",
        "year,area (ha)\n2020,1200.5,\n2021,30,\n",
        "year,area (ha),\n2020,1200.5\n2021,30\n",
        ",year,area (ha)\n0,2020,1200.5\n1,2021,30\n",
        'note,area (ha)\n"two\nlines, and ""quotes""",1200.5\n5" pipe,30\n',
        "area (ha)\n1200,5\n30\n",
        "year,area (ha)\n2020,1.200E+03\n2021,3.05E+01\n",
        "year,area （ha）\n,-\n2020,1200.5\n2021,30\n",
        "Площадь, га\n1200,5\n30,0\n",
        "area\n1200.5 ha\n0.3 km2\n",
        "Burnt area\nIssued 2022\n\nyear,area (ha)\n2020,1200.5\n2021,30\n",
        "Burnt area,\nyear,area (ha)\n2020,1200.5\n2021,30\n",
        "year,area\n,ha\n2020,1200.5\n2021,30\n",
        "year,Fires,\n,number,area (ha)\n2020,4,1200.5\n2021,2,30\n",
        ",Burnt (km2),\nyear,area,fires\n2020,12.005,1\n2021,0.3,1\n",
    ],
)
def test_the_same_table_saved_another_way(run, content):
    data = run(content.encode())
    assert data["totals"]["CO"]["value"] == close(1230.5 * 3000)
    assert data["warnings"] == []


@pytest.mark.parametrize(
    ("heading", "area"),
    [
        ("Area (m2)", 1e-4),
        ("Area [ha]", 1),
        ("Burned area km²", 100),
        ("area_km2", 100),
        ("AreaKm2", 100),
        ("Area in acres", 0.40468564224),
        ("Area (stremmata)", 0.1),
        ("Area (1000 ha)", 1000),
        ("Area ('000 hectares)", 1000),
        ("Area (sq. km)", 100),
        ("Площадь, тыс. га", 1000),
        ("Площадь, кв. км", 100),
        ("Площадь, пройденная огнем, га", 1),
    ],
)
def test_the_unit_in_a_heading(hectares, heading, area):
    assert hectares(f"year;{heading}\n2020;1\n") == close(area)


def test_an_assumed_unit_is_reported_and_a_flag_settles_it(run, hectares):
    assert "so ha is assumed" in run("area\n1\n")["warnings"][0]["message"]
    assert hectares("area\n1\n", "--unit", "area=km2") == 100
    assert codes(run("area (ha)\n1\n", "--unit", "area=km2")["warnings"]) == ["unit-overridden"]


def test_a_unit_column(run, hectares):
    assert hectares("area,unit\n1,km2\n5,ha\n10000,m²\n") == close(106)
    error = run("area,unit\n1,km2\n5,t\n7,\n", status=2)
    assert "fires.csv:3" in error
    assert "fires.csv:4" in error


@pytest.mark.parametrize(
    ("content", "words", "flags", "area"),
    [
        ('year,area (ha)\n2020,"1,234"\n', "could be 1.234 or 1234", ["--decimal", "point"], 1234),
        ("year;area (ha)\n2020;1,234\n", "--decimal", ["--decimal", "comma"], 1.234),
        ("year;area (ha)\n2020;1.234\n", "--decimal", ["--decimal", "comma"], 1234),
        (
            "year;area (ha)\n2020;1.5\n2021;1,5\n",
            "the decimal marks differ",
            ["--decimal", "comma"],
            3,
        ),
        (
            "area (ha),burnt area (ha)\n1,2\n",
            "2 columns could be area",
            ["--map", "area=burnt area"],
            2,
        ),
        ("area (ha),area (ha)\n1,2\n", "#1", ["--map", "area=#2"], 2),
        ("date,area (ha)\n03/08/2021,1\n", "could be swapped", ["--dates", "dmy"], 1),
        ("year,area (dunam)\n2020,1\n", "--unit area=UNIT", ["--unit", "area=daa"], 0.1),
        (
            "Fires (thousand ha)\nyear,area\n2020,1\n",
            "the title says",
            ["--unit", "area=1000 ha"],
            1000,
        ),
        ("year,size (ha)\n2020,1\n", "no column gives area", ["--map", "area=size"], 1),
    ],
)
def test_ambiguity_is_refused_until_a_flag_settles_it(run, hectares, content, words, flags, area):
    assert words in run(content, status=2)
    assert hectares(content, *flags) == close(area)


def test_a_point_that_could_mark_thousands_is_reported(run):
    assert codes(run("year,area (ha)\n2020,1.234\n")["warnings"]) == ["decimal-assumed"]


def test_evidence_late_in_a_large_file_decides_its_first_rows(hectares, small_blocks):
    assert hectares("year;area (ha)\n" + "2020;1.000\n" * 50 + "2021;0,5\n") == 50_000.5


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "nothing in it"),
        (b"year,area\n", "no rows to use"),
        (b"year,area,note\n2020,1,a\n2021,2", "fires.csv:3: the line has 2 fields"),
        (b"year,area\n2020,1,5\n2021,2\n", "fires.csv:2: the line has 3 fields"),
        (b"year,area,note\n2020,1,5,a\n2021,2\n", "2 rows like this"),
        (b'note,area\n"open,1\nb,2\n', "fires.csv:2: a quotation mark is never closed"),
        (b'note,area\na,"12"3\n', "fires.csv:2: the quotation marks do not pair up"),
        ("year;area\n2020;02.июн\n2021;5-Mar\n".encode(), "looks like a date (2 rows like this)"),
        (
            "note,area\né,1\n".encode() + "é,2\n".encode("cp1252"),
            "fires.csv:3: the text is not valid utf-8",
        ),
        (b"area (t)\n1\n", "cannot be converted"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"\x1f\x8b\x08", "archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1 cut short", "damaged"),
        (b"area" + b",c" * 2001 + b"\n", "more than 2,000 columns"),
        (b"area,note\n1," + b"x" * 100_001 + b"\n", "longer than 100,000 characters"),
        (
            b"area,note\n" + b"1,x\n" * 70_000 + b"1," + b"x" * 200_000 + b"\n",
            "fires.csv:70002: a cell is longer",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_with_the_cause(run, content, words):
    assert words in run(content, status=2)


@pytest.mark.parametrize("seed", range(5))
def test_any_saving_keeps_the_sum_and_the_line_numbers(run, hectares, small_blocks, seed):
    rng = random.Random(seed)
    text = io.StringIO()
    writer = csv.writer(
        text, delimiter=rng.choice(",;\t"), quoting=rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    )
    areas = [rng.randint(0, 999) for _ in range(40)]
    writer.writerow(["note", "area (ha)"])
    for area in areas:
        writer.writerow([rng.choice(["a", "", 'say "a"', "a\nb", "a,b;c", "пожар"]), area])
        text.write("\r\n" * (rng.random() < 0.1))
    assert hectares(text.getvalue().encode()) == sum(areas)
    line = text.getvalue().count("\n") + 1
    writer.writerow(["last", "oops"])
    assert f"fires.csv:{line}: area is 'oops'" in run(text.getvalue().encode(), status=2)


def test_standard_input_and_several_files(cli_json, cli, write):
    other = write("b.csv", "Площадь, км2;Год\n1;2020\n")
    data = cli_json(
        "run", "emep-11b/tier1", "-", other, "--by", "year", stdin="year,area (ha)\n2020,5\n"
    )
    assert [(one["by"], one["totals"]["CO"]["value"]) for one in data["groups"]] == [
        ({"year": 2020}, 315_000)
    ]
    assert "given twice" in cli("run", "emep-11b/tier1", other, f"./{other}", status=2).stderr
