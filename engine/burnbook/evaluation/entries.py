"""Values, cells and packs' changes as plain data, for traces and descriptions alike."""

from collections.abc import Mapping
from typing import Any, TypeVar, cast

from burnbook.knowledge.rulesets.remarks import Change
from burnbook.knowledge.rulesets.tables import Cell
from burnbook.language.values import Notation, Value
from burnbook.types.results import ChangeData, FigureData

Data = TypeVar("Data", bound=Mapping[str, object])


def describe_value(value: Value, unit: str | None) -> FigureData:
    if isinstance(value, Notation):
        return {"value": None, "notation": value.key, "reason": value.reason}
    return {"value": value, "unit": unit} if unit else {"value": value}


def describe_change(change: Change, default: FigureData | None) -> ChangeData:
    applies = change.applies and change.applies.text
    details = {
        "applies": applies,
        "overrides": list(change.overrides),
        "ruleset": change.ruleset,
        "default": default,
    }
    return filled(ChangeData, {"pack": change.pack, "reason": change.reason}, details)


def describe_cell(cell: Cell, default: Cell | None = None) -> FigureData:
    """`default` is the cell that a pack's cell stands in for."""
    if default is cell or (default and default.change):
        default = None
    details = {
        "interval": cell.interval and list(cell.interval),
        "sd": cell.sd,
        "drawn_together": cell.drawn_together,
        "surveys": [{"year": year, "value": value} for year, value in cell.surveys],
        "source": cell.source,
        "place": cell.place,
        "reference": cell.reference,
        "rating": cell.rating,
        "note": cell.note,
        "erratum": cell.erratum and cell.erratum.to_dict(),
        "change": cell.change
        and describe_change(cell.change, describe_cell(default) if default else None),
    }
    return filled(FigureData, describe_value(cell.value, cell.unit), details)


def tidy(entry: Mapping[str, object]) -> Any:
    """The optional fields of some plain data, without those that are empty."""
    return {
        key: value for key, value in entry.items() if value is not None and value not in ("", [])
    }


def filled(kind: type[Data], entry: Mapping[str, object], optional: Mapping[str, object]) -> Data:
    """Plain data of a `kind`. The tests hold real results against their declared types."""
    return cast(Data, {**entry, **tidy(optional)})
