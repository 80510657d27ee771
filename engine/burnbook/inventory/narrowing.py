"""One source's mapping serves all its methods, so each is spared what only another takes."""

from collections.abc import Callable, Sequence
from typing import Any

from burnbook.activity.mapping import FileMapping
from burnbook.errors import InputError, Location
from burnbook.knowledge.documents import located
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.method import Method
from burnbook.runs.side_files import Allowed
from burnbook.runs.supplements.joins import NO_INPUT


def _input(method: Method, spelling: str) -> str | None:
    name = method._records.validator.input_named(spelling)
    return name if name in method._graph.inputs else None


def _without(mapping: located.Mapping, is_foreign: Callable[[str], bool]) -> located.Mapping:
    own = _copy(mapping, lambda key: True)
    for key in own.keys() & {"columns", "set"}:
        own[key] = _copy(own[key], lambda name: not is_foreign(name))
    return own


def _copy(mapping: located.Mapping, keeps: Callable[[str], bool]) -> located.Mapping:
    own = located.Mapping(mapping.location)
    for key in filter(keeps, mapping):
        own.put(key, mapping[key], mapping.at(key))
    return own


def narrowed(
    mapping: FileMapping, method: Method, methods: Sequence[Method], allowed: Allowed
) -> FileMapping:
    """A name that no method takes stays, to be refused."""

    def is_foreign_to(one: Method) -> Callable[[str], bool]:
        def claim(method: Method, name: str) -> int:
            """An input's own name counts for more than an alias."""
            return bool(_input(method, name)) + (name in method._graph.inputs)

        return lambda name: claim(one, name) < max(claim(other, name) for other in methods)

    def gives_nothing(join: located.Mapping, one: Method) -> bool:
        try:
            alone = {"join": [_without(join, is_foreign_to(one))]}
            return not one._job([_as_mapping(alone)], allowed).joins[0].inputs
        except InputError as error:
            return error.problems[0].code == NO_INPUT

    is_foreign = is_foreign_to(method)
    own = _without(mapping.data, is_foreign)
    columns = {
        name: _column_of(mapping, name) for name in mapping.section("columns") if is_foreign(name)
    }
    if "by" in own:
        labels = (columns.get(name, name) for name in mapping.by)
        given = mapping.section("set")
        own["by"] = [name for name in labels if not (is_foreign(name) and name in given)]
    if "where" in own:
        own["where"] = located.located(
            {columns.get(name, name): test for name, test in own["where"].items()}, own.at("where")
        )
    if "cover" in own and is_foreign(own["cover"].get("as", "")):
        own["cover"] = _copy(own["cover"], lambda key: key != "as")
    if "join" in own:
        own["join"] = [
            _without(join, is_foreign)
            for join in own["join"]
            if not gives_nothing(join, method) or all(gives_nothing(join, one) for one in methods)
        ]
    return FileMapping(_located(own))


def _column_of(mapping: FileMapping, name: str) -> str:
    written = mapping.section("columns")[name]
    return str((written.get("column") if isinstance(written, dict) else written) or name)


def _as_mapping(keys: dict[str, Any]) -> located.Mapping:
    mapping = located.Mapping(Location())
    mapping.update(keys, format=FORMAT)
    return _located(mapping)


def _located(mapping: located.Mapping) -> located.Mapping:
    """Plain lists become those of a document, and their items keep their places."""
    for key, items in mapping.items():
        if type(items) is list:
            mapping[key] = located.Sequence(mapping.at(key))
            for item in items:
                mapping[key].put(item, mapping.at(key))
    return mapping


def own_uncertainty(
    errors: dict[str, str], method: Method, methods: Sequence[Method]
) -> dict[str, str]:
    def reads(one: Method, name: str) -> bool:
        return _input(one, name) in one._graph.in_formulas

    return {
        name: text
        for name, text in errors.items()
        if reads(method, name) or not any(reads(one, name) for one in methods)
    }
