"""The pages, by address."""

from collections.abc import Callable

from flask import Blueprint
from werkzeug.wrappers import Response

from burnbook_web.jobs import routing
from burnbook_web.pages import calculate, chrome, files, methodologies, packs, runs

_ROUTES: tuple[tuple[str, str, Callable[..., Response]], ...] = (
    ("GET", "/", methodologies.home),
    ("GET", "/factors", methodologies.factors),
    ("GET", "/methodologies/<ruleset>", methodologies.methodology),
    ("GET", "/calculate", calculate.choose_method),
    ("GET", "/calculate/<ruleset>/<method>", calculate.calculate),
    ("GET POST", "/upload", files.upload),
    ("GET POST", "/upload/<name>", files.reading),
    ("GET", "/runs", runs.runs),
    ("GET", "/runs/<name>", runs.run),
    ("GET", "/runs/<name>/rows/<row>", runs.row),
    ("GET", "/runs/<name>/verify", runs.verify),
    ("GET", "/runs/<name>/download/<kind>", runs.download),
    ("GET POST", "/jobs/<name>", routing.job),
    ("GET", "/compare", runs.compare),
    ("GET", "/nfr", runs.joint_nfr),
    ("GET", "/packs", packs.packs),
    ("POST", "/packs", packs.upload_pack),
    ("GET", "/packs/<name>", packs.pack),
    ("POST", "/packs/<name>/remove", packs.remove_change),
    ("GET", "/packs/<name>/download", packs.download_pack),
    ("GET POST", "/change/<ruleset>/<table>", packs.change),
    ("GET", "/templates/<ruleset>", packs.template),
    ("GET", "/burnbook.css", chrome.stylesheet),
    ("GET POST", "/sign-in", chrome.sign_in),
)


def register(blueprint: Blueprint) -> None:
    for verbs, path, view in _ROUTES:
        blueprint.add_url_rule(path, view.__name__, view, methods=verbs.split())
