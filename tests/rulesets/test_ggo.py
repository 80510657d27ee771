import random
from pathlib import Path

import polars as pl
import pytest

import burnbook
from tests.helpers import close, codes, ond86, problems_of, validate

NAMES = (
    "emission_rate",
    "height",
    "diameter",
    "exit_speed",
    "overheat",
    "stratification",
    "settling",
)
BOILER = dict(zip(NAMES, (12, 35, 1.4, 7, 100, 200, 1), strict=True))
PILE = (3000 / (8 * 3600), 2, 0, 0, 0, 140, 3)


@pytest.fixture
def dispersion(library):
    return library.method("ggo/dispersion")


def random_stack(rng):
    outflow = (
        10 ** rng.uniform(-1, 0.7),
        10 ** rng.uniform(-0.5, 1.5),
        rng.choice([0, 0.3, 5, 50, 300]),
    )
    return (rng.uniform(0.1, 50), 10 ** rng.uniform(0, 2), *outflow, 160, rng.choice([1, 2, 3]))


@pytest.mark.parametrize(
    ("given", "kg", "g_per_s"),
    [
        ({"wood_burnt": 10, "ash_content": 0.5}, 25, 25 / 28.8),
        ({"wood_burnt": 10, "ash_content": "0.5 %", "piles": 25}, 625, 625 / 28.8),
        ({"wood_burnt": 1}, 3, 3 / 28.8),
        ({"wood_burnt": 1, "wood": "сосна", "captured": 0.2, "duration": "30 min"}, 1.4, 1.4 / 1.8),
    ],
)
def test_fly_ash(library, given, kg, g_per_s):
    result = library.method("ggo/fly-ash").evaluate(given)
    assert (result["fly_ash"].value, result["fly_ash_rate"].value) == close((kg, g_per_s))


def test_the_printed_boiler(dispersion):
    result = dispersion.evaluate(BOILER)
    assert (round(result["max_concentration"].value, 2), round(result["max_distance"].value)) == (
        0.19,
        430,
    )
    assert result["concentration"].notation == "NE"
    table = dispersion.evaluate_table(
        pl.DataFrame({"distance": [100, 200, 400, 1000, 3000]}), BOILER
    )
    falls = table["concentration"] / table["max_concentration"]
    assert falls.to_list() == pytest.approx([0.232, 0.633, 0.999, 0.664, 0.154], abs=0.001)


def test_the_region_gives_the_stratification(dispersion):
    without = {name: value for name, value in BOILER.items() if name != "stratification"}
    result = dispersion.evaluate(
        without | {"region": "Бурятия", "distance": 400, "substance": "CO", "background": 1}
    )
    assert result["max_concentration"].value == close(
        dispersion.evaluate(BOILER)["max_concentration"].value * 250 / 200
    )
    assert result["share_of_limit"].value == close((result["concentration"].value + 1) / 5)
    assert "Give stratification or region" in problems_of(dispersion.evaluate, without)[0].cure


def test_every_branch_equals_a_second_implementation(dispersion):
    rng, branches = random.Random(86), set()
    for _ in range(400):
        stack = random_stack(rng)
        cm, xm, um, branch = ond86.source(*stack)
        x, y, u = (
            xm * 10 ** rng.uniform(-1, 1.7) * rng.choice([1, 1, 1, -1]),
            rng.uniform(-1, 1) * xm,
            um * 10 ** rng.uniform(-1, 1),
        )
        given = dict(zip(NAMES, stack, strict=True)) | {
            "distance": float(x),
            "offset": float(y),
            "wind_speed": float(u),
        }
        result = dispersion.evaluate(given)
        expected = [cm, xm, um, float(ond86.concentration(stack, x, y, u))]
        assert [one.value for one in result.values()][:4] == close(expected, 1e-9)
        tripled = dispersion.evaluate(given | {"emission_rate": stack[0] * 3})
        assert tripled["concentration"].value == close(3 * result["concentration"].value)
        branches.add(branch)
    assert len(branches) == 6


def test_no_step_where_the_branches_of_r_p_and_s1_join(dispersion):
    rng = random.Random(7)
    for _ in range(40):
        given = dict(zip(NAMES, random_stack(rng), strict=True))
        source = dispersion.evaluate(given)
        xm, um = source["max_distance"].value, source["dangerous_wind"].value
        x = xm * rng.uniform(0.2, 7)
        for distance, speed, moving in ((x, um / 4, 1), (x, um, 1), (xm, um, 0), (8 * xm, um, 0)):
            below, above = (
                dispersion.evaluate(
                    given
                    | {
                        "distance": distance * (1 if moving else side),
                        "wind_speed": speed * (side if moving else 1),
                    }
                )["concentration"].value
                for side in (1 - 1e-9, 1 + 1e-9)
            )
            assert above == close(below, 0.025)


def test_a_source_with_no_outflow_in_both_paths(dispersion):
    given = dict(zip(NAMES, PILE, strict=True)) | {"distance": 100, "wind_speed": 0.5}
    rows = [
        given,
        given | {"emission_rate": 25 / 28.8},
        given | {"distance": 0},
        given | {"overheat": 50},
    ]
    singly = [dispersion.evaluate(row)["concentration"].value for row in rows]
    assert singly[:3] == pytest.approx([0.139, 1.156, 0], abs=0.0005)
    assert dispersion.evaluate_table(pl.DataFrame(rows))["concentration"].to_list() == close(singly)
    assert "A cold source with a weak plume." in str(dispersion.evaluate(given).trace)


def test_concentrations_are_not_totalled(cli_json, write):
    path = write("stacks.csv", ",".join(BOILER) + "\n" + ",".join(map(str, BOILER.values())) + "\n")
    assert cli_json("run", "ggo/dispersion", path)["totals"] == {}


GRID = [complex(x, y) for x in range(-80, 81, 40) for y in range(-80, 81, 40)]


@pytest.mark.parametrize(
    ("given", "stack", "piles", "half"),
    [
        ({}, PILE, GRID, 100),
        (
            {"piles": 3, "area": 1, "wood_burnt": 5},
            (5 * PILE[0], *PILE[1:]),
            [-25 - 25j, 25 - 25j, 25j],
            50,
        ),
        (
            {
                "piles": 4,
                "area": 1,
                "wood_burnt": 300,
                "height": 20,
                "diameter": 1,
                "exit_speed": 2,
                "overheat": 200,
            },
            (300 * PILE[0], 20, 1, 2, 200, 140, 3),
            [-25 - 25j, 25 - 25j, -25 + 25j, 25 + 25j],
            50,
        ),
    ],
)
def test_the_site_against_brute_force(library, given, stack, piles, half):
    result = library.method("ggo/slash-site").evaluate(given)
    for distance in (0, 100, 500):
        brute = ond86.worst_round_site(stack, piles, half, distance)
        assert 0.997 * brute <= result[f"concentration_{distance}m"].value <= 1.02 * brute
    assert ond86.worst_round_site(stack, piles, half, result["safe_distance"].value) == close(
        0.5, 0.015
    )


def test_the_sites_trace_shows_the_wind_and_how_the_piles_add_up(library):
    result = library.method("ggo/slash-site").evaluate({})
    validate(trace := result.trace.to_dict(), "trace")
    wind, *piles = (trace["steps"][name] for name in trace["steps"]["all piles at 100 m"]["uses"])
    assert wind["value"] == result["worst_wind_speed"].value
    assert (len(piles), sum(pile["value"] for pile in piles)) == (
        25,
        close(result["concentration"].value),
    )
    assert trace["steps"][piles[0]["uses"][0]]["value"] == close(piles[0]["value"])
    assert "A cold source with a weak plume." in result.trace.to_text("safe_distance")


def test_a_site_that_is_always_or_never_safe(library):
    method = library.method("ggo/slash-site")
    assert method.evaluate({"wood_burnt": 0.01})["safe_distance"].value == 0
    assert method.evaluate({"background": 0.5, "piles": 1})["safe_distance"].notation == "NE"
    assert codes(problems_of(method.evaluate, {"piles": 201})) == ["limit"]


def test_a_dated_pack_reaches_the_dispersion_inside_the_site(library):
    Path("p.yaml").write_text(
        "format: 1\npack: p\nchanges:\n  - {ruleset: ggo, step: r, formula: 0, years: {from: "
        "2020}, source: Illustrative, reason: So.}\n"
    )
    method = burnbook.load(["p.yaml"]).method("ggo/slash-site")
    default = library.method("ggo/slash-site").evaluate({"piles": 1})["concentration"].value
    results = [method.evaluate({"piles": 1, "year": year}) for year in (2019, 2020)]
    assert [one["concentration"].value for one in results] == [close(default), 0]
    assert results[1].warnings == ()


@pytest.mark.parametrize(
    ("winds", "warns"),
    [
        ({"wind_speed": 0.2}, True),
        ({"wind_speed": 0.5}, False),
        ({"wind_speed": 40}, True),
        ({"wind_speed": 9, "max_wind_speed": 10}, False),
    ],
)
def test_winds_outside_the_norm(winds, warns, library):
    method = library.method("ggo/dispersion")
    result = method.evaluate(method.describe()["examples"][0] | {"distance": 100} | winds)
    assert [one.code for one in result.warnings] == ["wind-outside-norm"] * warns
