"""Pages, JSON and files as responses."""

import json
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from shutil import copyfileobj
from typing import Any
from urllib.parse import quote, urlencode

from flask import Response, g, request, send_file, url_for
from jinja2 import ChoiceLoader, Environment, PackageLoader

from burnbook import markup
from burnbook_web import limits, preferences
from burnbook_web.access import guards


def link(view: str, **values: Any) -> str:
    """The address of one of our views, wherever the blueprint is mounted."""
    return url_for(f"{request.blueprint or 'burnbook'}.{view}", **values)


def here(_anchor: str = "", **changes: object) -> str:
    """This page's address, with some of its query changed. None takes a key away."""
    query = [
        pair for pair in request.args.items(multi=True) if pair[0] not in (*changes, "with-job")
    ]
    query += [(key, str(value)) for key, value in changes.items() if value is not None]
    path = quote(request.script_root + request.path, safe="/:")
    return path + f"?{urlencode(query)}" * bool(query) + f"#{_anchor}" * bool(_anchor)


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
        link=link,
        anchor=anchor,
        cell_links=cell_links,
        guards=guards,
        limits=limits,
        here=here,
        preferences=preferences,
        languages=markup.LANGUAGES,
        json=json.dumps,
    )
    return jinja


def page(template: str, status: int = 200, **values: Any) -> Response:
    read_only = "burnbook_site" not in g or g.burnbook_site.read_only
    values |= {"lang": preferences.language(), "mass_unit": preferences.mass_unit()}
    html = _jinja().get_template(template).render(request=request, read_only=read_only, **values)
    # Never from a cache, so that Back shows things as they are now.
    return Response(html, status, {"Cache-Control": "no-cache", "Vary": "Accept-Language, Cookie"})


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
