"""Fires split among the classes of a map."""

import math
from pathlib import Path

import numpy as np
import pytest
import rasterio
from shapely import box

import burnbook
from tests.helpers import close, codes, problems_of, validate
from tests.helpers.shapes import geojson, land, true_hectares

CLASSES = {"1": "boreal", "2-3": "shrubland", "0": "none"}
FIRE = box(10.5, 60.5, 12.5, 61.75)


@pytest.fixture
def covered(library):
    def run(fires, out=None, codes=((1, 2), (0, 3)), **keys):
        cover = {
            "raster": land(codes, 10, 62, 1, nodata=-1),
            "as": "biome",
            "classes": CLASSES,
        } | keys
        return library.method("emep-11b/tier2").run(
            fires, mapping={"cover": cover, "by": ["biome"]}, out=out
        )

    return run


def test_the_parts_add_up_to_the_fire(covered):
    run = covered(geojson([FIRE], AREA_HA=[true_hectares(FIRE)]), "a")
    cover = run.to_dict()["cover"]
    parts = {"boreal": box(10.5, 61, 11, 61.75), "shrubland": box(11, 60.5, 12, 61.75)}
    assert cover["classes"] == close(
        {name: true_hectares(one) for name, one in parts.items()}, 5e-3
    )
    assert [cover["unburnable"], cover["off_map"]] == close(
        [true_hectares(box(10.5, 60.5, 11, 61)), true_hectares(FIRE) / 4], 1e-2
    )
    assert math.fsum([*cover["classes"].values(), cover["unburnable"], cover["off_map"]]) == close(
        true_hectares(FIRE)
    )
    assert (codes(run.warnings), run.rows, run.counts.used) == (["off-map"], 2, 1)
    folder = burnbook.open_run("a")
    assert "the share of the codes 2-3 in land.tif" in str(folder.explain_row(2).trace)


def test_a_point_takes_the_class_under_it(covered, write):
    rows = "lon,lat,area (ha)\n10.2,61.2,1\n11.2,60.2,2\n10.2,60.2,4\n50,50,8\n"
    run = covered(write("a.csv", rows), outside="grassland")
    assert {one.by["biome"]: one.activity[0]["value"] for one in run.groups} == {
        "boreal": 1,
        "shrubland": 2,
        "grassland": 8,
    }
    assert (run.cover["unburnable"], run.counts.left_out, run.warnings) == (4, 0, ())
    assert codes(problems_of(covered, write("b.csv", rows + ",,1\n")))[0] == "missing-input"


def test_what_is_refused(covered, write):
    fires = geojson([box(10, 60, 12, 62)], AREA_HA=[1000])
    (fault,) = problems_of(covered, fires, codes=((1, 1), (77, -1)))
    assert "1 code with no class: 77 (253.9 ha)" in fault.message
    for keys, code in (
        ({"classes": {"1-2": "boreal", "2": "none"}}, "duplicate-key"),
        ({"classes": {"0-9": "jungle"}}, "unknown-class"),
        ({"raster": str(write("map.tif", "<VRTDataset/>"))}, "damaged-file"),
        ({"raster": "/vsimem/land.tif"}, "unreadable-file"),
    ):
        assert codes(problems_of(covered, fires, **keys)) == [code]


def test_of_a_large_map_the_windows_are_kept(library, monkeypatch):
    monkeypatch.setattr("burnbook.limits.WHOLE_MAP_BYTES", 1000)
    raster = land(np.random.default_rng(0).integers(0, 4, (2000, 2000)), 10, 62, 0.001)
    cover = {"raster": raster, "as": "biome", "classes": CLASSES}
    library.method("emep-11b/tier2").run(
        geojson([box(11, 61, 11.1, 61.1)]), mapping={"cover": cover}, out="a"
    )
    Path(raster).unlink()
    validate((folder := burnbook.open_run("a")).manifest, "run")
    assert folder.verify() == []
    assert Path("a", folder.manifest["side_files"][raster]).stat().st_size < 50_000


def test_calwood(library, real_data):
    classes = {
        "100-199": "temperate",
        "200-299": "shrubland",
        "300-399": "grassland",
        "0-99": "none",
    }
    cover = {
        "raster": str(real_data / "calwood-landfire-cover.zip"),
        "as": "biome",
        "classes": classes,
    }
    found = (
        library.method("emep-11b/tier2")
        .run(real_data / "calwood-perimeter.zip", mapping={"cover": cover})
        .cover
    )
    assert found["classes"] == close(
        {"temperate": 1164.93, "shrubland": 2571.71, "grassland": 324.79}, 1e-4
    )
    assert found["unburnable"] == close(31.52, 1e-3)


@pytest.mark.parametrize("is_masked", [False, True])
def test_no_data_is_no_class_even_within_a_range(library, monkeypatch, is_masked):
    monkeypatch.setattr("burnbook.limits.WHOLE_MAP_BYTES", 0)
    land(((1, 255),), 10, 61, 1, **({} if is_masked else {"nodata": 255}))
    if is_masked:
        with rasterio.Env(GDAL_TIFF_INTERNAL_MASK="YES"), rasterio.open("land.tif", "r+") as map_:
            map_.write_mask(np.array([[255, 0]], np.uint8))
    cover = {"raster": "land.tif", "as": "biome", "classes": {"0-299": "boreal"}}
    fires = geojson([box(10, 60.2, 12, 60.8)])
    run = library.method("emep-11b/tier2").run(fires, mapping={"cover": cover}, out="a")
    assert run.cover["off_map"] == close(run.cover["total"] / 2, 1e-3)
    assert (codes(run.warnings), burnbook.open_run("a").verify()) == (["off-map"], [])


def test_a_year_of_unburnable_fires_is_zero_and_no_class_is_filled(library, write):
    rows = "year,lon,lat,area (ha)\n2018,10.2,61.2,1\n2019,10.2,60.2,4\n2020,11.2,60.2,2\n"
    cover = {"raster": land(((1, 2), (0, 3)), 10, 62, 1), "as": "biome", "classes": CLASSES}
    mapping = {"cover": cover, "by": ["year"], "fill": {"outside": "hold"}}
    method = library.method("emep-11b/tier2")
    run = method.run(write("a.csv", rows), mapping=mapping)
    assert [one.totals["CO"].value for one in run.groups] == [3900, 0, 2 * 2500]
    errors = burnbook.Uncertainty(activity={"area": "20% independent"})
    assert codes(problems_of(method.run, "a.csv", mapping=mapping, uncertainty=errors)) == ["usage"]


def test_dated_fires_are_a_list_however_few(library, write):
    rows = (
        "start,biome,area (ha)\n2019-08-01,boreal,1\n2019-08-01,shrubland,1\n2020-08-01,boreal,2\n"
    )
    run = library.method("emep-11b/tier2").run(
        write("a.csv", rows), mapping={"fill": {"outside": "hold"}}
    )
    assert run.totals["CO"].value == 3 * 3900 + 2500
