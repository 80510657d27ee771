"""The declared types of plain data are true, and catch a misspelt field."""

import os
import shutil
import subprocess
import sys
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import burnbook
from burnbook import types
from tests.helpers import ROOT
from tests.releases.test_stored import STORED


def misfits(data, kind, path=""):
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return min((misfits(data, one, path) for one in parts), key=len)
    if is_typeddict(kind) and isinstance(data, dict):
        hints = get_type_hints(kind)
        found = [f"{path}.{key}" for key in kind.__required_keys__ - data.keys()]
        for key, part in data.items():
            found += misfits(part, hints[key], f"{path}.{key}") if key in hints else [key]
        return found
    if origin in (list, dict) and isinstance(data, origin):
        items = data.values() if origin is dict else data
        return [one for item in items for one in misfits(item, parts[-1], f"{path}[]")]
    if origin is Literal:
        return [] if data in parts else [path]
    return [] if kind is Any or type(data) is kind or (type(data), kind) == (int, float) else [path]


def test_real_results_have_their_declared_types():
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    library = burnbook.load(["national.yaml", "filled.xlsx"])
    for name in library.rulesets():
        assert misfits(library.describe(name), types.RulesetData) == []
    for method in library.methods():
        about = method.describe()
        assert misfits(about, types.MethodData) == []
        for example in about["examples"][:2]:
            result = method.evaluate(
                example | {"year": 2020}, uncertainty=burnbook.Uncertainty(draws=100)
            )
            assert misfits(result.to_dict(trace=True), types.ResultData) == []
            assert misfits(method.curve(example), types.CurveData | None) == []
    method = library.method("emep-11b/tier2")
    options = {"mapping": "mapping.yaml", "skip_invalid": True, "uncertainty": True}
    run = method.run("fires.csv", **options, out="new")
    old, new = map(burnbook.open_run, ("workspace/runs/intervals", "new"))
    for data, kind in (
        (run.to_dict(), types.RunData),
        (old.to_dict(), types.RunData),
        (method.inspect("fires.csv"), types.InspectionData),
        (new.manifest, types.ManifestData),
        (new.series(), list[types.GroupData]),
        (new.explain_row(1).to_dict(trace=True), types.ResultData),
        (new.explain_totals(), types.ExplanationData),
        (new.grid_totals(burnbook.Gridding(1, step="year"))[1], types.GridData),
        (burnbook.diff(old, new), types.DiffData),
        (burnbook.check("national.yaml")[0].to_dict(), types.FindingsData),
    ):
        assert misfits(data, kind) == []
    assert misfits({"code": 1, "massage": ""}, types.WarningData) == [
        ".message",
        ".code",
        "massage",
    ]


def test_a_misspelt_field_fails_mypy(write):
    script = """
        import burnbook
        about = burnbook.load().method("emep-11b/tier1").describe()
        print(about["inputs"][0]["required"])
        print(about["inputs"][0]["requierd"])
        burnbook.report(burnbook.open_run("run"), format="nrf", out="annex.xlsx")
    """
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent"]
    command += [f"--cache-dir={ROOT / '.mypy_cache' / 'script'}", write("script.py", script)]
    environment = os.environ | {"MYPYPATH": str(ROOT / "engine")}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    lines = [line.split(":")[1] for line in done.stdout.splitlines() if ": error:" in line]
    assert lines == ["5", "6"], done.stdout
