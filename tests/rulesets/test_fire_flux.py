from unittest.mock import ANY

import polars as pl

import burnbook
from tests.helpers import close, codes


def test_one_cell(library):
    result = library.method("fire-flux/hourly").evaluate({"area": "49 km2"})
    assert (result["CO_rate"].value, result["CO_rate"].unit) == (close(6_553_750), "kg/h")
    assert (result["CO_flux"].value, result["CO_flux"].unit) == (close(3.71528e-5, 1e-6), "kg/m2/s")
    assert codes(result.warnings) == ["default-used", "default-used"]


def test_a_fire_of_no_area_and_a_type_with_no_factor(library):
    result = library.method("fire-flux/hourly").evaluate(
        {"area": 0, "fire_type": "agricultural residues"}
    )
    assert (result["CO"].value, result["SO2_flux"].notation) == (0, "NE")


def test_the_species_no_survives_yaml_json_and_csv(library, cli, cli_json, write):
    assert cli_json("calc", "fire-flux/hourly", "area=49 km2")["outputs"]["NO"] == {
        "basis": ANY,
        "value": close(4.41e6),
        "unit": "kg",
    }
    library.method("fire-flux/hourly").evaluate_table(pl.DataFrame({"area": [4900]})).write_csv(
        "rows.csv"
    )
    assert pl.read_csv("rows.csv")["NO"].to_list() == close([4.41e6])
    sheet = write(
        "national.csv",
        'ruleset,table,row,column,value,source,reason\nfire-flux,factors,"extratropical_forest, '
        'NO",factor,2,Illustrative,So.\n',
    )
    cli("pack", "convert", sheet, "--out", "national.yaml")
    for pack in (sheet, "national.yaml"):
        assert burnbook.load([pack]).method("fire-flux/hourly").evaluate({"area": 4900})[
            "NO"
        ].value == close(2.94e6)
