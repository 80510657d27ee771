"""`burnbook grid`."""

from pathlib import Path
from typing import Any

import click

from burnbook import (
    Gridding,
    open_run,
    text,
)
from burnbook.cli.options import force_option, json_option, outputs_option
from burnbook.cli.output import say, say_json, say_table, say_warnings, say_wrapped

_PATH = click.Path(path_type=Path)


class _Numbers(click.ParamType[tuple[float, ...]]):
    name = "numbers"

    def __init__(self, kind: type, *counts: int) -> None:
        self.kind, self.counts = kind, counts

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[float, ...]:
        try:
            numbers = tuple(map(self.kind, value.split(",")))
        except ValueError:
            numbers = ()
        if numbers and not self.counts:
            return numbers
        if len(numbers) not in self.counts:
            self.fail(
                f"give {' or '.join(map(str, self.counts)) or 'some'} numbers, joined by commas",
                param,
                ctx,
            )
        return numbers * (max(self.counts) // len(numbers))


@click.command()
@click.argument("run", type=_PATH)
@click.option(
    "--out",
    required=True,
    type=_PATH,
    metavar="FILE",
    help="A .nc file, or a .csv of the cells that are not empty.",
)
@click.option(
    "--resolution",
    type=_Numbers(float, 1, 2),
    metavar="DX[,DY]",
    help="In degrees.  [default: 0.1]",
)
@click.option(
    "--bounds",
    type=_Numbers(float, 4),
    metavar="W,S,E,N",
    help="The outer edges.  [default: round the rows]",
)
@click.option(
    "--origin", type=_Numbers(float, 2), metavar="X,Y", help="The centre of the first cell."
)
@click.option("--size", type=_Numbers(int, 2), metavar="NX,NY", help="The cells from the origin.")
@click.option(
    "--pole", type=_Numbers(float, 2), metavar="LON,LAT", help="The north pole of a rotated grid."
)
@click.option("--like", type=_PATH, metavar="FILE", help="Take the grid of this NetCDF file.")
@click.option("--step", type=click.Choice(["hour", "day", "month", "year"]), help="[default: hour]")
@click.option("--from", "start", metavar="DATE", help="The period's start, in UTC.")
@click.option("--to", "end", metavar="DATE", help="Its end; a bare date counts whole.")
@click.option(
    "--timezone",
    metavar="ZONE",
    help="Of the rows' times and the profile.  [default: UTC, and solar time]",
)
@click.option(
    "--profile",
    type=_PATH,
    metavar="NAME",
    help="Weights for the hours of the day: wrap, ncar, or a YAML file.",
)
@click.option(
    "--levels", type=_Numbers(float), metavar="0,H1,H2…", help="The edges of layers, in metres."
)
@click.option("--spread", is_flag=True, help="Make each point a disc of its area.")
@outputs_option
@force_option
@json_option
def grid(run: Path, out: Path, force: bool, as_json: bool, **options: Any) -> None:
    """Put a run's masses on a grid and a time axis."""
    account = open_run(run).grid(
        out, Gridding(**{name: value for name, value in options.items() if value}), overwrite=force
    )
    if as_json:
        return say_json(account)
    shape, balance = account["shape"], account["balance"]
    say(
        f"Wrote {out}: {text.counted(shape['time'], 'step')} from {account['period'][0]}, "
        f"on {shape['x']:,} by {shape['y']:,} cells"
        + (f" in {text.counted(shape['level'], 'level')}.\n" if "level" in shape else ".\n")
    )
    parts = ["gridded", *account["rows"], "total"]
    rows = [
        [name, *(text.value(masses[part], grouped=True) for part in parts)]
        for name, masses in balance.items()
    ]
    say_table(
        [["kg", *(part.replace("_", " ") for part in parts)], *rows],
        numeric=range(1, len(parts) + 1),
    )
    for cause, some in account["rows"].items():
        if some["count"]:
            say(
                f"{cause.replace('_', ' ').capitalize()}: {text.counted(some['count'], 'row')}, "
                f"such as {', '.join(map(str, some['first']))}"
            )
    for heading, names in (
        (
            "Not written, as they have a notation key",
            not options["outputs"] and account["not_estimated"],
        ),
        ("Not estimated in some rows", account["partly_estimated"]),
    ):
        if names:
            say_wrapped(f"{heading}: {', '.join(names)}")
    say_warnings(account["warnings"])
