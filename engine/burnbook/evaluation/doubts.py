"""What a reader must know beside a figure, in words."""

from collections.abc import Callable
from typing import cast

from burnbook.errors import some_of
from burnbook.language.values import format_rounded
from burnbook.translation import _, localised, plural, translated
from burnbook.types.results import OutputData
from burnbook.types.runs import ReachData, TotalData

Naming = Callable[[str], str]  # what the reader calls an identifier


def per_cent(share: float) -> str:
    """A part never reads as the whole."""
    shown = next(
        (one for digits in range(2, 7) if (one := format_rounded(100 * share, digits)) != "100"),
        "100",
    )
    return f"{localised(shown)} %"


def _part(share: float, measure: str, called: Naming) -> str:
    if measure == "rows":
        return _("{share} of the rows", share=per_cent(share))
    name = measure if called(measure) == measure else _("“{name}”", name=called(measure))
    return _("{share} of {name}", share=per_cent(share), name=name)


def _rows(count: int) -> str:
    return plural("{count} row", "{count} rows", count)


def coverage_text(total: TotalData, called: Naming = str) -> str:
    return _("covers {part}", part=_part(total["coverage"], total["coverage_of"], called))


def doubts(output: OutputData, called: Naming = str, method_called: Naming = str) -> list[str]:
    total = cast(TotalData, output)  # a record's output is a total with no gaps
    rows: dict[str, int] = {}
    for one in total.get("notations", ()):
        rows[one["notation"]] = rows.get(one["notation"], 0) + one["rows"]
    found = []
    if gaps := ", ".join(f"{_rows(count)} {key}" for key, count in rows.items()):
        found.append(gaps if total["value"] is None else _("without {rows}", rows=gaps))
    if "coverage" in total:
        found.append(coverage_text(total, called))
    if filled := total.get("filled"):
        found.append(
            _("filled") if filled > 1 - 1e-12 else _("{share} filled", share=per_cent(filled))
        )
    if "without_interval" in total and total["low"] != total["high"]:
        share = per_cent(total["share_without_interval"])
        found.append(_("interval incomplete: {share} rests on a factor that has none", share=share))
    if methods := total.get("methods"):
        whole = sum(map(abs, methods.values()))
        found.append(
            ", ".join(
                f"{per_cent(abs(part) / (whole or 1))} " * (len(methods) > 1)
                + _("by {method}", method=method_called(name))
                for name, part in methods.items()
            )
        )
    return found


def reach_text(change: ReachData, called: Naming = str) -> str:
    if "cause" in change:
        return _("no row: {cause}", cause=translated(change["cause"]))
    parts = [_rows(change["rows"]), _part(change["share"], change["share_of"], called)]
    if others := change.get("other_classes"):
        parts.append(_("also for {names}", names=some_of(others, 8)))
    return ", ".join(parts)
