import random

import pytest

from tests.helpers import close, pack

HEADING = "year,biome,area (ha)\n"
OLD = HEADING + "2010,boreal,100\n2011,boreal,10\n2011,grassland,10\n"


@pytest.fixture
def split(cli_json):
    def split(old, new, output="CO"):
        data = cli_json("diff", old, new)
        for one in data["changes"] + data["totals"]:
            parts = (one["activity"] or 0) + sum(one["factors"].values()) + one["method"]
            assert parts == pytest.approx((one["new"] or 0) - (one["old"] or 0), rel=1e-9, abs=1e-9)
        return {
            one["year"]: (one["activity"], list(one["factors"].values()), one["method"])
            for one in data["changes"]
            if one["output"] == output
        }

    return split


def test_one_changed_area_and_one_changed_factor(saved, split, cli):
    national = pack("table: tier2_gases, row: 'boreal, CO', set: {factor: 4 t/ha}")
    old, new = saved("old", OLD), saved("new", OLD.replace("100", "120"), "--pack", national)
    assert split(old, new) == {2010: (20 * 3900, [120 * 100], 0), 2011: (0, [10 * 100], 0)}
    assert split(old, new, "NOx") == {2010: (20 * 140, [], 0), 2011: (0, [], 0)}
    assert split(new, old)[2010] == (-20 * 4000, [-100 * 100], 0)
    assert (
        "tier2_gases[boreal, CO].factor (national): 3,900 kg/ha (1300 to 12000) → 4 t/ha"
        in cli("diff", old, new).stdout
    )


def test_a_dated_factor_moves_only_its_years(saved, split):
    national = pack(
        "constant: carbon_fraction, set: 0.5, years: {from: 2011}",
        "table: biomes, row: grassland, set: {biomass: 4}",
    )
    runs = (
        saved("old", OLD, method="emep-11b/tier2-carbon"),
        saved("new", OLD, "--pack", national, method="emep-11b/tier2-carbon"),
    )
    assert split(*runs, "carbon") == {
        2010: (0, [], 0),
        2011: (0, close([0.05 * (375_000 + 72_000), 0.45 * 36_000]), 0),
    }


def test_a_change_of_tier_either_way(saved, split):
    plain, detailed = (
        saved("plain", "year,area (ha)\n2010,100\n", method="emep-11b/tier1"),
        saved("detailed", HEADING + "2010,boreal,110\n2012,boreal,1\n"),
    )
    assert split(plain, detailed) == {2010: (10 * 3000, [], 110 * 900), 2012: (3900, [], 0)}
    assert split(detailed, plain) == {2010: (-10 * 3000, [], -110 * 900), 2012: (-3900, [], 0)}
    assert split(plain, detailed, "TSP")[2010] == (0, [], close(110 * 37_500 * 0.017))


def test_a_factor_that_was_not_there_before(saved, split):
    national = pack("table: crops, row: rye, set: {yield: 1.8}", ruleset="emep-3f")
    content, options = "crop,area (ha)\nrye,1\n", {"method": "emep-3f/tier1"}
    found = split(
        saved("old", content, **options),
        saved("new", content, "--pack", national, **options),
        "residue_burnt",
    )
    assert found == {None: (0, close([-1800 * 1.6 * 0.85 * 0.9]), 0)}


def test_runs_that_cannot_take_each_others_activity(saved, split):
    new = saved("new", "year,fuel,biomass burnt (t)\n2010,juniper,1\n", method="emep-11b/tier3")
    assert split(saved("old", OLD), new, "TSP")[2010] == (None, [], close(14 - 100 * 637.5))


@pytest.mark.parametrize("seed", range(3))
def test_changed_factors_alone_leave_nothing_to_the_method(saved, split, seed):
    rng, biomes = random.Random(seed), ["boreal", "temperate", "grassland"]

    def run(name):
        rows = "".join(
            f"{rng.randint(2008, 2011)},{rng.choice(biomes)},{rng.randint(1, 99)}\n"
            for _ in range(12)
        )
        changes = [
            f"table: biomes, row: {biome}, set: {{biomass: {rng.randint(1, 40)}}}, years: "
            f"{{from: {rng.randint(2008, 2011)}}}"
            for biome in biomes
        ]
        return saved(
            name,
            HEADING + rows,
            "--pack",
            pack(*changes, f"constant: carbon_fraction, set: 0.{rng.randint(40, 50)}", name=name),
            method="emep-11b/tier2-carbon",
        )

    assert {method for _, _, method in split(run("old"), run("new")).values()} == {0}


def carbon_monoxide(cli_json, key="totals"):
    data = cli_json("diff", "old", "new", "--output", "CO")
    return data, data[key][0]


@pytest.mark.parametrize(
    ("rows", "activity", "method"),
    [
        ("2019,boreal,100\n2020,boreal,200\n", 0, 300 * 900),
        ("2020,,200\n2019,boreal,110\n", 10 * 3000, 110 * 900),
        ("2019,boreal,60\n2019,temperate,40\n2020,,200\n", 0, 60 * 900 + 40 * 2400),
    ],
)
def test_a_change_of_tier_is_method(rows, activity, method, saved, cli_json):
    saved("old", "year,area (ha)\n2019,100\n2020,200\n", method="emep-11b/auto")
    saved("new", f"year,biome,area (ha)\n{rows}", method="emep-11b/auto")
    _, total = carbon_monoxide(cli_json)
    assert (total["activity"], total["method"], total["factors"]) == (activity, method, {})


@pytest.mark.parametrize("as_column", [True, False])
def test_a_changed_parameter_is_a_parameter(as_column, saved, cli_json):
    for name, rows, share in (
        ("old", ["maize,100", "rice,50"], 0.1),
        ("new", ["rice,50", "maize,120"], 0.3),
    ):
        content = "crop,production (t)" + ",share_burnt" * as_column + "\n"
        content += "".join(row + f",{share}" * as_column + "\n" for row in rows)
        saved(
            name,
            content,
            *["--set", f"share_burnt={share}"] * (not as_column),
            method="emep-3f/tier1",
        )
    data, total = carbon_monoxide(cli_json)
    per_tonne = 0.85 * 0.8 * 66.7  # of residue, of which maize leaves 1 t and rice 1.4 t
    assert total["activity"] == close(20 * 0.1 * per_tonne, 1e-9)
    assert total["factors"] == close(
        {"share_burnt (parameter)": (120 + 70) * 0.2 * per_tonne}, 1e-9
    )
    assert (total["method"], data["parameters"]) == (0, ["share_burnt (parameter)"])


def test_a_pack_is_named_under_a_new_method(saved, cli_json):
    content = "biome,area (ha)\nboreal,10\n"
    saved("old", content, method="emep-11b/tier1")
    saved(
        "new", content, "--pack", pack('table: tier2_gases, row: "boreal, CO", set: {factor: 3500}')
    )
    _, total = carbon_monoxide(cli_json)
    assert total["factors"] == {"tier2_gases[boreal, CO].factor (national)": -4000}
    assert total["method"] == 9000


def test_added_years_are_no_recalculation(saved, cli, cli_json):
    saved("old", "year,area (ha)\n2019,100\n", method="emep-11b/tier1")
    saved("new", "year,area (ha)\n2019,110\n2020,500\n", method="emep-11b/tier1")
    data, both = carbon_monoxide(cli_json, "recalculated")
    assert (data["added_years"], both["change"], both["per_cent"]) == ([2020], 30_000, close(10))
    assert "2020 added" in cli("diff", "old", "new").stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("area (ha),share_burnt\n100,0.1\n200,0.5\n", "area (ha),share_burnt\n200,0.1\n300,0.5\n"),
        ("area_burnt (ha)\n10\n100\n", "area (ha),share_burnt\n100,0.1\n200,0.5\n"),
    ],
)
def test_no_parameter_is_invented(old, new, saved, cli_json):
    for name, content in (("old", old), ("new", new)):
        saved(name, content, "--set", "crop=wheat", method="emep-3f/tier1")
    _, total = carbon_monoxide(cli_json)
    assert (total["activity"], total["factors"]) == (total["change"], {})
