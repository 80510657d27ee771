"""Looks up a table's cells under keys that may differ from row to row."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from burnbook.evaluation.programs.terms import Builder, Term
from burnbook.knowledge.coercion import Classes
from burnbook.knowledge.graph import Layer
from burnbook.knowledge.rulesets.tables import Cell, RowKey


@dataclass(frozen=True)
class Lowered:
    value: Term  # meaningless where `noted`
    noted: Term
    notation: Term  # 0 where not `noted`
    unchecked: bool = False  # may be infinite, with no failure raised for it yet
    classes: Classes | None = None  # set when `value` is a position among them


Pick = Callable[[Callable[[Cell], Any], Any], Term]


def picker(
    builder: Builder, keys: list[Lowered], layer: Layer, year: Term | None
) -> tuple[Pick, dict[Cell, RowKey]]:
    """A way to look up any property of the cell under `keys`, and the cells it may be.

    With a `year`, a value by year is that year's cell.
    """
    fixed: dict[int, str] = {}
    varying: dict[int, Classes] = {}
    position, size = builder.zero, 1
    for place, key in enumerate(keys):
        if key.classes and not key.value.is_const:
            varying[place], count = key.classes, len(key.classes.names)
            shifted = builder.apply("*", position, builder.const(count))
            position = key.value if size == 1 else builder.apply("+", shifted, key.value)
            size *= count
        else:
            fixed[place] = (
                key.classes.names[key.value.payload] if key.classes else key.value.payload
            )
    cells: dict[int, Cell] = {}
    rows: dict[Cell, RowKey] = {}
    for row in layer.cells if varying else [tuple(fixed.values())]:
        if row in layer.cells and all(row[place] == name for place, name in fixed.items()):
            at = 0
            for place, classes in varying.items():
                at = at * len(classes.names) + classes.index[row[place]]
            cells[at], rows[layer.cells[row]] = layer.cells[row], row

    if year and (surveyed := [one for cell in cells.values() for one in cell.years]):
        first, count = min(surveyed), max(surveyed) - min(surveyed) + 1
        since = builder.apply(
            "max", builder.apply("-", year, builder.const(float(first))), builder.const(0.0)
        )
        turn = builder.apply("whole", builder.apply("min", since, builder.const(count - 1.0)))
        position = builder.apply("+", builder.apply("*", position, builder.const(count)), turn)
        size *= count
        rows = {one: row for cell, row in rows.items() for one in cell.forms()}
        cells = {
            at * count + step: cell.in_year(first + step) if cell.years else cell
            for at, cell in cells.items()
            for step in range(count)
        }

    def pick(of: Callable[[Cell], Any], default: Any) -> Term:
        return builder.lookup(position, size, {at: of(cell) for at, cell in cells.items()}, default)

    return pick, rows
