"""An application under Waitress."""

import logging
from collections.abc import Callable
from typing import Any

from flask import Flask
from waitress.server import create_server

from burnbook import InputError, Problem
from burnbook_web import limits
from burnbook_web.guards import is_loopback


def listen(
    app: Flask, host: str, port: int, has_token: bool, announce: Callable[[str], None]
) -> None:
    if not (has_token or is_loopback(host)):
        cure = "Set BURNBOOK_TOKEN to a long random text, or pass --token."
        raise InputError(Problem("usage", f"listening on {host} needs an access token", cure))
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is no fault
    try:
        server: Any = create_server(
            app, host=host, port=port, max_request_body_size=limits.UPLOAD_BYTES, ident="Burnbook"
        )
    except (OSError, ValueError) as error:
        message = f"cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}"
        raise InputError(Problem("usage", message, "Choose another --port or --host.")) from None
    port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
    announce(f"http://{f'[{host}]' if ':' in host else host}:{port}/")
    server.run()
