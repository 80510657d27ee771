"""`burnbook serve`."""

from pathlib import Path

import click

from burnbook.cli.options import disable_option, ruleset_option
from burnbook.cli.output import say


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="Any but loopback needs a token."
)
@click.option(
    "--workspace",
    type=click.Path(path_type=Path, file_okay=False),
    default="burnbook-workspace",
    show_default=True,
    help="The folder of packs and runs.",
)
@click.option("--token", envvar="BURNBOOK_TOKEN", show_envvar=True, help="The access token.")
@click.option(
    "--allow-host", "hosts", multiple=True, metavar="NAME", help="A name that people reach it by."
)
@click.option("--read-only", is_flag=True, help="Let nobody change the workspace.")
@click.option(
    "--trusted-proxy", metavar="ADDRESS", help="Believe the X-Forwarded headers of this proxy."
)
@ruleset_option
@disable_option
def serve(
    port: int,
    host: str,
    workspace: Path,
    token: str | None,
    hosts: tuple[str, ...],
    read_only: bool,
    trusted_proxy: str | None,
    rulesets: tuple[str, ...],
    disabled: tuple[str, ...],
) -> None:
    """Start the web pages and the API."""
    from burnbook_web import create_app
    from burnbook_web.serving import listen

    app = create_app(
        workspace,
        token=token,
        hosts=[host, *hosts],
        read_only=read_only,
        trusted_proxy=trusted_proxy,
        rulesets=rulesets,
        disable_plugins=disabled,
    )
    listen(app, host, port, bool(token), lambda address: say(f"Burnbook is at {address}"))
