"""What became of each change of a run's packs, and why some reached no row."""

import math
from collections.abc import Iterator

from burnbook.errors import quoted, some_of
from burnbook.evaluation.entries import filled
from burnbook.evaluation.totals.figures import Group
from burnbook.evaluation.totals.reach import ROWS, Reach
from burnbook.knowledge.graph import Expr, Graph, reachable
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.touches import Touch, all_touches, touches_in
from burnbook.language.values import format_value
from burnbook.translation import said
from burnbook.types.runs import ReachData

_NEVER_READ = "this method never reads it"


def account(reach: Reach, graph: Graph, whole: Group, all_read: bool) -> list[ReachData]:
    """`all_read` says that every row rests on the main amount, so that it gives the shares."""
    roots: list[Expr] = [*graph.nodes, *(check.when.expr for check in graph.checks)]
    possible = dict.fromkeys(touches_in(reachable(roots)))
    main = whole.activity[0] if all_read and whole.activity[0]["value"] else None
    measure, size = (main["input"], main["value"]) if main else (ROWS, whole.rows)
    added = sorted(reach.sums, key=lambda touch: (touch.pack, touch.name))
    entries = []
    for touch in dict.fromkeys([*all_touches(graph.ruleset), *possible, *added]):
        sums = reach.sums.get(touch)
        if not sums and graph.externals and touch not in possible:
            continue  # a plugin may read it, unseen
        cause = None if sums else _cause(touch, reach, graph) if touch in possible else _NEVER_READ
        entry = {
            "pack": touch.pack,
            "name": touch.name,
            "rows": sums[ROWS] if sums else 0,
            "share": min(round(sums[measure] / size, 12), 1.0) if sums else 0.0,
            "share_of": measure,
        }
        others = sorted(reach.others.get(touch, ()))
        entries.append(
            filled(
                ReachData,
                entry,
                {"applies": touch.applies, "other_classes": others, "cause": cause},
            )
        )
    return entries


def notices(entries: list[ReachData], graph: Graph) -> Iterator[Notice]:
    """What a method never reads has its warning from the rules."""
    missed: dict[tuple[str, str], list[str]] = {}
    for one in entries:
        if one.get("cause", _NEVER_READ) != _NEVER_READ:
            missed.setdefault((one["pack"], one["cause"]), []).append(one["name"])
        if "other_classes" in one:
            others = some_of(one["other_classes"], 8)
            message = said(
                "The pack {pack} changes {name}, which also holds for {names}.",
                pack=one["pack"],
                name=one["name"],
                names=others,
            )
            yield Notice("change-reaches-others", message)
    for (pack, cause), names in missed.items():
        yield Notice("unread-change", unreached(pack, names, cause))
    for pack in graph.ruleset.packs if not graph.externals else ():
        if all(one["pack"] != pack for one in entries):
            yield Notice(
                "unread-change", said("What the pack {pack} adds reached no row.", pack=pack)
            )


def unreached(pack: str, names: list[str], cause: str) -> str:
    return said(
        "The pack {pack} changes {names}, but that reached no row: {cause}.",
        pack=pack,
        names=some_of(names),
        cause=cause,
    )


def _cause(touch: Touch, reach: Reach, graph: Graph) -> str:
    change = touch.change
    for name, wanted in change.where:
        if (seen := reach.seen.get(name, set())).isdisjoint(wanted):
            values = some_of(map(quoted, sorted(map(format_value, seen))), 8) or "none"
            limit = some_of(quoted(format_value(one)) for one in wanted)
            return said(
                "it holds where {name} is {limit}, and the rows have {values}",
                name=name,
                limit=limit,
                values=values,
            )
    (first, last), years = (
        change.years,
        [float(one) for one in reach.seen.get("year", ()) if isinstance(one, int | float)],
    )
    if years and not any(first <= year <= last for year in years):
        return f"it holds {_span(first, last)}, and the rows are {_span(min(years), max(years))}"
    if later := [
        one for one in reach.sums if one.name == touch.name and touch.pack in one.change.overrides
    ]:
        return said("the pack {pack} wins over it", pack=later[0].pack)
    for table, row in touch.classes:
        names = [name for name, rule in graph.inputs.items() if rule.row_of == table]
        seen = {one for name in names for one in reach.seen.get(name, ())}
        if seen and row not in seen:
            return said("the rows have another {name}", name=names[0])
    if touch.applies and (change.where or len(touch.classes) > 0):
        return f"no row that would read it has {touch.applies}"
    if graph.rule.choices:
        return said("the rows take another method or case, or give their own value")
    return said("the rows take another case, or give their own value")


def _span(first: float, last: float) -> str:
    if first == last:
        return f"in {first:.0f}"
    ends = (("from", first), ("to", last))
    return " ".join(f"{word} {year:.0f}" for word, year in ends if math.isfinite(year))
