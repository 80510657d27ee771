"""Every error as the API's one JSON shape, or as a page."""

import os
import re
from collections.abc import Iterable
from typing import cast

from flask import Response, g, request
from werkzeug.exceptions import HTTPException

from burnbook import BurnbookError, types
from burnbook_web.access.guards import previous_page
from burnbook_web.errors import status_of
from burnbook_web.rendering import json_response, page


def shown(problems: Iterable[types.ProblemData]) -> list[types.ProblemData]:
    """Problems with the server's own folders left out of them."""
    folder = re.escape(f"{g.burnbook_site.workspace.folder}{os.sep}")
    inside = re.compile(rf"{folder}(uploads.[0-9a-f]{{32}}.(named-\d+.)?)?")
    return [
        cast(
            types.ProblemData,
            {
                key: inside.sub("", part) if isinstance(part, str) else part
                for key, part in one.items()
            },
        )
        for one in problems
    ]


def problems_of(error: BurnbookError) -> list[types.ProblemData]:
    return shown(problem.to_dict() for problem in error.problems)


def too_large(limit: int) -> types.ProblemData:
    cure = "Send less at a time, or use the command line."
    return {"code": "limit", "message": f"the request has over {limit:,} bytes", "cure": cure}


def respond(error: BurnbookError | HTTPException) -> Response:
    headers = {}
    if isinstance(error, BurnbookError):
        status, problems = status_of(error), problems_of(error)
    else:
        status = error.code or 500
        problems = [
            {"code": error.name.lower().replace(" ", "-"), "message": error.description or ""}
        ]
        headers = {name: value for name, value in error.get_headers() if name == "Allow"}
        if status == 413:
            problems = [too_large(request.max_content_length or 0)]
    if status == 401:
        headers["WWW-Authenticate"] = "Bearer"
    if status == 429:
        headers["Retry-After"] = "10"
    if "/api/" in request.path:
        response = json_response({"errors": problems}, status)
    else:
        response = page("error.html", status, problems=problems, back=previous_page())
    response.headers.update(headers)
    return response
