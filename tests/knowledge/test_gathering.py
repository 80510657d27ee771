"""Tables kept in files, and one ruleset that uses another."""

import csv

import openpyxl
import pytest

import burnbook
from tests.helpers import EXAMPLES, HEAD, close, codes, method_from, pack, problems_of, validate

KEPT = """
inputs: {area: {unit: ha}, stand: {row_of: stands}}
tables:
  stands: {rows_from: FILE, columns: {load: t/ha}, source: paper}
methods: {main: {outputs: [{name: fuel, formula: area * stand.load, unit: t}]}}
"""


def kept(name="loads.csv"):
    return method_from(KEPT.replace("FILE", name))


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("stand,load\npine,1200.5\nfir,NE\n", "utf-8"),
        ("Loads of 2020\n\nLoad (kg/m2);Stand;title\n120,05;pine;Сосна\nNE;fir;Пихта\n", "cp1251"),
        ('name,load,unit,low,high\npine,"1,200.5",t/ha,900,1500\nfir,NE,,,\n', "utf-8-sig"),
    ],
)
def test_a_table_as_people_save_it(content, encoding, write):
    write("loads.csv", content, encoding)
    method = kept()
    result = method.evaluate({"area": 2, "stand": "pine"})
    assert (result["fuel"].value, result.warnings) == (close(2_401_000), ())
    assert "from loads.csv:" in str(result.trace)
    assert method.evaluate({"area": 2, "stand": "fir"})["fuel"].notation == "NE"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("stand,load\npine,1\npine,2\n", "duplicate-key"),
        ('stand,load\npine,"1,200"\n', "ambiguous-number"),
        ("stand,load (m)\npine,1\n", "unit-mismatch"),
        ("stand,load (bushels)\npine,1\n", "unknown-unit"),
        ("stand,load\npine,\nfir,1\n", "missing-cell"),
        ("stand,load\npine,-1\n", "out-of-range"),
        ("stand,mass\npine,1\n", "missing-column"),
        ("Fuel loads (kg/m2),\nstand,load\npine,1.5\n", "ambiguous-unit"),
        ("stand,load (kg/m2),unit\npine,1.5,t/ha\n", "ambiguous-unit"),
        ("stand,load,unit\npine,1.5,kg/m2\nfir,2.5,\n", "ambiguous-unit"),
        ("stand,load\npine,1.5\nfir,2.5\nИтого,4\n", "total-row"),
    ],
)
def test_a_fault_in_a_table_is_at_its_place(content, code, write):
    write("loads.csv", content)
    (fault,) = problems_of(kept)
    assert (fault.code, fault.location.file) == (code, "loads.csv")


def test_a_row_that_is_the_sum_of_the_rest(write):
    write("loads.csv", "stand,load\npine,1.5\nfir,2.5\nAll of them,4\n")
    assert codes(kept().evaluate({"area": 1, "stand": "fir"}).warnings) == ["possible-total"]


def test_a_workbook_is_traced_to_its_cell_and_saved(write):
    book = openpyxl.Workbook()
    for row in (["stand", "load (t/ha)"], ["pine", 12]):
        book.active.append(row)
    book.save("loads.xlsx")
    kept("loads.xlsx").run(write("a.csv", "stand,area (ha)\npine,1\n"), out="a")
    book.active["B2"] = 13
    book.save("loads.xlsx")
    assert kept("loads.xlsx").evaluate({"area": 1, "stand": "pine"})["fuel"].value == 13_000
    folder = burnbook.open_run("a")
    assert (folder.verify(), folder.explain_row(1)["fuel"].value) == ([], 12_000)
    validate(trace := folder.explain_row(1).trace.to_dict(), "trace")
    assert trace["steps"]["stands[pine].load"]["place"] == "loads.xlsx, sheet Sheet, cell B2"


USING = """
uses: {emep-3f: [residue_burnt]}
methods: {main: {outputs: [{name: ash, formula: residue_burnt, unit: t}]}}
"""


def test_a_change_to_the_original_reaches_its_users(write):
    change = "table: crops, row: wheat, set: {residue_ratio: 2}, where: {region: north}"
    own = pack(change, ruleset="emep-3f", head="columns: {region: {}}")
    method = method_from(USING, packs=[own])
    fires = write(
        "a.csv", "region,crop,production (t),share_burnt\nnorth,wheat,1,1\nsouth,wheat,1,1\n"
    )
    run = method.run(fires, out="a")
    assert run.totals["ash"].value == close((2 + 1.3) * 850 * 0.9)
    assert (run.packs, [one["rows"] for one in run.changes], run.warnings) == (
        ("national",),
        [1],
        (),
    )
    own.unlink()
    folder = burnbook.open_run("a")
    assert folder.verify() == []
    assert "changed in emep-3f by the pack national" in str(folder.explain_row(1).trace)
    assert "chapter 3.F" in str(folder.explain_row(1).trace)


def test_a_change_of_a_used_file_is_noticed(write):
    base = write(
        "base.yaml",
        HEAD.replace("test", "base")
        + (
            "constants: {k: {value: 2 kg, source: paper}}\nmethods: {m: {outputs: [{name: y, "
            "formula: k, unit: kg}]}}"
        ),
    )
    user = write(
        "test.yaml",
        HEAD + "uses: {base: [k]}\nmethods: {main: {outputs: [{name: y, formula: k, unit: kg}]}}",
    )
    for value in (2, 3):
        base.write_text(base.read_text().replace("2 kg", f"{value} kg"))
        assert (
            burnbook.load(rulesets=[user, base]).method("test/main").evaluate({})["y"].value
            == value
        )
    assert not burnbook.check(user, rulesets=[base])[-1].faults
    base.write_text(base.read_text() + "\nuses: {test: [k]}")
    assert "cycle" in codes(problems_of(burnbook.load, rulesets=[user, base]))


def test_a_name_that_is_used_cannot_be_defined_again():
    (fault,) = problems_of(method_from, USING + "inputs: {area: {unit: m2}}")
    assert fault.code == "duplicate-key"


def test_a_user_s_own_ipcc_still_loads(write):
    own = write(
        "own.yaml",
        HEAD.replace("test", "ipcc") + "inputs: {x: {unit: kg}}\nmethods: {m: {outputs: [x]}}",
    )
    library = burnbook.load(rulesets=[own])
    assert library.method("ipcc/m").evaluate({"x": 1})["x"].value == 1
    assert library.method("fire-flux/hourly").evaluate({"area": 49 * 100})["CO"].value == close(
        1.5729e8
    )


def test_the_national_tier_3():
    folder = EXAMPLES / "tier3"
    litter = {
        row["stand"]: float(row["litter (t/ha)"])
        for row in csv.DictReader((folder / "stands.csv").open())
    }
    fires = [
        ("pine_dry_1", 120, 1, 0.95),
        ("birch_moist_7", 35, 0.3, 0.95),
        ("spruce_fresh_12", 260, 0.6, 0.96),
    ]
    base = sum(litter[stand] * area * share * index for stand, area, share, index in fires) * 1000
    burns = 0.95 + 2.5 * 0.5 + 0.4 * 0.8 + 1.9 * 0.4 + 1.2 * 0.6
    for packs, pools in (([], burns), ([EXAMPLES / "packs/stumps.yaml"], burns + 0.7 * 0.2)):
        run = (
            burnbook.load(packs, rulesets=[folder])
            .method("national/tier3")
            .run(folder / "fires.csv")
        )
        assert (run.totals["biomass_burnt"].value, run.warnings) == (close(base * pools), ())
    assert len(litter) == 300


def test_the_unit_of_an_interval_is_held_against_the_column_s(write):
    write("loads.csv", "stand,load,load low (kg/m2),load high (kg/m2)\npine,20,1,3\n")
    trace = kept().evaluate({"area": 1, "stand": "pine"}).trace.to_text()
    assert "95 % interval: 10 to 30" in trace
    write("loads.csv", "stand,load,load sd (%)\npine,20,5\n")
    (problem,) = problems_of(kept)
    assert (problem.location.line, "not as a share" in problem.cure) == (2, True)


def test_check_lets_the_files_that_it_is_given_use_each_other(write):
    write("loads.csv", "stand,load\npine,20\n")
    base = write("base.yaml", HEAD + KEPT.replace("FILE", "loads.csv"))
    body = "uses: {test: [area]}\nmethods: {main: {outputs: [area]}}\n"
    user = write("user.yaml", HEAD.replace("test", "user") + body)
    faulty = write("faulty.yaml", HEAD.replace("test", "faulty") + body.replace("test", "absent"))
    assert [one.faults for one in burnbook.check(user, base)] == [(), ()]
    assert codes(burnbook.check(user)[0].faults) == ["unknown-name"]
    assert [len(one.faults) for one in burnbook.check(user, "base.yaml", faulty)] == [0, 0, 1]
