"""Perimeters, discs, levels and solar time on a grid."""

import math
import os
import shutil
import subprocess

import numpy as np
import polars as pl
import pytest
import shapely
import xarray

import burnbook
from burnbook import Gridding
from tests.exports.gridding.test_gridding import assert_follows_cf
from tests.helpers import close, codes, problems_of
from tests.helpers.shapes import geojson, land

DAY = {"start": "2021-08-03", "duration": 24}
HEAD = "lon,lat,area (ha)"


@pytest.fixture
def gridded(library, write):
    """The lines of CO on the grid, and the account."""
    made = []

    def run(fires, mapping=None, method="emep-11b/tier1", **options):
        made.append(name := f"run{len(made)}")
        fires = write("a.csv", fires) if "\n" in fires else fires
        library.method(method).run(fires, mapping=mapping or {"set": DAY}, out=name)
        account = burnbook.open_run(name).grid(
            f"{name}.csv", Gridding(**{"step": "day", "outputs": ("CO",)} | options)
        )
        return pl.read_csv(f"{name}.csv", infer_schema_length=None), account

    return run


def shares(lines, *by):
    sums = lines.group_by(by).agg(pl.col("mass_kg").sum() / lines["mass_kg"].sum()).sort(by)
    return sums["mass_kg"].to_list()


def test_a_perimeter_is_shared_by_area(gridded):
    fires = geojson([shapely.box(10.5, 60, 12, 62)])
    lines, account = gridded(fires, resolution=1)
    bands = np.diff(np.sin(np.radians([60, 61, 62])))
    assert shares(lines, "y", "x") == close(
        np.outer(bands / bands.sum(), [1 / 3, 2 / 3]).ravel().tolist(), 1e-6
    )
    assert account["warnings"] == []
    _, account = gridded(fires, resolution=1, bounds=(11, 60, 12, 62))
    assert account["balance"]["CO"]["outside_domain"] == close(
        account["balance"]["CO"]["total"] / 3, 1e-9
    )
    assert codes(account["warnings"]) == ["mass-left-out"]


def test_a_large_point_is_warned_of_or_spread(gridded):
    fire = f"{HEAD}\n10,0.5,200000\n"
    assert codes(gridded(fire)[1]["warnings"]) == ["larger-than-cell"]
    lines, account = gridded(fire, spread=True)
    cell = (6_371_229 * math.radians(0.1)) ** 2 / 1e4
    assert max(shares(lines, "y", "x")) == close(cell / 200_000, 0.01)
    assert (lines["mass_kg"].sum(), account["warnings"]) == (close(6e8), [])


@pytest.mark.parametrize(
    ("options", "hour"), [({}, 6), ({"timezone": "UTC"}, 16), ({"profile": "ncar"}, 3)]
)
def test_a_profile_follows_the_sun(options, hour, gridded):
    lines, _ = gridded(f"{HEAD}\n150,-30,1\n", **{"step": "hour", "profile": "wrap"} | options)
    assert (lines["mass_kg"].arg_max(), lines["mass_kg"].sum()) == (hour, close(3000))


@pytest.mark.parametrize(
    ("columns", "cells", "expected", "warned"),
    [
        ("plume_top (km)", "2", [0.25, 0.25, 0.5], []),
        ("plume_top (m),plume_bottom (m)", "1250,750", [0.5, 0.5], []),
        ("plume_top (m)", "6000", [1 / 12, 1 / 12, 10 / 12], ["above-levels"]),
        ("plume_top (m)", "", [1], ["no-plume-top"]),
        (
            "fire_power (MW),boundary_layer (m),stability (1/s2)",
            "100,1500,9.8e-5",
            [one / 1033.446126 for one in (500, 500, 33.446126)],
            [],
        ),
    ],
)
def test_levels(columns, cells, expected, warned, gridded):
    lines, account = gridded(f"{HEAD},{columns}\n10,50,1,{cells}\n", levels=(0, 500, 1000, 3000))
    assert (shares(lines, "bottom_m"), codes(account["warnings"])) == (
        close(expected, 1e-6),
        warned,
    )


def test_a_column_that_only_has_such_a_name_does_no_harm(run):
    assert run("area (ha),stability,plume_top (class)\n1,D,3\n")["totals"]["CO"]["value"] == 3000


def test_a_year_needs_no_times(gridded):
    fires = (
        f"{HEAD},start,end,year\n10,50,1,2021-12-31"
        " 23:00,,\n10,50,2,2021-08-03,2021-08-01,\n10,50,4,,,2022\n"
    )
    lines, account = gridded(fires, {"by": ["year"]}, step="year")
    assert (lines["mass_kg"].to_list(), account["warnings"]) == ([9000, 12_000], [])
    assert codes(problems_of(gridded, fires, {"by": ["year"]})) == ["missing-input"]


def test_longitudes_stay_within_a_turn(gridded):
    lines, _ = gridded(f"{HEAD}\n150.05,0.05,1\n-100.05,0.05,1\n10.35,0.05,1\n")
    assert sorted(lines["longitude"]) == [10.35, 150.05, 259.95]


def random_fire(rng, x):
    angles = np.sort(rng.uniform(0, 2 * np.pi, 12)) * 0.3 + np.linspace(0, 1.4 * np.pi, 12)
    radii, y = rng.uniform(0.1, 0.4, 12), rng.uniform(59, 61)
    fire = shapely.Polygon(
        np.column_stack([x + radii * np.cos(angles), y + radii * np.sin(angles)])
    )
    holed = fire.difference(shapely.Point(x, y).buffer(0.04))
    return shapely.transform(
        holed, lambda x, y: ((x + 180) % 360 - 180, y), interleaved=False
    ), holed


@pytest.mark.parametrize("seed", range(4))
def test_mass_holds_through_cover_cells_and_levels(seed, gridded):
    rng, centre = np.random.default_rng(seed), 180 if seed % 2 else 20
    written, true = zip(
        *(random_fire(rng, centre + rng.uniform(-0.3, 0.3)) for _ in range(3)), strict=True
    )
    areas, tops = rng.uniform(1, 999, 3), rng.uniform(0, 4000, 3)
    fires = geojson(
        written, year=[2021] * 3, AREA_HA=areas.tolist(), plume_top=[f"{one} m" for one in tops]
    )
    # Only the cells west of the centre are boreal.
    raster = land(np.repeat([[1] * 20 + [2] * 20], 80, 0), centre - 1, 62, 0.05)
    cover = {"raster": raster, "as": "biome", "classes": {"1": "boreal", "2": "grassland"}}
    rotated = {"pole": (centre - 180, 30), "origin": (-2, -2), "size": (80, 80)} if seed > 1 else {}
    lines, account = gridded(
        fires,
        {"set": DAY, "cover": cover},
        "emep-11b/tier2",
        resolution=0.05,
        levels=(0, 500, 3000),
        **rotated,
    )
    flat = [
        shapely.transform(
            one.segmentize(0.01), lambda x, y: (x, np.sin(np.radians(y))), interleaved=False
        )
        for one in true
    ]
    west = np.array(
        [one.intersection(shapely.box(0, 0, centre, 1)).area / one.area for one in flat]
    )
    masses = areas * (west * 3900 + (1 - west) * 373)
    assert (
        lines["mass_kg"].sum()
        == close(account["balance"]["CO"]["total"])
        == close(masses.sum(), 1e-3)
    )
    assert shares(lines, "bottom_m")[0] == close(
        masses @ (500 / tops).clip(0, 1) / masses.sum(), 1e-3
    )
    is_west = (lines["longitude"] - centre + 180) % 360 < 180
    if not rotated:
        assert lines.filter(is_west)["mass_kg"].sum() == close(masses @ west, 1e-3)


@pytest.mark.parametrize(
    "options", [{}, {"pole": (-170, 40), "origin": (-1, -1), "size": (30, 30)}]
)
def test_other_tools_read_the_levels(options, library):
    fires = geojson([shapely.box(10, 50, 10.35, 50.25)], AREA_HA=[70_000], plume_top=["800 m"])
    library.method("emep-11b/tier1").run(fires, mapping={"set": DAY}, out="a")
    burnbook.open_run("a").grid("a.nc", Gridding(levels=(0, 500, 1000), **options))
    with xarray.open_dataset("a.nc") as data:
        assert float((data["CO"] * data["cell_area"]).sum()) * 3600 == close(2.1e8)
    assert_follows_cf("a.nc")
    if not (shutil.which("cdo") or os.environ.get("BURNBOOK_REQUIRE_CDO")):
        pytest.skip("CDO is not installed")
    command = "cdo -s outputf,%.12g -timsum -vertsum -fldsum -mul -selname,CO a.nc -gridarea a.nc"
    assert float(subprocess.check_output(command.split())) * 3600 == close(2.1e8, 1e-9)


def test_a_period_dates_no_row_of_a_run_that_has_years(gridded):
    fires = f"year,{HEAD}\n2020,10,60,1\n,11,60,100\n"
    _, account = gridded(fires, {"format": 1}, step="year", start="2020-01-01", end="2020-12-31")
    assert [account["balance"]["CO"][part] for part in ("gridded", "no_time")] == [3000, 300_000]
    _, account = gridded(f"{HEAD}\n10,60,1\n", start="2021-08-03T12:00", end="2021-08-03")
    assert codes(account["warnings"]) == ["period-widened"]
