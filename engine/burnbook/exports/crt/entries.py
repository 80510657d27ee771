"""A run's rows, added up by year and by what places them in a table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from burnbook.errors import InputError, Location, Problem
from burnbook.exports.crt.figures import MEASURES, UNITS, Figure, Sums, crt_code, is_burnt, layout
from burnbook.exports.nfr import require_basis
from burnbook.knowledge.graph import Input
from burnbook.language.units import conversion, converts
from burnbook.language.values import HIDING_KEYS, Notation, format_value
from burnbook.runs.folders.row_writing import INPUT, NOTATION, OWN_NAME
from burnbook.runs.folders.stored import StoredPart
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.yearly_activity import measured

_OWN, _UNREAD = "own name", "?"


@dataclass(frozen=True)
class Entry:
    dossier: Dossier
    table: str
    year: int
    classes: dict[str, Any]  # by input
    own_name: str | None
    sums: Sums


def entries_of(dossier: Dossier) -> Iterator[Entry]:
    """A gap in a row's series is NE, so that it cannot pass for a row that has no activity."""
    series: dict[Any, list[Entry]] = {}
    for entry in _listed(dossier):
        series.setdefault((*entry.classes.items(), entry.own_name), []).append(entry)
        yield entry
    gap = Sums({name: _figure(name, None, {"NE"}) for name in (*MEASURES, *layout()["outputs"])})
    for entries in series.values():
        years = {one.year for one in entries}
        inner = range(min(years), max(years)) if dossier.class_years else ()
        for year in (one for one in dossier.span if one not in years):
            if year not in dossier.years or year in inner or year in dossier.rejected:
                yield replace(entries[0], year=year, sums=gap)


def _listed(dossier: Dossier) -> Iterator[Entry]:
    code = crt_code(dossier)
    table = layout()["tables"][code]
    names = list(dict.fromkeys(name for row in table["rows"] for name in row.get("when", ())))
    assert dossier.years  # which refuses rows that have none
    for part in dossier.run.parts():
        figures = _measures(part, table) | _outputs(part, dossier)
        keys = {name: _column(part, name, dossier.run.constants.get(name)) for name in names} | {
            "year": part.years()
        }
        keys[_OWN] = part.rows.get_column(
            OWN_NAME + table.get("named_by", ""), default=_column(part, "")
        )
        columns = {name: one for name, (one, _) in figures.items()}
        columns |= {name + NOTATION: one.cast(pl.String) for name, (_, one) in figures.items()}
        sums = (
            pl.DataFrame(keys | columns)
            .group_by(list(keys), maintain_order=True)
            .agg(
                *(pl.when(pl.col(name).count() > 0).then(pl.col(name).sum()) for name in figures),
                *(pl.col(name + NOTATION).drop_nulls().unique() for name in figures),
            )
        )
        for row in sums.iter_rows(named=True):
            found = {name: _figure(name, row[name], set(row[name + NOTATION])) for name in figures}
            classes = table.get("assumed", {}) | {
                name: row[name] for name in names if row[name] is not None
            }
            yield Entry(
                dossier,
                code,
                row["year"],
                classes,
                row[_OWN],
                Sums(found, part.is_filled, row["year"] in dossier.rejected),
            )


def _figure(name: str, value: float | None, keys: set[str]) -> Figure:
    lacks = _UNREAD in keys if name in MEASURES else not keys.isdisjoint(HIDING_KEYS)
    return Figure(value, frozenset("NE" if key == _UNREAD else key for key in keys), lacks)


def _column(part: StoredPart, name: str, constant: object = None) -> pl.Series:
    same = pl.Series([constant]).new_from_index(0, part.rows.height)
    return part.rows.get_column(INPUT + name, default=same)


def _outputs(part: StoredPart, dossier: Dossier) -> dict[str, tuple[pl.Series, pl.Series]]:
    """The stored figures, each with its notation keys."""
    found, nothing = {}, _column(part, "")
    for name, choices in layout()["outputs"].items():
        own = next((one for one in choices if one in dossier.graph.outputs), None)
        if own:
            require_basis(dossier.run, own, name, "CRT")
        if own and own in part.rows.columns:
            if (unit := dossier.graph.outputs[own].unit) != "kg":
                message = f"{own} is in {unit}, and the CRT takes a mass"
                raise InputError(
                    Problem(
                        "unit-mismatch",
                        message,
                        "Give it as a mass.",
                        Location(str(dossier.run.folder)),
                    )
                )
            found[name] = part.rows[own], part.rows.get_column(own + NOTATION, default=nothing)
        else:
            key = format_value(dossier.series.whole.totals[own].notations[0][0]) if own else "NE"
            found[name] = nothing.cast(pl.Float64), pl.repeat(key, len(nothing), eager=True)
    return found


def _measures(part: StoredPart, table: Mapping[str, Any]) -> dict[str, tuple[pl.Series, pl.Series]]:
    graph, height = part.evaluator.graph, part.rows.height
    numbers = {name: np.full(height, np.nan) for name in MEASURES}
    keys = {name: np.full(height, "", dtype="U2") for name in MEASURES}
    fractions = [
        one for one in graph.nodes if isinstance(one, Input) and one.name == layout()["fraction"]
    ]
    for stratum, walker, values in measured(part):
        found: dict[str, Any] = {}
        for name in ("area", "mass"):
            for measure, value in zip(graph.activities, values, strict=True):
                unit = UNITS.get(name, "kg")
                if value is not None and converts(measure.unit, unit) and is_burnt(table, measure):
                    is_key = isinstance(value, Notation)
                    found.setdefault(
                        name, value if is_key else value * conversion(measure.unit, unit)(1.0)
                    )
        mass = found.get("mass")
        fraction: Any = next((walker.seen[one] for one in fractions if one in walker.seen), None)
        if isinstance(mass, Notation):
            found["fuel"] = mass
        elif (
            mass is not None and not isinstance(fraction, Notation | None) and np.all(fraction > 0)
        ):
            found["fuel"] = mass / fraction
        for name in MEASURES:
            if isinstance(value := found.get(name, Notation(_UNREAD, "")), Notation):
                keys[name][stratum.rows] = value.key
            else:
                numbers[name][stratum.rows] = value
    return {
        name: (pl.Series(numbers[name], nan_to_null=True), pl.Series(keys[name]).replace("", None))
        for name in MEASURES
    }
