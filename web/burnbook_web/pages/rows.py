"""A run's rows, sorted and filtered, and the trace of each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from flask import Response, request

import burnbook
from burnbook import markup, types
from burnbook_web.failures import problems_of
from burnbook_web.fields import asked_whole, number, whole
from burnbook_web.pages.notes import review_of
from burnbook_web.rendering import cell_links, page
from burnbook_web.site import site

_ROWS_ON_A_PAGE = 50
_LAST_PAGE = 2_000  # past it, a filter or the other order finds a row sooner
_CHOICES_LISTED = 100
_LEADING = ("CO", "CO2e")


@dataclass(frozen=True)
class Rows:
    columns: list[str]  # what describes a row
    shown: list[dict[str, Any]]
    count: int  # that pass the filter
    sum: float | None


def about_run(name: str) -> dict[str, Any]:
    """What every page of a run shows. Its figures show even if its rules no longer load."""
    folder, review = site().run(name).folder, review_of("runs", name)
    result, glossary, units, codes, problems = folder.to_dict(), markup.Glossary(), {}, {}, []
    try:
        glossary = folder.glossary()
        codes = (method := folder.describe())["codes"]
        units = {f"input:{one['name']}": one.get("unit") for one in method["inputs"]}
    except burnbook.BurnbookError as error:
        problems = problems_of(error)
    title = site().workspace.shelves[review.kind].title(review.name)
    return {
        "name": name,
        "title": review.within.get("source", title),
        "build_title": review.within and title,
        "result": result,
        "manifest": folder.manifest,
        "numeric": [key for key, one in result["totals"].items() if one["value"] is not None],
        "glossary": glossary,
        "units": units,
        "codes": codes,
        "review": review,
        "problems": problems,
    }


def chosen_output(result: types.RunData) -> str | None:
    numeric = [name for name, total in result["totals"].items() if total["value"] is not None]
    wanted = (request.args.get("output"), request.args.get("map"), *_LEADING, *numeric)
    return next((name for name in wanted if name in numeric), None)


def links_of(result: types.RunData | types.ResultData) -> Callable[[str], str] | None:
    """A run holds its own rules, so its methodology need not be installed."""
    ruleset = result["method"].partition("/")[0]
    packs = [pack for pack in result.get("packs", ()) if pack in site().pack_names()]
    return cell_links(ruleset, packs) if ruleset in site().defaults.rulesets() else None


def _describing(columns: Iterable[str]) -> list[str]:
    own = [
        name
        for name in columns
        if name.startswith(("by:", "input:")) and not name.endswith(":notation")
    ]
    return [
        name for name in own if not (name.startswith("by:") and f"input:{name[3:].lower()}" in own)
    ]


def listed_rows(
    folder: burnbook.RunFolder,
    output: str | None,
    *,
    count: int,
    offset: int = 0,
    sort: str | None = None,
    rising: bool = False,
    tests: Iterable[Any] = (),
) -> Rows:
    import polars as pl  # which is slow to import

    rows = folder.scan_rows().filter(True, *tests)
    schema = rows.collect_schema()
    value = pl.col(output) if output else pl.lit(None, pl.Float64)
    figures = rows.select(pl.len(), value.sum()).collect().row(0)
    by = next(one for one in (sort, output, "row") if one in schema)
    wanted = ["row", "file", "line", *(columns := _describing(schema)), *filter(None, [output])]
    wanted += [f"{name}:notation" for name in wanted if f"{name}:notation" in schema]
    order = dict.fromkeys([by, "row"], False) | {by: not rising}
    some = rows.sort(list(order), descending=list(order.values()), nulls_last=True).slice(
        offset, count
    )
    return Rows(columns, some.select(wanted).collect().to_dicts(), figures[0], figures[1])


def _filters(folder: burnbook.RunFolder) -> tuple[dict[str, list[str] | None], list[Any]]:
    """The choices of each column that has few values, or None for a number; and the tests."""
    import polars as pl

    rows, choices, tests = folder.scan_rows(), dict[str, list[str] | None](), []
    schema = rows.collect_schema()
    for name in _describing(schema):
        column = pl.nth(schema.names().index(name))
        if asked := request.args.get(name):
            tests.append(column.cast(pl.String) == asked)
        if asked := request.args.get(f"holds:{name}", "").strip().lower():
            tests.append(
                column.cast(pl.String).str.to_lowercase().str.contains(asked, literal=True)
            )
        if schema[name].is_float():
            choices[name] = None
            for end, compare in (("from", column.ge), ("to", column.le)):
                if text := request.args.get(field := f"{end}:{name}", "").strip():
                    tests.append(compare(number(text, field)))
            continue
        values = rows.select(
            column.drop_nulls().unique().sort().head(_CHOICES_LISTED + 1).cast(pl.String)
        )
        found = values.collect().to_series().to_list()
        choices[name] = found if len(found) <= _CHOICES_LISTED else []
    return choices, tests


def rows(name: str) -> Response:
    about, folder = about_run(name), site().run(name).folder
    output, at = chosen_output(about["result"]), asked_whole("page", 1, 1, _LAST_PAGE)
    choices, tests = _filters(folder)
    sort, rising = request.args.get("sort") or output, "rising" in request.args
    offset = (at - 1) * _ROWS_ON_A_PAGE
    found = listed_rows(
        folder, output, count=_ROWS_ON_A_PAGE, offset=offset, sort=sort, rising=rising, tests=tests
    )
    last = min(max(1, -(-found.count // _ROWS_ON_A_PAGE)), _LAST_PAGE)
    return page(
        "rows.html",
        **about,
        output=output,
        rows=found,
        choices=choices,
        is_filtered=bool(tests),
        sort=sort,
        rising=rising,
        paging={"at": at, "last": last},
    )


def row(name: str, row: str) -> Response:
    traced = site().run(name).folder.explain_row(whole(row, "row")).to_dict(trace=True)
    return page("row.html", **about_run(name), row=int(row), traced=traced, links=links_of(traced))
