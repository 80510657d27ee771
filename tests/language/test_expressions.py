import math

import pytest

from tests.helpers import close, codes, method_from, problems_of

INPUTS = """
inputs:
  x: {unit: "1", min: null, optional: true}
  mass: {unit: t, optional: true}
  length: {unit: m, optional: true}
  share: {unit: "%", optional: true}
"""
GIVEN = {"x": 2, "mass": 1, "length": 4, "share": 50}


def evaluate(formula, unit="1", **given):
    rule = f'{{name: y, formula: "{formula}", unit: "{unit}", source: paper}}'
    method = method_from(f"{INPUTS}methods:\n  main:\n    outputs: [{rule}]\n")
    return method.evaluate(GIVEN | given)["y"]


def holds(condition, **given):
    cases = f'[{{when: "{condition}", formula: 1, because: so}}, {{formula: 0, because: not}}]'
    method = method_from(f"{INPUTS}methods:\n  main:\n    outputs: [{{name: y, cases: {cases}}}]\n")
    return method.evaluate(GIVEN | given)["y"].value


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("1 + 2 * 3", "1", 7),
        ("(1 + 2) * 3", "1", 9),
        ("8 / 4 / 2", "1", 1),
        ("8 - 4 - 2", "1", 2),
        ("2 ^ 3 ^ 2", "1", 512),
        ("-x ^ 2", "1", -4),
        ("x ^ -1 * 4", "1", 2),
        ("x ** 3", "1", 8),
        ("3 × x − 1", "1", 5),
        ("1e-3 * x", "1", 0.002),
        ("min(3, x, 5) + max(1, x)", "1", 4),
        ("abs(-x) + floor(2.7) + ceil(2.1)", "1", 7),
        ("ln(exp(x)) + log10(1000)", "1", 5),
        ("cbrt(-8)", "1", -2),
        ("mass + 1 kg", "kg", 1001),
        ("1 kg + mass", "t", 1001),  # a mass always comes out in kg
        ("share * mass", "kg", 500),
        ("50 % * x", "1", 1),
        ("1 - share", "1", 0.5),
        ("share ^ 2", "1", 0.25),
        ("exp(share)", "1", math.exp(0.5)),
        ("2 kt", "kg", 2e6),
        ("1 ha * 25 kg/m2", "kg", 250_000),
        ("3 km2 / 1 ha", "1", 300),
        ("length ^ 2", "ha", 0.0016),
        ("sqrt(1 ha)", "m", 100),
        ("(length ^ 3) ^ (1/3)", "m", 4),
        ("length / 2 [s]", "km/h", 7.2),
        ("max(length, 0)", "m", 4),
        ("min(length, 300 cm)", "m", 3),
        ("30 µg/t * mass", "kg", 3e-8),
    ],
)
def test_value(formula, unit, expected):
    assert evaluate(formula, unit).value == close(expected)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("1 < x <= 2", 1),
        ("1 < x < 2", 0),
        ("mass == 1000 kg", 1),
        ("share > 0.6", 0),
        ("x in (1, 2, 3)", 1),
        ("not x > 3 and x > 1", 1),
        ("true or false and false", 1),
        ("x == 2 or 1 / 0 > 1", 1),
        ("x != 2 and 1 / 0 > 1", 0),
        ("given(x) and estimated(mass)", 1),
    ],
)
def test_condition(condition, expected):
    assert holds(condition) == expected


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("1 / (x - 2)", "division-by-zero"),
        ("0 ^ -x", "division-by-zero"),
        ("1e308 * x", "overflow"),
        ("1 / (1e308 * x)", "overflow"),
        ("min(1e308 * x, 1)", "overflow"),
        ("exp(1000 * x)", "overflow"),
        ("sqrt(-x)", "undefined"),
        ("(-x) ^ 0.5", "undefined"),
        ("ln(x - 2)", "undefined"),
    ],
)
def test_arithmetic_failure_names_the_step(formula, code):
    (problem,) = problems_of(evaluate, formula)
    assert problem.code == code
    assert "the step y" in problem.message


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("mass + length", "unit-mismatch"),
        ("mass + 1", "unit-mismatch"),
        ("exp(mass)", "unit-mismatch"),
        ("length ^ x", "unit-mismatch"),
        ("x ^ length", "unit-mismatch"),
        ("1 ton", "unknown-unit"),
        ("1 mt", "unknown-unit"),
        ("2 x", "ambiguous-unit"),
        ("x + (x > 1)", "wrong-type"),
        ("min(x)", "wrong-arguments"),
        ("sine(x)", "unknown-name"),
        ("__import__('os')", "unknown-name"),
        ("0,5 * x", "formula-syntax"),
        ("(x + 1", "formula-syntax"),
        ("x x", "formula-syntax"),
        ("x = 1", "formula-syntax"),
        ("1e999", "formula-syntax"),
        ("(" * 60 + "x" + ")" * 60, "limit"),
        ("x" + " + x" * 60, "limit"),
        ("x" + " " * 10 + "+ x" * 1000, "limit"),
        ("((length ^ 12) ^ 12) ^ 12", "limit"),
    ],
)
def test_refused_at_load(formula, code):
    assert codes(problems_of(evaluate, formula)) == [code]


def test_notation_key_passes_through_with_its_reason():
    output = evaluate("2 * mass", "kg", mass="NO")
    assert (output.value, output.notation) == (None, "NO")
    assert "mass is given as NO" in output.reason


def test_a_condition_on_a_notation_key_chooses_no_case():
    assert holds("mass > 0", mass="NE") is None
    assert holds("estimated(mass)", mass="NE") == 0


def test_empirical_formula_takes_each_value_in_its_stated_unit():
    method = method_from("""
        inputs: {height: {unit: km}, share: {unit: "1"}}
        methods:
          main:
            outputs:
              - {name: y, formula: height ^ 1.5 * share, in_units: {height: m, share: "%"},
                 unit: m/s, source: paper}
    """)
    assert method.evaluate({"height": 0.1, "share": 0.02})["y"].value == close(2000)


def test_outputs_can_use_one_another():
    method = method_from("""
        inputs: {mass: {unit: kg}}
        tables:
          factors:
            source: paper
            columns: {factor: g/kg}
            rows: {PM2.5: {factor: 9}, NO: {factor: 3}}
        methods:
          main:
            source: paper
            outputs:
              - {each: species, in: factors, formula: mass * species.factor, unit: kg}
              - {each: species, in: factors, name: "{species}_rate", unit: kg/h,
                 formula: "`{species}` / 2 h"}
              - {name: BC, formula: 10 % * `PM2.5`, unit: kg}
    """)
    values = {name: output.value for name, output in method.evaluate({"mass": 1000}).items()}
    assert values == close({"PM2.5": 9, "NO": 3, "PM2.5_rate": 4.5, "NO_rate": 1.5, "BC": 0.9})
