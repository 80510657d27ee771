"""Files as agencies publish them, against answers worked out apart from Burnbook."""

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
