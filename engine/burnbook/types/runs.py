"""A run over files, its folder, and how a file would be read."""

from typing import NotRequired, TypedDict

from burnbook.types.results import (
    OutputData,
    ProblemData,
    SpreadData,
    UncertaintyData,
    WarningData,
)
from burnbook.types.rules import Document

Label = str | int | None  # of a group


class NotationCountData(TypedDict):
    notation: str
    reason: str
    rows: int


class TotalData(OutputData):
    rows_not_estimated: NotRequired[int]
    notations: NotRequired[list[NotationCountData]]
    coverage: NotRequired[float]  # the share of the activity that a partial total covers
    coverage_of: NotRequired[str]  # what that is a share of: an input, an output or "rows"
    filled: NotRequired[float]  # the share that rests on filled years
    methods: NotRequired[dict[str, float]]  # how much came from each, of a method that chooses


class ReachData(TypedDict):
    """How much of a run one change of a pack was applied to."""

    pack: str
    name: str
    applies: NotRequired[str]
    rows: int
    share: float
    share_of: str  # an input, or "rows"
    other_classes: NotRequired[list[str]]  # that take this value, though it is not theirs
    cause: NotRequired[str]  # the likely one, where it reached no row


class ActivityData(TypedDict):
    input: str
    value: float
    unit: str


class AmountsData(TypedDict, total=False):
    """The sum of each amount that was read. `activity` is the one that most rows rest on."""

    activity: ActivityData
    other_activity: list[ActivityData]


class GroupData(AmountsData):
    by: dict[str, Label]
    rows: int
    totals: dict[str, TotalData]


class CountsData(TypedDict):
    read: int
    used: int
    filtered: int
    left_out: int
    rejected: int


class CoverData(TypedDict):
    """What became of the amount that was laid over a map. The parts add up to `total`."""

    input: str
    unit: str
    total: float
    classes: dict[str, float]
    unburnable: float
    off_map: float


class RunData(AmountsData):
    method: str
    rows: int
    totals: dict[str, TotalData]
    groups: list[GroupData]
    warnings: list[WarningData]
    counts: CountsData
    cover: NotRequired[CoverData]
    rejected_by_year: NotRequired[dict[str, int]]  # where the mapping has years
    packs: NotRequired[list[str]]
    changes: NotRequired[list[ReachData]]
    uncertainty: NotRequired[SpreadData]


class RowsPartData(TypedDict):
    path: str
    count: int


class InputFileData(TypedDict):
    name: str
    path: str
    rows: list[RowsPartData]
    filled: NotRequired[bool]  # its rows are the years that the mapping filled


class RulePathsData(TypedDict):
    ruleset: str
    parts: list[str]
    packs: list[str]
    uses: NotRequired[dict[str, str]]


class SignatureData(TypedDict):
    plugin: str
    version: str
    arguments: list[str]
    unit: str


class RunOptionsData(TypedDict):
    skip_invalid: bool
    uncertainty: UncertaintyData | None


class RecipeData(TypedDict):
    """What, besides the files of rules, it takes to compile the same method again."""

    method: str
    versions: dict[str, str]
    needs_plugins: bool
    plugins: dict[str, SignatureData]


class ManifestData(RecipeData):
    format: int
    created: str
    options: RunOptionsData
    inputs: list[InputFileData]
    side_files: NotRequired[dict[str, str]]
    rules: RulePathsData
    files: dict[str, str]
    hash: str


class HeadingData(TypedDict):
    heading: str
    sample: list[str]


class FileColumnData(HeadingData):
    name: str  # that means this column alone
    mapped_as: list[str]  # the texts in the mapping that mean it
    values: list[str]  # distinct ones, of the first rows
    year: NotRequired[int]  # that its heading is


class InputColumnData(TypedDict):
    input: str
    column: str
    unit: str | None
    unit_basis: str


class FileDetailsData(TypedDict, total=False):
    sheet: str
    encoding: str
    separator: str


class TrialData(AmountsData):
    first_rows: list[dict[str, str | float | bool | None]]
    counts: CountsData | None
    unknown_classes: dict[str, dict[str, int]]  # by input: the rows of each name, the most first
    warnings: list[WarningData]
    problems: list[ProblemData]


class InspectionData(FileDetailsData, TrialData):
    file: str
    header_row: int | None
    columns: list[FileColumnData]
    first_cells: list[list[str]]  # by row, as the file has them
    inputs: list[InputColumnData]
    candidates: dict[
        str, list[HeadingData]
    ]  # for each input that has no column, the likeliest first
    mapping: Document
