"""The form for a national value, as a change in a pack."""

from typing import Any

from werkzeug.datastructures import MultiDict

from burnbook import types
from burnbook_web.errors import Refusal
from burnbook_web.fields import number, whole

_NOTATION_KEYS = ("NE", "NA", "NO", "IE", "C")


def read_change(form: MultiDict[str, str], ruleset: str, table: types.TableData) -> types.Document:
    text = {key: value.strip() for key, value in form.items() if value.strip()}
    for key, cure in (("source", "Say where it is published."), ("reason", "Say why it is used.")):
        if key not in text:
            raise Refusal(422, "missing-key", f"the {key} is missing", cure, key)
    names = [column["name"] for column in table["columns"]]
    cells = {name: _cell(text, name) for name in names if f"value:{name}" in text}
    if not cells:
        raise Refusal(422, "missing-key", "no value is given", "Give one.", f"value:{names[0]}")
    change: types.Document = {"ruleset": ruleset}
    if table["keys"]:
        if "row" not in text:
            raise Refusal(422, "missing-key", "the row has no name", "Give it one.", "row")
        change |= {"table": table["name"], "add_row" if "new" in text else "row": text["row"]}
        if aliases := _split(text.get("aliases", ""), ";"):
            change["aliases"] = aliases
        change["set"] = cells
    else:
        change |= {"constant": table["name"], "set": cells[names[0]]}
    if years := {end: whole(text[end], end, 1000, 9999) for end in ("from", "to") if end in text}:
        change["years"] = years
    if "where" in text or "among" in text:
        if not (text.get("where", "").isidentifier() and "among" in text):
            cure = "Give a column's name, such as region, and its values."
            raise Refusal(422, "usage", "the limit on rows is not whole", cure, "where")
        change["where"] = {text["where"]: _split(text["among"], ",")}
    return change | {"source": text["source"], "reason": text["reason"]}


def _split(text: str, separator: str) -> list[str]:
    return list(filter(None, map(str.strip, text.split(separator))))


def _cell(text: dict[str, str], name: str) -> types.Document:
    if (value := text[f"value:{name}"]) in _NOTATION_KEYS:
        return {"notation": value, "reason": text["reason"]}
    cell: types.Document = {"value": number(value, f"value:{name}")}
    if f"unit:{name}" in text:
        cell["unit"] = text[f"unit:{name}"]
    ends = (f"low:{name}", f"high:{name}")
    if given := [number(text[end], ends[0]) for end in ends if end in text]:
        if len(given) < len(ends):
            message = "the interval has only one end"
            raise Refusal(422, "bad-interval", message, "Give both, or neither.", ends[0])
        cell["interval"] = given
    return cell


def with_change(pack: types.Document, change: types.Document) -> types.Document:
    """The pack, with this change in place of any for the same cells in the same rows."""
    changes, change = [], dict(change)
    for earlier in pack["changes"]:
        if _extent(earlier) != _extent(change) or "add_row" in change:
            changes.append(earlier)
        elif "table" in change:
            if left := {
                name: one for name, one in earlier["set"].items() if name not in change["set"]
            }:
                changes.append(earlier | {"set": left})
            elif "add_row" in earlier:
                change |= {
                    key: earlier[key] for key in ("add_row", "aliases", "title") if key in earlier
                }
                del change["row"]
    columns = dict.fromkeys(change.get("where", ())) | pack.get("columns", {})
    return pack | ({"columns": columns} if columns else {}) | {"changes": [*changes, change]}


def row_of(change: types.Document) -> list[str]:
    row = change.get("row", change.get("add_row", []))
    return [str(part) for part in row] if isinstance(row, list) else _split(str(row), ",")


def _extent(change: types.Document) -> list[Any]:
    keys = ("ruleset", "table", "constant", "years", "where")
    return [row_of(change), *(change.get(key) for key in keys)]
