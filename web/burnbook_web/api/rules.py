"""Methods, factors and packs, and evaluating records."""

import time
from dataclasses import replace

from flask import Response, request

import burnbook
from burnbook_web import limits
from burnbook_web.api.contract import body, uncertainty_of
from burnbook_web.errors import Refusal
from burnbook_web.factors import search
from burnbook_web.fields import asked_whole
from burnbook_web.rendering import json_response
from burnbook_web.site import site


def _library() -> burnbook.Library:
    return site().library(request.args.getlist("pack"))


def methods() -> Response:
    listed = [{"method": one.name, "title": one.title} for one in _library().methods()]
    return json_response({"methods": listed})


def method(ruleset: str, method: str) -> Response:
    return json_response(_library().method(f"{ruleset}/{method}").describe())


def factors() -> Response:
    offset = asked_whole("offset", 0)
    count = asked_whole("count", limits.PAGE_ROWS, 1, limits.PAGE_ROWS)
    found = list(search(_library(), request.args.get("q", ""), request.args.getlist("ruleset")))
    return json_response({"total": len(found), "factors": found[offset : offset + count]})


def packs() -> Response:
    version = site().workspace.pack_version
    listed = [{"name": name, "version": version(name)} for name in site().pack_names()]
    return json_response({"packs": listed})


def pack(name: str) -> Response:
    # The version is read first: if the file then changes, saving meets a conflict.
    version = site().workspace.pack_version(name)
    (data,) = site().library([name]).packs().values()
    return json_response({"name": name, "version": version, "pack": data})


def save_pack(name: str) -> Response:
    data = body("PackToSave")
    if data["pack"].get("pack") != name:
        message = "the pack's own name is not the one in the address"
        raise Refusal(422, "schema", message, "Make them the same.", "pack.pack")
    text = site().load([data["pack"]]).pack_yaml(name)
    site().workspace.save_pack(name, text, data["version"])
    return pack(name)


def evaluate() -> Response:
    data = body("Evaluation")
    chosen = site().library(data.get("packs", [])).method(data["method"])
    result = chosen.evaluate(data["inputs"], uncertainty=uncertainty_of(data))
    return json_response(result.to_dict(trace=data.get("trace", False)))


def batch() -> Response:
    data = body("Batch")
    chosen = site().library(data.get("packs", [])).method(data["method"])
    results, problems, deadline = [], [], time.monotonic() + limits.BATCH_SECONDS
    for row, inputs in enumerate(data["rows"], 1):
        if time.monotonic() > deadline:
            message = f"the batch takes over {limits.BATCH_SECONDS} seconds"
            raise Refusal(413, "limit", message, f"Send under {row} rows at a time.", "rows")
        try:
            results.append(chosen.evaluate(inputs).to_dict())
        except burnbook.BurnbookError as error:
            problems += [
                replace(one, location=burnbook.Location(row=row)) for one in error.problems
            ]
    if problems:
        raise burnbook.InputError(*problems)
    return json_response({"results": results})
