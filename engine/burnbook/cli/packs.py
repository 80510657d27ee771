"""`burnbook pack …` and `burnbook import-eea`."""

from pathlib import Path
from typing import Any

import click

from burnbook.cli.options import disable_option, force_option, json_option, ruleset_option
from burnbook.cli.output import say, say_json, say_table, say_warnings, say_wrapped
from burnbook.errors import InputError, Problem, counted
from burnbook.evaluation.traces.text import figure_text
from burnbook.knowledge.documents.schemas import editor_comment
from burnbook.knowledge.documents.yaml_files import to_yaml
from burnbook.knowledge.rulesets.naming import MAIN_FILE
from burnbook.library import load
from burnbook.support.writing import atomically, write_text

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
    text = editor_comment("pack") + library.pack_yaml(*library.packs())
    if out:
        write_text(out, text, overwrite=force)
    say(f"Wrote {out}." if out else text.rstrip())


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


def _say_change(entry: dict[str, Any]) -> None:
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


def _shown(entry: dict[str, Any]) -> str:
    return str(entry["formula"]) if "formula" in entry else figure_text(entry)


@click.command("import-eea")
@click.argument("file", type=_PATH)
@click.option("--nfr", required=True, metavar="CODE", help="The chapter, such as 5.C.2.")
@click.option(
    "--out", required=True, type=_PATH, metavar="DIR", help="A new folder for the ruleset."
)
@json_option
def import_eea(file: Path, nfr: str, out: Path, as_json: bool) -> None:
    """Make a ruleset from one chapter of the EEA's emission factor database."""
    from burnbook.authoring.eea import find_chapter, import_chapter, read_database

    chapters = read_database(file)
    code = find_chapter(chapters, nfr, file)
    imported = import_chapter(code, chapters[code])
    if imported.document is None:
        closing = Problem(
            "not-imported",
            f"no row of {code} can be expressed",
            "Write this chapter's ruleset by hand.",
        )
        raise InputError(*imported.skipped, closing)
    with atomically(out, folder=True) as draft:
        (draft / MAIN_FILE).write_text(
            editor_comment("ruleset") + to_yaml(imported.document), encoding="utf-8"
        )
        if imported.skipped:
            (draft / "not-imported.txt").write_text(
                "".join(f"{one}\n" for one in imported.skipped), encoding="utf-8"
            )
    if as_json:
        skipped = [one.to_dict() for one in imported.skipped]
        return say_json(
            {"ruleset": imported.name, "imported": imported.factors, "skipped": skipped}
        )
    for problem in imported.skipped:
        say(f"warning: {problem}", err=True)
    return say(
        f"{imported.name}: {imported.factors:,} of {counted(len(chapters[code]), 'row')} imported "
        f"into {out}."
    )
