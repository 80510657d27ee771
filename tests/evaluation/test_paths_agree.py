"""The interpreter and both paths give the same values, notation keys, warnings and failures."""

import random

import polars as pl
import pytest

import burnbook
from burnbook.evaluation.interpreter import in_order
from burnbook.evaluation.tables.evaluator import Rows
from burnbook.evaluation.totals.partial_sums import Adder
from burnbook.evaluation.traces.building import Tracer
from support import close, method_from

METHODS = [method.name for method in burnbook.load().methods()]
YAML_METHODS = [name for name in METHODS if name != "ggo/slash-site"]


def by_record(method, record):
    try:
        result = method.evaluate(record)
    except burnbook.BurnbookError as error:
        return error.problems
    outputs = {name: (one.value, one.notation, one.reason) for name, one in result.items()}
    return outputs, [f"{one.code}: {one.message}" for one in result.warnings]


def by_interpreter(method, record):
    try:
        run = method._records.interpreter(method._records.validator.validate(record)[0]).run()
    except burnbook.BurnbookError as error:
        return error.problems
    outputs = {
        name: (value, None, None) if isinstance(value, float) else (None, value.key, value.reason)
        for name, value in run.outputs.items()
    }
    return outputs, [f"{one.code}: {one.message}" for one in in_order(run.warnings)]


def by_table(method, records):
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: column([record.get(name) for record in records]) for name in names}
    rows = Rows(len(records), columns)
    batch = method._tables.evaluate(rows)
    for at, row in enumerate(batch.to_frame().iter_rows(named=True)):
        if batch.failed is not None and batch.failed[at]:
            yield method._tables.failure(rows, at).problems
            continue
        outputs = {
            name: (row[name], row.get(f"{name}_notation"), row.get(f"{name}_reason"))
            for name in batch.program.outputs
        }
        yield outputs, (row["warnings"] or "").splitlines()


def column(cells):
    if len({type(cell) for cell in cells if cell is not None}) > 1:
        cells = [None if cell is None else str(cell) for cell in cells]
    return pl.Series(cells)


def assert_paths_agree(method, records):
    """Returns how many of the records gave results."""
    results = 0
    for record, table in zip(records, by_table(method, records), strict=True):
        expected = by_record(method, record)
        assert by_interpreter(method, record) == expected, record
        if isinstance(expected[0], burnbook.Problem):
            assert {(one.code, one.field) for one in table} == {
                (one.code, one.field) for one in expected
            }, record
            continue
        results += 1
        result = method.evaluate(record)
        walked = Tracer(method._records.interpreter(result._given).run()).build()
        assert result.to_dict(trace=True)["trace"] == walked, record
        assert result.to_dict()["outputs"] == {name: one.to_dict() for name, one in result.items()}
        assert table[1] == expected[1], record
        for name, (value, *key) in expected[0].items():
            assert table[0][name] == (value and close(value, 1e-9), *key), (name, record)
    assert_totals_agree(method, records)
    return results


def assert_totals_agree(method, records):
    """Whether rows are added up before they are evaluated, or after."""
    good = [one for one in records if not isinstance(by_record(method, one)[0], burnbook.Problem)]
    if not good:
        return
    names = dict.fromkeys(name for record in good for name in record)
    columns = {name: column([record.get(name) for record in good]) for name in names}
    adder = Adder(method._graph, [])
    adder.add(method._tables.evaluate(Rows(len(good), columns)), [])
    results = [method.evaluate(record) for record in good]
    for name, total in adder.finish()[0].totals.items():
        values = [one[name].value for one in results if one[name].value is not None]
        assert sum(rows for _, rows in total.notations) == len(good) - len(values)
        noise = 1e-9 * sum(map(abs, values))
        assert total.value == (pytest.approx(sum(values), abs=noise) if values else None)


def random_value(rng, about, faulty):
    if faulty and rng.random() < 0.03:
        return rng.choice([-1.0, float("nan"), float("inf"), 1e305, "3 m/kg", "unheard of", " "])
    if about["kind"] == "class":
        one = rng.choice(about["classes"])
        return rng.choice([one["name"], one["name"], *one["aliases"], *one["title"].values()])
    if about["kind"] == "boolean":
        return rng.random() < 0.5
    if about["kind"] == "time":
        return "2021-08-03T14:30"
    if about["kind"] == "text":
        return rng.choice(["north", "South"])
    if about["kind"] == "integer":
        return rng.randint(2005, 2015) if about["name"] == "year" else rng.randint(1, 30)
    if faulty and rng.random() < 0.05:
        return rng.choice(["NE", "NO", f"0.5 {about['unit']}".removesuffix(" 1")])
    low = about.get("min", 0)
    return low + rng.uniform(0, min(about.get("max", 1e9) - low, 10 ** rng.uniform(0, 3))) * (
        rng.random() > 0.1 or "above" in about
    )


def random_records(rng, method, count, faulty):
    inputs = method.describe()["inputs"]
    # Whole columns may be absent or full, as each is a shape of its own.
    presence = {
        one["name"]: 0.97 if one["required"] else rng.choice([0, 0.5, 0.8, 1]) for one in inputs
    }
    return [
        {
            one["name"]: random_value(rng, one, faulty)
            for one in inputs
            if rng.random() < presence[one["name"]]
        }
        for _ in range(count)
    ]


def test_the_plugin_method(library):
    records = [{"piles": 2}, {"piles": 3, "background": 1.0}, {"piles": 500}, {"wood_burnt": "NO"}]
    assert assert_paths_agree(library.method("ggo/slash-site"), records) == 3


@pytest.mark.parametrize("name", YAML_METHODS)
def test_shipped_method(library, name):
    rng, method = random.Random(name), library.method(name)
    batches = (random_records(rng, method, 30, faulty=number % 2) for number in range(6))
    assert sum(assert_paths_agree(method, records) for records in batches) > 20


class Formulas:
    def __init__(self, rng):
        self.rng, self.names = rng, ["a", "b", "c", "kind.size", "pairs[kind, other].size"]

    def number(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.15:
            return rng.choice([*self.names, *self.names, "0", "2", "0.1", "3", "1e200"])
        left, right = self.number(depth - 1), self.number(depth - 1)
        return rng.choice(
            [f"({left} {sign} {right})" for sign in "++--**/"]
            + [
                f"min({left}, {right})",
                f"max({left}, {right})",
                f"(-{left})",
                f"abs({left})",
                f"floor({left})",
            ]
            + [f"sqrt({left})", f"({left} / 3)"]
        )

    def curve(self):
        """Powers and logarithms may differ in the last bit, so nothing is computed from them."""
        inner = self.number(1)
        return self.rng.choice(
            [
                f"{inner} ^ {self.number(0)}",
                *(f"{f}({inner})" for f in ("exp", "ln", "log10", "cbrt")),
            ]
        )

    def condition(self, depth):
        rng = self.rng
        if depth and rng.random() < 0.6:
            left, right = self.condition(depth - 1), self.condition(depth - 1)
            return rng.choice([f"({left} and {right})", f"({left} or {right})", f"(not {left})"])
        comparison = (
            f"{self.number(1)} {rng.choice(['<', '<=', '>', '>=', '==', '!='])} {self.number(1)}"
        )
        others = [
            "given(b)",
            "flag",
            "kind == 'x'",
            "kind != other",
            "listed(pairs[kind])",
            f"estimated({self.number(1)})",
        ]
        return f"({comparison})" if rng.random() < 0.6 else rng.choice(others)

    def step(self, name):
        endings = [f'formula: "{self.number(2)}"'] * 3 + ["notation: IE", "refuse: Do not."]
        cases = [
            f'{{when: "{self.condition(2)}", because: case {n}, warn: {name} {n}, '
            f"{self.rng.choice(endings)}}}"
            for n in range(self.rng.randint(0, 2))
        ]
        cases.append(f'{{because: otherwise, formula: "{self.number(2)}"}}')
        self.names.append(name)
        return f"  {name}: {{source: paper, cases: [{', '.join(cases)}]}}\n"


SUM = "{name: sum, formula: s1 + s0, additive: true, source: paper}"
GENERATED = """
inputs:
  a: {unit: "1", min: null}
  b: {unit: "1", optional: true}
  c: {unit: "1", max: 5, default: {formula: a + 1, warn: c is assumed., source: paper}}
  flag: {type: boolean, default: false}
  kind: {row_of: kinds}
  other: {row_of: kinds, default: y}
tables:
  kinds:
    source: paper
    columns: {size: "1"}
    rows:
      x: {size: 0}
      y: {size: {value: 2.5, erratum: {printed: "25", note: Kept., doubtful: true}}}
      z: {size: {notation: NA, reason: None here.}}
  pairs:
    source: paper
    keys: [kinds, kinds]
    columns: {size: "1"}
    rows: {"x, x": {size: 1}, "x, y": {size: 4}, "y, y": {size: 7}, "y, x": {size: 0}}
steps:
"""


@pytest.mark.parametrize("seed", range(12))
def test_generated_expressions(seed):
    rng, results = random.Random(seed), 0
    for _ in range(6):
        formulas = Formulas(rng)
        steps = "".join(formulas.step(f"s{n}") for n in range(3))
        curve = f', {{name: curve, formula: "{formulas.curve()}", source: paper}}' * (
            rng.random() < 0.3
        )
        check = f'{{when: "{formulas.condition(1)}", warn: Checked.}}'
        method = method_from(
            f"{GENERATED}{steps}methods: "
            f"{{main: {{outputs: [s2, {SUM}{curve}], checks: [{check}]}}}}"
        )
        numbers = [0.0, 1.0, 2.0, 0.3, 3.0]
        numbers += [one for one in (1e200, "NO") if rng.random() < 0.5]
        choices = {
            "a": [*numbers, -2.0],
            "b": numbers,
            "c": numbers[:5],
            "flag": [True, False],
            "kind": "xxyyz",
            "other": "xyz",
        }
        presence = {
            name: rng.choice([0, 0.7, 1, 1]) for name in method._graph.inputs if name in choices
        }
        presence |= dict.fromkeys(method._graph.required, 1)
        records = [
            {name: rng.choice(choices[name]) for name in presence if rng.random() < presence[name]}
            for _ in range(25)
        ]
        results += assert_paths_agree(method, records)
    assert results > 10


def test_a_table_divides_exactly_as_a_record_does():
    method = method_from("""
        inputs: {x: {unit: "1"}}
        methods: {main: {outputs: [{name: y, formula: x / 5, source: paper}]}}
    """)
    numbers = [float(n) for n in range(100)]
    assert method.evaluate_table(pl.DataFrame({"x": numbers}))["y"].to_list() == [
        n / 5 for n in numbers
    ]


@pytest.mark.parametrize(
    ("formula", "is_linear"),
    [
        ("a * kind.size / 3 - a", True),
        ("-a * pairs[kind, other].size", True),
        ("a + kind.size", False),
        ("a * a", False),
        ("kind.size / (a + 5)", False),
        ("max(a, 1)", False),
        ("abs(a)", False),
        ("kind.size", False),
    ],
)
def test_rows_are_added_first_only_where_that_gives_the_same(formula, is_linear):
    step = f'  s: {{formula: "{formula}", source: paper}}\n'
    outputs = "[{name: sum, formula: s, additive: true, source: paper}]"
    method = method_from(f"{GENERATED}{step}methods: {{main: {{outputs: {outputs}}}}}")
    inputs = {"a": [-2.0, 3.0, 0.5, 7.0], "kind": list("yyxz")}
    columns = {name: pl.Series(inputs[name]) for name in inputs if name in method._graph.inputs}
    assert bool(method._tables.evaluate(Rows(4, columns)).linear) == is_linear
    assert_totals_agree(method, pl.DataFrame(columns).to_dicts())


def test_a_large_table_divides_exactly_too():
    method = method_from("""
        inputs: {x: {unit: kg}}
        methods: {main: {outputs: [{name: y, formula: x / 5, unit: kg, source: paper}]}}
    """)
    numbers = [float(n) for n in range(60_000)]
    outputs = method.evaluate_table(pl.DataFrame({"x": numbers}))["y"].to_list()
    assert outputs == [n / 5 for n in numbers]
