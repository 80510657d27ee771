"""GeoJSON, GeoPackage and shapefiles as activity files."""

import sqlite3
import zipfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import shapely
from shapely import Point, Polygon, box

import burnbook
from tests.helpers import close, codes, problems_of
from tests.helpers.shapes import geojson, layer, true_hectares

RING = box(10, 45, 10.1, 45.1).difference(box(10.02, 45.02, 10.04, 45.08))
SMALL = box(11, 45, 11.01, 45.01)
BOTH = true_hectares(RING) + true_hectares(SMALL)


@pytest.fixture
def tier1(library):
    return library.method("emep-11b/tier1")


def zipped(*names):
    with zipfile.ZipFile("fires.zip", "w") as archive:
        for name in names:
            archive.write(name, f"folder/{name}")
    return "fires.zip"


@pytest.mark.parametrize(
    "make",
    [
        lambda: geojson([RING, SMALL], Shape_Area=[7, 8]),
        lambda: layer([RING, SMALL], "fires.geojson", "EPSG:3035", Shape_Area=[7, 8]),
        lambda: layer([RING, SMALL], "fires.gpkg", "EPSG:3857", Shape_Area=[7, 8]),
        lambda: layer([RING, SMALL], "fires.shp", "EPSG:32632", Shape_Area=[7, 8]),
        lambda: (
            layer([RING, SMALL], "a.shp", Shape_Area=[7, 8])
            and zipped(*map(str, Path().glob("a.*")))
        ),
        lambda: zipped(layer([RING, SMALL], "a.gpkg", Shape_Area=[7, 8])),
    ],
)
def test_every_format_gives_the_geodesic_area(make, tier1):
    run = tier1.run(make(), out="saved")
    assert (run.activity[0]["value"], run.warnings) == (close(BOTH, 1e-5), ())
    for path in Path().glob("*.*"):
        path.unlink()
    folder = burnbook.open_run("saved")
    assert folder.verify() == []
    assert RING.contains(Point(folder.rows()["input:longitude", "input:latitude"].row(0)))
    assert "row 2, column geometry" in str(folder.explain_row(2).trace)


def test_a_column_of_areas_is_used_and_checked(tier1):
    fires = geojson([RING, SMALL, SMALL], year=[2020, 2020, 2021], AREA_HA=["7700", 200, None])
    run = tier1.run(fires)
    assert run.activity[0]["value"] == close(7900 + true_hectares(SMALL), 1e-6)
    assert [(one.code, one.first.row) for one in run.warnings] == [
        ("area-differs", 2),
        ("area-from-shape", 3),
    ]
    own = tier1.run(fires, mapping={"columns": {"area": "geometry"}})
    assert own.activity[0]["value"] == close(BOTH + true_hectares(SMALL), 1e-5)
    metres = geojson([RING], AREA=[true_hectares(RING) * 1e4])
    assert codes(problems_of(tier1.run, metres)) == ["ambiguous-unit"]


def test_rings_are_repaired_and_overlaps_found(tier1):
    bow = Polygon([(0, 1), (0.1, 1.1), (0.1, 1), (0, 1.1)])
    run = tier1.run(geojson([bow, SMALL, SMALL, SMALL], year=[2020, 2020, 2020, 2021]))
    half = true_hectares(box(0, 1, 0.1, 1.1)) / 2
    assert run.activity[0]["value"] == close(half + 3 * true_hectares(SMALL), 1e-4)
    assert codes(run.warnings) == ["overlapping-shapes", "shapes-repaired"]
    assert "in 1 pair" in run.warnings[0].message


@pytest.mark.parametrize("suffix", [".prj", ".dbf", ".shx"])
def test_a_missing_side_file_is_named(suffix, tier1):
    Path(layer([SMALL], "fires.shp", n=[1])).with_suffix(suffix).unlink()
    assert f"lacks fires{suffix}" in problems_of(tier1.run, "fires.shp")[0].message


@pytest.mark.parametrize("suffix", [".shp", ".dbf", ".shx"])
def test_a_shapefile_that_was_cut_short(suffix, tier1):
    path = Path(layer([RING, SMALL], "fires.shp", n=[1, 2])).with_suffix(suffix)
    path.write_bytes(path.read_bytes()[:-8])
    assert codes(problems_of(tier1.run, "fires.shp")) == ["damaged-file"]


def test_a_projection_must_be_known_and_fit(tier1):
    link = {"crs": {"type": "link", "properties": {"href": "other.wkt"}}}
    for fires in (geojson([SMALL], "a.json", link), geojson([box(5e5, 5e6, 6e5, 6e6)], "b.json")):
        assert codes(problems_of(tier1.run, fires)) == ["missing-projection"]


def test_a_file_leads_to_no_other(tier1, write):
    layer([SMALL], "other.gpkg", n=[1])
    pointer = (
        "<OGRVRTDataSource><OGRVRTLayer"
        " name='other'><SrcDataSource>other.gpkg</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    layer([SMALL], "fires.shp", n=[1])
    for name in ("fires.shp", "fires.gpkg", "fires.geojson"):
        assert problems_of(tier1.run, write(name, pointer))
    with sqlite3.connect("other.gpkg") as database:
        database.executescript(
            "ALTER TABLE other RENAME TO kept; CREATE VIEW other AS SELECT * FROM kept"
        )
    assert codes(problems_of(tier1.run, "other.gpkg")) == ["no-rows"]


def test_layers_are_chosen_as_sheets_are(tier1):
    for title, shape in (("a", RING), ("b", SMALL)):
        layer([shape], "fires.gpkg", title=title, n=[1])
    assert codes(problems_of(tier1.run, "fires.gpkg")) == ["ambiguous-sheet"]
    run = tier1.run("fires.gpkg", mapping={"sheet": "b"})
    assert run.activity[0]["value"] == close(true_hectares(SMALL), 1e-6)


def test_agencies_perimeters(tier1, real_data):
    effis, own = real_data / "effis-burnt-areas.geojson", {"columns": {"area": "geometry"}}
    runs = (
        tier1.run(effis),
        tier1.run(effis, mapping=own),
        tier1.run(real_data / "calwood-perimeter.zip"),
    )
    assert [one.activity[0]["value"] for one in runs] == close([466_816, 464_681.8, 4092.94], 1e-6)
    assert runs[0].rows == 765


def warned(library, file, **mapping):
    return codes(library.method("emep-11b/tier1").run(file, mapping=mapping).warnings)


def test_what_a_file_of_shapes_leaves_in_doubt_is_said(library):
    fire = shapely.box(23, 38, 23.1, 38.1)  # 9,743 ha
    assert warned(library, geojson([fire], GIS_ACRES=[12000])) == ["area-differs"]
    assert warned(library, geojson([fire], GIS_ACRES=[24074])) == []
    points = shapely.MultiPoint([(20, 38), (25, 38)])
    assert warned(library, geojson([points], AREA_HA=[1])) == ["shape-as-point"]
    across = shapely.Polygon([(179.9, 10), (-179.8, 10), (-179.8, 10.1), (179.9, 10.1)])
    inside = shapely.box(-179.99, 10, -179.9, 10.1)
    assert warned(library, geojson([across, inside])) == ["overlapping-shapes"]
    assert warned(library, geojson([across, fire])) == []


def test_wide_columns_in_another_unit_and_degrees_as_metres_are_refused(library):
    fire = shapely.box(23, 38, 23.1, 38.1)
    wide = {"values": "area", "as": "land", "columns": ["wood", "heath"]}
    fires = geojson([fire], wood=[60.0], heath=[37.4])
    assert codes(problems_of(warned, library, fires, wide=wide)) == ["ambiguous-unit"]
    assert warned(library, fires, wide=wide | {"unit": "km2"}) == []
    utm = {"crs": {"type": "name", "properties": {"name": "EPSG:32634"}}}
    assert codes(problems_of(warned, library, geojson([fire], head=utm))) == ["missing-projection"]


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_a_shapefile_that_names_no_code_page(library, encoding):
    shapes = shapely.to_wkb([shapely.box(23, 38, 23.1, 38.1)])
    names = [np.array(["Московская область"], dtype=object)]
    pyogrio.raw.write(
        "a.shp",
        shapes,
        names,
        ["place"],
        crs="EPSG:4326",
        geometry_type="Polygon",
        encoding=encoding,
    )
    Path("a.cpg").unlink()
    run = library.method("emep-11b/tier1").run("a.shp", mapping={"by": ["place"]})
    assert run.groups[0].by == {"place": "Московская область"}
    assert codes(run.warnings) == ["encoding-assumed"] * (encoding != "utf-8")
