"""Each row's mass, shared evenly between the bottom and the top of its plume."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import polars as pl

from burnbook import limits
from burnbook.evaluation.tables.evaluator import Rows, TableEvaluator
from burnbook.evaluation.tables.strata import Floats
from burnbook.exports.gridding.footprints import Pieces, check_pieces
from burnbook.exports.gridding.mesh import refuse
from burnbook.knowledge.rulesets.context import CARRIED

TOP, BOTTOM = "plume_top", "plume_bottom"
METHOD = "fire-flux/plume"  # which gives the top from the other carried inputs

FindMethod = Callable[[str], TableEvaluator]


def level_edges(levels: Sequence[float]) -> Floats:
    rises = all(low < high < np.inf for low, high in pairwise(levels))
    if not (1 < len(levels) <= limits.GRID_LEVELS + 1 and levels[0] == 0 and rises):
        message = f"the levels must be 2 to {limits.GRID_LEVELS + 1} heights that rise from 0"
        refuse(message, "Give the edges of the layers in metres, such as 0,500,1000,3000.")
    return np.array(levels, dtype=np.float64)


def tops_of(carried: pl.DataFrame, find: FindMethod) -> Floats:
    """NaN for a row that neither gives one nor has all that the formula needs."""
    tops, needed = carried[TOP], [name for name in CARRIED if name not in (TOP, BOTTOM)]
    is_open = (
        tops.is_null() & carried.select(pl.all_horizontal(pl.col(needed).is_not_null())).to_series()
    )
    if is_open.any():
        given = carried.filter(is_open)
        batch = find(METHOD).evaluate(Rows(given.height, {name: given[name] for name in needed}))
        found = batch.to_frame()[TOP]
        tops = tops.scatter(
            is_open.arg_true(), found if batch.failed is None else found.set(batch.failed, None)
        )
    return tops.to_numpy()


def stacked(pieces: Pieces, bottoms: Floats, tops: Floats, edges: Floats, cells: int) -> Pieces:
    """Cells are numbered on from level to level. What rises past the highest stays in that."""
    check_pieces(len(pieces.rows) * (len(edges) - 1))
    low, high = bottoms[pieces.rows, None], tops[pieces.rows, None]
    under = np.divide(
        edges - low, high - low, out=(edges > low).astype(np.float64), where=high > low
    ).clip(0, 1)
    under[:, -1] = 1
    own, levels = np.nonzero(shares := np.diff(under))
    return Pieces(
        pieces.rows[own],
        levels * cells + pieces.cells[own],
        pieces.shares[own] * shares[own, levels],
    )
