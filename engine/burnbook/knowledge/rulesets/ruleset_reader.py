"""A ruleset's files, validated and joined into one model."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Protocol, TypeVar

from burnbook.errors import Location, Problem, RulesetError, quoted
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import Mapping, duplicate_key
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.rulesets.context import EVERY_METHOD
from burnbook.knowledge.rulesets.fields import as_mapping, read_title
from burnbook.knowledge.rulesets.model import ActivityRule, Ruleset, Unquantified
from burnbook.knowledge.rulesets.remarks import Erratum
from burnbook.knowledge.rulesets.rule_reader import RuleReader
from burnbook.knowledge.rulesets.table_reader import TableReader
from burnbook.knowledge.rulesets.tables import Table
from burnbook.language.values import Notation

Definition = TypeVar("Definition")
_File = tuple[Mapping, set[schemas.KeyPath]]  # with its broken definitions


class Outside(Protocol):
    """What a ruleset takes from files of rows and from other rulesets."""

    def take_named(self, ruleset: Ruleset, uses: Mapping) -> None: ...

    def take_rows(self, ruleset: Ruleset, table: Table, written: Mapping) -> None: ...

    def fill_rows(
        self, ruleset: Ruleset, main: Path | Mapping, name: str, table: Mapping, read: list[Mapping]
    ) -> bool: ...


def read_ruleset(
    path: Path | Mapping, problems: list[Problem], read: list[Mapping], outside: Outside
) -> Ruleset | None:
    """All that can be read of the ruleset whose main file is at `path`, or is given as data.

    Its documents are added to `read`.
    """
    main = read_part(path, "ruleset", problems)
    if main is None or main[1] & {("ruleset",), ("include",)} or "ruleset" not in main[0]:
        return None
    top, broken = main
    files = [main]
    for name in top.get("include", ()):
        if not isinstance(path, Path):
            message = "a ruleset that is given as a dict has no folder to include files from"
            problems.append(
                Problem("misplaced-key", message, "Put their keys in it.", top.location)
            )
            return None
        part = read_part(path.parent / name, "ruleset-part", problems)
        if part is None:
            return None  # every name that it defines would be reported as unknown
        if part[0].get("part_of", top["ruleset"]) != top["ruleset"]:
            message = f"the file is included by {top['ruleset']}, but says it is part of another"
            cure = f"Write part_of: {top['ruleset']}."
            problems.append(Problem("wrong-ruleset", message, cure, part[0].at("part_of")))
        files.append(part)
    read += [document for document, _ in files]
    sound = Mapping(top.location)
    sound.update({key: top[key] for key in top if not any(path[:1] == (key,) for path in broken)})
    ruleset = Ruleset(
        top["ruleset"], read_title(sound), top.at("ruleset"), sound.get("description")
    )
    ruleset.codes = {key: str(code) for key, code in sound.get("codes", {}).items()}
    ruleset.inputs = dict(EVERY_METHOD)
    outside.take_named(ruleset, sound.get("uses", Mapping(top.location)))
    kept = [
        (name, table)
        for document, faulty in files
        for name, table in (document.get("tables", {}) if ("tables",) not in faulty else {}).items()
        if ("tables", name) not in faulty and "rows_from" in table
    ]
    sources = {
        name: as_mapping(table["rows_from"], "file", table.at("rows_from")) for name, table in kept
    }
    for name, table in kept:
        if "file" in sources[name] and not outside.fill_rows(ruleset, path, name, table, read):
            for _, faulty in files:
                faulty.add(("tables", name))
        del table["rows_from"]
    add_definitions(ruleset, files, problems)
    for name, source in sources.items():
        if "table" in source and name in ruleset.tables:
            outside.take_rows(ruleset, ruleset.tables[name], source)
    if not any("methods" in document for document, _ in files):
        message = f"the ruleset {quoted(ruleset.name)} has no methods"
        problems.append(Problem("schema", message, "Add 'methods:'.", ruleset.location))
    return ruleset


def read_part(path: Path | Mapping, schema: str, problems: list[Problem]) -> _File | None:
    try:
        document = read_document(path, problems) if isinstance(path, Path) else path
    except RulesetError as error:
        problems.extend(error.problems)
        return None
    if isinstance(version := document.get("format"), int) and version > schemas.FORMAT:
        schemas.validate(document, schema, problems)
        return None
    return document, {path[:2] for path in schemas.validate(document, schema, problems)}


def add_definitions(ruleset: Ruleset, parts: list[_File], problems: list[Problem]) -> None:
    """Read the sections of `parts` into a ruleset, whose names they may not repeat."""
    _Assembler(ruleset, parts, problems).assemble()


class _Assembler:
    def __init__(self, ruleset: Ruleset, files: list[_File], problems: list[Problem]) -> None:
        self.ruleset, self.files, self.problems = ruleset, files, problems
        values = (ruleset.inputs, ruleset.constants, ruleset.tables, ruleset.steps)
        self.places = {("method", name): one.location for name, one in ruleset.methods.items()}
        if ruleset.methods:  # until then, its sources are those of what it uses, and may recur
            self.places |= {("source", name): ruleset.location for name in ruleset.sources}
        for name, one in (item for section in values for item in section.items()):
            # A ruleset may give its own meaning to an input of every method, except the year.
            if ruleset.methods or name == "year" or one is not EVERY_METHOD.get(name):
                self.places["value", name] = one.location

    def assemble(self) -> None:
        ruleset = self.ruleset
        tables, rules = TableReader(ruleset, self.problems), RuleReader(ruleset, self.problems)
        for name, text in self.named(
            "sources", "source", lambda name, text, where: str(text)
        ).items():
            used = ruleset.sources.get(name, text)
            ruleset.sources[name] = text if used == text else f"{text}; in what it uses, {used}"
        ruleset.basis |= self.named(
            "basis", "basis", lambda _, part, at: (part["as"], part.get("note"))
        )
        ruleset.inputs |= self.named("inputs", "value", rules.input)
        ruleset.constants |= self.named("constants", "value", tables.constant)
        ruleset.tables |= (added := self.named("tables", "value", tables.table))
        for name in [name for name, table in added.items() if not tables.check_keys(table)]:
            del ruleset.tables[name]
            ruleset.broken.add(name)
        ruleset.steps |= self.named("steps", "value", rules.rule)
        for name in EVERY_METHOD.keys() & {*ruleset.constants, *ruleset.tables, *ruleset.steps}:
            ruleset.inputs.pop(name, None)
        ruleset.methods |= self.named("methods", "method", rules.method)
        ruleset.errata += [Erratum(**part) for part in self.listed("errata")]
        ruleset.examples += [rules.example(part) for part in self.listed("examples")]
        for part in self.listed("activity"):
            if unit := rules.unit(part["unit"], part.at("unit")):
                ruleset.activities.append(
                    ActivityRule(part["of"], part["title"], unit, part.location)
                )
        for part in self.listed("unquantified"):
            notation, source = Notation(part["notation"], part["reason"]), rules.source(part) or ""
            group = Unquantified(tuple(part["outputs"]), notation, source, part.location)
            ruleset.unquantified.append(group)

    def named(
        self, section: str, family: str, read: Callable[[str, Any, Location], Definition | None]
    ) -> dict[str, Definition]:
        """The sound definitions of a section. Within a `family`, no name may repeat."""
        found = {}
        for document, broken in self.files:
            if (section,) in broken:
                continue
            for name, part in document.get(section, {}).items():
                where = document[section].at(name)
                if (first := self.places.setdefault((family, name), where)) is not where:
                    self.problems.append(duplicate_key(name, where, first))
                elif (section, name) in broken or (one := read(name, part, where)) is None:
                    self.ruleset.broken.add(name if family == "value" else f"{family} {name}")
                else:
                    found[name] = one
        return found

    def listed(self, section: str) -> Iterator[Mapping]:
        for document, broken in self.files:
            if (section,) not in broken:
                parts = enumerate(document.get(section, ()))
                yield from (part for index, part in parts if (section, index) not in broken)
