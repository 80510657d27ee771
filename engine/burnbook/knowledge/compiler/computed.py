"""The values of a method that a plugin computes, as steps of the graph."""

from burnbook import limits
from burnbook.errors import quoted, suggest
from burnbook.knowledge.compiler.typed import INVALID, Scope, Typed
from burnbook.knowledge.graph import Apply, Case, Const, External, Formula, Given, Peek, Slot, Step
from burnbook.knowledge.rulesets.model import ComputedValue, MethodRule
from burnbook.knowledge.rulesets.remarks import english
from burnbook.language.units import parse_unit
from burnbook.language.values import Notation


def plugin_call(scope: Scope, method: MethodRule, depth: int) -> tuple[Typed, Formula]:
    """The one call that gives all the values, and how a trace shows it."""
    assert method.computed
    name, where = f"{scope.ruleset.name}/{method.name}", method.computed.location
    arguments, slots, text = [], [], f"{method.name}("
    for argument in method.computed.arguments:
        typed = INVALID
        if scope.defines(argument):
            typed = scope.value(argument, where, depth)
        else:
            scope.report(
                "unknown-name",
                f"unknown name {quoted(argument)}",
                suggest(argument, scope.names()),
                where,
            )
        arguments.append(typed)
        slots.append(
            Slot(
                len(text), len(text + argument), typed.expr, str(typed.unit) if typed.unit else None
            )
        )
        text += f"{argument}, "
    context = (part for one in scope.ruleset.context for part in (Given(one), Peek(one)))
    call = External(name, (*(typed.expr for typed in arguments), *context))
    formula = Formula(f"{text[:-2]})", call, tuple(slots))
    if any(typed is INVALID for typed in arguments):
        return INVALID, formula
    return Typed(call, "number", depth=max(typed.depth for typed in arguments) + 1), formula


def computed_step(method: MethodRule, value: ComputedValue, call: Typed, formula: Formula) -> Typed:
    """The call gives two numbers for each value: the value, then 1 if there is one and 0 if not."""
    assert method.computed
    if call is INVALID:
        return INVALID
    position = 2.0 * method.computed.values.index(value)
    number, present = (Apply("item", (call.expr, Const(at))) for at in (position, position + 1))
    cases = [Case(None, Formula(formula.text, number, formula.slots), source=method.source)]
    if value.missing:
        absent = Formula("the plugin gives no value", Apply("==", (present, Const(0.0))))
        cases.insert(0, Case(absent, Notation("NE", value.missing), value.missing, method.source))
    step = Step(
        value.name, value.unit, tuple(cases), value.location, method.name, english(value.title)
    )
    return Typed(step, "number", parse_unit(value.unit), depth=call.depth + 2 + limits.STEP_DEPTH)
