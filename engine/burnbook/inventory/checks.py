"""What a reviewer would ask about, as findings with codes."""

from collections.abc import Iterable, Iterator

from burnbook import wording
from burnbook.errors import some_of
from burnbook.evaluation.doubts import per_cent
from burnbook.evaluation.uncertainty.variables import interval_of
from burnbook.exports.chapter.words import amount, and_list, leading, number, year_list
from burnbook.exports.table_doubts import table_doubts
from burnbook.inventory.plan import Part
from burnbook.knowledge.coercion import given_notation
from burnbook.knowledge.graph import Activity
from burnbook.language.units import conversion, converts
from burnbook.language.values import format_value
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import said
from burnbook.types.inventories import FindingData

# These warnings of a run are findings, under these codes.
FROM_WARNINGS = {
    "default-used": "default-matters",
    "outside-default-interval": "implied-factor",
    "rows-rejected": "partial-total",
    "off-map": "partial-total",
}

_ROUNDING = 1e-9


def finding(code: str, source: str | None, message: str, years: Iterable[int] = ()) -> FindingData:
    found: FindingData = {"code": code, "message": f"{source}: " * bool(source) + message}
    if source:
        found["source"] = source
    if some := sorted(set(years)):
        found["years"] = some
    return found


def of_run(part: Part, dossier: Dossier) -> Iterator[FindingData]:
    """Where two methods of a source find the same, the words are the same."""
    yield from _gaps(dossier)
    yield from _implied_factors(dossier)
    yield from _partial_totals(dossier)
    yield from _keys_without_reason(dossier)
    for convention in (one for one in ("nfr", "crt") if one in dossier.graph.codes):
        for doubt in table_doubts(dossier, convention):
            yield finding("key-without-reason", dossier.source, doubt)
    yield from _key_category(part, dossier)
    for one in dossier.run.result["warnings"]:
        if code := FROM_WARNINGS.get(one["code"]):
            rows = (
                " "
                + said(
                    "({count} of {whole} rows)",
                    count=f"{one['rows']:,}",
                    whole=f"{dossier.run.result['rows']:,}",
                )
                if "rows" in one
                else ""
            )
            yield finding(
                code,
                dossier.source,
                wording.in_keys(one["message"]) + rows,
                dossier.rejected if one["code"] == "rows-rejected" else (),
            )


def _gaps(dossier: Dossier) -> Iterator[FindingData]:
    if missing := [year for year in dossier.span if year not in dossier.years]:
        yield finding(
            "gap",
            dossier.source,
            said("There is no row for {years}.", years=year_list(missing)),
            missing,
        )
    series = [(label, years, set(dossier.years)) for label, years in dossier.class_years.items()]
    for label, years in (files := _file_years(dossier)).items():
        beside = (other for other in files.values() if other & years)  # and no mere supplement
        series.append((label, years, set[int]().union(*beside)))
    for label, years, covered in series:
        inner = range(min(years), max(years))
        if missing := [year for year in inner if year in covered and year not in years]:
            message = said(
                "{name} has no row for {years}, though it has before and after.",
                name=label,
                years=year_list(missing),
            )
            yield finding("gap", dossier.source, message, missing)


def _file_years(dossier: Dossier) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for name, part in dossier.parts_by_file():
        found.setdefault(name, set()).update(part.years().drop_nulls().unique())
    return {name: years for name, years in found.items() if years}


def _implied_factors(dossier: Dossier) -> Iterator[FindingData]:
    for name in dossier.pollutants:
        unit = dossier.graph.outputs[name].unit or "1"
        outside: dict[tuple[Activity, str, float, float], dict[int, float]] = {}
        ranges = {
            one: found
            for one in dossier.graph.activities
            if (found := _range(dossier, name, f"{unit}/{one.unit}"))
        }
        for year, group in dossier.years.items():
            total = group.totals[name]
            known = [
                (one, size)
                for one, size in dossier.measures[year]
                if one in ranges and isinstance(size, float) and size
            ]
            if known and total.value is not None and not total.notations:
                measure, size = known[0]
                shown, low, high = ranges[measure]
                implied = conversion(f"{unit}/{measure.unit}", shown)(total.value / size)
                if not low * (1 - _ROUNDING) <= implied <= high * (1 + _ROUNDING):
                    outside.setdefault((measure, shown, low, high), {})[year] = implied
        for (_, shown, low, high), years in outside.items():
            last = max(years)
            message = (
                said(
                    "The implied factor of {name} is outside the defaults' {low} to {high} in"
                    " {years}.",
                    name=name,
                    low=number(low),
                    high=amount(high, shown),
                    years=year_list(years),
                )
                + " "
                + said("In {year} it is {amount}.", year=last, amount=amount(years[last], shown))
            )
            yield finding("implied-factor", dossier.source, message, years)


def _range(dossier: Dossier, output: str, per: str) -> tuple[str, float, float] | None:
    """A unit, and what the intervals of all the output's default factors of that kind span."""
    tables = (table for table in dossier.graph.ruleset.tables.values() if table.tier)
    cells = [
        cell
        for table in tables
        for column in table.columns.values()
        for key, cell in column.cells.items()
        if output in (key[-1], column.name)
        and isinstance(cell.value, float)
        and converts(cell.unit, per)
    ]
    if not any(map(interval_of, cells)):
        return None
    ends = [
        conversion(cell.unit, cells[0].unit)(end)
        for cell in cells
        for end in (cell.value, *(interval_of(cell) or ()))
        if isinstance(end, float)
    ]
    return cells[0].unit, min(ends), max(ends)


def _partial_totals(dossier: Dossier) -> Iterator[FindingData]:
    partial = [
        (total.coverage, year, name)
        for year, group in dossier.years.items()
        for name in dossier.pollutants
        if (total := group.totals[name]).coverage is not None
    ]
    if partial:
        _, year, name = min(partial)
        names, years = (dict.fromkeys(one[2] for one in partial), [one[1] for one in partial])
        total = dossier.years[year].totals[name]
        message = (
            said(
                "Some rows are not estimated for {names} in {years}.",
                names=some_of(names, 8),
                years=year_list(years),
            )
            + " "
            + said(
                "At the least, {name} in {year} covers {share} of {measure}.",
                name=name,
                year=year,
                share=per_cent(total.coverage or 0),
                measure="the rows" if total.coverage_of == "rows" else total.coverage_of,
            )
        )
        yield finding("partial-total", dossier.source, message, years)


def _keys_without_reason(dossier: Dossier) -> Iterator[FindingData]:
    """A key in a file has no reason with it. That nothing occurred needs none."""
    found: dict[tuple[str, str], set[int]] = {}
    for year, group in dossier.years.items():
        for key in {
            key for total in group.totals.values() for key, _ in total.notations if key.key != "NO"
        }:
            for name in (
                name for name in dossier.graph.inputs if given_notation(name, key.key) == key
            ):
                found.setdefault((name, format_value(key)), set()).add(year)
    for (name, text), years in sorted(found.items()):
        message = said(
            "{name} is {key} in {years}, and the reports need a reason.",
            name=name,
            key=text,
            years=year_list(years),
        )
        yield finding("key-without-reason", dossier.source, message, years)


def _key_category(part: Part, dossier: Dossier) -> Iterator[FindingData]:
    declared = part.source.get("key_category", False)
    names = (
        leading(dossier)
        if declared is True
        else [one for one in declared or () if one in dossier.pollutants]
    )
    shares = {name: share for name in names if (share := dossier.tiers(name).get(1))}
    if shares:
        parts = and_list(f"{per_cent(share)} of {name}" for name, share in shares.items())
        message = said(
            "It is a key category, but {share} rests on the default factors of Tier 1.", share=parts
        )
        yield finding("key-category-tier1", dossier.source, message)
