"""Looks for each row's parts: its neighbours, its group, all the rest, or any other rows."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from burnbook import limits
from burnbook.activity.screening.aggregates.evidence import Finding, Verdict, weigh
from burnbook.activity.screening.aggregates.subsets import subsets_near_one
from burnbook.activity.screening.aggregates.table import Flags, Rows, Table

_NEIGHBOURS = 5_000
_NEAR = 0.05
_FITTED = 200  # rows, among which a subset is fitted
_MANY = 8  # other rows, above all of which a region must be their sum


def find_sums(table: Table) -> list[Finding]:
    if (leaves := ~table.stated & (table.sizes > 0)).sum() < 2:
        return []
    most = limits.AGGREGATE_SUBSETS if table.is_list else limits.AGGREGATE_CANDIDATES
    candidates = table.candidates(most)
    if not candidates:
        return []
    parses = (
        _neighbours(table, candidates, step, alone) for step in (1, -1) for alone in (False, True)
    )
    found = {one.row: one for one in max(parses, key=_merit)}
    # A chance find among the neighbours must not hide the sum of all.
    everything = leaves.copy()
    leaves[list(found)] = False
    largest = table.candidates(3 if table.is_list else limits.AGGREGATE_SUBSETS)
    for row in sorted(largest, key=lambda row: table.sizes[row]):
        tried = [*_rest(table, row, leaves), *_rest(table, row, everything, (1,))]
        if row not in found and not table.is_list:
            tried += [*_groups(table, row, leaves), *_subsets(table, row, leaves)]
        tried += [*_by_name(table, row, leaves), *([found[row]] if row in found else [])]
        best = max(tried, key=lambda one: (one.verdict, one.times == 1, one.holds), default=None)
        if best and best.verdict:
            found[row], leaves[row] = best, False
    if any(one.verdict == Verdict.STRONG for one in found.values()):  # then sums are no surprise
        found = {
            row: replace(one, verdict=Verdict.STRONG)
            if one.holds and 2 * len(one.parts) > len(leaves)
            else one
            for row, one in found.items()
        }
    # Once the known sums are gone, the rest may still hold a total twice.
    again = (one for row in found for one in _rest(table, row, leaves & table.used, (2, 3)))
    twice = [one for one in again if one.verdict == Verdict.STRONG][:1]
    return [one for one in found.values() if one.times == 1 or table.used[one.row]] + twice


def _merit(findings: list[Finding]) -> tuple[int, int]:
    return sum(one.verdict for one in findings), sum(len(one.parts) for one in findings)


def _neighbours(table: Table, candidates: list[int], step: int, alone: bool) -> list[Finding]:
    """Each sum of the rows just before it, or just after. A sum then stands for its parts.

    With `alone`, a row may be the sum of one other, as a district of one province is.
    """
    tops = table.sizes > 0
    found: dict[int, Finding] = {}
    for row in candidates[::step]:
        before = (
            np.flatnonzero(tops[:row])[::-1]
            if step > 0
            else np.flatnonzero(tops[row + 1 :]) + row + 1
        )
        before, known = before[:_NEIGHBOURS], ~np.isnan(table.values[row, : table.required])
        gaps = np.abs(np.cumsum(table.amounts[before, : table.required] @ known) - table.sizes[row])
        least = 0 if alone else 1
        if (
            len(gaps) <= least
            or gaps[count := least + int(gaps[least:].argmin())] > _NEAR * table.sizes[row]
        ):
            continue
        parts = np.sort(before[: count + 1])
        tries = math.log2(2 * len(candidates))
        finding = weigh(
            table,
            row,
            parts,
            tries,
            is_rest=len(parts) == (tops & ~table.stated).sum() - (not table.stated[row]),
        )
        if finding.holds or finding.verdict:
            tops[parts] = False
            found[row] = finding
    findings = list(found.values())
    if _is_hierarchy(table, findings, tops):
        findings = [replace(one, verdict=Verdict.STRONG) for one in findings]
    unlike = {one.row for one in findings if one.holds and table.lacks_label(one.row, one.parts)}
    if any(
        found[row].verdict == Verdict.STRONG for row in unlike
    ):  # then all that look so are sums
        findings = [
            replace(one, verdict=Verdict.STRONG) if one.row in unlike else one for one in findings
        ]
    return [
        replace(one, parts=_with_their_parts(one.parts, found)) for one in findings if one.verdict
    ]


def _is_hierarchy(table: Table, findings: list[Finding], tops: Flags) -> bool:
    """Several sums that take in nearly every row are no chance, though each alone may be."""
    sums = [one for one in findings if len(one.parts) > 1]
    loose = tops & ~table.stated
    loose[[one.row for one in findings]] = False
    if table.is_list or len(sums) < 2:
        return False
    if sum(one.bits for one in sums if one.verdict) >= 20 and all(one.verdict for one in findings):
        return True
    is_named = not any(table.are_alike(one.row, one.parts) for one in sums)
    is_exact = sum(one.bits + math.log2(2 * len(tops)) for one in sums) >= 12
    heads = [one.row for one in findings]
    is_even = all(len(set(np.isin(one.parts, heads))) == 1 for one in findings)
    is_full = bool(loose.sum() <= 0.1 * (table.sizes > 0).sum())
    return is_full and ((is_named and is_even) or is_exact)


def _with_their_parts(parts: Rows, found: dict[int, Finding]) -> Rows:
    inner = [
        _with_their_parts(found[part].parts, found) for part in found.keys() & set(parts.tolist())
    ]
    return np.asarray(np.unique(np.concatenate([parts, *inner])))


def _others(row: int, leaves: Flags) -> Rows:
    rows = np.flatnonzero(leaves)
    return np.asarray(rows[rows != row])


def _rest(
    table: Table, row: int, leaves: Flags, multiples: tuple[int, ...] = (1, 2, 3)
) -> Iterator[Finding]:
    parts = _others(row, leaves)
    known = ~np.isnan(table.values[row, : table.required])
    total = (table.amounts[parts, : table.required] @ known).sum()
    for times in multiples:
        is_near = abs(total - times * table.sizes[row]) <= 0.3 * table.sizes[row]
        if is_near and len(parts) > 2 * (times - 1):
            finding = weigh(table, row, parts, 1 + times, is_rest=True, times=times)
            # Equal rows are multiples of one another, and a total is larger than any of its parts.
            if times == 1 or (finding.holds and table.sizes[parts].max() < table.sizes[row]):
                yield finding


def _groups(table: Table, row: int, leaves: Flags) -> Iterator[Finding]:
    """The rows that have one of its labels, in any column, such as the countries of a continent."""
    columns, others = [table.labels[key] for key in table.names], _others(row, leaves)
    own = dict.fromkeys(filter(None, (cells[row] for cells in columns)))
    for cells in columns if len(columns) > 1 and len(others) <= _NEIGHBOURS else ():
        for label in own:
            parts = np.array([one for one in others if cells[one] == label])
            if 1 < len(parts) < len(others):
                yield weigh(table, row, parts, math.log2(len(table.values)))


def _subsets(table: Table, row: int, leaves: Flags) -> Iterator[Finding]:
    slices = np.flatnonzero(table.amounts[row, : table.required] > 0)
    whole, others = table.amounts[row, slices], _others(row, leaves)
    scaled = table.amounts[others][:, slices] / whole
    fitting = ((scaled <= 1 + _NEAR).mean(axis=1) >= 0.9) & scaled.any(axis=1)
    order = np.argsort(-scaled[fitting].sum(axis=1), kind="stable")[:_FITTED]
    others, scaled = others[fitting][order], scaled[fitting][order]
    if not len(others):
        return
    searched = math.log2(min(len(table.values), limits.AGGREGATE_SUBSETS))
    yield weigh(table, row, others[[int(np.abs(scaled - 1).sum(axis=1).argmin())]], 2 * searched)
    if len(others) < 2 or np.median(scaled.sum(axis=0)) < 1 - _NEAR:
        return
    for chosen in subsets_near_one(scaled):
        parts = others[: len(chosen)][chosen]
        tries = math.log2(math.comb(len(others), len(parts)) * len(others))
        if len(parts) > 1:
            yield weigh(table, row, np.sort(parts), min(tries, len(others)) + searched)


def _by_name(table: Table, row: int, leaves: Flags) -> Iterator[Finding]:
    """The world or a total above every other row is their sum, though some parts are not listed."""
    if table.stated[row] or not (table.is_worded(row) or table.unlabelled[row]):
        return
    parts = _others(row, leaves)
    parts = np.array(
        [one for one in parts[:_NEIGHBOURS] if not table.is_worded(one)], dtype=np.intp
    )
    slices = table.amounts[row, : table.required] > 0
    whole, block = (
        table.amounts[row, : table.required][slices],
        table.amounts[parts, : table.required][:, slices],
    )
    if len(parts) < 2 or (block.max(axis=0) < whole).mean() < 0.9:
        return
    is_much = np.median(whole / np.maximum(block.sum(axis=0), 1e-300)) >= 0.5
    if table.is_list:
        verdict = Verdict(bool(is_much and row in (0, len(table.values) - 1)))
    elif table.is_named(row, "whole", "doubtful_total") or table.says(row, "total"):
        verdict = Verdict.STRONG if is_much or table.is_named(row, "whole") else Verdict.WEAK
    elif table.unlabelled[row]:
        verdict = Verdict(bool(is_much))
    else:
        verdict = Verdict.STRONG if is_much and len(parts) >= _MANY else Verdict(bool(is_much))
    yield Finding(row, parts, verdict, 0)
