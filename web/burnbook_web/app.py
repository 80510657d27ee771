"""The application, and the blueprint that it is made of."""

import pickle
import sys
from collections.abc import Iterable
from importlib import import_module
from io import BytesIO
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

from flask import Blueprint, Flask, g
from werkzeug.exceptions import HTTPException

import burnbook
from burnbook_web import api, failures, pages
from burnbook_web.access import guards, proxies
from burnbook_web.jobs import routing
from burnbook_web.pages import keeping
from burnbook_web.site import Site
from burnbook_web.storage.workspace import Workspace


def create_blueprint(
    workspace: str | PathLike[str] = "burnbook-workspace",
    *,
    token: str | None = None,
    hosts: Iterable[str] = (),
    read_only: bool = False,
    own_access_control: bool = False,
    rulesets: Iterable[str | PathLike[str]] = (),
    plugins: Iterable[Any] = (),
    disable_plugins: Iterable[str] = (),
) -> Blueprint:
    """The pages and the API, to register on a Flask application under any prefix.

    With no `token` it answers only this machine, unless the application has its
    `own_access_control`. `hosts` are the names that it answers to, besides localhost.
    """
    access = guards.Access(token, {name.lower() for name in hosts}, read_only, own_access_control)
    loading = {
        "rulesets": list(rulesets),
        "plugins": list(plugins),
        "disable_plugins": list(disable_plugins),
    }
    folder = Path(workspace).resolve()
    if not read_only:
        Workspace(folder).clear_leftovers()
    options = _for_workers({"folder": folder, "loading": loading, "read_only": read_only})
    return _blueprint(Site(Workspace(folder), loading, read_only), access, options)


class _Packer(pickle.Pickler):
    def reducer_override(self, part: Any) -> Any:
        if getattr(part, "__module__", None) == "__main__" or part is sys.modules.get("__main__"):
            raise pickle.PicklingError("a worker does not run the main script")
        if isinstance(part, ModuleType):
            if getattr(part.__spec__, "origin", None) is None or part.__name__ not in sys.modules:
                raise pickle.PicklingError("a worker cannot import it")
            return import_module, (part.__name__,)
        return NotImplemented


def _for_workers(options: dict[str, Any]) -> bytes | None:
    """None if a plugin lives only in this process, which must then do the long work itself."""
    try:
        _Packer(packed := BytesIO()).dump(options)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return packed.getvalue()


def _blueprint(site: Site, access: guards.Access, options: bytes | None) -> Blueprint:
    blueprint = Blueprint(
        "burnbook", __package__, static_folder="static", static_url_path="/static"
    )

    @blueprint.before_request
    def admit() -> Any:
        g.burnbook_site, g.burnbook_access = site, access
        return access.admit() or keeping.follow_renaming() or routing.offload(options)

    blueprint.after_request(guards.protect)
    for kind in (burnbook.BurnbookError, HTTPException):
        blueprint.register_error_handler(kind, failures.respond)
    pages.register(blueprint)
    api.register(blueprint)
    return blueprint


def create_app(
    workspace: str | PathLike[str] = "burnbook-workspace",
    *,
    trusted_proxy: str | None = None,
    **options: Any,
) -> Flask:
    """A WSGI application. It takes the options of `create_blueprint`.

    `trusted_proxy` is the address whose X-Forwarded headers are believed.
    """
    if trusted_proxy and not (options.get("token") or options.get("own_access_control")):
        message = "behind a proxy no request is local, so the server needs an access token"
        raise burnbook.InputError(burnbook.Problem("usage", message, "Set BURNBOOK_TOKEN."))
    app = _app(create_blueprint(workspace, **options))
    if trusted_proxy:
        app.wsgi_app = proxies.behind(app.wsgi_app, trusted_proxy)  # type: ignore[assignment]
    return app


def worker_app(folder: Path, loading: dict[str, Any], read_only: bool) -> Flask:
    access = guards.Access(None, set(), read_only, own_access_control=True, is_worker=True)
    return _app(_blueprint(Site(Workspace(folder), loading, read_only), access, None))


def _app(blueprint: Blueprint) -> Flask:
    app = Flask(__package__, static_folder=None)
    app.url_map.merge_slashes = False
    app.register_blueprint(blueprint)
    app.register_error_handler(HTTPException, lambda error: guards.protect(failures.respond(error)))
    return app
