"""`burnbook calc`."""

import click

from burnbook.cli.options import json_option, pairs, with_library
from burnbook.cli.output import say, say_json, say_outputs, say_packs, say_warnings
from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.library import Library


@click.command()
@click.argument("method")
@click.argument("inputs", nargs=-1, metavar="NAME=VALUE...")
@click.option("--trace", is_flag=True, help="Show how each number came about.")
@click.option("--output", "outputs", multiple=True, metavar="NAME", help="Show only this output.")
@json_option
@with_library
def calc(
    library: Library,
    method: str,
    inputs: tuple[str, ...],
    trace: bool,
    outputs: tuple[str, ...],
    as_json: bool,
) -> None:
    """Evaluate one record.

    A bare number is in the input's declared unit: area=100, or area="12 km2".
    """
    result = library.method(method).evaluate(pairs(inputs, "NAME=VALUE"))
    data = result.to_dict(trace=trace and as_json)
    for name in outputs:
        if name not in result:
            message = f"{method} has no output {quoted(name)}"
            raise InputError(
                Problem("unknown-output", message, suggest(name, result, "Its outputs"))
            )
    data["outputs"] = {name: data["outputs"][name] for name in outputs or result}
    if as_json:
        return say_json(data)
    say_outputs(data["outputs"])
    say_packs(data)
    if trace:
        say(f"\n{result.trace.to_text(*outputs)}")
    return say_warnings(data["warnings"])
