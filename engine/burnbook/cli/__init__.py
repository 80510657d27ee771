"""The command line. Exit status: 0; 1 when a check finds a fault; 2 for bad input or usage."""

import io
import signal
import sys
import threading
from typing import Any

import click

from burnbook.cli import calc, check, grid, inspect, packs, review, run, serve, show
from burnbook.cli.output import report
from burnbook.errors import BurnbookError


class _Commands(click.Group):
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


for command in (
    show.list_methods,
    show.show,
    calc.calc,
    run.run,
    inspect.inspect,
    review.explain,
    review.verify,
    review.diff,
    review.report,
    grid.grid,
    check.check,
    packs.pack,
    packs.import_eea,
    serve.serve,
):
    main.add_command(command)
