"""What surrounds the pages: the shared stylesheet, and signing in."""

from flask import g, redirect, request
from werkzeug.wrappers import Response

from burnbook import markup
from burnbook_web.guards import local_address
from burnbook_web.rendering import link, page


def stylesheet() -> Response:
    return Response(str(markup.stylesheet()), mimetype="text/css")


def sign_in() -> Response:
    if request.method != "POST":
        return page("sign_in.html", problems=[])
    onwards = redirect(local_address(request.args.get("next", "")) or link("home"), 303)
    if g.burnbook_access.sign_in(request.form.get("token", "").strip(), onwards):
        return onwards
    return page(
        "sign_in.html", 401, problems=[{"message": "this is not the token", "field": "token"}]
    )
