"""Finds plugins and collects what they supply, so that any fault names its plugin."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, TypeVar

import pluggy

from burnbook.errors import BurnbookError, InputError, PluginError, Problem, quoted, suggest
from burnbook.knowledge.plugins import hooks
from burnbook.knowledge.rulesets.model import Signature
from burnbook.knowledge.rulesets.naming import is_replaceable, main_file, own_name

DISABLE_VARIABLE = "BURNBOOK_DISABLE_PLUGINS"

Item = TypeVar("Item")


@dataclass(frozen=True)
class Plugin:
    name: str
    version: str

    def fault(self, what: str, *causes: Problem) -> PluginError:
        cure = f"Correct or uninstall it, or switch it off with --disable-plugin {self.name}."
        return PluginError(
            *causes, Problem("broken-plugin", f"the plugin {self.name} {what}", cure)
        )


@dataclass(frozen=True)
class Supplied(Generic[Item]):
    item: Item
    plugin: Plugin


@dataclass
class Supplies:
    """Everything that the plugins offer, by name."""

    plugins: list[Plugin] = field(default_factory=list)
    rulesets: dict[str, Supplied[Path]] = field(default_factory=dict)
    replaced: dict[str, Path] = field(default_factory=dict)  # rulesets that gave way to a namesake
    packs: dict[str, Supplied[Path]] = field(default_factory=dict)
    functions: dict[str, Supplied[hooks.PluginFunction]] = field(default_factory=dict)
    methods: dict[str, Supplied[hooks.PluginMethod]] = field(default_factory=dict)

    def signatures(self) -> dict[str, Signature]:
        found = {
            name: Signature(one.plugin.name, one.plugin.version)
            for name, one in self.methods.items()
        }
        for name, one in self.functions.items():
            found[name] = Signature(
                one.plugin.name, one.plugin.version, tuple(one.item.arguments), one.item.unit
            )
        return found

    def definitions(self, ruleset: str) -> list[Supplied[Path]]:
        """The YAML of the methods that plugins add to a ruleset."""
        methods = (one for name, one in self.methods.items() if name.startswith(f"{ruleset}/"))
        return list(
            dict.fromkeys(
                Supplied(Path(one.item.definition), one.plugin)
                for one in methods
                if one.item.definition
            )
        )


def collect(passed: Iterable[Any] = (), disabled: Iterable[str] = ()) -> Supplies:
    """From the installed plugins, in the order of their names, and then from those `passed`."""
    points = sorted(entry_points(group=hooks.PROJECT), key=lambda one: one.name)
    installed = {point.name: point for point in points}
    objects = [(getattr(one, "__name__", type(one).__name__), one) for one in passed]
    off, known = set(disabled), [*installed, *(name for name, _ in objects)]
    for name in off.difference(known):
        raise InputError(
            Problem(
                "unknown-name",
                f"there is no plugin {quoted(name)}",
                suggest(name, known, "Plugins"),
            )
        )
    off.update(os.environ.get(DISABLE_VARIABLE, "").replace(",", " ").split())
    names = [*(point.name for point in points), *(name for name, _ in objects)]
    for name in (name for name in names if names.count(name) > 1 and name not in off):
        message = f"two plugins are called {name}, so a trace could not tell them apart"
        raise PluginError(Problem("duplicate-name", message, "Rename or remove one."))
    supplies = Supplies()
    for name, point in installed.items():
        if name not in off:
            plugin = Plugin(name, point.dist.version if point.dist else "unversioned")
            with _blaming(plugin, "cannot be imported"):
                implementation = point.load()
            _gather(plugin, implementation, supplies)
    for name, implementation in objects:
        if name not in off:
            _gather(
                Plugin(name, str(getattr(implementation, "__version__", "unversioned"))),
                implementation,
                supplies,
            )
    return supplies


@contextmanager
def _blaming(plugin: Plugin, what: str) -> Iterator[None]:
    try:
        yield
    except PluginError:
        raise
    except BurnbookError as error:
        raise plugin.fault(what, *error.problems) from None
    except (Exception, SystemExit) as error:
        raise plugin.fault(f"{what}: {type(error).__name__}: {error}") from error


def _gather(plugin: Plugin, implementation: Any, supplies: Supplies) -> None:
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    with _blaming(plugin, "does not fit Burnbook's hooks"):
        manager.register(implementation, plugin.name)
        manager.check_pending()
    supplies.plugins.append(plugin)
    for kind in ("ruleset", "pack", "function", "method"):
        registry: dict[str, Supplied[Any]] = getattr(supplies, f"{kind}s")
        with _blaming(plugin, f"failed to supply its {kind}s"):
            for items in getattr(manager.hook, f"burnbook_{kind}s")():
                for name, item in (
                    _named(kind, item, implementation)
                    for item in ([items] if isinstance(items, str | Path) else items)
                ):
                    if name in registry and kind == "ruleset":
                        if is_replaceable(item):
                            supplies.replaced[name] = item
                            continue
                        if is_replaceable(registry[name].item):
                            supplies.replaced[name] = registry.pop(name).item
                    if name in registry:
                        raise plugin.fault(
                            f"supplies the {kind} {name}, and so does the plugin "
                            f"{registry[name].plugin.name}"
                        )
                    registry[name] = Supplied(item, plugin)


def _found(written: str | os.PathLike[str], implementation: Any) -> Path:
    """A relative path is beside the plugin's module, or else in the working folder."""
    module = (
        implementation
        if isinstance(implementation, ModuleType)
        else sys.modules.get(getattr(implementation, "__module__", ""))
    )
    beside = Path(file).parent / written if (file := getattr(module, "__file__", None)) else None
    return beside if beside and (beside.exists() or not Path(written).exists()) else Path(written)


def _named(kind: str, item: Any, implementation: Any) -> tuple[str, Any]:
    if kind in ("ruleset", "pack"):
        path = main_file(_found(item, implementation))
        if (name := own_name(path, kind)) is None:
            raise ValueError(f"{path} has no '{kind}'")
        return name, path
    wanted = hooks.PluginFunction if kind == "function" else hooks.PluginMethod
    if not isinstance(item, wanted):
        raise TypeError(f"{item!r} is not a {wanted.__name__}")
    if kind == "method" and item.name.count("/") != 1:
        raise ValueError(f"{item.name!r} is not of the form ruleset/method")
    if isinstance(item, hooks.PluginFunction):
        from burnbook.knowledge.compiler.typechecker import FUNCTIONS
        from burnbook.language.units import parse_unit

        if item.name in FUNCTIONS or not item.name.isidentifier():
            raise ValueError(f"a function cannot be called {item.name!r}")
        for unit in (*item.arguments, item.unit):
            parse_unit(unit)
    elif item.definition:
        item = replace(item, definition=_found(item.definition, implementation))
    return item.name, item
