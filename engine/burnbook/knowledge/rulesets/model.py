"""A ruleset as its author wrote it: definitions with their places, not yet type-checked."""

import math
from dataclasses import dataclass, field
from typing import cast

from burnbook.errors import Location
from burnbook.knowledge.rulesets.worked_examples import Example
from burnbook.language.operators import EASED_BY, EASINGS, OPERATORS
from burnbook.language.values import Notation, Value, format_value
from burnbook.types.results import ErratumData, WarningData
from burnbook.types.rules import InputKind, Title

RowKey = tuple[str, ...]


def english(title: Title) -> str:
    return title.get("en") or next(iter(title.values()), "")


@dataclass(frozen=True)
class Notice:
    """A warning: the result stands, but its reader should know this."""

    code: str
    message: str

    def to_dict(self) -> WarningData:
        return {"code": self.code, "message": self.message}


@dataclass(frozen=True)
class Bounds:
    minimum: float | None = 0.0
    above: float | None = None
    maximum: float | None = None

    def limits(self) -> list[tuple[str, float]]:
        """Each comparison that a value must pass, with room for the rounding of a conversion."""
        pairs = ((">=", self.minimum), (">", self.above), ("<=", self.maximum))
        return [
            (sign, EASINGS[EASED_BY[sign]](limit)) for sign, limit in pairs if limit is not None
        ]

    def allows(self, value: float) -> bool:
        return all(OPERATORS[sign](value, limit) for sign, limit in self.limits())

    def described(self, unit: str | None) -> str:
        words = {">=": "at least", ">": "more than", "<=": "at most"}
        limits = [pair for pair in self.limits() if pair != (">=", 0) or self.above is None]
        return " and ".join(f"{words[sign]} {format_value(limit, unit)}" for sign, limit in limits)


@dataclass(frozen=True)
class Erratum:
    printed: str
    note: str
    where: str | None = None
    doubtful: bool = False

    def to_dict(self) -> ErratumData:
        return cast(ErratumData, {key: value for key, value in vars(self).items() if value})


@dataclass(frozen=True)
class FormulaText:
    text: str
    location: Location = field(compare=False)


@dataclass(frozen=True)
class Change:
    """What a pack says of one of its changes."""

    pack: str
    source: str
    reason: str
    location: Location
    applies: FormulaText | None = None  # None for every row
    overrides: tuple[str, ...] = ()  # earlier packs that change the same thing in the same rows
    years: tuple[float, float] = (-math.inf, math.inf)
    where: tuple[tuple[str, tuple[Value, ...]], ...] = ()


def overriding(change: Change, what: str) -> Notice:
    earlier = " and ".join(change.overrides)
    return Notice("pack-overridden", f"For {what}, the pack {change.pack} wins over {earlier}.")


@dataclass(frozen=True, eq=False)
class Cell:
    """A published figure, in the unit in which it is printed."""

    value: float | Notation
    unit: str
    amount: float | Notation  # the same in its column's unit, which is what formulas see
    source: str
    location: Location
    interval: tuple[float, float] | None = None
    sd: float | None = None
    reference: str | None = None
    rating: str | None = None
    note: str | None = None
    erratum: Erratum | None = None
    warnings: tuple[Notice, ...] = ()
    change: Change | None = None
    drawn_together: str | None = None  # cells with the same name have one error

    def label(self, name: str) -> str:
        """Its place's `name`, told apart from the default and from other changes of it."""
        if self.change is None:
            return name
        applies = f", where {self.change.applies.text}" if self.change.applies else ""
        return f"{name} ({self.change.pack}{applies})"


@dataclass(frozen=True, eq=False)
class Overlay:
    """The cells that one pack sets for the same rows of activity."""

    applies: FormulaText | None
    cells: dict[RowKey, Cell]


@dataclass(eq=False)
class Column:
    name: str
    unit: str
    title: Title
    bounds: Bounds
    optional: bool = False
    cells: dict[RowKey, Cell] = field(default_factory=dict)
    overlays: list[Overlay] = field(default_factory=list)  # a later one wins


@dataclass(frozen=True)
class Row:
    title: Title
    aliases: tuple[str, ...]
    location: Location
    is_added: bool = False  # by a pack


@dataclass(eq=False)
class Table:
    """`keys` names the tables of classes that identify a row.

    A table of classes is its own only key, and a constant is a table with none.
    """

    name: str
    title: Title
    keys: tuple[str, ...]
    location: Location
    source: str | None = None
    missing: str | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    rows: dict[RowKey, Row] = field(default_factory=dict)

    @property
    def defines_classes(self) -> bool:
        return self.keys == (self.name,)

    def cell_name(self, key: RowKey, column: str) -> str:
        return f"{self.name}[{', '.join(key)}].{column}" if self.keys else self.name

    def absent(self, column: str) -> Notation:
        which = " and ".join(self.keys)
        default = f"The table {self.name} gives no {column} for this row of {which}."
        return Notation("NE", self.missing or default)


@dataclass(frozen=True)
class CaseRule:
    location: Location
    when: FormulaText | None = None
    formula: FormulaText | None = None
    notation: str | None = None
    refuse: str | None = None
    because: str | None = None
    warn: str | None = None
    source: str | None = None
    in_units: dict[str, str] | None = None
    change: Change | None = None


@dataclass(eq=False)
class Rule:
    """A step, an output or a computed default. A lone formula is a single case."""

    name: str
    title: Title
    cases: tuple[CaseRule, ...]
    unit: str | None
    location: Location
    source: str | None = None
    note: str | None = None
    erratum: Erratum | None = None


@dataclass(frozen=True, eq=False)
class Replacement:
    """A pack's cases for the step of this name, tried before its own."""

    rule: Rule
    methods: tuple[str, ...]  # none for all
    change: Change


@dataclass(frozen=True, eq=False)
class Default:
    """Either a value as a user would give it, or a rule."""

    location: Location
    value: float | bool | str | None = None
    rule: Rule | None = None
    source: str | None = None
    warn: str | None = None
    note: str | None = None
    erratum: Erratum | None = None


@dataclass(frozen=True, eq=False)
class InputRule:
    name: str
    kind: InputKind
    location: Location
    title: Title = field(default_factory=dict)
    description: str | None = None
    aliases: tuple[str, ...] = ()
    unit: str | None = None
    row_of: str | None = None
    bounds: Bounds = Bounds()
    optional: bool = False
    default: Default | None = None
    context: bool = False  # describes the row, so going unread is no cause for a warning
    hints: tuple[str, ...] = ()


@dataclass(frozen=True)
class OutputRule:
    """A name to report, a rule with a name, or a rule for each row of some tables."""

    name: str
    location: Location
    rule: Rule | None = None
    each: str | None = None
    tables: tuple[str, ...] = ()
    additive: bool | None = None


@dataclass(frozen=True)
class CheckRule:
    when: FormulaText
    code: str
    message: str
    refuses: bool
    cure: str
    source: str | None


@dataclass(frozen=True)
class Choice:
    method: str
    when: FormulaText | None
    because: str
    checks: tuple[CheckRule, ...]
    location: Location
    change: Change | None = None


@dataclass(frozen=True)
class ComputedValue:
    name: str
    title: Title
    unit: str
    missing: str | None
    location: Location


@dataclass(frozen=True)
class Computed:
    """The part of a method that a plugin computes."""

    arguments: tuple[str, ...]
    values: tuple[ComputedValue, ...]
    location: Location
    uses: tuple[str, ...]  # other methods of the ruleset


@dataclass(frozen=True)
class Signature:
    """A plugin's function, or its part of a method, without its code."""

    plugin: str
    version: str
    arguments: tuple[str, ...] = ()  # units, for a function
    unit: str = "1"


@dataclass(frozen=True)
class Curve:
    location: Location
    output: str
    across: str
    peak: str
    limit: str | None = None
    background: str | None = None


@dataclass(eq=False)
class MethodRule:
    name: str
    title: Title
    location: Location
    description: str | None = None
    source: str | None = None
    inputs: dict[str, InputRule] = field(default_factory=dict)
    steps: dict[str, Rule] = field(default_factory=dict)
    outputs: list[OutputRule] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    checks: list[CheckRule] = field(default_factory=list)
    computed: Computed | None = None
    curve: Curve | None = None
    broken: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Unquantified:
    outputs: tuple[str, ...]
    notation: Notation
    source: str
    location: Location


@dataclass(frozen=True)
class ActivityRule:
    name: str
    title: str
    unit: str
    location: Location


@dataclass(eq=False)
class Ruleset:
    name: str
    title: Title
    location: Location
    description: str | None = None
    codes: dict[str, str] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    inputs: dict[str, InputRule] = field(default_factory=dict)
    constants: dict[str, Table] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    steps: dict[str, Rule] = field(default_factory=dict)
    methods: dict[str, MethodRule] = field(default_factory=dict)
    unquantified: list[Unquantified] = field(default_factory=list)
    activities: list[ActivityRule] = field(default_factory=list)
    basis: dict[str, tuple[str, str | None]] = field(default_factory=dict)  # as what, and a note
    errata: list[Erratum] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)
    signatures: dict[str, Signature] = field(default_factory=dict)  # by function or ruleset/method
    replacements: dict[str, list[Replacement]] = field(default_factory=dict)  # a later one wins
    declared_columns: set[str] = field(default_factory=set)  # inputs that every method accepts
    packs: tuple[str, ...] = ()
    pack_warnings: list[Notice] = field(default_factory=list)  # that hold for every result
    idle_packs: tuple[str, ...] = ()  # loaded, but with no change to this ruleset
    # Names whose definitions are already reported as faulty: using one is no further error.
    broken: set[str] = field(default_factory=set)

    @property
    def context(self) -> list[str]:
        """The inputs that packs are limited by, whichever method is used."""
        return ["year", *sorted(self.declared_columns)]

    def publication(self, source: str) -> str | None:
        """The name in `sources` with which a citation starts, if any."""
        first = source.split(maxsplit=1)[0].rstrip(",:;")
        return first if first in self.sources else None
