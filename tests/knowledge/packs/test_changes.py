import random
import textwrap

import polars as pl
import pytest

import burnbook
from tests.helpers import EXAMPLES, close, codes, pack, problems_of, validate
from tests.helpers.paths import assert_paths_agree, random_records

NATIONAL = EXAMPLES / "packs" / "national.yaml"
BOREAL = {"area": 1, "biome": "boreal"}


def evaluate(packs, method, **given):
    result = burnbook.load(packs=packs).method(method).evaluate(given)
    validate(result.trace.to_dict(), "trace")
    return result


def test_the_dated_example_singly_and_in_one_file(cli_json, write):
    flags = ("--pack", NATIONAL)
    for year, carbon in ((2010, 7593.75), (2009, 12_656.25)):
        data = cli_json(
            "calc", "emep-11b/tier2-carbon", "area=1", "biome=mediterranean", f"year={year}", *flags
        )
        assert (data["outputs"]["carbon"]["value"], data["packs"]) == (close(carbon), ["national"])
    fires = write("fires.csv", "year,biome,area (ha)\n2009,mediterranean,1\n2010,mediterranean,1\n")
    groups = cli_json("run", "emep-11b/tier2-carbon", fires, "--by", "year", *flags)["groups"]
    assert [one["totals"]["carbon"]["value"] for one in groups] == close([12_656.25, 7593.75])


def test_a_dated_change_needs_the_year_of_the_rows_that_it_could_change():
    (problem,) = problems_of(
        evaluate, [NATIONAL], "emep-11b/tier2-carbon", area=1, biome="mediterranean"
    )
    assert problem.message == (
        "year is missing, and the pack national, which changes biomes where year >= 2010, needs it"
    )
    assert evaluate([NATIONAL], "emep-11b/tier2-carbon", **BOREAL)["carbon"].value == 16_875


def test_the_trace_shows_the_default_and_never_its_interval_as_the_new_one():
    path = pack("table: tier1_gases, row: CO, set: {factor: 0.25 kg/m2}, years: 2020")
    cell = evaluate([path], "emep-11b/tier1", area=1, year=2020).trace.to_dict()["steps"][
        "tier1_gases[CO].factor"
    ]
    assert (cell["value"], cell["unit"], cell["source"]) == (0.25, "kg/m2", "Survey")
    assert not {"interval", "reference"} & cell.keys()
    assert (cell["change"]["pack"], cell["change"]["reason"]) == ("national", "Measured.")
    assert (cell["change"]["default"]["value"], cell["change"]["default"]["interval"]) == (
        3000,
        [100, 16000],
    )
    assert "the pack national applies where year == 2020" in str(
        evaluate([path], "emep-11b/tier1", area=1, year=2019).trace
    )


def test_a_later_pack_wins_and_the_result_says_so():
    first = pack("constant: carbon_fraction, set: 50 %", name="first")
    second = pack(
        "constant: carbon_fraction, set: {value: 0.4, interval: [0.3, 0.5]}", name="second"
    )
    for packs, carbon in (([first, second], 15_000), ([second, first], 18_750)):
        result = evaluate(packs, "emep-11b/tier2-carbon", **BOREAL)
        assert result["carbon"].value == close(carbon)
        assert [one.message for one in result.warnings] == [
            f"For carbon_fraction, the pack {packs[1].stem} wins over {packs[0].stem}."
        ]


def test_a_value_outside_the_default_interval_is_a_warning():
    def warned(value):
        return codes(
            evaluate(
                [pack(f"table: tier1_gases, row: CO, set: {{factor: {value}}}")],
                "emep-11b/tier1",
                area=1,
            ).warnings
        )

    assert (warned("16 t/ha"), warned("17 t/ha")) == ([], ["outside-default-interval"])


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("emep-11b/tier1", "never reads"),
        ("emep-11b/tier2", "does not read for NOx, CO"),
        ("emep-11b/auto", "does not read for NOx, CO"),
        ("emep-11b/tier2-carbon", None),
    ],
)
def test_a_change_that_the_method_does_not_read_is_reported(method, words):
    result = evaluate([pack("table: biomes, row: boreal, set: {biomass: 10}")], method, **BOREAL)
    said = [one.message for one in result.warnings if one.code == "unread-change"]
    assert [words in message for message in said] == [True] * bool(words)


def test_a_pack_for_another_ruleset_is_reported():
    assert codes(evaluate([NATIONAL], "emep-3f/tier1", residue_burnt=1).warnings) == [
        "unread-change"
    ]


def test_a_new_biome_with_aliases():
    path = pack(
        "table: tier2_gases, row: 'peatland, CO', set: {factor: 9000}",
        "table: biomes, add_row: peatland, aliases: [торфяник], set: {biomass: 100 t/ha, "
        "above_ground: 1, burning_efficiency: 0.5}",
    )
    assert evaluate([path], "emep-11b/tier2-carbon", area=1, biome="Торфяник")[
        "carbon"
    ].value == close(22_500)
    result = evaluate([path], "emep-11b/tier2", area=1, biome="peatland")
    assert (result["CO"].value, result["NOx"].notation) == (9000, "NE")


def test_new_pollutants_by_factor_and_by_formula():
    path = pack(
        "table: tier2_particles, add_row: 'boreal, Pb', set: {factor: 2 g/t}",
        "methods: [tier2], years: {from: 2010}, output: {name: BC, formula: 9 % * `PM2.5`, unit: "
        "kg}",
    )
    for method in ("emep-11b/tier2", "emep-11b/auto"):
        result = evaluate([path], method, **BOREAL, year=2010)
        assert (result["Pb"].value, result["BC"].value) == close((0.075, 30.375))
        result = evaluate([path], method, area=1, biome="grassland", year=2009)
        assert (result["Pb"].notation, result["BC"].notation) == ("NE", "NE")


def test_a_replaced_formula_applies_by_region():
    path = pack(
        "step: CO, methods: [tier1], formula: area * 1 t/ha, where: {region: [North, East]}",
        head="columns: {region: {aliases: [область]}}",
    )
    table = pl.DataFrame({"area": [1, 1], "Область": ["north", "south"]})
    assert burnbook.load([path]).method("emep-11b/tier1").evaluate_table(table)["CO"].to_list() == [
        1000,
        3000,
    ]
    step = evaluate([path], "emep-11b/tier1", area=1, region="east").trace.to_dict()["steps"]["CO"]
    assert (step["source"], step["change"]["default"]) == (
        "Survey",
        {"formula": "area * gas.factor"},
    )


def test_declared_values_catch_a_misspelt_region():
    path = pack(
        "constant: carbon_fraction, set: 0.5, where: {region: north}",
        head="columns: {region: {values: [north, south]}}",
    )
    assert (
        evaluate([path], "emep-11b/tier2-carbon", **BOREAL, region="North")["carbon"].value
        == 18_750
    )
    assert codes(
        problems_of(evaluate, [path], "emep-11b/tier2-carbon", **BOREAL, region="nrth")
    ) == ["unknown-class"]


def test_a_national_default_ends_the_warning_about_the_guidebooks():
    path = pack(
        "constant: default_share_burnt, set: 10 %",
        "table: crops, row: rye, set: {yield: 20 ц/га}",
        ruleset="emep-3f",
    )
    result = evaluate([path], "emep-3f/tier1", area=1, crop="rye")
    assert (result["residue_burnt"].value, result.warnings) == (
        close(2000 * 1.6 * 0.85 * 0.1 * 0.9),
        (),
    )


TIER3 = textwrap.dedent("""
    add: {inputs: {depth: {unit: cm}}, constants: {peat_co: {value: 20 kg/m3}},
          methods: {peat: {outputs: [{name: CO, formula: area * depth * peat_co, unit: kg}]}},
          examples: [{method: peat, given: {area: 1, depth: 10}, expect: {CO: 20 t}}]}
""").replace("\n", " ")


def test_auto_prefers_a_national_method(cli):
    path = pack("prefer: {method: peat, in: auto, when: given(depth)}", TIER3)
    result = evaluate([path], "emep-11b/auto", area=1, depth=10)
    assert (result["CO"].value, result["NOx"].value) == (close(20_000), 100)
    assert result.trace.to_dict()["steps"]["CO"]["choice"]["because"] == "peat is used. Measured."
    assert evaluate([path], "emep-11b/auto", area=1)["CO"].value == 3000
    assert cli("check", path).stdout == "national: ok, with 1 example\n"
    assert "peat/CO" in cli("pack", "show", path).stdout


def test_pack_show(cli, cli_json):
    assert "default 15 kg/m2 guidebook Table 3-2 national 90 t/ha" in " ".join(
        cli("pack", "show", NATIONAL).stdout.split()
    )
    (change,) = cli_json(
        "pack", "show", pack("step: carbon, methods: [fuel-model], formula: biomass_burnt / 2")
    )["changes"]
    assert change["change"]["default"] == {"formula": "carbon_fraction * biomass_burnt"}


def test_loading_a_pack_leaves_other_libraries_alone(library):
    burnbook.load([pack("constant: carbon_fraction, set: 0.1")])
    assert library.method("emep-11b/tier2-carbon").evaluate(BOREAL)["carbon"].value == 16_875


@pytest.mark.parametrize("method", ["tier2", "tier2-carbon", "auto"])
def test_both_paths_agree_under_packs(method):
    first = pack(
        "table: biomes, row: boreal, set: {biomass: 10}, years: {to: 2009}",
        "table: biomes, row: boreal, set: {biomass: {notation: NO, reason: None left.}}, years: "
        "{from: 2013}",
        "table: tier2_gases, add_row: 'temperate, CO2', set: {factor: 80 t/ha}, where: {region: "
        "north}",
        "step: carbon, formula: biomass_burnt / 2, where: {region: south}, years: {from: 2008}",
        TIER3,
        "prefer: {method: peat, in: auto, when: given(depth) and given(area)}, years: {from: 2012}",
        name="first",
        head="columns: {region: }",
    )
    second = pack(
        "table: biomes, row: boreal, set: {biomass: 12}, years: {from: 2008, to: 2011}",
        "table: tier2_gases, row: 'grassland, CO', set: {factor: 5000}",
    )
    chosen, rng = burnbook.load([first, second]).method(f"emep-11b/{method}"), random.Random(3)
    batches = [random_records(rng, chosen, 30, faulty=False) for _ in range(3)]
    batches += [
        [
            {"year": rng.randint(2005, 2015), "region": rng.choice(["north", "south"])} | one
            for one in batch
        ]
        for batch in batches
    ]
    assert sum(assert_paths_agree(chosen, batch) for batch in batches) > 40
