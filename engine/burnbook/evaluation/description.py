"""A method as plain data: what it takes, what it gives, and the rules and factors between."""

from collections.abc import Collection, Iterator

from burnbook.errors import Location, Problem
from burnbook.evaluation.entries import describe_cell, describe_change, filled, tidy
from burnbook.knowledge.graph import Case, Check, Formula, Graph, Input, Step
from burnbook.knowledge.rulesets.context import EVERY_METHOD, is_carried
from burnbook.knowledge.rulesets.model import InputRule, Rule, Ruleset
from burnbook.knowledge.rulesets.remarks import Change, english
from burnbook.knowledge.rulesets.tables import Cell, RowKey, Table
from burnbook.knowledge.rulesets.worked_examples import Example
from burnbook.knowledge.touches import Touch
from burnbook.language.values import Notation, format_value
from burnbook.translation import said
from burnbook.types.results import ErratumData, FigureData
from burnbook.types.rules import (
    CaseData,
    CellData,
    CheckData,
    DeclaredOutputData,
    InputData,
    MethodData,
    NationalData,
    RulesetData,
    StepData,
    TableData,
)


def describe_method(graph: Graph) -> MethodData:
    ruleset = graph.ruleset
    rule = ruleset.methods[graph.name.partition("/")[2]]
    defaults = {node.name: node.default for node in graph.nodes if isinstance(node, Input)}
    # The methods that it chooses among have their own descriptions.
    steps = [] if rule.choices else [node for node in graph.nodes if isinstance(node, Step)]
    tables = _tables_read(graph)
    about: MethodData = {
        "method": graph.name,
        "title": graph.title,
        "codes": dict(graph.codes),
        "inputs": [
            _input(one, graph, None if rule.choices else defaults.get(name))
            for name, one in graph.inputs.items()
            if not is_carried(one)
        ],
        "outputs": [
            filled(
                DeclaredOutputData,
                {"name": name, "title": one.title, "unit": one.unit, "additive": one.additive},
                {"basis": graph.basis.get(name)},
            )
            for name, one in graph.outputs.items()
        ],
        "choices": [
            tidy({"method": one.method, "when": one.when and one.when.text, "because": one.because})
            for one in rule.choices
        ],
        "steps": _steps([step for step in steps if step not in defaults.values()], graph),
        "checks": [_check(check) for check in graph.checks if check.when.slots],
        "tables": [describe_table(table) for table in tables],
        "errata": list(
            errata(ruleset, tables, [one for one in ruleset.examples if one.method == rule.name])
        ),
        "examples": [dict(one.given) for one in ruleset.examples if one.method == rule.name],
        "sources": dict(ruleset.sources),
    }
    return filled(MethodData, about, {"description": graph.description, "source": rule.source})


def describe_ruleset(ruleset: Ruleset, methods: list[str]) -> RulesetData:
    tables = [*ruleset.constants.values(), *ruleset.tables.values()]
    about: RulesetData = {
        "ruleset": ruleset.name,
        "title": ruleset.title,
        "codes": dict(ruleset.codes),
        "methods": methods,
        "tables": [describe_table(table) for table in tables],
        "changes": list(describe_changes(ruleset)),
        "errata": list(errata(ruleset, tables, ruleset.examples)),
        "sources": dict(ruleset.sources),
    }
    return filled(RulesetData, about, {"description": ruleset.description})


def _tables_read(graph: Graph) -> list[Table]:
    every = (*graph.ruleset.constants.values(), *graph.ruleset.tables.values())
    return [
        table
        for table in every
        if any((table.name, name) in graph.columns for name in table.columns)
    ]


def _input(rule: InputRule, graph: Graph, default: Step | None) -> InputData:
    details: dict[str, object] = {"description": rule.description, "aliases": list(rule.aliases)}
    if rule.unit:
        bounds = rule.bounds
        details |= {
            "unit": rule.unit,
            "min": bounds.minimum,
            "above": bounds.above,
            "max": bounds.maximum,
        }
    if rule.name in EVERY_METHOD and rule.context:
        details["context"] = True
    if rule.row_of:
        details["row_of"] = rule.row_of
        details["classes"] = [
            {"name": name, "title": row.title, "aliases": list(row.aliases)}
            for (name,), row in graph.ruleset.tables[rule.row_of].rows.items()
        ]
    if default:
        details["default"] = [_case(case) for case in default.cases]
    required = rule.name in graph.required
    return filled(
        InputData,
        {"name": rule.name, "kind": rule.kind, "title": rule.title, "required": required},
        details,
    )


def _steps(steps: list[Step], graph: Graph) -> list[StepData]:
    """The steps of one `each` that read alike are listed as one."""
    entries: dict[tuple[Location, str], StepData] = {}
    reported: dict[object, list[str]] = {}
    for name, output in graph.outputs.items():
        reported.setdefault(output.node, []).append(name)
    for step in steps:
        own: StepData = {"names": [], "title": "", "cases": [_case(case) for case in step.cases]}
        own = filled(StepData, own, {"unit": step.unit, "note": step.note})
        entry = entries.setdefault((step.location, repr(own)), own)
        entry["names"] += reported.get(step, [step.name])
        entry["title"] = step.title if len(entry["names"]) == 1 else ""
    return list(entries.values())


def _case(case: Case) -> CaseData:
    then = case.then
    entry: CaseData = tidy(
        {
            "when": case.when and case.when.text,
            "formula": then.text if isinstance(then, Formula) else None,
            "in_units": then.in_units if isinstance(then, Formula) else None,
            "notation": then.key if isinstance(then, Notation) else None,
            "refuse": then.cure if isinstance(then, Problem) else None,
            "because": case.because,
            "source": case.source,
            "pack": case.change and case.change.pack,
        }
    )
    return entry


def _check(check: Check) -> CheckData:
    effect = "refuse" if isinstance(check.outcome, Problem) else "warn"
    return filled(
        CheckData,
        {"when": check.when.text},
        {effect: check.outcome.message, "source": check.source},
    )


def describe_table(table: Table) -> TableData:
    return {
        "name": table.name,
        "title": table.title,
        "keys": list(table.keys),
        "rows": [{"row": list(key), "title": row.title} for key, row in table.rows.items()],
        "columns": [
            {"name": column.name, "title": column.title, "unit": column.unit}
            for column in table.columns.values()
        ],
        "cells": [
            _cell(table, key, name, column.cells[key])
            for key in table.rows
            for name, column in table.columns.items()
            if key in column.cells
        ],
        "changes": [
            _cell(table, key, name, cell)
            for name, column in table.columns.items()
            for overlay in column.overlays
            for key, cell in overlay.cells.items()
        ],
    }


def _cell(table: Table, key: RowKey, column: str, cell: Cell) -> CellData:
    figure = describe_cell(cell, table.columns[column].cells.get(key))
    return {"name": table.cell_name(key, column), "row": list(key), "column": column, **figure}


def errata(ruleset: Ruleset, tables: list[Table], examples: list[Example]) -> Iterator[ErratumData]:
    yield from (erratum.to_dict() for erratum in ruleset.errata)
    for table in tables:
        for column in table.columns.values():
            for key, cell in column.cells.items():
                if cell.erratum:
                    where = f"{cell.source}, {table.cell_name(key, column.name)}"
                    yield {"where": where, **cell.erratum.to_dict()}
    for _, rule in _rules(ruleset):
        if rule.erratum:
            yield {
                "where": f"{rule.source or english(ruleset.title)}, {rule.name}",
                **rule.erratum.to_dict(),
            }
    yield from discrepancies(examples)


def discrepancies(examples: list[Example]) -> Iterator[ErratumData]:
    """The places where a publication prints a result that its own formulas do not give."""
    for example in examples:
        for expected in example.expectations:
            if expected.printed is not None:
                parts = (example.source, example.title, expected.name)
                yield {
                    "where": ", ".join(filter(None, parts)),
                    "printed": format_value(expected.printed),
                    "note": said("The formula gives {amount}.", amount=format_value(expected.value))
                    + f" {expected.because}",
                }


def applied_changes(ruleset: Ruleset, reached: Collection[Touch]) -> list[NationalData]:
    cells = {(one.pack, one.applies, one.name) for one in reached}
    rules = {(one.pack, one.applies, one.reason) for one in reached if not one.is_cell}
    return [
        one
        for one in describe_changes(ruleset)
        for key in [(one["change"]["pack"], one["change"].get("applies"))]
        if (
            (*key, one["change"]["reason"]) in rules
            if "formula" in one
            else (*key, one["name"]) in cells
        )
    ]


def describe_changes(ruleset: Ruleset) -> Iterator[NationalData]:
    """Everything that packs have set, replaced or added, each beside its default."""
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        for name, column in table.columns.items():
            layers = (column.cells, *(overlay.cells for overlay in column.overlays))
            for key, cell in (item for cells in layers for item in cells.items() if item[1].change):
                entry = {
                    "ruleset": ruleset.name,
                    "name": table.cell_name(key, name),
                    **describe_cell(cell, column.cells.get(key)),
                }
                yield filled(
                    NationalData, entry, {"warnings": [one.to_dict() for one in cell.warnings]}
                )
    rules = _rules(ruleset)
    for name, rule in rules:
        if change := rule.cases[0].change:
            yield _changed_rule(ruleset, name, _formulas(rule), change, None)
    for name, replacements in ruleset.replacements.items():
        for one in replacements:
            own = [
                _formulas(rule)
                for label, rule in rules
                if rule.name == name
                and (
                    "/" not in label.removesuffix(name)
                    or not one.methods
                    or label.split("/")[0] in one.methods
                )
            ]
            default: FigureData = {
                "formula": "; or ".join(dict.fromkeys(own)) or "the rule for each row of a table"
            }
            label = f"{name} of {', '.join(one.methods)}" if one.methods else name
            yield _changed_rule(ruleset, label, _formulas(one.rule), one.change, default)
    for method in ruleset.methods.values():
        for choice in method.choices:
            if choice.change:
                formula = choice.method + (
                    f" first, if {choice.when.text}" if choice.when else " first"
                )
                yield _changed_rule(ruleset, method.name, formula, choice.change, None)


def _rules(ruleset: Ruleset) -> list[tuple[str, Rule]]:
    """Every step, output and computed default; a method's own are named method/name."""
    rules = list(ruleset.steps.items())
    rules += [
        (name, one.default.rule)
        for name, one in ruleset.inputs.items()
        if one.default and one.default.rule
    ]
    for method in ruleset.methods.values():
        own = [*method.steps.values(), *(output.rule for output in method.outputs if output.rule)]
        rules += [(f"{method.name}/{rule.name}", rule) for rule in own]
    return rules


def _formulas(rule: Rule) -> str:
    return "; or ".join(case.formula.text for case in rule.cases if case.formula)


def _changed_rule(
    ruleset: Ruleset, name: str, formula: str, change: Change, default: FigureData | None
) -> NationalData:
    return {
        "ruleset": ruleset.name,
        "name": name,
        "formula": formula,
        "source": change.source,
        "change": describe_change(change, default),
    }
