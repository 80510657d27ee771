"""The syntax tree of a formula. Each part knows its span, so that a trace can put numbers in."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Syntax:
    start: int
    end: int

    @property
    def parts(self) -> tuple["Syntax", ...]:
        return ()

    def walk(self) -> Iterator["Syntax"]:
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True)
class Number(Syntax):
    value: float
    unit: str | None = None
    bracketed: bool = False


@dataclass(frozen=True)
class Truth(Syntax):
    value: bool


@dataclass(frozen=True)
class Text(Syntax):
    value: str


@dataclass(frozen=True)
class Name(Syntax):
    name: str


@dataclass(frozen=True)
class Lookup(Syntax):
    """`name.column`, `name[keys]` or `name[keys].column`."""

    name: str
    keys: tuple[Syntax, ...]
    column: str | None

    @property
    def parts(self) -> tuple[Syntax, ...]:
        return self.keys


@dataclass(frozen=True)
class Operation(Syntax):
    """An operator with its operands. `neg` is the unary minus; `in` has its choices last."""

    operator: str
    operands: tuple[Syntax, ...]

    @property
    def parts(self) -> tuple[Syntax, ...]:
        return self.operands


@dataclass(frozen=True)
class Call(Syntax):
    function: str
    arguments: tuple[Syntax, ...]

    @property
    def parts(self) -> tuple[Syntax, ...]:
        return self.arguments


@dataclass(frozen=True)
class OverRows(Syntax):
    """`function(body for variable in table)`."""

    function: str
    body: Syntax
    variable: str
    table: str
    body_span: tuple[int, int]

    @property
    def parts(self) -> tuple[Syntax, ...]:
        return (self.body,)
