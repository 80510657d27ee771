"""A method that chooses among others, row by row, written out as ordinary steps."""

from dataclasses import dataclass, field, replace

from burnbook.errors import Problem
from burnbook.knowledge.compiler.conditions import any_of, logic
from burnbook.knowledge.compiler.rewiring import rewired
from burnbook.knowledge.compiler.scope import MethodScope
from burnbook.knowledge.compiler.steps import check_condition, compile_check
from burnbook.knowledge.graph import (
    Apply,
    Case,
    Check,
    Const,
    Expr,
    Formula,
    GraphOutput,
    HasKey,
    Input,
    Node,
    Offer,
    Slot,
    Step,
    plugin_calls,
    reachable,
    refusals_before_plugins,
    scaled,
)
from burnbook.knowledge.rulesets.model import Choice, MethodRule
from burnbook.knowledge.rulesets.remarks import english
from burnbook.language.units import conversion
from burnbook.language.values import Notation
from burnbook.translation import said

_NOT_ESTIMATED = frozenset({"NE"})


@dataclass(frozen=True)
class _Option:
    choice: Choice
    offer: Offer
    applies: Step
    checks: tuple[Check, ...]
    stand_ins: dict[Expr, Expr] = field(default_factory=dict)  # for its outputs, those reported
    made: dict[Expr, Expr] = field(default_factory=dict)


def choose(scope: MethodScope, offers: dict[str, Offer]) -> Offer:
    method = scope.method
    options = [
        _Option(
            choice,
            offers[choice.method],
            _applies(scope, choice),
            tuple(compile_check(scope, check, method.source) for check in choice.checks),
        )
        for choice in method.choices
        if choice.method in offers
    ]
    # The plainest method comes last, and has the outputs in the order that readers expect.
    names = dict.fromkeys(name for option in reversed(options) for name in option.offer.outputs)
    offered = {name: [one for one in options if name in one.offer.outputs] for name in names}
    reported: dict[str, GraphOutput] = {}
    for name, sources in _sources_first(offered).items():
        offering = [_on_reported(one, name, sources, reported) for one in offered[name]]
        reported[name] = _output(scope, name, offering)
    outputs = {name: reported[name] for name in names}
    return Offer(outputs, (_some_method_applies(method, options),))


def _sources_first(offered: dict[str, list[_Option]]) -> dict[str, list[str]]:
    """Each output after those that it is derived from, and that the methods find differently.

    Where methods derive two outputs from each other, the first keeps to its own method.
    """
    nodes = {
        name: [one.offer.outputs[name].node for one in options] for name, options in offered.items()
    }
    contested: dict[Expr, str] = {
        node: name for name, own in nodes.items() if len(set(own)) > 1 for node in own
    }
    waiting = {
        name: list(
            dict.fromkeys(
                contested[one] for one in reachable([*own]) if contested.get(one, name) != name
            )
        )
        for name, own in nodes.items()
    }
    ordered: dict[str, list[str]] = {}
    while waiting:
        ready = [name for name, sources in waiting.items() if waiting.keys().isdisjoint(sources)]
        for name in ready or [min(waiting, key=lambda name: name not in contested.values())]:
            ordered[name] = [source for source in waiting.pop(name) if source in ordered]
    return ordered


def _on_reported(
    option: _Option, name: str, sources: list[str], reported: dict[str, GraphOutput]
) -> _Option:
    """The option, with `name` derived from the outputs that are reported, and not from its own."""
    outputs = option.offer.outputs
    for source in sources:
        if (own := outputs.get(source)) and own.node not in option.stand_ins:
            back = own.scale and conversion(own.unit or "1", _unit_of(own.node))
            option.stand_ins[own.node] = scaled(reported[source].node, back)
    node = rewired(outputs[name].node, option.stand_ins, option.made)
    assert isinstance(node, Step | Input)
    return replace(
        option, offer=Offer({name: replace(outputs[name], node=node)}, option.offer.checks)
    )


def _unit_of(node: Node) -> str:
    return (node.unit if isinstance(node, Step) else node.rule.unit) or "1"


def _applies(scope: MethodScope, choice: Choice) -> Step:
    formula = (
        check_condition(scope, choice.when)[1] if choice.when else Formula("true", Const(True))
    )
    cases = (Case(None, formula, source=scope.method.source),)
    return Step(f"{choice.method} applies", None, cases, choice.location, scope.method.name)


def _output(scope: MethodScope, name: str, options: list[_Option]) -> GraphOutput:
    method, model = scope.method, options[-1].offer.outputs[name]
    estimates, leftovers = [], []
    for position, option in enumerate(options):
        output, label = option.offer.outputs[name], f"{option.choice.method}/{name}"
        if output.unit != model.unit:
            message = f"{label} is in {output.unit}, but another method gives it in {model.unit}"
            scope.report("unit-mismatch", message, "Declare one unit.", option.choice.location)
        value = scaled(output.node, output.scale)
        applies = _alone(option.applies.name, option.applies, None)
        # A method that only fills another's gap has not been fallen back on.
        is_first = Apply("not", (any_of([earlier.applies for earlier in options[:position]]),))
        own = tuple(
            replace(check, when=replace(check.when, expr=logic("and", is_first, check.when.expr)))
            for check in option.checks
        )
        because = (
            said("{method} is used.", method=option.choice.method) + f" {option.choice.because}"
        )
        checks = option.offer.checks + own
        source = option.choice.change.source if option.choice.change else method.source
        case = Case(
            applies,
            _alone(label, value, output.unit),
            because,
            source,
            (),
            checks,
            option.choice.change,
            option.choice.method,
        )
        leftovers.append(case)
        # The test for NE below would call a plugin before the case's checks are reached.
        for check in refusals_before_plugins(checks) if plugin_calls(value) else ():
            fires = Formula(check.when.text, logic("and", option.applies, check.when.expr))
            estimates.append(replace(case, when=fires, checks=(check,)))
        prefix = f"{applies.text} and "
        test = logic("and", option.applies, Apply("not", (HasKey(value, _NOT_ESTIMATED),)))
        slots = (*applies.slots, Slot(len(prefix), len(prefix + label), value, output.unit))
        estimates.append(replace(case, when=Formula(f"{prefix}{label} is not NE", test, slots)))
    reason = said(
        "None of the methods that apply to this row ({method}) estimates it.", method=method.name
    )
    last = Case(None, Notation("NE", reason), reason, method.source)
    cases = (*estimates, *leftovers, last) if len(options) > 1 else (*leftovers, last)
    step = Step(name, model.unit, cases, method.location, method.name, english(model.title))
    return replace(model, node=step, scale=None)


def _alone(text: str, expr: Expr, unit: str | None) -> Formula:
    return Formula(text, expr, (Slot(0, len(text), expr, unit),))


def _some_method_applies(method: MethodRule, options: list[_Option]) -> Check:
    needs = (f"{one.choice.method}: {one.choice.when.text}" for one in options if one.choice.when)
    cure = f"Give what one of them needs ({'; '.join(needs)})."
    refusal = Problem("missing-input", f"none of the methods of {method.name} applies", cure)
    none = Apply("not", (any_of([option.applies for option in options]),))
    return Check(Formula("no method applies", none), refusal, method.source)
