"""A unit that a file states is used or refused, wherever it stands."""

import pytest

from tests.helpers import close, codes

MAPPED = ("--map", "area=#2")


@pytest.mark.parametrize(
    ("content", "area"),
    [
        ("year;area;Unit\n2020;2;Mha", 2e6),
        ("year;area;Einheit\n2020;2;1000 ha/a", 2000),
        ("year;area;in\n2020;2;km2", 200),
        ("year;area (10^3 ha)\n2020;2", 2000),
        ("year;area (10³ ha yr⁻¹)\n2020;2", 2000),
        ("year;Alan (dekar)\n2020;2", 0.2),
        ("year;GIS_ACRES\n2020;2", 0.80937128448),
        ("year;km2_burnt\n2020;2", 200),
        ("year;Fläche in Tsd. Hektar\n2020;2", 2000),
        ("year;Area (km2) 2020\n2020;2", 200),
        ("year;Fires over 100 ha (km2)\n2020;2", 200),
        ("year;Площадь, га/ha\n2020;2", 2),
        ("Fires, in hectares\nyear;area\n2020;2", 2),
        ("year;area (ha);Unit\n2020;2;CA-LNU", 2),
    ],
)
def test_a_unit_is_found(run, content, area):
    data = run(content, *MAPPED)
    assert (data["activity"]["value"], data["warnings"]) == (close(area), [])


@pytest.mark.parametrize(
    ("unit", "tonnes"),
    [
        ("Gg/yr", 2000),
        ("dt", 0.2),
        ("quintals", 0.2),
        ("t dm", 2),
        ("kt d.m. per year", 2000),
        ("THS_T", 2000),
    ],
)
def test_a_mass(run, unit, tonnes):
    data = run(f"year,residue_burnt,Unit\n2020,2,{unit}\n", method="emep-3f/tier1")
    assert (data["totals"]["CO"]["value"], data["warnings"]) == (close(tonnes * 66.7), [])


@pytest.mark.parametrize(
    "content",
    [
        "year;area;Unit\n2020;2;sacks",
        "year;area_dunam\n2020;2",
        "year;Thousands of burnt ha\n2020;2",
        "year;area (ha) x1000\n2020;2",
        "year;ha per fire\n2020;2",
        ";Burnt (sq. furlongs)\nyear;area\n2020;2",
        "Fires (in furlongs)\nyear;area\n2020;2",
        "Unit: furlongs\nyear;area\n2020;2",
        "(in thousands)\nyear;area (ha)\n2020;2",
        "year;area\n2020;2\nNote: all figures are in km2",
        "year;area (ha);UNIT_MULT\n2020;2;3",
        "year;area (ha);SCALAR_FACTOR\n2020;2;thousands",
    ],
)
def test_a_unit_that_is_not_understood_is_refused_until_a_flag_gives_it(run, content):
    assert "unit" in run(content, *MAPPED, status=2)
    assert run(content, *MAPPED, "--unit", "area=km2")["activity"]["value"] == 200


def test_a_column_of_units_counts_in_every_layout(run):
    wide = "wide: {values: area, as: year, columns: years}"
    assert run("Unit,2020,2021\nkha,1,2\n", mapping=wide)["activity"]["value"] == 3000
    long = "long: {quantity: q, value: v, inputs: {burnt: area}}"
    assert run("q,v,Unit\nburnt,1,km2\n", mapping=long)["activity"]["value"] == 100
    overridden = run("Unit,2020,2021\nkha,1,2\n", "--unit", "area=ha", mapping=wide)
    assert codes(overridden["warnings"]) == ["unit-overridden"]


def test_doubts_about_a_unit(run):
    assert codes(run("area (ha),biomass_burnt_mg\n1,2\n")["warnings"]) == ["unit-case"]
    assert run("area (ha),biomass_burnt_Mg\n1,2\n")["warnings"] == []
    data = run("crop,production (t dm),share_burnt\nrye,1,1\n", method="emep-3f/tier1")
    assert codes(data["warnings"]) == ["dry-matter"]
