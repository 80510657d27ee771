"""Shared factors and errors of activity, against a Monte Carlo that uses none of the engine."""

import numpy as np
import pytest

from burnbook import Uncertainty
from tests.helpers import close, codes, method_from, pack

DRAWS, Z = 200_000, 1.959964
BIOMES = "biome,biomass_burnt (t),area (ha)\n" + "".join(
    f"{biome},{mass},1\n"
    for biome, mass in [("boreal", 30), ("temperate", 20), ("shrubland", 25), ("grassland", 25)]
)
CARBON = "emep-11b/tier2-carbon"  # whose CO has no interval of its own
CO_PER_HA = 3881.25


def halves(rng, size, median, low, high):
    z = rng.standard_normal(size)
    return median * np.where(z < 0, low / median, high / median) ** (np.abs(z) / Z)


def interval(data, name):
    return [data["totals"][name][end] for end in ("low", "high")]


def expected(draws):
    return pytest.approx(list(np.quantile(draws, [0.025, 0.975])), rel=0.03)


@pytest.mark.parametrize("approach", ["monte-carlo", "propagation"])
def test_one_printed_figure_is_one_draw(approach, run):
    data = run(BIOMES, "--approach", approach, method="emep-11b/tier2")
    assert interval(data, "PM2.5") == close([200, 8000], 0.01)
    (driver,) = data["uncertainty"]["outputs"]["PM2.5"]["drivers"]
    assert driver["name"].endswith("and 3 drawn with it")
    crops = "crop,residue_burnt (t)\nwheat,1000\nbarley,1000\nmaize,1000\nrice,1000\noats,1000\n"
    assert interval(run(crops, "--approach", approach, method="emep-3f/tier2"), "NH3") == close(
        [6000, 18_000], 0.01
    )


def test_a_pack_s_cell_leaves_its_group(run):
    own = pack(
        'table: tier2_particles, row: "boreal, PM2.5", set: {factor: {value: 9, interval: [2, 80]}}'
    )
    data = run(BIOMES, "--pack", own, "--draws", 50_000, method="emep-11b/tier2")
    rng = np.random.default_rng(1)
    draws = 30 * halves(rng, DRAWS, 9, 2, 80) + 70 * halves(rng, DRAWS, 9, 2, 80)
    assert interval(data, "PM2.5") == expected(draws)


def errors(rng, size, written):
    if written == "50%":
        return (1 + 0.5 * rng.standard_normal(size) / Z).clip(0)
    medians = np.linspace(0.8, 1, 41)
    means = [halves(np.random.default_rng(2), DRAWS, one, 0.5, 2).mean() for one in medians]
    return halves(rng, size, np.interp(1, means, medians), 0.5, 2)


@pytest.mark.parametrize("written", ["50%", "x2"])
@pytest.mark.parametrize("kind", ["shared", "independent", "by-year"])
def test_each_kind_of_activity_error(written, kind, run):
    areas, years = np.array([5, 40, 12, 9, 70, 3, 22, 31.0]), np.array([0, 0, 1, 1, 2, 2, 3, 3])
    content = "year,biome,area (ha)\n" + "".join(
        f"{2010 + year},boreal,{area}\n" for year, area in zip(years, areas, strict=True)
    )
    flags = "--activity-uncertainty", f"area={written}:{kind}", "--by", "year", "--keep-totals"
    data = run(content, *flags, method=CARBON)
    which = {"shared": years * 0, "independent": np.arange(8), "by-year": years}[kind]
    draws = errors(np.random.default_rng(3), (DRAWS, 8), written)[:, which] * areas * CO_PER_HA
    assert interval(data, "CO") == expected(draws.sum(axis=1))
    assert interval(data["groups"][2], "CO") == expected(draws[:, years == 2].sum(axis=1))


def test_errors_by_year_add_in_quadrature(run):
    content = "year,biome,area (ha)\n2010,boreal,10\n2010,boreal,20\n2011,boreal,40\n"
    flags = "--activity-uncertainty", "area=20%:by-year", "--approach", "propagation"
    assert interval(run(content, *flags, method=CARBON), "CO") == close(
        [(70 - 10) * CO_PER_HA, (70 + 10) * CO_PER_HA], 1e-6
    )
    assert "needs the year" in run("biome,area\nboreal,1\n", *flags, method=CARBON, status=2)


@pytest.mark.parametrize("written", ["50%", "100%", "x2", "x20"])
def test_many_rows_keep_their_value_inside(written, run):
    content = "biome,area (ha)\n" + "boreal,10\n" * 1000
    data = run(content, "--activity-uncertainty", f"area={written}:independent", method=CARBON)
    low, high = interval(data, "CO")
    assert low < 38_812_500 < high
    if written == "50%":
        assert [low, high] == close([38_200_000, 39_430_000], 1e-3)


def test_an_interval_says_how_much_of_it_is_missing(run):
    bare = pack('table: tier2_gases, row: "boreal, CO", set: {factor: 3800}')
    content = "biome,area (ha)\nboreal,1000\ngrassland,100\n"
    data = run(content, "--pack", bare, "--uncertainty", "--by", "biome", method="emep-11b/tier2")
    total = data["totals"]["CO"]
    assert total["without_interval"] == ["tier2_gases[boreal, CO].factor (national)"]
    assert total["share_without_interval"] == close(3_800_000 / (3_800_000 + 37_300))
    assert "without_interval" not in data["totals"]["NOx"]
    assert ["without_interval" in one["totals"]["CO"] for one in data["groups"]] == [True, False]


def test_an_uncertainty_that_no_row_has(run):
    content = "crop,production (t),share_burnt\nmaize,100000,0.1\n"
    for name, warns in (("area", True), ("production", False)):
        data = run(content, "--activity-uncertainty", f"{name}=50%", method="emep-3f/tier2")
        assert ("unused-uncertainty" in codes(data["warnings"])) is warns


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("masses", [[100], [100, 300, 200, 150, 250]])
def test_a_skewed_error_of_few_rows(sign, masses, write):
    outputs = f"[{{name: y, formula: {sign} * x, unit: kg}}]"
    method = method_from(f"inputs: {{x: {{unit: kg}}}}\nmethods: {{main: {{outputs: {outputs}}}}}")
    path = write("rows.csv", "x (kg)\n" + "".join(f"{mass}\n" for mass in masses))
    total = method.run(path, uncertainty=Uncertainty(activity={"x": "x2 independent"})).totals["y"]
    draws = errors(np.random.default_rng(4), (DRAWS, len(masses)), "x2") @ masses
    assert [total.low, total.high] == expected(sign * draws)
