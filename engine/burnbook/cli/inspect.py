"""`burnbook inspect`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burnbook.cli.files import activity_files, with_mapping
from burnbook.cli.options import force_option, json_option, with_library
from burnbook.cli.output import say, say_json, say_table, say_warnings, say_wrapped
from burnbook.errors import Location
from burnbook.knowledge.documents.schemas import editor_comment
from burnbook.knowledge.documents.yaml_files import to_yaml
from burnbook.language.values import format_value
from burnbook.library import Library
from burnbook.support.writing import write_text

if TYPE_CHECKING:
    from burnbook.activity.mapping import FileMapping


@click.command()
@click.argument("method")
@click.argument("file")
@with_library
@with_mapping
@click.option(
    "--out", type=click.Path(path_type=Path), metavar="FILE", help="Write the mapping here."
)
@force_option
@json_option
def inspect(
    library: Library,
    method: str,
    file: str,
    mapping: "FileMapping",
    out: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Show how a file would be read, and give a mapping to start from."""
    from burnbook.runs.inspecting import inspect_file

    with activity_files((file,)) as (named,):
        found = inspect_file(library.method(method)._tables, named, mapping)
    text = to_yaml(found["mapping"])
    if out:
        write_text(out, editor_comment("mapping") + text, overwrite=force)
    if as_json:
        return say_json(found)
    _say_reading(found)
    say(
        "\nThat is with this "
        f"mapping{f', now in {out}' if out else '; --out FILE saves it'}:\n\n{text}"
    )
    return say_warnings(found["warnings"])


def _say_reading(found: dict[str, Any]) -> None:
    facts = [
        f"{key.replace('_', ' ')} {found[key]!r}"
        for key in ("sheet", "encoding", "separator", "header_row")
        if found.get(key)
    ]
    say(f"{found['file']}: {', '.join(facts)}".rstrip(": "))
    say_wrapped("Columns: " + ", ".join(column["heading"] for column in found["columns"]))
    say("\nInputs")
    say_table(
        [
            (
                one["input"],
                f"← {one['column']}",
                ", ".join(filter(None, (one["unit"], one["unit_basis"]))),
            )
            for one in found["inputs"]
        ],
        indent="  ",
    )
    if rows := found["first_rows"]:
        say("\nFirst rows, in the inputs' own units")
        say_table(
            [list(rows[0]), *([_cell(value) for value in row.values()] for row in rows)],
            indent="  ",
        )
    if found["counts"]:
        say(
            "\nRows: "
            + ", ".join(
                f"{count:,} {key.replace('_', ' ')}" for key, count in found["counts"].items()
            )
        )
    if found["problems"]:
        say("\nStill to settle")
    for problem in found["problems"]:
        place = Location(**{key: problem.get(key) for key in vars(Location())})
        say(
            (
                f"  {f'{place}: '.lstrip(': ')}{problem['message']}\n  {problem.get('cure', '')}"
            ).rstrip()
        )


def _cell(value: Any) -> str:
    return "" if value is None else format_value(value)
