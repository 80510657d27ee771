"""Greenhouse gases, and the later figures that are chosen by name."""

import csv

import pytest

import burnbook
from tests.helpers import close, codes, pack, problems_of

ITALY = {
    "columns": {
        "area_burnt": {"column": "area_kha", "unit": "kha"},
        "fuel_mass": {"column": "fuel_t_per_ha", "unit": "t/ha"},
        "area": None,
        "crop": {"column": "crop", "rename": {"sorghum": "other"}},
    },
    "by": ["year"],
}


@pytest.mark.parametrize(
    ("method", "outputs"),
    [
        ("ipcc/crop-residues", ["CH4", "N2O", "NOx", "CO", "CO2e"]),
        ("emep-3f/tier2", ["NMVOC", "SOx"]),
    ],
)
def test_italy_s_years(method, outputs, library, real_data):
    years = library.method(method).run(real_data / "italy-3f-by-crop.csv", mapping=ITALY).groups
    with (real_data / "italy-3f-totals.csv").open() as stream:
        published = list(csv.DictReader(stream))
    assert len(years) == 21
    for year, row in zip(years, published, strict=True):
        found = [year.totals[name].to("kt").value for name in outputs]
        assert found == close(
            [float(row[f"{name.replace('2e', '2eq')}_kt"]) for name in outputs], 1e-9
        )


def test_every_vegetation_gives_a_figure_a_key_or_a_question(library):
    method = library.method("ipcc/fire")
    (kinds,) = (
        one["classes"] for one in method.describe()["inputs"] if one["name"] == "vegetation"
    )
    asked = []
    for name in (kind["name"] for kind in kinds):
        try:
            method.evaluate({"area": 1, "vegetation": name})
        except burnbook.InputError as error:
            assert error.problems[0].cure == "Give fire_type."
            asked.append(name.partition("_")[0])
    assert set(asked) == {"shrubland", "peatland", "tundra", "tropical"}


def test_fire_flux_reads_the_one_table():
    for ruleset, gas in (("ipcc", "NOx"), ("fire-flux", "NO")):
        own = pack(
            f'table: factors, row: "extratropical_forest, {gas}", set: {{factor: 2}}',
            ruleset=ruleset,
        )
        result = (
            burnbook.load([own])
            .method("fire-flux/hourly")
            .evaluate({"area": 1, "fuel_load": 0.1, "burnt_fraction": 1})
        )
        assert (result["NO"].value, result.warnings) == (close(2), ())


def test_each_method_refuses_the_other_s_kinds_of_fire(library):
    for name, kind in (("hourly", "peat"), ("smoke", "extratropical_forest")):
        given = {"area": 1, "fire_type": kind}
        assert codes(problems_of(library.method(f"fire-flux/{name}").evaluate, given)) == [
            "unknown-class"
        ]


def test_black_carbon_only_when_it_is_chosen(library):
    given = {"area": 1, "biome": "boreal", "biomass_burnt": 100, "fuel": "hardwood_slash"}
    assert "BC" not in library.method("emep-11b/auto").evaluate(given)
    result = burnbook.load("eea-2026").method("emep-11b/auto").evaluate(given)
    assert (result["BC"].value, result.warnings) == (close(99), ())


def test_a_key_is_no_height(library):
    given = {"fire_power": "NO", "boundary_layer": 1500, "stability": 1e-4}
    assert library.method("fire-flux/plume").evaluate(given)["plume_top"].notation == "NE"
