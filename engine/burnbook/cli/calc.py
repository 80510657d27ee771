"""`burnbook calc`."""

import click

from burnbook import (
    Library,
    Uncertainty,
)
from burnbook.cli.options import (
    json_option,
    lang_option,
    outputs_option,
    pairs,
    with_library,
    with_uncertainty,
)
from burnbook.cli.output import (
    require_output,
    say,
    say_drivers,
    say_json,
    say_outputs,
    say_packs,
    say_warnings,
)


@click.command()
@click.argument("method")
@click.argument("inputs", nargs=-1, metavar="NAME=VALUE...")
@click.option("--trace", is_flag=True, help="Show how each number came about.")
@outputs_option
@lang_option
@json_option
@with_library
@with_uncertainty
def calc(
    library: Library,
    method: str,
    inputs: tuple[str, ...],
    trace: bool,
    outputs: tuple[str, ...],
    uncertainty: Uncertainty | None,
    lang: str,
    as_json: bool,
) -> None:
    """Evaluate one record.

    A bare number is in the input's declared unit: area=100, or area="12 km2".
    """
    result = library.method(method).evaluate(
        pairs(inputs, "NAME=VALUE"), uncertainty=uncertainty or False
    )
    data = result.to_dict(trace=trace and as_json)
    for name in outputs:
        require_output(name, result, method)
    data["outputs"] = {name: data["outputs"][name] for name in outputs or result}
    if as_json:
        return say_json(data)
    say_outputs(data["outputs"])
    say_packs(data)
    say_drivers(data, data["outputs"])
    if trace:
        say(f"\n{result.trace.to_text(*outputs, lang=lang)}")
    return say_warnings(data["warnings"])
