"""Expected values are the guidebook's, Serbia's, or worked by hand from the printed tables."""

import csv

import pytest

from tests.helpers import close, codes, problems_of

WHEAT = {"area": 1000, "crop": "wheat"}


@pytest.mark.parametrize(
    ("method", "given", "expected"),
    [
        (
            "emep-11b/tier1",
            {"area": 100},
            {"CO": 300_000, "NOx": 10_000, "PM2.5": "NE", "DDT": "NA", "Hg": "NE"},
        ),
        ("emep-11b/tier1", {"area": 100, "biomass_burnt": 500}, {"PM2.5": 4500}),
        ("emep-11b/tier2", {"area": 100, "biome": "boreal"}, {"CO": 390_000, "PM2.5": 33_750}),
        ("emep-11b/tier2", {"area": 100, "biome": "boreal", "biomass_burnt": 1}, {"PM2.5": 9}),
        (
            "emep-11b/tier2-carbon",
            {"area": 1, "biome": "boreal"},
            {"carbon": 16_875, "CO": 3881.25, "CH4": 253.125, "N2O": 6.75},
        ),
        (
            "emep-11b/fuel-model",
            {"area": 10, "fuel_model": "F", "burning_efficiency": 0.5},
            {"biomass_burnt": 185_000, "CO": 19_147.5, "TSP": 3145},
        ),
        (
            "emep-11b/tier3",
            {"biomass_burnt": 100, "fuel": "hardwood slash"},
            {"PM2.5": 1100, "PM10": 1200, "TSP": 1800},
        ),
        (
            "emep-11b/tier3",
            {"biomass_burnt": 1, "fuel": "pine", "phase": "backing"},
            {"PM2.5": "NE", "PM10": 20},
        ),
        ("emep-11b/tier3", {"biomass_burnt": 1, "fuel": "chaparral"}, {"TSP": "NE"}),
        ("emep-11b/auto", {"area": 1, "biome": "boreal"}, {"CO": 3900, "CH4": 253.125}),
        ("emep-11b/auto", {"biomass_burnt": 1, "fuel": "juniper"}, {"CO": "NE", "TSP": 14}),
        (
            "emep-3f/tier1",
            WHEAT,
            {
                "residue_burnt": 3_580_200,
                "CO": 238_799.34,
                "Cd": 3.150576,
                "PCDD/F": 1.7901e-6,
                "HCB": "NE",
                "PCBs": "NE",
            },
        ),
        ("emep-3f/tier1", WHEAT | {"compacted": True}, {"PCDD/F": 1.07406e-4}),
        ("emep-3f/tier1", {"area": 1000, "crop": "other"}, {"residue_burnt": 3_580_200}),
        (
            "emep-3f/tier2",
            {"area": 1000, "crop": "maize"},
            {"residue_burnt": 8_024_000, "CO": 311_331.2, "PCDD/F": "NE"},
        ),
        (
            "emep-3f/tier2",
            {"production": 5000, "crop": "barley", "share_burnt": 0.1},
            {"residue_burnt": 459_000, "NMVOC": 5370.3, "As": "NE"},
        ),
        ("emep-3f/auto", WHEAT | {"compacted": True}, {"PCDD/F": 1.07406e-4}),
    ],
)
def test_values_to_reproduce(library, method, given, expected):
    result = library.method(method).evaluate(given)
    assert {name: result[name].notation or result[name].value for name in expected} == close(
        expected
    )


@pytest.mark.parametrize(
    ("area", "reported_kt"),
    [
        (2036, [0.28504, 7.9404, 0.7126, 0.054972, 0.06108]),
        (7460, [1.0444, 29.094, 2.611, 0.20142, 0.2238]),
    ],
)
def test_serbia(library, area, reported_kt):
    result = library.method("emep-11b/tier2").evaluate({"area": area, "biome": "boreal"})
    assert [result[gas].value / 1e6 for gas in ("NOx", "CO", "NMVOC", "SOx", "NH3")] == close(
        reported_kt
    )


def test_the_examples_and_factors_pass_check(cli_json):
    checked = cli_json("check")["checked"]
    assert all(one["examples"] and not one["faults"] for one in checked)
    assert {"emep-11b", "emep-3f"} <= {one["name"] for one in checked}


def test_the_first_form_of_the_residue_that_a_row_gives_is_used(library):
    method = library.method("emep-3f/tier1")
    given = {"residue_burnt": 1, "fuel_mass": 2, "production": 1000, "area": 10, "crop": "maize"}
    residues = []
    for name in ("residue_burnt", "fuel_mass", "production", "area"):
        residues.append(method.evaluate(given)["residue_burnt"].value / 1000)
        del given[name]
    assert residues == close([1, 10 * 2 * 0.8, 1000 * 0.85 * 0.8, 10 * 11.8 * 0.85 * 0.8])
    assert (
        "Give residue_burnt, production, area or area_burnt"
        in problems_of(method.evaluate, given)[0].cure
    )


@pytest.mark.parametrize(
    ("method", "given", "warns"),
    [
        ("emep-11b/auto", {"area": 1}, True),
        ("emep-11b/auto", {"area": 1, "biomass_burnt": 1, "fuel": "juniper"}, True),
        ("emep-11b/auto", {"area": 1, "biome": "boreal"}, False),
        ("emep-3f/auto", {"residue_burnt": 1, "crop": "rye"}, True),
        ("emep-3f/auto", {"residue_burnt": 1, "crop": "wheat"}, False),
    ],
)
def test_a_key_category_at_tier_1_is_a_warning(library, method, given, warns):
    def warned(key_category):
        return codes(
            library.method(method).evaluate(given | {"key_category": key_category}).warnings
        )

    assert warned(True) == ["key-category-tier1"] * warns
    assert warned(False) == []


def test_auto_refuses_a_row_that_supports_no_method(library):
    assert codes(problems_of(library.method("emep-11b/auto").evaluate, {"biome": "boreal"})) == [
        "missing-input"
    ]


@pytest.mark.parametrize("name", ["emep-11b/auto", "emep-3f/auto"])
def test_titles_are_in_english_and_russian(library, name):
    about = library.method(name).describe()
    classes = [one for entry in about["inputs"] for one in entry.get("classes", ())]
    assert all(
        part["title"].keys() == {"en", "ru"}
        for part in [about, *about["inputs"], *about["tables"], *classes]
    )


def test_11b_equals_the_eea_database(library, real_data):
    with open(real_data / "eea-factor-database.csv", encoding="utf-8-sig") as stream:
        rows = [
            row
            for row in csv.DictReader(stream)
            if row["NFR"] == "11.B" and row["Pollutant"] != "BC"
        ]
    theirs = {
        (row["Table"].replace("_", " "), row["Pollutant"]): [
            float(row[key]) for key in ("Value", "CI_lower", "CI_upper")
        ]
        for row in rows
    }
    ours = {
        (cell["source"].removeprefix("guidebook "), cell["row"][-1]): [
            cell["value"],
            *cell["interval"],
        ]
        for table in library.method("emep-11b/auto").describe()["tables"]
        for cell in table["cells"]
        if "interval" in cell
    }
    assert len(ours) == 48
    assert ours == theirs
