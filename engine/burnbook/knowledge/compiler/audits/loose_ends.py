"""Faults that no output meets: unused definitions, and names in packs, curves and examples."""

from burnbook.errors import Location, Problem, quoted, suggest
from burnbook.knowledge.compiler.scope import MethodScope, Shared
from burnbook.knowledge.compiler.steps import StepSource
from burnbook.knowledge.graph import (
    Graph,
    Step,
)
from burnbook.knowledge.rulesets.model import MethodRule


def check_unused(shared: Shared, scopes: list[MethodScope]) -> None:
    """A definition that no output needs yet is still checked."""
    bare = MethodScope(shared, MethodRule("", {}, Location()))
    for scope in (*scopes, bare):
        names = [*scope.method.inputs, *scope.method.steps] if scope is not bare else scope.names()
        for name in names:
            definition = scope.definitions[name]
            rule = definition.rule if isinstance(definition, StepSource) else definition
            # A faulty method may be the one that defines what a shared step uses.
            hidden = scope is bare and (
                any(one.lacks_outputs for one in scopes)
                or any(one.startswith("method ") for one in shared.ruleset.broken)
            )
            if rule and rule not in shared.compiled and not hidden:
                scope.value(name, rule.location)


def check_replacements(shared: Shared, scopes: list[MethodScope]) -> None:
    """A pack must name a step that is there, in each method that it names."""
    steps = {
        name for scope in scopes for name, one in scope.values.items() if isinstance(one.expr, Step)
    }
    for name, replacements in shared.ruleset.replacements.items():
        for replacement in replacements:
            found = {method for one, method in shared.replaced if one is replacement}
            absent = [method for method in replacement.methods if method not in found]
            if (absent or not found) and not shared.ruleset.broken:
                message = (
                    f"{' and '.join(absent) or shared.ruleset.name} has no step {quoted(name)}"
                )
                cure = (
                    "Name the methods that have it."
                    if name in steps
                    else suggest(name, sorted(steps), "Steps")
                )
                shared.problems.append(
                    Problem("unknown-name", message, cure, replacement.rule.location)
                )


def check_curve(scope: MethodScope, graph: Graph) -> None:
    if (curve := scope.method.curve) is None or scope.shared.problems:
        return
    outputs = {name: one.unit for name, one in graph.outputs.items()}
    inputs = {name: one.unit for name, one in graph.inputs.items() if one.kind == "quantity"}
    pairs = [
        (curve.peak, curve.across),
        (curve.output, curve.limit),
        (curve.output, curve.background),
    ]
    for output, beside in pairs:
        for name, known, kind in ((output, outputs, "outputs"), (beside, inputs, "inputs")):
            if name and name not in known:
                message = f"the curve names {quoted(name)}, which is not among the {kind}"
                scope.report("unknown-name", message, suggest(name, known), curve.location)
                return
        if beside and outputs[output] != inputs[beside]:
            message = f"{output} and {beside} share an axis of the curve, but not a unit"
            scope.report("unit-mismatch", message, "Declare the same unit.", curve.location)


def check_method(scope: MethodScope | None, name: str, shared: Shared, where: Location) -> None:
    if scope is None and f"method {name}" not in shared.ruleset.broken:
        cure = suggest(name, shared.ruleset.methods, "Methods")
        shared.problems.append(
            Problem("unknown-name", f"unknown method {quoted(name)}", cure, where)
        )
