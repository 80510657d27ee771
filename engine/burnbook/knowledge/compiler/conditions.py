"""Comparisons and logic as parts of the graph."""

from burnbook.knowledge.graph import Apply, Const, Expr, Logic
from burnbook.language.operators import EASED_BY, OPERATORS

_MIRRORED = str.maketrans("<>", "><")


def logic(operator: str, left: Expr, right: Expr) -> Expr:
    """Decided here when the left side is known, as it is for the row of an `each`."""
    if isinstance(left, Const):
        return left if left.value == (operator == "or") else right
    return Logic(operator, left, right)


def any_of(tests: list[Expr]) -> Expr:
    if len(tests) <= 1:
        return tests[0] if tests else Const(False)
    middle = len(tests) // 2
    return logic("or", any_of(tests[:middle]), any_of(tests[middle:]))


def compared(operator: str, left: Expr, right: Expr) -> Expr:
    if operator == "==":
        return Logic("and", eased(">=", left, right), eased("<=", left, right))
    if operator == "!=":
        return Logic("or", eased("<", left, right), eased(">", left, right))
    return eased(operator, left, right)


def eased(operator: str, *arguments: Expr) -> Expr:
    match arguments:
        case Const(0.0), Apply("-"):
            return eased(operator.translate(_MIRRORED), *reversed(arguments))
        case Apply("-", (_, taken)) as difference, Const(0.0) as zero:
            # The room for rounding is that of the two sides, as zero has none.
            room = Apply("-", (folded(EASED_BY[operator], taken), taken))
            return Apply(operator, (difference, Apply("+", (room, zero))))
    if operator in EASED_BY:
        arguments = (*arguments[:-1], folded(EASED_BY[operator], arguments[-1]))
    return Apply(operator, arguments)


def folded(operator: str, *arguments: Expr) -> Expr:
    values = [argument.value for argument in arguments if isinstance(argument, Const)]
    if len(values) == len(arguments):
        return Const(OPERATORS[operator](*values))
    return Apply(operator, arguments)
