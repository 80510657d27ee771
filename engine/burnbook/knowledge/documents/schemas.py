"""Validation against the JSON Schemas, reworded for people who have never seen one."""

import json
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from burnbook.errors import Location, Problem, listing, quoted, suggest
from burnbook.knowledge.documents.located import Mapping, Sequence
from burnbook.support.cache import cached

FORMAT = 1

KeyPath = tuple[str | int, ...]

_TYPE_WORDS = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "object": "keys and values",
    "array": "a list",
    "null": "null",
}


def validate(document: Mapping, schema: str, problems: list[Problem]) -> set[KeyPath]:
    """Report every breach, and return the paths of the parts too broken to read further.

    An unknown key is reported and removed, so that the rest of its part is still checked.
    """
    if isinstance(version := document.get("format"), int) and version > FORMAT:
        message = f"the file is in format {version}; this Burnbook reads format {FORMAT}"
        problems.append(Problem("format", message, "Upgrade Burnbook.", document.at("format")))
        return {()}
    broken: set[KeyPath] = set()
    # jsonschema is slow to import, so until it is needed anyway the cache may know the verdict.
    if "jsonschema" not in sys.modules and cached(
        ("valid", schema, document), lambda: _validator(schema).is_valid(document)
    ):
        return broken
    for error in list(_validator(schema).iter_errors(document)):
        path = tuple(error.absolute_path)
        if error.validator == "additionalProperties":
            problems.extend(_remove_unknown_keys(error, path, schema))
            continue
        if (
            error.instance is None
            and path
            and str(path[-1]).isdigit()
            and isinstance(path[-1], str)
        ):
            message = f"{_name(path[:-1])} has a stray {quoted(path[-1])}"
            problems.append(
                Problem("schema", message, _comma_cure(path[-1]), _locate(document, path))
            )
            holder: Any = document
            for key in path[:-1]:
                holder = holder[key]
            del holder[path[-1]]
            continue
        if "propertyNames" in error.schema_path:
            path += (error.instance,)
        broken.add(path)
        problems.append(Problem("schema", *_reword(error, path), _locate(document, path)))
    return broken


def editor_comment(name: str) -> str:
    """The first line of a file, which tells an editor where the installed schema is."""
    path = Path(str(files("burnbook_schemas") / f"{name}.schema.json"))
    return f"# yaml-language-server: $schema={path.as_uri()}\n"


@cache
def read_schema(name: str) -> dict[str, Any]:
    text = (files("burnbook_schemas") / f"{name}.schema.json").read_text(encoding="utf-8")
    schema: dict[str, Any] = json.loads(text)
    return schema


@cache
def _validator(name: str) -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(_inlined(read_schema(name), name))


def _inlined(part: Any, name: str) -> Any:
    """The schema with each $ref replaced by its target, which validates several times faster."""
    if isinstance(part, list):
        return [_inlined(item, name) for item in part]
    if not isinstance(part, dict):
        return part
    rest = {key: _inlined(value, name) for key, value in part.items() if not key.startswith("$")}
    if "$ref" not in part:
        return rest
    file, pointer = part["$ref"].split("#/")
    return rest | _target(file.removesuffix(".schema.json") or name, pointer)


@cache
def _target(name: str, pointer: str) -> Any:
    part = read_schema(name)
    for key in pointer.split("/"):
        part = part[key]
    return _inlined(part, name)


def _remove_unknown_keys(error: Any, path: KeyPath, schema: str) -> Iterator[Problem]:
    allowed, mapping = error.schema["properties"], error.instance
    for key in [key for key in mapping if key not in allowed]:
        code, cure = "unknown-key", suggest(key, allowed, "Allowed here")
        if homes := _homes(schema).get(key):
            code = "misplaced-key"
            cure = f"It belongs in {' or '.join(homes[:3])}: check the indentation. {cure}"
        elif mapping[key] is None:
            cure = _comma_cure(key)
        yield Problem(code, f"{quoted(key)} is not allowed in {_name(path)}", cure, mapping.at(key))
        del mapping[key]


def _comma_cure(stray_key: str) -> str:
    """Inside braces a comma starts a new key, which is what a key without a value suggests."""
    if re.fullmatch(r"\d+(?:\.\d+)?(?: ?[^\W\d][\w/]*| ?%)?", stray_key):
        return "Write decimals with a point and thousands without a comma: 1200.5."
    return "Inside { }, put quotes round a formula or any text that holds a comma."


@cache
def _homes(schema: str) -> dict[str, list[str]]:
    """For each key, the titles of the parts that allow it."""
    homes: dict[str, list[str]] = {}
    whole = read_schema(schema)
    for part in (whole, *whole.get("$defs", {}).values()):
        for key in part.get("properties", ()) if "title" in part else ():
            homes.setdefault(key, []).append(part["title"])
    return homes


def _reword(error: Any, path: KeyPath) -> tuple[str, str]:
    rule, wanted, found = error.validator, error.validator_value, error.instance
    name, about = _name(path), error.schema.get("description", "See the language reference.")
    if rule == "required":
        missing = next(key for key in wanted if repr(key) in error.message)
        about = error.schema.get("properties", {}).get(missing, {}).get("description", "")
        return f"{name} has no '{missing}'", f"Add it. {about}".strip()
    if rule == "type":
        kinds = [wanted] if isinstance(wanted, str) else wanted
        words = " or ".join(_TYPE_WORDS[kind] for kind in kinds)
        if "string" in kinds and isinstance(found, int | float):
            about = "Put quotes round it."
        return f"{name} must be {words}, but is {_shown(found)}", about
    if rule in ("enum", "const"):
        choices = [str(choice) for choice in (wanted if rule == "enum" else [wanted])]
        return f"{name} cannot be {_shown(found)}", suggest(str(found), choices, "Allowed")
    if rule in ("oneOf", "anyOf"):
        keys = listing(option["required"][0] for option in wanted)
        return f"{name} needs {'exactly ' * (rule == 'oneOf')}one of: {keys}", about
    if rule == "dependentRequired":
        return f"in {name}, {error.message.replace('is a dependency of', 'must go with')}", about
    if rule in ("minItems", "minProperties", "maxItems"):
        bound = "at most" if rule == "maxItems" else "at least"
        return f"{name} has {len(found)} items, and needs {bound} {wanted}", about
    if rule == "uniqueItems":
        return f"{name} repeats an item", "Remove the repeat."
    return f"{name} cannot be {_shown(found)}", about


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "keys and values" if isinstance(value, dict) else "a list"
    return "empty" if value is None else quoted(value)


def _name(path: KeyPath) -> str:
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).removeprefix(".") or "the file"


def _locate(document: Mapping, path: KeyPath) -> Location:
    part: Any = document
    where = document.location
    for key in path:
        if not isinstance(part, Mapping | Sequence) or (isinstance(part, dict) and key not in part):
            break
        holder: Any = part
        where, part = holder.at(key), holder[key]
    return where
