"""Gives each row of a run its cell and its span, and accounts for the mass that gets neither."""

import math
from collections.abc import Iterator
from datetime import UTC
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from burnbook.errors import EvaluationError, Problem, quoted, suggest
from burnbook.evaluation.doubts import per_cent
from burnbook.evaluation.tables.strata import Floats, Positions
from burnbook.exports.gridding import Gridding
from burnbook.exports.gridding.extents import make_mesh
from burnbook.exports.gridding.footprints import Pieces, pieces_of, rings
from burnbook.exports.gridding.levels import BOTTOM, TOP, FindMethod, level_edges, stacked, tops_of
from burnbook.exports.gridding.mesh import refuse
from burnbook.exports.gridding.places import read_places, read_shapes
from burnbook.exports.gridding.timing import (
    DAY,
    HOUR,
    moments,
    read_profile,
    read_zone,
    time_edges,
    widening,
)
from burnbook.knowledge.compiler.methods import MASS_UNIT
from burnbook.runs.folders.stored import StoredRun
from burnbook.runs.supplements.perimeters import SHAPE
from burnbook.support import geometry
from burnbook.types.results import WarningData
from burnbook.types.review import GridData, GridShapeData

_ROWS_NAMED = 5
_ROUNDING = 1e-12
_COMPASS = np.arange(0.0, 360.0, 45.0)
_CAUSES = {
    "outside_period": "falls outside the period",
    "outside_domain": "lies outside the grid",
    "no_position": "has no position",
    "no_time": "has no time",
}

Mask = NDArray[np.bool_]
# A step, its cells that have mass, and their masses by species. Cells go on from level to level.
Slice = tuple[int, Positions, Floats]


class Placement:
    def __init__(self, run: StoredRun, options: Gridding, find: FindMethod) -> None:
        self.run, self.options, self.totals = run, options, run.result["totals"]
        self.species = self._species()
        self.profile = read_profile(options.profile) if options.profile else None
        self.levels = level_edges(options.levels) if options.levels else None
        rows, masses = read_places(run, self.species)
        self.masses = masses.fill_null(0.0).to_numpy(order="c").astype(np.float64)
        self.has_mass = np.asarray(self.masses.any(axis=1))
        self.warnings: list[WarningData] = []
        longitudes, latitudes = rows["longitude"].to_numpy(), rows["latitude"].to_numpy()
        self._set_spans(rows)
        unplaced = np.isnan(longitudes + latitudes) | ((longitudes == 0) & (latitudes == 0))
        untimed = ~unplaced & ~(np.isfinite(self.ends) & (self.ends >= self.starts))
        usable = ~unplaced & ~untimed
        if not usable.any():
            refuse(
                "no row of the run has both a position and a time: "
                f"{unplaced.sum():,} have no position",
                "Run it with latitude, longitude and start, and an end or a duration. "
                "With --step year, a year is enough.",
                "missing-input",
            )
        # Rows with no mass do not widen the grid or the period.
        framing = usable & self.has_mass if self.has_mass[usable].any() else usable
        self.edges = time_edges(options, self.starts[framing], self.ends[framing])
        self.warnings += widening(options, self.edges)
        self.pieces = self._pieces(rows, usable, framing)
        inside = np.bincount(self.pieces.rows, self.pieces.shares, rows.height)
        self.inside = np.where(inside > 1 - _ROUNDING, 1.0, inside)
        self.placed = np.flatnonzero(self.inside)
        if self.levels is not None:
            self._stack(rows, self.levels, find)
        self.within = self._shares(self.placed, self.edges[0], self.edges[-1])
        # The share of each row.
        self.left_out = {
            "outside_domain": usable * (1 - self.inside),
            "no_position": unplaced * 1.0,
            "no_time": untimed * 1.0,
        }
        self.gridded = np.zeros(len(self.species))

    def _set_spans(self, rows: pl.DataFrame) -> None:
        options, zone = self.options, read_zone(self.options.timezone)
        self.starts, self.offsets = moments(rows["start"], zone, is_end=False)
        ends = moments(rows["end"], zone, is_end=True)[0]
        self.ends = np.where(np.isnan(ends), self.starts + rows["duration"].to_numpy() * HOUR, ends)
        if options.step == "year":
            years = rows["year"].cast(pl.Int64).cast(pl.String)
            first, last = years + "-01-01", years + "-12-31"
            # Only a run with no time at all is said by the period to be of that period.
            if options.start and options.end and not (years.count() or rows["start"].count()):
                first, last = first.fill_null(options.start), last.fill_null(options.end)
            lacks = ~(self.ends >= self.starts)
            self.starts = np.where(lacks, moments(first, UTC, is_end=False)[0], self.starts)
            self.ends = np.where(lacks, moments(last, UTC, is_end=True)[0], self.ends)
            self.offsets = np.nan_to_num(self.offsets)
        if options._is_solar:
            self.offsets = ((rows["longitude"].to_numpy() + 180) % 360 - 180) / 360 * DAY

    def _pieces(self, rows: pl.DataFrame, usable: Mask, framing: Mask) -> Pieces:
        """Sets the mesh too, which holds the shapes and discs whole if it is cropped."""
        x, y, areas = (rows[name].to_numpy() for name in ("longitude", "latitude", "area"))
        shapes = {row: one for row, one in read_shapes(self.run, rows).items() if usable[row]}
        points = np.flatnonzero(framing & ~rows[SHAPE].to_numpy() & (areas > 0))
        boxes = np.array([one.bounds for row, one in shapes.items() if framing[row]]).reshape(-1, 4)
        reach = [(x[framing], y[framing]), (boxes[:, ::2].ravel(), boxes[:, 1::2].ravel())]
        if self.options.spread:
            rims = rings(x[points], y[points], areas[points], _COMPASS)
            reach.append((rims[0].ravel(), rims[1].ravel()))
        self.mesh = mesh = make_mesh(
            self.options, *(np.concatenate(some) for some in zip(*reach, strict=True))
        )
        cells = np.full(rows.height, -1)
        cells[usable] = mesh.cells(x[usable], y[usable])
        if self.options.spread:
            around = mesh.cells(*reach[-1]).reshape(-1, len(_COMPASS))
            wide = points[(around != cells[points, None]).any(axis=1)]
            discs = (
                geometry.shapely().polygons(np.stack(rings(x[wide], y[wide], areas[wide]), -1))
                if len(wide)
                else ()
            )
            shapes |= dict(zip(wide.tolist(), discs, strict=True))
        else:
            points = points[cells[points] >= 0]
            larger = points[areas[points] * 10_000 > mesh.areas().ravel()[cells[points]]]
            self._warn(
                "larger-than-cell",
                "Some points have an area larger than the cell that they go into whole. --spread"
                " makes each a disc of its area.",
                larger,
            )
        return pieces_of(mesh, cells, shapes)

    def _stack(self, rows: pl.DataFrame, edges: Floats, find: FindMethod) -> None:
        tops, bottoms = tops_of(rows, find), rows[BOTTOM].fill_null(0.0).to_numpy()
        lacks, counted = ~(tops >= bottoms), (self.inside > 0) & self.has_mass
        message = (
            f"Some rows have no {TOP}, or one under their {BOTTOM}, and go in the lowest level."
        )
        self._warn("no-plume-top", message, np.flatnonzero(lacks & counted))
        message = f"Some plumes rise past {edges[-1]:g} m, and that part goes in the highest level."
        self._warn("above-levels", message, np.flatnonzero(~lacks & counted & (tops > edges[-1])))
        heights = (np.where(lacks, 0.0, one) for one in (bottoms, tops))
        self.pieces = stacked(
            self.pieces, next(heights), next(heights), edges, math.prod(self.mesh.shape)
        )

    def _warn(self, code: str, message: str, rows: Positions) -> None:
        if len(rows):
            self.warnings.append(_warning(code, message, rows))

    def _species(self) -> list[str]:
        outputs = self.run.job.evaluator.graph.outputs
        known = [
            name
            for name, total in self.totals.items()
            if outputs[name].unit == MASS_UNIT and total["value"] is not None
        ]
        for name in (name for name in self.options.outputs if name not in known):
            refuse(
                f"the run has no mass of {quoted(name)}",
                suggest(name, known, "Its masses"),
                "unknown-output",
            )
        if not known:
            refuse("the run has no mass to put on a grid", "Use a method that gives emissions.")
        return list(dict.fromkeys(self.options.outputs)) or known

    def _shares(self, rows: Positions, first: float, last: float) -> Floats:
        """The share of each row's mass that falls from `first` up to `last`."""
        start, end = self.starts[rows], self.ends[rows]
        low, high = np.clip(first, start, end), np.clip(last, start, end)
        # A row of no duration is all at its start.
        shares = np.divide(
            high - low,
            end - start,
            out=((first <= start) & (start < last)).astype(np.float64),
            where=end > start,
        )
        if self.profile:
            start, end, low, high = (
                self.profile.elapsed(time + self.offsets[rows]) for time in (start, end, low, high)
            )
            # A row that lies wholly in hours of no weight keeps its constant rate.
            np.divide(high - low, end - start, out=shares, where=end - start > 1e-3)
        return np.asarray(shares)

    def slices(self) -> Iterator[Slice]:
        """Each step that has mass, in order. `gridded` adds up what has been given out."""
        waiting = self.placed[self.has_mass[self.placed]]
        waiting = waiting[np.argsort(self.starts[waiting], kind="stable")]
        begun = np.searchsorted(self.starts[waiting], self.edges[1:])
        active, self.gridded = waiting[:0], np.zeros(len(self.species))
        for step, (first, last) in enumerate(zip(self.edges, self.edges[1:], strict=False)):
            active = np.concatenate([active, waiting[begun[step - 1] if step else 0 : begun[step]]])
            active = active[self.ends[active] >= first]
            shares = self._shares(active, first, last)
            if len(rows := active[shares > 0]):
                cells, masses = self._summed(rows, shares[shares > 0])
                self.gridded += masses.sum(axis=0)
                yield step, cells, masses

    def _summed(
        self, rows: Positions, shares: Floats, *, flat: bool = False
    ) -> tuple[Positions, Floats]:
        """The cells of these rows, with these shares of their masses."""
        own, owners = self.pieces.of(rows)
        cells = (
            self.pieces.cells[own] % math.prod(self.mesh.shape) if flat else self.pieces.cells[own]
        )
        order = np.argsort(cells, kind="stable")
        cells, own, owners = cells[order], own[order], owners[order]
        firsts = np.flatnonzero(np.diff(cells, prepend=-1))
        masses = self.masses[rows[owners]]
        masses *= (self.pieces.shares[own] * shares[owners])[:, None]
        return cells[firsts], np.add.reduceat(masses, firsts)

    def cell_totals(self) -> pl.DataFrame:
        """Each cell's mass over the whole period, with its edges in the grid's coordinates."""
        cells, masses = self._summed(self.placed, self.within, flat=True)
        self.gridded, kept = masses.sum(axis=0), masses.any(axis=1)
        frame = pl.DataFrame(masses[kept], schema=self.species, orient="row")
        (y, x), mesh = np.divmod(cells[kept], self.mesh.shape[1]), self.mesh
        sides = {"west": mesh.x_edges[x], "east": mesh.x_edges[x + 1]}
        sides |= {
            "south": np.minimum(mesh.y_edges[y], mesh.y_edges[y + 1]),
            "north": np.maximum(mesh.y_edges[y], mesh.y_edges[y + 1]),
        }
        return pl.DataFrame({f"cell:{name}": edges for name, edges in sides.items()}).hstack(frame)

    def balance(self) -> GridData:
        """The account, once the mass that was given out has been checked against it."""
        for (name, parts), given in zip(self.account["balance"].items(), self.gridded, strict=True):
            total, _, *others = parts.values()
            if not math.isclose(found := math.fsum([given, *others]), total, rel_tol=1e-9):
                message = (
                    f"the mass of {name} does not balance: "
                    f"{found:g} kg of {total:g} are accounted for"
                )
                raise EvaluationError(
                    Problem("mass-balance", message, "`burnbook verify` checks the folder.")
                )
        return self.account

    @cached_property
    def account(self) -> GridData:
        """What becomes of each species."""
        timely, late = np.zeros((2, len(self.masses)))
        timely[self.placed] = self.within * self.inside[self.placed]
        late[self.placed] = (1 - self.within) * self.inside[self.placed]
        left_out = {"outside_period": late} | self.left_out
        parts = {
            name: shares @ self.masses for name, shares in ({"gridded": timely} | left_out).items()
        }
        balance = {
            name: {"total": self.totals[name]["value"] or 0.0}
            | {part: float(masses[at]) for part, masses in parts.items()}
            for at, name in enumerate(self.species)
        }
        rows = {name: np.flatnonzero(shares) for name, shares in left_out.items()}
        warnings = self.warnings.copy()
        for cause, words in _CAUSES.items():
            share = max(abs(one[cause] / (one["total"] or 1)) for one in balance.values())
            if share > _ROUNDING:
                message = f"Up to {per_cent(share)} of the mass {words}, and is not on the grid."
                warnings.append(_warning("mass-left-out", message, rows[cause]))
        y, x = self.mesh.shape
        shape: GridShapeData = {"time": len(self.edges) - 1, "y": y, "x": x}
        if self.levels is not None:
            shape["level"] = len(self.levels) - 1
        return {
            "shape": shape,
            "period": [f"{np.datetime64(int(edge), 's')}Z" for edge in self.edges[[0, -1]]],
            "balance": balance,
            "warnings": warnings,
            "rows": {
                name: {"count": len(some), "first": (some[:_ROWS_NAMED] + 1).tolist()}
                for name, some in rows.items()
            },
            "not_estimated": {
                name: total["notation"]
                for name, total in self.totals.items()
                if total["value"] is None
            },
            "partly_estimated": [
                name for name in self.species if "rows_not_estimated" in self.totals[name]
            ],
        }


def _warning(code: str, message: str, rows: Positions) -> WarningData:
    return {"code": code, "message": message, "rows": len(rows), "first": f"row {rows[0] + 1}"}
