"""Findings that take several runs: of packs, and of the two conventions. And their explanations."""

import math
from collections.abc import Iterator, Sequence

from burnbook.errors import some_of
from burnbook.evaluation.totals.pack_account import unreached
from burnbook.exports.chapter.words import amount, year_list
from burnbook.exports.crt.figures import crt_code, layout
from burnbook.exports.nfr import nfr_code
from burnbook.inventory import checks, series_checks
from burnbook.inventory.checks import finding
from burnbook.inventory.plan import Part, Plan
from burnbook.knowledge.touches import all_touches
from burnbook.library import listed
from burnbook.runs.review.dossier import Dossier
from burnbook.translation import said
from burnbook.types.inventories import FindingData
from burnbook.types.results import WarningData

_SAME = 1e-6


def all_findings(plan: Plan, runs: Sequence[tuple[Part, Dossier]]) -> list[FindingData]:
    dossiers, found = [dossier for _, dossier in runs], list[FindingData]()
    for source in dict.fromkeys(one.source for one in dossiers):
        own = [(part, one) for part, one in runs if one.source == source]
        found += [one for pair in own for one in checks.of_run(*pair)]
        found += series_checks.of_jumps(source, [one for _, one in own])
    found += [*series_checks.of_handovers(dossiers), *series_checks.of_mixed_methods(dossiers)]
    found += [*_missed_packs(plan, dossiers), *_expired_packs(dossiers), *_conventions(dossiers)]
    return list({(one["code"], one["message"]): one for one in found}.values())


def _missed_packs(plan: Plan, dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    changes = [one for dossier in dossiers for one in dossier.series.changes]
    reached = {(one["pack"], one["name"], one.get("applies")) for one in changes if one["rows"]}
    missed: dict[tuple[str, str], list[str]] = {}
    for one in changes:
        if (key := (one["pack"], one["name"], one.get("applies"))) not in reached:
            missed.setdefault((one["pack"], one.get("cause", "")), []).append(one["name"])
            reached.add(key)
    for (pack, cause), names in missed.items():
        yield finding(
            "pack-missed",
            None,
            unreached(pack, names, cause),
        )
    used = {one.graph.ruleset.name for one in dossiers}
    for pack, document in plan.library.packs().items():
        idle = {one["ruleset"] for one in document["changes"]} - used
        borrowed = {
            name
            for one in dossiers
            if pack in one.graph.ruleset.packs
            for name in one.run.manifest["rules"].get("uses", ())
        }
        if idle := idle - borrowed:
            yield finding(
                "pack-missed",
                None,
                said(
                    "The pack {pack} changes {names}, which no source uses.",
                    pack=pack,
                    names=some_of(sorted(idle)),
                ),
            )


def _expired_packs(dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    for dossier in dossiers:
        last, ended = max(dossier.years), dict[tuple[str, str], list[str]]()
        every = [*all_touches(dossier.graph.ruleset), *dossier.series.reached]
        for touch in dossier.series.reached:
            ends = (
                one.change.years[1]
                for one in every
                if one.name == touch.name and one.change.where in ((), touch.change.where)
            )
            if touch.change.years[1] == (end := max(ends)) < last:
                ended.setdefault(
                    (touch.pack, said("only to {year}", year=f"{end:.0f}")), []
                ).append(touch.name)
        for use in dossier.usage.factors.values():
            if use.place and use.cell and use.cell.change and use.cell.surveys:
                table, column, key = use.place
                wholes = (
                    one.cells[key] for one in table.columns[column].overlays if key in one.cells
                )
                whole = next((one for one in wholes if use.cell in one.forms()), use.cell)
                if (end := whole.surveys[-1][0]) < min(last, use.cell.change.years[1]):
                    ended.setdefault(
                        (use.cell.change.pack, said("from surveys that end in {year}", year=end)),
                        [],
                    ).append(table.cell_name(key, column))
        for (pack, how), names in ended.items():
            message = said(
                "The pack {pack} gives {names}, but {how}, and the series runs to {year}.",
                pack=pack,
                names=some_of(names),
                how=how,
                year=last,
            )
            yield finding("pack-ran-out", dossier.source, message)


def _conventions(dossiers: Sequence[Dossier]) -> Iterator[FindingData]:
    for code, table in layout()["tables"].items():
        sides = (
            [one for one in dossiers if "nfr" in one.graph.codes and nfr_code(one) == table["nfr"]],
            [one for one in dossiers if "crt" in one.graph.codes and crt_code(one) == code],
        )
        years = sorted({year for side in sides for one in side for year in one.years})
        for units in table["compared"] if all(sides) else ():
            differing = {}
            for year in years:
                for unit in units:
                    nfr, crt = (_activity(side, year, unit) for side in sides)
                    if nfr is not None and crt is not None:
                        if not math.isclose(nfr, crt, rel_tol=_SAME):
                            differing[year] = said(
                                "In {year} it is {amount} against {other_amount}.",
                                year=year,
                                amount=amount(nfr, unit, 6),
                                other_amount=amount(crt, unit, 6),
                            )
                        break
            if differing:
                message = (
                    said(
                        "NFR {nfr} and CRT {crt} rest on different activity in {years}.",
                        nfr=table["nfr"],
                        crt=code,
                        years=year_list(differing),
                    )
                    + f" {differing[max(differing)]}"
                )
                sources = {one.source for side in sides for one in side}
                yield finding(
                    "activity-differs",
                    sources.pop() if len(sources) == 1 else None,
                    message,
                    differing,
                )


def _activity(side: Sequence[Dossier], year: int, unit: str) -> float | None:
    amounts = [one.activity(year, unit) for one in side if year in one.years]
    return None if None in amounts else sum(filter(None, amounts))


def explain(plan: Plan, findings: list[FindingData]) -> Iterator[WarningData]:
    """Gives each finding the first explanation that covers it, and warns of those left over."""
    for entry in plan.document.get("explanations", ()):
        years = (
            [entry["years"]]
            if isinstance(entry.get("years"), int)
            else listed(entry.get("years", ()))
        )
        covered = [
            one
            for one in findings
            if one["code"] == entry["code"]
            and entry.get("source") in (None, one.get("source"))
            and (not years or ("years" in one and set(one["years"]) <= set(years)))
        ]
        for one in covered:
            one.setdefault("explanation", entry["text"])
        if not covered:
            message = (
                f"The explanation of {entry['code']}{f' in {year_list(years)}' * bool(years)}"
                " covers no finding."
            )
            yield {"code": "unused-explanation", "message": message}
