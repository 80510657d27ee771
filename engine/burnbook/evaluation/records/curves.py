"""The curve that a method declares: one output, as one input runs past its peak."""

from collections.abc import Mapping
from typing import Any

from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.knowledge.graph import Input
from burnbook.knowledge.rulesets.remarks import english
from burnbook.types.results import CurveData

_POINTS = 160
_PEAKS = 8  # the axis is this many times as long as the way to the peak


def curve_of(records: RecordEvaluator, record: Mapping[str, Any]) -> CurveData | None:
    graph = records.graph
    curve = graph.ruleset.methods[graph.name.partition("/")[2]].curve
    if curve is None or not (peak := (result := records.evaluate(record))[curve.peak].value):
        return None
    run = records.interpreter(result._given)
    inputs = {node.name: node for node in graph.nodes if isinstance(node, Input)}

    def level(name: str | None) -> float | None:
        known = name in inputs and (name in result._given or inputs[name].default)
        value = run.value(inputs[name]) if name and known else None
        return value if isinstance(value, float) else None

    background, end = level(curve.background) or 0.0, max(_PEAKS * peak, level(curve.across) or 0)
    others = {
        name: value
        for name, value in record.items()
        if records.validator.input_named(name) != curve.across
    }
    places = sorted({peak, *(end * (at / _POINTS) ** 2 for at in range(_POINTS + 1))})
    values = (records.evaluate(others | {curve.across: x})[curve.output].value for x in places)
    output, across = graph.outputs[curve.output], graph.inputs[curve.across]
    return {
        "output": {"title": english(output.title) or curve.output, "unit": output.unit},
        "across": {"title": english(across.title) or curve.across, "unit": across.unit},
        "points": [
            [x, y + background] for x, y in zip(places, values, strict=True) if y is not None
        ],
        "background": background,
        "limit": level(curve.limit),
    }
