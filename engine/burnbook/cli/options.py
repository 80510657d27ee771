"""Options that several commands share."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import click

from burnbook import (
    InputError,
    Problem,
    Uncertainty,
    load,
    text,
)

Command = Callable[..., None]

outputs_option = click.option(
    "--output", "outputs", multiple=True, metavar="NAME", help="Show only this output."
)
force_option = click.option("--force", is_flag=True, help="Overwrite the output if it exists.")
lang_option = click.option(
    "--lang", type=click.Choice(["en", "ru"]), default="en", help="Of the trace or the report."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
pack_option = click.option(
    "--pack", "packs", multiple=True, metavar="PATH", help="National factors; a later pack wins."
)
ruleset_option = click.option(
    "--ruleset", "rulesets", multiple=True, metavar="PATH", help="Load a ruleset of your own."
)
disable_option = click.option(
    "--disable-plugin", "disabled", multiple=True, metavar="NAME", help="Switch a plugin off."
)


def with_library(command: Command) -> Command:
    """Adds the options that say what to load, and passes the command the library."""

    @pack_option
    @ruleset_option
    @disable_option
    @wraps(command)
    def loading(
        packs: tuple[str, ...], rulesets: tuple[str, ...], disabled: tuple[str, ...], **options: Any
    ) -> None:
        command(load(packs, rulesets=rulesets, disable_plugins=disabled), **options)

    return loading


def with_uncertainty(command: Command) -> Command:
    """Adds the options, and passes the command `uncertainty`, which is None without any."""

    @click.option(
        "--uncertainty", "wanted", is_flag=True, help="Give 95 % intervals; the next four imply it."
    )
    @click.option(
        "--approach",
        type=click.Choice(["monte-carlo", "propagation"]),
        help="[default: monte-carlo]",
    )
    @click.option("--draws", type=int, help="[default: 10000]")
    @click.option("--seed", type=int, help="[default: 0]")
    @click.option(
        "--activity-uncertainty",
        "activity",
        multiple=True,
        metavar="INPUT=SPREAD",
        help="area=20% or area=x2; add :independent if each row errs on its own.",
    )
    @wraps(command)
    def uncertain(*arguments: Any, wanted: bool, activity: tuple[str, ...], **options: Any) -> None:
        chosen = {
            name: value
            for name in ("approach", "draws", "seed")
            if (value := options.pop(name)) is not None
        }
        uncertainty = Uncertainty(**chosen, activity=pairs(activity, "INPUT=SPREAD"))
        command(
            *arguments, uncertainty=uncertainty if wanted or chosen or activity else None, **options
        )

    return uncertain


def split_pair(pair: str, form: str) -> tuple[str, str]:
    name, equals, value = pair.partition("=")
    if not equals or not name.strip():
        cure = 'Put quotes round a value that has spaces: area="12 km2".'
        raise InputError(Problem("usage", f"{text.quoted(pair)} is not of the form {form}", cure))
    return name.strip(), value.strip()


def pairs(texts: Iterable[str], form: str, *, allow_empty: bool = False) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in (split_pair(pair, form) for pair in texts):
        if name in found:
            raise InputError(Problem("usage", f"{name} is given twice", "Keep one."))
        if not (value or allow_empty):
            raise InputError(
                Problem("usage", f"{name}= has no value", f"Write {form}, or leave it out.")
            )
        found[name] = value
    return found
