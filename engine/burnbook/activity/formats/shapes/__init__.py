"""GeoJSON, GeoPackage and shapefiles, told by their content. Reading them needs the extra `geo`."""

import re

SHAPEFILE, SQLITE = b"\0\0\x27\x0a", b"SQLite format 3\0"
SIDE_SUFFIXES = (".shx", ".dbf", ".prj", ".cpg")  # the last is optional

# The columns that each feature's shape gives, after its attributes.
AREA, LATITUDE, LONGITUDE = "geometry", "geometry latitude", "geometry longitude"
AREA_UNIT = "ha"


def is_geojson(sample: str) -> bool:
    return (
        re.search(
            r'"type"\s*:\s*"Feature(Collection)?"|"features"\s*:\s*\[\s*\{\s*"(geometry|type)"',
            sample,
        )
        is not None
    )
