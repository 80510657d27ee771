"""A ruleset's names and texts as its readers know them, in their language."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from burnbook.errors import BurnbookError, Location
from burnbook.knowledge.rulesets.context import CARRIED, EVERY_METHOD, MONTH
from burnbook.knowledge.rulesets.model import InputRule, MethodRule, Rule, Ruleset
from burnbook.knowledge.rulesets.remarks import english
from burnbook.knowledge.rulesets.tables import Table
from burnbook.language.parser import parse
from burnbook.language.syntax import Lookup, Name, Number, Text
from burnbook.language.values import Notation, split_quantity
from burnbook.markup.cures import without_commands
from burnbook.markup.figures import number, unit, written
from burnbook.translation import _, language, translated
from burnbook.types.review import SubjectData
from burnbook.types.rules import Title

_CELL = re.compile(r"([\w./-]+)\[(.*?)\]\.([\w./-]*\w)")
_IDENTIFIER = re.compile(r"(?<![\w'/.\[-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w'\[/-]|\.\w)")


class Glossary:
    """For the parts of `markup`. Get one from `Library.glossary` or `RunFolder.glossary`."""

    def __init__(self, ruleset: Ruleset | None = None, method: str = "") -> None:
        self._ruleset = rules = ruleset or Ruleset("", {}, Location())
        self._method = rules.methods.get(method)
        self._inputs: dict[str, InputRule] = {"month": MONTH, **CARRIED, **EVERY_METHOD}
        self._titles: dict[str, Title] = {name: one.title for name, one in self._inputs.items()}
        self._rows_of: dict[str, str] = {}  # the table that each name is a row of
        self._classes: set[str] = set()  # the tables whose rows an input or a step takes
        others = [one for one in rules.methods.values() if one is not self._method]
        scopes: list[Ruleset | MethodRule] = [*others, rules, *filter(None, [self._method])]
        for scope in scopes:  # the nearest wins
            self._learn(scope)
        self._inputs |= rules.inputs | (self._method.inputs if self._method else {})
        every = [
            *self._titles.values(),
            rules.title,
            *(one.title for one in rules.methods.values()),
        ]
        every += [
            row.title
            for one in rules.tables.values()
            if one.defines_classes
            for row in one.rows.values()
        ]
        self._by_english = {english(title): title for title in every if title}

    def _learn(self, scope: Ruleset | MethodRule) -> None:
        steps = dict(scope.steps)
        titles = {name: one.title for name, one in scope.inputs.items()}
        if isinstance(scope, Ruleset):
            for name, table in scope.constants.items():
                titles[name] = next(iter(table.columns.values())).title
        else:
            steps |= {one.name: one.rule for one in scope.outputs if one.rule and not one.each}
            self._rows_of |= {one.each: one.tables[0] for one in scope.outputs if one.each}
            titles |= (
                {one.name: one.title for one in scope.computed.values} if scope.computed else {}
            )
        titles |= {name: one.title for name, one in steps.items() if one.title}
        self._titles |= {name: title for name, title in titles.items() if title}
        named: dict[str, InputRule | Rule] = {**scope.inputs, **steps}
        classes = {name: one.row_of for name, one in named.items() if one.row_of}
        self._rows_of |= classes
        self._classes |= set(classes.values())

    @contextmanager
    def used(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)

    def title(self, title: Title | str) -> str:
        """A title in the reader's language. A trace gives only the English of it."""
        known = self._by_english.get(title, {"en": title}) if isinstance(title, str) else title
        return known.get(language()) or translated(english(known))

    def text(self, text: str) -> str:
        """A sentence of the rules or of the engine, with titles for the identifiers in it."""
        text = translated(without_commands(text))
        text = _CELL.sub(lambda found: _quoted(self.name(found[0]), found[0]), text)
        return _IDENTIFIER.sub(
            lambda found: _quoted(self.name(found[0])) if found[0] in self._titles else found[0],
            text,
        )

    def method(self, name: str = "") -> str:
        own = self._ruleset.methods.get(name.rpartition("/")[2]) if name else self._method
        return (self.title(own.title) or own.name) if own else name

    def methodology(self) -> str:
        return self.title(self._ruleset.title) or self._ruleset.name

    def name(self, label: str, *, alone: bool = False) -> str:
        """An input, a step, an output or a cell. `alone`, an emission factor is called one."""
        if cell := _CELL.match(label):
            return self._cell(cell, alone) + self._qualifier(label[cell.end() :])
        name, rest = re.split(r"(?= in \d{4}\b| \(|'*$)", label, maxsplit=1)
        method, _slash, own = name.partition("/")
        if own and method in self._ruleset.methods:
            return _("{name}, by “{method}”", name=self.name(own), method=self.method(method))
        is_symbol = name != name.lower() and ("_" not in name or name not in self._titles)
        if name in self._titles and not is_symbol:
            return self.title(self._titles[name]) + self._qualifier(rest)
        return (label if is_symbol else translated(label)).replace("_", " ")

    def _qualifier(self, text: str) -> str:
        text = re.sub(r"^ in (\d{4})", r", \1", text.strip("'"))
        text = re.sub(
            r", where (.*)(?=\))", lambda found: f", {_('where')} {self.formula(found[1])}", text
        )
        return re.sub(r"(?<= )and \d+ drawn with it", lambda found: translated(found[0]), text)

    def _cell(self, cell: re.Match[str], alone: bool) -> str:
        table, key = self._ruleset.tables.get(cell[1]), cell[2].split(", ")
        if table is None or len(key) != len(table.keys) or cell[3] not in table.columns:
            return cell[0]
        classes = [self._row(*pair) for pair in zip(table.keys, key, strict=True)]
        if (
            len(table.columns) > 1
            or classes[-1] != key[-1].replace("_", " ")
            or table.defines_classes
        ):
            return ", ".join([self._column(table, cell[3]), *classes])
        if alone:
            return _("Factor of {name}", name=", ".join(reversed(classes)))
        return ", ".join([classes[-1], *(classes[:-1] or filter(None, [self.title(table.title)]))])

    def _column(self, table: Table, name: str) -> str:
        title = self.title(table.columns[name].title) if name in table.columns else ""
        return title or translated(name).replace("_", " ")

    def _row(self, table: str, row: str) -> str:
        """A pollutant goes by its symbol."""
        rows = self._ruleset.tables[table].rows if table in self._ruleset.tables else {}
        title = self.title(rows[row,].title) if (row,) in rows else ""
        is_symbol = row != row.lower() and table not in self._classes
        title = f"{row}: {title}" if title and len(row) == 1 else title  # it is known by its letter
        return title if title and not is_symbol else row.replace("_", " ")

    def row(self, name: str, value: object) -> str:
        """A value of an input, or a row of a table of classes."""
        table = self._rows_of.get(name.rpartition("/")[2], name)
        rows = self._ruleset.tables[table].rows if table in self._ruleset.tables else {}
        return (
            self._row(table, value) if isinstance(value, str) and (value,) in rows else str(value)
        )

    def place(self, where: str) -> str:
        """Of an erratum: a citation, and then perhaps a cell, an example or a step."""
        if cell := _CELL.search(where):
            return f"{translated(where[: cell.start()].rstrip(', '))}, {self.name(cell[0])}"
        parts = where.split(", ")
        cited = next(
            (
                end
                for end in range(len(parts), 1, -1)
                if translated(one := ", ".join(parts[:end])) != one
            ),
            1,
        )
        parts[:cited] = [", ".join(parts[:cited])]
        return ", ".join(
            self.name(one) if one in self._titles else translated(one) for one in parts
        )

    def subject(self, about: SubjectData) -> str:
        """What a reviewer's note is about."""
        parts = [about.get("source"), "output" in about and self.name(about["output"])]
        parts += ["factor" in about and self.name(about["factor"], alone=True)]
        parts += ["row" in about and _("row {number}", number=about["row"])]
        parts += ["finding" in about and self.text(about["finding"])]
        return ", ".join(part for part in parts if part)

    def term(self, node: Name | Lookup) -> str:
        """A part of a formula."""
        if isinstance(node, Name):
            return self.name(node.name)
        table = self._ruleset.tables.get(self._rows_of.get(node.name, node.name))
        if table is None or node.column is None:
            return (table and self.title(table.title)) or self.name(node.name)
        keys = zip(table.keys, node.keys, strict=False)
        fixed = [self._row(own, key.value) for own, key in keys if isinstance(key, Text)]
        return ", ".join([self._column(table, node.column), *fixed])

    def formula(self, text: str) -> str:
        """In words, as plain text."""
        try:
            nodes = [one for one in parse(text).walk() if isinstance(one, Name | Lookup | Number)]
        except BurnbookError:
            return self.text(text)
        pieces, done = [], 0
        for node in sorted(nodes, key=lambda one: one.start):
            if node.start >= done and not (isinstance(node, Number) and node.bracketed):
                said = (
                    written(node.value, node.unit).replace("\xa0", " ")
                    if isinstance(node, Number)
                    else self.term(node)
                )
                pieces += [_signs(text[done : node.start]), said.strip()]
                done = node.end
        return "".join(pieces) + _signs(text[done:])

    def taken_as(self, name: str, default: str) -> str:
        """A default's value, or its formula, as a run's account of defaults has it."""
        if default in ("true", "false"):
            return _("yes") if default == "true" else _("no")
        return self.row(name, default) if name in self._rows_of else self.formula(default)

    def default(self, name: str) -> str:
        """What stands in for an input that is not given: its value, or how it is found."""
        if name not in self._inputs or not (default := (rule := self._inputs[name]).default):
            return ""
        cases = [one for one in default.rule.cases if not one.refuse] if default.rule else []
        source = default.source or next(
            filter(None, (default.rule and default.rule.source, *(one.source for one in cases))),
            None,
        )
        said = (
            {self._found(rule, one.formula.text) for one in cases if one.formula}
            if default.rule
            else {self._value(rule, default.value)}
        )
        if not said:
            return _("not estimated")
        if len(said) > 1 or (text := said.pop()) == _("found from the other inputs"):
            return _("found from the other inputs")
        return f"{text} ({translated(source)})" if source else text

    def _value(self, rule: InputRule, value: object, own_unit: str | None = None) -> str:
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, str) and rule.unit and (quantity := split_quantity(value)):
            value, own_unit = quantity
        if isinstance(value, int | float):
            return f"{number(value, 6)} {unit(own_unit or rule.unit)}".strip()
        return value.key if isinstance(value, Notation) else self.row(rule.name, value)

    def _found(self, rule: InputRule, formula: str) -> str:
        try:
            node = parse(formula)
        except BurnbookError:
            return formula
        if isinstance(node, Number):
            return self._value(rule, node.value, node.unit)
        if isinstance(node, Name) and (constant := self._ruleset.constants.get(node.name)):
            (column,) = constant.columns.values()
            if (cell := column.cells.get(())) and not cell.years and not column.overlays:
                return self._value(rule, cell.value, cell.unit)
            return _("as the national factors or the year have it")
        if isinstance(node, Lookup):
            table = self._rows_of.get(node.name, node.name)
            if by := next((one for one in self._inputs.values() if one.row_of == table), None):
                return _("by “{name}”", name=self.name(by.name))
        return _("found from the other inputs")


def _signs(text: str) -> str:
    for sign, shown in {"*": "×", ">=": "≥", "<=": "≤", "==": "=", "!=": "≠"}.items():
        text = text.replace(sign, shown)
    return text.replace(" and ", f" {_('and')} ").replace(" or ", f" {_('or')} ")


def _quoted(title: str, instead_of: str | None = None) -> str:
    return title if title == instead_of else _("“{name}”", name=title)


_current = ContextVar("glossary", default=Glossary())  # noqa: B039 (it never changes)


def current() -> Glossary:
    return _current.get()
