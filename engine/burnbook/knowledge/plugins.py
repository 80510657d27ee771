"""Finds plugins and collects what they supply."""

from pathlib import Path

import pluggy

from burnbook.knowledge import hooks


def supplied_rulesets() -> list[Path]:
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    manager.load_setuptools_entrypoints(hooks.PROJECT)
    return sorted(Path(path) for paths in manager.hook.burnbook_rulesets() for path in paths)
