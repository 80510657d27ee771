import math
import random
import re
import sys
from datetime import datetime, timedelta
from importlib.resources import files

import numpy as np
import polars as pl
import pytest
import xarray as xr
from compliance_checker.runner import CheckSuite, ComplianceChecker

import burnbook
from burnbook.exports.gridding.mesh import Mesh
from burnbook.knowledge.documents.yaml_files import read_document
from tests.helpers import EXAMPLES, ROOT, close

ROTATED = ("--pole", "-145,35", "--origin", "-1,-2", "--size", "96,64", "--resolution", "0.0625")
HEADING = "lat,lon,start,end,area (ha)\n"


def assert_follows_cf(path):
    CheckSuite().load_all_available_checkers()
    passed, crashed = ComplianceChecker.run_checker(
        path, ["cf:1.10"], 0, "normal", output_filename="report.txt"
    )
    with open("report.txt") as report:
        assert (passed, crashed) == (True, False), report.read()


@pytest.fixture
def three(saved):
    return saved("three", (EXAMPLES / "three-fires.csv").read_bytes(), method="fire-flux/hourly")


@pytest.fixture
def gridded(saved, cli_json):
    """Grids these rows of Tier 1, and returns the account and each line's hectares."""

    def gridded(rows, *flags):
        run = saved("run", HEADING + rows, method="emep-11b/tier1")
        account = cli_json("grid", run, "--out", "cells.csv", "--output", "CO", *flags)
        return account, pl.read_csv(
            "cells.csv", schema_overrides={"mass_kg": pl.Float64}
        ).with_columns(ha=(pl.col("mass_kg") / 3000).round(9))

    return gridded


def mass_in(path, name="CO"):
    with xr.open_dataset(path) as data:
        seconds = (data["time_bounds"][:, 1] - data["time_bounds"][:, 0]) / np.timedelta64(1, "s")
        return float((data[name] * data["cell_area"] * seconds).sum())


@pytest.mark.parametrize("flags", [(), ROTATED], ids=["regular", "rotated"])
def test_the_papers_three_fires(three, cli, flags):
    assert "471,870,000" in cli("grid", three, "--out", "fires.nc", *flags).stdout
    with xr.open_dataset("fires.nc") as data:
        assert float((data["CO"] * data["cell_area"] * 3600).sum()) == close(4.7187e8)
        assert (data["time"][0], data.sizes["time"]) == (np.datetime64("2010-08-06T00:00"), 60)
        assert float((data["CO"][0] * data["cell_area"] * 3600).sum()) == close(6_553_750)
        assert (data["NO"].dims[0], data["NO"].units, data["NO"].total_kg) == (
            "time",
            "kg m-2 s-1",
            close(3 * 4.41e6),
        )
        assert "standard_name" not in data["biomass_burnt"].attrs
        assert data.run_hash == burnbook.open_run(three).manifest["hash"]
        burning = data["CO"][0].where(data["CO"][0] > 0, drop=True)
        assert [burning["lat"].item(), burning["lon"].item()] == pytest.approx(
            [55.43, 39.21], abs=0.06
        )
    assert_follows_cf("fires.nc")


def test_every_standard_name_is_in_cfs_table():
    table = (files("compliance_checker") / "data" / "cf-standard-name-table.xml").read_text(
        encoding="utf-8"
    )
    known = set(
        re.findall(
            r'<entry id="tendency_of_atmosphere_mass_content_of_(\w+)_due_to_emission"', table
        )
    )
    assert set(read_document(ROOT / "engine/burnbook/exports/cf-names.yaml", []).values()) <= known


def test_the_rotation_against_known_points_and_spherical_trigonometry():
    mesh = Mesh(np.array([0.0, 1]), np.array([0.0, 1]), (-170, 40, 0))
    # The point 90° from the pole on the far side is the origin, and its meridian is x = 0.
    for true, rotated in (((10, 50), (0, 0)), ((10, 60), (0, 10)), ((100, 0), (90, 0))):
        assert mesh.turned(*true) == pytest.approx(rotated, abs=1e-9)
    rng = random.Random(2)
    for _ in range(20):
        lon, lat = rng.uniform(-60, 80), rng.uniform(10, 80)
        across, phi, pole = math.radians(lon + 170), math.radians(lat), math.radians(40)
        y = math.asin(
            math.sin(pole) * math.sin(phi) + math.cos(pole) * math.cos(phi) * math.cos(across)
        )
        x = math.atan2(
            -math.sin(across) * math.cos(phi),
            math.cos(pole) * math.sin(phi) - math.sin(pole) * math.cos(phi) * math.cos(across),
        )
        assert mesh.turned(lon, lat) == pytest.approx((math.degrees(x), math.degrees(y)), abs=1e-8)


def test_the_cells_of_a_globe_add_up_to_its_area():
    assert Mesh(np.linspace(0, 360, 37), np.linspace(-90, 90, 19)).areas().sum() == close(
        4 * math.pi * 6_371_229**2
    )


def test_partial_hours_are_shared_exactly_on_the_emep_grid(gridded):
    _, cells = gridded(
        "38.3,23.7,2021-08-03 10:45,2021-08-03 12:30,7\n38.3,23.7,2021-08-03 14:00,2021-08-03 "
        "14:00,1\n"
    )
    assert cells.select(pl.col("start").str.slice(11, 2), "ha").rows() == [
        ("10", 1),
        ("11", 4),
        ("12", 2),
        ("14", 1),
    ]
    assert cells.select("latitude", "longitude").unique().rows() == [(38.35, 23.75)]


def test_across_the_180th_meridian(gridded):
    account, cells = gridded(
        "65,179.95,2021-07-01,2021-07-01,1\n65,-179.95,2021-07-01,2021-07-01,2\n65,180,2021-07-01,2021-07-01,4\n",
        "--step",
        "day",
    )
    assert account["shape"] == {"time": 1, "y": 1, "x": 2}
    assert cells.select("longitude", "ha").rows() == [(179.95, 1), (180.05, 6)]


def test_local_time_across_a_change_of_the_clocks(gridded):
    _, cells = gridded(
        "38,23,2021-03-28 02:00,2021-03-28 05:00,2\n38,23,2021-03-28T09:00Z,2021-03-28T10:00Z,5\n",
        "--timezone",
        "Europe/Athens",
    )
    assert cells.select(pl.col("start").str.slice(11, 2), "ha").rows() == [
        ("00", 1),
        ("01", 1),
        ("09", 5),
    ]


def test_a_daily_profile_in_local_hours(gridded):
    flags = ("--profile", EXAMPLES / "daily-profile.yaml", "--timezone", "+03:00")
    _, cells = gridded("38,23,2021-08-03 09:30,2021-08-03 12:00,13.5\n", *flags)
    assert cells.select(pl.col("start").str.slice(11, 2), "ha").rows() == [
        ("06", 1.5),
        ("07", 5),
        ("08", 7),
    ]


def test_months_have_their_own_lengths(gridded):
    assert gridded("38,23,2020-01-31,2020-03-02,32\n", "--step", "month")[1]["ha"].to_list() == [
        1,
        29,
        2,
    ]


def test_mass_that_is_not_placed_is_accounted_for(gridded):
    rows = (
        "38,23,2021-12-31 12:00,2022-01-01 "
        "12:00,2\n50,23,2021-08-03,2021-08-03,4\n0,0,2021-08-03,2021-08-03,8\n"
        ",23,2021-08-03,2021-08-03,16\n38,23,2021-08-03,2021-08-01,32\n38,23,2021-08-03,,64\n"
    )
    account, _ = gridded(
        rows,
        "--bounds",
        "20,35,25,40",
        "--from",
        "2021-01-01",
        "--to",
        "2021-12-31",
        "--step",
        "month",
    )
    hectares = {part: mass / 3000 for part, mass in account["balance"]["CO"].items()}
    assert hectares == {
        "total": 126,
        "gridded": 1,
        "outside_period": 1,
        "outside_domain": 4,
        "no_position": 24,
        "no_time": 96,
    }
    assert account["rows"]["no_time"] == {"count": 2, "first": [5, 6]}


def test_a_species_that_is_not_estimated_is_listed_and_not_zero(saved, cli):
    run = saved(
        "run",
        "lat,lon,start,area (ha)\n38,23,2021-08-03,1\n",
        "--set",
        "duration=90 min",
        method="emep-11b/tier1",
    )
    cli("grid", run, "--out", "fires.nc")
    with xr.open_dataset("fires.nc") as data:
        assert "PM2_5" not in data
        assert "PM2.5 (NE)" in data.species_not_estimated
        assert data.sizes["time"] == 2


@pytest.mark.parametrize("flags", [(), ROTATED])
def test_the_grid_of_an_existing_file(three, cli, flags):
    cli("grid", three, "--out", "first.nc", *flags)
    cli("grid", three, "--out", "second.nc", "--like", "first.nc")
    with xr.open_dataset("first.nc") as first, xr.open_dataset("second.nc") as second:
        xr.testing.assert_identical(first, second)


def test_a_models_file_from_north_to_south_with_no_bounds(three, cli):
    xr.Dataset(
        coords={"latitude": np.float32([56.1, 55.5, 54.9]), "longitude": np.float32([39, 40, 41])}
    ).to_netcdf("model.nc")
    cli("grid", three, "--out", "fires.nc", "--like", "model.nc", "--step", "month")
    with xr.open_dataset("fires.nc") as data:
        assert np.argwhere(data["CO"][0].values).tolist() == [[1, 0], [2, 1]]
    assert mass_in("fires.nc") == close(4.7187e8)


@pytest.mark.parametrize("seed", range(8))
def test_mass_holds_for_random_fires_and_grids(saved, seed):
    rng, rows, inside = random.Random(seed), [], 0.0
    west, south = rng.choice([10, 170, -30]), rng.uniform(-60, 40)
    first = datetime(2020, 2, 27)
    for _ in range(40):
        lon, lat, area = west + rng.uniform(-5, 25), south + rng.uniform(-5, 25), rng.uniform(0, 99)
        start, minutes = (
            first + timedelta(minutes=rng.randint(0, 5000)),
            rng.choice([0, rng.randint(1, 4000)]),
        )
        end = start + timedelta(minutes=minutes)
        rows.append(f"{lat!r},{(lon + 180) % 360 - 180!r},{start},{end},{area!r}\n")
        inside += area * (0 <= lon - west < 20 and 0 <= lat - south < 20)
    run = burnbook.open_run(
        saved("run", HEADING + "".join(rows), "--decimal", "point", method="emep-11b/tier1")
    )
    timing = {
        "step": rng.choice(["hour", "day", "month"]),
        "profile": rng.choice([None, EXAMPLES / "daily-profile.yaml"]),
        "outputs": ("CO",),
    }
    run.grid(
        "box.nc",
        burnbook.Gridding(
            rng.choice([1, (2, 2.5)]), (west, south, west + 20, south + 20), **timing
        ),
    )
    assert mass_in("box.nc") == close(inside * 3000, 1e-9)
    globe = {
        "origin": (-175, -85),
        "size": (36, 18),
        "pole": (rng.uniform(-180, 180), rng.uniform(-80, 80)),
    }
    for name, grid in (("cropped.nc", {}), ("globe.nc", globe)):
        run.grid(name, burnbook.Gridding(10, **grid, **timing))
        assert mass_in(name) == close(run.to_dict()["totals"]["CO"]["value"], 1e-9)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--resolution", "0.0001"], "may have 1 to 10,000,000"),
        (["--bounds", "30,50,40.05,60"], "whole number of cells"),
        (["--pole", "-145,35"], "needs an origin and a size"),
        (["--from", "1900-01-01"], "1 to 200,000 steps"),
        (["--to", "yesterday"], "not a date"),
        (["--timezone", "Mars/Olympus"], "unknown time zone"),
        (["--like", "three.csv"], "cannot be read as NetCDF"),
        (["--output", "CO_rate"], "has no mass of"),
    ],
)
def test_refused(three, cli, flags, words):
    assert words in cli("grid", three, "--out", "fires.nc", *flags, status=2).stderr


def test_a_missing_extra_gives_the_install_command(three, cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    assert 'pip install ".[grid]"' in cli("grid", three, "--out", "fires.nc", status=2).stderr


def test_the_greek_forest_balances(cli, cli_json, real_data):
    mapping = (
        "--mapping",
        EXAMPLES / "mappings" / "greece-fire-service.yaml",
        "--where",
        "biome=mediterranean",
    )
    cli("run", "emep-11b/tier1", real_data / "greece-fires-2021.xlsx", *mapping, "--out", "run")
    year = (
        "--from",
        "2021-01-01",
        "--to",
        "2021-12-31",
        "--timezone",
        "Europe/Athens",
        "--step",
        "day",
        "--output",
        "CO",
    )
    balance = cli_json("grid", "run", "--out", "greece.nc", *year)["balance"]["CO"]
    assert (balance["total"], balance["no_position"]) == close((50_627.12 * 3000, 27.543 * 3000))
    assert mass_in("greece.nc") == close(balance["gridded"])


def test_a_field_in_several_chunks_is_the_same_as_in_one(three, cli, monkeypatch):
    cli("grid", three, "--out", "whole.nc", *ROTATED)
    monkeypatch.setattr("burnbook.exports.gridding.netcdf._CELLS_AT_ONCE", 96 * 7)
    cli("grid", three, "--out", "bands.nc", *ROTATED)
    with xr.open_dataset("whole.nc") as whole, xr.open_dataset("bands.nc") as bands:
        assert bands["CO"].encoding["chunksizes"] == (1, 7, 96)
        assert whole["CO"].any() and bands["CO"].equals(whole["CO"])
