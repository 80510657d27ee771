"""The mapping that a filled form amounts to, and the questions that it leaves open."""

from dataclasses import dataclass
from typing import Any

from burnbook import types
from burnbook_web.fields import mapping_in, with_point
from burnbook_web.pages.files.drafts import Form
from burnbook_web.pages.files.mapping_form import (
    COMPANIONS,
    EMPTY_CELL,
    LEAVE_OUT,
    OWN_KINDS,
    spelling,
)


@dataclass(frozen=True)
class Question:
    """The template has the words for each kind."""

    kind: str
    column: str = ""
    role: str = ""


def read_form(form: Form) -> tuple[types.Document, list[Question]]:
    """What is in question is left out of the mapping."""
    reader = _Reader(form)
    return reader.mapping(), reader.questions


class _Reader:
    def __init__(self, form: Form) -> None:
        self.form, self.questions = form, list[Question]()
        self.where: dict[str, dict[str, list[str]]] = {}
        self.roles: dict[str, list[str]] = {}
        for column, role in self.under("role").items():
            self.roles.setdefault(role, []).append(column)

    def under(self, prefix: str) -> dict[str, str]:
        fields = self.form.items()
        return {
            key[len(prefix) + 1 :]: one.strip()
            for key, one in fields
            if key.startswith(f"{prefix}:") and one.strip()
        }

    def only(self, role: str) -> str | None:
        columns = self.roles.get(role, [])
        if len(columns) > 1:
            self.questions.append(Question("twice", ", ".join(columns), role))
        return columns[0] if len(columns) == 1 else None

    def mapping(self) -> types.Document:
        form, mapping, columns = self.form, spelling(self.form), dict[str, Any]()
        for part in map(mapping_in, form.getlist("keep")):
            columns |= part.pop("columns", {})
            mapping |= part
        columns |= self.columns()
        mapping |= {
            key: layout for key, layout in (("wide", self.wide()), ("long", self.long())) if layout
        }
        wide, long = mapping.get("wide", {}), mapping.get("long", {})
        laid_out = (wide.get("values"), wide.get("as"), *long.get("inputs", {}).values())
        # An input whose column was switched off would otherwise be found again by its name.
        columns |= {
            name: None for name in form.getlist("read") if name not in (*columns, *laid_out)
        }
        self.filters()
        mapping |= {
            "columns": columns,
            "set": {
                name: with_point(value)
                for name, value in self.under("set").items()
                if name not in laid_out and not columns.get(name)
            },
            "where": self.where,
            "by": list(dict.fromkeys(form.getlist("by"))),
            "id": form.get("id"),
            "keep_totals": "keep_totals" in form,
        }
        return {key: value for key, value in mapping.items() if value}

    def columns(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name in (role[6:] for role in self.roles if role.startswith("input:")):
            if (column := self.only(f"input:{name}")) is None:
                continue
            meanings = self.under(f"means:{name}")
            for text in (text for text, meaning in meanings.items() if meaning == LEAVE_OUT):
                self.where.setdefault(column, {}).setdefault("not", []).append(text)
            keys = {
                "column": column,
                "unit": self.form.get(f"unit:{column}", "").strip(),
                "hemisphere": name in ("latitude", "longitude") and self.form.get(f"side:{column}"),
                "rename": {text: one for text, one in meanings.items() if one != LEAVE_OUT},
                **{key: self.only(f"{role}:{name}") for key, role in COMPANIONS.items()},
            }
            keys = {key: value for key, value in keys.items() if value}
            found[name] = keys if len(keys) > 1 else column
        for role, columns in self.roles.items():
            kind, _, name = role.partition(":")
            if kind in COMPANIONS.values() and f"input:{name}" not in self.roles:
                self.questions.append(Question("alone", columns[0], f"input:{name}"))
        return found

    def wide(self) -> types.Document | None:
        roles = [role for role in self.roles if role.startswith("wide:") and role.count(":") > 1]
        if len(roles) > 1 or (not roles and "whole" in self.roles):
            self.questions.append(Question("mixed" if roles else "no-shares"))
        if len(roles) != 1:
            return None
        (_, values, kind), meanings = roles[0].split(":", 2), {}
        for column in self.roles[roles[0]]:
            if meaning := self.form.get(f"meaning:{column}", "").strip() or (
                column if kind == OWN_KINDS else ""
            ):
                meanings[column] = meaning
            elif kind == "year" and column in self.form.getlist("years"):
                meanings[column] = "".join(filter(str.isdecimal, column))[:4]
            else:
                self.questions.append(Question("meaning", column, kind))
        # So that next year's file, with one more column, is read whole.
        is_every_year = kind == "year" and list(meanings) == self.form.getlist("years")
        is_every_year &= all(year in column for column, year in meanings.items())
        wide = {"values": values, "as": kind, "columns": "years" if is_every_year else meanings}
        more = {"unit": self.form.get("wide_unit", "").strip(), "share_of": self.only("whole")}
        return wide | {key: value for key, value in more.items() if value} if meanings else None

    def long(self) -> types.Document | None:
        if not any(role.startswith("long:") for role in self.roles):
            return None
        long: types.Document = {
            key: self.only(f"long:{key}") for key in ("quantity", "value", "unit")
        }
        long |= {"inputs": self.under("quantity"), "keys": self.form.getlist("key")}
        if missing := [key for key in ("quantity", "value", "inputs") if not long[key]]:
            self.questions.append(Question("long", role=f"long:{missing[0]}"))
            return None
        return {key: value for key, value in long.items() if value}

    def filters(self) -> None:
        parts = (self.form.getlist(f"where-{part}") for part in ("column", "test", "value"))
        for column, test, value in zip(*parts, strict=False):
            if column and value.strip():
                values = self.where.setdefault(column, {}).setdefault(test, [])
                values.append("" if value.strip() == EMPTY_CELL else value.strip())
            elif column or value.strip():
                self.questions.append(Question("filter", column or value))
