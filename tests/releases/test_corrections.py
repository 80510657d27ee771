"""A run of an earlier release whose figures this one corrects."""

import json
import shutil
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import burnbook
from tests.helpers import close, codes, forge, replace_in, validate
from tests.releases.test_stored import STORED


def copied(name):
    return Path(shutil.copytree(STORED / name, "old"))


@pytest.fixture
def corrected():
    """As if 0.1.0 had miscalculated: its stored rows hold 3 t/ha, and its rules say 4."""
    folder = copied("workspace/runs/intervals")
    replace_in(folder / "rules/ruleset/factors.yaml", "value: 3900,", "value: 4000,")
    forge(folder)
    return folder


def test_verify_gives_the_release_and_both_figures(corrected, cli, cli_json):
    faults = cli_json("verify", corrected, status=1)["faults"]
    assert set(codes(faults)) == {"recalculated"}
    assert faults[0]["message"] == (
        "the files are intact, but Burnbook 0.1.0 made them and gave totals.CO.value as "
        f"10,675,000, where {burnbook.__version__} gives 10,800,000"
    )
    assert "a later release corrects" in cli("verify", corrected, status=1).stdout


def test_it_explains_and_reports_its_stored_figures(corrected, cli):
    run = burnbook.open_run(corrected)
    row = run.explain_row(1)
    assert row["CO"].value == row.to_dict()["outputs"]["CO"]["value"] == 1250 * 3900
    assert codes(row.warnings) == ["recalculated"]
    validate(row.trace.to_dict(), "trace")
    assert "CO = 4,875,000 kg" in row.trace.to_text("CO")
    assert "CO = 5,000,000 kg" in row.trace.to_text("CO")
    factors = run.explain_totals("CO")["outputs"]["CO"]["factors"]
    assert sum(one["share"] for one in factors) == close(1)
    stored = [group["totals"]["CO"] for group in run.to_dict()["groups"]]
    assert [year["totals"]["CO"] for year in run.series()] == stored
    cli("report", corrected, "--format", "nfr", "--out", "annex.xlsx")
    assert openpyxl.load_workbook("annex.xlsx")["2022"]["M163"].value == close(9.225)
    cli("report", corrected, "--format", "html", "--out", "report.html")
    assert "10,675,000" in Path("report.html").read_text()


def test_diff_books_the_correction_as_method(corrected, cli, cli_json):
    flags = ("--mapping", corrected / "mapping.yaml", "--skip-invalid", "--out", "new")
    rules = corrected / "rules/ruleset"
    off = ("--disable-plugin", "shipped-rulesets", "--ruleset", rules)
    cli("run", "emep-11b/tier2", corrected / "input/1-fires.csv", *off, *flags)
    (total,) = cli_json("diff", corrected, "new", "--output", "CO")["totals"]
    assert (total["old"], total["activity"], total["method"]) == (10_675_000, 0, 125_000)


def test_reworded_warnings_and_new_fields_are_no_fault(cli):
    folder = copied("workspace/runs/national")
    totals = json.loads((folder / "totals.json").read_text())
    totals["warnings"] = [{"code": "another", "message": "In other words."}]
    del totals["counts"]["filtered"]
    (folder / "totals.json").write_text(json.dumps(totals))
    replace_in(folder / "rejected.csv", "which is not one of", "unlike all")
    replace_in(folder / "totals.csv", ",rows_not_estimated", "")
    forge(folder)
    cli("verify", folder)


@pytest.mark.parametrize("name", ["totals.json", "totals.csv"])
def test_an_edited_total_is_not_taken_for_a_correction(name, cli_json):
    folder = copied("workspace/runs/intervals")
    replace_in(folder / name, "10675000.0", "10675001.0")
    assert "recalculated" not in codes(cli_json("verify", folder, status=1)["faults"])
    forge(folder)
    assert codes(cli_json("verify", folder, status=1)["faults"]) == ["altered-figure"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda rows: rows.drop("CO"),
        lambda rows: rows.with_columns(BC=7.0),
        lambda rows: rows.select(pl.lit(7.0).alias("second CO"), pl.all()),
    ],
    ids=["dropped", "invented", "doubled"],
)
def test_a_column_of_the_rows_is_not_taken_for_a_new_field(edit, cli_json):
    folder = copied("workspace/runs/intervals")
    text = edit(pl.read_csv(folder / "rows.csv")).write_csv()
    (folder / "rows.csv").write_text(text.replace("second CO", "CO"))
    forge(folder)
    assert set(codes(cli_json("verify", folder, status=1)["faults"])) == {"altered-figure"}


def test_editing_what_is_returned_changes_nothing_stored(library):
    run = burnbook.open_run(copied("workspace/runs/intervals"))
    run.to_dict()["totals"]["CO"]["value"] = 1
    assert run.explain_totals("CO")["outputs"]["CO"]["value"] == 10_675_000
    library.method("emep-11b/tier1").describe()["inputs"][0]["title"]["en"] = "Other"
    assert library.method("emep-11b/tier2").describe()["inputs"][0]["title"]["en"] == "Burnt area"


@pytest.mark.parametrize(
    ("name", "stored", "words"),
    [
        ("total-row", 2_400_000, "gives 1,200,000"),
        ("key-in-sum", 30_005, "gives 330,005"),
        ("activity-error", 570_000, "totals.CO.low as"),
        ("unknown-unit", 6000, "gave CO as 6,000 kg, where {} refuses its input"),
    ],
)
def test_a_run_that_0_1_0_got_wrong(name, stored, words, cli, cli_json):
    folder = copied(f"corrected/{name}")
    faults = cli_json("verify", folder, status=1)["faults"]
    assert set(codes(faults)) == {"recalculated"}
    assert any(words.format(burnbook.__version__) in one["message"] for one in faults)
    run = burnbook.open_run(folder)
    rows = range(1, run.to_dict()["rows"] + 1)
    assert sum(run.explain_row(row)["CO"].value or 0 for row in rows) == stored
    assert sum(year["totals"]["CO"]["value"] or 0 for year in run.series()) == stored
    assert cli_json("diff", folder, folder)["totals"][0]["old"] == stored
    for kind in ("nfr", "html", "xlsx"):
        cli("report", folder, "--format", kind, "--out", f"report.{kind}")
