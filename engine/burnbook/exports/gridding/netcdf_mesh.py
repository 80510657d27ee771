"""The grid of an existing NetCDF file."""

from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from burnbook import limits
from burnbook.errors import InputError, Location, Problem
from burnbook.evaluation.tables.strata import Floats
from burnbook.exports.gridding import netcdf_files
from burnbook.exports.gridding.mesh import Mesh

_REGULAR = (("longitude", "lon", "degrees_east"), ("latitude", "lat", "degrees_north"))
_ROTATED = (("grid_longitude", "rlon"), ("grid_latitude", "rlat"))


def read_mesh(path: str | PathLike[str]) -> Mesh:
    with ExitStack() as stack:
        try:
            dataset = stack.enter_context(netcdf_files.reading(Path(path)))
        except OSError as error:
            _refuse(path, f"this cannot be read as NetCDF: {error.strerror}")
        dataset.set_auto_mask(False)
        mappings = {
            getattr(one, "grid_mapping_name", ""): one for one in dataset.variables.values()
        }
        if others := set(mappings) - {"", "latitude_longitude", "rotated_latitude_longitude"}:
            _refuse(path, f"its grid is {others.pop()}")
        pole = None
        if (rotation := mappings.get("rotated_latitude_longitude")) is not None:
            try:
                longitude, latitude = (
                    float(rotation.grid_north_pole_longitude),
                    float(rotation.grid_north_pole_latitude),
                )
                pole = longitude, latitude, float(getattr(rotation, "north_pole_grid_longitude", 0))
            except (AttributeError, TypeError, ValueError):
                _refuse(path, "its rotated grid does not give its pole")
        x, y = (_edges(dataset, names, path) for names in (_ROTATED if pole else _REGULAR))
    if x[0] > x[-1]:
        _refuse(path, "its longitudes run westwards")
    return Mesh(x, y.clip(-90, 90), pole)


def _edges(dataset: Any, names: tuple[str, ...], path: str | PathLike[str]) -> Floats:
    found = [
        one
        for one in dataset.variables.values()
        if one.ndim == 1
        and {one.name, str(getattr(one, "standard_name", "")), str(getattr(one, "units", ""))}
        & set(names)
    ]
    found = [one for one in found if one.name == names[1]] or found  # beside staggered ones
    if len(found) != 1 or not 0 < found[0].size <= limits.GRID_CELLS:
        _refuse(path, f"it has {len(found)} one-dimensional coordinates of {names[0]}")
    centres, bounds = _degrees(found[0]), dataset.variables.get(getattr(found[0], "bounds", ""))
    if bounds is not None and bounds.shape == (len(centres), 2):
        pairs = np.sort(_degrees(bounds), axis=1)[:, :: 1 if centres[0] <= centres[-1] else -1]
        edges = np.append(pairs[:, 0], pairs[-1, 1])
    elif len(centres) > 1:
        padded = np.concatenate(
            [[2 * centres[0] - centres[1]], centres, [2 * centres[-1] - centres[-2]]]
        )
        edges = np.round((padded[1:] + padded[:-1]) / 2, 9)
    else:
        _refuse(path, f"it has one {names[0]} and no bounds")
    if not (np.all(np.diff(edges) > 0) or np.all(np.diff(edges) < 0)):
        _refuse(path, f"its {names[0]} is not in order")
    return edges


def _degrees(variable: Any) -> Floats:
    """By way of text, so that a single-precision 38.35 stays 38.35."""
    return np.asarray(variable[:]).astype(str).astype(np.float64)


def _refuse(path: str | PathLike[str], message: str) -> NoReturn:
    cure = (
        "Give a file with a latitude-longitude or rotated-pole grid, or give --origin and --size."
    )
    raise InputError(Problem("unknown-format", message, cure, Location(str(path))))
