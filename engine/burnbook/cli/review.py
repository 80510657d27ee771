"""`burnbook explain`, `verify`, `diff` and `report`."""

from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import click

import burnbook
from burnbook import (
    InputError,
    open_run,
    text,
    types,
)
from burnbook.cli import output
from burnbook.cli.options import force_option, json_option, lang_option, outputs_option
from burnbook.cli.output import say, say_json, say_outputs, say_table, say_warnings

_RUN = click.Path(path_type=Path)
_GROUPS_SHOWN = 30
_CELLS_SHOWN = 40


@click.command()
@click.argument("run", type=_RUN)
@click.option("--row", type=int, metavar="N", help="The row, as numbered in the run's rows.csv.")
@outputs_option
@lang_option
@json_option
def explain(run: Path, row: int | None, outputs: tuple[str, ...], lang: str, as_json: bool) -> None:
    """Trace one row back to the file, or show what a total is made of."""
    if row is not None:
        result = open_run(run).explain_row(row)
        tree = result.trace.to_text(*outputs, lang=lang)
        data = result.to_dict(trace=True)
        data["outputs"] = {name: data["outputs"][name] for name in outputs or result}
        if as_json:
            return say_json({"row": row, **data})
        say(tree)
        return say_warnings(data["warnings"])
    if not _is_build(run):
        explained = open_run(run).explain_totals(*outputs)
        return say_json(explained) if as_json else _say_explained(explained)
    runs = burnbook.open_build(run).explain_totals(*outputs)
    if as_json:
        return say_json({"runs": runs})
    for one in runs:
        say(f"{one['source']}, {one['method']}: all years of {run / 'runs' / one['run']}\n")
        _say_explained(one)


def _is_build(folder: Path) -> bool:
    return (folder / "build.json").is_file()


def _say_explained(explained: types.ExplanationData) -> None:
    for name, total in explained["outputs"].items():
        say_outputs({name: total})
        _say_shares(
            "From the groups",
            [(", ".join(map(str, one["by"].values())), "", one) for one in total["groups"]],
        )
        _say_shares(
            "From the rows that read each factor",
            [
                (one["name"], f"{text.figure(one)}, {one['source']}", one)
                for one in total["factors"]
            ],
        )
        say()


def _say_shares(heading: str, parts: list[tuple[str, str, types.ShareData]]) -> None:
    if parts:
        say(f"  {heading}")
        rows = [
            (
                name,
                text.value(one["contribution"], grouped=True),
                f"{one['share']:.1%}",
                text.counted(one["rows"], "row"),
                about,
            )
            for name, about, one in parts[:_GROUPS_SHOWN]
        ]
        say_table(rows, numeric=[1, 2, 3], indent="    ")
    if len(parts) > _GROUPS_SHOWN:
        say(f"    and {len(parts) - _GROUPS_SHOWN:,} smaller ones, which --json lists")


@click.command()
@click.argument("run", type=_RUN)
@json_option
def verify(run: Path, as_json: bool) -> None:
    """Check a run's or a build's hashes, and recompute it from its own contents."""
    try:
        folder = burnbook.open_build(run) if _is_build(run) else open_run(run)
        faults, run_hash = folder.verify(), folder.manifest["hash"]
    except InputError as error:
        if error.problems[0].code in ("not-a-run", "format"):
            raise
        faults, run_hash = list(error.problems), None
    if as_json:
        say_json({"hash": run_hash, "faults": [fault.to_dict() for fault in faults]})
    else:
        output.report(faults)
        say(
            f"{run}: the files are intact, and a later release corrects their figures."
            if {fault.code for fault in faults} == {"recalculated"}
            else f"{run}: {text.counted(len(faults), 'fault')}"
            if faults
            else f"{run}: every file and figure holds. Its hash is {run_hash}."
        )
    if faults:
        raise SystemExit(1)


@click.command()
@click.argument("old", type=_RUN)
@click.argument("new", type=_RUN)
@outputs_option
@json_option
def diff(old: Path, new: Path, outputs: tuple[str, ...], as_json: bool) -> None:
    """Split the change between two runs or builds into activity, factors and method."""
    if not (_is_build(old) and _is_build(new)):
        _choose([data := burnbook.diff(open_run(old), open_run(new))], outputs)
        return say_json(data) if as_json else _say_diff(data)
    builds = burnbook.open_build(old).diff(burnbook.open_build(new))
    _choose(builds["runs"], outputs, [one["output"] for one in builds["categories"]])
    builds["categories"] = [
        one for one in builds["categories"] if one["output"] in outputs or not outputs
    ]
    if as_json:
        return say_json(builds)
    for one in (one for one in builds["runs"] if one["totals"]):
        say(f"\n== {one['source']}")
        _say_diff(one)
    for word, some in (("Added", builds["added"]), ("Removed", builds["removed"])):
        for source in some:
            say(f"{word}: {source['source']}, {source['method']}")
    if builds["added"] or builds["removed"]:
        _say_categories([one for one in builds["categories"] if one["change"]])


def _say_categories(changes: list[types.CategoryChangeData]) -> None:
    say("\nOver all sources:" if changes else "\nOver all sources, nothing has changed.")
    rows = [["code", "output", "year", "unit", "old", "new", "change"]] * bool(changes)
    for one in changes:
        figures = (
            "-" if part is None else text.rounded(part, 6)
            for part in (one["old"], one["new"], one["change"])
        )
        rows.append([one["code"], one["output"], str(one["year"]), one["unit"], *figures])
    say_table(rows, numeric=[4, 5, 6], indent="  ")


def _choose(
    diffs: Sequence[types.DiffData], outputs: tuple[str, ...], further: Sequence[str] = ()
) -> None:
    known = [*(total["output"] for data in diffs for total in data["totals"]), *further]
    for name in outputs:
        output.require_output(name, dict.fromkeys(known), "either run")
    for data in diffs if outputs else ():
        data["changes"] = [one for one in data["changes"] if one["output"] in outputs]
        data["totals"] = [one for one in data["totals"] if one["output"] in outputs]
        data["recalculated"] = [one for one in data["recalculated"] if one["output"] in outputs]


def _say_diff(data: types.DiffData) -> None:
    say(
        " → ".join(
            " with ".join((run["method"], *run["packs"])) for run in (data["old"], data["new"])
        )
    )
    for factor in (one for one in data["factors"] if one["name"] not in data["parameters"]):
        sides = (text.figure(side) if side else "none" for side in (factor["old"], factor["new"]))
        say(f"  {factor['name']}: {' → '.join(sides)}")
    if data["order"] == "inseparable":
        say(
            "  Neither run's rules can take the other's activity, "
            "so 'method' includes the activity."
        )
    same = []
    for total in data["totals"]:
        years = [one for one in data["changes"] if one["output"] == total["output"]]
        if not any(one["activity"] or one["method"] or one["factors"] for one in years):
            same.append(total["output"])
            continue
        say(f"\n{total['output']}, {total['unit']}")
        rows = [["year", "old", "new", "change", "%", "activity", *total["factors"], "method"]]
        lines: list[tuple[str, types.DifferenceData]] = [(_year(one, data), one) for one in years]
        if data["added_years"] or data["removed_years"]:
            both = (one for one in data["recalculated"] if one["output"] == total["output"])
            lines += [("recalculated", one) for one in both]
        for label, one in (*lines, *[("all", total)] * (len(years) > 1)):
            per_cent = None if one["per_cent"] is None else float(f"{one['per_cent']:.3g}")
            parts = [
                *(one["old"], one["new"], one["change"], per_cent, one["activity"]),
                *(one["factors"].get(name, 0) for name in total["factors"]),
                one["method"],
            ]
            rows.append(
                [
                    label,
                    *("-" if part is None else text.value(part, grouped=True) for part in parts),
                ]
            )
        say_table(rows, numeric=range(1, len(rows[0])), indent="  ")
    if same:
        say(f"\nUnchanged: {', '.join(same)}")
    return say_warnings(data["warnings"])


def _year(change: types.YearDifferenceData, data: types.DiffData) -> str:
    year = change["year"]
    return (
        f"{year or 'none'}"
        + " added" * (year in data["added_years"])
        + " removed" * (year in data["removed_years"])
    )


def _held(value: float | str) -> str:
    return text.quoted(value) if isinstance(value, str) else text.value(value)


@click.command()
@click.argument("runs", nargs=-1, required=True, type=_RUN, metavar="RUN...")
@click.option("--format", "kind", required=True, type=click.Choice(get_args(types.ReportFormat)))
@click.option("--out", required=True, type=_RUN, metavar="FILE")
@click.option(
    "--into",
    type=_RUN,
    metavar="WORKBOOK",
    help="Fill the rows in a copy of this NFR or CRT workbook.",
)
@click.option("--country", help="For the top of each sheet, such as IT.")
@click.option("--date", help="For the top of each sheet, such as 15.02.2027.")
@click.option("--version", help="Of the submission, for the top of each sheet, such as v1.0.")
@lang_option
@force_option
@json_option
def report(
    runs: tuple[Path, ...],
    kind: types.ReportFormat,
    out: Path,
    into: Path | None,
    lang: str,
    force: bool,
    as_json: bool,
    **cover: str | None,
) -> None:
    """Write runs as NFR or CRT tables, a chapter, a page for a reviewer, or a workbook.

    Given one build, it writes that build's chapter, with the notes that it has by now.
    """
    if (
        kind in ("docx", "html")
        and len(runs) == 1
        and _is_build(runs[0])
        and not (into or any(cover.values()))
    ):
        burnbook.open_build(runs[0]).report(format=kind, out=out, lang=lang, overwrite=force)
        warnings = burnbook.Reported()
    else:
        warnings = burnbook.report(
            *map(open_run, runs),
            format=kind,
            out=out,
            into=into,
            overwrite=force,
            lang=lang,
            **cover,
        )
    if as_json:
        return say_json({"out": str(out), "warnings": warnings, **(warnings.sheets or {})})
    say(f"Wrote {out}.")
    if sheets := warnings.sheets:
        output.say_wrapped(f"Filled the sheets {', '.join(sheets['filled'])}.")
        output.say_wrapped(f"Skipped the sheets: {', '.join(sheets['skipped']) or 'none'}.")
        say(f"Overwrote {text.counted(len(sheets['overwritten']), 'cell')}.")
        rows = [
            [one["sheet"], one["cell"], _held(one["old"]), "→", _held(one["new"])]
            for one in sheets["overwritten"]
        ]
        say_table(rows[:_CELLS_SHOWN], indent="  ")
        if len(rows) > _CELLS_SHOWN:
            say(f"  and {len(rows) - _CELLS_SHOWN:,} more, which --json lists")
    say_warnings(warnings)
