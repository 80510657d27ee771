"""An example country's plugin: a pack, a function and a Tier 3. All figures are illustrative."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import burnbook

HERE = Path(__file__).parent


@burnbook.hookimpl
def burnbook_packs() -> list[Path]:
    return [HERE / "pack.yaml"]


@burnbook.hookimpl
def burnbook_functions() -> list[burnbook.PluginFunction]:
    return [burnbook.PluginFunction("tanh", math.tanh, arguments=("1",), unit="1")]


@burnbook.hookimpl
def burnbook_methods() -> list[burnbook.PluginMethod]:
    return [burnbook.PluginMethod("emep-3f/tier3-example", burn_in_passes, HERE / "tier3.yaml")]


def burn_in_passes(given: Mapping[str, Any], work: burnbook.Workings) -> dict[str, float]:
    """A field is lit again and again, and each pass burns a share of what is left."""
    left = given["residue"]
    passes: list[str] = []
    while left > given["residue"] * given["share_left_unlit"]:
        burnt = left * given["share_per_pass"]
        substituted = f"{left:g} t * {given['share_per_pass']:g}"
        passes.append(
            work.step(
                f"pass {len(passes) + 1}",
                burnt,
                "t",
                formula="residue left * share_per_pass",
                substituted=substituted,
                uses=["residue", "share_per_pass"],
            )
        )
        left -= burnt
    total = given["residue"] - left
    work.step(
        "residue_burnt",
        total,
        "t",
        formula="the sum of the passes",
        uses=[*passes, "share_left_unlit"],
    )
    return {"residue_burnt": total}
