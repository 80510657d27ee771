"""The geometry: a square site centred on the origin, with x to the east and y to the north."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_POINTS_PER_SIDE = 13
_POINTS_PER_CORNER = 4


class Site:
    def __init__(self, piles: int, square_metres: float) -> None:
        """Each pile is in the middle of its cell of the grid; a short last row is centred."""
        self.half = math.sqrt(square_metres) / 2
        self.columns = math.ceil(math.sqrt(piles))
        self.rows = math.ceil(piles / self.columns)
        self.is_square = piles == self.columns**2
        row, column = np.divmod(np.arange(piles), self.columns)
        in_row = np.minimum(piles - row * self.columns, self.columns)
        self.x = (column - (in_row - 1) / 2) * 2 * self.half / self.columns
        self.y = (row - (self.rows - 1) / 2) * 2 * self.half / self.rows

    def point(self, place: Array, distance: Array) -> tuple[Array, Array]:
        """A point at `distance` from the edge.

        `place` goes clockwise round the site, from the west end of the north side: 0 to 1 is that
        side, 1 to 2 the corner after it, and so on to 8.
        """
        quarter, within = np.divmod(place % 8, 2)
        turn = np.maximum(within - 1, 0) * np.pi / 2
        x = (2 * np.minimum(within, 1) - 1) * self.half + distance * np.sin(turn)
        y = self.half + distance * np.cos(turn)
        sine, cosine = np.sin(quarter * np.pi / 2), np.cos(quarter * np.pi / 2)
        return x * cosine + y * sine, y * cosine - x * sine

    def places(self) -> Array:
        """Where to start looking: opposite the piles, between them, and round the corners."""
        parts = []
        for quarter, count in enumerate((self.columns, self.rows, self.columns)):
            between = 2 * count < _POINTS_PER_SIDE
            along = np.arange(2 * count + 1) if between else np.arange(1, 2 * count, 2)
            parts += [
                2 * quarter + along / (2 * count),
                2 * quarter + 1 + np.linspace(0, 1, _POINTS_PER_CORNER, endpoint=False),
            ]
        places = np.unique(np.concatenate(parts))
        # The layout is the same in a mirror, and a full square in eight ways.
        return places[(places >= 0.5) & (places <= (1.5 if self.is_square else 4.5))]
