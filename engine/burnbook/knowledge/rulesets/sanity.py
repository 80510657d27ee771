"""Factors that compile, but cannot be right. A cell's erratum says that this is known."""

from collections.abc import Iterator
from itertools import combinations

from burnbook.errors import Problem
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import FormulaText
from burnbook.knowledge.rulesets.tables import Cell, RowKey, Table
from burnbook.language.units import parse_unit
from burnbook.language.values import format_number, format_value

# Each size of particle is by definition part of the next, in any methodology.
NESTED_SIZES = ("PM2.5", "PM10", "TSP")
_ROUNDING = 1e-12
_CURE = "Check it against the source. If the source prints this, record an erratum on the cell."


def implausible_factors(ruleset: Ruleset) -> Iterator[Problem]:
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        cells = _cells(table, None, with_packs=False)
        for address, cell in cells.items():
            for survey in (one for one in cell.forms() if len(one.surveys) < 2):
                yield from _outside_interval(survey.label(_name(table, address)), survey)
            yield from _larger_than_whole(table, address, cells)


def implausible_changes(ruleset: Ruleset) -> Iterator[Problem]:
    """The order of particle sizes among the cells that hold together, national and default."""
    for table in ruleset.tables.values():
        for applies in dict.fromkeys(
            one.applies for column in table.columns.values() for one in column.overlays
        ):
            cells = _cells(table, applies, with_packs=True)
            for address in cells:
                yield from _larger_than_whole(table, address, cells)


def _cells(table: Table, applies: FormulaText | None, *, with_packs: bool) -> dict[RowKey, Cell]:
    cells: dict[RowKey, Cell] = {}
    for column in table.columns.values():
        overlays = [
            one.cells for one in column.overlays if with_packs and one.applies in (None, applies)
        ]
        for layer in (column.cells, *overlays):
            cells |= {(*key, column.name): cell for key, cell in layer.items()}
    return cells


def _name(table: Table, address: RowKey) -> str:
    return table.cell_name(address[:-1], address[-1])


def _outside_interval(name: str, cell: Cell) -> Iterator[Problem]:
    if cell.interval and isinstance(cell.value, float) and not cell.erratum:
        low, high = cell.interval
        if not low <= cell.value <= high:
            message = (
                f"{name} is {format_value(cell.value, cell.unit)}, outside its own interval "
                f"of {format_number(low)} to {format_number(high)}"
            )
            yield Problem("outside-interval", message, _CURE, cell.location)


def _larger_than_whole(
    table: Table, address: RowKey, cells: dict[RowKey, Cell]
) -> Iterator[Problem]:
    """The size may be a key of the table or the name of a column."""
    part = cells[address]
    for smaller, larger in combinations(NESTED_SIZES, 2):
        if smaller not in address:
            continue
        other = tuple(larger if name == smaller else name for name in address)
        if (whole := cells.get(other)) is None or part.erratum or whole.erratum:
            continue
        years = [*part.years, *whole.years] or [0]
        pairs = (
            [one.in_year(year) if one.years else one for one in (part, whole)] for year in years
        )
        if found := next((pair for pair in pairs if _exceeds(*pair)), None):
            part, whole = found
            message = (
                f"{_name(table, address)} ({format_value(part.value, part.unit)}) is above "
                f"{_name(table, other)} ({format_value(whole.value, whole.unit)})"
            )
            yield Problem(
                "particle-order", message, _CURE, (whole if whole.change else part).location
            )
            return


def _exceeds(part: Cell, whole: Cell) -> bool:
    have, want = parse_unit(part.unit), parse_unit(whole.unit)
    if isinstance(part.value, float) and isinstance(whole.value, float) and have.converts_to(want):
        return part.value * float(have.factor_to(want)) > whole.value * (1 + _ROUNDING)
    return False
