"""`burnbook check`."""

from pathlib import Path

import click

import burnbook
from burnbook import (
    text,
)
from burnbook.cli.options import disable_option, json_option, ruleset_option
from burnbook.cli.output import report, say, say_json, say_warnings, say_wrapped


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option(
    "--pack",
    "packs",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="The same as naming it among PATHS.",
)
@ruleset_option
@disable_option
@json_option
def check(
    paths: tuple[Path, ...],
    packs: tuple[Path, ...],
    rulesets: tuple[str, ...],
    disabled: tuple[str, ...],
    as_json: bool,
) -> None:
    """Check rulesets and packs: schema, units, the factors' sanity, and the examples.

    Without PATHS, the installed ones are checked. The exit status is 1 if there is a fault.
    """
    findings = burnbook.check(*paths, *packs, rulesets=rulesets, disable_plugins=disabled)
    if as_json:
        say_json({"checked": [one.to_dict() for one in findings]})
    for one in () if as_json else findings:
        report(one.faults)
        say_warnings(warning.to_dict() for warning in one.warnings)
        passed = f"ok, with {text.counted(one.examples, 'example')}" if one.examples else "ok"
        say(f"{one.name}: {text.counted(len(one.faults), 'fault') if one.faults else passed}")
        for known in one.discrepancies:
            words = f"printed {known['printed']}. {known['note']}"
            say_wrapped(f"known discrepancy in {known['where']}: {words}", "  ")
    if any(one.faults for one in findings):
        raise SystemExit(1)
