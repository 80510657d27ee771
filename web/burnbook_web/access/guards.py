"""Who may ask what: the Host check, the access token, CSRF, and the headers of every response."""

import hashlib
import hmac
import secrets
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Response, g, redirect, request, url_for
from werkzeug.wrappers import Response as AnyResponse

from burnbook import InputError, Problem
from burnbook_web import limits
from burnbook_web.errors import Refusal

CSRF_FIELD = "csrf-token"

_CSRF_COOKIE, _ACCESS_COOKIE = "burnbook-csrf", "burnbook-access"
_OPEN = ("static", "stylesheet", "sign_in", "settings")
_ONLY_CALCULATE = ("api_evaluate", "api_batch", "sign_in", "job", "api_cancel_job")
_EDITORS = ("upload", "reading", "change", "compose")
_UPLOADS = ("upload", "upload_pack", "compose", "api_create_run", "api_create_build")
_FORWARDING = ("x-forwarded-", "forwarded", "x-real-ip", "via")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def is_loopback(address: str) -> bool:
    try:
        return ip_address(address.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return address == "localhost"


def _same(first: str, second: str) -> bool:
    return hmac.compare_digest(first.encode(errors="replace"), second.encode(errors="replace"))


@dataclass(frozen=True)
class Access:
    token: str | None
    hosts: set[str]
    read_only: bool
    own_access_control: bool
    is_worker: bool = False

    def __post_init__(self) -> None:
        if self.token is not None and len(self.token) < limits.LEAST_TOKEN_CHARACTERS:
            message = f"the access token has under {limits.LEAST_TOKEN_CHARACTERS} characters"
            raise InputError(Problem("usage", message, "Give a longer, random one."))

    def admit(self) -> AnyResponse | None:
        view = (request.endpoint or "").rpartition(".")[2]
        request.max_content_length = limits.UPLOAD_BYTES if view in _UPLOADS else limits.JSON_BYTES
        if self.is_worker:  # the server has admitted it
            request.max_content_length = None
            return None
        self._check_host()
        if view not in _OPEN and not self._is_known():
            if self.token and not view.startswith("api_"):
                return redirect(url_for(".sign_in", next=request.script_root + request.full_path))
            cure = "Send the header Authorization: Bearer TOKEN."
            cure = cure if self.token else "The server must be started with a token."
            raise Refusal(401, "unauthorised", "this needs the access token", cure)
        sends = request.method not in ("GET", "HEAD", "OPTIONS")
        if self.read_only and (view in _EDITORS or (sends and view not in _ONLY_CALCULATE)):
            raise Refusal(403, "read-only", "this server is read-only")
        if sends:
            _check_origin(is_form=not view.startswith("api_"))
        return None

    def _check_host(self) -> None:
        """Another site can point its own name at this machine, but not a bare address."""
        name = request.host.lower()
        name = name[1:].partition("]")[0] if name.startswith("[") else name.partition(":")[0]
        if name != "localhost" and name not in self.hosts:
            try:
                ip_address(name)
            except ValueError:
                message = f"this server does not answer to the name {name[:80]}"
                raise Refusal(400, "bad-host", message, "Start it with --allow-host.") from None

    def _is_known(self) -> bool:
        if self.token is None:
            is_forwarded = any(name.lower().startswith(_FORWARDING) for name, _ in request.headers)
            return self.own_access_control or (
                is_loopback(request.remote_addr or "") and not is_forwarded
            )
        return _same(request.headers.get("Authorization", ""), f"Bearer {self.token}") or _same(
            request.cookies.get(_ACCESS_COOKIE, ""), self._pass()
        )

    def _pass(self) -> str:
        return hmac.new((self.token or "").encode(), b"browser", hashlib.sha256).hexdigest()

    def sign_in(self, token: str, response: AnyResponse) -> bool:
        if accepted := bool(self.token) and _same(token, self.token or ""):
            set_cookie(response, _ACCESS_COOKIE, self._pass())
        return accepted


def _check_origin(*, is_form: bool) -> None:
    """Browsers say where a request comes from; a form must also return its cookie's value."""
    origin, relation = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
    if relation:
        foreign = relation not in ("same-origin", "none")
    else:
        foreign = origin is not None and origin.partition("://")[2] != request.host
    cookie = request.cookies.get(_CSRF_COOKIE)
    if foreign or (is_form and not (cookie and _same(cookie, request.form.get(CSRF_FIELD, "")))):
        message = "this request does not come from a page of this site"
        raise Refusal(403, "csrf", message, "Allow cookies, reload the page and try again.")


def csrf_token() -> str:
    token: str = request.cookies.get(_CSRF_COOKIE) or g.setdefault(
        "burnbook_csrf", secrets.token_urlsafe(24)
    )
    return token


def local_address(address: str) -> str | None:
    """None for an address that would lead away from this site."""
    is_plain = address.startswith("/") and address.isprintable() and "\\" not in address
    return address if is_plain and address[1:2] != "/" and not urlsplit(address).netloc else None


def previous_page() -> str | None:
    root, came_from = request.host_url.rstrip("/"), request.referrer or ""
    is_page = came_from.startswith(root) and "/jobs/" not in came_from
    return local_address(came_from.removeprefix(root)) if is_page else None


def set_cookie(response: AnyResponse, name: str, value: str, seconds: int | None = None) -> None:
    path, secure = request.script_root or "/", request.is_secure
    response.set_cookie(
        name, value, seconds, path=path, httponly=True, samesite="Lax", secure=secure
    )


def protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if "burnbook_csrf" in g:
        set_cookie(response, _CSRF_COOKIE, g.burnbook_csrf)
    return response
