"""One rule, with its cases, compiled into a step of the graph."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from burnbook import limits
from burnbook.errors import BurnbookError, Problem, quoted, suggest
from burnbook.knowledge.compiler.second_conversions import CODE, second_conversions
from burnbook.knowledge.compiler.typechecker import check_formula
from burnbook.knowledge.compiler.typed import INVALID, Scope, Typed, plain
from burnbook.knowledge.graph import Case, Check, Const, Formula, Step
from burnbook.knowledge.rulesets.model import CaseRule, CheckRule, Replacement, Rule
from burnbook.knowledge.rulesets.remarks import FormulaText, Notice, doubtful, english, overriding
from burnbook.language.parser import parse
from burnbook.language.syntax import Lookup, Name, Number, Syntax
from burnbook.language.units import parse_unit
from burnbook.language.values import Notation
from burnbook.types.rules import Title


@dataclass(frozen=True)
class StepSource:
    """A rule as one method uses it: for an `each`, with the row bound."""

    rule: Rule
    name: str
    source: str | None = None  # where the rule names none
    bound: dict[str, Typed] = field(default_factory=dict)
    title: Title = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
    is_default: bool = False
    replacements: tuple[Replacement, ...] = ()


def compile_step(scope: Scope, step: StepSource, method: str, depth: int) -> Typed:
    rule = step.rule
    for one in (rule, *(replacement.rule for replacement in step.replacements)):
        _check_in_units(scope, one)
    table = scope.ruleset.tables.get(rule.row_of or "")
    if rule.row_of and not (table and table.defines_classes and not rule.unit):
        if rule.row_of not in scope.ruleset.broken:
            message = (
                f"{rule.name} gives a row of {quoted(rule.row_of)}, which must be a table "
                "of classes"
            )
            scope.report("unknown-name", message, "Name one, and give no unit.", rule.location)
        return INVALID
    cases: list[Case] = []
    results: list[Typed] = []
    conditions: list[Typed] = []
    for written in _cases(step):
        when, doubts = None, list[Notice]()
        if written.when:
            test, when = check_condition(scope, written.when, depth, step.bound)
            conditions.append(test)
            doubts += when.doubts
        then: Formula | Notation | Problem
        if written.formula:
            typed, then = check_formula(
                scope, written.formula, depth, step.bound, written.in_units, rule.row_of
            )
            doubts += _conversions(scope, written.formula, typed, then, rule.unit)
            typed, then = _in_declared_unit(scope, rule, written, typed, then)
            results.append(typed)
        elif written.notation:
            then = Notation(written.notation, written.because or "")
        else:
            then = Problem("refused", written.because or "", written.refuse or "")
        source = written.source or rule.source or step.source
        if not source and (number := _published_number(written)):
            message = f"{rule.name} has the number {number:g}, but no source"
            cure = "Add 'source:' with the publication and the place in it."
            scope.report("missing-source", message, cure, written.location)
        warnings = (*_warnings(step, written), *doubts)
        cases.append(Case(when, then, written.because, source, warnings, (), written.change))
    if any(typed is INVALID for typed in results + conditions):
        return INVALID
    kinds = {typed.kind for typed in results} or {"class" if table else "number"}
    if len(kinds) > 1:
        message = f"some cases of {rule.name} give a number, and others true or false"
        scope.report("wrong-type", message, "Make them all give the same.", rule.location)
        return INVALID
    unit = (rule.unit or "1") if kinds == {"number"} else None
    title = english(rule.title or step.title)
    node = Step(
        step.name,
        unit,
        _live(cases),
        rule.location,
        method,
        title,
        rule.note,
        rule.erratum,
        _own_formula(step),
        rule.row_of,
    )
    deepest = max((typed.depth for typed in results + conditions), default=0)
    return Typed(
        node, kinds.pop(), parse_unit(unit) if unit else None, table, deepest + limits.STEP_DEPTH
    )


def _cases(step: StepSource) -> Iterator[CaseRule]:
    """Those of the latest pack first, down to the first pack that leaves no row to the others."""
    for replacement in reversed(step.replacements):
        yield from replacement.rule.cases
        if replacement.change.applies is None:
            return
    yield from step.rule.cases


def _own_formula(step: StepSource) -> str | None:
    formulas = (case.formula.text for case in step.rule.cases if case.formula)
    return "; or ".join(formulas) if step.replacements else None


def check_condition(
    scope: Scope, written: FormulaText, depth: int = 0, bound: dict[str, Typed] | None = None
) -> tuple[Typed, Formula]:
    typed, formula = check_formula(scope, written, depth, bound)
    if typed.kind in ("boolean", "invalid"):
        doubts = _conversions(scope, written, typed, formula, None)
        return typed, replace(formula, doubts=tuple(doubts))
    message = f"the condition {quoted(written.text)} is {typed.described()}, not true or false"
    scope.report("wrong-type", message, "Compare it with something.", written.location)
    return INVALID, formula


def compile_check(scope: Scope, rule: CheckRule, source: str | None) -> Check:
    _, when = check_condition(scope, rule.when)
    warning = Notice(rule.code, f"{rule.message} {rule.cure}".strip())
    outcome = Problem(rule.code, rule.message, rule.cure) if rule.refuses else warning
    return Check(when, outcome, rule.source or source)


def _in_declared_unit(
    scope: Scope, rule: Rule, case: CaseRule, typed: Typed, formula: Formula
) -> tuple[Typed, Formula]:
    assert case.formula
    if typed is INVALID or (typed.kind == "boolean" and not rule.unit) or rule.row_of:
        return typed, formula
    unit = parse_unit(rule.unit) if rule.unit else plain()
    # An empirical formula gives a plain number, which is by definition in the declared unit.
    wanted = plain() if case.in_units is not None else unit
    if typed.fits(wanted):
        return typed, replace(formula, expr=typed.in_unit(wanted))
    code, declared = "unit-mismatch", f"is declared in {unit.described()}"
    cure = "Correct the formula or the unit; for an empirical formula, add in_units."
    if typed.unit is None:
        code, declared, cure = "wrong-type", "must be a number", "Make the formula give one."
    elif not rule.unit:
        declared, cure = "declares no unit", f"Add unit: {typed.unit}, or one that converts to it."
    message = f"the formula gives {typed.described()}, but {rule.name} {declared}"
    scope.report(code, message, cure, case.formula.location)
    return INVALID, formula


def _warnings(step: StepSource, case: CaseRule) -> tuple[Notice, ...]:
    warnings = list(step.warnings)
    if case.warn:
        warnings.append(Notice("default-used" if step.is_default else "case-taken", case.warn))
    if case.change and case.change.overrides:
        warnings.append(overriding(case.change, f"the step {step.name}"))
    if (erratum := step.rule.erratum) and erratum.doubtful and not case.change:
        warnings.append(doubtful(step.name, erratum))
    return tuple(warnings)


def _conversions(
    scope: Scope, written: FormulaText, typed: Typed, formula: Formula, unit: str | None
) -> list[Notice]:
    if typed is INVALID or ("round" in scope.ruleset.signatures and "round(" in written.text):
        return []
    declared = parse_unit(unit or "1")
    is_converted = typed.fits(declared) and typed.in_unit(declared) is not typed.expr
    return [
        Notice(CODE, f"The formula {quoted(written.text)} {words}")
        for words in islice(second_conversions(formula, unit, is_converted=is_converted), 1)
    ]


def _live(cases: list[Case]) -> tuple[Case, ...]:
    """Without the cases that the row of an `each` rules out."""
    live: list[Case] = []
    for case in cases:
        decided = case.when.expr.value if case.when and isinstance(case.when.expr, Const) else None
        if decided:
            return (*live, replace(case, when=None))
        if decided is None:
            live.append(case)
    return tuple(live)


def _syntax(written: FormulaText | None) -> list[Syntax]:
    try:
        return list(parse(written.text).walk()) if written else []
    except BurnbookError:
        return []  # reported when the formula is checked


def _published_number(case: CaseRule) -> float | None:
    """A number that must have come from somewhere, as 0 and 1 need not."""
    numbers = (node for node in _syntax(case.formula) if isinstance(node, Number))
    return next((one.value for one in numbers if one.value and (one.unit or one.value != 1)), None)


def _check_in_units(scope: Scope, rule: Rule) -> None:
    """A name listed but not used is likely a misspelling of one that is."""
    used = {
        case.formula.text[node.start : node.end].strip("`")
        for case in rule.cases
        for node in _syntax(case.formula)
        if case.formula and isinstance(node, Name | Lookup)
    }
    for name in dict.fromkeys(name for case in rule.cases for name in case.in_units or ()):
        if used and name not in used:
            message = f"in_units lists {quoted(name)}, which no formula of {rule.name} uses"
            scope.report(
                "unknown-name", message, suggest(name, sorted(used), "It uses"), rule.location
            )
