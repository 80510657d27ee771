"""Printing. Figures are never wrapped or cut, and users' text cannot steer the terminal."""

import json
import re
import sys
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, cast

import click

from burnbook import (
    InputError,
    Problem,
    text,
    types,
)

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_PROBLEMS_SHOWN = 100
_CHANGES_SHOWN = 12
_WIDTH = 100


def say(line: str = "", *, err: bool = False) -> None:
    click.echo(_CONTROLS.sub("�", line), err=err)


def say_wrapped(line: str, indent: str = "") -> None:
    say(
        textwrap.fill(
            line,
            _WIDTH,
            initial_indent=indent,
            subsequent_indent=indent + "  ",
            break_on_hyphens=False,
            break_long_words=False,
        )
    )


def say_json(data: Any) -> None:
    click.echo(json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False))


def say_table(rows: Sequence[Sequence[str]], numeric: Iterable[int] = (), indent: str = "") -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    right = set(numeric)
    for row in rows:
        cells = (
            cell.rjust(width) if place in right else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        say((indent + "  ".join(cells)).rstrip())


def report(problems: Sequence[Problem]) -> None:
    for problem in problems[:_PROBLEMS_SHOWN]:
        say(f"error: {problem}", err=True)
    if len(problems) > _PROBLEMS_SHOWN:
        say(f"and {text.counted(len(problems) - _PROBLEMS_SHOWN, 'more error')}", err=True)


def say_warnings(warnings: Iterable[types.WarningData]) -> None:
    for warning in warnings:
        rows = ""
        if "rows" in warning:
            rows = f" ({text.counted(warning['rows'], 'row')}, from {warning['first']})"
        say(f"warning: {warning['message']}{rows} [{warning['code']}]", err=True)


def require_output(name: str, known: Collection[str], owner: str) -> None:
    if name not in known:
        message = f"{text.quoted(name)} is no output of {owner}"
        raise InputError(
            Problem("unknown-output", message, text.suggest(name, known, "The outputs"))
        )


def say_packs(result: types.ResultData | types.RunData) -> None:
    if "packs" in result:
        say(f"Packs: {', '.join(result['packs'])}")
    changes = sorted(cast(types.RunData, result).get("changes", ()), key=lambda one: -one["rows"])
    for one in changes[:_CHANGES_SHOWN]:
        where = f" where {one['applies']}" if "applies" in one else ""
        say(f"  {one['pack']}: {one['name']}{where}: {text.reach(one)}")
    if len(changes) > _CHANGES_SHOWN:
        say(f"  and {len(changes) - _CHANGES_SHOWN:,} more, which --json lists")


def interval_text(output: types.OutputData) -> str:
    if "low" not in output:
        return ""
    if output["low"] == output["high"]:
        return "(no interval)"
    return f"({text.rounded(output['low'])} to {text.rounded(output['high'])})"


def say_drivers(result: types.ResultData | types.RunData, shown: Iterable[str]) -> None:
    if not (about := result.get("uncertainty")):
        return
    how = (
        f"{about['draws']:,} draws with seed {about['seed']}"
        if "draws" in about
        else "error propagation"
    )
    say(f"\nThe intervals are of 95 %, by {how}. What drives them:")
    drivers = {
        name: about["outputs"][name]["drivers"][:3] for name in shown if name in about["outputs"]
    }
    say_table(
        [
            (name, ", ".join(f"{one['name']} {one['share']:.0%}" for one in some) or "nothing")
            for name, some in drivers.items()
        ],
        indent="  ",
    )


def say_outputs(outputs: Mapping[str, types.OutputData]) -> None:
    """The numbers as a table, then the notation keys, gathered by their reason."""
    numbers = [
        (
            name,
            text.value(output["value"], grouped=True),
            output["unit"] if output["unit"] != "1" else "",
            f"{interval_text(output)} {_gaps(output)}".strip(),
        )
        for name, output in outputs.items()
        if output["value"] is not None
    ]
    say_table(numbers, numeric=[1])
    for name, output in outputs.items():
        if "basis" in output:
            say(f"{name} is given {output['basis']}.")
    gathered: dict[tuple[str, str], list[str]] = {}
    for name, output in outputs.items():
        if output["value"] is None:
            gathered.setdefault(
                (output["notation"], f"{output['reason']} {_gaps(output)}"), []
            ).append(name)
    for (key, reason), names in gathered.items():
        say_wrapped(f"{key}  {', '.join(names)}: {reason}")


def amounts(data: types.AmountsData) -> list[types.ActivityData]:
    return [data["activity"], *data.get("other_activity", ())] if "activity" in data else []


def activity_text(data: types.AmountsData) -> str:
    return ", ".join(
        f"{text.value(one['value'], one['unit'], grouped=True)} of {one['input']}"
        for one in amounts(data)
    )


def _gaps(output: types.OutputData) -> str:
    return f"({'; '.join(doubts)})" if (doubts := text.doubts(output)) else ""


@contextmanager
def shown_progress() -> Iterator[Callable[[int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), "{task.completed:,.0f} rows read", TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as display:
        task = display.add_task("", total=None)
        yield lambda rows: display.advance(task, rows)
