"""Results as plain HTML, for a notebook that has none of our styles."""

from collections.abc import Iterable, Mapping
from html import escape

from burnbook.evaluation.doubts import doubts
from burnbook.language.values import format_rounded, format_value
from burnbook.types.results import OutputData, WarningData


def figures_html(
    title: str, figures: Mapping[str, OutputData], warnings: Iterable[WarningData]
) -> str:
    rows: list[tuple[str, str, str]] = []
    keys: dict[tuple[str, str], list[str]] = {}
    for name, one in figures.items():
        if one["value"] is None:
            keys.setdefault((one["notation"], one["reason"]), []).append(name)
            continue
        interval = (
            [f"{format_rounded(one['low'])} to {format_rounded(one['high'])}"]
            if "low" in one
            else []
        )
        remarks = filter(None, (*interval, one.get("basis"), *doubts(one)))
        rows.append(
            (name, format_value(one["value"], one["unit"], grouped=True), "; ".join(remarks))
        )
    rows += [(", ".join(names), key, reason) for (key, reason), names in keys.items()]
    lines = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    table = "".join(f"<tr>{line}</tr>" for line in lines)
    notes = "".join(f"<p>Warning: {escape(one['message'])}</p>" for one in warnings)
    return f"<table><caption>{escape(title)}</caption>{table}</table>{notes}"
