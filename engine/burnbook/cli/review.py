"""`burnbook explain`, `verify`, `diff` and `report`."""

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
from burnbook.cli.options import force_option, json_option, outputs_option
from burnbook.cli.output import say, say_json, say_outputs, say_table, say_warnings

_RUN = click.Path(path_type=Path)
_GROUPS_SHOWN = 30


@click.command()
@click.argument("run", type=_RUN)
@click.option("--row", type=int, metavar="N", help="The row, as numbered in the run's rows.csv.")
@outputs_option
@json_option
def explain(run: Path, row: int | None, outputs: tuple[str, ...], as_json: bool) -> None:
    """Trace one row back to the file, or show what a total is made of."""
    if row is not None:
        result = open_run(run).explain_row(row)
        tree = result.trace.to_text(*outputs)
        data = result.to_dict(trace=True)
        data["outputs"] = {name: data["outputs"][name] for name in outputs or result}
        if as_json:
            return say_json({"row": row, **data})
        say(tree)
        return say_warnings(data["warnings"])
    explained = open_run(run).explain_totals(*outputs)
    if as_json:
        return say_json(explained)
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
    """Check a run folder's hashes, and recompute it from its own contents."""
    try:
        folder = open_run(run)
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
    """Split the change between two runs into activity, factors and method."""
    data = burnbook.diff(open_run(old), open_run(new))
    for name in outputs:
        output.require_output(name, [total["output"] for total in data["totals"]], "either run")
    if outputs:
        data["changes"] = [one for one in data["changes"] if one["output"] in outputs]
        data["totals"] = [one for one in data["totals"] if one["output"] in outputs]
    if as_json:
        return say_json(data)
    say(f"{data['old']['method']} → {data['new']['method']}")
    for factor in data["factors"]:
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
        rows = [["year", "old", "new", "change", "activity", *total["factors"], "method"]]
        for one in (*years, *[total] * (len(years) > 1)):
            parts = [
                *(one["old"], one["new"], one["change"], one["activity"]),
                *(one["factors"].get(name, 0) for name in total["factors"]),
                one["method"],
            ]
            rows.append(
                [
                    str(one.get("year", "all") or "none"),
                    *("-" if part is None else text.value(part, grouped=True) for part in parts),
                ]
            )
        say_table(rows, numeric=range(1, len(rows[0])), indent="  ")
    if same:
        say(f"\nUnchanged: {', '.join(same)}")


@click.command()
@click.argument("runs", nargs=-1, required=True, type=_RUN, metavar="RUN...")
@click.option("--format", "kind", required=True, type=click.Choice(get_args(types.ReportFormat)))
@click.option("--out", required=True, type=_RUN, metavar="FILE")
@click.option(
    "--into", type=_RUN, metavar="WORKBOOK", help="Fill the rows in a copy of this NFR workbook."
)
@force_option
@json_option
def report(
    runs: tuple[Path, ...],
    kind: types.ReportFormat,
    out: Path,
    into: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Write runs as the NFR Annex I, as a page for a reviewer, or as a workbook."""
    warnings = burnbook.report(
        *map(open_run, runs), format=kind, out=out, into=into, overwrite=force
    )
    if as_json:
        return say_json({"out": str(out), "warnings": warnings})
    say(f"Wrote {out}.")
    say_warnings(warnings)
