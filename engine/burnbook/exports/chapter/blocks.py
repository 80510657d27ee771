"""What a chapter is made of. All text is plain."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Heading:
    text: str
    level: int  # 0 is the title


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_item: bool = False  # of a list


@dataclass(frozen=True)
class Table:
    caption: str
    headings: list[str]
    rows: list[list[str]]
    numeric: frozenset[int] = frozenset()  # the columns that are set to the right
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Bar:
    year: int
    value: float
    low: float | None = None
    high: float | None = None
    is_filled: bool = False


@dataclass(frozen=True)
class Chart:
    caption: str
    axis: str
    bars: list[Bar]


Block = Heading | Paragraph | Table | Chart
