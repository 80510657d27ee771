"""Checks a formula's types and units, and turns it into part of the graph."""

from dataclasses import replace
from fractions import Fraction

from burnbook import limits
from burnbook.errors import BurnbookError, counted, quoted, suggest
from burnbook.knowledge.compiler.conditions import any_of, compared, eased, folded, logic
from burnbook.knowledge.compiler.references import References
from burnbook.knowledge.compiler.typed import INVALID, Scope, Typed, plain
from burnbook.knowledge.graph import (
    Apply,
    Case,
    Const,
    Expr,
    External,
    Formula,
    HasKey,
    Listed,
    Slot,
    Step,
)
from burnbook.knowledge.rulesets.remarks import FormulaText
from burnbook.knowledge.rulesets.tables import Table
from burnbook.language.operators import PLAIN_FUNCTIONS
from burnbook.language.parser import COMPARISONS, parse
from burnbook.language.syntax import (
    Call,
    Lookup,
    Name,
    Number,
    Operation,
    OverRows,
    Syntax,
    Text,
    Truth,
)
from burnbook.language.units import Unit, parse_unit
from burnbook.language.values import NOTATION_KEYS, Notation, fold_name

_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
FUNCTIONS = ("min", "max", "abs", *_ROOTS, *PLAIN_FUNCTIONS, "given", "listed", "estimated")
_YIELDING = ("round", "sum")  # to a plugin's function of the same name
_OVER_ROWS = {"sum": "+", "min": "min", "max": "max"}


def check_formula(
    scope: Scope,
    written: FormulaText,
    depth: int,
    bound: dict[str, Typed] | None = None,
    in_units: dict[str, str] | None = None,
    row_of: str | None = None,
) -> tuple[Typed, Formula]:
    """`bound` holds the row of an `each`; `depth` is how deep the formula's user already is.

    With `row_of`, the result must be a class of that table, or a number that is in one.
    """
    checker = _Checker(scope, written, bound or {}, in_units)
    try:
        typed = checker.check(parse(written.text), depth)
        if row_of:
            typed = checker.as_class(typed, row_of, written.text)
    except BurnbookError as error:
        fault = error.problems[0]
        typed = checker.fail(fault.code, fault.message, fault.cure)
    return typed, checker.formula(typed)


class _Checker(References):
    def check(self, node: Syntax, depth: int) -> Typed:
        match node:
            case Number():
                return self.number(node)
            case Truth():
                return Typed(Const(node.value), "boolean")
            case Text():
                return Typed(Const(node.value), "text")
            case Name() | Lookup() | OverRows() | Call(function="given" | "listed"):
                typed = (
                    self.over_rows(node, depth)
                    if isinstance(node, OverRows)
                    else self.reference(node, depth)
                )
                unit = str(typed.unit) if typed.unit else None
                # A chained comparison meets its middle twice.
                if not any(slot.start == node.start for slot in self.slots):
                    self.slots.append(Slot(node.start, node.end, typed.expr, unit))
                return typed
        supplied = [name for name in self.scope.ruleset.signatures if "/" not in name]
        if isinstance(node, Call) and node.function not in (
            known := (*FUNCTIONS, *_YIELDING, *supplied)
        ):
            cure = suggest(node.function, known, "Functions")
            return self.fail("unknown-name", f"unknown function {quoted(node.function)}", cure)
        operands = [self.check(part, depth + 1) for part in node.parts]
        if any(operand is INVALID for operand in operands):
            return INVALID
        if isinstance(node, Call):
            typed = (self.plugin_call if node.function in supplied else self.call)(node, operands)
        else:
            assert isinstance(node, Operation)
            typed = self.operation(node, operands)
        deepest = max(operand.depth for operand in operands)
        return typed if typed is INVALID else replace(typed, depth=deepest + 1)

    def key(self, node: Syntax, depth: int) -> Typed:
        slots, typed = len(self.slots), self.check(node, depth)
        del self.slots[slots:]  # a trace puts in the cell's value, and not the key's
        return typed

    def over_rows(self, node: OverRows, depth: int) -> Typed:
        """Each row's term is a step of its own, so that a trace shows them all."""
        tables, name = self.scope.ruleset.tables, node.variable
        if node.function not in _OVER_ROWS:
            message = f"{node.function} cannot go over rows"
            return self.fail("unknown-name", message, "Use sum, min or max.")
        if (table := tables.get(node.table)) is None:
            return self.unknown_table(node.table)
        if name in self.bound or name in self.scope.names():
            message = f"{name} already means something in {self.quote(node)}"
            return self.fail("duplicate-name", message, "Call each row something else.")
        rows = list(dict.fromkeys(key[-1] for key in table.rows))
        self.terms[0] += len(rows)
        if not rows or self.terms[0] > limits.SUMMED_ROWS:
            message = f"{self.quote(node)} must go over 1 to {limits.SUMMED_ROWS:,} rows in all"
            return self.fail("limit", message, "Look up one row, or split the table.")
        written = replace(self.written, text=self.written.text[slice(*node.body_span)].strip())
        terms = []
        for row in rows:
            bound = self.bound | {name: Typed(Const(row), "class", table=table)}
            inner = _Checker(self.scope, written, bound, self.in_units)
            inner.terms = self.terms
            typed = inner.check(parse(written.text), depth + limits.STEP_DEPTH)
            if typed is INVALID or not self.all_are("number", node, [typed]):
                return INVALID
            label = ", ".join(
                str(one.expr.value) for one in bound.values() if isinstance(one.expr, Const)
            )
            cases: tuple[Case, ...] = (Case(None, inner.formula(typed)),)
            if node.function == "sum" and len(table.keys) == 1 and _is_limited(table, row):
                listed = Listed(table, None, (Const(row),), self.scope.layers(table, None, 1))
                absent = Notation("NO", f"A pack adds {row} to {table.name} only for other rows.")
                when = Formula(f"listed({table.name}['{row}'])", listed)
                cases = (
                    replace(cases[0], when=when, because="A pack adds it."),
                    Case(None, absent),
                )
            step = Step(
                f"{written.text} for {label}",
                str(typed.unit),
                cases,
                written.location,
                self.scope.method.name,
            )
            terms.append(replace(typed, expr=step))
        whole = self.alike(node, _OVER_ROWS[node.function], terms)
        deepest = max(term.depth for term in terms) + limits.STEP_DEPTH + len(rows).bit_length()
        return whole if whole is INVALID else replace(whole, depth=deepest)

    def rounded(self, node: Call, operands: list[Typed]) -> Typed:
        first, step = operands[0], operands[-1]
        assert first.unit
        if len(operands) == 1 and first.unit.dimensionless and not first.is_in_parts:
            return Typed(Apply("round", (first.in_unit(plain()),)), "number", plain())
        if len(operands) != 2 or step.is_zero or not step.fits(first.unit):
            message = f"{self.quote(node)} does not give the step to round {first.described()} to"
            return self.fail("wrong-arguments", message, "Write it like round(mass, 0.5 t).")
        assert step.unit
        steps = Apply("round", (Apply("/", (first.in_unit(step.unit), step.expr)),))
        return Typed(Apply("*", (steps, step.expr)), "number", step.unit)

    def operation(self, node: Operation, operands: list[Typed]) -> Typed:
        operator, left, right = node.operator, operands[0], operands[-1]
        if operator in ("and", "or", "not"):
            if not self.all_are("boolean", node, operands):
                return INVALID
            if operator == "not":
                return Typed(folded("not", left.expr), "boolean")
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
            return Typed(folded("neg", left.expr), "number", left.unit)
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
            both = self.alike(node, operator, [left, right])
            if not isinstance(both.expr, Apply):
                return INVALID
            return Typed(compared(operator, *both.expr.arguments), "boolean")
        if left.table and right.kind == "text":
            right = self.as_class(right, left.table.keys[-1], "")
        elif right.table and left.kind == "text":
            left = self.as_class(left, right.table.keys[-1], "")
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
        return Typed(folded(operator, *exprs), "boolean")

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
        if function == "sum":
            message = f"{self.quote(node)} names no rows to add"
            return self.fail(
                "wrong-arguments", message, "Write sum(pool.load for pool in pools), or use +."
            )
        if function == "round":
            return (
                self.rounded(node, operands) if self.all_are("number", node, operands) else INVALID
            )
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
            return Typed(eased(function, first.in_unit(plain())), "number", plain())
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


def _is_limited(table: Table, row: str) -> bool:
    """Whether the row is there only in some years or places."""
    columns = table.columns.values()
    everywhere = [one.cells for one in columns]
    everywhere += [layer.cells for one in columns for layer in one.overlays if not layer.applies]
    return bool(columns) and not any((row,) in cells for cells in everywhere)
