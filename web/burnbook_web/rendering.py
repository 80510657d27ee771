"""Pages, JSON and files as responses."""

import json
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from shutil import copyfileobj
from typing import Any

from flask import Response, g, request, send_file, url_for
from jinja2 import ChoiceLoader, Environment, PackageLoader

from burnbook import markup
from burnbook_web import guards, limits


def link(view: str, **values: Any) -> str:
    """The address of one of our views, wherever the blueprint is mounted."""
    return url_for(f"{request.blueprint or 'burnbook'}.{view}", **values)


def anchor(name: str) -> str:
    """The id of a cell or a constant on its methodology's page."""
    return "cell-" + "".join(name.split())


def cell_links(ruleset: str, packs: list[str]) -> Callable[[str], str]:
    return lambda name: link("methodology", ruleset=ruleset, pack=packs, _anchor=anchor(name))


@cache
def _jinja() -> Environment:
    jinja = markup.environment()
    jinja.loader = ChoiceLoader([PackageLoader(__package__), *filter(None, [jinja.loader])])
    jinja.globals.update(
        link=link, anchor=anchor, cell_links=cell_links, guards=guards, limits=limits
    )
    return jinja


def page(template: str, status: int = 200, **values: Any) -> Response:
    read_only = "burnbook_site" not in g or g.burnbook_site.read_only
    html = _jinja().get_template(template).render(request=request, read_only=read_only, **values)
    return Response(html, status)


def json_response(data: Any, status: int = 200) -> Response:
    return Response(json.dumps(data, allow_nan=False), status, mimetype="application/json")


def download(name: str, write: Callable[[Path], object]) -> Response:
    """A file made for this response, outside the workspace, which may be read-only."""
    kept = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, name))
        with path.open("rb") as stream:
            copyfileobj(stream, kept)
    size = kept.tell()
    kept.seek(0)
    response = send_file(kept, as_attachment=True, download_name=name)
    response.content_length = size
    return response
