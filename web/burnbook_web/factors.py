"""A library's factors, listed for a search and laid out as tables."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase

import burnbook
from burnbook import markup, types
from burnbook_web.errors import Refusal

_WIDEST_PIVOT = 8


def described(library: burnbook.Library, ruleset: str) -> types.RulesetData:
    if ruleset not in library.rulesets():
        cure = f"Rulesets: {', '.join(library.rulesets())}."
        raise Refusal(404, "unknown-name", f"there is no ruleset {ruleset[:80]}", cure, "ruleset")
    return library.describe(ruleset)


def all_described(library: burnbook.Library) -> list[types.RulesetData]:
    return [library.describe(name) for name in library.rulesets()]


def methods_by_ruleset(library: burnbook.Library) -> list[tuple[markup.Glossary, list[str]]]:
    names = [method.name for method in library.methods()]
    return [
        (library.glossary(ruleset), [name for name in names if name.startswith(f"{ruleset}/")])
        for ruleset in library.rulesets()
    ]


def search(
    library: burnbook.Library, query: str, rulesets: list[str]
) -> Iterator[dict[str, object]]:
    """The cells whose names, titles in any language or citations have every word of the query."""
    words = query.casefold().split()
    for ruleset in rulesets or library.rulesets():
        tables = {one["name"]: one for one in described(library, ruleset)["tables"]}
        rows = {
            (name, *one["row"]): one["title"] for name in tables for one in tables[name]["rows"]
        }
        for table in tables.values():
            columns = {one["name"]: one["title"] for one in table["columns"]}
            for cell in (*table["cells"], *table["changes"]):
                keys = zip(table["keys"], cell["row"], strict=True)
                titles = [table["title"], columns[cell["column"]], *(rows[key] for key in keys)]
                texts = [text for title in titles for text in title.values()]
                texts += [ruleset, cell["name"], cell["source"], cell.get("reference", "")]
                if all(word in " ".join(texts).casefold() for word in words):
                    yield {"ruleset": ruleset, "table": table["name"], **cell}


def citation_key(cell: types.CellData) -> tuple[str, str | None]:
    return cell["source"], cell.get("reference")


def _mark(at: int) -> str:
    """Letters, as a raised digit would read as a power."""
    return f"[{ascii_lowercase[at % 26] * (at // 26 + 1) if at < 52 else at}]"


def laid_out(table: types.TableData) -> dict[str, object]:
    """Rows of places. A table by two keys with one column has its first key across, as in print."""
    places: dict[tuple[tuple[str, ...], str], list[types.CellData]] = {}
    for cell in (*table["cells"], *table["changes"]):
        places.setdefault((tuple(cell["row"]), cell["column"]), []).append(cell)
    titles = {tuple(one["row"]): one["title"] for one in table["rows"]}
    columns = table["columns"]
    firsts = list(dict.fromkeys(key[0] for key in titles if len(key) == 2))
    if len(columns) == 1 and 1 < len(firsts) <= _WIDEST_PIVOT:
        headings: Sequence[object] = [{"name": name, "of": table["keys"][0]} for name in firsts]
        rows: dict[tuple[str, ...], list[tuple[tuple[str, ...], str]]] = {
            (last,): [((first, last), columns[0]["name"]) for first in firsts] for _, last in titles
        }
    else:
        headings, rows = columns, {key: [(key, one["name"]) for one in columns] for key in titles}
    cited = {citation_key(cell): cell for cell in table["cells"]}
    return {
        **table,
        "headings": headings,
        "citations": list(cited.values()),
        "marks": {key: _mark(at) for at, key in enumerate(cited)} if len(cited) > 1 else {},
        "lines": [
            {
                "label": list(zip(table["keys"][-len(label) :], label, strict=False)),
                "places": [
                    {"row": ", ".join(key), "column": name, "cells": places.get((key, name), [])}
                    for key, name in addresses
                ],
            }
            for label, addresses in rows.items()
        ],
    }
