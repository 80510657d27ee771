"""A figure typed over a default in a filled template, where it changes nothing."""

import math
from collections.abc import Iterator

from burnbook.errors import BurnbookError, quoted
from burnbook.knowledge.packs import Pack, ShownDefault
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.rulesets.table_reader import split_key
from burnbook.knowledge.rulesets.tables import Cell
from burnbook.language.units import conversion
from burnbook.language.values import Notation, format_value


def typed_over(pack: Pack, ruleset: Ruleset) -> Iterator[Notice]:
    for shown in (one for one in pack.shown_defaults if one.ruleset == ruleset.name):
        table = ruleset.tables.get(shown.table) or ruleset.constants.get(shown.table)
        column = table and table.columns.get(shown.column)
        cell = column and column.cells.get(split_key(shown.row) if shown.row else ())
        if cell and not (cell.change or cell.years) and not _is_shown(cell, shown):
            message = (
                f"{shown.location}: the default is {format_value(cell.value, cell.unit)}, and not "
                f"{quoted(shown.text)}. "
                "That column is not read: a national figure goes under value."
            )
            yield Notice("typed-over-default", message)


def _is_shown(cell: Cell, shown: ShownDefault) -> bool:
    if isinstance(cell.value, Notation):
        return shown.text == cell.value.key
    try:
        numbers = [
            conversion(unit or shown.unit or cell.unit, cell.unit)(number)
            for number, unit in shown.readings
        ]
    except BurnbookError:
        return False
    return any(math.isclose(number, cell.value, rel_tol=1e-6) for number in numbers)
