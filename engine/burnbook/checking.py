"""What `burnbook check` does: compile, test the factors' sanity, and run the examples."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from burnbook.errors import Problem, RulesetError
from burnbook.evaluation.description import discrepancies
from burnbook.evaluation.examples import failures
from burnbook.evaluation.record import RecordEvaluator
from burnbook.evaluation.validation import RecordValidator
from burnbook.knowledge.loading import load_ruleset
from burnbook.knowledge.sanity import implausible_factors


@dataclass(frozen=True)
class Findings:
    name: str
    faults: tuple[Problem, ...]
    examples: int = 0
    discrepancies: tuple[dict[str, Any], ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "faults": [fault.to_dict() for fault in self.faults],
            "examples": self.examples,
            "discrepancies": list(self.discrepancies),
        }


def check_ruleset(path: Path) -> Findings:
    try:
        compiled = load_ruleset(path)
    except RulesetError as error:
        return Findings(str(path), error.problems)
    ruleset = compiled.ruleset
    faults = list(implausible_factors(ruleset))
    evaluators = {
        name: RecordEvaluator(graph, RecordValidator(graph))
        for name, graph in compiled.graphs.items()
    }
    for example in ruleset.examples:
        faults += failures(example, evaluators[example.method])
    known = tuple(discrepancies(ruleset.examples))
    return Findings(ruleset.name, tuple(faults), len(ruleset.examples), known)
