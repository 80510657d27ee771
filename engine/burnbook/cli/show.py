"""`burnbook list` and `burnbook show`."""

from typing import Any

import click

from burnbook.cli.options import json_option, with_library
from burnbook.cli.output import say, say_json, say_table, say_wrapped
from burnbook.evaluation.traces.text import erratum_text, value_text
from burnbook.knowledge.rulesets.model import english
from burnbook.language.values import format_number
from burnbook.library import Library

Entry = dict[str, Any]


@click.command("list")
@json_option
@with_library
def list_methods(library: Library, as_json: bool) -> None:
    """List the methods, and the installed plugins and their packs."""
    methods, supplies = library.methods(), library._supplies
    if as_json:
        listed = [{"method": one.name, "title": one.title} for one in methods]
        return say_json(
            {
                "methods": listed,
                "packs": list(supplies.packs),
                "plugins": list(map(vars, supplies.plugins)),
            }
        )
    say_table([(one.name, one.title) for one in methods])
    say("\nPlugins: " + ", ".join(f"{one.name} {one.version}" for one in supplies.plugins))
    if supplies.packs:
        say("Their packs: " + ", ".join(supplies.packs))


@click.command()
@click.argument("method")
@json_option
@with_library
def show(library: Library, method: str, as_json: bool) -> None:
    """Show a method's inputs, outputs, formulas, factors and errata."""
    about = library.method(method).describe()
    if as_json:
        return say_json(about)
    say(f"{about['method']}: {' / '.join(about['title'].values())}")
    if "description" in about:
        say_wrapped(about["description"])
    sections = {
        "Inputs": (about["inputs"], _say_input),
        "Outputs": (_by_unit(about["outputs"]), lambda line: say_wrapped(line, "  ")),
        "Chooses, for each output": (about["choices"], _say_choice),
        "Steps": (about["steps"], _say_step),
        "Checks": (about["checks"], _say_check),
        "Factors": (about["tables"], _say_factors),
        "Errata": (
            about["errata"],
            lambda one: say_wrapped(
                f"{one.get('where', '')}, {erratum_text(one)}".lstrip(", "), "  "
            ),
        ),
        "Sources": (about["sources"].items(), lambda pair: say_wrapped(": ".join(pair), "  ")),
    }
    for heading, (items, say_item) in sections.items():
        if items:
            say(f"\n{heading}")
        for item in items:
            say_item(item)
    return None


def _by_unit(outputs: list[Entry]) -> list[str]:
    names: dict[str, list[str]] = {}
    for output in outputs:
        names.setdefault(output["unit"], []).append(output["name"])
    return [
        f"{'no unit' if unit == '1' else unit}: {', '.join(some)}" for unit, some in names.items()
    ]


def _say_input(entry: Entry) -> None:
    form = (
        entry.get("unit", "1")
        if entry.get("unit", "1") != "1"
        else entry["kind"].replace("quantity", "number")
    )
    need = "required" if entry["required"] else "optional"
    about = ". ".join(filter(None, (english(entry["title"]), entry.get("description"))))
    say_wrapped(f"{entry['name']} ({form}, {need}){about and ': '}{about}", "  ")
    if "classes" in entry:
        say_wrapped("one of: " + ", ".join(one["name"] for one in entry["classes"]), "    ")
    for case in entry.get("default", ()):
        say_wrapped(f"default {_case_text(case)}", "    ")


def _say_choice(choice: Entry) -> None:
    when = f"if {choice['when']}" if "when" in choice else "otherwise"
    say_wrapped(f"{choice['method']} {when}: {choice['because']}", "  ")


def _say_step(step: Entry) -> None:
    unit = f" ({step['unit']})" if step.get("unit", "1") != "1" else ""
    say_wrapped(f"{', '.join(step['names'])}{unit}{step['title'] and ': '}{step['title']}", "  ")
    for case in step["cases"]:
        say_wrapped(_case_text(case), "    ")


def _case_text(case: Entry) -> str:
    result = case.get("formula") or case.get("notation") or "an error"
    when = f", if {case['when']}" if "when" in case else ""
    because = f": {case['because']}" if "because" in case else ""
    return f"= {result}{when}{because}" + (f" [{case['source']}]" if "source" in case else "")


def _say_check(check: Entry) -> None:
    effect = "refuse" if "refuse" in check else "warn"
    say_wrapped(f"{effect} if {check['when']}: {check[effect]}", "  ")


def _say_factors(table: Entry) -> None:
    if table["keys"]:
        say(f"  {table['name']}: {english(table['title'])}".rstrip(": "))
    rows = [
        (
            cell["name"].removeprefix(table["name"]) if table["keys"] else cell["name"],
            value_text(cell),
            " to ".join(map(format_number, cell.get("interval", ())))
            or (f"± {format_number(cell['sd'])}" if "sd" in cell else ""),
            cell["source"]
            + (f", rated {cell['rating']}" if "rating" in cell else "")
            + ", see the errata" * ("erratum" in cell)
            + (f", by the pack {cell['change']['pack']}" if "change" in cell else ""),
        )
        for cell in table["cells"] + table["changes"]
    ]
    say_table(rows, numeric=[1], indent="    " if table["keys"] else "  ")
