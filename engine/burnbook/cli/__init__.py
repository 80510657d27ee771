"""The command line. Exit status: 0; 1 when a check finds a fault; 2 for bad input or usage."""

import io
import signal
import sys
import threading
from importlib import import_module
from typing import Any

import click

from burnbook import BurnbookError, text
from burnbook.cli.output import report

# Each command's module and function. A module is imported only when its command is used.
_COMMANDS = {
    "list": "show.list_methods",
    "show": "show.show",
    "calc": "calc.calc",
    "run": "run.run",
    "inspect": "inspect.inspect",
    "explain": "review.explain",
    "verify": "review.verify",
    "diff": "review.diff",
    "report": "review.report",
    "grid": "grid.grid",
    "check": "check.check",
    "pack": "packs.pack",
    "import-eea": "packs.import_eea",
    "serve": "serve.serve",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            cure = text.suggest(cmd_name, _COMMANDS, "Commands")
            ctx.fail(f"No such command {text.quoted(cmd_name)}. {cure}")
        module, _, function = _COMMANDS[cmd_name].partition(".")
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), function)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            # A redirected stream on Windows has a code page with no Cyrillic and no tree lines.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        if threading.current_thread() is threading.main_thread():
            # As an exception, so that half-written output is cleared away.
            signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
        try:
            return super().invoke(ctx)
        except BurnbookError as error:
            report(error.problems)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="burnbook")
def main() -> None:
    """Emissions from burning vegetation, with every number traceable to its source."""
