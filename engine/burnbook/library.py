"""All the methodologies that one program has loaded."""

import json
import pickle
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from os import PathLike
from pathlib import Path
from threading import RLock
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from burnbook.errors import InputError, Location, Problem, RulesetError, listing, quoted, suggest
from burnbook.evaluation.description import describe_ruleset
from burnbook.evaluation.plugin_code import FunctionCode, MethodCode, PluginCode
from burnbook.knowledge.documents import located
from burnbook.knowledge.loading import Compiled, Surroundings, error_of, load_cached, load_ruleset
from burnbook.knowledge.packs import Pack, pack_from_data, read_pack
from burnbook.knowledge.plugins.supplies import Supplies, collect
from burnbook.knowledge.rulesets.model import Signature
from burnbook.knowledge.rulesets.naming import is_replaceable, main_file, ruleset_name
from burnbook.method import Method
from burnbook.support.writing import atomically
from burnbook.types.results import PluginData
from burnbook.types.rules import Document, RulesetData
from burnbook.types.runs import RecipeData, RulePathsData

if TYPE_CHECKING:
    from burnbook.evaluation.tables.evaluator import TableEvaluator
    from burnbook.markup import Glossary

Paths = Iterable[str | PathLike[str]]

PackSource = str | PathLike[str] | Mapping[str, Any]
RulesetSource = PackSource

SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv")


class Library:
    """Get one from `load`. It never changes, so threads may share it."""

    def __init__(
        self, supplies: Supplies, rulesets: Iterable[RulesetSource], packs: Iterable[PackSource]
    ) -> None:
        self._supplies = supplies
        self._identity = uuid4().hex
        self._paths: dict[str, Path | located.Mapping] = {
            name: one.item for name, one in supplies.rulesets.items()
        }
        self._compiled: dict[str, Compiled] = {}
        self._methods: dict[str, Method] = {}
        self._lock = RLock()
        problems: list[Problem] = []
        own = [name for path in rulesets if (name := self._add_ruleset(path))]
        self._packs = self._read_packs(packs, problems)
        changed = self._changed()
        for name in dict.fromkeys([*own, *changed]):
            try:
                if name not in self._paths:
                    raise RulesetError(self._unknown_ruleset(name).at(changed[name]))
                self._ruleset(name)
            except RulesetError as error:
                problems += error.problems
        if problems:
            raise error_of(problems)

    def __repr__(self) -> str:
        packs = f", with {listing(pack.name for pack in self._packs)}" if self._packs else ""
        return f"<Library of {listing(self._paths)}{packs}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """The compiled rules travel, so that files which have changed since make no difference."""
        with self._lock:
            rules = pickle.dumps((self._paths, self._packs, self._compiled))
            return _restored, ((self._identity, *self._compiled), self._supplies, rules)

    def _changed(self) -> dict[str, Location]:
        return {name: where for pack in self._packs for name, where in pack.rulesets().items()}

    def _add_ruleset(self, source: RulesetSource) -> str:
        main: Path | located.Mapping
        if isinstance(source, Mapping):
            name, main = str(source.get("ruleset")), located.from_data(source, "ruleset")
        else:
            name, main = ruleset_name(Path(source)), main_file(Path(source))
        installed = self._supplies.rulesets.get(name)
        may_replace = (
            installed and installed.item == self._paths[name] and is_replaceable(installed.item)
        )
        if name in self._paths and not may_replace:
            message = f"a ruleset called {name} is already loaded, from {_shown(self._paths[name])}"
            cure = "Give this one another name; to change that one, write a pack."
            raise RulesetError(Problem("duplicate-name", message, cure, Location(_shown(main))))
        self._paths[name] = main
        return name

    def _read_packs(self, sources: Iterable[PackSource], problems: list[Problem]) -> list[Pack]:
        packs: dict[str, Pack] = {}
        for source in sources:
            if isinstance(source, Mapping):
                pack = pack_from_data(source, problems)
            elif (path := self._pack_path(source)).suffix.lower() in SHEET_SUFFIXES:
                from burnbook.authoring.pack_sheets import read_sheet

                pack = read_sheet(path, problems)
            else:
                pack = read_pack(path, problems)
            if (other := packs.setdefault(pack.name, pack)) is not pack:
                message = (
                    f"a pack called {pack.name} is already loaded, "
                    f"from {other.document.location.file}"
                )
                problems.append(
                    Problem(
                        "duplicate-name",
                        message,
                        "Give each pack once, under its own name.",
                        Location(pack.document.location.file),
                    )
                )
        return list(packs.values())

    def _pack_path(self, named: str | PathLike[str]) -> Path:
        """A plugin's pack goes by its name, and any other by its path."""
        path, supplied = Path(named), self._supplies.packs
        if path.is_file() or path.suffix:
            return path
        if str(named) not in supplied:
            cure = f"Give a file's path. {suggest(str(named), supplied, 'Installed packs')}"
            raise RulesetError(
                Problem("unreadable-file", f"there is no pack {quoted(named)}", cure)
            )
        return supplied[str(named)].item

    def _unknown_ruleset(self, name: str) -> Problem:
        return Problem(
            "unknown-name",
            f"unknown ruleset {quoted(name)}",
            suggest(name, self._paths, "Rulesets"),
        )

    def rulesets(self) -> list[str]:
        return list(self._paths)

    def describe(self, ruleset: str) -> RulesetData:
        """A ruleset's methods, tables, errata and sources, and what the packs change in it."""
        compiled = self._ruleset(ruleset)
        names = [graph.name for graph in compiled.graphs.values() if graph.name in self._methods]
        return deepcopy(describe_ruleset(compiled.ruleset, names))

    def glossary(self, name: str) -> "Glossary":
        """The titles of a `ruleset` or a `ruleset/method`, for the parts of `markup`."""
        from burnbook.markup import Glossary

        ruleset, _, method = name.partition("/")
        return Glossary(self._ruleset(ruleset).ruleset, method)

    def packs(self) -> dict[str, Document]:
        """The loaded packs as plain data, by name and in order."""
        return {pack.name: json.loads(json.dumps(pack.document)) for pack in self._packs}

    def plugins(self) -> list[PluginData]:
        return [{"name": one.name, "version": one.version} for one in self._supplies.plugins]

    def plugin_packs(self) -> list[str]:
        """The packs that `load` knows by name."""
        return list(self._supplies.packs)

    def pack_yaml(self, pack: str) -> str:
        """A loaded pack, however it was given, as the text of a YAML file."""
        from burnbook.knowledge.documents.yaml_files import to_yaml

        loaded = {one.name: one.document for one in self._packs}
        if not isinstance(pack, str) or pack not in loaded:
            cure = suggest(str(pack), loaded, "Loaded packs")
            raise InputError(Problem("unknown-name", f"no pack {quoted(pack)} is loaded", cure))
        return to_yaml(loaded[pack])

    def write_template(
        self, ruleset: str, out: str | PathLike[str], *, overwrite: bool = False
    ) -> None:
        """A ruleset's defaults with empty columns for national values, as .xlsx or .csv."""
        from burnbook.authoring.template import write_template

        if (suffix := Path(out).suffix.lower()) not in (".xlsx", ".csv"):
            message = f"a template cannot be called {Path(out).name}"
            raise InputError(Problem("usage", message, "End its name in .xlsx or .csv."))
        with atomically(Path(out), overwrite=overwrite) as draft:
            write_template(self._ruleset(ruleset), draft, as_csv=suffix == ".csv")

    def methods(self) -> list[Method]:
        rulesets = (self._ruleset(name) for name in self._paths)
        return [
            self._methods[graph.name]
            for one in rulesets
            for graph in one.graphs.values()
            if graph.name in self._methods
        ]

    def method(self, name: str) -> Method:
        """The method called `ruleset/method`."""
        if name in self._methods:
            return self._methods[name]
        ruleset, _, own_name = name.partition("/")
        if ruleset in self._paths and own_name in self._ruleset(ruleset).graphs:
            if name not in self._methods:
                message = f"{name} needs a plugin to compute it, and none that is loaded does"
                raise InputError(
                    Problem("missing-plugin", message, "Install the plugin, or switch it on.")
                )
            return self._methods[name]
        known = [method.name for method in self.methods()]
        near = [one for one in known if name in one.split("/")]
        cure = f"Name one of: {listing(near)}." if near else suggest(name, known, "Methods")
        raise InputError(Problem("unknown-method", f"unknown method {quoted(name)}", cure))

    def _ruleset(self, name: str) -> Compiled:
        """An installed ruleset is compiled when first used, so that the others cost nothing."""
        with self._lock:
            if name not in self._paths:
                raise InputError(self._unknown_ruleset(name))
            if name not in self._compiled:
                self._adopt(name, self._compile(name))
            return self._compiled[name]

    def _adopt(self, name: str, compiled: Compiled) -> None:
        self._compiled[name], code = compiled, self._code(compiled)
        self._methods |= {
            graph.name: Method(graph, code, compiled.files, saved_evaluator, self.method)
            for graph in compiled.graphs.values()
            if graph.externals <= code.keys()
        }

    def _compile(self, name: str) -> Compiled:
        parts = self._supplies.definitions(name)
        try:
            return load_cached(
                self._paths[name],
                self._supplies.signatures(),
                [one.item for one in parts],
                self._packs,
                self._around(name),
            )
        except RulesetError as error:
            faulty = {
                Path(one.location.file)
                for one in error.problems
                if one.location and one.location.file
            }
            owners = [one for one in (*parts, *self._supplies.packs.values()) if one.item in faulty]
            if (supplied := self._supplies.rulesets.get(name)) and any(
                path.parent == supplied.item.parent for path in faulty
            ):
                owners.append(supplied)
            own_packs = {pack.document.location.file for pack in self._packs} - {
                str(one.item) for one in owners
            }
            if owners and not own_packs & set(map(str, faulty)):
                raise owners[0].plugin.fault("supplies faulty rules", *error.problems) from None
            raise

    def _around(self, name: str) -> Surroundings:
        """An installed ruleset uses the installed ones, even where a user's has taken a name."""
        installed = {
            key: one.item for key, one in self._supplies.rulesets.items()
        } | self._supplies.replaced
        is_installed = installed.get(name) == self._paths[name]
        return Surroundings(self._paths | installed if is_installed else self._paths, _read_table)

    def _code(self, compiled: Compiled) -> dict[str, PluginCode]:
        code: dict[str, PluginCode] = {
            name: FunctionCode(one) for name, one in self._supplies.functions.items()
        }

        def find(name: str) -> Method:
            return self.method(f"{compiled.ruleset.name}/{name}")

        for name, supplied in self._supplies.methods.items():
            ruleset, _, own_name = name.partition("/")
            rule = compiled.ruleset.methods.get(own_name)
            if ruleset == compiled.ruleset.name and rule and rule.computed:
                code[name] = MethodCode(supplied, rule, compiled.ruleset.context, find)
        return code


def _read_table(*arguments: Any) -> Any:
    from burnbook.authoring.table_sheets import read_table  # Polars is slow to import

    return read_table(*arguments)


def _shown(main: Path | located.Mapping) -> str:
    return str(main if isinstance(main, Path) else main.location)


_RESTORED: dict[tuple[str, ...], Library] = {}
_RESTORED_KEPT = 8


def _restored(key: tuple[str, ...], supplies: Supplies, rules: bytes) -> Library:
    """A worker gets the same library with each task, and keeps what it has prepared."""
    if (library := _RESTORED.get(key)) is None:
        library = Library(supplies, (), ())
        library._paths, library._packs, compiled = pickle.loads(rules)
        for name, one in compiled.items():
            library._adopt(name, one)
        if len(_RESTORED) >= _RESTORED_KEPT:
            _RESTORED.clear()
        _RESTORED[key] = library
    return library


class _SavedLibrary(Library):
    """The rules of a run folder, and nothing that is installed but the code of plugins."""

    def __init__(
        self, folder: Path, recipe: RecipeData, rules: RulePathsData, plugins: Iterable[Any]
    ) -> None:
        self._parts = [folder / part for part in rules["parts"]]
        self._uses = {name: folder / path for name, path in rules.get("uses", {}).items()}
        self._signatures = {
            name: Signature(one["plugin"], one["version"], tuple(one["arguments"]), one["unit"])
            for name, one in recipe["plugins"].items()
        }
        supplies = (
            replace(collect(plugins), rulesets={}, packs={})
            if recipe["needs_plugins"]
            else Supplies()
        )
        super().__init__(
            supplies, [folder / rules["ruleset"]], [folder / pack for pack in rules["packs"]]
        )

    def _changed(self) -> dict[str, Location]:
        return {}  # its packs may also change rulesets that the run did not use

    def _compile(self, name: str) -> Compiled:
        return load_ruleset(
            self._paths[name],
            self._signatures,
            self._parts,
            self._packs,
            Surroundings(self._uses, _read_table),
        )


def saved_evaluator(
    folder: Path, recipe: RecipeData, rules: RulePathsData, plugins: Iterable[Any] = ()
) -> "TableEvaluator":
    return _SavedLibrary(folder, recipe, rules, plugins).method(recipe["method"])._tables


def load(
    packs: Iterable[PackSource] = (),
    *,
    rulesets: Iterable[RulesetSource] = (),
    plugins: Iterable[Any] = (),
    disable_plugins: Iterable[str] = (),
) -> Library:
    """The installed methodologies and any `rulesets` of your own, under `packs`: a later one wins.

    A pack is the path of a YAML file or a filled template, its keys in a dict, or the name of one
    that a plugin supplies. A ruleset is a path or a dict. `plugins` are modules or objects to use
    beside the installed ones.
    """
    return Library(collect(plugins, listed(disable_plugins)), listed(rulesets), listed(packs))


def listed(given: Any) -> list[Any]:
    """One name on its own would otherwise be taken letter by letter."""
    return [given] if isinstance(given, str | PathLike | Mapping) else list(given)
