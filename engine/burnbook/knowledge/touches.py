"""Each cell, step and choice that a pack changes, and where a method can meet them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from burnbook.knowledge.graph import Case, Const, Expr, Read, Step
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import Change
from burnbook.knowledge.rulesets.tables import RowKey, Table


@dataclass(frozen=True)
class Touch:
    """Equal in every process that loads the same packs, wherever their files are."""

    pack: str
    name: str
    applies: str | None
    reason: str
    change: Change = field(compare=False)
    classes: tuple[tuple[str, str], ...] = field(default=(), compare=False)  # each table and row
    is_cell: bool = False


def touch(change: Change, name: str) -> Touch:
    applies = change.applies.text if change.applies else None
    return Touch(change.pack, name, applies, change.reason, change)


def cell_touch(change: Change, table: Table, key: RowKey, column: str) -> Touch:
    classes = tuple(zip(table.keys, key, strict=True))
    return replace(touch(change, table.cell_name(key, column)), classes=classes, is_cell=True)


def case_touch(change: Change, step: Step, case: Case) -> Touch:
    return touch(change, f"the choice of {case.option}" if case.option else step.name)


def all_touches(ruleset: Ruleset) -> Iterator[Touch]:
    """Those that stand in for a default."""
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        for column in table.columns.values():
            for key, cell in (one for overlay in column.overlays for one in overlay.cells.items()):
                if cell.change:
                    yield cell_touch(cell.change, table, key, column.name)
    for name, replacements in ruleset.replacements.items():
        yield from (touch(replacement.change, name) for replacement in replacements)


def touches_in(parts: list[Expr]) -> Iterator[Touch]:
    for part in parts:
        if isinstance(part, Step):
            yield from (case_touch(case.change, part, case) for case in part.cases if case.change)
        elif isinstance(part, Read):
            fixed = [(at, key.value) for at, key in enumerate(part.keys) if isinstance(key, Const)]
            yield from (
                cell_touch(cell.change, part.table, key, part.column)
                for layer in part.layers[:-1]
                for key, cell in layer.cells.items()
                if cell.change and all(key[at] == name for at, name in fixed)
            )
