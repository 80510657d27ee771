"""The query that sums a large file must say what the careful reader says, or give way to it."""

import json
import math
import random

import pytest

import burnbook
from burnbook import Uncertainty
from burnbook.activity.formats import delimited
from tests.helpers import close, method_from, pack

HEAD = "region,year,biome,area (ha)"
ODD_LINES = [
    "",
    "north,2020,boreal",
    "north,2020,boreal,1.5,7",
    "north,2020,boreal,1.5,",
    "north,2020,boreal,",
    "north,,boreal,2.5",
    "Total,2020,boreal,99.5",
    "east,2020,boreal,2.5",
    "north,2020, Boreal Forest ,2.5",
    '"north","2020","boreal","1,200.5"',
    '"north\nnorth,2020,boreal,1.5\n",2020,boreal,1.5',
    "north,2020,boreal,1.5\rnorth,2020,boreal,7.5",
    "north,2020,boreal,NE",
    "north,2020,boreal,nan",
    "north,2020,boreal,inf",
    "north,2020,boreal,-1.5",
    "north,2020,boreal,1e300",
    "north,1999,boreal,1e-30",
    "north,2020,boreal,2 km2",
    "north,2020,boreal,1.5\0",
    "north,2020,tundra,2.5",
    "north,20,boreal,2.5",
]


@pytest.fixture
def answers(monkeypatch):
    """What each query gave. Files of a few thousand rows count as large."""
    monkeypatch.setattr("burnbook.activity.formats.text.BLOCK_BYTES", 8_000)
    monkeypatch.setattr("burnbook.limits.AGGREGATE_ROWS", 300)
    given, query = [], delimited.condensed

    def watched(*arguments):
        given.append(query(*arguments))
        return given[-1]

    monkeypatch.setattr(delimited, "condensed", watched)
    return given


def lines_of(seed, classes=("boreal", "temperate"), count=2_500):
    rng = random.Random(seed)
    return [
        f"{rng.choice(('north', 'south'))},{rng.choice((2020, 2021))},{rng.choice(classes)},"
        f"{rng.uniform(0, 900):.4f}"
        for _ in range(count)
    ]


def flat(data, place=""):
    if not isinstance(data, dict | list):
        return {place: data}
    parts = data.items() if isinstance(data, dict) else enumerate(data)
    return {key: one for name, part in parts for key, one in flat(part, f"{place}/{name}").items()}


def both_ways(monkeypatch, method, path, **options):
    def outcome():
        try:
            return flat(method.run(path, **options).to_dict())
        except burnbook.BurnbookError as error:
            return {"refused": str(error)}

    careful = outcome()
    monkeypatch.setattr(delimited, "_CONDENSED_BYTES", 0)
    assert outcome() == {
        key: close(one) if isinstance(one, float) else one for key, one in careful.items()
    }
    return careful


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_regular_file_is_summed_in_one_query(library, write, answers, monkeypatch, ending):
    lines = lines_of(1)
    path = write("fires.csv", ending.join([HEAD, *lines]).encode())
    method, mapping = library.method("emep-11b/tier2"), {"by": ["region", "year"]}
    both_ways(monkeypatch, method, path, mapping=mapping)
    assert answers[0].rows.height < 220
    first, second = (method.run(path, mapping=mapping).to_dict() for _ in range(2))
    assert first["activity"]["value"] == close(math.fsum(float(one.split(",")[3]) for one in lines))
    assert json.dumps(first) == json.dumps(second)


@pytest.mark.parametrize("at", [150, 2_000, 2_500])
@pytest.mark.parametrize("odd", ODD_LINES)
def test_an_odd_line_is_seen_wherever_it_stands(library, write, answers, monkeypatch, odd, at):
    lines = lines_of(at)
    lines.insert(at, odd)
    path = write("fires.csv", "\n".join([HEAD, *lines, ""]).encode())
    method = library.method("emep-11b/tier2")
    both_ways(monkeypatch, method, path, mapping={"by": ["year"]}, skip_invalid=True)


def test_a_last_row_that_sums_the_others_is_still_found(library, write, answers, monkeypatch):
    lines = [one.replace(",2021,", ",2020,") for one in lines_of(2, ["boreal"])]
    lines.append(f"north,2020,boreal,{math.fsum(float(one.split(',')[3]) for one in lines):.4f}")
    path = write("fires.csv", "\n".join([HEAD, *lines]))
    said = both_ways(monkeypatch, library.method("emep-11b/tier2"), path)
    assert answers[0] and "2502" in str(said).replace(",", "")


def test_warnings_keys_and_packs_count_every_row(write, answers, monkeypatch):
    national = pack(
        "table: tier2_factors, row: 'rice, CO', set: {factor: 0.05 kg/kg}", ruleset="emep-3f"
    )
    method = burnbook.load([national]).method("emep-3f/auto")
    lines = lines_of(3, ("wheat", "rice"), 2_000) + lines_of(4, ("wheat", "rice", "maize", "oats"))
    path = write("fields.csv", "\n".join([HEAD.replace("biome", "crop"), *lines]))
    mapping = {"by": ["crop"], "years": {"from": 2021, "to": 2021}}
    said = both_ways(monkeypatch, method, path, mapping=mapping)
    assert answers[0] and "refused" not in said


RULES = """
    inputs: {area: {unit: ha, %s}}
    methods:
      main: {source: paper, outputs: [{name: CO, formula: %s, unit: kg}], %s}
"""


@pytest.mark.parametrize(
    ("bounds", "formula", "checks"),
    [
        ("max: 1000", "area * 2 kg/ha", ""),
        ("", "'min(area, 500 ha) * 2 kg/ha'", ""),
        (
            "",
            "area * 2 kg/ha",
            "checks: [{when: 'area > 950 ha and area < 960 ha', code: odd, warn: Odd.}]",
        ),
    ],
)
def test_rows_stay_apart_where_their_size_matters(
    write, answers, monkeypatch, bounds, formula, checks
):
    lines = [one.split(",", 3)[3] for one in lines_of(5)]
    lines[2_000] = "955.5"
    path = write("fires.csv", "\n".join(["area (ha)", *lines]))
    method = method_from(RULES % (bounds, formula, checks))
    assert "refused" not in both_ways(monkeypatch, method, path)


def test_intervals_and_folders_take_every_row(library, write, answers, monkeypatch):
    monkeypatch.setattr(delimited, "_CONDENSED_BYTES", 0)
    path, method = (
        write("fires.csv", "\n".join([HEAD, *lines_of(6)])),
        library.method("emep-11b/tier2"),
    )
    method.run(path, uncertainty=Uncertainty(draws=200, activity={"area": "30% independent"}))
    method.run(path, out="saved")
    assert not answers
    assert burnbook.open_run("saved").rows().height == 2_500
