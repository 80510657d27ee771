"""A site of burning piles from above, with the line beyond which the limit is kept."""

from typing import Any

from burnbook import types

_SIZE = 320


def site_plan(result: types.ResultData) -> dict[str, Any] | None:
    if result["method"] != "ggo/slash-site":
        return None
    from burnbook_plugins.slash_site.site import Site  # NumPy is slow to import

    steps = result["trace"]["steps"]
    piles, hectares, asked = (
        float(steps[name]["value"] or 0) for name in ("piles", "area", "distance")
    )
    site, safe = Site(int(piles), hectares * 10_000), result["outputs"]["safe_distance"]["value"]
    scale = _SIZE / 2 / (site.half + max(safe or 0, asked, site.half / 4))
    return {
        "size": _SIZE,
        "side": 2 * site.half,
        "half": site.half * scale,
        "piles": [(x * scale, -y * scale) for x, y in zip(site.x, site.y, strict=True)],
        "dot": min(max(site.half * scale / site.columns / 2.5, 0.5), 3.5),
        "safe": safe,
        "asked": asked,
        "scale": scale,
    }
