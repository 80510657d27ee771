"""Checks a formula's types and units, and turns it into part of the graph."""

from dataclasses import replace
from fractions import Fraction

from burnbook import limits
from burnbook.errors import BurnbookError, counted, quoted, suggest
from burnbook.knowledge.compiler.references import References
from burnbook.knowledge.compiler.typed import INVALID, Scope, Typed, plain
from burnbook.knowledge.graph import Apply, Const, Expr, External, Formula, HasKey, Logic, Slot
from burnbook.knowledge.rulesets.model import FormulaText
from burnbook.language.operators import EASED_BY, OPERATORS, PLAIN_FUNCTIONS
from burnbook.language.parser import COMPARISONS, parse
from burnbook.language.syntax import Call, Lookup, Name, Number, Operation, Syntax, Text, Truth
from burnbook.language.units import Unit, parse_unit
from burnbook.language.values import NOTATION_KEYS, fold_name

_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
_MIRRORED = str.maketrans("<>", "><")
FUNCTIONS = ("min", "max", "abs", *_ROOTS, *PLAIN_FUNCTIONS, "given", "listed", "estimated")


def check_formula(
    scope: Scope,
    written: FormulaText,
    depth: int,
    bound: dict[str, Typed] | None = None,
    in_units: dict[str, str] | None = None,
) -> tuple[Typed, Formula]:
    """`bound` holds the row of an `each`; `depth` is how deep the formula's user already is."""
    checker = _Checker(scope, written, bound or {}, in_units)
    try:
        typed = checker.check(parse(written.text), depth)
    except BurnbookError as error:
        fault = error.problems[0]
        typed = checker.fail(fault.code, fault.message, fault.cure)
    slots = tuple(sorted(set(checker.slots), key=lambda slot: slot.start))
    return typed, Formula(written.text, typed.expr, slots, in_units)


class _Checker(References):
    def check(self, node: Syntax, depth: int) -> Typed:
        match node:
            case Number():
                return self.number(node)
            case Truth():
                return Typed(Const(node.value), "boolean")
            case Text():
                return Typed(Const(node.value), "text")
            case Name() | Lookup() | Call(function="given" | "listed"):
                typed = self.reference(node, depth)
                unit = str(typed.unit) if typed.unit else None
                # A chained comparison meets its middle twice.
                if not any(slot.start == node.start for slot in self.slots):
                    self.slots.append(Slot(node.start, node.end, typed.expr, unit))
                return typed
        supplied = [name for name in self.scope.ruleset.signatures if "/" not in name]
        if isinstance(node, Call) and node.function not in (*FUNCTIONS, *supplied):
            cure = suggest(node.function, (*FUNCTIONS, *supplied), "Functions")
            return self.fail("unknown-name", f"unknown function {quoted(node.function)}", cure)
        operands = [self.check(part, depth + 1) for part in node.parts]
        if any(operand is INVALID for operand in operands):
            return INVALID
        if isinstance(node, Call):
            typed = (self.call if node.function in FUNCTIONS else self.plugin_call)(node, operands)
        else:
            assert isinstance(node, Operation)
            typed = self.operation(node, operands)
        deepest = max(operand.depth for operand in operands)
        return typed if typed is INVALID else replace(typed, depth=deepest + 1)

    def operation(self, node: Operation, operands: list[Typed]) -> Typed:
        operator, left, right = node.operator, operands[0], operands[-1]
        if operator in ("and", "or", "not"):
            if not self.all_are("boolean", node, operands):
                return INVALID
            if operator == "not":
                return Typed(_folded("not", left.expr), "boolean")
            return Typed(logic(operator, left.expr, right.expr), "boolean")
        if operator == "in":
            tests = [self.comparison(node, "==", left, choice) for choice in operands[1:]]
            if any(test is INVALID for test in tests):
                return INVALID
            return Typed(any_of([test.expr for test in tests]), "boolean")
        if operator in COMPARISONS:
            return self.comparison(node, operator, left, right)
        if not self.all_are("number", node, operands):
            return INVALID
        assert left.unit and right.unit
        if operator == "neg":
            return Typed(_folded("neg", left.expr), "number", left.unit)
        if operator == "^":
            return self.power(node, left, right)
        if operator in ("*", "/"):
            unit = left.unit * right.unit if operator == "*" else left.unit / right.unit
            return Typed(Apply(operator, (left.expr, right.expr)), "number", unit)
        return self.alike(node, operator, operands)

    def alike(self, node: Syntax, operator: str, operands: list[Typed]) -> Typed:
        """An operation whose operands must all be in one unit."""
        first = next((operand for operand in operands if not operand.is_zero), operands[0])
        assert first.unit
        for other in operands:
            if not other.fits(first.unit):
                message = f"{self.quote(node)} mixes {first.described()} with {other.described()}"
                cure = "Give each number its unit (2 m); for an empirical formula, add in_units."
                return self.fail("unit-mismatch", message, cure)
        exprs = [operand.in_unit(first.unit) for operand in operands]
        while len(exprs) > 1:  # in pairs, so that a long list stays shallow
            pairs = [tuple(exprs[index : index + 2]) for index in range(0, len(exprs), 2)]
            exprs = [Apply(operator, pair) if len(pair) == 2 else pair[0] for pair in pairs]
        return Typed(exprs[0], "number", first.unit)

    def comparison(self, node: Syntax, operator: str, left: Typed, right: Typed) -> Typed:
        if left.kind == right.kind == "number":
            compared = self.alike(node, operator, [left, right])
            if not isinstance(compared.expr, Apply):
                return INVALID
            return Typed(_comparison(operator, *compared.expr.arguments), "boolean")
        if left.table and right.kind == "text":
            right = self.as_class(right, left.table.keys[-1])
        elif right.table and left.kind == "text":
            left = self.as_class(left, right.table.keys[-1])
        if left is INVALID or right is INVALID:
            return INVALID
        if left.described() != right.described() or operator not in ("==", "!="):
            message = f"{self.quote(node)} compares {left.described()} with {right.described()}"
            cure = "Compare like with like; only numbers have an order."
            return self.fail("wrong-type", message, cure)
        exprs = [
            Const(fold_name(str(side.expr.value)))
            if side.kind == "text" and isinstance(side.expr, Const)
            else side.expr
            for side in (left, right)
        ]
        return Typed(_folded(operator, *exprs), "boolean")

    def power(self, node: Operation, base: Typed, exponent: Typed) -> Typed:
        assert base.unit
        if not exponent.fits(plain()):
            message = f"the exponent in {self.quote(node)} is {exponent.described()}"
            return self.fail("unit-mismatch", message, "An exponent is a plain number.")
        if base.unit.dimensionless:
            arguments = (base.in_unit(plain()), exponent.in_unit(plain()))
            return Typed(Apply("^", arguments), "number", plain())
        power = _exact(node.operands[1])
        if power is None or abs(power) > limits.UNIT_POWER:
            message = f"{self.quote(node)} raises {base.described()} to a varying or large power"
            cure = "Use a small number such as 2 or (1/3); for an empirical formula, add in_units."
            return self.fail("unit-mismatch", message, cure)
        return self.raised(node, Apply("^", (base.expr, Const(float(power)))), base.unit, power)

    def raised(self, node: Syntax, expr: Expr, unit: Unit, power: Fraction) -> Typed:
        if unit.highest_power * abs(power) > limits.UNIT_POWER:
            message = f"{self.quote(node)} gives a unit to a power over {limits.UNIT_POWER}"
            return self.fail("limit", message, "For an empirical formula, add in_units.")
        return Typed(expr, "number", unit**power)

    def call(self, node: Call, operands: list[Typed]) -> Typed:
        function, first = node.function, operands[0]
        several = function in ("min", "max")
        if several != (len(operands) > 1):
            wanted = "two or more values" if several else "one value"
            message = f"{function} takes {wanted}, but {self.quote(node)} gives {len(operands)}"
            return self.fail("wrong-arguments", message, "Separate values with commas.")
        if not self.all_are("number", node, operands):
            return INVALID
        assert first.unit
        if several:
            return self.alike(node, function, operands)
        if function == "estimated":
            return Typed(Apply("not", (HasKey(first.expr, frozenset(NOTATION_KEYS)),)), "boolean")
        if function == "abs":
            return Typed(Apply(function, (first.expr,)), "number", first.unit)
        if first.unit.dimensionless:
            return Typed(_eased(function, first.in_unit(plain())), "number", plain())
        if function in _ROOTS:
            return self.raised(node, Apply(function, (first.expr,)), first.unit, _ROOTS[function])
        message = (
            f"{function} takes a plain number, but {self.quote(node)} gives {first.described()}"
        )
        return self.fail("unit-mismatch", message, "Divide by a quantity, or add in_units.")

    def plugin_call(self, node: Call, operands: list[Typed]) -> Typed:
        signature = self.scope.ruleset.signatures[node.function]
        units = [parse_unit(unit) for unit in signature.arguments]
        cure = (
            f"The plugin {signature.plugin} declares "
            f"{node.function}({', '.join(signature.arguments)})."
        )
        if len(operands) != len(units):
            return self.fail(
                "wrong-arguments",
                f"{self.quote(node)} gives {counted(len(operands), 'value')}",
                cure,
            )
        pairs = list(zip(operands, units, strict=True))
        for operand, unit in pairs:
            if not operand.fits(unit):
                message = f"{self.quote(node)} gives {operand.described()} for {unit.described()}"
                return self.fail("unit-mismatch", message, cure)
        call = External(node.function, tuple(operand.in_unit(unit) for operand, unit in pairs))
        return Typed(Apply("item", (call, Const(0.0))), "number", parse_unit(signature.unit))

    def all_are(self, kind: str, node: Syntax, operands: list[Typed]) -> bool:
        odd = next((operand for operand in operands if operand.kind != kind), None)
        if odd:
            wanted = "a number" if kind == "number" else "true or false"
            cure = (
                "Compare it with something." if kind == "boolean" else "Choose a number by cases."
            )
            if odd.table and odd.table.columns:
                cure = f"Name one of its columns, such as .{next(iter(odd.table.columns))}."
            message = f"{self.quote(node)} needs {wanted}, but is given {odd.described()}"
            self.fail("wrong-type", message, cure)
        return odd is None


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


def _comparison(operator: str, left: Expr, right: Expr) -> Expr:
    if operator == "==":
        return Logic("and", _eased(">=", left, right), _eased("<=", left, right))
    if operator == "!=":
        return Logic("or", _eased("<", left, right), _eased(">", left, right))
    return _eased(operator, left, right)


def _eased(operator: str, *arguments: Expr) -> Expr:
    match arguments:
        case Const(0.0), Apply("-"):
            return _eased(operator.translate(_MIRRORED), *reversed(arguments))
        case Apply("-", (_, taken)) as difference, Const(0.0) as zero:
            # The room for rounding is that of the two sides, as zero has none.
            room = Apply("-", (_folded(EASED_BY[operator], taken), taken))
            return Apply(operator, (difference, Apply("+", (room, zero))))
    if operator in EASED_BY:
        arguments = (*arguments[:-1], _folded(EASED_BY[operator], arguments[-1]))
    return Apply(operator, arguments)


def _folded(operator: str, *arguments: Expr) -> Expr:
    values = [argument.value for argument in arguments if isinstance(argument, Const)]
    if len(values) == len(arguments):
        return Const(OPERATORS[operator](*values))
    return Apply(operator, arguments)


def _exact(node: Syntax) -> Fraction | None:
    """An exponent such as 2, -1 or (7/3), exactly, so that its unit comes out exact."""
    if isinstance(node, Number):
        return None if node.unit else Fraction(str(node.value))
    if not isinstance(node, Operation) or node.operator not in ("neg", "/"):
        return None
    first, last = _exact(node.operands[0]), _exact(node.operands[-1])
    if first is None or not last:
        return None
    return -first if node.operator == "neg" else first / last
