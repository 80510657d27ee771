"""`burnbook check`."""

from pathlib import Path

import click

from burnbook.checking import check_file, files_under
from burnbook.cli.options import disable_option, json_option, ruleset_option
from burnbook.cli.output import report, say, say_json, say_warnings, say_wrapped
from burnbook.errors import InputError, Location, Problem, counted
from burnbook.knowledge.plugins.supplies import collect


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
    supplies, own = collect(disabled=disabled), [Path(path) for path in rulesets]
    targets = []
    for path in (*own, *paths, *packs):
        if not (found := files_under(path)):
            cure = "Name a YAML file, or a folder that has one."
            raise InputError(
                Problem("unreadable-file", "nothing to check here", cure, Location(str(path)))
            )
        targets += found
    targets = targets or [
        one.item for one in (*supplies.rulesets.values(), *supplies.packs.values())
    ]
    findings = [check_file(path, supplies, own) for path in dict.fromkeys(targets)]
    if as_json:
        say_json({"checked": [one.to_dict() for one in findings]})
    for one in () if as_json else findings:
        report(one.faults)
        say_warnings(warning.to_dict() for warning in one.warnings)
        passed = f"ok, with {counted(one.examples, 'example')}" if one.examples else "ok"
        say(f"{one.name}: {counted(len(one.faults), 'fault') if one.faults else passed}")
        for known in one.discrepancies:
            words = f"printed {known['printed']}. {known['note']}"
            say_wrapped(f"known discrepancy in {known['where']}: {words}", "  ")
    if any(one.faults for one in findings):
        raise SystemExit(1)
