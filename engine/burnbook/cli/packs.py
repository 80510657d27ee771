"""`burnbook pack …` and `burnbook import-eea`."""

from pathlib import Path

import click

import burnbook
from burnbook import (
    load,
    text,
    types,
)
from burnbook.cli.options import disable_option, force_option, json_option, ruleset_option
from burnbook.cli.output import say, say_json, say_table, say_warnings, say_wrapped

_PATH = click.Path(path_type=Path)


@click.group()
def pack() -> None:
    """National factors: a template to fill in, its conversion to YAML, and what a pack changes."""


@pack.command()
@click.argument("ruleset")
@click.option("--out", required=True, type=_PATH, metavar="FILE", help="An .xlsx or .csv file.")
@force_option
@ruleset_option
@disable_option
def template(
    ruleset: str, out: Path, force: bool, rulesets: tuple[str, ...], disabled: tuple[str, ...]
) -> None:
    """Write a ruleset's default factors, with empty columns for national ones."""
    load(rulesets=rulesets, disable_plugins=disabled).write_template(ruleset, out, overwrite=force)
    say(f"Wrote {out}. Fill in value, source and reason, then pass it as --pack.")


@pack.command()
@click.argument("file")
@click.option(
    "--out", type=_PATH, metavar="FILE", help="Write the YAML here, and not to the screen."
)
@force_option
@ruleset_option
@disable_option
def convert(
    file: str, out: Path | None, force: bool, rulesets: tuple[str, ...], disabled: tuple[str, ...]
) -> None:
    """Turn a filled template into a YAML pack."""
    library = load([file], rulesets=rulesets, disable_plugins=disabled)
    (document,) = library.packs().values()
    converted = text.yaml(document, "pack")
    if out:
        text.save(converted, out, overwrite=force)
    say(f"Wrote {out}." if out else converted.rstrip())


@pack.command()
@click.argument("packs", nargs=-1, required=True, metavar="PACK...")
@ruleset_option
@disable_option
@json_option
def show(
    packs: tuple[str, ...], rulesets: tuple[str, ...], disabled: tuple[str, ...], as_json: bool
) -> None:
    """List each default against its national replacement."""
    library = load(packs, rulesets=rulesets, disable_plugins=disabled)
    names = {one["ruleset"] for pack in library.packs().values() for one in pack["changes"]}
    changes = [change for name in sorted(names) for change in library.describe(name)["changes"]]
    if as_json:
        return say_json({"changes": changes})
    for entry in changes:
        _say_change(entry)
    return say_warnings(warning for entry in changes for warning in entry.get("warnings", ()))


def _say_change(entry: types.NationalData) -> None:
    change, default = entry["change"], entry["change"].get("default")
    over = f", over {' and '.join(change['overrides'])}" if "overrides" in change else ""
    where = f", where {change['applies']}" if "applies" in change else ""
    say(f"{entry['ruleset']}: {entry['name']} (pack {change['pack']}{over}{where})")
    rows = [
        ("default", _shown(default), default.get("source", ""))
        if default
        else ("default", "none", "")
    ]
    say_table([*rows, ("national", _shown(entry), entry["source"])], indent="  ")
    say_wrapped(f"reason    {change['reason']}", "  ")


def _shown(entry: types.FigureData) -> str:
    return str(entry["formula"]) if "formula" in entry else text.figure(entry)


@click.command("import-eea")
@click.argument("file", type=_PATH)
@click.option("--nfr", required=True, metavar="CODE", help="The chapter, such as 5.C.2.")
@click.option(
    "--out", required=True, type=_PATH, metavar="DIR", help="A new folder for the ruleset."
)
@json_option
def import_eea(file: Path, nfr: str, out: Path, as_json: bool) -> None:
    """Make a ruleset from one chapter of the EEA's emission factor database."""

    imported = burnbook.import_eea(file, nfr=nfr, out=out)
    if as_json:
        skipped = [one.to_dict() for one in imported.skipped]
        return say_json(
            {"ruleset": imported.ruleset, "imported": imported.imported, "skipped": skipped}
        )
    for problem in imported.skipped:
        say(f"warning: {problem}", err=True)
    rows = imported.imported + len(imported.skipped)
    return say(
        f"{imported.ruleset}: {imported.imported:,} of {text.counted(rows, 'row')} imported "
        f"into {out}."
    )
