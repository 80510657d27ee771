"""Fluxes as CF-1.10 NetCDF, written one field at a time."""

import re
from functools import cache
from importlib.resources import as_file, files
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from burnbook.evaluation.tables.strata import Floats
from burnbook.exports.gridding import netcdf_files
from burnbook.exports.gridding.mesh import Mesh
from burnbook.exports.gridding.placing import Placement
from burnbook.exports.gridding.timing import HOUR
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.rulesets.remarks import english

_CELLS_AT_ONCE = 1_000_000
_COMPRESSED = {"compression": "zlib", "complevel": 1, "shuffle": False}
_TRUE_AXES = (
    {"standard_name": "longitude", "units": "degrees_east"},
    {"standard_name": "latitude", "units": "degrees_north"},
)
_ROTATED_AXES = (
    {"standard_name": "grid_longitude", "units": "degrees"},
    {"standard_name": "grid_latitude", "units": "degrees"},
)


def write_netcdf(placement: Placement, target: Path) -> None:
    try:
        with netcdf_files.writing(target) as dataset:
            dataset.createDimension("bounds", 2)
            _write_time(dataset, placement.edges)
            if (levels := placement.levels) is not None:
                _axis(
                    dataset,
                    "height",
                    levels,
                    (levels[1:] + levels[:-1]) / 2,
                    standard_name="height",
                    axis="Z",
                    units="m",
                    positive="up",
                )
            axes = _write_mesh(dataset, placement.mesh)
            variables = [
                _species_variable(dataset, placement, name, axes) for name in placement.species
            ]
            _describe(dataset, placement, variables)
            names = [one.name for one in variables]
        with netcdf_files.filling(target) as chunks:
            _write_fluxes(placement, chunks, names)
    except RuntimeError as error:  # how the library reports a full disk
        raise OSError(str(error)) from None


def _variable(
    dataset: Any, name: str, dimensions: tuple[str, ...], values: Floats, **attributes: Any
) -> None:
    variable = dataset.createVariable(name, "f8", dimensions, **_COMPRESSED)
    variable.setncatts(attributes)
    variable[:] = values


def _axis(dataset: Any, name: str, edges: Floats, centres: Floats, **attributes: Any) -> None:
    dataset.createDimension(name, len(centres))
    _variable(
        dataset,
        name,
        (name,),
        centres,
        long_name=attributes["standard_name"].replace("_", " "),
        bounds=f"{name}_bounds",
        **attributes,
    )
    _variable(dataset, f"{name}_bounds", (name, "bounds"), np.column_stack([edges[:-1], edges[1:]]))


def _write_time(dataset: Any, edges: Floats) -> None:
    """Each time is the start of its step."""
    hours, since = (
        (edges - edges[0]) / HOUR,
        str(np.datetime64(int(edges[0]), "s")).replace("T", " "),
    )
    _axis(
        dataset,
        "time",
        hours,
        hours[:-1],
        standard_name="time",
        axis="T",
        units=f"hours since {since}",
        calendar="proleptic_gregorian",
    )


def _write_mesh(dataset: Any, mesh: Mesh) -> tuple[str, str]:
    (x, y), names = mesh.centres(), ("rlon", "rlat") if mesh.pole else ("lon", "lat")
    about = _ROTATED_AXES if mesh.pole else _TRUE_AXES
    _axis(dataset, names[1], mesh.y_edges, y, axis="Y", **about[1])
    _axis(dataset, names[0], mesh.x_edges, x, axis="X", **about[0])
    axes = names[1], names[0]
    if mesh.pole:
        dataset.createDimension("corners", 4)
        centres = mesh.turned(*np.meshgrid(x, y), back=True)
        corners = mesh.turned(*np.meshgrid(mesh.x_edges, mesh.y_edges), back=True)
        for name, values, at, attributes in zip(
            ("lon", "lat"), centres, corners, _TRUE_AXES, strict=True
        ):
            _variable(
                dataset,
                name,
                axes,
                values,
                long_name=attributes["standard_name"],
                bounds=f"{name}_bounds",
                **attributes,
            )
            _variable(
                dataset,
                f"{name}_bounds",
                (*axes, "corners"),
                np.stack([at[:-1, :-1], at[:-1, 1:], at[1:, 1:], at[1:, :-1]], axis=-1),
            )
    dataset.createVariable("crs", "i4").setncatts(mesh.mapping())
    _variable(
        dataset,
        "cell_area",
        axes,
        mesh.areas(),
        standard_name="cell_area",
        long_name="area of the cell",
        units="m2",
        **_located(mesh),
    )
    return axes


def _located(mesh: Mesh) -> dict[str, str]:
    return {"grid_mapping": "crs"} | ({"coordinates": "lat lon"} if mesh.pole else {})


@cache
def _standard_names() -> dict[str, str]:
    with as_file(files("burnbook.exports") / "cf-names.yaml") as path:
        return read_document(path, [])


def _species_variable(
    dataset: Any, placement: Placement, species: str, axes: tuple[str, str]
) -> Any:
    name = re.sub(r"[^A-Za-z0-9]", "_", species)
    name = name if name[0].isalpha() else f"species_{name}"
    while name.lower() in (one.lower() for one in (*dataset.variables, *dataset.dimensions)):
        name += "_"
    rows, columns = placement.mesh.shape
    layers = ("height",) * (placement.levels is not None)
    chunk = (1, *[1] * len(layers), min(rows, max(_CELLS_AT_ONCE // columns, 1)), columns)
    variable = dataset.createVariable(
        name, "f8", ("time", *layers, *axes), chunksizes=chunk, fill_value=False, **_COMPRESSED
    )
    title = english(placement.run.job.evaluator.graph.outputs[species].title)
    attributes = {
        "long_name": f"flux of {species}" + f" ({title})" * bool(title),
        "species": species,
        "units": "kg m-2 s-1",
    }
    if not layers and (substance := _standard_names().get(species)):  # those are of a whole column
        attributes["standard_name"] = (
            f"tendency_of_atmosphere_mass_content_of_{substance}_due_to_emission"
        )
    variable.setncatts(
        attributes
        | {
            "cell_methods": "time: mean " + "height: sum " * len(layers) + "area: mean",
            "cell_measures": "area: cell_area",
        }
        | _located(placement.mesh)
    )
    return variable


def _write_fluxes(placement: Placement, chunks: netcdf_files.Chunks, names: list[str]) -> None:
    areas, seconds = placement.mesh.areas().ravel(), np.diff(placement.edges)
    levels = (
        [()] if placement.levels is None else [(at,) for at in range(len(placement.levels) - 1)]
    )
    field, shape = np.zeros(len(areas)), placement.mesh.shape
    empty = dict.fromkeys((step, *level) for step in range(len(seconds)) for level in levels)
    for step, places, masses in placement.slices():
        layers, cells = np.divmod(places, len(areas))
        fluxes = masses / areas[cells, None] / seconds[step]
        for layer in np.unique(layers):
            own, place = layers == layer, (step, *levels[layer])
            filled = cells[own]
            for name, values in zip(names, fluxes[own].T, strict=True):
                field[filled] = values
                chunks.put(name, place, field.reshape(shape), shape[0])
            field[filled] = 0
            del empty[place]
    for place, name in product(empty, names):
        chunks.put(name, place, None, shape[0])


def _describe(dataset: Any, placement: Placement, variables: list[Any]) -> None:
    manifest, account = placement.run.manifest, placement.account
    for variable, balance in zip(variables, account["balance"].values(), strict=True):
        variable.setncatts({f"{part}_kg": mass for part, mass in balance.items()})
        if variable.species in account["partly_estimated"]:
            variable.comment = "Some rows of the run have no estimate of this species."
    keys = account["not_estimated"]
    dataset.setncatts(
        {
            "Conventions": "CF-1.10",
            "title": f"Emissions by {manifest['method']}",
            "source": f"Burnbook {manifest['versions'].get('burnbook', '')}",
            "history": f"{manifest['created']} run of {manifest['method']}, then gridded",
            "references": "; ".join(placement.run.job.evaluator.graph.ruleset.sources.values())
            or "none",
            "run_hash": manifest["hash"],
            "input_timezone": str(placement.options.timezone),
            "warnings": " ".join(one["message"] for one in account["warnings"]) or "none",
            "daily_profile": placement.profile.source
            + "; in each row's solar time" * placement.options._is_solar
            if placement.profile
            else "none: each rate is constant",
            "species_not_estimated": ", ".join(f"{name} ({key})" for name, key in keys.items())
            or "none",
        }
    )
