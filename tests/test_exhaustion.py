"""Small input that once exhausted the machine, under caps on its memory and its disk."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import burnbook
from burnbook import limits
from tests.helpers import HEAD, codes, method_from, problems_of

resource = pytest.importorskip("resource")


def capped(*arguments, limit=resource.RLIMIT_DATA, size=1_500_000_000, **options):
    """Returns what the command printed, once it has refused cleanly."""
    cap = f"import resource; resource.setrlimit({limit}, ({size}, {size}))"
    script = f"{cap}; import runpy; runpy.run_module('burnbook', run_name='__main__')"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True, timeout=120, **options)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    return done.stderr


def test_a_site_of_too_many_piles(write):
    assert "[limit]" in capped("calc", "ggo/slash-site", "piles=100000")
    assert "[limit]" in capped("run", "ggo/slash-site", write("sites.csv", "piles\n100000\n"))


@pytest.mark.parametrize("name", ["own", "main"])
def test_checks_run_before_any_plugin_code(name, write):
    calls = []

    class Counting:
        @burnbook.hookimpl
        def burnbook_methods(self):
            return [
                burnbook.PluginMethod("test/own", lambda given, _: calls.append(given) or {"y": 1})
            ]

    rules = """
        inputs: {x: {unit: "1"}}
        methods:
          own:
            source: paper
            computed: {from: [x], values: {y: {unit: kg}}}
            outputs: [y]
            checks:
              - {when: y > 9 kg, code: odd, warn: Odd.}
              - {when: x > 9, code: limit, refuse: too many}
          main:
            choose: [{method: own, when: given(x), because: so}, {method: other, because: else}]
          other: {outputs: [{name: y, formula: x * 1 kg, unit: kg, source: paper}]}
        """
    method = method_from(rules, name, plugins=[Counting()])
    assert codes(problems_of(method.evaluate, {"x": 10})) == ["limit"]
    run = method.run(write("x.csv", "x\n1\n20\n"), skip_invalid=True)
    assert (run.rows, calls) == (1, [{"x": 1}])


def test_too_many_totals(write):
    outputs = "".join(f"      - {{name: y{at}, formula: x, unit: kg}}\n" for at in range(400))
    rules = write(
        "test.yaml",
        f"{HEAD}inputs: {{x: {{unit: kg}}}}\nmethods:\n  main:\n    outputs:\n{outputs}",
    )
    rows = write("x.csv", "id,x (kg)\n" + "".join(f"{at},1\n" for at in range(9000)))
    assert "over 7,500 groups [limit]" in capped(
        "run", "test/main", rows, "--ruleset", rules, "--by", "id"
    )


def test_many_outputs_are_evaluated_a_few_rows_at_a_time(library, write, monkeypatch):
    monkeypatch.setattr(limits, "RESULTS_AT_ONCE", 45)
    fires = write("f.csv", "area (ha)\n" + "2\n" * 12)
    assert library.method("emep-11b/tier1").run(fires, out="a").totals["CO"].value == 72_000
    folder = burnbook.open_run("a")
    assert [part["count"] for part in folder.manifest["inputs"][0]["rows"]] == [5, 5, 2]
    assert (folder.verify(), Path("a/rows.csv").exists()) == ([], False)


def test_few_nearest_names_are_sought(run, monkeypatch):
    sought = []
    monkeypatch.setattr(
        "burnbook.errors.get_close_matches", lambda *given, **_: sought.append(given)
    )
    content = "biome,area (ha)\n" + "".join(f"kind {at},1\n" for at in range(3000))
    assert "Use one of: boreal" in run(content, method="emep-11b/tier2", status=2)
    assert len(sought) < 200


@pytest.mark.parametrize("kind", ["nfr", "xlsx", "html"])
def test_a_full_disk_under_a_report(kind, saved):
    run = saved("run", "year,biome,area (ha)\n" + "2020,boreal,1\n" * 300)
    flags = "--format", kind, "--out", "report.xlsx"
    shown = capped("report", run, *flags, limit=resource.RLIMIT_FSIZE, size=3000)
    assert "[unwritable]" in shown
    assert "Exception ignored" not in shown
    assert sorted(os.listdir()) == ["run", "run.csv"]


@pytest.mark.parametrize("size", [3_000, 150_000])
def test_a_full_disk_under_a_grid(size, saved):
    rows = "55,37,2021-08-01,2021-08-30,boreal,1\n58,39,2021-08-01,2021-08-02,boreal,1\n"
    run = saved("run", "lat,lon,start,end,biome,area (ha)\n" + rows)
    shown = capped("grid", run, "--out", "grid.nc", limit=resource.RLIMIT_FSIZE, size=size)
    assert "[unwritable]" in shown
    assert "Exception ignored" not in shown
    assert sorted(os.listdir()) == ["run", "run.csv"]


def test_a_full_disk_under_standard_input_and_output():
    small = {"limit": resource.RLIMIT_FSIZE, "size": 100}
    assert "[unwritable]" in capped(
        "run", "emep-11b/tier1", "-", input="area\n" + "1\n" * 9000, **small
    )
    with open("printed", "w") as printed:
        shown = capped("calc", "emep-11b/tier1", "area=1", "--json", stdout=printed, **small)
    assert "[unwritable]" in shown
    assert "Exception ignored" not in shown


def test_a_workbook_that_excel_has_locked(cli, saved, write, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    run = saved("run", "year,biome,area (ha)\n2020,boreal,1\n")
    assert (
        "Name a.xlsx itself"
        in cli("run", "emep-11b/tier1", write("~$a.xlsx", "x"), status=2).stderr
    )
    monkeypatch.setattr(Path, "replace", locked)
    flags = "--format", "nfr", "--force", "--out", write("nfr.xlsx", "old")
    assert "open in Excel" in cli("report", run, *flags, status=2).stderr
    assert Path("nfr.xlsx").read_text() == "old"


@pytest.mark.parametrize("temporary", ["plain", "временная"])
def test_netcdf_is_given_only_ascii_paths(temporary, cli, saved, monkeypatch):
    netcdf = pytest.importorskip("netCDF4")
    dataset = netcdf.Dataset

    def as_on_windows(path, *rest, **options):
        assert str(path).isascii()
        return dataset(path, *rest, **options)

    run = saved(
        "run",
        "start,latitude,longitude,biome,area (ha),duration (h)\n2021-08-03 "
        "12:00,55,37,boreal,1,2\n",
    )
    Path(temporary).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(Path(temporary).resolve()))
    monkeypatch.setattr(netcdf, "Dataset", as_on_windows)
    cli("grid", run, "--out", "пожары/сетка.nc")
    cli("grid", run, "--like", "пожары/сетка.nc", "--out", "again.nc")
    with dataset("again.nc") as again, dataset("пожары/сетка.nc") as first:
        assert again["CO"][:].sum() == pytest.approx(first["CO"][:].sum())
