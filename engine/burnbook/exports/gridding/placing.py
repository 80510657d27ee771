"""Gives each row of a run its cell and its span, and accounts for the mass that gets neither."""

import math
from collections.abc import Iterator

import numpy as np
import polars as pl

from burnbook.errors import EvaluationError, Problem, quoted, suggest
from burnbook.evaluation.tables.strata import ArrayInterpreter, Floats, Positions, walk
from burnbook.exports.gridding import Gridding
from burnbook.exports.gridding.extents import make_mesh
from burnbook.exports.gridding.mesh import refuse
from burnbook.exports.gridding.timing import HOUR, moments, read_profile, read_zone, time_edges
from burnbook.knowledge.compiler.methods import MASS_UNIT
from burnbook.knowledge.graph import Input
from burnbook.language.units import conversion
from burnbook.language.values import Notation
from burnbook.runs.folders.row_reading import stored_rows
from burnbook.runs.folders.row_writing import INPUT
from burnbook.runs.folders.stored import StoredRun
from burnbook.types.review import GridData

_PLACES = ("longitude", "latitude", "start", "end", "duration")
_ROWS_NAMED = 5

Slice = tuple[
    int, Positions, Floats
]  # a step, its cells that have mass, and their masses by species


class Placement:
    def __init__(self, run: StoredRun, options: Gridding) -> None:
        self.run, self.options, self.totals = run, options, run.result["totals"]
        self.species = self._species()
        self.profile = read_profile(options.profile) if options.profile else None
        rows, zone = self._rows(), read_zone(options.timezone)
        self.masses = rows.select(self.species).fill_null(0.0).to_numpy().astype(np.float64)
        longitudes, latitudes, hours = (
            rows[INPUT + name].cast(pl.Float64).to_numpy()
            for name in ("longitude", "latitude", "duration")
        )
        self.starts, self.offsets = moments(rows[INPUT + "start"], zone, is_end=False)
        ends = moments(rows[INPUT + "end"], zone, is_end=True)[0]
        self.ends = np.where(np.isnan(ends), self.starts + hours * HOUR, ends)
        unplaced = np.isnan(longitudes + latitudes) | ((longitudes == 0) & (latitudes == 0))
        untimed = ~unplaced & ~(np.isfinite(self.ends) & (self.ends >= self.starts))
        usable = ~unplaced & ~untimed
        if not usable.any():
            refuse(
                "no row of the run has both a position and a time: "
                f"{unplaced.sum():,} have no position",
                "Run it with latitude, longitude and start, and an end or a duration.",
                "missing-input",
            )
        # Rows with no mass do not widen the grid or the period.
        framing = usable & self.masses.any(axis=1) if self.masses[usable].any() else usable
        self.mesh = make_mesh(options, longitudes[framing], latitudes[framing])
        self.edges = time_edges(options, self.starts[framing], self.ends[framing])
        self.cells = np.full(rows.height, -1)
        self.cells[usable] = self.mesh.cells(longitudes[usable], latitudes[usable])
        self.placed = np.flatnonzero(self.cells >= 0)
        self.within = self._shares(self.placed, self.edges[0], self.edges[-1])
        self.left_out = {
            "outside_domain": usable & (self.cells < 0),
            "no_position": unplaced,
            "no_time": untimed,
        }
        self.gridded = np.zeros(len(self.species))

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

    def _rows(self) -> pl.DataFrame:
        run, parts = self.run, []
        for _, _, part in stored_rows(run.folder, run.manifest["inputs"]):
            shared = {
                name: value if isinstance(value := run.constants.get(name), float | str) else None
                for name in _PLACES
            }
            absent = {
                INPUT + name: pl.lit(value)
                for name, value in shared.items()
                if INPUT + name not in part.columns
            }
            parts.append(
                part.with_columns(**absent).select(
                    *(INPUT + name for name in _PLACES), *self.species
                )
            )
        rows = pl.concat(parts, how="vertical_relaxed")
        graph = run.job.evaluator.graph
        node = next(
            (one for one in graph.nodes if isinstance(one, Input) and one.name == "duration"), None
        )
        if node is not None and node.default:
            rows = rows.with_columns(
                pl.Series(
                    INPUT + "duration",
                    np.concatenate(list(self._durations(node))),
                    nan_to_null=True,
                )
            )
        return rows

    def _durations(self, node: Input) -> Iterator[Floats]:
        """Where the method has a default duration, the hours that it took for each row."""
        records, in_hours = self.run.job.evaluator.records, conversion(node.rule.unit or "1", "h")
        for strata in (part.strata() for part in self.run.parts()):
            hours = np.full(sum(len(stratum.rows) for stratum in strata), np.nan)
            for stratum in strata:
                for part, _, value in walk(
                    stratum,
                    lambda some: ArrayInterpreter(records.graph, records.code, some.given),
                    lambda one: one.value(node),
                ):
                    hours[part.rows] = np.nan if isinstance(value, Notation) else in_hours(value)
            yield hours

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
        waiting = self.placed[self.masses[self.placed].any(axis=1)]
        waiting = waiting[np.argsort(self.starts[waiting], kind="stable")]
        begun = np.searchsorted(self.starts[waiting], self.edges[1:])
        active, self.gridded = waiting[:0], np.zeros(len(self.species))
        for step, (first, last) in enumerate(zip(self.edges, self.edges[1:], strict=False)):
            active = np.concatenate([active, waiting[begun[step - 1] if step else 0 : begun[step]]])
            active = active[self.ends[active] >= first]
            shares = self._shares(active, first, last)
            if len(rows := active[shares > 0]):
                cells, places = np.unique(self.cells[rows], return_inverse=True)
                masses = np.zeros((len(cells), len(self.species)))
                np.add.at(masses, places, self.masses[rows] * shares[shares > 0, None])
                self.gridded += masses.sum(axis=0)
                yield step, cells, masses

    def cell_totals(self) -> pl.DataFrame:
        """Each cell's mass over the whole period, with its edges in the grid's coordinates."""
        masses = self.masses[self.placed] * self.within[:, None]
        self.gridded = masses.sum(axis=0)
        frame = pl.DataFrame(masses, schema=self.species, orient="row").with_columns(
            row=self.cells[self.placed]
        )
        frame = (
            frame.filter(pl.Series(np.asarray(masses.any(axis=1))))
            .group_by("row")
            .sum()
            .sort("row")
        )
        (y, x), mesh = np.divmod(frame["row"].to_numpy(), self.mesh.shape[1]), self.mesh
        sides = {"west": mesh.x_edges[x], "east": mesh.x_edges[x + 1]}
        sides |= {
            "south": np.minimum(mesh.y_edges[y], mesh.y_edges[y + 1]),
            "north": np.maximum(mesh.y_edges[y], mesh.y_edges[y + 1]),
        }
        return pl.DataFrame({f"cell:{name}": edges for name, edges in sides.items()}).hstack(
            frame.drop("row")
        )

    def balance(self) -> GridData:
        """What became of each species, once it has been given out."""
        parts = {
            "gridded": self.gridded,
            "outside_period": (1 - self.within) @ self.masses[self.placed],
        }
        parts |= {name: self.masses[rows].sum(axis=0) for name, rows in self.left_out.items()}
        balance = {
            name: {"total": self.totals[name]["value"] or 0.0}
            | {part: float(masses[at]) for part, masses in parts.items()}
            for at, name in enumerate(self.species)
        }
        for name, (total, *others) in ((name, one.values()) for name, one in balance.items()):
            if not math.isclose(math.fsum(others), total, rel_tol=1e-9):
                message = (
                    f"the mass of {name} does not balance: "
                    f"{math.fsum(others):g} kg of {total:g} are accounted for"
                )
                raise EvaluationError(
                    Problem("mass-balance", message, "`burnbook verify` checks the folder.")
                )
        rows = {"outside_period": self.placed[self.within < 1]} | {
            name: np.flatnonzero(mask) for name, mask in self.left_out.items()
        }
        return {
            "shape": {
                "time": len(self.edges) - 1,
                "y": self.mesh.shape[0],
                "x": self.mesh.shape[1],
            },
            "period": [f"{np.datetime64(int(edge), 's')}Z" for edge in self.edges[[0, -1]]],
            "balance": balance,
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
