"""GeoJSON. It is parsed as JSON, since GDAL would fetch a projection that is given as a link."""

import re
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from burnbook.activity.formats.grid import refuse
from burnbook.activity.formats.json_records import cell_text, parsed, whole_text
from burnbook.activity.formats.shapes.features import FeatureGrid, Layer
from burnbook.activity.formats.text import TextFile
from burnbook.errors import Location
from burnbook.support import geometry

_CODE = re.compile(r"(?:^|\W)EPSG\W+(?:[\d.]*[:/])?(\d{4,6})$", re.IGNORECASE)


def geojson_grid(text: TextFile) -> FeatureGrid:
    return FeatureGrid(text.name, partial(_layer, text))


def _layer(text: TextFile) -> Layer:
    shapely, where, content = geometry.shapely(), Location(text.name), whole_text(text)
    lines = content.strip().splitlines()
    if len(lines) > 1 and lines[0].rstrip().endswith(b"}"):  # a feature on each line
        data: Any = {"features": [parsed(line, where) for line in lines if line.strip()]}
    else:
        data = parsed(content, where)
    data = {"features": data} if isinstance(data, list) else data
    features = data.get("features", [data])
    if not isinstance(features, list) or not all(isinstance(one, dict) for one in features):
        refuse("unknown-format", "its features are not a list", "Save it as GeoJSON again.", where)
    shapes, rows = np.full(len(features), None), []
    for at, feature in enumerate(features):
        try:
            rows.append(dict(feature.get("properties") or {}))
            if feature.get("geometry"):
                shapes[at] = shapely.force_2d(shapely.geometry.shape(feature["geometry"]))
        except Exception:  # Shapely has many kinds for what is no shape
            cure = "Repair or remove it in a GIS."
            refuse(
                "damaged-file", "this feature cannot be read", cure, Location(text.name, row=at + 1)
            )
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {
        name: pl.Series([cell_text(row.get(name)) or None for row in rows], dtype=pl.String)
        for name in names
    }
    return Layer(columns, shapes, _projection(data.get("crs")))


def _projection(said: Any) -> str | None:
    if said is None:
        return "OGC:CRS84"
    about = said.get("properties") if isinstance(said, dict) else None
    name = str(about.get("name", f"EPSG:{about.get('code')}")) if isinstance(about, dict) else ""
    if code := _CODE.search(name):
        return f"EPSG:{code[1]}"
    return "OGC:CRS84" if name.upper().endswith("CRS84") else None
