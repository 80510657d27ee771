"""How sure it is that one row is the sum of some others.

Evidence is counted in bits: a match that chance gives once in a thousand tries has ten. The number
of sums that were tried, in bits, is taken off.
"""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from burnbook.activity.screening.aggregates.table import Floats, Rows, Table

_LOOSEST_ROUNDING = 0.03
_STALE = 0.1  # how far an unlabelled total may have fallen behind its rows
_BITS_OF_CHANCE = 2  # what a slice must beat to count for anything
_MOST_BITS = 12  # of one slice

# The bits that a warning and a refusal need. Rows that are named alike need `_ALIKE` more.
_WARNING, _REFUSAL, _ALIKE = 5, 9, 7


class Verdict(IntEnum):
    NONE = 0
    WEAK = 1
    STRONG = 2


@dataclass(frozen=True)
class Finding:
    row: int
    parts: Rows
    verdict: Verdict
    holds: int  # in how many slices, within rounding
    bits: float = 0.0
    times: int = 1  # the parts add up to this many times the row


def weigh(
    table: Table, row: int, parts: Rows, tries: float, *, is_rest: bool = False, times: int = 1
) -> Finding:
    """`tries` is in bits. `is_rest` says that the parts are all the other rows."""
    whole, block = table.amounts[row] * times, table.amounts[parts]
    sums, counts = block.sum(axis=0), (block > 0).sum(axis=0)
    known = ~np.isnan(table.values[row]) & ~np.isnan(table.values[parts]).all(axis=0)
    compared, gaps = known & (whole + sums > 0), np.abs(whole - sums)
    steps = np.minimum(np.minimum(table.grains[row], table.grains[parts].min(axis=0)), 1)
    holds = compared & (gaps <= _rounding(whole, table.grains[row] * times, steps, counts))
    compared[table.required :] = holds[table.required :]
    own = np.flatnonzero(compared[: table.required])
    if not len(own):
        return Finding(row, parts, Verdict.NONE, 0)
    all_hold, held = bool(holds[own].all()), int(holds.sum())
    bits = -math.inf
    if all_hold:
        first = own[0]
        grain = (
            float(
                np.gcd.reduce(
                    (np.append(block[:, first], whole[first]).clip(0, 1e12) * 1e6)
                    .round()
                    .astype(np.int64)
                )
            )
            / 1e6
        )
        bits = (
            math.log2(whole[first] / max(counts[first], 1) / (2 * gaps[first] + max(grain, 1e-6)))
            - tries
        )
    across = -math.inf
    if held > 1:
        across = (
            _bits_across(
                table,
                row,
                parts,
                np.flatnonzero(compared),
                np.where(holds, 2 * gaps + steps, np.inf),
            )
            - tries
            - table.optional / 2
        )
    is_alike, is_sum = table.are_alike(row, parts), int((block.sum(axis=1) > 0).sum()) > 1
    nearness = gaps[own] / np.maximum(whole[own], 1e-300)
    is_labelled = table.is_worded(row) or table.unlabelled[row]
    extra = _ALIKE * (is_alike and not is_labelled)
    if not is_sum:  # one row again may be an equal share as well as its parent
        is_repeat = all_hold and times == 1 and across >= _REFUSAL + _ALIKE and not table.is_list
        is_parent = all_hold and (
            table.says(row, "total") or (table.is_worded(row) and (is_rest or bits >= _WARNING))
        )
        return Finding(
            row,
            parts,
            Verdict.STRONG if is_parent else Verdict(is_repeat),
            held * all_hold,
            bits,
            times,
        )
    is_whole = is_rest and times == 1
    mostly_hold = holds[own].mean() >= 0.5
    strong = (
        across >= _REFUSAL + extra + _ALIKE * table.is_list
        or (
            all_hold
            and held > 1
            and not table.is_list
            and is_rest
            and (len(own) > 1 or not is_alike)
        )
        or (all_hold and len(own) > 1 and not is_alike and across >= 0)
        or (
            mostly_hold
            and is_labelled
            and (is_rest or max(bits, across) >= (_WARNING if table.is_list else -2))
        )
        or (all_hold and table.says(row, "total"))
        or (
            all_hold
            and (max(bits, across) >= _WARNING or (is_whole and len(parts) > 2))
            and table.lacks_label(row, parts)
        )
        or (
            mostly_hold
            and not table.is_list
            and (is_whole or max(bits, across) >= 3)
            and table.stands_apart(row, parts)
        )
        or (
            is_whole
            and is_labelled
            and np.median(nearness) <= _STALE
            and (table.is_worded(row) or row in (0, len(table.values) - 1))
        )
    )
    is_rounded = len(parts) > 3 and bool((gaps <= table.grains[row] / 2)[own].all())
    is_near = (
        (len(own) > 2 or is_rounded)
        and np.median(nearness) <= _LOOSEST_ROUNDING
        and nearness.max() <= _STALE
    )
    weak = (
        max(bits, across) >= _WARNING + extra + _ALIKE * table.is_list
        or (all_hold and len(own) > 1 and not is_alike and across >= -4)
        or (is_whole and not table.is_list and (all_hold or is_near))
    )
    verdict = Verdict.STRONG if strong else Verdict(bool(weak))
    return Finding(row, parts, verdict, held * bool(mostly_hold), max(bits, across), times)


def _rounding(whole: Floats, grain: Floats, steps: Floats, counts: Rows) -> Floats:
    """How far a printed sum may be from its printed parts. It keeps three digits at least."""
    third_digit = 10.0 ** (np.floor(np.log10(np.maximum(whole, 1e-300))) - 2)
    slack = np.minimum(grain, np.maximum(third_digit, 1)) / 2 + steps * np.minimum(
        counts / 2, np.sqrt(counts)
    )
    return np.asarray(np.minimum(slack, _LOOSEST_ROUNDING * whole) + 1e-9 * whole)


def _bits_across(table: Table, row: int, parts: Rows, slices: Rows, windows: Floats) -> float:
    """Each slice's window, against how far the two sides would drift if they were unrelated."""
    shares = table.shares[np.append(parts, row)][:, slices]
    drift = math.sqrt(shares.var(axis=1, ddof=1).sum()) * table.levels[slices]
    drift = np.minimum(drift, table.amounts[row, slices])
    bits = np.log2(np.maximum(drift / windows[slices], 1e-9)) - _BITS_OF_CHANCE
    return float(bits.clip(-_BITS_OF_CHANCE, _MOST_BITS).sum())
