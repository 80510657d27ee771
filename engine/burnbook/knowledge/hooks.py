"""The hooks that a plugin may implement."""

from collections.abc import Iterable
from os import PathLike

import pluggy

PROJECT = "burnbook"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def burnbook_rulesets() -> Iterable[str | PathLike[str]]:
    """Return the paths of rulesets: each a YAML file, or a folder with a ruleset.yaml."""
    raise NotImplementedError
