"""What a program can depend on in the installed Burnbook, as plain data.

To pin a release, copy the last one's folder, run `python -m tests.releases.surface FOLDER` with
the new release installed, and add what its users could store.
"""

import contextlib
import dataclasses
import inspect
import json
import shutil
import sys
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import click
from click.testing import CliRunner

import burnbook
from burnbook.cli import main
from burnbook_web import create_app

MODULES = ("burnbook", "burnbook.markup", "burnbook.text", "burnbook.types", "burnbook_web")

# Under these keys stand the names of outputs, steps or files, and not fields.
BY_NAME = {"outputs", "totals", "steps", "sources", "balance", "files", "not_estimated", "paths"}

COMMANDS = [
    "list",
    "show emep-11b/tier2-carbon --pack national.yaml",
    "show emep-11b/auto",
    "show ggo/fly-ash",
    "calc emep-11b/auto area=1 biome=mediterranean year=2020 --pack national.yaml --trace",
    "calc emep-3f/tier2 production=10 crop=wheat --trace --uncertainty",
    "run emep-11b/tier2 fires.csv --mapping mapping.yaml --skip-invalid --uncertainty",
    "run emep-11b/tier2-carbon fires.csv --by Year --skip-invalid --pack national.yaml",
    "inspect emep-11b/tier2 fires.csv --mapping mapping.yaml",
    "explain workspace/runs/national",
    "explain workspace/runs/national --row 2",
    "verify workspace/runs/national",
    "diff workspace/runs/intervals workspace/runs/national",
    "report workspace/runs/national --format nfr --out annex.xlsx",
    "grid workspace/runs/national --step year --resolution 1 --out grid.csv",
    "check national.yaml filled.xlsx",
    "pack show national.yaml",
    "import-eea database.csv --nfr 9.Z --out imported",
]
RECORD = {"method": "emep-11b/tier1", "inputs": {"area": 1}, "trace": True, "uncertainty": True}
REQUESTS = {
    "POST /evaluate": RECORD,
    "POST /evaluate?refused": RECORD | {"inputs": {}},
    "POST /batches": {"method": "emep-11b/tier1", "rows": [{"area": 1}]},
    **dict.fromkeys(
        f"GET {path}"
        for path in (
            "/methods",
            "/methods/emep-11b/tier1",
            "/factors?q=boreal",
            "/packs",
            "/packs/national",
            "/runs",
            "/runs/intervals",
            "/runs/national/rows",
            "/runs/national/rows/1",
            "/runs/national/explanation",
            "/runs/national/verification",
            "/runs/intervals/diff/national",
        )
    ),
}


def parameters(function):
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def members(name, kind):
    found = {f"{name}.{one}": None for one in getattr(kind, "__dataclass_fields__", ())}
    for key, member in inspect.getmembers(kind):
        is_own = str(getattr(member, "__module__", "")).startswith("burnbook")
        found[f"{name}.{key}"] = parameters(member) if is_own and callable(member) else None
    return {key: one for key, one in found.items() if "._" not in key}


def names():
    """Each public name, with its parameters if a program calls it."""
    found = {}
    for module in map(import_module, filter(find_spec, MODULES)):
        for name in module.__all__:
            item, label = getattr(module, name), f"{module.__name__}.{name}"
            is_called = inspect.isfunction(item) or dataclasses.is_dataclass(item)
            found[label] = parameters(item) if is_called else None
            if inspect.isclass(item):
                found |= members(label, item)
    run = (
        burnbook.load()
        .method("emep-11b/tier2")
        .run("fires.csv", mapping="mapping.yaml", skip_invalid=True)
    )
    parts = {"group": run.groups[0], "total": run.totals["CO"], "warning": run.warnings[0]}
    for name, item in (parts | {"run": run, "counts": run.counts}).items():
        found |= members(f"a {name}", type(item))
    jinja = burnbook.markup.environment()
    for name, macro in vars(jinja.get_template("macros.html").module).items():
        if not name.startswith("_"):
            found[f"macro {name}"] = [
                [one, "POSITIONAL_OR_KEYWORD", None] for one in macro.arguments
            ]
    return found


def flags(command=main, path="burnbook"):
    """Each command's arguments in order, and each of its flags with every choice it takes."""
    places = (one for one in command.params if isinstance(one, click.Argument))
    found = [f"{path} argument {at}, nargs {one.nargs}" for at, one in enumerate(places, 1)]
    for one in (one for one in command.params if isinstance(one, click.Option)):
        values = [""] if one.is_flag else getattr(one.type, "choices", ["VALUE"])
        found += [f"{path} {flag} {value}".strip() for flag in one.opts for value in values]
        found += [f"{path} {flag} repeats" for flag in one.opts if one.multiple]
    found += [f"{path} needs {one.opts[0]}" for one in command.params if one.required]
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        found += flags(command.get_command(None, name), f"{path} {name}")
    return found


def routes():
    rules = create_app("workspace").url_map.iter_rules()
    return sorted(
        f"{verb} {one.rule}" for one in rules for verb in one.methods & {"GET", "POST", "PUT"}
    )


def fields(data, path=""):
    if isinstance(data, list):
        return {one for item in data for one in fields(item, f"{path}[]")}
    if isinstance(data, dict):
        by_name = path.rpartition(".")[2] in BY_NAME
        return {
            one for key in data for one in fields(data[key], f"{path}.{'*' if by_name else key}")
        }
    return {f"{path}: {'float' if type(data) is int else type(data).__name__}"}


def answers():
    """The JSON of each command, request and call, from the stored files in the current folder."""
    found = {}
    for command in COMMANDS:
        result = CliRunner().invoke(main, [*command.split(), "--json"], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        found[command] = json.loads(result.stdout)
    client = create_app("workspace").test_client()
    for request, body in REQUESTS.items():
        verb, path = request.split()
        found[request] = client.open(f"/api/v1{path}", method=verb, json=body).json
    library = burnbook.load("national.yaml")
    dispersion = library.method("ggo/dispersion")
    return found | {
        "Library.describe": library.describe("emep-11b"),
        "Method.curve": dispersion.curve(dispersion.describe()["examples"][0]),
        "RunFolder.series": burnbook.open_run("workspace/runs/intervals").series(),
    }


def surface(release):
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(release / "stored", Path(scratch, "stored"))
        with contextlib.chdir(copy):
            return {
                "names": names(),
                "flags": flags(),
                "routes": routes(),
                "fields": {name: sorted(fields(data)) for name, data in answers().items()},
            }


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    parts = []
    for section, found in surface(release).items():
        items = found.items() if isinstance(found, dict) else ((one,) for one in found)
        lines = ",\n".join("  " + ": ".join(map(json.dumps, item)) for item in items)
        start, end = "{}" if isinstance(found, dict) else "[]"
        parts.append(f' "{section}": {start}\n{lines}\n {end}')
    (release / "surface.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")
