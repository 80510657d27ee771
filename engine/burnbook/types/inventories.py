"""What a build gives: its series, trends and findings, and its manifest."""

from typing import NotRequired, TypedDict

from burnbook.types.results import WarningData
from burnbook.types.review import DiffData, ExplanationData
from burnbook.types.runs import ActivityData, TotalData


class SourceData(TypedDict):
    source: str
    method: str


class YearData(SourceData):
    year: int
    totals: dict[str, TotalData]
    leading: list[str]  # the outputs that reports show first
    activity: NotRequired[ActivityData]


_Years = TypedDict("_Years", {"from": int, "to": int})


class TrendData(SourceData, _Years):
    """Shares of the first year: -0.25 is a fall by a quarter. None where that year is zero."""

    output: str
    change: float | None
    low: float | None
    high: float | None
    filled: NotRequired[bool]  # one of the two years is
    partial: NotRequired[bool]  # one of the two totals lacks rows


class FindingData(TypedDict):
    code: str
    message: str
    source: NotRequired[str]
    years: NotRequired[list[int]]
    explanation: NotRequired[str]


class BuildData(TypedDict):
    inventory: str
    series: list[YearData]
    trends: list[TrendData]
    findings: list[FindingData]
    warnings: list[WarningData]


class BuiltRunData(SourceData):
    name: str  # of its folder under runs
    hash: str


class BuildManifestData(TypedDict):
    format: int
    inventory: str
    created: str
    versions: dict[str, str]
    runs: list[BuiltRunData]
    files: dict[str, str]
    hash: str


class ExplainedRunData(ExplanationData):
    source: str
    run: str


class RecalculatedRunData(DiffData):
    source: str


class CategoryChangeData(TypedDict):
    """Of one reporting code over all its sources, in the reporting unit."""

    code: str
    output: str
    year: int
    unit: str
    old: float | None
    new: float | None
    change: float
    per_cent: float | None


class BuildDiffData(TypedDict):
    categories: list[CategoryChangeData]
    runs: list[RecalculatedRunData]
    added: list[SourceData]
    removed: list[SourceData]
