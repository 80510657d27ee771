"""The application, and the blueprint that it is made of."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, g
from werkzeug.exceptions import HTTPException

import burnbook
from burnbook_web import api, failures, guards, pages
from burnbook_web.site import Site
from burnbook_web.workspace import Workspace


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
    loading = {"rulesets": list(rulesets), "plugins": list(plugins)}
    site = Site(
        Workspace(Path(workspace).resolve()),
        loading | {"disable_plugins": list(disable_plugins)},
        read_only,
    )
    blueprint = Blueprint(
        "burnbook", __package__, static_folder="static", static_url_path="/static"
    )

    @blueprint.before_request
    def admit() -> Any:
        g.burnbook_site, g.burnbook_access = site, access
        return access.admit()

    blueprint.after_request(guards.protect)
    for kind in (burnbook.BurnbookError, HTTPException):
        blueprint.register_error_handler(kind, failures.respond)
    pages.register(blueprint)
    api.register(blueprint)
    return blueprint


def create_app(workspace: str | PathLike[str] = "burnbook-workspace", **options: Any) -> Flask:
    """A WSGI application. It takes the options of `create_blueprint`."""
    app = Flask(__package__, static_folder=None)
    app.url_map.merge_slashes = False
    app.register_blueprint(create_blueprint(workspace, **options))
    app.register_error_handler(HTTPException, lambda error: guards.protect(failures.respond(error)))
    return app
