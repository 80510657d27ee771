"""A ruleset as its author wrote it: definitions with their places, not yet type-checked."""

from dataclasses import dataclass, field

from burnbook.errors import Location
from burnbook.knowledge.rulesets.remarks import Bounds, Change, Erratum, FormulaText, Notice
from burnbook.knowledge.rulesets.tables import Table
from burnbook.knowledge.rulesets.worked_examples import Example
from burnbook.language.values import Notation
from burnbook.types.rules import InputKind, Title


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
    row_of: str | None = None  # for one that gives a class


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
    bounds: Bounds = field(default_factory=Bounds)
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
    codes: dict[str, str] = field(default_factory=dict)  # beside its ruleset's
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
