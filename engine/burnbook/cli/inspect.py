"""`burnbook inspect`."""

from pathlib import Path

import click

from burnbook import (
    Library,
    Location,
    text,
    types,
)
from burnbook.cli.files import Mappings, activity_file, with_mapping
from burnbook.cli.options import force_option, json_option, with_library
from burnbook.cli.output import activity_text, say, say_json, say_table, say_warnings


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
    mapping: Mappings,
    out: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Show how a file would be read, and give a mapping to start from."""

    found = library.method(method).inspect(activity_file(file), mapping)
    if out:
        text.save(text.yaml(found["mapping"], "mapping"), out, overwrite=force)
    if as_json:
        return say_json(found)
    _say_reading(found)
    say(
        "\nThat is with this "
        f"mapping{f', now in {out}' if out else '; --out FILE saves it'}:\n\n"
        + text.yaml(found["mapping"])
    )
    return say_warnings(found["warnings"])


def _say_reading(found: types.InspectionData) -> None:
    facts = [
        f"{key.replace('_', ' ')} {found.get(key)!r}"
        for key in ("sheet", "encoding", "separator", "header_row")
        if found.get(key)
    ]
    say(f"{found['file']}: {', '.join(facts)}".rstrip(": "))
    say("\nColumns")
    say_table([_sampled(column) for column in found["columns"]], indent="  ")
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
    if found["candidates"]:
        say("\nNot read, the likeliest first; --map INPUT=COLUMN chooses one")
        say_table(
            [
                (name * (not at), *_sampled(one))
                for name, some in found["candidates"].items()
                for at, one in enumerate(some)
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
    if "activity" in found:
        say(f"Activity: {activity_text(found)}")
    if found["problems"]:
        say("\nStill to settle")
    for problem in found["problems"]:
        place = Location(
            problem.get("file"),
            problem.get("line"),
            problem.get("row"),
            problem.get("sheet"),
            problem.get("cell"),
        )
        say(
            (
                f"  {f'{place}: '.lstrip(': ')}{problem['message']}\n  {problem.get('cure', '')}"
            ).rstrip()
        )


def _sampled(column: types.HeadingData) -> tuple[str, str]:
    return column["heading"], " | ".join(" ".join(cell.split())[:24] for cell in column["sample"])


def _cell(value: str | float | None) -> str:
    return "" if value is None else text.value(value)
