"""The options that say how to read activity files, and standard input as one of them."""

import sys
from functools import wraps
from typing import Any, BinaryIO

import click

from burnbook import (
    types,
)
from burnbook.cli.options import Command, pairs, split_pair

Mappings = list[str | types.Document]

_OPTIONS = (
    click.option(
        "--map",
        "columns",
        multiple=True,
        metavar="INPUT=COLUMN",
        help="Read an input from this column; INPUT= reads it from none.",
    ),
    click.option(
        "--unit",
        "units",
        multiple=True,
        metavar="INPUT=UNIT",
        help="The unit of an input's column.",
    ),
    click.option(
        "--set",
        "constants",
        multiple=True,
        metavar="INPUT=VALUE",
        help="Give every row this value.",
    ),
    click.option(
        "--where",
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Use only these rows, or with != all others; repeat it for several values.",
    ),
    click.option(
        "--by", multiple=True, metavar="COLUMN", help="Give totals by this column or input."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--mapping",
        "mapping_file",
        metavar="FILE",
        help="A YAML mapping; the other flags override it.",
    ),
    click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if in doubt."
    ),
    click.option(
        "--dates",
        type=click.Choice(["dmy", "mdy"]),
        help="The order of day and month, if in doubt.",
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of a text file, if in doubt."),
    click.option(
        "--keep-totals", is_flag=True, help="Use rows and columns that are sums of others."
    ),
)


def with_mapping(command: Command) -> Command:
    """Adds the options, and passes the command `mapping`: the file, then the flags over it."""

    @wraps(command)
    def mapped(
        *arguments: Any,
        columns: tuple[str, ...],
        units: tuple[str, ...],
        constants: tuple[str, ...],
        where: tuple[str, ...],
        by: tuple[str, ...],
        mapping_file: str | None,
        **options: Any,
    ) -> None:

        flags = {
            name: options.pop(name)
            for name in ("sheet", "decimal", "dates", "encoding", "keep_totals")
        }
        named = pairs(columns, "INPUT=COLUMN", allow_empty=True)
        flags["columns"] = {
            name: {"column": column} if column else None for name, column in named.items()
        }
        for name, unit in pairs(units, "INPUT=UNIT").items():
            flags["columns"][name] = (flags["columns"].get(name) or {}) | {"unit": unit}
        flags |= {
            "set": pairs(constants, "INPUT=VALUE"),
            "where": {},
            "by": list(dict.fromkeys(by)),
        }
        for column, value in (split_pair(one, "COLUMN=VALUE") for one in where):
            tests = flags["where"].setdefault(column.removesuffix("!").strip(), {})
            tests.setdefault("not" if column.endswith("!") else "is", []).append(value)
        for column, tests in flags["where"].items():
            flags["where"][column] = tests if "not" in tests else tests["is"]
        given = {name: value for name, value in flags.items() if value}
        command(*arguments, mapping=[mapping_file, given] if mapping_file else [given], **options)

    for option in reversed(_OPTIONS):
        mapped = option(mapped)
    return mapped


def activity_file(name: str) -> tuple[str | BinaryIO, str]:
    return (sys.stdin.buffer, "stdin") if name == "-" else (name, name)
