"""One record's result, its trace, and the warnings and faults of any work."""

from typing import Literal, NotRequired, TypedDict

Approach = Literal["monte-carlo", "propagation"]


class ProblemData(TypedDict):
    code: str
    message: str
    cure: NotRequired[str]
    field: NotRequired[str]
    file: NotRequired[str]
    line: NotRequired[int]
    row: NotRequired[int]
    sheet: NotRequired[str]
    cell: NotRequired[str]


class WarningData(TypedDict):
    code: str
    message: str
    rows: NotRequired[int]
    first: NotRequired[str]


class OutputData(TypedDict):
    """A number with its unit or, where `value` is None, a notation key with its reason."""

    value: float | None
    unit: NotRequired[str]
    notation: NotRequired[str]
    reason: NotRequired[str]
    basis: NotRequired[str]  # what a mass is counted as
    low: NotRequired[float]
    high: NotRequired[float]
    without_interval: NotRequired[list[str]]  # factors that the interval leaves out
    share_without_interval: NotRequired[float]  # of the value, that rests on them


class ErratumData(TypedDict):
    printed: str
    note: str
    where: NotRequired[str]
    doubtful: NotRequired[bool]


class ChangeData(TypedDict):
    pack: str
    reason: str
    applies: NotRequired[str]
    overrides: NotRequired[list[str]]
    ruleset: NotRequired[str]
    default: NotRequired["FigureData"]


class SurveyData(TypedDict):
    year: int
    value: float


class FigureData(TypedDict, total=False):
    """A value or a formula, and what its source says of it."""

    value: float | bool | str | None
    unit: str
    notation: str
    reason: str
    formula: str
    interval: list[float]
    sd: float
    drawn_together: str
    surveys: list[SurveyData]
    place: str
    source: str
    reference: str
    rating: str
    note: str
    erratum: ErratumData
    change: ChangeData


class ConditionData(TypedDict):
    formula: str
    substituted: str
    holds: bool | None


class CaseTakenData(TypedDict):
    because: str
    conditions: list[ConditionData]


class NotAppliedData(TypedDict):
    pack: str
    applies: str


class PluginData(TypedDict):
    name: str
    version: str


class OriginData(TypedDict):
    place: str
    column: NotRequired[str]
    text: NotRequired[str]
    share: NotRequired[str]
    unit: NotRequired[str]


class TraceStepData(FigureData):
    kind: Literal["step", "input", "default", "cell", "constant"]
    title: NotRequired[str]
    substituted: NotRequired[str]
    in_units: NotRequired[dict[str, str]]
    choice: NotRequired[CaseTakenData]
    table: NotRequired[str]
    row: NotRequired[list[str]]
    column: NotRequired[str]
    warnings: NotRequired[list[str]]
    uses: NotRequired[list[str]]
    not_applied: NotRequired[list[NotAppliedData]]
    plugins: NotRequired[list[PluginData]]
    origin: NotRequired[OriginData]


class TraceCheckData(ConditionData):
    message: str
    source: NotRequired[str]
    uses: NotRequired[list[str]]


class TraceData(TypedDict):
    format: int
    method: str
    outputs: dict[str, str]
    steps: dict[str, TraceStepData]
    checks: list[TraceCheckData]
    sources: dict[str, str]


class DriverData(TypedDict):
    name: str
    share: float


class DriversData(TypedDict):
    drivers: list[DriverData]
    without_interval: list[str]


class UncertaintyData(TypedDict):
    approach: Approach
    draws: NotRequired[int]
    seed: NotRequired[int]
    activity: dict[str, str]


class SpreadData(UncertaintyData):
    outputs: dict[str, DriversData]


class ResultData(TypedDict):
    method: str
    outputs: dict[str, OutputData]
    warnings: list[WarningData]
    packs: NotRequired[list[str]]
    uncertainty: NotRequired[SpreadData]
    trace: NotRequired[TraceData]


class AxisData(TypedDict):
    title: str
    unit: str | None


class CurveData(TypedDict):
    output: AxisData
    across: AxisData
    points: list[list[float]]
    background: float
    limit: float | None
