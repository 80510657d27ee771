"""From a ruleset's files and the packs over it to its graphs, with every fault reported at once."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from burnbook.errors import Location, Problem, RulesetError
from burnbook.knowledge.compiler import compile_ruleset
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.model import Ruleset, Signature
from burnbook.knowledge.packs import Pack
from burnbook.knowledge.packs.applying import apply_packs
from burnbook.knowledge.ruleset_reader import add_definitions, read_part, read_ruleset


@dataclass(frozen=True)
class Compiled:
    ruleset: Ruleset
    graphs: dict[str, Graph]


def load_ruleset(
    path: Path,
    signatures: dict[str, Signature],
    parts: Iterable[Path] = (),
    packs: Iterable[Pack] = (),
) -> Compiled:
    """`parts` are the definitions of the methods that plugins add."""
    problems: list[Problem] = []
    ruleset = read_ruleset(path, problems)
    if ruleset is None:
        raise error_of(problems)
    ruleset.signatures = signatures
    for part in filter(None, (read_part(one, "ruleset-part", problems) for one in parts)):
        if part[0].pop("unquantified", None):
            message = "a plugin's method cannot add outputs to the other methods"
            problems.append(
                Problem("misplaced-key", message, "Remove it.", part[0].at("unquantified"))
            )
        add_definitions(ruleset, [part], problems)
    apply_packs(ruleset, list(packs), problems)
    graphs = compile_ruleset(ruleset, problems)
    if problems:
        raise error_of(problems)
    return Compiled(ruleset, graphs)


def error_of(problems: list[Problem]) -> RulesetError:
    """Each fault once, though several methods may have met it, in the order of the files."""
    return RulesetError(*sorted(dict.fromkeys(problems), key=_place))


def _place(problem: Problem) -> tuple[str, int]:
    where = problem.location or Location()
    row = where.cell.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ") if where.cell else 0
    return where.file or "", where.line or where.row or int(row)
