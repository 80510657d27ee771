"""What surrounds the pages: the shared stylesheet, the switches, and signing in."""

from flask import g, redirect, request
from werkzeug.wrappers import Response

from burnbook import markup
from burnbook_web import preferences
from burnbook_web.access.guards import local_address
from burnbook_web.rendering import link, page


def stylesheet() -> Response:
    return Response(str(markup.stylesheet()), mimetype="text/css")


def onwards() -> Response:
    return redirect(local_address(request.values.get("next", "")) or link("home"), 303)


def settings() -> Response:
    response = onwards()
    for key in ("lang", "unit"):
        if key in request.args:
            preferences.remember(response, key, request.args[key])
    return response


def sign_in() -> Response:
    if request.method != "POST":
        return page("sign_in.html", problems=[])
    if g.burnbook_access.sign_in(request.form.get("token", "").strip(), response := onwards()):
        return response
    return page(
        "sign_in.html", 401, problems=[{"message": "this is not the token", "field": "token"}]
    )
