"""Values, cells and packs' changes as plain data, for traces and descriptions alike."""

from typing import Any

from burnbook.knowledge.rulesets.model import Cell, Change
from burnbook.language.values import Notation, Value

Entry = dict[str, Any]


def describe_value(value: Value, unit: str | None) -> Entry:
    if isinstance(value, Notation):
        return {"value": None, "notation": value.key, "reason": value.reason}
    return {"value": value, "unit": unit} if unit else {"value": value}


def describe_change(change: Change, default: Entry | None) -> Entry:
    applies = change.applies and change.applies.text
    details = {"applies": applies, "overrides": list(change.overrides), "default": default}
    return {"pack": change.pack, "reason": change.reason} | tidy(details)


def describe_cell(cell: Cell, default: Cell | None = None) -> Entry:
    """`default` is the cell that a pack's cell stands in for."""
    if default is cell or (default and default.change):
        default = None
    details = {
        "interval": cell.interval and list(cell.interval),
        "sd": cell.sd,
        "source": cell.source,
        "reference": cell.reference,
        "rating": cell.rating,
        "note": cell.note,
        "erratum": cell.erratum and cell.erratum.to_dict(),
        "change": cell.change
        and describe_change(cell.change, describe_cell(default) if default else None),
    }
    return describe_value(cell.value, cell.unit) | tidy(details)


def tidy(entry: Entry) -> Entry:
    return {
        key: value for key, value in entry.items() if value is not None and value not in ("", [])
    }
