"""The OpenAPI document, and request bodies checked against it."""

import json
from functools import cache
from importlib.resources import files
from typing import Any, NoReturn

import yaml
from flask import Response, request
from jsonschema import Draft202012Validator, ValidationError

import burnbook
from burnbook_web import limits
from burnbook_web.errors import Refusal
from burnbook_web.rendering import json_response, link


@cache
def _document() -> dict[str, Any]:
    return dict(yaml.safe_load((files(__package__) / "openapi.yaml").read_bytes()))


def openapi() -> Response:
    base = link("api_openapi").removesuffix("/openapi.json")
    return json_response(_whole_document() | {"servers": [{"url": base}]})


@cache
def _whole_document() -> dict[str, Any]:
    """With the schemas of our files in it, and in the places that name one under `x-schema`."""

    def linked(part: Any, own: str) -> Any:
        if isinstance(part, list):
            return [linked(one, own) for one in part]
        if not isinstance(part, dict):
            return part
        if isinstance(name := part.get("x-schema"), str):
            return {"$ref": f"#/components/schemas/{name}-file"}
        made = {key: linked(one, own) for key, one in part.items() if key != "$schema"}
        if own and isinstance(target := part.get("$ref"), str):
            file, _, pointer = target.partition("#")
            made["$ref"] = f"#/components/schemas/{file.partition('.')[0] or own}-file{pointer}"
        return made

    document: dict[str, Any] = linked(_document(), "")
    for name in ("ruleset", "pack", "mapping", "trace", "run", "inventory", "build"):
        schema = json.loads((files("burnbook_schemas") / f"{name}.schema.json").read_bytes())
        if name == "mapping":  # only a file must state its format
            schema.pop("required")
        document["components"]["schemas"][f"{name}-file"] = linked(schema, name)
    return document


@cache
def _validator(schema: str) -> Draft202012Validator:
    return Draft202012Validator(_document()["components"]["schemas"][schema])


def body(schema: str) -> dict[str, Any]:
    if not request.is_json:
        cure = "Send the header Content-Type: application/json."
        raise Refusal(415, "unsupported-media-type", "the body is not marked as JSON", cure)
    return parsed(request.get_data(), schema)


def parsed(text: str | bytes, schema: str) -> dict[str, Any]:
    try:
        data = json.loads(text, object_pairs_hook=_unique, parse_constant=_not_json)
        _check_values(data, limits.JSON_NESTING)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
        raise Refusal(400, "bad-json", f"the JSON cannot be read: {cause}") from None
    if (
        isinstance(data, dict)
        and isinstance(rows := data.get("rows"), list)
        and len(rows) > limits.BATCH_ROWS
    ):
        message = f"the batch has over {limits.BATCH_ROWS:,} rows"
        raise Refusal(413, "limit", message, "Split it, or upload it as a run.", "rows")
    if fault := next(_validator(schema).iter_errors(data), None):
        raise _refusal(fault)
    return dict(data)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """By default the last of two equal keys would win in silence."""
    if len(data := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return data


def _not_json(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a number")


def _check_values(data: Any, depth: int) -> None:
    if depth < 0:
        raise RecursionError
    if isinstance(data, str):
        data.encode()  # refuses half of a surrogate pair
    elif isinstance(data, dict | list):
        for part in (*data, *data.values()) if isinstance(data, dict) else data:
            _check_values(part, depth - 1)


def _refusal(fault: ValidationError) -> Refusal:
    path = [str(part) for part in fault.absolute_path]
    instance: Any = fault.instance
    schema: Any = fault.schema
    if fault.validator == "required":
        path.append(next(key for key in schema["required"] if key not in instance))
    elif fault.validator == "additionalProperties":
        path.append(next(key for key in instance if key not in schema["properties"]))
    message = fault.message if len(fault.message) < 200 else f"…{fault.message[-200:]}"
    return Refusal(422, "schema", message, "See openapi.json.", ".".join(path)[:200] or None)


def uncertainty_of(data: dict[str, Any]) -> burnbook.Uncertainty | bool:
    asked = data.get("uncertainty", False)
    return burnbook.Uncertainty(**asked) if isinstance(asked, dict) else bool(asked)
