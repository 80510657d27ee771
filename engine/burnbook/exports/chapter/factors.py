"""The factors that a source's rows read, and the national changes to them."""

from collections.abc import Iterator

from burnbook.evaluation.description import applied_changes
from burnbook.evaluation.doubts import reach_text
from burnbook.exports.chapter import words
from burnbook.exports.chapter.blocks import Block, Paragraph, Table
from burnbook.knowledge.rulesets import tables
from burnbook.knowledge.rulesets.remarks import english
from burnbook.markup.figures import number, unit
from burnbook.runs.review.dossier import Dossier
from burnbook.runs.review.usage import Use
from burnbook.types.results import FigureData

_CLASSES_ACROSS = 4
_DIGITS = 6


def _class_title(dossier: Dossier, table: str, row: str) -> str:
    if row in dossier.graph.outputs:
        return row
    return english(dossier.graph.ruleset.tables[table].rows[row,].title) or row.replace("_", " ")


def _title(dossier: Dossier, use: Use) -> str:
    """In words, as in "CO, Boreal forest"."""
    assert use.place
    table, column, key = use.place
    classes = [_class_title(dossier, *pair) for pair in zip(table.keys, key, strict=True)][::-1]
    is_factor = len(table.columns) == 1 and key and key[-1] in dossier.graph.outputs
    what = english(table.columns[column].title) or (column if key else table.name).replace("_", " ")
    return ", ".join([f"Factor of {classes[0]}", *classes[1:]] if is_factor else [what, *classes])


def driver_title(dossier: Dossier, label: str) -> str:
    for use in dossier.usage.factors.values():
        if (
            use.place
            and label.startswith(name := use.place[0].cell_name(use.place[2], use.place[1]))
            and label[len(name) : len(name) + 1] in ("", " ")
        ):
            return _title(dossier, use) + label[len(name) :]
    return label


def figure(entry: FigureData, *, with_unit: bool = True) -> str:
    if "formula" in entry:
        return entry["formula"].replace("*", "×").replace("`", "")
    if not isinstance(value := entry.get("value"), float):
        return entry.get("notation", str(value))
    own = f" {unit(entry.get('unit'))}".rstrip() * with_unit
    if len(surveys := entry.get("surveys", ())) > 1:
        return words.and_list(
            f"{number(one['value'], _DIGITS)}{own} in {one['year']}" for one in surveys
        )
    spread = f" ± {number(entry['sd'], _DIGITS)}" if "sd" in entry else ""
    if "interval" in entry:
        spread = f" ({'–'.join(number(end, _DIGITS) for end in entry['interval'])})"
    return number(value, _DIGITS) + spread + own


def _cell(uses: list[Use], *, with_unit: bool) -> str:
    """One place of a table, which packs or years may give several values."""
    shown = []
    for use in (one for one in uses if not (one.cell and one.cell.year)):
        shown.append(figure(use.figure, with_unit=with_unit) + " N" * ("change" in use.figure))
    surveys = {one["year"]: one for use in uses for one in use.figure.get("surveys", ())}
    if yearly := [one for one in uses if one.cell and one.cell.year]:
        whole: FigureData = {
            **yearly[-1].figure,
            "surveys": [surveys[one] for one in sorted(surveys)],
        }
        shown.append(figure(whole, with_unit=with_unit) + " N" * ("change" in whole))
    return "; ".join(shown)


def _citations(uses: list[Use]) -> str:
    return "; ".join(dict.fromkeys(use.figure["source"] for use in uses))


def factors(dossier: Dossier) -> Iterator[Block]:
    places: dict[tuple[tables.Table, str], dict[tables.RowKey, list[Use]]] = {}
    for use in dossier.usage.factors.values():
        if use.place and use.figure.get("value") is not None:
            places.setdefault(use.place[:2], {}).setdefault(use.place[2], []).append(use)
    if not places:
        yield Paragraph("The method read no factor.")
    single: list[list[str]] = []
    for (table, _), cells in places.items():
        if len(table.columns) == 1 and table.keys and len(cells) > 1:
            yield from _crossed(dossier, table, cells)
        else:
            single += [
                [_title(dossier, uses[0]), _cell(uses, with_unit=True), _citations(uses)]
                for uses in cells.values()
            ]
    if single:
        yield Table(
            "Parameters",
            ["Parameter", "Value", "Source"],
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
        yield Paragraph(f"Erratum, first met at {_title(dossier, use)}: {note}", is_item=True)


def _legend(rows: list[list[str]]) -> list[str]:
    cells = [cell for row in rows for cell in row[1:]]
    meanings = {"–": "In brackets is the 95 % interval.", "±": "± is one standard deviation."}
    found = [text for mark, text in meanings.items() if any(mark in cell for cell in cells)]
    return found + ["N marks a national value."] * any(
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
                texts = [_cell(uses, with_unit=len(units) > 1) or "–" for uses in line]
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
            or "Value"
            for first in some
        ]
        notes = [" ".join([f"Source: {_citations(shown)}.", *_legend(rows)])]
        yield Table(
            english(table.title) or table.name,
            ["", "Unit", *titles],
            rows,
            frozenset(range(2, len(some) + 2)),
            notes,
        )


def national_changes(dossier: Dossier) -> Iterator[Block]:
    changes = applied_changes(dossier.graph.ruleset, dossier.series.reached)
    if not changes:
        yield Paragraph("No national change was applied.")
        return
    reach = {(one["pack"], one["name"], one.get("applies")): one for one in dossier.series.changes}
    rows = []
    for one in changes:
        change = one["change"]
        if "formula" in one:  # it is listed for each method
            one["name"] = (
                one["name"].rpartition("/")[2]
                if one["name"] not in dossier.graph.outputs
                else one["name"]
            )
        reached = reach.get((change["pack"], one["name"], change.get("applies")))
        where = f", where {change['applies']}" if "applies" in change else ""
        rows.append(
            [
                driver_title(dossier, one["name"]) + where,
                figure(change["default"]) if "default" in change else "none",
                figure(one),
                f"{one.get('source', '').rstrip('.')}. {change['reason']} (Pack {change['pack']}.)",
                reach_text(reached) if reached else "–",
            ]
        )
    headings = ["What", "Default", "National", "Source and reason", "Reached"]
    yield Table("National changes", headings, list(map(list, dict.fromkeys(map(tuple, rows)))))
