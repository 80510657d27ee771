"""Bare numbers in a formula that convert what the engine converts already."""

from collections.abc import Iterator

from burnbook.knowledge.graph import Formula
from burnbook.language.parser import COMPARISONS, parse
from burnbook.language.syntax import Call, Number, Operation, Syntax

CODE = "converts-again"

_PER_CENT = (100, 0.01)
_PREFIXES = (1e3, 1e6, 1e9)
_HECTARES = (1e4, 1e-4)
_SMALL_PREFIXES = (1e-3, 1e-6, 1e-9)  # also plausible as shares


def second_conversions(formula: Formula, unit: str | None, *, is_converted: bool) -> Iterator[str]:
    """`unit` is the declared one, and `is_converted` says that the result is converted to it."""
    if formula.in_units is not None:
        return
    nodes = list(parse(formula.text).walk())

    def units(part: Syntax) -> set[str]:
        slots = (one for one in formula.slots if part.start <= one.start and one.end <= part.end)
        numbers = (one for one in part.walk() if isinstance(one, Number))
        return {*filter(None, [one.unit for one in slots] + [one.unit for one in numbers])} - {"1"}

    def is_in_per_cent(part: Syntax) -> bool:
        """Unlike a ratio of two per cents."""
        quotients = (one for one in part.walk() if isinstance(one, Operation))
        divisors = (one.operands[-1] for one in quotients if one.operator == "/")
        return units(part) == {"%"} and not any(map(units, divisors))

    for call in (one for one in nodes if isinstance(one, Call) and one.function == "round"):
        if len(call.arguments) == 2 and (step := _bare(call.arguments[1])) in (1, 2, 3, 4):
            yield f"rounds to a multiple of {step:g}. For decimals, write the step, such as 0.01."
    for node in nodes:
        if isinstance(node, Operation):
            operator, operands = node.operator, node.operands
        elif isinstance(node, Call) and node.function in ("min", "max"):
            operator, operands = "+", node.arguments
        else:
            continue
        for part in operands:
            if (number := _bare(part)) is None:
                continue
            written = formula.text[part.start : part.end]
            if operator in ("*", "/"):
                is_per_cent = number in _PER_CENT and "%" in (unit, *units(nodes[0]))
                is_prefix = (
                    number in _PREFIXES
                    or (number in _SMALL_PREFIXES and (is_converted or len(units(nodes[0])) > 1))
                    or (number in _HECTARES and "ha" in units(nodes[0]) and is_converted)
                )
            else:
                is_beside = operator in ("+", "-", "in", *COMPARISONS) and is_in_per_cent(node)
                is_per_cent, is_prefix = is_beside and number > 1, False
            if is_per_cent:
                yield (
                    f"has a bare {written} beside a per cent, but 100 % is already 1. "
                    "Write the number with %, or leave out the conversion."
                )
            elif is_prefix and units(nodes[0]):
                yield (
                    f"seems to convert units with a bare {written}, but they convert by "
                    "themselves. "
                    "Leave it out or, if it is a figure of the method, make it a constant."
                )


def _bare(node: Syntax) -> float | None:
    """A number with no unit, or a power of ten."""
    if isinstance(node, Number):
        return None if node.unit else node.value
    if isinstance(node, Operation) and node.operator in ("^", "neg"):
        first, last = _bare(node.operands[0]), _bare(node.operands[-1])
        if last is not None and node.operator == "neg":
            return -last
        if first == 10 and last is not None and last == int(last) and abs(last) < 99:
            return float(f"1e{int(last)}")
    return None
