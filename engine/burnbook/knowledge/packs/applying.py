"""Lays packs over a ruleset, in order."""

import re
from dataclasses import replace

from burnbook.errors import Problem, quoted, suggest
from burnbook.knowledge.documents.located import Mapping
from burnbook.knowledge.packs import Pack
from burnbook.knowledge.packs.cells import CellChanges
from burnbook.knowledge.packs.extent import Extent, ExtentReader
from burnbook.knowledge.packs.typed_over import typed_over
from burnbook.knowledge.rulesets.fields import read_formula
from burnbook.knowledge.rulesets.model import (
    CaseRule,
    Choice,
    MethodRule,
    Replacement,
    Rule,
    Ruleset,
)
from burnbook.knowledge.rulesets.remarks import Change, FormulaText, Notice, overriding
from burnbook.knowledge.rulesets.rule_reader import RuleReader
from burnbook.knowledge.rulesets.ruleset_reader import add_definitions
from burnbook.knowledge.rulesets.sanity import implausible_changes
from burnbook.knowledge.rulesets.tables import Cell, Column, Overlay


def apply_packs(
    ruleset: Ruleset, packs: list[Pack], problems: list[Problem], *, is_used: bool = False
) -> None:
    """`is_used` says that another ruleset takes from this one."""
    applier, inherited = _Applier(ruleset, problems), ruleset.packs
    applier.origin, ruleset.packs = ruleset.name if is_used else None, ()
    for pack in packs:
        ruleset.pack_warnings += typed_over(pack, ruleset)
        if changes := [change for change in pack.changes if change["ruleset"] == ruleset.name]:
            ruleset.packs += (pack.name,)
            ruleset.pack_warnings += pack.warnings
            applier.apply(pack, changes)
        elif pack.name in inherited:
            ruleset.packs += (pack.name,)
        elif pack.changes:
            ruleset.idle_packs += (pack.name,)
    ruleset.pack_warnings += [
        Notice(fault.code, f"{fault.message}. Check it against the source.")
        for fault in dict.fromkeys(implausible_changes(ruleset))
    ]


class _Applier(RuleReader):
    origin: str | None = None

    def __init__(self, ruleset: Ruleset, problems: list[Problem]) -> None:
        super().__init__(ruleset, problems)
        self.extents = ExtentReader(ruleset, problems)
        self.claims: dict[str, list[tuple[Change, Extent, tuple[str, ...]]]] = {}
        self.overlays: dict[tuple[str, Column, FormulaText | None], Overlay] = {}

    def apply(self, pack: Pack, changes: list[Mapping]) -> None:
        self.extents.declare(pack.columns)
        cells = CellChanges(self.ruleset, self.problems)
        # Additions come first, so that the order of one pack's changes does not matter.
        for written in sorted(
            changes, key=lambda one: ("add" not in one, "add_row" not in one or "where" in one)
        ):
            if (extent := self.extents.extent(written)) is None:
                continue
            applies = extent.condition(written.at("where" if "where" in written else "years"))
            change = Change(
                pack.name,
                written["source"],
                written["reason"],
                written.location,
                applies,
                ruleset=self.origin,
                years=(extent.first, extent.last),
                where=tuple(extent.values.items()),
            )
            if "methods" in written and not written.keys() & {"step", "output"}:
                cure = "A value holds for every method that reads it."
                self.report(
                    "misplaced-key",
                    "only a step or an output is limited to methods",
                    cure,
                    written.at("methods"),
                )
            elif "add" in written:
                self.add(written, change)
            elif "prefer" in written:
                self.prefer(written["prefer"], change)
            elif "step" in written:
                self.replace_step(written, change, extent)
            elif "output" in written:
                self.add_output(written, change)
            else:
                self.set_cells(cells, written, change, extent)
        cells.check_new_rows()

    def claim(
        self, target: str, change: Change, extent: Extent, methods: tuple[str, ...] = ()
    ) -> Change:
        """The change, knowing the earlier packs that it wins over. Its own pack may not clash."""
        earlier = self.claims.setdefault(target, [])
        overrides = []
        for other, theirs, their_methods in earlier:
            if not extent.overlaps(theirs) or (
                methods and their_methods and not set(methods) & set(their_methods)
            ):
                continue
            if other.pack == change.pack:
                message = f"this change of {target} overlaps the one at {other.location}"
                cure = "Limit them to different years or rows, or move one to a later pack."
                self.report("overlapping-changes", message, cure, change.location)
                break
            overrides.append(other.pack)
        earlier.append((change, extent, methods))
        return replace(change, overrides=tuple(dict.fromkeys(overrides)))

    def set_cells(
        self, cells: CellChanges, written: Mapping, change: Change, extent: Extent
    ) -> None:
        if "scale" in written:
            return self.scale_cells(cells, written, change, extent)
        for table, column, key, cell in cells.settings(written):
            name = table.cell_name(key, column.name)
            claimed = self.claim(name, change, extent)
            warnings = (overriding(claimed, name),) * bool(claimed.overrides)
            if (overlay := self.overlays.get((change.pack, column, change.applies))) is None:
                overlay = self.overlays[change.pack, column, change.applies] = Overlay(
                    change.applies, {}
                )
                column.overlays.append(overlay)
            overlay.cells[key] = _changed(cell, claimed, warnings)
        return None

    def scale_cells(
        self, cells: CellChanges, written: Mapping, change: Change, extent: Extent
    ) -> None:
        """Whatever holds in a row is scaled, be it the default or an earlier pack's."""
        for table, column, keys, factor in cells.scalings(written):
            layers = [Overlay(None, column.cells), *column.overlays]
            for key in keys:
                self.claim(table.cell_name(key, column.name), change, extent)
            for layer in layers:
                applies = _both(change.applies, layer.applies)
                own = replace(change, applies=applies)
                made = {
                    key: _changed(cells.scaled(table, key, column, cell, factor, written), own, ())
                    for key in keys
                    if (cell := layer.cells.get(key))
                }
                column.overlays += [Overlay(applies, made)] * bool(made)

    def replace_step(self, written: Mapping, change: Change, extent: Extent) -> None:
        name, methods = written["step"], tuple(one.name for one in self.named_methods(written))
        change = self.claim(f"the step {name}", change, extent, methods)
        if len(methods) == len(written.get("methods", ())) and (
            rule := self.rule(name, written, written.at("step"))
        ):
            replacement = Replacement(_marked(rule, change), methods, change)
            self.ruleset.replacements.setdefault(name, []).append(replacement)

    def add_output(self, written: Mapping, change: Change) -> None:
        output = self.output(written["output"], written.at("output"))
        if output and output.rule:
            rule = _marked(output.rule, change)
            if change.applies:
                reason = f"The pack {change.pack} estimates it only where {change.applies.text}."
                rule.cases += (
                    CaseRule(rule.location, notation="NE", because=reason, source=change.source),
                )
            output = replace(output, rule=rule)
        for method in self.named_methods(written) if output else ():
            if method.choices:
                message = f"{method.name} has no outputs of its own: it chooses among methods"
                self.report(
                    "wrong-type", message, "Add the output to those methods.", written.at("methods")
                )
            elif output:
                method.outputs.append(output)

    def add(self, written: Mapping, change: Change) -> None:
        if change.applies:
            cure = "Put years and where on the change that prefers or sets something."
            self.report(
                "misplaced-key",
                "new definitions cannot be limited to some rows",
                cure,
                change.applies.location,
            )
        added, ruleset = written["add"], self.ruleset
        for section in ("inputs", "constants", "tables", "steps", "methods"):
            for part in added.get(section, {}).values():
                part.setdefault("source", change.source)
        before = {
            *ruleset.constants,
            *ruleset.tables,
            *ruleset.steps,
            *(f"/{name}" for name in ruleset.methods),
        }
        add_definitions(ruleset, [(added, set())], self.problems)
        change = replace(change, applies=None)
        for name, table in (ruleset.constants | ruleset.tables).items():
            for column in table.columns.values() if name not in before else ():
                column.cells = {
                    key: _changed(cell, change, ()) for key, cell in column.cells.items()
                }
        rules = [rule for name, rule in ruleset.steps.items() if name not in before]
        for method in (one for name, one in ruleset.methods.items() if f"/{name}" not in before):
            rules += [
                *method.steps.values(),
                *(output.rule for output in method.outputs if output.rule),
            ]
        for rule in rules:
            rule.cases = tuple(replace(case, change=change) for case in rule.cases)

    def prefer(self, written: Mapping, change: Change) -> None:
        choosers = {name: one for name, one in self.ruleset.methods.items() if one.choices}
        if (chooser := choosers.get(written["in"])) is None:
            message = f"{quoted(written['in'])} is not a method that chooses among others"
            self.report(
                "unknown-name",
                message,
                suggest(written["in"], choosers, "Those that do"),
                written.at("in"),
            )
            return
        when = _both(read_formula(written, "when"), change.applies)
        chooser.choices.insert(
            0, Choice(written["method"], when, change.reason, (), written.location, change)
        )

    def named_methods(self, written: Mapping) -> list[MethodRule]:
        known = self.ruleset.methods
        for name in written.get("methods", ()):
            if name not in known:
                message = f"{self.ruleset.name} has no method {quoted(name)}"
                self.report(
                    "unknown-name",
                    message,
                    suggest(name, known, "Its methods"),
                    written.at("methods"),
                )
        return [known[name] for name in written.get("methods", ()) if name in known]


def _changed(cell: Cell, change: Change, warnings: tuple[Notice, ...]) -> Cell:
    return cell.remade(lambda one: replace(one, change=change, warnings=one.warnings + warnings))


def _marked(rule: Rule, change: Change) -> Rule:
    """The rule with each case limited to the change's rows, and saying where it came from."""
    cases = tuple(
        replace(
            case,
            when=_both(change.applies, case.when),
            because=case.because or (change.reason if change.applies else None),
            source=case.source or rule.source or change.source,
            change=change,
        )
        for case in rule.cases
    )
    return replace(rule, cases=cases)


def _both(first: FormulaText | None, second: FormulaText | None) -> FormulaText | None:
    if first is None or second is None:
        return first or second
    parts = (
        f"({one.text})" if re.search(r"\bor\b", one.text) else one.text for one in (first, second)
    )
    return FormulaText(" and ".join(parts), second.location)
