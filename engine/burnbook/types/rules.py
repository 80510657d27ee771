"""Methods and rulesets, as `describe` gives them."""

from typing import Any, Literal, NotRequired, TypedDict

from burnbook.types.results import ErratumData, FigureData, ProblemData, WarningData

InputKind = Literal["quantity", "class", "boolean", "integer", "text", "time"]
Title = dict[str, str]  # by language
Document = dict[str, Any]  # a pack or a mapping, whose keys its JSON Schema describes


class CaseData(TypedDict, total=False):
    when: str
    formula: str
    in_units: dict[str, str]
    notation: str
    refuse: str
    because: str
    source: str
    pack: str


class ClassData(TypedDict):
    name: str
    title: Title
    aliases: list[str]


class InputData(TypedDict):
    name: str
    kind: InputKind
    title: Title
    required: bool
    description: NotRequired[str]
    aliases: NotRequired[list[str]]
    unit: NotRequired[str]
    min: NotRequired[float]
    above: NotRequired[float]
    max: NotRequired[float]
    context: NotRequired[bool]
    row_of: NotRequired[str]
    classes: NotRequired[list[ClassData]]
    default: NotRequired[list[CaseData]]


class ColumnData(TypedDict):
    name: str
    title: Title
    unit: str


class DeclaredOutputData(TypedDict):
    name: str
    title: Title
    unit: str | None
    additive: bool
    basis: NotRequired[str]


class ChoiceData(TypedDict):
    method: str
    because: str
    when: NotRequired[str]


class StepData(TypedDict):
    names: list[str]
    title: str
    cases: list[CaseData]
    unit: NotRequired[str]
    note: NotRequired[str]


class CheckData(TypedDict):
    when: str
    refuse: NotRequired[str]
    warn: NotRequired[str]
    source: NotRequired[str]


class RowData(TypedDict):
    row: list[str]
    title: Title


class CellData(FigureData):
    name: str
    row: list[str]
    column: str


class TableData(TypedDict):
    name: str
    title: Title
    keys: list[str]
    rows: list[RowData]
    columns: list[ColumnData]
    cells: list[CellData]
    changes: list[CellData]


class MethodData(TypedDict):
    method: str
    title: Title
    description: NotRequired[str]
    source: NotRequired[str]
    codes: dict[str, str]
    inputs: list[InputData]
    outputs: list[DeclaredOutputData]
    choices: list[ChoiceData]
    steps: list[StepData]
    checks: list[CheckData]
    tables: list[TableData]
    errata: list[ErratumData]
    examples: list[dict[str, str | float | bool]]
    sources: dict[str, str]


class NationalData(FigureData):
    """What a pack has set: a figure, or a formula."""

    ruleset: str
    name: str
    warnings: NotRequired[list[WarningData]]


class RulesetData(TypedDict):
    ruleset: str
    title: Title
    description: NotRequired[str]
    codes: dict[str, str]
    methods: list[str]
    tables: list[TableData]
    changes: list[NationalData]
    errata: list[ErratumData]
    sources: dict[str, str]


class FindingsData(TypedDict):
    name: str
    faults: list[ProblemData]
    examples: int
    discrepancies: list[ErratumData]
    warnings: list[WarningData]
