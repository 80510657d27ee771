"""From a ruleset's files and the packs over it to its graphs, with every fault reported at once."""

from collections.abc import Iterable
from dataclasses import dataclass, is_dataclass
from pathlib import Path

from burnbook.errors import Location, Problem, RulesetError
from burnbook.knowledge import graph
from burnbook.knowledge.documents.located import Mapping, Sequence
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.packs import Pack
from burnbook.knowledge.rulesets import model, worked_examples
from burnbook.knowledge.rulesets.model import Ruleset, Signature
from burnbook.support.cache import cached
from burnbook.types.runs import RulePathsData


@dataclass(frozen=True)
class RuleFiles:
    """The exact files that a ruleset was compiled from, each as its name and its bytes."""

    ruleset: tuple[tuple[str, bytes], ...]  # the main file first
    parts: tuple[tuple[str, bytes], ...]
    packs: tuple[tuple[str, bytes], ...]

    def write(self, folder: Path) -> RulePathsData:
        """Write them under `folder`, and return the paths to load."""

        def written(directory: str, name: str, content: bytes) -> str:
            (folder / directory).mkdir(parents=True, exist_ok=True)
            (folder / directory / name).write_bytes(content)
            return f"{directory}/{name}"

        main, *_ = (written("rules/ruleset", *file) for file in self.ruleset)
        return {
            "ruleset": main,
            "parts": [
                written(f"rules/plugin-{at}", *file) for at, file in enumerate(self.parts, 1)
            ],
            "packs": [written(f"rules/pack-{at}", *file) for at, file in enumerate(self.packs, 1)],
        }


@dataclass(frozen=True)
class Compiled:
    ruleset: Ruleset
    graphs: dict[str, Graph]
    files: RuleFiles


_DATA = [
    *(
        one
        for module in (graph, model, worked_examples)
        for one in vars(module).values()
        if is_dataclass(one) and isinstance(one, type)
    ),
    *(Compiled, RuleFiles, Mapping, Sequence),
]


def _files(documents: Iterable[Mapping]) -> tuple[tuple[str, bytes], ...]:
    return tuple((Path(one.location.file or "").name, one.content) for one in documents)


def load_ruleset(
    path: Path | Mapping,
    signatures: dict[str, Signature],
    parts: Iterable[Path] = (),
    packs: Iterable[Pack] = (),
) -> Compiled:
    """`parts` are the definitions of the methods that plugins add."""
    # Imported here, as a start from the cache needs none of the compiler.
    from burnbook.knowledge.compiler.methods import compile_ruleset
    from burnbook.knowledge.packs.applying import apply_packs
    from burnbook.knowledge.rulesets.ruleset_reader import add_definitions, read_part, read_ruleset

    problems: list[Problem] = []
    own: list[Mapping] = []
    ruleset, packs = read_ruleset(path, problems, own), list(packs)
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
    if isinstance(path, Mapping):
        from burnbook.knowledge.documents.yaml_files import to_yaml

        path.content = to_yaml(path).encode()
    files = RuleFiles(
        _files(own), _files(one for one, _ in added), _files(one.document for one in packs)
    )
    return Compiled(ruleset, graphs, files)


def load_cached(
    path: Path | Mapping, signatures: dict[str, Signature], parts: list[Path], packs: list[Pack]
) -> Compiled:
    """The same as `load_ruleset`, from the cache if no file has changed by a byte."""
    if not isinstance(path, Path):
        return load_ruleset(path, signatures, parts, packs)

    def is_current(kept: Compiled) -> bool:
        paths = [*(path.parent / name for name, _ in kept.files.ruleset), *parts]
        contents = [content for _, content in (*kept.files.ruleset, *kept.files.parts)]
        return contents == [one.read_bytes() for one in paths]

    layers = [(one.document.location, one.document, one.document.content) for one in packs]
    return cached(
        (path.absolute(), path, signatures, parts, layers),
        lambda: load_ruleset(path, signatures, parts, packs),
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
