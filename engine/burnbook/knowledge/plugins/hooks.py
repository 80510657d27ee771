"""The hooks that a plugin may implement, and what they return."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

import pluggy

PROJECT = "burnbook"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@dataclass(frozen=True)
class PluginFunction:
    """A function for formulas. It is given numbers in the units of `arguments`, and returns one
    in `unit`. It must give the same result for the same arguments."""

    name: str
    compute: Callable[..., float]
    arguments: tuple[str, ...]
    unit: str


@dataclass(frozen=True)
class PluginMethod:
    """The Python part of the method `name`, as `ruleset/method`.

    The method's YAML says under `computed` what `compute` is given and returns. `definition` is
    that YAML, as a part of the ruleset, unless the ruleset or a pack already has it.
    """

    name: str
    compute: Callable[[Mapping[str, Any], Any], Mapping[str, float | str | None]]
    definition: str | PathLike[str] | None = None


@hookspec
def burnbook_rulesets() -> Iterable[str | PathLike[str]]:
    """Return the paths of rulesets: each a YAML file, or a folder with a ruleset.yaml."""
    raise NotImplementedError


@hookspec
def burnbook_packs() -> Iterable[str | PathLike[str]]:
    """Return the paths of YAML packs. A user chooses one by its name."""
    raise NotImplementedError


@hookspec
def burnbook_functions() -> Iterable[PluginFunction]:
    """Return functions that formulas may call."""
    raise NotImplementedError


@hookspec
def burnbook_methods() -> Iterable[PluginMethod]:
    """Return methods that are computed in Python."""
    raise NotImplementedError
