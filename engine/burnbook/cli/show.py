"""`burnbook list` and `burnbook show`."""

from collections.abc import Callable, Collection
from typing import Any

import click

from burnbook import (
    Library,
    text,
    types,
)
from burnbook.cli.options import json_option, with_library
from burnbook.cli.output import say, say_json, say_table, say_wrapped


@click.command("list")
@json_option
@with_library
def list_methods(library: Library, as_json: bool) -> None:
    """List the methods, and the installed plugins and their packs."""
    methods, packs, plugins = library.methods(), library.plugin_packs(), library.plugins()
    if as_json:
        listed = [{"method": one.name, "title": one.title} for one in methods]
        return say_json({"methods": listed, "packs": packs, "plugins": plugins})
    say_table([(one.name, one.title) for one in methods])
    say("\nPlugins: " + ", ".join(f"{one['name']} {one['version']}" for one in plugins))
    if packs:
        say("Their packs: " + ", ".join(packs))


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
    sections: dict[str, tuple[Collection[Any], Callable[[Any], None]]] = {
        "Inputs": (about["inputs"], _say_input),
        "Outputs": (_by_unit(about["outputs"]), lambda line: say_wrapped(line, "  ")),
        "Chooses, for each output": (about["choices"], _say_choice),
        "Steps": (about["steps"], _say_step),
        "Checks": (about["checks"], _say_check),
        "Factors": (about["tables"], _say_factors),
        "Errata": (
            about["errata"],
            lambda one: say_wrapped(
                f"{one.get('where', '')}, {text.erratum(one)}".lstrip(", "), "  "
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


def _by_unit(outputs: list[types.DeclaredOutputData]) -> list[str]:
    names: dict[str, list[str]] = {}
    for output in outputs:
        names.setdefault(output["unit"] or "1", []).append(output["name"])
    return [
        f"{'no unit' if unit == '1' else unit}: {', '.join(some)}" for unit, some in names.items()
    ]


def _say_input(entry: types.InputData) -> None:
    form = (
        entry.get("unit", "1")
        if entry.get("unit", "1") != "1"
        else entry["kind"].replace("quantity", "number")
    )
    need = "required" if entry["required"] else "optional"
    about = ". ".join(filter(None, (text.english(entry["title"]), entry.get("description"))))
    say_wrapped(f"{entry['name']} ({form}, {need}){about and ': '}{about}", "  ")
    if "classes" in entry:
        say_wrapped("one of: " + ", ".join(one["name"] for one in entry["classes"]), "    ")
    for case in entry.get("default", ()):
        say_wrapped(f"default {_case_text(case)}", "    ")


def _say_choice(choice: types.ChoiceData) -> None:
    when = f"if {choice['when']}" if "when" in choice else "otherwise"
    say_wrapped(f"{choice['method']} {when}: {choice['because']}", "  ")


def _say_step(step: types.StepData) -> None:
    unit = f" ({step['unit']})" if step.get("unit", "1") != "1" else ""
    say_wrapped(f"{', '.join(step['names'])}{unit}{step['title'] and ': '}{step['title']}", "  ")
    for case in step["cases"]:
        say_wrapped(_case_text(case), "    ")


def _case_text(case: types.CaseData) -> str:
    result = case.get("formula") or case.get("notation") or "an error"
    when = f", if {case['when']}" if "when" in case else ""
    because = f": {case['because']}" if "because" in case else ""
    return f"= {result}{when}{because}" + (f" [{case['source']}]" if "source" in case else "")


def _say_check(check: types.CheckData) -> None:
    effect = "refuse" if "refuse" in check else "warn"
    say_wrapped(f"{effect} if {check['when']}: {check.get(effect)}", "  ")


def _say_factors(table: types.TableData) -> None:
    if table["keys"]:
        say(f"  {table['name']}: {text.english(table['title'])}".rstrip(": "))
    rows = [
        (
            cell["name"].removeprefix(table["name"]) if table["keys"] else cell["name"],
            _value(cell),
            " to ".join(map(text.value, cell.get("interval", ())))
            or (f"± {text.value(cell['sd'])}" if "sd" in cell else ""),
            cell["source"]
            + (f", rated {cell['rating']}" if "rating" in cell else "")
            + ", see the errata" * ("erratum" in cell)
            + (f", by the pack {cell['change']['pack']}" if "change" in cell else ""),
        )
        for cell in table["cells"] + table["changes"]
    ]
    say_table(rows, numeric=[1], indent="    " if table["keys"] else "  ")


def _value(cell: types.CellData) -> str:
    if (value := cell["value"]) is None:
        return cell["notation"]
    return text.value(value, cell["unit"], grouped=cell["unit"] != "1")
