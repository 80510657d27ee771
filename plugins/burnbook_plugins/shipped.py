"""Supplies the methodologies and the packs that come with Burnbook."""

from importlib.resources import files
from pathlib import Path

import burnbook


@burnbook.hookimpl
def burnbook_rulesets() -> list[Path]:
    return sorted(Path(str(files("burnbook_rulesets"))).glob("*/ruleset.yaml"))


@burnbook.hookimpl
def burnbook_packs() -> list[Path]:
    return sorted(Path(str(files("burnbook_rulesets"))).glob("packs/*.yaml"))
