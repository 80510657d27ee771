"""A mapping as the fields of a form, and back. Keys that have no field are carried along."""

from typing import Any

from werkzeug.datastructures import MultiDict

from burnbook import types
from burnbook_web.errors import Refusal
from burnbook_web.fields import whole

_PLAIN = ("sheet", "decimal", "dates", "encoding")


def _keys(column: Any) -> types.Document:
    return column if isinstance(column, dict) else {} if column is None else {"column": column}


def to_fields(mapping: types.Document) -> MultiDict[str, str]:
    fields: MultiDict[str, str] = MultiDict()
    for key in (key for key in (*_PLAIN, "header_row", "keep_totals") if mapping.get(key)):
        fields[key] = str(mapping[key])
    for name, column in mapping.get("columns", {}).items():
        keys = _keys(column)
        fields[f"column:{name}"], fields[f"unit:{name}"] = (
            str(keys.get(key, "")) for key in ("column", "unit")
        )
        fields[f"rename:{name}"] = _lines(keys.get("rename", {}))
    for name, value in mapping.get("set", {}).items():
        fields[f"set:{name}"] = str(value)
    fields["where"], fields["wide_unit"] = (
        _lines(mapping.get("where", {})),
        mapping.get("wide", {}).get("unit", ""),
    )
    fields.setlist("by", [str(name) for name in mapping.get("by", ())])
    return fields


def from_fields(
    form: MultiDict[str, str], earlier: types.Document, inputs: list[str], read: set[str]
) -> types.Document:
    """`read` are the inputs that the form showed with a column, which emptying switches off."""
    text = {key: value.strip() for key, value in form.items()}
    mapping: types.Document = earlier | {key: text.get(key) for key in _PLAIN}
    mapping["header_row"] = text.get("header_row") and whole(text["header_row"], "header_row", 1)
    mapping |= {"keep_totals": "keep_totals" in text, "by": list(dict.fromkeys(form.getlist("by")))}
    mapping["where"] = {}
    for column, value in _pairs(text, "where"):
        tests = mapping["where"].setdefault(column.removesuffix("!").strip(), {})
        tests.setdefault("not" if column.endswith("!") else "is", []).append(value)
    for column, tests in mapping["where"].items():
        mapping["where"][column] = tests if "not" in tests else tests["is"]
    mapping["set"] = {name: text[f"set:{name}"] for name in inputs if text.get(f"set:{name}")}
    columns = earlier.get("columns", {})
    mapping["columns"] = {}
    for name in inputs:
        keys = _keys(columns.get(name)) | {
            key: text.get(f"{key}:{name}") for key in ("column", "unit")
        }
        keys = {
            key: value
            for key, value in (keys | {"rename": dict(_pairs(text, f"rename:{name}"))}).items()
            if value
        }
        if "column" not in keys and (name in read or columns.get(name, "") is None):
            mapping["columns"][name] = None
        elif keys:
            mapping["columns"][name] = keys
    if "wide" in mapping:
        wide = mapping["wide"] | {"unit": text.get("wide_unit")}
        mapping["wide"] = {key: value for key, value in wide.items() if value}
    if "plain_layout" in text:
        mapping |= {"wide": None, "long": None}
    return {key: value for key, value in mapping.items() if value}


def _lines(pairs: types.Document) -> str:
    return "\n".join(
        f"{left} {'!=' if test == 'not' else '='} {one}"
        for left, tests in pairs.items()
        for test, right in (tests if isinstance(tests, dict) else {"is": tests}).items()
        for one in (right if isinstance(right, list) else [right])
    )


def _pairs(text: dict[str, str], field: str) -> list[tuple[str, str]]:
    lines = [line.partition("=") for line in text.get(field, "").splitlines() if line.strip()]
    if not all(left.strip() and equals for left, equals, _ in lines):
        raise Refusal(422, "usage", "a line has no = in it", "Write one pair on each line.", field)
    return [(left.strip(), right.strip()) for left, _, right in lines]
