"""From a ruleset's files and the packs over it to its graphs, with every fault reported at once."""

from collections.abc import Callable, Iterable
from collections.abc import Mapping as AnyMapping
from dataclasses import dataclass, is_dataclass
from pathlib import Path

from burnbook.errors import Location, Problem, RulesetError
from burnbook.knowledge import graph
from burnbook.knowledge.documents.located import Mapping, Sequence
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.packs import Pack
from burnbook.knowledge.rulesets import model, remarks, tables, worked_examples
from burnbook.knowledge.rulesets.model import Ruleset, Signature
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.support.cache import cached
from burnbook.types.runs import RulePathsData

Files = tuple[tuple[str, bytes], ...]  # each one's name and its bytes, the main file first
Main = Path | Mapping  # a ruleset's main file, or its keys
ReadTable = Callable[[Path, str | None, str, Mapping, list[Problem]], tuple[Mapping, list[Notice]]]


@dataclass(frozen=True)
class Surroundings:
    """The rulesets that one may use, and the reader of tables in files."""

    rulesets: AnyMapping[str, Main]
    read_table: ReadTable


@dataclass(frozen=True)
class RuleFiles:
    """The exact files that a ruleset was compiled from."""

    ruleset: Files
    parts: Files
    packs: Files
    uses: tuple[tuple[str, Files], ...] = ()

    def write(self, folder: Path) -> RulePathsData:
        """Write them under `folder`, and return the paths to load."""

        def written(directory: str, name: str, content: bytes) -> str:
            (folder / directory).mkdir(parents=True, exist_ok=True)
            (folder / directory / name).write_bytes(content)
            return f"{directory}/{name}"

        def all_written(directory: str, files: Files) -> str:
            main, *_ = (written(directory, *file) for file in files)
            return main

        paths: RulePathsData = {
            "ruleset": all_written("rules/ruleset", self.ruleset),
            "parts": [
                written(f"rules/plugin-{at}", *file) for at, file in enumerate(self.parts, 1)
            ],
            "packs": [written(f"rules/pack-{at}", *file) for at, file in enumerate(self.packs, 1)],
        }
        if self.uses:
            paths["uses"] = {
                name: all_written(f"rules/uses/{name}", files) for name, files in self.uses
            }
        return paths


@dataclass(frozen=True)
class Compiled:
    ruleset: Ruleset
    graphs: dict[str, Graph]
    files: RuleFiles


_DATA = [
    *(
        one
        for module in (graph, model, remarks, tables, worked_examples)
        for one in vars(module).values()
        if is_dataclass(one) and isinstance(one, type)
    ),
    *(Compiled, RuleFiles, Mapping, Sequence),
]


def _files(documents: Iterable[Mapping]) -> tuple[tuple[str, bytes], ...]:
    return tuple({Path(one.location.file or "").name: one.content for one in documents}.items())


def load_ruleset(
    path: Path | Mapping,
    signatures: dict[str, Signature],
    parts: Iterable[Path],
    packs: list[Pack],
    around: Surroundings,
) -> Compiled:
    """`parts` are the definitions of the methods that plugins add."""
    # Imported here, as a start from the cache needs none of the compiler.
    from burnbook.knowledge.compiler.methods import compile_ruleset
    from burnbook.knowledge.gathering import Gatherer
    from burnbook.knowledge.packs.applying import apply_packs
    from burnbook.knowledge.rulesets.ruleset_reader import add_definitions, read_part

    problems: list[Problem] = []
    own: list[Mapping] = []
    outside = Gatherer(around.rulesets, around.read_table, packs, problems)
    ruleset = outside.read(path, own)
    if ruleset is None:
        raise error_of(problems)
    ruleset.signatures = signatures
    added = list(filter(None, (read_part(one, "ruleset-part", problems) for one in parts)))
    for part in added:
        if part[0].pop("unquantified", None):
            message = "a plugin's method cannot add outputs to the other methods"
            problems.append(
                Problem("misplaced-key", message, "Remove it.", part[0].at("unquantified"))
            )
        add_definitions(ruleset, [part], problems)
    apply_packs(ruleset, packs, problems)
    graphs = compile_ruleset(ruleset, problems)
    if problems:
        raise error_of(problems)
    files = RuleFiles(
        _files(own),
        _files(one for one, _ in added),
        _files(one.document for one in packs),
        tuple((name, _files(documents)) for name, documents in outside.documents.items()),
    )
    return Compiled(ruleset, graphs, files)


def load_cached(
    path: Path | Mapping,
    signatures: dict[str, Signature],
    parts: list[Path],
    packs: list[Pack],
    around: Surroundings,
) -> Compiled:
    """The same as `load_ruleset`, from the cache if no file has changed by a byte."""
    if not isinstance(path, Path):
        return load_ruleset(path, signatures, parts, packs, around)

    def is_current(kept: Compiled) -> bool:
        paths = [*(path.parent / name for name, _ in kept.files.ruleset), *parts]
        contents = [content for _, content in (*kept.files.ruleset, *kept.files.parts)]
        for name, files in kept.files.uses:
            if not isinstance(main := around.rulesets.get(name), Path) or main.name != files[0][0]:
                return False
            paths += [main.parent / own for own, _ in files]
            contents += [content for _, content in files]
        return contents == [one.read_bytes() for one in paths]

    layers = [(one.document.location, one.document, one.document.content) for one in packs]
    return cached(
        (path.absolute(), path, signatures, parts, layers),
        lambda: load_ruleset(path, signatures, parts, packs, around),
        _DATA,
        is_current,
    )


def error_of(problems: list[Problem]) -> RulesetError:
    """Each fault once, though several methods may have met it, in the order of the files."""
    return RulesetError(*sorted(dict.fromkeys(problems), key=_place))


def _place(problem: Problem) -> tuple[str, int]:
    where = problem.location or Location()
    row = where.cell.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") if where.cell else 0
    return where.file or "", where.line or where.row or int(row)
