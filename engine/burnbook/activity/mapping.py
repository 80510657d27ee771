"""How to read an activity file: a YAML mapping, flags that amount to one, or both."""

from collections.abc import Mapping as AnyMapping
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from burnbook.errors import InputError, Location, Problem, RulesetError
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import Mapping, located

MappingSource = str | PathLike[str] | AnyMapping[str, Any]


@dataclass(frozen=True)
class FileMapping:
    """The validated keys of schemas/mapping.schema.json."""

    data: Mapping

    def get(self, key: str) -> Any:
        return self.data.get(key)

    def section(self, key: str) -> dict[str, Any]:
        section: dict[str, Any] = self.data.get(key, {})
        return section

    def place(self, *keys: str) -> Location | None:
        """Where a key is written; None for one that came from a flag."""
        part: Any = self.data
        where = None
        for key in keys:
            if isinstance(part, Mapping) and key in part:
                where, part = part.at(key), part[key]
        return where if where and where.file else None

    @property
    def by(self) -> list[str]:
        return [str(name) for name in self.data.get("by", ())]

    def side_files(self) -> dict[str, Location]:
        """The other files that it names, each with the place where it does."""
        named = [(one, "file") for one in self.data.get("join", ())]
        named += [(self.data["cover"], "raster")] if "cover" in self.data else []
        return {holder[key]: holder.at(key) for holder, key in named}

    def to_yaml(self) -> str:
        from burnbook.knowledge.documents.yaml_files import to_yaml

        return to_yaml(self.data)


def read_mapping(given: MappingSource | Sequence[MappingSource] | None) -> FileMapping:
    """Files and dictionaries, each overriding those before it key by key."""
    merged = Mapping(Location())
    merged["format"] = schemas.FORMAT
    problems: list[Problem] = []
    for source in filter(
        None, [given] if isinstance(given, str | PathLike | AnyMapping) else given or ()
    ):
        try:
            if isinstance(source, Mapping):
                document = source
            elif isinstance(source, AnyMapping):
                document = located({"format": schemas.FORMAT, **source})
            else:
                from burnbook.knowledge.documents.yaml_files import read_document

                document = read_document(Path(source), problems)
        except RulesetError as error:
            raise InputError(*error.problems) from None
        if not schemas.validate(document, "mapping", problems):
            _merge(merged, document)
    if "wide" in merged and "long" in merged:
        problems.append(
            Problem("schema", "a file cannot be both wide and long", "Keep one.", merged.at("long"))
        )
    for holder in (merged, *merged.get("join", ())):
        for years in filter(None, (holder.get("years"), holder.get("fill", {}).get("years"))):
            problems += backward_years(years)
    if problems:
        raise InputError(*problems)
    return FileMapping(merged)


def backward_years(years: Mapping) -> list[Problem]:
    message = f"the years run backwards, from {years['from']} to {years['to']}"
    fault = Problem("bad-years", message, "Swap them.", years.location)
    return [fault] * (years["from"] > years["to"])


def _merge(merged: Mapping, document: Mapping) -> None:
    for key, value in document.items():
        if key in ("columns", "set", "where"):
            merged.setdefault(key, Mapping(Location()))
            for name, part in value.items():
                earlier = merged[key].get(name)
                if key == "columns" and earlier is not None and part is not None:
                    part = located({**column_keys(earlier), **column_keys(part)})
                elif key == "where" and earlier is not None:
                    part = _joined_tests(earlier, part)
                merged[key].put(name, part, value.at(name))
        else:
            merged.put(key, value, document.at(key))


def column_keys(written: Any) -> dict[str, Any]:
    return written if isinstance(written, dict) else {"column": written}


def where_keys(written: Any) -> dict[str, list[Any]]:
    """A column's test as the values under `is` and under `not`."""
    keys = written if isinstance(written, dict) else {"is": written}
    return {key: one if isinstance(one, list) else [one] for key, one in keys.items()}


def _joined_tests(earlier: Any, later: Any) -> Any:
    """What is left out stays left out, unless it is now asked for."""
    first, second = where_keys(earlier), where_keys(later)
    without = [one for one in first.get("not", ()) if one not in second.get("is", ())]
    joined = first | second | {"not": list(dict.fromkeys([*without, *second.get("not", ())]))}
    return located({key: one for key, one in joined.items() if one}) if joined["not"] else later
