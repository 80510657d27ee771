"""Warnings of a pack's changes that a method never reads, or reads for only some outputs."""

from dataclasses import replace

from burnbook.errors import listing, some_of
from burnbook.knowledge.graph import Check, Expr, Offer, always, reachable
from burnbook.knowledge.rulesets.model import Ruleset
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.knowledge.touches import all_touches, touches_in


def warnings_of_unread_changes(
    ruleset: Ruleset, method: str, parts: list[Expr]
) -> tuple[Check, ...]:
    read = set(touches_in(parts)) if ruleset.packs else set()
    unread: dict[str, list[str]] = {}
    for touch in all_touches(ruleset):
        if touch not in read:
            unread.setdefault(touch.pack, []).append(touch.name)
    unread |= {pack: ["only other rulesets"] for pack in ruleset.idle_packs}
    return tuple(map(always, ruleset.pack_warnings)) + tuple(
        _unread(
            f"The pack {pack} changes {some_of(names)}, which {ruleset.name}/{method} never reads."
        )
        for pack, names in unread.items()
    )


def warn_of_partial_effects(ruleset: Ruleset, offers: dict[str, Offer]) -> dict[str, Offer]:
    """Whoever changes a figure expects it to move the outputs that it moves in a sister method."""
    if not ruleset.packs:
        return offers
    effects = {
        method: {
            name: set(touches_in(reachable([output.node])))
            for name, output in offer.outputs.items()
        }
        for method, offer in offers.items()
    }
    order = list(all_touches(ruleset))
    for method, own in effects.items():
        read = set().union(*own.values())
        gaps: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
        for touch in (touch for touch in order if touch in read):
            for sister, theirs in effects.items():
                if missed := tuple(
                    name for name in own if touch in theirs.get(name, ()) and touch not in own[name]
                ):
                    gaps.setdefault((touch.pack, sister, missed), []).append(touch.name)
                    break
        checks = tuple(
            _unread(
                f"The pack {pack} changes {some_of(names)}, which {ruleset.name}/{method} does not "
                f"read for {listing(missed)}; {sister} does."
            )
            for (pack, sister, missed), names in gaps.items()
        )
        offers = offers | {method: replace(offers[method], checks=offers[method].checks + checks)}
    return offers


def _unread(message: str) -> Check:
    return always(Notice("unread-change", message))
