"""What one ruleset takes from another, as the packs have left it."""

from collections.abc import Callable, Iterator

from burnbook.errors import BurnbookError, Location, Problem, quoted, suggest
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.rulesets.context import EVERY_METHOD
from burnbook.knowledge.rulesets.model import InputRule, Rule, Ruleset
from burnbook.knowledge.rulesets.remarks import FormulaText
from burnbook.knowledge.rulesets.tables import Cell, Overlay, RowKey, Table
from burnbook.language.parser import parse
from burnbook.language.syntax import Lookup, Name, OverRows

Find = Callable[[str, Location], Ruleset | None]  # None once its faults are reported


class Borrower:
    def __init__(self, find: Find, problems: list[Problem]) -> None:
        self.find, self.problems = find, problems

    def take_named(self, ruleset: Ruleset, uses: Mapping) -> None:
        """Before its own definitions are read."""
        for name, wanted in uses.items():
            if (other := self.find(name, uses.at(name))) is None:
                ruleset.broken.update(wanted)
                continue
            known = _definitions(other)
            for one in (one for one in wanted if one not in known):
                message = f"{name} has no shared input, constant, table or step {quoted(one)}"
                self._report("unknown-name", message, suggest(one, known), uses.at(name))
                ruleset.broken.add(one)
            self._take(ruleset, other, list(wanted), uses.at(name))

    def take_rows(self, ruleset: Ruleset, table: Table, written: Mapping) -> None:
        """The cells of the classes that this table knows. A cell of its own stays."""
        where, rename = written.location, written.get("rename", {})
        if (other := self.find(written["ruleset"], where)) is None:
            return None
        if (theirs := other.tables.get(written["table"])) is None:
            message = f"{other.name} has no table {quoted(written['table'])}"
            return self._report(
                "unknown-name", message, suggest(written["table"], other.tables), where
            )
        columns = [(one, theirs.columns.get(name)) for name, one in table.columns.items()]
        if (
            table.defines_classes
            or len(theirs.keys) != len(table.keys)
            or not all(source and source.unit == column.unit for column, source in columns)
        ):
            message = (
                f"{table.name} must have keys as {theirs.name} has, and its columns in their units"
            )
            return self._report(
                "wrong-keys", message, "For a whole table, name it under uses.", where
            )
        renamed = {key: tuple(rename.get(part, part) for part in key) for key in theirs.rows}
        keys = {
            key: own
            for key, own in renamed.items()
            if own not in table.rows
            and all(
                (part,) in ruleset.tables[name].rows
                for name, part in zip(table.keys, own, strict=True)
            )
        }
        table.rows = {own: theirs.rows[key] for key, own in keys.items()} | table.rows

        def taken(cells: dict[RowKey, Cell]) -> dict[RowKey, Cell]:
            return {keys[key]: cell for key, cell in cells.items() if key in keys}

        for column, source in columns:
            assert source
            column.cells |= taken(source.cells)
            column.overlays = [
                Overlay(one.applies, cells)
                for one in source.overlays
                if (cells := taken(one.cells))
            ]
        needed = (name for name in _needs(table, other) if name in other.inputs)
        self._take(ruleset, other, [name for name in needed if name not in ruleset.inputs], where)
        return _inherit(ruleset, other, [table])

    def _take(self, ruleset: Ruleset, other: Ruleset, names: list[str], where: Location) -> None:
        known, taken = _definitions(other), dict[str, InputRule | Table | Rule]()
        while names:
            if (name := names.pop()) in known and name not in taken:
                taken[name] = known[name]
                names += _needs(known[name], other)
        own = _definitions(ruleset)
        for name in (
            name for name in known if name in taken and taken[name] is not EVERY_METHOD.get(name)
        ):
            if own.get(name) not in (None, one := taken[name], EVERY_METHOD.get(name)):
                message = (
                    f"what is used of {other.name} needs its {name}, and another {name} is here"
                )
                self._report("duplicate-name", message, "Use less of one ruleset.", where)
            elif isinstance(one, InputRule):
                ruleset.inputs[name] = one
            elif isinstance(one, Table):
                (ruleset.tables if one.keys else ruleset.constants)[name] = one
            else:
                ruleset.steps[name] = one
            if shared := [one for one in other.replacements.get(name, ()) if not one.methods]:
                ruleset.replacements[name] = shared
        ruleset.declared_columns |= other.declared_columns & taken.keys()
        _inherit(ruleset, other, list(taken.values()))

    def _report(self, code: str, message: str, cure: str, where: Location) -> None:
        self.problems.append(Problem(code, message, cure, where))


def _definitions(ruleset: Ruleset) -> dict[str, InputRule | Table | Rule]:
    return {**ruleset.inputs, **ruleset.constants, **ruleset.tables, **ruleset.steps}


def _inherit(ruleset: Ruleset, other: Ruleset, taken: list[InputRule | Table | Rule]) -> None:
    """The sources of what is taken, and the packs that have changed it."""
    cited = {other.publication(one) for part in taken for one in _citations(part) if one}
    for name, text in (one for one in other.sources.items() if one[0] in cited):
        if text not in (own := ruleset.sources.setdefault(name, text)):
            ruleset.sources[name] = f"{own}; in {other.name}, {text}"
    columns = (column for one in taken if isinstance(one, Table) for column in one.columns.values())
    cells = (cell for column in columns for one in column.overlays for cell in one.cells.values())
    packs = {cell.change.pack for cell in cells if cell.change}
    packs |= {one.change.pack for some in ruleset.replacements.values() for one in some}
    ruleset.packs = tuple(
        dict.fromkeys((*ruleset.packs, *(one for one in other.packs if one in packs)))
    )
    if packs:
        ruleset.pack_warnings += other.pack_warnings


def _citations(definition: InputRule | Table | Rule) -> list[str | None]:
    if isinstance(definition, Table):
        cells = (cell for column in definition.columns.values() for cell in column.cells.values())
        return [definition.source, *(one.source for cell in cells for one in cell.forms())]
    if isinstance(definition, Rule):
        return [definition.source, *(case.source for case in definition.cases)]
    default = definition.default
    return [default.source, *(_citations(default.rule) if default.rule else ())] if default else []


def _needs(definition: InputRule | Table | Rule, ruleset: Ruleset) -> Iterator[str]:
    if isinstance(definition, Table):
        yield from definition.keys
        for column in definition.columns.values():
            yield from (name for overlay in column.overlays for name in _names(overlay.applies))
        return
    yield from filter(None, [definition.row_of])
    default = definition.default if isinstance(definition, InputRule) else None
    rules = [definition if isinstance(definition, Rule) else default and default.rule]
    rules += [one.rule for one in ruleset.replacements.get(definition.name, ()) if not one.methods]
    for case in (case for rule in rules if rule for case in rule.cases):
        yield from (*_names(case.when), *_names(case.formula))


def _names(written: FormulaText | None) -> list[str]:
    try:
        nodes = list(parse(written.text).walk()) if written else []
    except BurnbookError:
        return []  # reported when the formula is checked
    tables = [node.table for node in nodes if isinstance(node, OverRows)]
    return tables + [node.name for node in nodes if isinstance(node, Name | Lookup)]
