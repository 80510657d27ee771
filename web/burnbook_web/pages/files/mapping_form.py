"""A mapping as the fields of a form that goes column by column.

Each column has a `role:NAME`, such as `input:area`, `time:start` or `wide:area:biome`, and that
role's details. What the form has no field for is carried along under `keep`.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

from burnbook import types
from burnbook_web.fields import set_all, whole
from burnbook_web.pages.files.drafts import Form

SPELLING = ("sheet", "header_row", "encoding", "decimal", "dates", "missing")
COMPANIONS = {"time": "time", "unit_column": "units", "share": "share"}  # each key, with its role
LEAVE_OUT = "-"  # as the meaning of a class
EMPTY_CELL = "∅"
OWN_KINDS = "land type"  # what the headings of a wide table give, where no input has it

Answers = Sequence[tuple[str, str]]

_IN_FIELDS = {
    *SPELLING,
    "format",
    "title",
    "keep_totals",
    "id",
    "by",
    "set",
    "where",
    "columns",
    "wide",
    "long",
}
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(:\d\d)?")


def read_as(form: Form) -> str:
    """What decides which columns a file has."""
    return "|".join(form.get(key, "").strip() for key in SPELLING[:3])


def spelling(form: Form) -> types.Document:
    keys: types.Document = {key: text for key in SPELLING if (text := form.get(key, "").strip())}
    if "header_row" in keys:
        keys["header_row"] = whole(keys["header_row"], "header_row", 1)
    if "missing" in keys:
        keys["missing"] = [text.strip() for text in keys["missing"].split(";") if text.strip()]
    return keys


def is_amount(rule: types.InputData) -> bool:
    return rule["kind"] == "quantity" and not rule.get("context")


def roles(method: types.MethodData) -> list[tuple[str, list[str]]]:
    """What a column can be, in groups."""
    inputs = method["inputs"]
    amounts = [one["name"] for one in inputs if is_amount(one) and one.get("unit") != "1"]
    kinds = [one["name"] for one in inputs if "classes" in one] + ["year", OWN_KINDS]
    return [
        ("inputs", [f"input:{one['name']}" for one in inputs if not one.get("context")]),
        ("wide", [f"wide:{name}:{kind}" for name in amounts for kind in kinds] + ["whole"]),
        (
            "context",
            [f"input:{one['name']}" for one in inputs if one.get("context")]
            + [f"time:{one['name']}" for one in inputs if one["kind"] == "time"],
        ),
        ("companions", [f"{role}:{name}" for name in amounts for role in ("share", "units")]),
        ("long", ["long:quantity", "long:value", "long:unit"]),
    ]


class _Filler:
    def __init__(self, form: Form, seen: types.InspectionData) -> None:
        self.form, self.seen = form, seen
        self.names = {
            text: one["name"]
            for one in seen["columns"]
            for text in (one["name"], *one["mapped_as"])
        }

    def assign(self, roles: dict[object, str]) -> bool:
        """All or none, as a column has one role."""
        names = {self.names.get(str(column)): role for column, role in roles.items()}
        is_free = all(
            name and self.form.get(f"role:{name}", "") in ("", role) for name, role in names.items()
        )
        if is_free := is_free and len(names) == len(roles):
            for name, role in names.items():
                self.form[f"role:{name}"] = role
        return is_free

    def put(self, field: str, column: object, value: object) -> None:
        if value is not None and not self.form.get(key := f"{field}:{self.names[str(column)]}"):
            self.form[key] = str(value)

    def column(self, name: str, written: Any) -> bool:
        keys = written if isinstance(written, dict) else {"column": written}
        others = {keys[key]: f"{role}:{name}" for key, role in COMPANIONS.items() if key in keys}
        if "column" not in keys or not self.assign({keys["column"]: f"input:{name}"} | others):
            return False
        is_assumed = any(
            one["input"] == name and one["unit_basis"] == "assumed" for one in self.seen["inputs"]
        )
        self.put(
            "unit", keys["column"], None if is_assumed else keys.get("unit")
        )  # so that the run warns
        self.put("side", keys["column"], keys.get("hemisphere"))
        for text, meaning in keys.get("rename", {}).items():
            self.form[f"means:{name}:{text}"] = str(meaning)
        return True

    def wide(self, wide: types.Document) -> bool:
        meanings = wide["columns"]
        if meanings == "years":
            meanings = {one["name"]: one["year"] for one in self.seen["columns"] if "year" in one}
        elif isinstance(meanings, list):
            meanings = {column: column for column in meanings}
        roles = dict.fromkeys(meanings, f"wide:{wide['values']}:{wide['as']}")
        if not self.assign(roles | ({wide["share_of"]: "whole"} if "share_of" in wide else {})):
            return False
        for column, meaning in meanings.items():
            self.put("meaning", column, meaning)
        self.form["wide_unit"] = self.form.get("wide_unit") or str(wide.get("unit", ""))
        return True

    def long(self, long: types.Document) -> bool:
        roles = {long[key]: f"long:{key}" for key in ("quantity", "value", "unit") if key in long}
        if not self.assign(roles):
            return False
        for column in long.get("keys", ()):
            if (name := self.names.get(str(column), str(column))) not in self.form.getlist("key"):
                self.form.add("key", name)
        for text, name in long["inputs"].items():
            self.form[f"quantity:{text}"] = name
        return True

    def others(self, mapping: types.Document) -> None:
        form, names = self.form, self.names
        form.update(
            {
                f"set:{name}": str(one).lower() if isinstance(one, bool) else str(one)
                for name, one in mapping.get("set", {}).items()
            }
        )
        set_all(form, "by", [names.get(str(one), str(one)) for one in mapping.get("by", ())])
        form["id"] = names.get(str(mapping.get("id", "")), str(mapping.get("id", "")))
        if mapping.get("keep_totals"):
            form["keep_totals"] = "yes"
        for column, tests in mapping.get("where", {}).items():
            for test, values in (tests if isinstance(tests, dict) else {"is": tests}).items():
                for value in values if isinstance(values, list) else [values]:
                    form.add("where-column", names.get(column, column))
                    form.add("where-test", test)
                    form.add("where-value", str(value) or EMPTY_CELL)
        for key in mapping.keys() - _IN_FIELDS:
            form.add("keep", json.dumps({key: mapping[key]}))


def fill(form: Form, seen: types.InspectionData, *, is_new: bool, is_given: bool) -> None:
    """Adds what the inspection found to what the form says, so that the form is all that is run."""
    mapping, filler, kept = seen["mapping"], _Filler(form, seen), []
    for key, take in (("wide", filler.wide), ("long", filler.long)):
        if key in mapping and not take(mapping[key]):
            kept.append({key: mapping[key]})
    for name, written in mapping.get("columns", {}).items():
        if written is not None and not filler.column(name, written):
            kept.append({"columns": {name: written}})
    if is_new:
        filler.others(mapping)
        for part in kept:
            form.add("keep", json.dumps(part))
        # A sheet that was found by its columns is left to be found so next year too.
        for key in (key for key in SPELLING[not is_given :] if key in mapping):
            form[key] = "; ".join(map(str, mapping[key] if key == "missing" else [mapping[key]]))
    set_all(form, "read", [*form.getlist("read"), *mapping.get("columns", {})])
    set_all(form, "years", [one["name"] for one in seen["columns"] if "year" in one])
    form["read-as"] = read_as(form)


def guess_dates(form: Form, seen: types.InspectionData) -> bool:
    """Where nothing gives the year, the first column of dates is offered as the start."""
    if (
        any(one["input"] in ("year", "start") for one in seen["inputs"])
        or "start" not in seen["candidates"]
    ):
        return False
    names = [one["name"] for one in seen["columns"]]
    at = names.index(seen["candidates"]["start"][0]["heading"])
    form[f"role:{names[at]}"], form["guessed"] = "input:start", names[at]
    for after in seen["columns"][at + 1 : at + 2]:
        if after["sample"] and all(map(_TIME_OF_DAY.fullmatch, after["sample"])):
            form[f"role:{after['name']}"] = "time:start"
    return True


def note_changes(form: Form, saved: Answers, seen: types.InspectionData) -> None:
    """The columns that have come and gone since a mapping was saved with these answers."""
    before = {key[5:]: role for key, role in saved if key.startswith("role:")}
    names = [one["name"] for one in seen["columns"]]
    set_all(form, "new", (name for name in names if before and name not in before))
    set_all(form, "lost", (name for name, role in before.items() if role and name not in names))


def restore(form: Form, saved: Answers) -> None:
    """As much of a saved mapping as this file has columns for."""
    lost = [f"role:{name}" for name in form.getlist("lost")]
    form.update([(key, value) for key, value in saved if key not in lost])
    form["read-as"] = read_as(form)
