"""The command line. Exit status: 0; 1 when a check finds a fault; 2 for bad input or usage."""

import io
import os
import signal
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from burnbook import BurnbookError, Problem, text, wording
from burnbook.cli.output import report

# Each command's module and function. A module is imported only when its command is used.
_COMMANDS = {
    "init": "build.init",
    "build": "build.build",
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
        if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
            # Unbuffered, a write that a full disk cuts short would be lost in silence.
            sys.stdout = open(raw.fileno(), "w", closefd=False)  # noqa: SIM115
        for stream in (sys.stdout, sys.stderr):
            # A redirected stream on Windows has a code page with no Cyrillic and no tree lines.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="replace")
        if threading.current_thread() is threading.main_thread():
            # As an exception, so that half-written output is cleared away.
            signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
        wording.keeps_flags.set(True)
        try:
            outcome = super().invoke(ctx)
            sys.stdout.flush()
        except BurnbookError as error:
            problems = error.problems
        except MemoryError:
            problems = (Problem("limit", "the memory has run out", "Work on less at a time."),)
        except BrokenPipeError:
            raise  # the reader has had enough, which Click takes quietly
        except OSError as error:
            problems = (_unwritable(error),)
        else:
            return outcome
        finally:
            wording.keeps_flags.set(False)
        with suppress(OSError):
            report(problems)
        ctx.exit(2)


def _unwritable(error: OSError) -> Problem:
    try:
        sys.stdout.flush()
    except OSError:  # it would fail again, noisily, as Python exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    message = f"the output or a temporary file cannot be written: {error.strerror or error}"
    return Problem("unwritable", message, "Check the permissions and the free space.")


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="burnbook")
def main() -> None:
    """Emissions from burning vegetation, with every number traceable to its source."""
