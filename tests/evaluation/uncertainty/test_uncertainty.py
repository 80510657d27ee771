"""Expected intervals are the printed ones, or come from formulas or from plain sampling."""

import math
import random

import numpy as np
import pytest

from burnbook import Uncertainty
from burnbook.evaluation.uncertainty.separable import Inseparable, SeparatingInterpreter
from tests.helpers import close, codes, method_from, problems_of

Z = 1.959964
UNBIASED = 0.895  # the median at which lognormal halves through 0.5 and 2 have a mean of 1


def fires(write, areas, name="fires.csv"):
    return write(
        name,
        "year,biome,area (ha)\n"
        + "".join(f"{2000 + n % 2},boreal,{area}\n" for n, area in enumerate(areas)),
    )


def interval(figure):
    return [figure.low, figure.high]


def one_factor(cell, formula="x * f", bounds=""):
    return method_from(f"""
        inputs: {{x: {{unit: kg}}}}
        constants:
          f: {{{cell}, source: paper{bounds}}}
          g: {{value: 3, interval: [2, 6], source: paper}}
        methods: {{main: {{source: paper, outputs: [{{name: y, formula: "{formula}", unit: kg}}]}}}}
    """)


def test_a_factor_is_drawn_once_for_all_the_rows_that_use_it(cli_json, write):
    path = fires(write, [7.46] * 1000)
    first, again, other = (
        cli_json("run", "emep-11b/tier2", path, "--by", "year", "--uncertainty", "--seed", seed)
        for seed in (1, 1, 2)
    )
    total = first["totals"]["CO"]
    assert [total["low"], total["value"], total["high"]] == close(
        [7460 * 1300, 7460 * 3900, 7460 * 12_000], 0.005
    )
    assert first["groups"][0]["totals"]["CO"]["high"] == close(total["high"] / 2)
    assert first == again
    assert first["uncertainty"]["outputs"]["CO"]["drivers"] == [
        {"name": "tier2_gases[boreal, CO].factor", "share": 1}
    ]
    assert other["totals"]["CO"]["value"] == total["value"]


def test_factors_with_no_interval_are_named(cli_json):
    data = cli_json("calc", "emep-11b/tier2-carbon", "area=1", "biome=boreal", "--uncertainty")
    monoxide = data["outputs"]["CO"]
    assert [monoxide[key] for key in ("value", "low", "high")] == [3881.25] * 3
    assert "carbon_ratios[CO].ratio" in monoxide["without_interval"]
    assert "carbon_ratios[CO].ratio" in data["uncertainty"]["outputs"]["CO"]["without_interval"]
    assert codes(data["warnings"]) == ["no-interval"]


@pytest.mark.parametrize(
    ("cell", "bounds", "expected"),
    [
        ("value: 5, interval: [0, 50]", "", [0, 50]),
        ("value: 0, interval: [0, 2]", "", [0, 2]),
        ("value: 0.8, interval: [0.5, 1.3]", ", max: 1", [0.5, 1]),
        # A lognormal with σ² = ln 2 and median 1 has a standard deviation of √2.
        (
            f"value: 1, sd: {math.sqrt(2)}",
            "",
            [math.exp(sign * Z * math.sqrt(math.log(2))) for sign in (-1, 1)],
        ),
    ],
)
def test_the_shape_of_one_factor(cell, bounds, expected):
    result = one_factor(cell, bounds=bounds).evaluate({"x": 1}, uncertainty=True)
    assert interval(result["y"]) == pytest.approx(expected, rel=0.002, abs=0.002)


def sampled(rng, value, low, high, size):
    z = rng.standard_normal(size)
    return value * np.exp(z * np.where(z < 0, math.log(value / low), math.log(high / value)) / Z)


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("x * f * g", lambda x, f, g: x * f * g),
        ("x * f + x * g + 1 kg", lambda x, f, g: x * f + x * g + 1),
        ("x / (f + g)", lambda x, f, g: x / (f + g)),
        ("sqrt(x * f * 1 kg)", lambda x, f, g: np.sqrt(x * f)),
        ("min(x * f, g * 10 kg)", lambda x, f, g: np.minimum(x * f, g * 10)),
    ],
)
@pytest.mark.parametrize("activity", [None, "x2", "x2 independent"])
def test_totals_against_plain_sampling(write, formula, function, activity):
    masses, rng, count = np.array([1, 2, 3, 5, 8, 13, 21, 34.0]), np.random.default_rng(0), 100_000
    path = write("rows.csv", "x (kg)\n" + "".join(f"{mass}\n" for mass in masses))
    options = Uncertainty(activity={"x": activity} if activity else {})
    total = (
        one_factor("value: 2, interval: [1.5, 3]", formula)
        .run(path, uncertainty=options)
        .totals["y"]
    )
    noise = (
        sampled(rng, UNBIASED, 0.5, 2, (count, 8 if activity and "independent" in activity else 1))
        if activity
        else 1
    )
    sums = function(
        masses * noise, sampled(rng, 2, 1.5, 3, (count, 1)), sampled(rng, 3, 2, 6, (count, 1))
    ).sum(axis=1)
    assert interval(total) == close(list(np.quantile(sums, [0.025, 0.975])), 0.04)


def test_a_linear_method_is_never_evaluated_pair_by_pair(library, write, monkeypatch):
    monkeypatch.setattr("burnbook.limits.SAMPLED_NUMBERS", 0)
    options = Uncertainty(activity={"area": "30% independent"})
    assert (
        library.method("emep-11b/auto")
        .run(fires(write, range(1, 500)), uncertainty=options)
        .totals["CO"]
        .high
    )
    assert codes(
        problems_of(
            one_factor("value: 2, sd: 1", "min(x * f, 1 kg)").run,
            write("x.csv", "x\n1\n"),
            uncertainty=True,
        )
    ) == ["limit"]


@pytest.mark.parametrize("name", ["emep-11b/auto", "emep-3f/auto", "fire-flux/hourly"])
def test_summing_first_equals_evaluating_every_pair(library, monkeypatch, name):
    given = {"area": 10} | {
        "emep-11b/auto": {"biome": "boreal"},
        "emep-3f/auto": {"crop": "barley"},
    }.get(name, {})
    options = Uncertainty(draws=200, activity={"area": "20%"})
    separated = library.method(name).evaluate(given, uncertainty=options)

    def give_up(self, name):
        raise Inseparable

    monkeypatch.setattr(SeparatingInterpreter, "output", give_up)
    paired = library.method(name).evaluate(given, uncertainty=options)
    for output in (output for output in separated if separated[output].value is not None):
        assert interval(paired[output]) == close(interval(separated[output]), 1e-9)


@pytest.mark.parametrize("approach", ["monte-carlo", "propagation"])
@pytest.mark.parametrize("error", ["30%", "x2", "30% by-year"])
def test_shares_that_stop_at_one_are_summed_as_every_pair_would_be(
    library, write, monkeypatch, error, approach
):
    rng = random.Random(7)
    shares = [0, 1, 0.5, 0.5, *(round(rng.random(), 2) for _ in range(40))]
    rows = (
        f"{2000 + n % 3},{rng.choice(['wheat', 'rice'])},{rng.randint(1, 900)},{share}\n"
        for n, share in enumerate(shares)
    )
    path = write("fields.csv", "year,crop,area (ha),share burnt\n" + "".join(rows))
    options = Uncertainty(approach=approach, draws=200, activity={"share_burnt": error})

    def intervals():
        run = library.method("emep-3f/tier2").run(
            path, mapping={"by": ["year"]}, uncertainty=options
        )
        return [interval(one.totals["CO"]) for one in (run, *run.groups)]

    with monkeypatch.context() as patched:
        patched.delattr("burnbook.evaluation.uncertainty.sampling.Sampler._add_pairs")
        separated = intervals()

    def give_up(self, name):
        raise Inseparable

    monkeypatch.setattr(SeparatingInterpreter, "output", give_up)
    assert separated == [close(one, 1e-9) for one in intervals()]


def test_a_branch_that_a_draw_can_change(library):
    source = {
        "emission_rate": 12,
        "height": 35,
        "diameter": 1.4,
        "exit_speed": 7,
        "overheat": 100,
        "stratification": 200,
    }
    method = library.method("ggo/dispersion")
    found = method.evaluate(source, uncertainty=Uncertainty(activity={"exit_speed": "50%"}))[
        "max_concentration"
    ]
    ends = [
        method.evaluate(source | {"exit_speed": speed})["max_concentration"].value
        for speed in (10.5, 3.5)
    ]
    assert interval(found) == close(ends, 0.002)


def test_one_rows_own_error_is_exact(library):
    options = Uncertainty(activity={"area": "x3 independent"})
    carbon = library.method("emep-11b/tier2-carbon").evaluate(
        {"area": 1, "biome": "boreal"}, uncertainty=options
    )["carbon"]
    assert interval(carbon) == close([16_875 / 3, 16_875 * 3], 0.002)


@pytest.mark.parametrize(
    ("sharing", "activity"), [("shared", 0.2), ("independent", 0.2 / math.sqrt(4))]
)
def test_error_propagation(cli_json, write, sharing, activity):
    data = cli_json(
        "run",
        "emep-11b/tier2",
        fires(write, [25] * 4),
        "--approach",
        "propagation",
        "--activity-uncertainty",
        f"area=20%:{sharing}",
    )
    expected = [
        390_000 * (1 - math.hypot(2600 / 3900, activity)),
        390_000 * (1 + math.hypot(8100 / 3900, activity)),
    ]
    assert [data["totals"]["CO"][end] for end in ("low", "high")] == close(expected, 1e-6)
    assert [one["name"] for one in data["uncertainty"]["outputs"]["CO"]["drivers"]] == [
        "tier2_gases[boreal, CO].factor",
        "area",
    ]


def test_the_order_of_rows_and_files_does_not_matter(library, write):
    rows = [
        f"{biome},{area}\n" for biome in ("boreal", "grassland", "shrubland") for area in (1, 20)
    ]
    whole = write("whole.csv", "biome,area (ha)\n" + "".join(rows))
    random.Random(0).shuffle(rows)
    halves = [write(f"{n}.csv", "biome,area (ha)\n" + "".join(rows[n::2])) for n in range(2)]
    method = library.method("emep-11b/tier2")
    assert interval(method.run(*halves, uncertainty=True).totals["CO"]) == close(
        interval(method.run(whole, uncertainty=True).totals["CO"])
    )


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--draws", "1000000"], "from 100 to 100,000"),
        (["--activity-uncertainty", "area=20"], "up to 100%"),
        (["--activity-uncertainty", "aera=20%"], "Did you mean 'area'?"),
    ],
)
def test_bad_options(cli, flags, words):
    assert words in cli("calc", "emep-11b/tier1", "area=1", *flags, status=2).stderr
