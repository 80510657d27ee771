"""Reads a ruleset with all that it takes from elsewhere: files of rows, and other rulesets."""

from collections.abc import Callable
from collections.abc import Mapping as AnyMapping
from copy import deepcopy
from pathlib import Path
from typing import Any

from burnbook.errors import BurnbookError, Location, Problem, quoted, suggest
from burnbook.knowledge.borrowing import Borrower
from burnbook.knowledge.documents.located import Mapping, read_bytes
from burnbook.knowledge.documents.yaml_files import to_yaml
from burnbook.knowledge.packs import Pack
from burnbook.knowledge.packs.applying import apply_packs
from burnbook.knowledge.rulesets.fields import as_mapping
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.ruleset_reader import read_ruleset


class Gatherer(Borrower):
    def __init__(
        self,
        rulesets: AnyMapping[str, Path | Mapping],
        read_table: Callable[..., Any],
        packs: list[Pack],
        problems: list[Problem],
    ) -> None:
        super().__init__(self._used, problems)
        self.rulesets, self.read_table, self.packs = rulesets, read_table, packs
        self.documents: dict[str, list[Mapping]] = {}  # of each ruleset that is used
        self._read: dict[str, Ruleset | None] = {}
        self._reading: list[Path | Mapping] = []

    def read(self, main: Path | Mapping, documents: list[Mapping]) -> Ruleset | None:
        self._reading.append(main)
        own = main if isinstance(main, Path) else deepcopy(main)
        ruleset = read_ruleset(own, self.problems, documents, self)
        if isinstance(own, Mapping) and isinstance(main, Mapping) and not self.problems:
            own.content = to_yaml(main).encode()
        self._reading.pop()
        return ruleset

    def _used(self, name: str, where: Location) -> Ruleset | None:
        if (main := self.rulesets.get(name)) is None:
            cure = f"Load it too. {suggest(name, self.rulesets, 'Rulesets')}"
            self._report("unknown-name", f"unknown ruleset {quoted(name)}", cure, where)
        elif main in self._reading:
            self._report(
                "cycle", f"{name} uses this ruleset in turn", "Let only one use the other.", where
            )
        elif name not in self._read:
            ruleset = self._read[name] = self.read(main, self.documents.setdefault(name, []))
            if ruleset:  # a pack's faults are reported for the ruleset that it changes
                apply_packs(ruleset, deepcopy(self.packs), [], is_used=True)
        return self._read.get(name)

    def fill_rows(
        self, ruleset: Ruleset, main: Path | Mapping, name: str, table: Mapping, read: list[Mapping]
    ) -> bool:
        """Put the file's rows in the table's definition, unless they cannot all be read."""
        source, faults = (
            as_mapping(table["rows_from"], "file", table.at("rows_from")),
            len(self.problems),
        )
        if not isinstance(main, Path) or table.keys() & {"rows", "sections"}:
            message = "rows_from needs a ruleset in a folder, and a table with no rows of its own"
            self._report("misplaced-key", message, "Keep the rows in one place.", source.location)
            return False
        path, sheet = main.parent / source["file"], source.get("sheet")
        try:
            document = Mapping(Location(str(path)))
            document.content = read_bytes(path)
            table["rows"], doubts = self.read_table(
                path, sheet and str(sheet), name, table, self.problems
            )
        except BurnbookError as error:
            self.problems += error.problems
            return False
        read.append(document)
        ruleset.pack_warnings += doubts
        return len(self.problems) == faults
