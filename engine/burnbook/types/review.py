"""What saved runs give: explanations, comparisons and the account of a grid."""

from typing import Literal, NotRequired, TypedDict

from burnbook.types.results import FigureData, WarningData
from burnbook.types.runs import Label, TotalData

ReportFormat = Literal["nfr", "html", "xlsx", "crt", "docx"]


class ShareData(TypedDict):
    rows: int
    contribution: float
    share: float


class GroupShareData(ShareData):
    by: dict[str, Label]


class FactorShareData(FigureData, ShareData):
    name: str


class ExplainedTotalData(TotalData):
    groups: list[GroupShareData]
    factors: list[FactorShareData]


class ExplanationData(TypedDict):
    method: str
    rows: int
    outputs: dict[str, ExplainedTotalData]


class ComparedRunData(TypedDict):
    method: str
    packs: list[str]
    hash: str


class ChangedFactorData(TypedDict):
    name: str
    old: FigureData | None
    new: FigureData | None


class DifferenceData(TypedDict):
    output: str
    unit: str | None
    old: float | None
    new: float | None
    change: float
    per_cent: float | None  # of the old figure
    activity: float | None
    factors: dict[str, float]
    method: float


class YearDifferenceData(DifferenceData):
    year: int | None


class DiffData(TypedDict):
    old: ComparedRunData
    new: ComparedRunData
    order: Literal["activity first", "activity last", "inseparable"]
    factors: list[ChangedFactorData]
    changes: list[YearDifferenceData]
    totals: list[DifferenceData]
    recalculated: list[DifferenceData]  # over the years that both runs have
    added_years: list[int | None]
    removed_years: list[int | None]
    parameters: list[str]  # those of the factors that are inputs
    warnings: list[WarningData]


class OverwrittenData(TypedDict):
    sheet: str
    cell: str
    old: float | str
    new: float | str


class FilledData(TypedDict):
    """What became of the sheets of the user's own workbook."""

    filled: list[str]
    skipped: list[str]
    overwritten: list[OverwrittenData]


class GridRowsData(TypedDict):
    count: int
    first: list[int]


class GridShapeData(TypedDict):
    time: int
    y: int
    x: int
    level: NotRequired[int]


class GridData(TypedDict):
    shape: GridShapeData
    period: list[str]
    balance: dict[str, dict[str, float]]
    rows: dict[str, GridRowsData]
    not_estimated: dict[str, str]
    partly_estimated: list[str]
    warnings: list[WarningData]


class SubjectData(TypedDict, total=False):
    """What a comment is about. In a build, `source` and `method` name one of its runs."""

    source: str
    method: str
    output: str
    factor: str
    row: int
    finding: str  # the message of a finding or a warning


class NoteData(TypedDict):
    kind: Literal["comment", "sign-off"]
    name: str  # as it was typed
    time: str
    text: str
    hash: str  # of the run or the build
    about: NotRequired[SubjectData]
