"""Packs: a country's changes, laid over the rulesets in order."""

from collections.abc import Mapping as AnyMapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from burnbook.errors import Location, Problem
from burnbook.knowledge.documents import schemas
from burnbook.knowledge.documents.located import Mapping, from_data
from burnbook.knowledge.rulesets.remarks import Notice


@dataclass(frozen=True)
class ShownDefault:
    """What a sheet has in a default's column, where a user may have typed a figure."""

    ruleset: str
    table: str
    row: str
    column: str
    text: str
    readings: tuple[tuple[float, str], ...]  # as numbers with any unit
    unit: str | None
    location: Location


@dataclass(frozen=True)
class Pack:
    """A pack's document. `changes` are those that passed the schema."""

    name: str
    document: Mapping
    changes: tuple[Mapping, ...]
    columns: Mapping
    warnings: tuple[Notice, ...] = ()  # of how its file was read
    shown_defaults: tuple[ShownDefault, ...] = ()

    def rulesets(self) -> dict[str, Location]:
        return {change["ruleset"]: change.at("ruleset") for change in reversed(self.changes)}


def read_pack(path: Path, problems: list[Problem]) -> Pack:
    from burnbook.knowledge.documents.yaml_files import read_document

    return checked_pack(read_document(path, problems), problems)


def pack_from_data(data: AnyMapping[str, Any], problems: list[Problem]) -> Pack:
    from burnbook.knowledge.documents.yaml_files import to_yaml

    document = from_data(data, "pack")
    pack = checked_pack(document, problems)
    document.content = b"" if problems else to_yaml(document).encode()
    return pack


def checked_pack(document: Mapping, problems: list[Problem]) -> Pack:
    broken = {path[:2] for path in schemas.validate(document, "pack", problems)}
    changes = (
        ()
        if ("changes",) in broken or document.get("format") != schemas.FORMAT
        else document.get("changes", ())
    )
    sound = tuple(change for at, change in enumerate(changes) if ("changes", at) not in broken)
    columns = Mapping(document.location)
    if not any(path[:1] == ("columns",) for path in broken):
        columns = document.get("columns", columns)
    return Pack(str(document.get("pack")), document, sound, columns)
