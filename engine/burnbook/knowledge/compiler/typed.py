"""An expression with its type, and what the type checker needs from a method's names."""

from dataclasses import dataclass
from typing import Literal, Protocol

from burnbook.errors import Location
from burnbook.knowledge.graph import Apply, Const, Expr, Layer, scaled
from burnbook.knowledge.rulesets.model import MethodRule, Ruleset
from burnbook.knowledge.rulesets.tables import Table
from burnbook.language.units import Scale, Unit, parse_unit

Kind = Literal["number", "boolean", "class", "text", "invalid"]


@dataclass(frozen=True)
class Typed:
    expr: Expr
    kind: Kind
    unit: Unit | None = None
    table: Table | None = None  # for a class: the table whose columns `.` reads
    depth: int = 1

    @property
    def is_zero(self) -> bool:
        """A bare 0 is the same in every unit."""
        bare = self.unit is not None and str(self.unit) == "1"
        return bare and isinstance(self.expr, Const) and self.expr.value == 0

    @property
    def is_in_parts(self) -> bool:
        """Declared in per cent or the like, so that a bare number beside it has two readings."""
        is_declared = self.unit and self.unit.dimensionless and not isinstance(self.expr, Apply)
        return bool(is_declared and self.unit and self.unit.factor_to(plain()) != 1)

    def fits(self, unit: Unit) -> bool:
        return self.unit is not None and (self.is_zero or self.unit.converts_to(unit))

    def in_unit(self, unit: Unit) -> Expr:
        if self.is_zero or self.unit is None or self.unit is unit:
            return self.expr
        return scaled(self.expr, Scale.of(self.unit.factor_to(unit)))

    def described(self) -> str:
        if self.unit:
            return self.unit.described()
        if self.table:
            return f"a row of {self.table.keys[-1]}"
        return "true or false" if self.kind == "boolean" else "text"


INVALID = Typed(Const(0.0), "invalid")
"""Stands for a part that is already reported, so that one fault gives one message."""


def plain() -> Unit:
    return parse_unit("1")


class Scope(Protocol):
    ruleset: Ruleset
    method: MethodRule
    lacks_outputs: bool

    def names(self) -> list[str]: ...

    def defines(self, name: str) -> bool: ...

    def value(self, name: str, used_at: Location, depth: int) -> Typed: ...

    def is_input(self, name: str) -> bool: ...

    def layers(self, table: Table, column: str | None, keys: int) -> tuple[Layer, ...]: ...

    def read(self, table: Table, column: str, keys: tuple[Expr, ...]) -> Typed: ...

    def report(self, code: str, message: str, cure: str, location: Location) -> None: ...
