"""What `burnbook check` does: compile, test the factors' sanity, and run the examples."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from burnbook.errors import BurnbookError, InputError, Location, Problem, RulesetError
from burnbook.evaluation.description import discrepancies
from burnbook.evaluation.records.examples import failures
from burnbook.knowledge.compiler.second_conversions import CODE
from burnbook.knowledge.plugins.supplies import Supplies, collect
from burnbook.knowledge.rulesets.naming import MAIN_FILE, ruleset_name
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.rulesets.sanity import implausible_changes, implausible_factors
from burnbook.knowledge.rulesets.worked_examples import Example
from burnbook.library import SHEET_SUFFIXES, Library, Paths, listed
from burnbook.types.results import ErratumData
from burnbook.types.rules import FindingsData


@dataclass(frozen=True)
class Findings:
    name: str
    faults: tuple[Problem, ...]
    examples: int = 0
    discrepancies: tuple[ErratumData, ...] = ()
    warnings: tuple[Notice, ...] = ()

    def to_dict(self) -> FindingsData:
        return {
            "name": self.name,
            "faults": [fault.to_dict() for fault in self.faults],
            "examples": self.examples,
            "discrepancies": list(self.discrepancies),
            "warnings": [warning.to_dict() for warning in self.warnings],
        }


def check(
    *paths: str | PathLike[str],
    rulesets: Paths = (),
    plugins: Iterable[Any] = (),
    disable_plugins: Iterable[str] = (),
) -> list[Findings]:
    """Check rulesets and packs, or else the installed ones. The options are those of `load`."""
    supplies, own = collect(plugins, listed(disable_plugins)), list(map(Path, listed(rulesets)))
    targets = []
    for path in (*own, *map(Path, paths)):
        if not (found := _files_under(path)):
            cure = "Name a YAML file, or a folder that has one."
            raise InputError(
                Problem("unreadable-file", "nothing to check here", cure, Location(str(path)))
            )
        targets += found
    installed = [one.item for one in (*supplies.rulesets.values(), *supplies.packs.values())]
    waiting = _new_rulesets([one for one in targets if one not in own], supplies, own)
    sound: dict[Path, Findings] = {}
    while len(targets) > 1 and waiting:
        tried = {one: _check_file(one, supplies, [*own, *sound]) for one in waiting}
        sound |= {one: found for one, found in tried.items() if not found.faults}
        waiting = [one for one in waiting if one not in sound]
        if len(waiting) == len(tried):
            break
    return [
        sound.get(path) or _check_file(path, supplies, [*own, *sound])
        for path in dict.fromkeys(targets or installed)
    ]


def _new_rulesets(paths: list[Path], supplies: Supplies, own: list[Path]) -> list[Path]:
    """Those that the other files may use or change, as no ruleset shares their name."""
    named: dict[str, list[Path]] = {}
    for path in dict.fromkeys((*own, *(one for one in paths if _kind(one) == "ruleset"))):
        with suppress(BurnbookError):  # reported when it is checked
            named.setdefault(ruleset_name(path), []).append(path)
    alone = (
        some[0] for name, some in named.items() if len(some) == 1 and name not in supplies.rulesets
    )
    return [one for one in alone if one not in own]


def _files_under(path: Path) -> list[Path]:
    """The rulesets and packs that a path means: itself, or those in and just below a folder."""
    if (path / MAIN_FILE).is_file():
        return [path / MAIN_FILE]
    if path.is_dir():
        files = (one for pattern in ("*.yaml", "*.yml") for one in path.glob(pattern))
        return sorted(
            [*path.glob(f"*/{MAIN_FILE}"), *(one for one in files if _kind(one) != "part_of")]
        )
    beside = path.with_name(MAIN_FILE)
    return [beside if beside.is_file() and _kind(path) == "part_of" else path]


def _kind(path: Path) -> str:
    if path.suffix.lower() in SHEET_SUFFIXES:
        return "pack"
    from burnbook.knowledge.documents.yaml_files import read_document  # slow to import

    try:
        keys = read_document(path, []).keys()
    except RulesetError:
        return "ruleset"
    return "pack" if keys & {"pack", "changes"} else "part_of" if "part_of" in keys else "ruleset"


def _check_file(path: Path, supplies: Supplies, rulesets: Iterable[Path] = ()) -> Findings:
    """A ruleset stands in for any installed one of its name. A pack may change `rulesets` too."""
    try:
        if _kind(path) == "pack":
            return _check_pack(Library(supplies, rulesets, [path]))
        name = ruleset_name(path)
        others = {key: one for key, one in supplies.rulesets.items() if key != name}
        own = [path]
        for used in (one for one in rulesets if ruleset_name(one) != name):
            others.pop(ruleset_name(used), None)
            own.append(used)
        return _check_ruleset(Library(replace(supplies, rulesets=others), own, ()), name)
    except BurnbookError as error:
        return Findings(str(path), error.problems)


def _check_ruleset(library: Library, name: str) -> Findings:
    ruleset = library._ruleset(name).ruleset
    faults = (*implausible_factors(ruleset), *_failed(library, name, ruleset.examples))
    known, warnings = (
        tuple(discrepancies(ruleset.examples)),
        (*ruleset.pack_warnings, *_doubtful_formulas(library, name)),
    )
    return Findings(name, faults, len(ruleset.examples), known, warnings)


def _doubtful_formulas(library: Library, name: str, pack: str | None = None) -> list[Notice]:
    graphs = library._ruleset(name).graphs.values()
    found = {
        (one, step.location): case.change and case.change.pack
        for graph in graphs
        for step in graph.labels
        for case in step.cases
        for one in case.warnings
    }
    in_steps = {one for one, _ in found}
    found |= {
        (check.outcome, graph.rule.location): None
        for graph in graphs
        for check in graph.checks
        if isinstance(check.outcome, Notice) and check.outcome not in in_steps
    }
    return [
        Notice(CODE, f"{where}: {one.message}")
        for (one, where), changed_by in found.items()
        if one.code == CODE and changed_by == pack
    ]


def _check_pack(library: Library) -> Findings:
    """The ruleset's own examples are of the defaults, so only the pack's are run."""
    (pack,) = library._packs
    faults: list[Problem] = []
    warnings: list[Notice] = []
    examples = 0
    for name in pack.rulesets():
        ruleset = library._ruleset(name).ruleset
        own = [one for one in ruleset.examples if one.location.file == pack.document.location.file]
        examples += len(own)
        warnings += [one for one in ruleset.pack_warnings if one.code != "particle-order"]
        warnings += _doubtful_formulas(library, name, pack.name)
        faults += [
            *implausible_factors(ruleset),
            *implausible_changes(ruleset),
            *_failed(library, name, own),
        ]
        for table in (*ruleset.constants.values(), *ruleset.tables.values()):
            overlays = (overlay for column in table.columns.values() for overlay in column.overlays)
            warnings += [
                one
                for overlay in overlays
                for cell in overlay.cells.values()
                for form in cell.forms()
                for one in form.warnings
            ]
    return Findings(
        pack.name, tuple(dict.fromkeys(faults)), examples, warnings=tuple(dict.fromkeys(warnings))
    )


def _failed(library: Library, ruleset: str, examples: list[Example]) -> list[Problem]:
    return [
        fault
        for one in examples
        for fault in failures(one, library.method(f"{ruleset}/{one.method}")._records)
    ]
