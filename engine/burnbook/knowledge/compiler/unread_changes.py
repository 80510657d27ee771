"""Warnings of a pack's changes that a method never reads, or reads for only some outputs."""

from collections.abc import Iterator
from dataclasses import replace

from burnbook.errors import listing
from burnbook.knowledge.graph import Check, Const, Expr, Formula, Offer, Read, Step, reachable
from burnbook.knowledge.rulesets.model import Change, Notice, Ruleset

_NAMED = 3

Touch = tuple[Change, str]  # with the name of what it changes


def warnings_of_unread_changes(
    ruleset: Ruleset, method: str, parts: list[Expr]
) -> tuple[Check, ...]:
    read = _touches(parts) if ruleset.packs else set()
    unread: dict[str, list[str]] = {}
    for change, name in _all_touches(ruleset):
        if (change, name) not in read:
            unread.setdefault(change.pack, []).append(name)
    unread |= {pack: ["only other rulesets"] for pack in ruleset.idle_packs}
    own = (Check(Formula("true", Const(True)), one, None) for one in ruleset.pack_warnings)
    return tuple(own) + tuple(
        _always(
            f"The pack {pack} changes {_some(names)}, which {ruleset.name}/{method} never reads."
        )
        for pack, names in unread.items()
    )


def warn_of_partial_effects(ruleset: Ruleset, offers: dict[str, Offer]) -> dict[str, Offer]:
    """Whoever changes a figure expects it to move the outputs that it moves in a sister method."""
    if not ruleset.packs:
        return offers
    effects = {
        method: {name: _touches(reachable([output.node])) for name, output in offer.outputs.items()}
        for method, offer in offers.items()
    }
    order = list(_all_touches(ruleset))
    for method, own in effects.items():
        read = set().union(*own.values())
        gaps: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
        for touch in (touch for touch in order if touch in read):
            for sister, theirs in effects.items():
                if missed := tuple(
                    name for name in own if touch in theirs.get(name, ()) and touch not in own[name]
                ):
                    gaps.setdefault((touch[0].pack, sister, missed), []).append(touch[1])
                    break
        checks = tuple(
            _always(
                f"The pack {pack} changes {_some(names)}, which {ruleset.name}/{method} does not "
                f"read for {listing(missed)}; {sister} does."
            )
            for (pack, sister, missed), names in gaps.items()
        )
        offers = offers | {method: replace(offers[method], checks=offers[method].checks + checks)}
    return offers


def _all_touches(ruleset: Ruleset) -> Iterator[Touch]:
    for table in (*ruleset.constants.values(), *ruleset.tables.values()):
        for column in table.columns.values():
            cells = (item for overlay in column.overlays for item in overlay.cells.items())
            yield from (
                (cell.change, table.cell_name(key, column.name))
                for key, cell in cells
                if cell.change
            )
    for name, replacements in ruleset.replacements.items():
        yield from ((replacement.change, name) for replacement in replacements)


def _touches(parts: list[Expr]) -> set[Touch]:
    found: set[Touch] = set()
    for part in parts:
        if isinstance(part, Step):
            found |= {(case.change, part.name) for case in part.cases if case.change}
        elif isinstance(part, Read):
            fixed = [(at, key.value) for at, key in enumerate(part.keys) if isinstance(key, Const)]
            found |= {
                (cell.change, part.table.cell_name(key, part.column))
                for layer in part.layers[:-1]
                for key, cell in layer.cells.items()
                if cell.change and all(key[at] == name for at, name in fixed)
            }
    return found


def _some(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    more = len(names) - _NAMED
    return ", ".join(names[:_NAMED]) + f" and {more} more" * (more > 0)


def _always(message: str) -> Check:
    return Check(Formula("true", Const(True)), Notice("unread-change", message), None)
