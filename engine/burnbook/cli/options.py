"""Options that several commands share."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import click

from burnbook.errors import InputError, Problem, quoted
from burnbook.library import load

Command = Callable[..., None]

force_option = click.option("--force", is_flag=True, help="Overwrite the output if it exists.")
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


def split_pair(text: str, form: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        cure = 'Put quotes round a value that has spaces: area="12 km2".'
        raise InputError(Problem("usage", f"{quoted(text)} is not of the form {form}", cure))
    return name.strip(), value.strip()


def pairs(texts: Iterable[str], form: str, *, allow_empty: bool = False) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in (split_pair(text, form) for text in texts):
        if name in found:
            raise InputError(Problem("usage", f"{name} is given twice", "Keep one."))
        if not (value or allow_empty):
            raise InputError(
                Problem("usage", f"{name}= has no value", f"Write {form}, or leave it out.")
            )
        found[name] = value
    return found
