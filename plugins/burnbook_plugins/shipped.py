"""Supplies the methodologies that come with Burnbook."""

from importlib.resources import files
from pathlib import Path

import burnbook


@burnbook.hookimpl
def burnbook_rulesets() -> list[Path]:
    return sorted(Path(str(files("burnbook_rulesets"))).glob("*/ruleset.yaml"))
