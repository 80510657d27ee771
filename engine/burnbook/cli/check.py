"""`burnbook check`."""

from pathlib import Path

import click

from burnbook.checking import check_ruleset
from burnbook.cli.options import json_option
from burnbook.cli.output import report, say, say_json, say_wrapped
from burnbook.errors import InputError, Location, Problem, counted
from burnbook.knowledge.plugins import supplied_rulesets
from burnbook.knowledge.ruleset_reader import rulesets_under


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@json_option
def check(paths: tuple[Path, ...], as_json: bool) -> None:
    """Check rulesets: schema, units, the factors' sanity, and the examples.

    Without PATHS, the installed ones are checked. The exit status is 1 if there is a fault.
    """
    targets = [] if paths else supplied_rulesets()
    for path in paths:
        if not (found := rulesets_under(path)):
            cure = "Name a YAML file, or a folder that has one."
            raise InputError(
                Problem("unreadable-file", "nothing to check here", cure, Location(str(path)))
            )
        targets += found
    findings = [check_ruleset(path) for path in dict.fromkeys(targets)]
    if as_json:
        say_json({"checked": [one.to_dict() for one in findings]})
    for one in () if as_json else findings:
        report(one.faults)
        passed = f"ok, with {counted(one.examples, 'example')}"
        say(f"{one.name}: {counted(len(one.faults), 'fault') if one.faults else passed}")
        for known in one.discrepancies:
            words = f"printed {known['printed']}. {known['note']}"
            say_wrapped(f"known discrepancy in {known['where']}: {words}", "  ")
    if any(one.faults for one in findings):
        raise SystemExit(1)
