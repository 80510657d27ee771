"""`ggo/slash-site`: lays out piles, points and winds, and has `ggo/dispersion` evaluate them."""

from collections.abc import Mapping
from typing import Any

import burnbook


@burnbook.hookimpl
def burnbook_methods() -> list[burnbook.PluginMethod]:
    return [burnbook.PluginMethod("ggo/slash-site", _compute)]


def _compute(given: Mapping[str, Any], work: burnbook.Workings) -> dict[str, float | None]:
    from burnbook_plugins.slash_site.report import assess  # NumPy and Polars are slow to import

    return assess(given, work)
