"""Which inputs are amounts of activity, that add up over rows."""

from burnbook.knowledge.graph import Graph
from burnbook.knowledge.rulesets.model import InputRule
from burnbook.language.units import converts

_EXTENSIVE = ("ha", "kg", "m3", "J")


def adds_up(rule: InputRule) -> bool:
    """An area, a mass, a volume or an energy, unlike a share, a yield or a height."""
    return rule.kind == "quantity" and any(converts(rule.unit or "1", one) for one in _EXTENSIVE)


def amounts(graph: Graph) -> list[str]:
    return [
        name for name, rule in graph.inputs.items() if name in graph.in_formulas and adds_up(rule)
    ]


def area_inputs(graph: Graph) -> list[str]:
    """Those that are areas, with the ruleset's measure of activity first."""
    areas = [name for name in amounts(graph) if converts(graph.inputs[name].unit or "1", "ha")]
    return sorted(areas, key=lambda name: all(one.name != name for one in graph.activities))
