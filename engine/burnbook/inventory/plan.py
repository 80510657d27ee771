"""An inventory file, read into the runs that it asks for."""

import glob
from collections.abc import Iterable, Iterator
from collections.abc import Mapping as AnyMapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from burnbook import limits, wording
from burnbook.activity.mapping import FileMapping, backward_years, read_mapping
from burnbook.errors import BurnbookError, InputError, Location, Problem, quoted, suggest
from burnbook.evaluation.spread import Uncertainty
from burnbook.exports.nfr import Cover
from burnbook.inventory.narrowing import narrowed, own_uncertainty
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import Mapping, located
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.language.values import Notation, fold_name
from burnbook.library import Library, listed, load
from burnbook.method import Method
from burnbook.runs.side_files import Allowed, named_path

Inventory = str | PathLike[str] | AnyMapping[str, Any]


class Faults:
    """Those of all sources, to be reported at once."""

    def __init__(self) -> None:
        self.problems: dict[Problem, None] = {}

    @contextmanager
    def noted(self, where: Location | None = None, subject: str = "") -> Iterator[None]:
        try:
            yield
        except BurnbookError as error:
            for one in error.args:
                is_draft = one.location and ".partial" in (one.location.file or "")
                place = (
                    one.location if one.location and str(one.location) and not is_draft else where
                )
                message = f"in {subject}, " * bool(subject) + one.message
                cure = wording.in_keys(one.cure)
                self.problems[replace(one, message=message, cure=cure, location=place)] = None

    def add(self, code: str, message: str, cure: str, where: Location) -> None:
        self.problems[Problem(code, message, cure, where)] = None

    def stop_if_any(self) -> None:
        if self.problems:
            raise InputError(*self.problems)


@dataclass(frozen=True)
class Part:
    """One source under one method."""

    source: Mapping  # its entry in the inventory
    method: Method
    files: list[tuple[Path, str]]
    mapping: FileMapping
    uncertainty: Uncertainty

    @property
    def name(self) -> str:
        return f"{self.source['name']}.{self.method.name.replace('/', '.')}"


class Plan:
    def __init__(self, inventory: Inventory, allowed: Allowed, loading: dict[str, Any]) -> None:
        """Faults of its sources are left in `faults`, to be joined by those of their files."""
        self.allowed, self.faults = allowed, Faults()
        self.document = document = _read(inventory)
        self.name: str = document["inventory"]
        self.cover = Cover(
            document.get("country"),
            document.get("date", date.today().strftime("%d.%m.%Y")),
            str(document.get("version", "v1.0")),
            is_optional=True,
        )
        absent = document.get("absent")
        self.absent = Notation(absent["notation"], absent["reason"]) if absent else None
        self.library = self._load(loading)
        self.parts: list[Part] = []
        names: dict[str, Mapping] = {}
        for source in document["sources"]:
            if (other := names.setdefault(fold_name(source["name"]), source)) is not source:
                message = f"the source at {other.location} has this name too"
                self.faults.add("duplicate-name", message, "Rename one.", source.at("name"))
                continue
            with self.faults.noted(source.location, source["name"]):
                self.parts += self._parts(source)
        known = [source["name"] for source in document["sources"]]
        named = [(one, "adds_to") for one in document["sources"]]
        for entry, key in (*named, *((one, "source") for one in document.get("explanations", ()))):
            for name in (one for one in listed(entry.get(key, ())) if one not in known):
                message, cure = (
                    f"there is no source {quoted(name)}",
                    suggest(name, known, "Sources"),
                )
                self.faults.add("unknown-name", message, cure, entry.at(key))

    def paths(self, holder: Mapping, key: str) -> list[tuple[Path, str]]:
        """Each with the name to show for it."""
        found: list[tuple[Path, str]] = []
        for name in listed(holder.get(key, ())):
            path, folder = (
                named_path(name, holder.at(key), self.allowed),
                named_path("", holder.at(key), None),
            )
            matches = (
                glob.glob(name, root_dir=folder) if "*" in name and self.allowed is None else []
            )
            visible = sorted(one for one in matches if not Path(one).name.startswith("~$"))
            found += [(folder / one, one) for one in visible] or [(path, name)]
        return found

    def _load(self, loading: dict[str, Any]) -> Library:
        document = self.document
        if self.allowed is not None and "rulesets" in document:
            message = "an inventory that is given its files cannot load rulesets"
            raise InputError(
                Problem("usage", message, "Pass them to build.", document.at("rulesets"))
            )
        installed = load(plugins=loading["plugins"], disable_plugins=loading["disable_plugins"])
        packs: list[str | Path] = []
        for name in listed(document.get("packs", ())):
            is_installed = name in installed.plugin_packs() and name not in (self.allowed or ())
            packs.append(
                name if is_installed else named_path(name, document.at("packs"), self.allowed)
            )
        own = [path for path, _ in self.paths(document, "rulesets")]
        loading = loading | {"rulesets": [*listed(loading["rulesets"]), *own]}
        return load(packs, **loading)

    def _parts(self, source: Mapping) -> Iterator[Part]:
        entries = [
            one if isinstance(one, Mapping) else {"method": one} for one in source["methods"]
        ]
        methods = [self.library.method(one["method"]) for one in entries]
        if len({one.name for one in methods}) < len(methods):
            raise InputError(Problem("double-counting", "a method is named twice", "Keep one."))
        files = self.paths(source, "files")
        for entry, method in zip(entries, methods, strict=True):
            whole = read_mapping([*self._mapping(source), *self._mapping(entry)])
            mapping = narrowed(whole, method, methods, self.allowed)
            spans = [one for one in (self.document["years"], mapping.get("years")) if one]
            years = {
                "from": max(one["from"] for one in spans),
                "to": min(one["to"] for one in spans),
            }
            if years["from"] > years["to"]:
                raise InputError(
                    Problem("bad-years", "its years are not the inventory's", "Check them.")
                )
            by = mapping.by
            has_year = any(method._records.validator.input_named(one) == "year" for one in by)
            mapping = read_mapping(
                [mapping.data, {"years": years, "by": ["year"] * (not has_year) + by}]
            )
            errors = own_uncertainty(source.get("uncertainty", {}), method, methods)
            yield Part(source, method, files, mapping, Uncertainty(activity=errors))

    def _mapping(self, holder: Any) -> Iterable[Any]:
        if isinstance(written := holder.get("mapping"), Mapping):
            written.setdefault("format", schemas.FORMAT)
            return [written]
        return [named_path(written, holder.at("mapping"), self.allowed)] if written else []


def _read(inventory: Inventory) -> Mapping:
    faults, problems = Faults(), list[Problem]()
    document = Mapping(Location())
    with faults.noted():
        is_data = isinstance(inventory, AnyMapping)
        document = located(inventory) if is_data else read_document(Path(str(inventory)), problems)
        if not schemas.validate(document, "inventory", problems) and not problems:
            problems += backward_years(years := document["years"])
            if years["to"] - years["from"] >= limits.INVENTORY_YEARS:
                message = f"an inventory has at most {limits.INVENTORY_YEARS} years"
                problems.append(Problem("limit", message, "Check them.", document.at("years")))
        if problems:
            raise InputError(*problems)
    faults.stop_if_any()
    return document
