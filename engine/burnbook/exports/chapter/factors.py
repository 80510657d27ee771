"""The factors that a source's rows read, and the national changes to them."""

from collections.abc import Iterator

from burnbook.evaluation.description import applied_changes
from burnbook.evaluation.doubts import reach_text
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Block, Paragraph, Table
from burnbook.exports.chapter.words import called
from burnbook.knowledge.rulesets import tables
from burnbook.markup.figures import number, unit
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.usage import Use
from burnbook.translation import _, translated
from burnbook.types.results import FigureData

_CLASSES_ACROSS = 4
_DIGITS = 6


def _class_title(dossier: Dossier, table: str, row: str) -> str:
    return row if row in dossier.graph.outputs else words.glossary_of(dossier.graph).row(table, row)


def _title(dossier: Dossier, use: Use) -> str:
    assert use.place
    table, column, key = use.place
    return called(dossier, table.cell_name(key, column))


def figure(entry: FigureData, dossier: Dossier, *, with_unit: bool = True) -> str:
    if "formula" in entry:
        return words.glossary_of(dossier.graph).formula(entry["formula"])
    if not isinstance(value := entry.get("value"), float):
        return entry.get("notation", str(value))
    own = f" {unit(entry.get('unit'))}".rstrip() * with_unit
    if len(surveys := entry.get("surveys", ())) > 1:
        return words.and_list(
            _("{amount} in {year}", amount=number(one["value"], _DIGITS) + own, year=one["year"])
            for one in surveys
        )
    spread = f" ± {number(entry['sd'], _DIGITS)}" if "sd" in entry else ""
    if "interval" in entry:
        spread = f" ({'–'.join(number(end, _DIGITS) for end in entry['interval'])})"
    return number(value, _DIGITS) + spread + own


def _cell(dossier: Dossier, uses: list[Use], *, with_unit: bool) -> str:
    """One place of a table, which packs or years may give several values."""
    shown = []
    for use in (one for one in uses if not (one.cell and one.cell.year)):
        shown.append(
            figure(use.figure, dossier, with_unit=with_unit) + " N" * ("change" in use.figure)
        )
    surveys = {one["year"]: one for use in uses for one in use.figure.get("surveys", ())}
    if yearly := [one for one in uses if one.cell and one.cell.year]:
        whole: FigureData = {
            **yearly[-1].figure,
            "surveys": [surveys[one] for one in sorted(surveys)],
        }
        shown.append(figure(whole, dossier, with_unit=with_unit) + " N" * ("change" in whole))
    return "; ".join(shown)


def _citations(uses: list[Use]) -> str:
    return "; ".join(dict.fromkeys(translated(use.figure["source"]) for use in uses))


def factors(dossier: Dossier) -> Iterator[Block]:
    places: dict[tuple[tables.Table, str], dict[tables.RowKey, list[Use]]] = {}
    for use in dossier.usage.factors.values():
        if use.place and use.figure.get("value") is not None:
            places.setdefault(use.place[:2], {}).setdefault(use.place[2], []).append(use)
    if not places:
        yield Paragraph(_("The method read no factor."))
    single: list[list[str]] = []
    for (table, _column), cells in places.items():
        if len(table.columns) == 1 and table.keys and len(cells) > 1:
            yield from _crossed(dossier, table, cells)
        else:
            single += [
                [_title(dossier, uses[0]), _cell(dossier, uses, with_unit=True), _citations(uses)]
                for uses in cells.values()
            ]
    if single:
        yield Table(
            _("Parameters"),
            [_("Parameter"), _("Value"), _("Published in")],
            sorted(single),
            frozenset({1}),
            _legend(single),
        )
    errata = {
        use.figure["erratum"]["note"]: use
        for use in dossier.usage.factors.values()
        if "erratum" in use.figure
    }
    for note, use in errata.items():
        yield Paragraph(
            _(
                "Erratum, first met at {name}: {text}",
                name=_title(dossier, use),
                text=translated(note),
            ),
            is_item=True,
        )


def _legend(rows: list[list[str]]) -> list[str]:
    cells = [cell for row in rows for cell in row[1:]]
    meanings = {"–": _("In brackets is the 95 % interval."), "±": _("± is one standard deviation.")}
    found = [text for mark, text in meanings.items() if any(mark in cell for cell in cells)]
    return found + [_("N marks a national value.")] * any(
        cell.endswith(" N") or " N; " in cell for cell in cells
    )


def _crossed(
    dossier: Dossier, table: tables.Table, cells: dict[tables.RowKey, list[Use]]
) -> Iterator[Table]:
    """The last key runs down, and the others across. Each table cites once."""
    order = [key for key in table.rows if key in cells]
    down, across = (
        dict.fromkeys(key[-1] for key in order),
        list(dict.fromkeys(key[:-1] for key in order)),
    )
    for start in range(0, len(across), _CLASSES_ACROSS):
        some, rows, shown = across[start : start + _CLASSES_ACROSS], [], list[Use]()
        for last in down:
            line = [cells.get((*first, last), []) for first in some]
            if units := {use.figure.get("unit") for uses in line for use in uses}:
                texts = [_cell(dossier, uses, with_unit=len(units) > 1) or "–" for uses in line]
                rows.append(
                    [
                        _class_title(dossier, table.keys[-1], last),
                        unit(*units) if len(units) == 1 else "",
                        *texts,
                    ]
                )
                shown += [use for uses in line for use in uses]
        titles = [
            ", ".join(_class_title(dossier, *pair) for pair in zip(table.keys, first, strict=False))
            or _("Value")
            for first in some
        ]
        notes = [" ".join([_("Source: {text}.", text=_citations(shown)), *_legend(rows)])]
        yield Table(
            words.glossary_of(dossier.graph).title(table.title) or table.name,
            ["", _("Unit"), *titles],
            rows,
            frozenset(range(2, len(some) + 2)),
            notes,
        )


def national_changes(dossier: Dossier) -> Iterator[Block]:
    changes = applied_changes(dossier.graph.ruleset, dossier.series.reached)
    if not changes:
        yield Paragraph(_("No national change was applied."))
        return
    reach = {(one["pack"], one["name"], one.get("applies")): one for one in dossier.series.changes}
    rows, titles = [], words.glossary_of(dossier.graph)
    for one in changes:
        change = one["change"]
        if "formula" in one:  # it is listed for each method
            one["name"] = (
                one["name"].rpartition("/")[2]
                if one["name"] not in dossier.graph.outputs
                else one["name"]
            )
        reached = reach.get((change["pack"], one["name"], change.get("applies")))
        where = f", {_('where')} {titles.formula(change['applies'])}" if "applies" in change else ""
        rows.append(
            [
                called(dossier, one["name"]) + where,
                figure(change["default"], dossier) if "default" in change else _("none"),
                figure(one, dossier),
                f"{translated(one.get('source', '')).rstrip('.')}. {translated(change['reason'])} "
                + _("(Pack {pack}.)", pack=change["pack"]),
                titles.text(reach_text(reached, titles.name)) if reached else "–",
            ]
        )
    headings = [_("What"), _("Default"), _("National"), _("Source and reason"), _("Reached")]
    yield Table(_("National changes"), headings, list(map(list, dict.fromkeys(map(tuple, rows)))))
