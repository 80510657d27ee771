"""The JSON API. openapi.yaml describes it, and its schemas check the requests."""

from collections.abc import Callable

from flask import Blueprint, Response

from burnbook_web.api import builds, contract, rules, runs
from burnbook_web.jobs import routing

_ROUTES: tuple[tuple[str, str, Callable[..., Response]], ...] = (
    ("GET", "/openapi.json", contract.openapi),
    ("GET", "/methods", rules.methods),
    ("GET", "/methods/<ruleset>/<method>", rules.method),
    ("GET", "/factors", rules.factors),
    ("GET", "/packs", rules.packs),
    ("GET", "/packs/<name>", rules.pack),
    ("PUT", "/packs/<name>", rules.save_pack),
    ("POST", "/evaluate", rules.evaluate),
    ("POST", "/batches", rules.batch),
    ("GET", "/runs", runs.runs),
    ("POST", "/runs", runs.create_run),
    ("GET", "/runs/<name>", runs.run),
    ("GET", "/runs/<name>/rows", runs.rows),
    ("GET", "/runs/<name>/rows/<row>", runs.row),
    ("GET", "/runs/<name>/explanation", runs.explanation),
    ("GET", "/runs/<name>/verification", runs.verification),
    ("GET", "/runs/<name>/diff/<new>", runs.diff),
    ("GET", "/runs/<name>/reports/<format>", runs.report),
    ("GET", "/builds", builds.builds),
    ("POST", "/builds", builds.create_build),
    ("GET", "/builds/<name>", builds.build),
    ("GET", "/builds/<name>/explanation", builds.build_explanation),
    ("GET", "/builds/<name>/verification", builds.build_verification),
    ("GET", "/builds/<name>/diff/<new>", builds.build_diff),
    ("GET", "/builds/<name>/download", builds.build_file),
    ("GET", "/jobs/<name>", routing.job_state),
    ("DELETE", "/jobs/<name>", routing.cancel_job),
    ("GET", "/jobs/<name>/result", routing.job_result),
)


def register(blueprint: Blueprint) -> None:
    for verb, path, view in _ROUTES:
        blueprint.add_url_rule(f"/api/v1{path}", f"api_{view.__name__}", view, methods=[verb])
