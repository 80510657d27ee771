"""Generated tables: no planted aggregate counts in silence, and no plain table is refused."""

import math
import os
import random
from itertools import pairwise

import pytest

import burnbook

SEEDS = range(int(os.environ.get("BURNBOOK_SEEDS", 40)))


def names(rng, count):
    found = set()
    while len(found) < count:
        found.add("".join(rng.choice("bdgklmnrvz") + rng.choice("aeiou") for _ in range(4)).title())
    return rng.sample(sorted(found), count)


def amounts(rng, count, years, digits):
    """Places of unlike size, in years that are good or bad for all."""
    levels = [rng.lognormvariate(0, 0.5) for _ in range(years)]
    noise = rng.choice([0.1, 0.5, 1])
    sizes = [rng.lognormvariate(6.5, 1) for _ in range(count)]
    return [
        [round(size * one * rng.lognormvariate(0, noise), digits + 2) for one in levels]
        for size in sizes
    ]


def added(rows):
    return [sum(column) for column in zip(*rows, strict=True)]


def planted(rng, leaves, shape):
    """Each row with whether it is a sum, in the table's order."""
    rows = [(one, False) for one in leaves]
    if shape == "whole":
        rows.insert(rng.choice([0, len(rows), rng.randrange(len(rows))]), (added(leaves), True))
    elif shape == "subset":
        some = rng.sample(leaves, rng.randint(2, min(len(leaves) - 1, 8)))
        rows.insert(rng.randrange(len(rows)), (added(some), True))
    elif shape != "none":
        cuts = sorted(
            {0, len(leaves), *range(0, len(leaves) - 1, rng.randint(2, len(leaves) // 2))}
        )
        first, rows = rng.random() < 0.5, []
        for start, end in pairwise(cuts):
            block = [(one, False) for one in leaves[start:end]]
            block.insert(0 if first else len(block), (added(leaves[start:end]), True))
            rows += block
        if shape == "nested":
            rows.insert(rng.choice([0, len(rows)]), (added(leaves), True))
    return rows


def outcome(library, write, text, mapping=None):
    try:
        run = library.method("emep-11b/tier1").run(write("table.csv", text), mapping=mapping)
    except burnbook.InputError as error:
        assert {one.code for one in error.problems} == {"aggregate"}, text
        return "refused", error.problems[-1].cure
    return ("warned" if run.warnings else "silent"), run.activity[0]["value"]


def saved(rng, rows, labels, digits):
    years = range(2001, 2001 + len(rows[0]))
    cells = [[f"{value:.{digits}f}" for value in row] for row in rows]
    if len(years) > 1 and rng.random() < 0.5:
        lines = [",".join([label, *row]) for label, row in zip(labels, cells, strict=True)]
        wide = {"values": "area", "unit": "ha", "as": "year", "columns": "years"}
        return "\n".join([",".join(["Place", *map(str, years)]), *lines]), {"wide": wide}
    long = [
        (year, label, row[at])
        for label, row in zip(labels, cells, strict=True)
        for at, year in enumerate(years)
    ]
    long.sort(key=lambda line: line[0] * (len(rows) % 2))
    return "\n".join(["Year,Place,Area (ha)", *(",".join(map(str, line)) for line in long)]), {}


@pytest.mark.parametrize("shape", ["whole", "blocks", "nested", "subset"])
def test_no_planted_aggregate_counts_in_silence(library, write, shape):
    for seed in SEEDS:
        rng = random.Random(f"{shape} {seed}")
        years, digits = (
            rng.choice([3, 6, 20] if shape == "subset" else [1, 2, 5, 20]),
            rng.choice([0, 1, 2]),
        )
        leaves = amounts(rng, rng.randint(4, 12 if shape == "subset" else 30), years, digits)
        rows = planted(rng, leaves, shape)
        labels = names(rng, len(rows))
        text, mapping = saved(rng, [row for row, _ in rows], labels, digits)
        verdict, cure = outcome(library, write, text, mapping)
        assert verdict in (
            ("refused", "warned") if years == 1 or shape == "subset" else ("refused",)
        ), text
        if verdict == "refused" and years > 2:
            sums = [label for label, (_, is_sum) in zip(labels, rows, strict=True) if is_sum]
            assert [label for label in labels if label in cure] == sums, text
            verdict, area = outcome(
                library, write, text, mapping | {"where": {"Place": {"not": sums}}}
            )
            expected = math.fsum(float(f"{one:.{digits}f}") for row in leaves for one in row)
            assert (verdict, area) == ("silent", pytest.approx(expected)), text


def test_a_table_of_places_without_aggregates_is_never_refused(library, write):
    verdicts = []
    for seed in SEEDS:
        rng = random.Random(seed)
        digits = rng.choice([0, 1, 2])
        rows = amounts(rng, rng.randint(3, 60), rng.choice([1, 2, 5, 20]), digits)
        verdicts.append(
            outcome(library, write, *saved(rng, rows, names(rng, len(rows)), digits))[0]
        )
    assert "refused" not in verdicts
    assert verdicts.count("warned") <= len(verdicts) * 0.05


@pytest.mark.parametrize("kind", ["named", "numbered", "dated", "by district"])
def test_a_list_of_fires_raises_no_alarm(library, write, kind):
    verdicts = []
    for seed in SEEDS:
        rng = random.Random(f"{kind} {seed}")
        count, digits = rng.choice([5, 12, 40, 300]), rng.choice([0, 1, 2])
        districts, lines = names(rng, 6), ["Fire,Year,Area (ha),Crews"]
        for number, name in enumerate(names(rng, count), 1):
            area = max(round(rng.lognormvariate(1, 2), digits), 10**-digits)
            area = rng.choice([0.5, 1, 2, 5, 10]) if rng.random() < 0.3 else area
            label = {
                "named": name,
                "numbered": f"F{number}",
                "dated": f"2020-07-{rng.randint(10, 31)}",
            }
            first = label.get(kind) or rng.choice(districts)
            lines.append(f"{first},{rng.choice([2020, 2021])},{area},{rng.randint(1, 9)}")
        verdicts.append(outcome(library, write, "\n".join(lines))[0])
    assert "refused" not in verdicts
    assert verdicts.count("warned") <= len(verdicts) * 0.05
