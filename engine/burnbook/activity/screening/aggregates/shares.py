"""Shares that would be taken for amounts, and an amount repeated for each of its shares."""

import polars as pl

from burnbook.activity.layout.binding import Binding
from burnbook.activity.screening.aggregates.roles import Roles
from burnbook.errors import Problem, quoted

_WHOLES = (1, 100)
_NEARLY_ALL = 0.9


def _add_up_to_a_whole(sums: pl.Series) -> int | None:
    fits = (
        whole
        for whole in _WHOLES
        if ((sums - whole).abs() <= 0.011 * whole).sum() >= _NEARLY_ALL * len(sums)
    )
    return next(fits, None) if len(sums) else None


def shares_as_amounts(
    rows: pl.DataFrame, binding: Binding, roles: Roles, name: str
) -> Problem | None:
    """The columns of a wide table that add up to 100 in each row."""
    filled = rows.select(roles.values).filter(pl.sum_horizontal(roles.values) > 0)
    if filled.n_unique() < 2 or not (whole := _add_up_to_a_whole(filled.sum_horizontal())):
        return None
    message = f"the columns of {name} add up to {whole} in each row, so they seem to be shares"
    cure = (
        f"Under wide, write share_of: COLUMN for the column with the {name}"
        + ', and unit: "%"' * (whole > 1)
        + "."
    )
    return Problem("shares-as-amounts", message, cure, binding.header.location, name)


def shares_column(rows: pl.DataFrame, roles: Roles) -> str | None:
    """One that adds up to 1 over each run of rows with the same amount."""
    runs = rows.with_columns(run=pl.col(roles.values[0]).rle_id())
    for key, number in zip(roles.numbers, roles.evidence, strict=True):
        parts = runs.group_by("run").agg(
            pl.col(number).sum(), pl.len(), differ=pl.col(number).n_unique() > 1
        )
        if parts["differ"].any() and _add_up_to_a_whole(parts[number]):
            return key
    return None


def repeated_whole(rows: pl.DataFrame, binding: Binding, roles: Roles, name: str) -> Problem | None:
    inputs = {one.key for source in binding.sources.values() for one in source.headings}
    if (
        binding.sources[name].share
        or len(roles.values) > 1
        or (key := shares_column(rows, roles)) in (None, *inputs)
    ):
        return None
    header = binding.header
    own, share = (
        header.name_for(one)
        for wanted in (roles.values[0], key)
        for one in header.headings
        if one.key == wanted
    )
    message = f"{quoted(own)} is repeated for rows whose {quoted(share)} adds up to a whole"
    cure = f"In a mapping, write columns: {{{name}: {{column: {own!r}, share: {share!r}}}}}."
    return Problem("repeated-amount", message, cure, header.location, name)
