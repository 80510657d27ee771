"""Which requests are jobs, and how each kind of client waits for one."""

import time
from collections.abc import Callable
from urllib.parse import quote

from flask import Response, g, redirect, request
from werkzeug.wrappers import Response as AnyResponse

from burnbook_web import downloads
from burnbook_web.access.guards import previous_page
from burnbook_web.errors import Refusal, writing
from burnbook_web.failures import shown
from burnbook_web.jobs import orders
from burnbook_web.jobs.pool import POOL, Job
from burnbook_web.rendering import json_response, link, page
from burnbook_web.site import site

JOB = "with-job"  # in a page's address: the job that has its answer

_PATIENCE_SECONDS = 1.5  # of a browser, before it is shown the progress
_UNWATCHED_SECONDS = 120  # after which a closed page's download is given up
_LIGHT_BYTES = 50_000  # of a batch
_LIGHT_DRAWS = 10_000


def _samples_heavily() -> bool:
    data = request.get_json(silent=True) if len(request.get_data()) < _LIGHT_BYTES else None
    options = data.get("uncertainty") if isinstance(data, dict) else None
    draws = options.get("draws") if isinstance(options, dict) else None
    return isinstance(draws, int | float) and draws > _LIGHT_DRAWS


def _is_made() -> bool:
    asked = request.view_args or {}
    return asked.get("kind", asked.get("format")) not in downloads.STORED


_IS_LONG: dict[str, Callable[[], bool]] = {
    **dict.fromkeys(("api_create_run", "api_verification", "api_diff"), lambda: True),
    **dict.fromkeys(("api_explanation", "total", "verify", "compare"), lambda: True),
    **dict.fromkeys(("verify_build", "compare_builds", "download_build"), lambda: True),
    "reading": lambda: request.method != "POST" or "run" in request.form,
    "compose": lambda: "build" in request.form,
    **dict.fromkeys(("api_create_build", "api_build_explanation", "api_build_diff"), lambda: True),
    "api_build_verification": lambda: True,
    "api_build_file": lambda: "file" not in request.args,
    **dict.fromkeys(("api_report", "download", "joint_nfr"), _is_made),
    "api_evaluate": _samples_heavily,
    "api_batch": lambda: len(request.get_data()) > _LIGHT_BYTES,
    "run": lambda: "charts" in request.args,
}


def offload(options: bytes | None) -> AnyResponse | None:
    """None where the view is to answer here. `options` is None if no worker could have them."""
    view = (request.endpoint or "").rpartition(".")[2]
    if request.method == "GET" and (job := _own(request.args.get(JOB, ""))) and job.ended.is_set():
        return _outcome(job)
    if not (options and view in _IS_LONG and request.method != "OPTIONS" and _IS_LONG[view]()):
        return None
    with writing():
        job = POOL.admit(
            site().workspace,
            quote(request.script_root + request.path)
            + "?"
            + request.query_string.decode("latin-1"),
        )
        try:
            orders.Order.save(options, job.folder)
        except BaseException:
            POOL.forget(job)
            raise
    job.came_from = previous_page()
    POOL.start(job)
    if view.startswith("api_"):
        return (
            _accepted(job)
            if "respond-async" in request.headers.get("Prefer", "")
            else _awaited(job)
        )
    if "text/html" not in request.headers.get("Accept", "") or job.ended.wait(_PATIENCE_SECONDS):
        return _awaited(job)
    if request.method == "GET":
        job.is_wanted = lambda: time.monotonic() - job.asked < _UNWATCHED_SECONDS
    return redirect(link("job", name=job.name), 303)


def _awaited(job: Job) -> Response:
    """A run that was asked for is saved even if its client leaves. Any other work is given up."""
    has_left = request.environ.get("waitress.client_disconnected", lambda: False)
    while not job.ended.wait(0.1):
        if request.method != "POST" and has_left():
            POOL.cancel(job)
    try:
        return _outcome(job)
    finally:
        POOL.forget(job)


def _outcome(job: Job) -> Response:
    if job.failure:
        raise job.failure
    return orders.answer(job.folder)


def _own(name: str) -> Job | None:
    job = POOL.jobs.get(name)
    return job if job and job.workspace is g.burnbook_site.workspace else None


def _named(name: str) -> Job:
    if (job := _own(name)) is None:
        raise Refusal(
            404, "unknown-job", "there is no such job, or it is too old", "Start it again."
        )
    job.asked = time.monotonic()
    return job


def _described(job: Job) -> dict[str, object]:
    about: dict[str, object] = {"job": job.name, "state": job.state, "rows": job.rows}
    if job.failure:
        return about | {"errors": shown(one.to_dict() for one in job.failure.problems)}
    return (
        about | {"result": link("api_job_result", name=job.name)} if job.state == "done" else about
    )


def _accepted(job: Job) -> Response:
    response = json_response(_described(job), 202)
    response.location = link("api_job_state", name=job.name)
    response.headers["Preference-Applied"] = "respond-async"
    return response


def job_state(name: str) -> Response:
    return json_response(_described(_named(name)))


def job_result(name: str) -> Response:
    if not (job := _named(name)).ended.is_set():
        raise Refusal(
            409, "not-ready", f"this job is still {job.state}", "Ask again when it is done."
        )
    return _outcome(job)


def cancel_job(name: str) -> Response:
    POOL.cancel(job := _named(name))
    job.ended.wait(_PATIENCE_SECONDS)
    return json_response(_described(job))


def job(name: str) -> AnyResponse:
    """Its page. The answer is given at the first address, where its forms and links belong."""
    found = _named(name)
    if request.method == "POST":
        POOL.cancel(found)
        found.ended.wait(_PATIENCE_SECONDS)
        return redirect(link("job", name=name), 303)
    onwards = f"{found.address}{'&' * (not found.address.endswith('?'))}{JOB}={name}"
    if found.state == "failed" or (found.state == "done" and not orders.is_download(found.folder)):
        return redirect(onwards, 303)
    waiting = [one for one in list(POOL.jobs.values()) if one.state == "waiting"]
    ahead = waiting.index(found) if found in waiting else 0
    response = page(
        "job.html", job=found, onwards=onwards, ahead=ahead, seconds=time.monotonic() - found.since
    )
    if found.state != "cancelled":
        response.headers["Refresh"] = f"0; url={onwards}" if found.state == "done" else "1"
    return response
