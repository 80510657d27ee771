"""The library as a programmer meets it: other processes, frames, quantities and notebooks."""

import io
import multiprocessing
import pickle
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pytest

import burnbook
from burnbook.wording import in_arguments
from tests.helpers import ROOT, close, codes, pack, problems_of

TABLE = {"year": [2020, 2021], "area (km2)": [1, 2]}
RULES = {
    "format": 1,
    "ruleset": "own",
    "title": "Illustrative",
    "inputs": {"mass": {"unit": "t"}},
    "methods": {"main": {"outputs": [{"name": "ash", "formula": "mass + mass", "unit": "kg"}]}},
}


@pytest.fixture
def tier1(library):
    return library.method("emep-11b/tier1")


def test_everything_travels_to_another_process(write):
    own = pack("table: tier1_gases, row: CO, set: {factor: 1000}")
    library = burnbook.load([own])
    own.unlink()
    method, fires = library.method("emep-11b/tier1"), write("f.csv", "area (ha)\n5\n")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = pool.submit(method.evaluate, {"area": 2}, uncertainty=True).result()
        run = pool.submit(method.run, fires).result()
        other = pool.submit(library.method, "emep-3f/tier1").result()
        assert codes(problems_of(pool.submit(method.evaluate, {}).result)) == ["missing-input"]
    assert result.to_dict(trace=True) == method.evaluate({"area": 2}, uncertainty=True).to_dict(
        trace=True
    )
    assert (result["CO"].value, run.totals["CO"].value) == (2000, 5000)
    assert other.evaluate({"residue_burnt": 1})["CO"].value == close(66.7)
    assert str(pickle.loads(pickle.dumps(result.trace))) == str(result.trace)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
@pytest.mark.parametrize(
    ("before", "printed"),
    [
        ("import polars", "15000.0"),
        ("method.run('f.csv')", "[forked]"),
        ("import polars; polars.read_csv('f.csv').group_by('area').len()", "[forked]"),
    ],
)
def test_a_fork_never_hangs(before, printed, write):
    write("f.csv", "area\n5\n")
    script = f"""
import burnbook, multiprocessing
method = burnbook.load().method("emep-11b/tier1")
{before}
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply(method.evaluate, [{{"area": 1}}])["CO"].value == 3000
    try:
        print(pool.apply(method.run, ["f.csv"]).totals["CO"].value)
    except burnbook.InputError as error:
        print(error)
"""
    assert printed in subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60)


class OwnFrame(pd.DataFrame):
    pass


@pytest.mark.parametrize(
    "given",
    [
        lambda: pl.DataFrame(TABLE),
        lambda: OwnFrame(TABLE).set_index("year"),
        lambda: pa.table(TABLE),
        lambda: io.StringIO(pl.DataFrame(TABLE).write_csv()),
        lambda: (io.BytesIO(pl.DataFrame(TABLE).write_csv().encode()), "upload"),
    ],
)
def test_a_run_of_a_frame_or_an_open_file(given, tier1):
    run = tier1.run(given(), mapping={"by": ["year"]}, out="saved")
    assert [group.totals["CO"].to("t").value for group in run.groups] == [300, 600]
    assert burnbook.open_run("saved").verify() == []
    assert tier1.inspect(given())["activity"]["value"] == 300


def test_a_ruleset_as_a_dict():
    method = burnbook.load(rulesets=[RULES]).method("own/main")
    assert method.run(pl.DataFrame({"mass (t)": [2]}), out="saved").totals["ash"].value == 4000
    assert burnbook.open_run("saved").verify() == []
    (fault,) = problems_of(burnbook.load, rulesets=RULES | {"inputs": {"mass": {"unit": "m"}}})
    assert (fault.code, fault.location.file) == ("unit-mismatch", "own.yaml")


def test_errors_name_arguments(tier1, cli, write):
    bad = write("bad.csv", "area (ha)\nmany\n1\n")
    assert "pass skip_invalid=True" in problems_of(tier1.run, bad)[-1].cure
    assert "pass --skip-invalid" in cli("run", tier1.name, bad, status=2).stderr
    cure = in_arguments(
        "Leave out: --where 'Place (x)!=A b' --where 'Place (x)!=C'\n  or --unit area=UNIT."
    )
    assert cure == (
        "Leave out: mapping={'where': {'Place (x)': {'not': ['A b', 'C']}}}\n"
        "  or mapping={'columns': {'area': {'unit': 'UNIT'}}}."
    )


def test_every_flag_of_a_cure_has_an_argument():
    sources = (one for one in (ROOT / "engine").rglob("*.py") if one.parent.name != "cli")
    flags = {
        flag
        for path in sources
        for flag in re.findall(r"(?<= )--[a-z][a-z-]+", path.read_text(encoding="utf-8"))
    }
    with_values = {
        "--where",
        "--unit",
        "--set",
        "--decimal",
        "--dates",
        "--format",
        "--disable-plugin",
    }
    left = {flag for flag in flags - with_values if in_arguments(flag) == flag}
    assert left <= {"--json", "--pack"}  # in docstrings and in the template


def test_a_table_s_headings_give_units(library):
    method = library.method("emep-3f/tier1")
    table = OwnFrame(
        {"Area (km2)": [1, 1], "yield (kg/ha)": [5000, "x"], "share_burnt (%)": [10, 10]}
    )
    found = method.evaluate_table(
        table, {"crop": "wheat"}, outputs=["residue_burnt"], skip_invalid=True
    )
    assert list(found)[3:] == ["residue_burnt", "warnings"]
    assert found["residue_burnt"][0] == close(100 * 5000 * 0.1 * 1.3 * 0.85 * 0.9)
    assert pd.isna(found["residue_burnt"][1])
    assert found["warnings"][1].startswith("row-rejected: yield is 'x'")
    odd = pl.DataFrame({"area": [1], "yield (bu/ac)": [1]})
    assert codes(problems_of(method.evaluate_table, odd)) == ["unknown-unit"]


def test_quantities_and_conversions(tier1):
    units = pint.UnitRegistry()
    result = tier1.evaluate({"area": 2 * units.km**2, "biomass_burnt": 1 * units.short_ton})
    assert result["CO"].to("t") == burnbook.Output(close(600), "t")
    assert result["biomass_burnt"].value == close(907.18474)
    assert (str(result["CO"].to("kt")), str(result["Pb"].to("t"))) == ("0.6 kt", "NE")
    assert codes(problems_of(tier1.evaluate, {"area": 3 * units.kg})) == ["unit-mismatch"]
    assert codes(problems_of(result["CO"].to, "ha")) == ["unit-mismatch"]


def test_a_trace_as_objects_and_in_a_notebook(tier1):
    result = tier1.evaluate({"area": 2})
    found = [(step.name, step.kind, step.value) for step in result.trace["CO"].walk()]
    assert found == [
        ("CO", "step", 6000),
        ("area", "input", 2),
        ("tier1_gases[CO].factor", "cell", 3000),
    ]
    run = tier1.run((pl.DataFrame(TABLE), "<b>"))
    assert all(len(repr(one)) < 80 for one in (result, result.trace, result["CO"], run))
    assert "<td>6,000 kg</td>" in result._repr_html_()
    assert "<td>900,000 kg</td>" in run._repr_html_()
    assert "Table 3-1" in result.trace._repr_html_()


def test_two_plugins_with_one_name():
    twins = [type("Twin", (), {})() for _ in range(2)]
    assert codes(problems_of(burnbook.load, plugins=twins)) == ["duplicate-name"]


def test_the_guide_s_plugin_works_once_packaged(write):
    guide = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
    for name, content in re.findall(
        r"^```\w+\n# (smouldering/\S+).*\n((?s:.*?))^```", guide, re.MULTILINE
    ):
        write(name, content)
    options = "--target", "installed", "--no-deps", "--no-build-isolation", "--no-index", "--quiet"
    subprocess.run([sys.executable, "-m", "pip", "install", "./smouldering", *options], check=True)
    command = "-m", "burnbook", "calc", "emep-11b/smouldering", "biomass_burnt=100", "days=2"
    shown = subprocess.check_output([sys.executable, *command], text=True, cwd="installed")
    assert "PM2.5  171  kg" in shown
    assert not Path("installed/smoulder.yaml").exists()


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    ("beside", "expected"),
    [
        ({"unit": ["km2", "ha"]}, [300_000, 6000]),
        ({"area_unit": ["km2", "ha"]}, [300_000, 6000]),
        ({"unit": ["First brigade", "Second brigade"]}, [3000, 6000]),
        ({"UNIT_MULT": [3, 3]}, "unknown-unit"),
    ],
)
def test_a_table_s_column_of_units(kind, beside, expected, tier1):
    table = kind({"area": [1, 2], **beside})
    if isinstance(expected, str):
        assert codes(problems_of(tier1.evaluate_table, table)) == [expected]
    else:
        assert pl.Series(tier1.evaluate_table(table)["CO"]).to_list() == expected


def test_a_named_index_is_read_and_stays(library):
    table = pd.DataFrame({"area": [1, 2], "biome": "boreal"}).set_index("biome")
    found = library.method("emep-11b/auto").evaluate_table(table)
    assert (list(found["CO"]), found.index.name) == ([3900, 7800], "biome")


def test_cells_keep_their_meaning(tier1, library):
    mixed = pd.DataFrame({"area (ha)": [1.234, "2,5", 1 * pint.UnitRegistry().km ** 2]})
    assert tier1.run(mixed).totals["CO"].value == close(3000 * 103.734)
    hourly, burning = library.method("fire-flux/hourly"), [timedelta(minutes=30)]
    for kind in (pd.DataFrame, pl.DataFrame):
        found = hourly.evaluate_table(kind({"area": [1], "duration": burning}))
        assert found["CO_rate"][0] == close(2 * found["CO"][0])


def test_numbers_of_numpy_in_a_dict():
    change = {
        "ruleset": "emep-11b",
        "table": "tier1_gases",
        "row": "CO",
        "source": "A",
        "reason": "B",
    }
    own = {
        "format": 1,
        "pack": "own",
        "changes": [change | {"set": {"factor": np.float32(1000.1)}}],
    }
    method = burnbook.load([own]).method("emep-11b/tier1")
    run = method.run(pl.DataFrame(TABLE), mapping={"where": {"year": np.int64(2020)}}, out="a")
    assert run.totals["CO"].value == close(100_010)


def test_wrong_arguments_are_named(tier1):
    for files in (("name", pl.DataFrame(TABLE)), ["a.csv", "b.csv"]):
        assert "argument of its own" in problems_of(tier1.run, files)[0].cure
    assert codes(problems_of(tier1.evaluate({"area": 1})["CO"].to, None)) == ["unknown-unit"]


def test_an_open_file_can_be_inspected_and_then_run(tier1):
    stream = io.BytesIO(b"area (ha)\n2\n")
    assert tier1.inspect(stream)["activity"]["value"] == tier1.run(stream).activity[0]["value"] == 2
