import openpyxl
import pytest

from tests.helpers import close, codes, groups


def sheet(rows, merged=(), hidden=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for span in merged:
        book.active.merge_cells(span)
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    book.save("fires.xlsx")
    return {"name": "fires.xlsx"}


def test_a_merged_label_holds_for_all_its_rows(run):
    rows = [["Region", "area (ha)"], ["North", 1], [None, 10], [None, 100], ["South", 1000]]
    data = run(None, "--where", "Region=North", **sheet(rows, ["A2:A4"]))
    assert (data["activity"]["value"], data["warnings"]) == (111, [])
    unmerged = run(None, "--where", "Region=North", **sheet(rows))
    assert codes(unmerged["warnings"]) == ["empty-label"]


def test_a_merged_share_holds_and_a_merged_amount_counts_once(run):
    rows = [
        ["crop", "share_burnt", "production (t)"],
        ["wheat", 0.02, 1000],
        ["wheat", None, None],
        ["wheat", None, 500],
    ]
    data = run(None, method="emep-3f/tier1", **sheet(rows, ["B2:B4", "C2:C3"]))
    assert data["totals"]["residue_burnt"]["value"] == close(1.5e6 * 1.3 * 0.85 * 0.02 * 0.9)
    assert codes(data["warnings"]) == ["merged-amount"]


def test_a_hidden_row_counts_with_a_warning(run):
    data = run(None, **sheet([["area (ha)"], [1], [10], [100]], hidden=[3]))
    assert (data["activity"]["value"], codes(data["warnings"])) == (111, ["hidden-row"])
    assert data["warnings"][0]["first"].endswith("row 3")


@pytest.mark.parametrize(("cell", "key"), [('"NO,NE"', "NE"), ("NO/NA", "NA"), ("C", "C")])
def test_joint_keys_give_the_most_telling(run, cell, key):
    assert run(f"area (ha),year\n{cell},2020\n")["totals"]["CO"]["notation"] == key


def test_na_where_there_is_a_default(run):
    content = "crop,production (t),share_burnt,dry_matter\nwheat,1000,0.1,0.85\nwheat,1000,0.1,NA\n"
    assert codes(run(content, method="emep-3f/tier1")["warnings"]) == ["key-or-empty"]
    data = run(content, method="emep-3f/tier1", mapping="missing: [NA]")
    assert data["totals"]["CO"]["value"] == close(2000 * 1.3 * 0.85 * 0.1 * 0.9 * 66.7)


def test_a_year_beside_a_start(run):
    content = "year,start,area (ha)\n,2021-05-01,1\n2019,2021-05-01,2\n"
    data = run(content, "--by", "year")
    assert groups(data) == {(2019,): 6000, (2021,): 3000}
    assert [(one["code"], one["first"]) for one in data["warnings"] if "first" in one] == [
        ("year-differs", "fires.csv:3")
    ]
    assert run(content, "--where", "year=2021")["activity"]["value"] == 1


def test_times_without_a_colon(library, write):
    path = write("a.csv", "area (ha),day,at\n1,2020-08-01,27\n1,2020-08-01,1151\n")
    found = library.method("emep-11b/tier1").inspect(
        path, {"columns": {"start": {"column": "day", "time": "at"}}}
    )
    assert [row["start"][11:16] for row in found["first_rows"]] == ["00:27", "11:51"]
