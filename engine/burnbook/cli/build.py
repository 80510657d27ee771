"""`burnbook init` and `build`."""

from pathlib import Path

import click

import burnbook
from burnbook import text, types
from burnbook.cli.options import disable_option, json_option, lang_option, ruleset_option
from burnbook.cli.output import say, say_json, say_table, say_warnings, say_wrapped, shown_progress

_PATH = click.Path(path_type=Path)
_OUTPUTS_SHOWN = 4


@click.command()
@click.argument("folder", type=_PATH, default=".", metavar="[DIR]")
def init(folder: Path) -> None:
    """Write a small inventory that builds as it stands."""
    path = burnbook.init(folder)
    say(f"Wrote {path}, with illustrative activity beside it.")
    say(f"Next: burnbook build {path} --out {path.parent / 'submission'}")


@click.command()
@click.argument("inventory", type=_PATH)
@click.option("--out", required=True, type=_PATH, metavar="DIR", help="It must not exist yet.")
@click.option("--strict", is_flag=True, help="Exit with 1 if a finding has no explanation.")
@ruleset_option
@disable_option
@lang_option
@json_option
def build(
    inventory: Path,
    out: Path,
    strict: bool,
    rulesets: tuple[str, ...],
    disabled: tuple[str, ...],
    lang: str,
    as_json: bool,
) -> None:
    """Build a whole submission: NFR and CRT tables, checks, and a chapter."""
    with shown_progress() as progress:
        built = burnbook.build(
            inventory,
            out,
            rulesets=rulesets,
            disable_plugins=disabled,
            progress=progress,
            lang=lang,
        )
    data = built.to_dict()
    if as_json:
        say_json(data)
    else:
        _say_build(built, data)
    if strict and any("explanation" not in one for one in data["findings"]):
        raise SystemExit(1)


def _say_build(built: burnbook.Build, data: types.BuildData) -> None:
    latest = {(one["source"], one["method"]): one for one in data["series"]}
    trends = {(one["source"], one["method"], one["output"]): one for one in data["trends"]}
    for (source, method), year in latest.items():
        read = year.get("activity")
        amount = (
            f", {text.rounded(read['value'], 7)} {read['unit']} of {read['input']}" if read else ""
        )
        say(f"{source}, {method}, in {year['year']}{amount}")
        rows = []
        for name in year["leading"][:_OUTPUTS_SHOWN]:
            total, trend = year["totals"][name], trends.get((source, method, name))
            change = (
                f"{100 * trend['change']:+.1f} % since {trend['from']}"
                if trend and trend["change"] is not None and trend["to"] == year["year"]
                else ""
            )
            figure = burnbook.Output(total["value"], total.get("unit"), total.get("notation"))
            figure = figure.to("t") if figure.unit == "kg" else figure
            doubts = (one for one in text.doubts(total) if not one.startswith("interval"))
            shown = figure.notation or text.rounded(figure.value or 0.0)
            rows.append([name, shown, figure.unit or "", change, "; ".join(doubts)])
        say_table(rows, numeric=[1, 3], indent="  ")
    say(f"\n{text.counted(len(data['findings']), 'finding')}")
    for one in data["findings"]:
        say_wrapped(f"{one['message']} [{one['code']}]", "  ")
        if "explanation" in one:
            say_wrapped(f"Explained: {one['explanation']}", "    ")
    say_warnings(data["warnings"])
    names = dict.fromkeys(
        name.partition("/")[0] + "/" * ("/" in name) for name in built.manifest["files"]
    )
    say_wrapped(f"Built {built.path}: {', '.join(names)}")
