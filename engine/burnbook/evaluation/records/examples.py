"""Runs the examples that a ruleset carries."""

import math
from collections.abc import Iterator

from burnbook.errors import BurnbookError, Problem, RulesetError, listing, quoted, suggest
from burnbook.evaluation.records.evaluator import RecordEvaluator
from burnbook.evaluation.records.results import Result
from burnbook.knowledge.rulesets.worked_examples import Example, Expectation
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, Value, format_value, split_quantity

_ROUNDING = 1e-9  # the relative tolerance where an example states none


def failures(example: Example, evaluator: RecordEvaluator) -> Iterator[Problem]:
    try:
        result = evaluator.evaluate(example.given)
    except BurnbookError as error:
        for fault in error.problems:
            message = f"the example cannot be evaluated: {fault.message}"
            yield Problem("example-failed", message, fault.cure, example.location)
        return
    for expectation in example.expectations:
        try:
            _compare(expectation, *_actual(expectation.name, result, example, evaluator))
        except BurnbookError as error:
            yield from (fault.at(expectation.location) for fault in error.problems)
    codes = sorted({warning.code for warning in result.warnings})
    if example.warns is not None and codes != sorted(set(example.warns)):
        message = f"expected the warnings [{listing(example.warns)}], but got [{listing(codes)}]"
        yield Problem("example-failed", message, "Correct the rules or 'warns'.", example.location)


def _actual(
    name: str, result: Result, example: Example, evaluator: RecordEvaluator
) -> tuple[Value, str]:
    """An output's value and unit, or else those of a step; a notation key comes as its text."""
    if name in result:
        output = result[name]
        return str(output.notation) if output.value is None else output.value, output.unit or "1"
    steps = {label: step for step, label in evaluator.graph.labels.items()}
    if name not in steps:
        message = f"{result.method} has no output or step {quoted(name)}"
        raise RulesetError(Problem("unknown-name", message, suggest(name, [*result, *steps])))
    given, _ = evaluator.validator.clean(example.given)
    return evaluator.interpreter(given).value(steps[name]), steps[name].unit or "1"


def _compare(expected: Expectation, actual: Value, unit: str) -> None:
    shown = format_value(actual, unit)
    if isinstance(expected.value, bool) or expected.value in NOTATION_KEYS:
        agrees = shown == format_value(expected.value)
    else:
        number, own_unit = _quantity(expected.value, unit)
        agrees = False
        if type(actual) is float:
            actual = conversion(unit, own_unit)(actual)
            shown, slack = format_value(actual, own_unit), _tolerance(expected, number, own_unit)
            agrees = math.isclose(
                actual, number, rel_tol=_ROUNDING, abs_tol=slack * (1 + _ROUNDING)
            )
    if not agrees:
        message = f"{expected.name} should be {format_value(expected.value)}, but is {shown}"
        cure = "Check the rules against the source. For a rounded figure, add 'within'."
        raise RulesetError(Problem("example-failed", message, cure))


def _tolerance(expected: Expectation, number: float, unit: str) -> float:
    amount, own_unit = _quantity(expected.within or 0, unit)
    if own_unit == "%" and isinstance(expected.within, str):
        return abs(number * conversion("%", "1")(amount))
    return abs(conversion(own_unit, unit)(amount))


def _quantity(written: float | str, unit: str) -> tuple[float, str]:
    parts = split_quantity(written) if isinstance(written, str) else (float(written), "")
    if parts is None:
        cure = "Write a number with its unit, such as 3881.25 kg, or a notation key."
        raise RulesetError(Problem("not-a-number", f"{quoted(written)} is not a number", cure))
    return parts[0], parts[1] or unit
