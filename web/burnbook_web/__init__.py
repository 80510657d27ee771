"""Burnbook's web pages and API. Every calculation is a call to the public library."""

from burnbook_web.app import create_app, create_blueprint

__all__ = ["create_app", "create_blueprint"]
