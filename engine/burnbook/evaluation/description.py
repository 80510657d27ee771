"""A method as plain data: what it takes, what it gives, and the rules and factors between."""

from collections.abc import Iterator
from typing import Any

from burnbook.errors import Location, Problem
from burnbook.evaluation.tracing import describe_cell, tidy
from burnbook.knowledge.graph import Case, Check, Formula, Graph, Input, Step
from burnbook.knowledge.model import Example, InputRule, Ruleset, Table, english
from burnbook.language.values import Notation, format_value

Entry = dict[str, Any]


def describe_method(graph: Graph) -> Entry:
    ruleset = graph.ruleset
    rule = ruleset.methods[graph.name.partition("/")[2]]
    defaults = {node.name: node.default for node in graph.nodes if isinstance(node, Input)}
    # The methods that it chooses among have their own descriptions.
    steps = [] if rule.choices else [node for node in graph.nodes if isinstance(node, Step)]
    tables = _tables_read(graph)
    return {
        "method": graph.name,
        "title": graph.title,
        **tidy({"description": graph.description, "source": rule.source}),
        "inputs": [
            _input(one, graph, None if rule.choices else defaults.get(name))
            for name, one in graph.inputs.items()
        ],
        "outputs": [
            {"name": name, "title": one.title, "unit": one.unit, "additive": one.additive}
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
        "sources": dict(ruleset.sources),
    }


def _tables_read(graph: Graph) -> list[Table]:
    read = {name for name, _ in graph.tables}
    every = (*graph.ruleset.constants.values(), *graph.ruleset.tables.values())
    return [table for table in every if table.name in read]


def _input(rule: InputRule, graph: Graph, default: Step | None) -> Entry:
    entry: Entry = {"name": rule.name, "kind": rule.kind, "title": rule.title}
    entry["required"] = rule.name in graph.required
    details: Entry = {"description": rule.description, "aliases": list(rule.aliases)}
    if rule.unit:
        bounds = rule.bounds
        details |= {
            "unit": rule.unit,
            "min": bounds.minimum,
            "above": bounds.above,
            "max": bounds.maximum,
        }
    if rule.row_of:
        details["classes"] = [
            {"name": name, "title": row.title, "aliases": list(row.aliases)}
            for (name,), row in graph.ruleset.tables[rule.row_of].rows.items()
        ]
    if default:
        details["default"] = [_case(case) for case in default.cases]
    return entry | tidy(details)


def _steps(steps: list[Step], graph: Graph) -> list[Entry]:
    """The steps of one `each` that read alike are listed as one."""
    entries: dict[tuple[Location, str], Entry] = {}
    reported: dict[object, list[str]] = {}
    for name, output in graph.outputs.items():
        reported.setdefault(output.node, []).append(name)
    for step in steps:
        details = {
            "unit": step.unit,
            "note": step.note,
            "cases": [_case(case) for case in step.cases],
        }
        entry = entries.setdefault((step.location, repr(details)), {"names": [], **tidy(details)})
        entry["names"] += reported.get(step, [step.name])
        entry["title"] = step.title if len(entry["names"]) == 1 else ""
    return list(entries.values())


def _case(case: Case) -> Entry:
    then = case.then
    return tidy(
        {
            "when": case.when and case.when.text,
            "formula": then.text if isinstance(then, Formula) else None,
            "in_units": then.in_units if isinstance(then, Formula) else None,
            "notation": then.key if isinstance(then, Notation) else None,
            "refuse": then.cure if isinstance(then, Problem) else None,
            "because": case.because,
            "source": case.source,
        }
    )


def _check(check: Check) -> Entry:
    effect = "refuse" if isinstance(check.outcome, Problem) else "warn"
    return tidy({"when": check.when.text, effect: check.outcome.message, "source": check.source})


def describe_table(table: Table) -> Entry:
    return {
        "name": table.name,
        "title": table.title,
        "keys": list(table.keys),
        "columns": [
            {"name": column.name, "title": column.title, "unit": column.unit}
            for column in table.columns.values()
        ],
        "cells": [
            {"name": table.cell_name(key, name), "row": list(key), "column": name}
            | describe_cell(column.cells[key])
            for key in table.rows
            for name, column in table.columns.items()
            if key in column.cells
        ],
    }


def errata(ruleset: Ruleset, tables: list[Table], examples: list[Example]) -> Iterator[Entry]:
    yield from (erratum.to_dict() for erratum in ruleset.errata)
    for table in tables:
        for column in table.columns.values():
            for key, cell in column.cells.items():
                if cell.erratum:
                    where = f"{cell.source}, {table.cell_name(key, column.name)}"
                    yield {"where": where} | cell.erratum.to_dict()
    methods = ruleset.methods.values()
    rules = [*ruleset.steps.values(), *(rule for one in methods for rule in one.steps.values())]
    rules += [output.rule for one in methods for output in one.outputs if output.rule]
    for rule in rules:
        if rule.erratum:
            yield {
                "where": f"{rule.source or english(ruleset.title)}, {rule.name}"
            } | rule.erratum.to_dict()
    yield from discrepancies(examples)


def discrepancies(examples: list[Example]) -> Iterator[Entry]:
    """The places where a publication prints a result that its own formulas do not give."""
    for example in examples:
        for expected in example.expectations:
            if expected.printed is not None:
                parts = (example.source, example.title, expected.name)
                yield {
                    "where": ", ".join(filter(None, parts)),
                    "printed": format_value(expected.printed),
                    "note": f"The formula gives {format_value(expected.value)}. {expected.because}",
                }
