"""All the methodologies that one program has loaded."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from threading import RLock

from burnbook.errors import InputError, Problem, RulesetError, listing, quoted, suggest
from burnbook.knowledge.loading import load_ruleset
from burnbook.knowledge.plugins import supplied_rulesets
from burnbook.knowledge.ruleset_reader import ruleset_name
from burnbook.method import Method


class Library:
    """Get one from `load`. It never changes, so threads may share it."""

    def __init__(self, rulesets: Iterable[Path]) -> None:
        self._paths = {ruleset_name(path): path for path in supplied_rulesets()}
        self._methods: dict[str, dict[str, Method]] = {}
        self._lock = RLock()
        for path in rulesets:
            compiled = load_ruleset(path)
            name = compiled.ruleset.name
            if name in self._paths:
                message = f"a ruleset called {name} is already loaded, from {self._paths[name]}"
                cure = "Give this one another name."
                raise RulesetError(
                    Problem("duplicate-name", message, cure, compiled.ruleset.location)
                )
            self._paths[name] = path
            self._methods[name] = {key: Method(graph) for key, graph in compiled.graphs.items()}

    def methods(self) -> list[Method]:
        return [method for name in self._paths for method in self._of(name).values()]

    def method(self, name: str) -> Method:
        """The method called `ruleset/method`."""
        ruleset, _, own_name = name.partition("/")
        if ruleset in self._paths and own_name in self._of(ruleset):
            return self._of(ruleset)[own_name]
        known = [method.name for method in self.methods()]
        near = [one for one in known if name in one.split("/")]
        cure = f"Name one of: {listing(near)}." if near else suggest(name, known, "Methods")
        raise InputError(Problem("unknown-method", f"unknown method {quoted(name)}", cure))

    def _of(self, ruleset: str) -> dict[str, Method]:
        """An installed ruleset is compiled when first used, so that others cost nothing."""
        with self._lock:
            if ruleset not in self._methods:
                graphs = load_ruleset(self._paths[ruleset]).graphs
                self._methods[ruleset] = {name: Method(graph) for name, graph in graphs.items()}
            return self._methods[ruleset]


def load(*, rulesets: Iterable[str | PathLike[str]] = ()) -> Library:
    """The installed methodologies, with any `rulesets` of your own."""
    return Library(map(Path, rulesets))
