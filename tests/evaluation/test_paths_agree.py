"""The interpreter and both paths give the same values, notation keys, warnings and failures."""

import random

import polars as pl
import pytest

from burnbook.evaluation.tables.evaluator import Rows
from tests.helpers import method_from
from tests.helpers.paths import (
    YAML_METHODS,
    assert_paths_agree,
    assert_totals_agree,
    random_records,
)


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
