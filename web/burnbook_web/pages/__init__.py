"""The pages, by address."""

from collections.abc import Callable

from flask import Blueprint
from werkzeug.wrappers import Response

from burnbook_web.jobs import routing
from burnbook_web.pages import (
    builds,
    calculate,
    chrome,
    composing,
    keeping,
    methodologies,
    notes,
    packs,
    rows,
    runs,
)
from burnbook_web.pages.files import reading, starting

_KEPT = "<any(runs, builds, packs, mappings):kind>/<name>"
_ROUTES: tuple[tuple[str, str, Callable[..., Response]], ...] = (
    ("GET", "/", methodologies.home),
    ("GET", "/factors", methodologies.factors),
    ("GET", "/methodologies/<ruleset>", methodologies.methodology),
    ("GET", "/calculate", calculate.choose_method),
    ("GET", "/calculate/<ruleset>/<method>", calculate.calculate),
    ("GET POST", "/upload", starting.upload),
    ("GET POST", "/upload/<name>", reading.reading),
    ("GET", "/mappings/<name>/download", starting.download_mapping),
    ("GET", "/runs", runs.runs),
    ("GET", "/runs/<name>", runs.run),
    ("GET", "/runs/<name>/total", runs.total),
    ("GET", "/runs/<name>/rows", rows.rows),
    ("GET", "/runs/<name>/rows/<row>", rows.row),
    ("GET", "/runs/<name>/verify", runs.verify),
    ("GET", "/runs/<name>/download/<kind>", runs.download),
    ("POST", "/runs/<name>/again", starting.again),
    ("GET POST", "/jobs/<name>", routing.job),
    ("GET", "/compare", runs.compare),
    ("GET", "/nfr", runs.joint_nfr),
    ("GET", "/builds", builds.builds),
    ("GET POST", "/inventory", composing.compose),
    ("GET", "/builds/<name>", builds.build),
    ("GET", "/builds/<name>/verify", builds.verify_build),
    ("GET", "/builds/<name>/compare", builds.compare_builds),
    ("GET", "/builds/<name>/download", builds.download_build),
    ("POST", "/<any(runs, builds):kind>/<name>/notes", notes.add_note),
    ("POST", f"/{_KEPT}/rename", keeping.rename),
    ("POST", f"/{_KEPT}/bin", keeping.discard),
    ("GET POST", "/bin", keeping.the_bin),
    ("GET", "/packs", packs.packs),
    ("POST", "/packs", packs.upload_pack),
    ("GET", "/packs/<name>", packs.pack),
    ("GET POST", "/packs/<name>/history", packs.history),
    ("POST", "/packs/<name>/remove", packs.remove_change),
    ("GET", "/packs/<name>/download", packs.download_pack),
    ("GET POST", "/change/<ruleset>/<table>", packs.change),
    ("GET", "/templates/<ruleset>", packs.template),
    ("GET", "/burnbook.css", chrome.stylesheet),
    ("GET", "/settings", chrome.settings),
    ("GET POST", "/sign-in", chrome.sign_in),
)


def register(blueprint: Blueprint) -> None:
    for verbs, path, view in _ROUTES:
        blueprint.add_url_rule(path, view.__name__, view, methods=verbs.split())
