"""Tables, their cells and the cells that packs lay over them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from burnbook.errors import Location
from burnbook.knowledge.rulesets.remarks import Bounds, Change, Erratum, FormulaText, Notice
from burnbook.language.values import Notation
from burnbook.translation import said
from burnbook.types.rules import Title

RowKey = tuple[str, ...]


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
    scaled_from: "Cell | None" = None  # whose error it keeps
    place: str | None = None  # in the file that holds its table
    # A value by year: its surveys, and its cell in each year from the one before the first survey
    # to the one after the last. Each of those has the surveys that it rests on.
    surveys: tuple[tuple[int, float], ...] = ()
    years: dict[int, "Cell"] = field(default_factory=dict)
    year: int | None = None

    def in_year(self, year: float) -> "Cell":
        first = next(iter(self.years))
        return self.years[min(max(int(year), first), first + len(self.years) - 1)]

    def forms(self) -> list["Cell"]:
        """Each cell that a row may meet in its place."""
        return list(dict.fromkeys(self.years.values())) or [self]

    def remade(self, make: Callable[["Cell"], "Cell"]) -> "Cell":
        made = {one: make(one) for one in dict.fromkeys(self.years.values())}
        return replace(make(self), years={year: made[one] for year, one in self.years.items()})

    def label(self, name: str) -> str:
        """Its place's `name`, told apart from the default and from other changes of it."""
        name += f" in {self.year}" * bool(self.year)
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


@dataclass(frozen=True)
class Band:
    """The numbers of one class. Each end is a comparison and a number in the table's unit."""

    row: str
    ends: tuple[tuple[str, float], ...]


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
    bands: tuple[Band, ...] = ()  # from the lowest up
    band_unit: str = "1"
    tier: int | None = None  # of a table of emission factors

    @property
    def defines_classes(self) -> bool:
        return self.keys == (self.name,)

    def cell_name(self, key: RowKey, column: str) -> str:
        return f"{self.name}[{', '.join(key)}].{column}" if self.keys else self.name

    def absent(self, column: str) -> Notation:
        which = " and ".join(self.keys)
        default = said(
            "The table {table} gives no {column} for this row of {keys}.",
            table=self.name,
            column=column,
            keys=which,
        )
        return Notation("NE", self.missing or default)
