"""An application under Waitress."""

import json
import logging
from collections.abc import Callable
from typing import Any

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask

from burnbook import InputError, Problem
from burnbook_web import limits
from burnbook_web.access.guards import is_loopback
from burnbook_web.failures import too_large

_FREE_THREADS = 4  # beside those that may be waiting for jobs


class _Refusing(ErrorTask):
    """Waitress refuses too large a body before the application sees it."""

    def execute(self) -> None:
        if getattr(getattr(self.request, "error", None), "code", None) != 413:
            return super().execute()
        body = json.dumps({"errors": [too_large(limits.UPLOAD_BYTES)]}).encode()
        self.status, self.content_length = "413 Request Entity Too Large", len(body)
        self.response_headers = [("Content-Type", "application/json"), ("Connection", "close")]
        self.close_on_finish = True
        return self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _Refusing


def listen(
    app: Flask, host: str, port: int, has_token: bool, announce: Callable[[str], None]
) -> None:
    if not (has_token or is_loopback(host)):
        cure = "Set BURNBOOK_TOKEN to a long random text, or pass --token."
        raise InputError(Problem("usage", f"listening on {host} needs an access token", cure))
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is no fault
    try:
        server: Any = create_server(
            app,
            map=(sockets := dict[int, Any]()),
            host=host,
            port=port,
            max_request_body_size=limits.UPLOAD_BYTES,
            ident="Burnbook",
            threads=limits.WORKERS + limits.WAITING_JOBS + _FREE_THREADS,
            channel_request_lookahead=1,  # so that it notices a client that has left
            clear_untrusted_proxy_headers=False,  # the guards must see that it is forwarded
        )
    except (OSError, ValueError) as error:
        message = f"cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}"
        raise InputError(Problem("usage", message, "Choose another --port or --host.")) from None
    for listener in sockets.values():
        listener.channel_class = _Channel
    port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
    announce(f"http://{f'[{host}]' if ':' in host else host}:{port}/")
    server.run()
