"""The rows of one year's table: where each entry goes, and what each row comes to."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn

from burnbook.errors import InputError, Problem, listing, quoted
from burnbook.exports.crt.entries import Entry
from burnbook.exports.crt.figures import Sums, cells_of
from burnbook.knowledge.graph import Graph
from burnbook.language.values import fold_name, format_value

_NOT_NAMED = "Not specified"


@dataclass(eq=False)
class Row:
    label: str
    about: Mapping[str, Any] = field(default_factory=dict)  # its entry in the layout
    children: list["Row"] = field(default_factory=list)
    number: int = 0
    ours: Sums | None = None
    theirs: Sums = field(default_factory=Sums)  # what the workbook held

    def walk(self, depth: int = 0) -> Iterator[tuple["Row", int]]:
        yield self, depth
        for child in self.children:
            yield from child.walk(depth + 1)

    @property
    def is_touched(self) -> bool:
        return any(row.ours for row, _ in self.walk())

    def sums(self) -> Sums:
        if self.ours or not self.children:
            return self.ours or self.theirs
        return sum((child.sums() for child in self.children), Sums())

    def cells(self, table: Mapping[str, Any]) -> dict[str, float | str]:
        return cells_of(self.sums(), table, self.about.get("columns", table["columns"]))


class Tree:
    def __init__(self, table: Mapping[str, Any]) -> None:
        self.table, self.root = table, Row("")
        self.coded: dict[str, Row] = {}
        self.named: dict[str, Row] = {}  # the rows that a country adds, by folded label

    def add_coded(self, code: str, label: str) -> Row:
        about: Mapping[str, Any] = next(
            (one for one in self.table["rows"] if one["code"] == code), {}
        )
        parents = [one for one in self.coded if code.startswith(f"{one}.")]
        parent = self.coded[max(parents, key=len)] if parents else self.root
        parent.children.append(row := Row(label, about))
        self.coded[code] = row
        return row

    def add_named(self, parent: Row, label: str) -> Row:
        parent.children.append(row := Row(label))
        self.named.setdefault(_plain(label), row)
        return row

    def place(self, entry: Entry, *, may_add: bool) -> None:
        row = self._own_row(entry, may_add=may_add) if "named_by" in self.table else None
        row = row or self._coded_row(entry)
        row.ours = entry.sums + (row.ours or Sums())

    def _listed(self, entry: Entry) -> Mapping[str, Any] | None:
        rows = (one for one in self.table["rows"] if "when" in one)
        return next((one for one in rows if one["when"].items() <= entry.classes.items()), None)

    def _coded_row(self, entry: Entry) -> Row:
        if about := self._listed(entry):
            return self._row(about["code"], entry)
        needed = {name for one in self.table["rows"] for name in one.get("when", ())}
        if lacking := sorted(needed - entry.classes.keys()):
            cure = f"Give it in the mapping, from a column or with set: {{{lacking[0]}: …}}."
            _refuse("missing-input", f"needs {listing(lacking)} for every row", cure, entry)
        given = ", ".join(f"{name} {format_value(one)}" for name, one in entry.classes.items())
        _refuse("missing-row", f"has no row for {given}", "Check the mapping.", entry)

    def _row(self, code: str, entry: Entry) -> Row:
        if code not in self.coded:
            _refuse("missing-row", f"has no row {code} in this workbook", "Insert it.", entry)
        return self.coded[code]

    def _own_row(self, entry: Entry, *, may_add: bool) -> Row | None:
        """None for a class that is printed in the table, under any name that is not another's."""
        kind, own = entry.classes.get(self.table["named_by"]), _plain(entry.own_name or "")
        rows, is_unnamed = self.table["rows"], kind is None or kind in self.table["unnamed"]
        is_other = own in self.named or any(own in one.get("names", ()) for one in rows)
        if self._listed(entry) and not is_other and not _printed(self.table, [own]):
            return None
        if own and (is_unnamed or is_other):
            labels = [str(entry.own_name)]
        else:
            labels = _names(self.table, entry.dossier.graph).get(kind or "", [kind or _NOT_NAMED])
        if about := _printed(self.table, [own, *labels]):
            return self._row(about["code"], entry)
        if row := next(filter(None, (self.named.get(_plain(one)) for one in labels)), None):
            return row
        parent, label = _group(self.table, labels) or (rows[-1], labels[0])
        if not may_add:
            cure = f"Insert a row with that label under {parent['code']}, or rename it in the file."
            _refuse("missing-row", f"has no row {quoted(label)} in this workbook", cure, entry)
        return self.add_named(self.coded[parent["code"]], label[0].upper() + label[1:])


def knows_classes(table: Mapping[str, Any], graph: Graph) -> bool:
    return any(_printed(table, one) or _group(table, one) for one in _names(table, graph).values())


def _names(table: Mapping[str, Any], graph: Graph) -> dict[str, list[str]]:
    """All that each class of the method is called, with its label first."""
    rule = graph.inputs.get(table["named_by"])
    rows = graph.ruleset.tables[rule.row_of].rows if rule and rule.row_of else {}
    return {
        name: [
            row.title.get("en") or name.replace("_", " "),
            name,
            *row.title.values(),
            *row.aliases,
        ]
        for (name,), row in rows.items()
        if name not in table["unnamed"]
    }


def _printed(table: Mapping[str, Any], labels: list[str]) -> Mapping[str, Any] | None:
    words = (_plain(one).replace(",", " ").split() for one in labels)
    names = [" ".join(word for word in some if word not in table["kinds"]) for some in words]
    rows = (row for name in names for row in table["rows"] if name in row.get("aliases", ()))
    return next(rows, None)


def _group(table: Mapping[str, Any], labels: list[str]) -> tuple[Mapping[str, Any], str] | None:
    """The row that lists one of these labels, and that label."""
    pairs = ((row, one) for one in labels for row in table["rows"])
    return next(((row, one) for row, one in pairs if _plain(one) in row.get("names", ())), None)


def _plain(label: str) -> str:
    """Without the number of a footnote."""
    return fold_name(re.sub(r"\(\d+\)\s*$", "", label))


def _refuse(code: str, words: str, cure: str, entry: Entry) -> NoReturn:
    message = f"for {entry.dossier.source}, {entry.dossier.graph.name}: Table {entry.table} {words}"
    raise InputError(Problem(code, message, cure))
