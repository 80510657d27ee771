"""Whether rows may be added up before they are evaluated, and not after."""

from burnbook.evaluation.programs.terms import Feed, Program, Term, needed
from burnbook.knowledge.graph import Graph

_NOT_LINEAR = 2


def linear_feed(program: Program, graph: Graph) -> Feed | None:
    """The one quantity to which every totalled output is proportional, if there is one."""
    totalled = [program.outputs[name] for name, one in graph.outputs.items() if one.additive]
    terms = needed(program.roots())
    quantities = [
        term
        for term in terms
        if term.operator == "feed"
        and term.payload.part == "value"
        and graph.inputs[term.payload.name].kind == "quantity"
    ]
    if len(quantities) != 1 or graph.externals:
        return None
    degrees: dict[Term, int] = {}
    for term in terms:
        degrees[term] = 1 if term is quantities[0] else _degree(term, degrees)
    is_linear = all(
        degrees[notation] == 0
        and (degrees[value] == 1 or _is_zero(value) or (value.is_const and notation.is_const))
        for value, notation in totalled
    )
    choices = (mask for masks in program.choices.values() for mask in masks.values())
    is_linear = is_linear and not any(degrees[mask] for mask in choices)
    feed: Feed = quantities[0].payload
    return feed if is_linear else None


def decides_anything(program: Program, feed: Feed) -> bool:
    """Whether a refusal, a warning or the reach of a pack depends on this quantity."""
    terms = needed([program.failed, *program.warnings.values(), *program.marks])
    return any(term.operator == "feed" and term.payload == feed for term in terms)


def _is_zero(term: Term) -> bool:
    return term.is_const and term.payload == 0


def _degree(term: Term, degrees: dict[Term, int]) -> int:
    parts = [degrees[argument] for argument in term.arguments]
    if not any(parts):
        return 0
    if term.operator == "*" or (term.operator in ("/", "neg") and not any(parts[1:])):
        return min(sum(parts), _NOT_LINEAR)
    adds = term.operator in ("+", "-") or (term.operator == "select" and parts[0] == 0)
    alike = all(degrees[one] == 1 or _is_zero(one) for one in term.arguments[-2:])
    return 1 if adds and alike else _NOT_LINEAR
