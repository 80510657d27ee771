"""Takes the word of one trusted proxy for a request's scheme, host, prefix and sender."""

from collections.abc import Iterable
from ipaddress import ip_address, ip_network
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from burnbook import InputError, Problem


def behind(app: WSGIApplication, proxy: str) -> WSGIApplication:
    try:
        trusted = ip_network(proxy, strict=False)
    except ValueError:
        message, cure = f"the proxy {proxy[:80]!r} is no IP address", "Give one such as 127.0.0.1."
        raise InputError(Problem("usage", message, cure)) from None
    fixed = ProxyFix(app, x_for=1, x_proto=1, x_host=1, x_prefix=1)

    def choose(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        try:
            is_trusted = (
                ip_address(environ.get("REMOTE_ADDR", "").removeprefix("::ffff:")) in trusted
            )
        except ValueError:
            is_trusted = False
        if is_trusted and "HTTP_X_FORWARDED_PREFIX" in environ:
            environ["HTTP_X_FORWARDED_PREFIX"] = environ["HTTP_X_FORWARDED_PREFIX"].rstrip("/")
        return (fixed if is_trusted else app)(environ, start_response)

    return choose
