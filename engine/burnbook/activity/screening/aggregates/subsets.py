"""Which rows add up to about 1 in every slice. The rows come largest first."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from burnbook.activity.screening.aggregates.table import Flags, Floats

_EVERY_SUBSET = 24  # rows, of which every subset is within reach
_IN_ONE_SLICE = 12  # the same, where more would only find chance sums
_SLICES_MATCHED = 6
_NEAREST = np.arange(-3, 3)
_PAIRED = 40
_ROUNDS = 300


def subsets_near_one(scaled: Floats) -> Iterator[Flags]:
    """The best that each way of searching finds, as a mask over the first rows."""
    rows, slices = scaled.shape
    count = min(rows, _EVERY_SUBSET if slices > 1 else _IN_ONE_SLICE)
    yield _best(_by_halves(scaled[:count]), scaled)
    if rows > count and slices > 1:
        yield _best(_pairs(scaled), scaled)
    if rows > count and slices > 2:
        yield _best(_fitted(scaled), scaled)


def _best(choices: Floats, scaled: Floats) -> Flags:
    """The root favours an exact sum in most slices over a near one in all."""
    misses = np.sqrt(np.abs(choices @ scaled[: choices.shape[1]] - 1)).sum(axis=1)
    misses[choices.sum(axis=1) < 2] = np.inf
    return np.asarray(choices[misses.argmin()] > 0)


@cache
def _every_subset(count: int) -> Floats:
    return ((np.arange(2**count)[:, None] >> np.arange(count)) & 1).astype(np.float64)


def _by_halves(scaled: Floats) -> Floats:
    """Each subset of one half of the rows meets those of the other that nearly complete it."""
    half, some = (
        len(scaled) // 2,
        scaled[:, np.argsort(-(scaled > 0).sum(axis=0), kind="stable")[:_SLICES_MATCHED]],
    )
    left, right = _every_subset(half), _every_subset(len(scaled) - half)
    lacking, sums = 1 - left @ some[:half], right @ some[half:]
    possible = np.flatnonzero(lacking.mean(axis=1) > -0.05)
    order = np.argsort(sums.mean(axis=1))
    near = np.searchsorted(sums.mean(axis=1)[order], lacking[possible].mean(axis=1))
    partners = order[(near[:, None] + _NEAREST).clip(0, len(order) - 1)]
    misses = np.abs(sums[partners] - lacking[possible, None]).sum(axis=2)
    own, theirs = np.unravel_index(np.argsort(misses, axis=None)[:50], misses.shape)
    return np.hstack([left[possible[own]], right[partners[own, theirs]]])


def _pairs(scaled: Floats) -> Floats:
    """Each of the largest rows, with the row that best makes up the rest."""
    chosen = np.eye(len(scaled))[:_PAIRED]
    for first, pair in enumerate(chosen):
        pair[np.abs(scaled + scaled[first] - 1).sum(axis=1).argmin()] = 1
    return chosen


def _fitted(scaled: Floats) -> Floats:
    """Weights from 0 to 1 that fit every slice. With enough slices they end at 0 and 1."""
    inverse, weights = np.linalg.pinv(scaled, rcond=1e-7), np.full(len(scaled), 0.5)
    for _ in range(_ROUNDS):  # Douglas–Rachford, between the box and the equations
        boxed = weights.clip(0, 1)
        mirrored = 2 * boxed - weights
        weights += mirrored + (1 - mirrored @ scaled) @ inverse - boxed
    best = (weights > 0.5).astype(np.float64)
    return np.vstack([best, np.abs(best - np.eye(len(best)))])  # or with one row the other way
