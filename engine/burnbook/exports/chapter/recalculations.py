"""What changed since the last submission, and why."""

from collections.abc import Iterator

from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Block, Paragraph, Table
from burnbook.exports.chapter.factors import figure
from burnbook.exports.chapter.words import called
from burnbook.language.units import conversion
from burnbook.language.values import HIDING_KEYS
from burnbook.markup.figures import unit as unit_text
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import _
from burnbook.types.review import DiffData, DifferenceData


def causes(dossier: Dossier, one: DifferenceData) -> dict[str, float]:
    """Each cause in words, with its part of the change in the reporting unit."""
    scale = conversion(one["unit"] or "1", unit_of(dossier, one))
    parts = {_("activity"): one["activity"] or 0.0}
    parts |= {called(dossier, name): part for name, part in one["factors"].items()}
    parts[_("method") if one["activity"] is not None else _("method and activity")] = one["method"]
    return {name: scale(part) for name, part in parts.items() if part}


def unit_of(dossier: Dossier, one: DifferenceData) -> str:
    is_known = one["output"] in dossier.graph.outputs
    return words.reporting_unit(dossier, one["output"]) if is_known else one["unit"] or "1"


def causes_text(dossier: Dossier, one: DifferenceData) -> str:
    parts = causes(dossier, one)
    if len(parts) == 1:
        return next(iter(parts))
    return "; ".join(
        f"{name} {'+' * (part > 0)}{words.number(part)}" for name, part in parts.items()
    )


def recalculations(dossier: Dossier, diff: DiffData | None) -> Iterator[Block]:
    if diff is None:
        yield Paragraph(_("The previous submission has no such source."))
        return
    apart = {*diff["added_years"], *diff["removed_years"]}
    changed = [
        one
        for one in diff["changes"]
        if one["year"] not in apart
        and (causes(dossier, one) or (one["old"] is None) != (one["new"] is None))
    ]
    outputs = [
        name
        for name in dict.fromkeys(one["output"] for one in changed)
        if name not in {one.name for one in dossier.graph.activities}
    ]
    years = words.year_list(one["year"] or 0 for one in changed)
    names = words.and_list(called(dossier, name) for name in outputs)
    said = [
        _("{names} changed in {years}.", names=names, years=years)
        if outputs
        else _("No figure of an earlier year has changed.")
    ]
    if diff["old"]["method"] != diff["new"]["method"]:
        said.append(_("The method was {method}.", method=diff["old"]["method"]))
    for sentence, listed in (
        (_("This submission adds {years}."), diff["added_years"]),
        (_("This submission drops {years}."), diff["removed_years"]),
    ):
        said += [sentence.format(years=words.year_list(filter(None, listed)))] * bool(listed)
    yield Paragraph(" ".join(said))
    for factor in (one for one in diff["factors"] if one["name"] not in diff["parameters"]):
        old, new = (
            figure(side, dossier) if side else _("none") for side in (factor["old"], factor["new"])
        )
        name = called(dossier, factor["name"])
        yield Paragraph(
            _("{name}: from {old} to {new}.", name=name, old=old, new=new), is_item=True
        )
    if not outputs:
        return
    lead = next((name for name in words.leading(dossier) if name in outputs), outputs[0])
    some = [one for one in changed if one["output"] == lead]
    scale, rows = conversion(some[0]["unit"] or "1", unit := unit_of(dossier, some[0])), []
    for one in some:
        total = dossier.years[one["year"] or 0].totals.get(lead)
        old, new = (
            "–" if side is None else words.number(scale(side), 4)
            for side in (one["old"], one["new"])
        )
        if total and total.value is None:
            new = total.notations[0][0].key
        share = None if one["per_cent"] is None or new in HIDING_KEYS else one["per_cent"] / 100
        rows.append(
            [
                str(one["year"]),
                old,
                new + (words.marks(total) if total else ""),
                words.change(share),
                causes_text(dossier, one),
            ]
        )
    headings = [
        _("Year"),
        _("Previous, {unit}", unit=unit_text(unit)),
        _("Now, {unit}", unit=unit_text(unit)),
        _("Change"),
        _("Causes"),
    ]
    yield Table(
        _("Recalculation of {name}", name=called(dossier, lead)),
        headings,
        rows,
        frozenset({1, 2, 3}),
        words.legend(rows),
    )
