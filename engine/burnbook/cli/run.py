"""`burnbook run`."""

import os
from dataclasses import replace
from itertools import count
from pathlib import Path

import click

from burnbook import (
    Group,
    InputError,
    Library,
    Location,
    Problem,
    Run,
    Uncertainty,
    text,
    types,
)
from burnbook.cli.files import Mappings, activity_file, with_mapping
from burnbook.cli.options import json_option, with_library, with_uncertainty
from burnbook.cli.output import (
    activity_text,
    interval_text,
    say,
    say_drivers,
    say_outputs,
    say_packs,
    say_table,
    say_warnings,
    say_wrapped,
    shown_progress,
)

_MARKS = {
    "*": "without the rows that have a notation key; in brackets, the share that is covered",
    "‡": "it rests on filled years",
    "†": "the interval is incomplete, as a factor has none",
}
_COLUMNS_AT_ONCE = 7


@click.command()
@click.argument("method")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@with_library
@with_mapping
@with_uncertainty
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write a run folder, which must not exist yet.",
)
@click.option("--skip-invalid", is_flag=True, help="Go on without bad rows, and save them.")
@click.option(
    "--rejected",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Where to save them, if not as NAME.rejected.csv in this folder.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Spread the files over this Dask cluster.")
@json_option
def run(
    library: Library,
    method: str,
    files: tuple[str, ...],
    mapping: Mappings,
    skip_invalid: bool,
    uncertainty: Uncertainty | None,
    out: Path | None,
    rejected: Path | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Total the emissions of activity files; - is standard input."""

    chosen = library.method(method)
    if rejected and os.path.lexists(rejected):
        where = Location(str(rejected))
        raise InputError(
            Problem("file-exists", "this already exists", "Choose another name.", where)
        )
    named = list(map(activity_file, files))
    with shown_progress() as progress:
        result = chosen.run(
            *named,
            mapping=mapping,
            skip_invalid=skip_invalid,
            uncertainty=uncertainty or False,
            out=out,
            scheduler=scheduler,
            progress=progress,
        )
    if result.rejected.height and (rejected or not out):
        result.write_rejected(target := rejected or _unused_name(Path(named[0][1]).stem))
        say(f"The rejected rows are saved in {target}.", err=True)
    if as_json:
        for piece in result.json_pieces():
            click.echo(piece, nl=False)
    else:
        say_run(result)
    if out:
        say(f"The run is saved in {out}.", err=True)


def say_run(run: Run) -> None:
    data = replace(run, groups=()).to_dict()
    counts = data["counts"]
    others = [
        f"{count:,} {key.replace('_', ' ')}"
        for key, count in counts.items()
        if count and key not in ("read", "used")
    ]
    account = f" (of {counts['read']:,} read: {', '.join(others)})" if others else ""
    rows = text.counted(data["rows"], "row")
    if filled := sum(one.rows or 0 for one in run.warnings if one.code == "filled-years"):
        rows += f" ({filled:,} filled)"
    read = filter(None, (rows, activity_text(data)))
    say(f"{data['method']}: {', '.join(read)}{account}\n")
    if cover := data.get("cover"):
        parts = cover["classes"] | {
            "unburnable": cover["unburnable"],
            "off the map": cover["off_map"],
        }
        sizes = (f"{name} {text.rounded(size, 6)}" for name, size in parts.items() if size)
        say_wrapped(
            f"Of {text.rounded(cover['total'], 6)} {cover['unit']} on the cover: {', '.join(sizes)}"
        )
        say()
    if run.groups:
        _say_groups(run.groups, data["totals"])
        say("Total")
    say_outputs(data["totals"])
    say_packs(data)
    say_drivers(data, data["totals"])
    say_warnings(data["warnings"])


def _say_groups(groups: tuple[Group, ...], totals: dict[str, types.TotalData]) -> None:
    names = [name for name, total in totals.items() if total["value"] is not None]
    by = list(groups[0].by)
    at_once = _COLUMNS_AT_ONCE // (2 if any("low" in total for total in totals.values()) else 1)
    for start in range(0, len(names) or 1, at_once):
        some = names[start : start + at_once]
        read = [] if start else [f"{one['input']}, {one['unit']}" for one in groups[0].activity]
        rows = [[*by, "rows", *read, *(f"{name}, {totals[name]['unit']}" for name in some)]]
        for group in groups:
            labels = ["(empty)" if label is None else str(label) for label in group.by.values()]
            sums = [text.value(one["value"], grouped=True) for one in group.activity[: len(read)]]
            rows.append(
                [
                    *labels,
                    f"{group.rows:,}",
                    *sums,
                    *(_figure(group.totals[name].to_dict()) for name in some),
                ]
            )
        say_table(rows, numeric=range(len(by), len(rows[0])))
        for mark, meaning in _MARKS.items():
            if any(mark in cell for row in rows[1:] for cell in row[len(by) :]):
                say(f"{mark} {meaning}")
        say()


def _figure(total: types.TotalData) -> str:
    if total["value"] is None:
        return str(total["notation"])
    covered = f"[{text.rounded(100 * total['coverage'], 3)} %] " if "coverage" in total else ""
    is_incomplete = "without_interval" in total and total["low"] != total["high"]
    figure = f"{text.value(total['value'], grouped=True)} {interval_text(total)}".rstrip()
    return (
        covered
        + "*" * ("notations" in total)
        + figure
        + "†" * is_incomplete
        + "‡" * ("filled" in total)
    )


def _unused_name(stem: str) -> Path:
    names = (Path(f"{stem}.rejected{f'-{number}' * (number > 1)}.csv") for number in count(1))
    return next(name for name in names if not name.exists())
