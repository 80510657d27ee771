"""zen-engine, through `ZenEngine.evaluate` with a static loader. It validates nothing."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import zen

from job import Factors


def _graph(*middle: dict) -> dict:
    nodes = [{"type": "inputNode"}, *middle, {"type": "outputNode"}]
    nodes = [node | {"id": str(at), "name": str(at)} for at, node in enumerate(nodes)]
    edges = [{"id": a["id"], "sourceId": a["id"], "targetId": b["id"]} for a, b in pairwise(nodes)]
    return {"nodes": nodes, "edges": edges}


def _formulas(factors: Factors, per_hectare: str) -> dict:
    formulas = {
        "biomass_burnt": f"area * ({per_hectare})",
        "carbon": f"$.biomass_burnt * {factors.carbon_fraction}",
        **{name: f"$.carbon * {ratio}" for name, ratio in factors.gases.items()},
        **{name: f"$.biomass_burnt * {one}" for name, one in factors.particles.items()},
    }
    # A point in a key would nest it.
    listed = [{"id": k, "key": k.replace(".", "_"), "value": v} for k, v in formulas.items()]
    return {"type": "expressionNode", "content": {"expressions": listed}}


def forms(factors: Factors) -> dict[str, Callable[..., dict]]:
    """The biome looked up in a decision table, and in the expression itself."""
    content = {
        "hitPolicy": "first",
        "passThrough": True,
        "inputs": [{"id": "in", "name": "biome", "field": "biome"}],
        "outputs": [{"id": "out", "name": "burnt", "field": "burnt"}],
        "rules": [{"_id": k, "in": f'"{k}"', "out": str(v)} for k, v in factors.burnt.items()],
    }
    chain = "".join(f'biome == "{name}" ? {one} : ' for name, one in factors.burnt.items())
    graphs = {
        "table": _graph(
            {"type": "decisionTableNode", "content": content}, _formulas(factors, "burnt")
        ),
        "inline": _graph(_formulas(factors, f"{chain}null")),
    }
    engine = zen.ZenEngine({"loader": {"type": "static", "content": graphs}})
    return {key: partial(engine.evaluate, key) for key in graphs}


def answers(response: dict) -> dict[str, float]:
    return {key.replace("2_5", "2.5"): value for key, value in response["result"].items()}
