"""What a reader must know beside a figure, in words."""

from typing import cast

from burnbook.errors import counted, some_of
from burnbook.language.values import format_rounded
from burnbook.types.results import OutputData
from burnbook.types.runs import ReachData, TotalData


def per_cent(share: float) -> str:
    """A part never reads as the whole."""
    shown = next(
        (one for digits in range(2, 7) if (one := format_rounded(100 * share, digits)) != "100"),
        "100",
    )
    return f"{shown} %"


def _of(measure: str) -> str:
    return "the rows" if measure == "rows" else measure


def coverage_text(total: TotalData) -> str:
    return f"covers {per_cent(total['coverage'])} of {_of(total['coverage_of'])}"


def doubts(output: OutputData) -> list[str]:
    total = cast(TotalData, output)  # a record's output is a total with no gaps
    rows: dict[str, int] = {}
    for one in total.get("notations", ()):
        rows[one["notation"]] = rows.get(one["notation"], 0) + one["rows"]
    found = []
    if gaps := ", ".join(f"{counted(count, 'row')} {key}" for key, count in rows.items()):
        found.append("without " * (total["value"] is not None) + gaps)
    if "coverage" in total:
        found.append(coverage_text(total))
    if share_filled := total.get("filled"):
        found.append("filled" if share_filled > 1 - 1e-12 else f"{per_cent(share_filled)} filled")
    if "without_interval" in total and total["low"] != total["high"]:
        share = per_cent(total["share_without_interval"])
        found.append(f"interval incomplete: {share} rests on a factor that has none")
    if methods := total.get("methods"):
        whole = sum(map(abs, methods.values()))
        shares = (f"{per_cent(abs(part) / whole)} by {name}" for name, part in methods.items())
        found.append(", ".join(shares) if len(methods) > 1 else f"by {next(iter(methods))}")
    return found


def reach_text(change: ReachData) -> str:
    if "cause" in change:
        return f"no row: {change['cause']}"
    others = change.get("other_classes")
    return (
        f"{counted(change['rows'], 'row')}, {per_cent(change['share'])} of "
        f"{_of(change['share_of'])}"
    ) + (f", also for {some_of(others, 8)}" if others else "")
