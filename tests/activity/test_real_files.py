"""Files as agencies publish them, against answers worked out apart from Burnbook."""

import re

import pytest

from tests.helpers import EXAMPLES, close, groups


@pytest.fixture
def real(run, real_data):
    def real(name, *flags, mapped=None, **options):
        flags += ("--mapping", EXAMPLES / "mappings" / f"{mapped}.yaml") if mapped else ()
        return run(None, *flags, name=real_data / name, **options)

    return real


def test_effis(real):
    data = real("effis-greece.csv", "--by", "Year")
    assert (data["rows"], data["totals"]["CO"]["value"], data["warnings"]) == (
        20,
        3_011_400_000,
        [],
    )
    assert groups(data)[2007,] == 815_145_000
    assert data["totals"]["PM2.5"]["notation"] == "NE"
    assert "biomass_burnt is not given" in data["totals"]["PM2.5"]["reason"]


def test_faostat(real):
    totals = groups(
        real("faostat-nigeria.csv", mapped="faostat-production", method="emep-3f/tier2")
    )
    assert totals[2020, "Maize (corn)"] == close(327_248_667.2)
    assert totals[2020, "Rice"] == close(458_215_707.04)


def test_greek_fire_service(real):
    data = real("greece-fires-2021.xlsx", mapped="greece-fire-service")
    hectares = {
        ("mediterranean",): 50_627.12,
        ("shrubland",): 36_541.745,
        ("grassland",): 5_880.973,
    }
    assert groups(data) == close({key: area * 3000 for key, area in hectares.items()})
    assert data["counts"]["read"] == 9514 * 3


def test_portugal(real):
    data = real("portugal-fires-2014.csv", mapped="portugal-icnf")
    assert groups(data) == close(
        {("mediterranean",): 8_727.33472 * 3000, ("shrubland",): 11_202.53213 * 3000}, 1e-9
    )
    assert data["counts"]["used"] == 11_387 * 2


def test_poland(real):
    data = real("poland-wide-years.xlsx", mapped="poland-years")
    assert (len(data["groups"]), data["totals"]["CO"]["value"]) == (16, close(49_320.5 * 3000))


def test_canada_is_cut_short(real):
    assert "canada-truncated.csv:3105: the line has 5 fields" in real(
        "canada-truncated.csv", status=2
    )


def test_baikal_has_dates_for_areas(real):
    assert "looks like a date (39 rows like this)" in real("baikal-areas-as-dates.csv", status=2)


def test_turkey_has_its_total_first(real):
    data = real(
        "turkey-ogm-regions-wide.xlsx", mapping="wide: {values: area, as: year, columns: years}"
    )
    assert data["activity"]["value"] == pytest.approx(351_129.33, abs=0.005)
    assert {one["code"] for one in data["warnings"]} == {"empty-cell", "note-row", "total-row"}


def test_eurostat(real):
    wheat = {"mapped": "eurostat-production", "method": "emep-3f/tier1"}
    data = real("eurostat-apro_cpsh1.tsv", "--where", "geo=FR", **wheat)
    assert (data["rows"], data["activity"]["value"]) == (24, close(866_248_920))
    error = real("eurostat-apro_cpsh1.tsv", status=2, **wheat)
    assert re.findall(r"'geo!=(\w+)'", error) == ["EU", "EU27_2020", "EU28"]


def test_finn_repeats_an_area_for_each_land_cover(real):
    data = real("finn-preprocessor.csv", mapped="finn-preprocessor")
    assert data["activity"]["value"] == pytest.approx(61_346.92, abs=0.005)
    assert "repeated-amount" in real("finn-preprocessor.csv", status=2)
