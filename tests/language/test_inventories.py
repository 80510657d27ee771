"""Sums over rows, values by year, bands, months and rounding, in every path."""

import random

import pytest

import burnbook
from tests.helpers import close, codes, method_from, pack, problems_of, validate
from tests.helpers.paths import assert_paths_agree

RULES = """
inputs:
  area: {unit: ha}
  age: {unit: yr, optional: true}
  stage: {row_of: ages, default: {formula: age, source: paper}}
constants:
  stock:
    by_year: {1990: {value: 80, interval: [60, 100]}, 2010: {value: 100, interval: [80, 140]}}
    unit: t/ha
    between: BETWEEN
    outside: OUTSIDE
    source: paper
tables:
  ages:
    source: paper
    bands: {young: {below: 20 yr}, grown: {from: 20 yr, to: 80 yr}, old: {above: 80 yr, to: 500 yr}}
    columns: {share: "1"}
    rows:
      young: {share: 0.2}
      grown: {share: 0.5}
      old: {share: {by_year: {2000: 0.7, 2004: 0.9}}}
  pools:
    source: paper
    columns: {load: t/ha}
    rows: {litter: {load: 4}, duff: {load: 10}, peat: {load: {notation: NO, reason: None here.}}}
  seasons:
    source: paper
    columns: {share: "1"}
    rows: {jun: {share: 0.1}, jul: {share: 0.3}, August: {share: 0.6}}
methods:
  main:
    source: paper
    outputs:
"""


def method_of(*formulas, between="linear", outside="hold", **options):
    rules = RULES.replace("BETWEEN", between).replace("OUTSIDE", outside)
    lines = (
        f'      - {{name: y{at or ""}, formula: "{one}", unit: t}}\n'
        for at, one in enumerate(formulas)
    )
    return method_from(rules + "".join(lines), **options)


def tonnes(method, **given):
    found = method.evaluate({"area": 1} | given)["y"]
    return found.notation or found.value / 1000


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(area * pool.load for pool in pools)", 14),
        ("area * max(pool.load * 2 for pool in pools)", 20),
        ("area * min(pool.load + 1 t/ha for pool in pools)", 1),
        ("area * sum(sum(a.load * b.share for b in seasons) for a in pools)", 14),
        ("round(area * 1250 kg/ha, 0.5 t)", 1.5),
        ("round(area * -1250 kg/ha, 0.5 t)", -1.5),
        ("round(2.5) * round(0.285, 0.01) * 1 t", 3 * 0.29),
    ],
)
def test_rows_and_rounding(formula, expected):
    assert tonnes(method_of(formula)) == close(expected)


def test_a_sum_takes_in_a_pack_s_row_and_traces_each():
    roots = pack("table: pools, add_row: roots, set: {load: 6}", ruleset="test")
    method = method_of("sum(area * pool.load for pool in pools)", packs=[roots])
    assert tonnes(method) == 20
    terms = method.evaluate({"area": 1}).trace["y"].uses
    assert [one.name.split()[-1] for one in terms] == ["litter", "duff", "peat", "roots"]


@pytest.mark.parametrize(
    ("between", "outside", "expected"),
    [("linear", "hold", [80, 80, 85, 100, 100]), ("step", "NE", ["NE", 80, 80, 100, "NE"])],
)
def test_values_by_year(between, outside, expected):
    method = method_of("area * stock", between=between, outside=outside)
    assert [tonnes(method, year=year) for year in (1900, 1990, 1995, 2010, 2011)] == expected
    assert codes(problems_of(tonnes, method)) == ["missing-input"]


def test_the_trace_and_the_interval_of_a_year(write):
    method = method_of("area * stock")
    result = method.evaluate({"area": 1, "year": 2000}, uncertainty=True)
    assert "from the surveys of 1990 (80 t/ha) and 2010 (100 t/ha)" in str(result.trace)
    validate(result.trace.to_dict(), "trace")
    assert [result["y"].low, result["y"].high] == close([70_000, 120_000], 1e-3)
    run = method.run(write("a.csv", "year,area (ha)\n1990,1\n2000,1\n2010,1\n"), uncertainty=True)
    assert [run.totals["y"].low, run.totals["y"].high] == close([210_000, 360_000], 1e-3)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["constant: stock, scale: 0.5"], [40, 45]),
        (["constant: stock, set: {by_year: {1980: 10, 2000: 50}}"], [30, 50]),
        (["constant: stock, set: 7, years: 2000", "constant: stock, scale: 2"], [160, 14]),
    ],
)
def test_packs_on_a_value_by_year(changes, expected):
    packs = [pack(one, ruleset="test", name=f"p{at}") for at, one in enumerate(changes)]
    method = method_of("area * stock", packs=packs)
    assert [tonnes(method, year=year) for year in (1990, 2000)] == close(expected)


def test_surveys_and_scales_in_a_pack_sheet(write):
    sheet = write(
        "own.csv",
        """\
        ruleset,table,row,column,value,survey year,outside,source,reason
        emep-11b,tier1_gases,CO,factor,1000,1990,hold,First survey,Measured
        emep-11b,tier1_gases,CO,factor,2000,2010,,Second survey,Measured
        emep-11b,tier1_gases,NOx,factor,x0.9,,,Study,Measured
        """,
    )
    result = burnbook.load([sheet]).method("emep-11b/tier1").evaluate({"area": 1, "year": 1995})
    assert (result["CO"].value, result["NOx"].value) == (1250, 90)
    assert "First survey; Second survey" in result.trace.to_text("CO")
    assert burnbook.load([burnbook.load([sheet]).packs()["own"]])
    sheet.write_text(sheet.read_text().replace(",1990,", ",2010-2015,"))
    (fault,) = problems_of(burnbook.load, [sheet])
    assert fault.message == "survey year is '2010-2015', which is not a year"


def test_a_scale_for_a_whole_column_keeps_its_interval():
    method = burnbook.load([pack("table: tier1_gases, scale: 0.5")]).method("emep-11b/tier1")
    result = method.evaluate({"area": 1}, uncertainty=True)
    assert [result["NOx"].value, result["CO"].value, result["CO"].high] == close(
        [50, 1500, 8000], 1e-3
    )
    for change, code in (
        ("table: biomes, scale: 2", "ambiguous-column"),
        ("constant: carbon_fraction, scale: 3", "out-of-range"),
    ):
        assert codes(problems_of(burnbook.load, [pack(change)])) == [code]


def test_bands():
    method = method_of("stage.share * 10 t")
    given = [19.9, 20, "7305 d", 80, 81, "NO"]
    assert [tonnes(method, age=age, year=2002) for age in given] == [2, 5, 5, 5, close(8), "NO"]
    assert tonnes(method, stage="young") == 2
    assert codes(problems_of(tonnes, method, age=501)) == ["out-of-range"]
    assert "age >= 20 yr and age <= 80 yr → 30 yr >= 20 yr" in str(
        method.evaluate({"area": 1, "age": 30}).trace
    )


@pytest.mark.parametrize(
    ("bands", "words"),
    [
        ("{a: {below: 5}, b: {from: 6}}", "leave a gap at 5 to 6"),
        ("{a: {below: 5}, b: {above: 5}}", "leave a gap at 5"),
        ("{a: {to: 5}, b: {from: 5}}", "overlap at 5"),
        ("{a: {below: 9}, b: {from: 5}}", "overlap at 5 to 9"),
        ("{a: {from: 9, below: 5}}", "holds no number"),
    ],
)
def test_bands_must_meet(bands, words):
    rules = (
        f"inputs: {{x: {{unit: kg}}}}\ntables: {{sizes: {{bands: {bands}}}}}\nmethods: "
        f"{{main: {{outputs: [x]}}}}"
    )
    (fault,) = problems_of(method_from, rules)
    assert words in fault.message


def test_the_month(write, run):
    method = method_of("seasons[month].share * 10 t")
    assert [tonnes(method, **one) for one in ({"start": "2021-07-31T23:00"}, {"month": "Aug"})] == [
        3,
        6,
    ]
    assert codes(problems_of(tonnes, method)) == ["missing-input"]
    fires = write("a.csv", "date,area (ha)\n03.06.2021,1\n04.08.2021,2\n05.08.2020,4\n")
    found = method.run(fires, mapping={"by": ["month"]}, uncertainty=True, out="a").groups
    assert [(one.by["month"], one.totals["y"].value) for one in found] == [(6, 1000), (8, 12_000)]
    assert burnbook.open_run("a").explain_row(2)["y"].value == 6000
    groups = run(None, "--by", "month", name="a.csv")["groups"]
    assert [(one["by"]["month"], one["activity"]["value"]) for one in groups] == [(6, 1), (8, 6)]


def test_a_ruleset_s_own_names_stay_its_own():
    class Own:
        @burnbook.hookimpl
        def burnbook_functions(self):
            return [
                burnbook.PluginFunction(
                    "round", lambda x, digits: round(x, int(digits)), ("1", "1"), "1"
                )
            ]

    method = method_from(
        """
        inputs: {month: {unit: kg}, for: {unit: "1"}}
        steps: {sum: {formula: "month * round(for, 1)", unit: kg}}
        methods: {main: {outputs: [sum]}}
        """,
        plugins=[Own()],
    )
    result = method.evaluate({"month": 100, "for": 0.26})
    assert (result["sum"].value, result.warnings) == (close(30), ())


TERMS = [
    "stock * area",
    "stage.share * 1 t",
    "ages[age * 2].share * 1 t",
    "seasons[month].share * 1 t",
    "sum(area * pool.load * stage.share for pool in pools)",
    "max(pool.load - stock for pool in pools) * area",
    "round(area * stock, 0.5 t)",
]


@pytest.mark.parametrize("seed", range(6))
def test_paths_agree_on_generated_formulas(seed):
    rng = random.Random(seed)
    formulas = [f"{rng.choice(TERMS)} {rng.choice('+-')} {one}" for one in rng.sample(TERMS, 3)]
    ways = {"between": rng.choice(["linear", "step"]), "outside": rng.choice(["hold", "NE"])}
    scaled = pack("table: ages, scale: 0.5, years: {from: 2003}", ruleset="test")
    method = method_of(*formulas, **ways, packs=[scaled] * (seed % 2))
    choices = {
        "area": lambda: rng.choice(
            [rng.uniform(0, 9), 2.0, "NE", "NO"][: 2 + 2 * (rng.random() < 0.3)]
        ),
        "age": lambda: rng.choice([20.0, 40.0, 80.0, rng.uniform(0, 300), "NE", "NO"]),
        "year": lambda: rng.randint(1985, 2015),
        "start": lambda: f"2001-0{rng.choice('667788885')}-03",
        "stage": lambda: rng.choice(["young", "old"]),
        "month": lambda: rng.randint(6, 8),
    }
    taken = {one["name"] for one in method.describe()["inputs"]} & choices.keys()
    records = [
        {
            name: make()
            for name, make in choices.items()
            if name in taken and rng.random() < (0.3 if name in ("stage", "month") else 0.95)
        }
        for _ in range(80)
    ]
    assert assert_paths_agree(method, records) > 20


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            "methods: {main: {outputs: [{name: y, formula: max(x, 5 kg), unit: kg}]}}",
            "put quotes round a formula",
        ),
        (
            "methods: {main: {outputs: [{name: y, formula: x, unit: kt CO2e}]}}",
            "names the substance CO2e",
        ),
        (
            "tables: {gases: {source: paper, columns: {f: '1'}, rows: {CO: {f: [1]}, NO: "
            "{f: 2}}}}\n"
            "methods: {main: {outputs: [{each: gas, in: gases, formula: x * gas.f, unit: kg}, "
            "{name: y, formula: CO + NO, unit: kg}]}}",
            "gases.rows.CO.f",
        ),
    ],
)
def test_one_fault_gives_one_true_message(body, words):
    faults = problems_of(method_from, f"inputs: {{x: {{unit: kg}}}}\n{body}")
    assert words in str(faults[0]) or words in str(faults[-1])
    assert "unknown-name" not in codes(faults)


def test_a_row_that_is_added_from_a_year_adds_nothing_before():
    roots = pack(
        "table: pools, add_row: roots, set: {load: 6}, years: {from: 2010}", ruleset="test"
    )
    method = method_of("sum(area * pool.load for pool in pools)", packs=[roots])
    assert [tonnes(method, year=year) for year in (2009, 2010)] == [14, 20]
    assert assert_paths_agree(method, [{"area": 1.0, "year": year} for year in (2009, 2010)]) == 2


@pytest.mark.parametrize("formula", ["slopes[slope].k", "round(slope)"])
def test_a_bare_number_beside_a_per_cent_is_refused(formula):
    rules = f"""
        inputs: {{slope: {{unit: "%"}}}}
        tables:
          slopes:
            source: paper
            bands: {{flat: {{below: 30}}, steep: {{from: 30}}}}
            columns: {{k: "1"}}
            rows: {{flat: {{k: 1}}, steep: {{k: 2}}}}
        methods: {{main: {{outputs: [{{name: y, formula: "{formula}", unit: "1"}}]}}}}
    """
    assert codes(problems_of(method_from, rules)) in (["unit-mismatch"], ["wrong-arguments"])


@pytest.mark.parametrize("approach", ["monte-carlo", "propagation"])
def test_a_scaled_cell_has_the_error_of_the_original(approach, write):
    own = pack("table: tier2_gases, scale: 1, years: {from: 2005}")
    fires = write("f.csv", "area (ha),biome,year\n1,boreal,2000\n1,boreal,2010\n")
    method = burnbook.load([own]).method("emep-11b/tier2")
    total = method.run(fires, uncertainty=burnbook.Uncertainty(approach)).totals["CO"]
    assert [total.low, total.high] == close([2 * 1300, 2 * 12_000], 1e-3)


def test_rounding_keeps_an_interval_and_a_large_number():
    method = method_of("round(area * stock, 1 t)", "round(area / 1 ha) * 1 t")
    found = method.evaluate(
        {"area": 1, "year": 1990}, uncertainty=burnbook.Uncertainty("propagation")
    )
    assert (found["y"].low, found["y"].high) == (60_000, 100_000)
    assert method.evaluate({"area": 10**13 + 1, "year": 1990})["y1"].value == (10**13 + 1) * 1000.0
