"""A later block of a large file is parsed straight into types. It must read as the first does."""

import random

import pytest

ODD_LINES = [
    "",
    "2020,boreal",
    "2020,boreal,1.5,7",
    "2020,boreal,1.5,",
    "2020,boreal,",
    ",boreal,2.5",
    "2020,,2.5",
    "Total,,99.5",
    "2020,Total,99.5",
    "2020, Boreal Forest ,2.5",
    '"2020","boreal","1,200.5"',
    "2020.0,boreal,1e3",
    "2020,boreal,NE",
    "2020,boreal,NULL",
    "2020,boreal,nan",
    "2020,boreal,-1.5",
    "2020,boreal,2 km2",
    "2020,tundra,2.5",
    "20,boreal,2.5",
]


@pytest.mark.parametrize("seed", range(len(ODD_LINES)))
def test_a_file_reads_the_same_in_many_blocks_as_in_one(run, request, seed):
    rng = random.Random(seed)
    areas = rng.choice([["1.5", "20.25", "3"], ["1", "20"]])
    lines = [
        f"{rng.choice((2020, 2021))},{rng.choice(('boreal', 'temperate'))},{rng.choice(areas)}"
        for _ in range(80)
    ]
    for odd in (ODD_LINES[seed], ODD_LINES[seed], rng.choice(ODD_LINES)):
        lines.insert(rng.randint(10, 79), odd)
    content = "\n".join(["year,biome,area (ha)", *lines])

    def read():
        data = run(content, "--by", "year", "--skip-invalid", method="emep-11b/tier2")
        totals = [(group["by"], group["rows"], group["totals"]["CO"]) for group in data["groups"]]
        warnings = [(one["code"], one.get("rows"), one.get("first")) for one in data["warnings"]]
        return totals, data["counts"], warnings

    whole = read()
    request.getfixturevalue("small_blocks")
    assert read() == whole


def test_a_doubtful_point_in_a_later_block_is_still_refused(run, small_blocks):
    content = "year;area (ha)\n" + "2020;15\n" * 50 + "2020;1.234\n"
    assert "fires.csv:52" in run(content, status=2)
