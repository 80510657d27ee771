"""From a ruleset's files to its graphs, with every fault reported at once."""

from dataclasses import dataclass
from pathlib import Path

from burnbook.errors import Location, Problem, RulesetError
from burnbook.knowledge.compiler import compile_ruleset
from burnbook.knowledge.graph import Graph
from burnbook.knowledge.model import Ruleset
from burnbook.knowledge.ruleset_reader import read_ruleset


@dataclass(frozen=True)
class Compiled:
    ruleset: Ruleset
    graphs: dict[str, Graph]


def load_ruleset(path: Path) -> Compiled:
    problems: list[Problem] = []
    ruleset = read_ruleset(path, problems)
    graphs = compile_ruleset(ruleset, problems) if ruleset else {}
    raise_any(problems)
    assert ruleset is not None
    return Compiled(ruleset, graphs)


def raise_any(problems: list[Problem]) -> None:
    """Each fault once, though several methods may have met it, in the order of the files."""
    if problems:
        raise RulesetError(*sorted(dict.fromkeys(problems), key=_place))


def _place(problem: Problem) -> tuple[str, int]:
    where = problem.location or Location()
    return where.file or "", where.line or 0
