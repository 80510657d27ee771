"""Files of shapes and maps, made for a test."""

import json
from pathlib import Path

import numpy as np
import pyogrio.raw
import pyproj
import rasterio
import shapely

AUTHALIC = pyproj.Transformer.from_crs("EPSG:4326", "+proj=cea +ellps=WGS84 +over", always_xy=True)


def true_hectares(shape):
    """On an equal-area projection of the ellipsoid, and so without the code's geodesics."""
    return (
        shapely.transform(shape.segmentize(0.001), AUTHALIC.transform, interleaved=False).area / 1e4
    )


def geojson(shapes, name="fires.geojson", head=(), **columns):
    features = [
        {
            "type": "Feature",
            "properties": {key: cells[at] for key, cells in columns.items()},
            "geometry": shape and shape.__geo_interface__,
        }
        for at, shape in enumerate(shapes)
    ]
    Path(name).write_text(
        json.dumps({"type": "FeatureCollection", **dict(head), "features": features})
    )
    return name


def layer(shapes, name, crs="EPSG:4326", title=None, **columns):
    turn = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    own = [shapely.transform(one.segmentize(0.001), turn, interleaved=False) for one in shapes]
    cells = [np.array(one) for one in columns.values()]
    pyogrio.raw.write(
        name,
        shapely.to_wkb(own),
        cells,
        list(columns),
        layer=title,
        crs=crs,
        geometry_type="Unknown",
    )
    return name


def land(codes, west, north, size, name="land.tif", crs="EPSG:4326", **options):
    codes = np.asarray(codes, dtype=np.int16)
    transform = rasterio.Affine(size, 0, west, 0, -size, north)
    with rasterio.open(
        name, "w", "GTiff", codes.shape[1], codes.shape[0], 1, crs, transform, "int16", **options
    ) as map_:
        map_.write(codes, 1)
    return name
