"""What becomes of each row: used, filtered, left out or rejected."""

import csv
from pathlib import Path

import pytest

from tests.helpers import close, codes, groups

FIRES = "id,year,biome,area (ha)\n1,2020,boreal,10\n2,2020,Boreal Forest,20\n3,2021,луг,40\n"
BAD = (
    FIRES + "4,2021,boreal,-1\n5,2021,desert,1\n6,2021,boreal,NULL\n=cmd(),2021,boreal,-2\n8,2021\n"
)


def test_by_merges_the_spellings_of_a_class(run):
    data = run(FIRES, "--by", "year", "--by", "biome", method="emep-11b/tier2")
    assert groups(data) == {(2020, "boreal"): 117_000, (2021, "grassland"): 14_920}


def test_by_keeps_codes_and_empty_cells_apart(run):
    data = run("code,area (ha)\n007,1\n7,2\n,3\nnorth,4\nNorth ,5\n", "--by", "code")
    assert groups(data) == {("007",): 3000, ("7",): 6000, ("North",): 27_000, (None,): 9000}


def test_where(run):
    def counts(*flags):
        data = run(FIRES, *flags, method="emep-11b/tier2")
        return data["counts"]["used"], data["counts"]["filtered"]

    assert counts("--where", "biome=taiga") == (2, 1)
    assert counts("--where", "id=1", "--where", "id=3") == (2, 1)
    assert counts("--where", "id=1", "--where", "id=3", "--where", "YEAR=2021") == (1, 2)
    assert "Its values: 2020, 2021" in run(FIRES, "--where", "year=1999", status=2)
    assert "no-match" in codes(
        run(FIRES, "--where", "year=1999", "--where", "year=2020")["warnings"]
    )


def test_set(run):
    data = run(FIRES, "--set", "biome=temperate", "--by", "biome", method="emep-11b/tier2")
    assert groups(data) == {("temperate",): 70 * 5400}
    assert codes(data["warnings"]) == ["unread-column"]
    assert "Did you mean 'area'?" in run(FIRES, "--set", "aera=x", status=2)


def test_a_total_says_how_many_rows_it_could_not_estimate(run, cli):
    data = run("area (ha),biomass burnt (t)\n1,500\n1,\n1,..\nNO,:\n")
    assert data["totals"]["PM2.5"]["value"] == 4500
    assert data["totals"]["PM2.5"]["rows_not_estimated"] == 3
    assert [(one["notation"], one["rows"]) for one in data["totals"]["CO"]["notations"]] == [
        ("NO", 1)
    ]
    assert "(without 3 rows NE; covers" in cli("run", "emep-11b/tier1", "fires.csv").stdout


def test_a_warning_counts_its_rows(run):
    data = run(
        "crop,production (1000 t),share burnt\nrye,1,0.5\nrye,1,\noats,1,\n", method="emep-3f/tier1"
    )
    (warning,) = data["warnings"]
    assert (warning["code"], warning["rows"], warning["first"]) == (
        "default-used",
        2,
        "fires.csv:3",
    )


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL:", "Итого", "Всего по области", "Grand total", "2020 Total"]
)
def test_a_row_of_totals_is_left_out(run, label):
    data = run(f"region,area (ha)\nTotalville,1\nb,2\n{label},3\n")
    assert (data["totals"]["CO"]["value"], data["counts"]["left_out"]) == (9000, 1)
    assert data["warnings"][0]["first"] == "fires.csv:4"


def test_totals_can_be_asked_for(hectares):
    content = "region,area (ha)\na,1\nTotal,3\n"
    assert hectares(content, "--keep-totals") == 4
    assert hectares(content, "--where", "region=total") == 3


def test_a_total_with_no_label_is_pointed_out(run):
    error = run("region,area (ha)\na,1\nb,2\nc,4\n,7\n", status=2)
    assert "fires.csv:5: a row with no label is the sum of 3 other rows" in error


@pytest.mark.parametrize(
    "notes",
    [
        "Source: EFFIS, 2021\n",
        "\nProvisional\n",
        "* estimated\nFigures are for the calendar year\n",
    ],
)
def test_notes_under_the_table(run, small_blocks, notes):
    data = run(FIRES + notes)
    assert data["rows"] == 3
    assert "note-row" in codes(data["warnings"])


@pytest.mark.parametrize("ending", ["North,\n", "North", "Figures are for the year,\nSouth,2\n"])
def test_a_row_without_its_number_is_no_note(run, ending):
    assert "fires.csv:3" in run("region,area (ha)\nEast,1\n" + ending, status=2)


def test_repeats_need_an_identifier_to_show_them(run):
    (warning,) = run(FIRES + "1,2020,boreal,10\n", method="emep-11b/tier2")["warnings"]
    assert (warning["code"], warning["rows"], warning["first"]) == (
        "repeated-rows",
        1,
        "fires.csv:5",
    )
    assert run("year,area (ha)\n2020,1\n2020,1\n")["warnings"] == []


def test_bad_rows_stop_the_run_with_a_summary_by_cause(run, small_blocks):
    error = run(BAD, method="emep-11b/tier2", status=2)
    assert "fires.csv:5: area is -1 ha, but must be at least 0 ha (2 rows like this)" in error
    assert "fires.csv:6: biome is 'desert'" in error
    assert "fires.csv:7: area is missing" in error
    assert "fires.csv:9: the line has 2 fields" in error
    assert "5 of 8 rows cannot be used" in error
    assert list(Path().glob("*.rejected*")) == []


def test_skip_invalid_goes_on_and_saves_the_rows(run, write):
    earlier = write("fires.rejected.csv", "kept")
    data = run(BAD, "--skip-invalid", method="emep-11b/tier2")
    assert data["counts"] == {"read": 8, "used": 3, "filtered": 0, "left_out": 0, "rejected": 5}
    assert data["totals"]["CO"]["value"] == close(117_000 + 14_920)
    assert earlier.read_text() == "kept"
    with open("fires.rejected-2.csv", encoding="utf-8-sig") as stream:
        saved = {row["line"]: row for row in csv.DictReader(stream)}
    assert sorted(saved) == ["5", "6", "7", "8", "9"]
    assert (saved["8"]["id"], saved["8"]["area (ha)"], saved["8"]["code"]) == (
        "'=cmd()",
        "-2",
        "out-of-range",
    )


def test_a_failure_of_a_formula_names_the_step_and_the_line(run):
    assert "fires.csv:3: the step NOx overflows" in run("area (ha)\n1\n1e307\n", status=2)
    assert "fires.csv:2: crop is missing, and the step yield" in run(
        "area (ha)\n1\n", method="emep-3f/tier1", status=2
    )
    assert "the total of CO overflows" in run("area (ha)\n5e304\n5e304\n", status=2)


def test_many_chunks_give_the_totals_of_one(run, small_blocks):
    rows = "".join(f"{2000 + n % 3},{n},{'' if n < 150 else 2}\n" for n in range(300))
    data = run("year,area (ha),biomass burnt (t)\n" + rows, "--by", "year")
    assert groups(data) == {(2000 + k,): 3000 * sum(range(k, 300, 3)) for k in range(3)}
    assert (data["totals"]["TSP"]["value"], data["totals"]["TSP"]["rows_not_estimated"]) == (
        150 * 34,
        150,
    )


def test_the_library_runs_files_too(library, write):
    result = library.method("emep-11b/tier2").run(
        write("fires.csv", BAD), mapping={"by": ["year"]}, skip_invalid=True
    )
    assert result.groups[0].totals["CO"].value == 117_000
    assert result.rejected.height == result.counts.rejected == 5
