"""The cells that are not empty, as one CSV line per step, cell and species."""

from pathlib import Path

import numpy as np
import polars as pl

from burnbook.exports.gridding.placing import Placement
from burnbook.support.writing import defused

_HEADING = "start,end,latitude,longitude,y,x,species,mass_kg,flux_kg_m2_s"


def write_long_csv(placement: Placement, target: Path) -> None:
    mesh, species = placement.mesh, pl.Series([defused(name) for name in placement.species])
    longitudes, latitudes = (
        one.ravel() for one in mesh.turned(*np.meshgrid(*mesh.centres()), back=True)
    )
    areas, times = (
        mesh.areas().ravel(),
        [f"{np.datetime64(int(edge), 's')}Z" for edge in placement.edges],
    )
    levels = placement.levels
    with target.open("w", encoding="utf-8", newline="") as stream:
        stream.write(_HEADING + ",bottom_m,top_m" * (levels is not None) + "\n")
        for step, cells, masses in placement.slices():
            places, kinds = np.nonzero(masses)
            (level, where), mass = np.divmod(cells[places], len(areas)), masses[places, kinds]
            flux = mass / areas[where] / (placement.edges[step + 1] - placement.edges[step])
            columns = (
                [times[step]] * len(mass),
                [times[step + 1]] * len(mass),
                latitudes[where],
                longitudes[where],
                *np.divmod(where, mesh.shape[1]),
                species.gather(kinds),
                mass,
                flux,
                *(() if levels is None else (levels[level], levels[level + 1])),
            )
            stream.write(
                pl.DataFrame({str(at): column for at, column in enumerate(columns)}).write_csv(
                    include_header=False
                )
            )
