"""Keys in sums, rounding in comparisons, derived outputs under a choice, and conversions."""

import itertools
import random
from fractions import Fraction

import pytest

import burnbook
from tests.helpers import HEAD, close, codes, method_from, pack, problems_of
from tests.helpers.paths import assert_paths_agree

PARTS = """
inputs: {crown: {unit: kg}, ground: {unit: kg}}
methods:
  main:
    outputs:
      - {name: total, formula: crown + ground, unit: kg}
      - {name: gap, formula: crown - ground, unit: kg}
      - {name: least, formula: "min(crown, ground)", unit: kg}
      - {name: most, formula: "max(crown, ground)", unit: kg}
"""


@pytest.mark.parametrize(
    ("crown", "ground", "expected"),
    [
        *((key, 5, [5, -5, 0, 5]) for key in ("NO", "NA", "IE")),
        (5, "NO", [5, 5, 0, 5]),
        *((*pair, ["NE"] * 4) for pair in [("NO", "NE"), ("NE", "NO"), (5, "NE"), ("C", "NE")]),
        ("C", 5, ["C"] * 4),
        *((*pair, ["NO"] * 4) for pair in [("NO", "IE"), ("IE", "NO")]),
    ],
)
def test_keys_in_sums(crown, ground, expected):
    result = method_from(PARTS).evaluate({"crown": crown, "ground": ground})
    assert [one.notation or one.value for one in result.values()] == expected


def test_every_path_treats_keys_in_sums_alike():
    cells = ["NE", "C", "NA", "NO", "IE", 0.0, 5.0, 7.0]
    records = [{"crown": a, "ground": b} for a, b in itertools.product(cells, repeat=2)]
    assert assert_paths_agree(method_from(PARTS), records) == 64


SIZES = """
inputs: {area: {unit: ha}, limit: {unit: m2, max: 1100000}}
methods:
  main:
    outputs:
      - {name: whole, formula: floor(area / 1 ha), source: paper}
      - {name: begun, formula: ceil(area / 1 ha), source: paper}
""" + "".join(
    f"      - {{name: s{at}, cases: [{{when: area {sign} limit, formula: 1, because: so}}, "
    "{formula: 0, because: not}]}\n"
    for at, sign in enumerate(["<", "<=", "==", "!=", ">=", ">"])
)


def test_a_conversion_flips_nothing():
    method, rng = method_from(SIZES), random.Random(1)
    records = []
    for hectares in [29, 110, *(rng.randint(1, 109) for _ in range(60))]:
        square_km = float(Fraction(hectares, 100))
        records.append({"area": f"{square_km} km2", "limit": f"{square_km} km2"})
        result = method.evaluate(records[-1])
        assert [one.value for one in result.values()] == [hectares, hectares, 0, 1, 1, 0, 1, 0]
    assert assert_paths_agree(method, records) == len(records)
    apart = method.evaluate({"area": 100.000000001, "limit": "100 ha"})
    assert [one.value for one in apart.values()] == [100, 101, 0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize("condition", ["area - 0.07 km2 >= 0", "0 == 0.07 km2 - area"])
def test_a_threshold_written_as_a_difference(condition):
    cases = f"[{{when: {condition}, formula: 1, because: so}}, {{formula: 0, because: not}}]"
    outputs = f"[{{name: y, cases: {cases}}}]"
    method = method_from(
        f"inputs: {{area: {{unit: ha}}}}\nmethods: {{main: {{outputs: {outputs}}}}}"
    )
    assert [method.evaluate({"area": one})["y"].value for one in (7, 6.99, "NO")] == [1, 0, 0]


def test_a_derived_output_uses_the_one_that_is_reported():
    soot = 'output: {name: BC, formula: "9 % * `PM2.5`", unit: kg}, methods: [tier2, tier2-carbon]'
    method = burnbook.load(packs=[pack(soot)]).method("emep-11b/auto")
    by_biome = {"area": 1.0, "biome": "boreal", "biomass_burnt": 100.0}
    by_fuel = by_biome | {"fuel": "hardwood_slash"}
    assert method.evaluate(by_fuel)["BC"].value == close(0.09 * 100 * 11)  # Table 3-9
    assert method.evaluate(by_biome)["BC"].value == close(0.09 * 100 * 9)  # Table 3-4
    assert assert_paths_agree(method, [by_fuel, by_biome]) == 2


def test_methods_may_derive_two_outputs_from_each_other():
    method = method_from("""
        inputs: {a: {unit: t, optional: true}, b: {unit: t, optional: true}}
        methods:
          one:
            outputs: [{name: X, formula: a, unit: t}, {name: Y, formula: X + X, unit: t}]
          two:
            outputs: [{name: Y, formula: b, unit: t}, {name: X, formula: Y + Y + Y, unit: t}]
          main:
            choose: [{method: one, when: given(a), because: so}, {method: two, because: else}]
        """)
    assert {k: v.value for k, v in method.evaluate({"a": 1}).items()} == {"X": 1000, "Y": 2000}
    assert {k: v.value for k, v in method.evaluate({"b": 1}).items()} == {"X": 3000, "Y": 1000}


@pytest.mark.parametrize(
    ("formula", "unit", "warns"),
    [
        ("wet * (100 - moisture) / 100", "kg", True),
        ("wet * moisture * 0.01", "kg", True),
        ("100 * wet / wet", "%", True),
        ("wet / 1000", "t", True),
        ("wet * factor * 10^-3", "kg", True),
        ("wet * factor / 1e6", "t", True),
        ("wet * factor * 0.001", "kg", True),
        ("wet * (1 - moisture)", "kg", False),
        ("wet * (100 % - moisture)", "kg", False),
        ("'wet * max(moisture, 5)'", "kg", True),
        ("wet * (moisture / 1 % - 30)", "kg", False),
        ("wet * 0.001", "kg", False),
        ("wet * 100", "kg", False),
        ("wet + 1000 kg", "kg", False),
    ],
)
def test_a_second_conversion(write, formula, unit, warns):
    inputs = 'inputs: {wet: {unit: kg}, moisture: {unit: "%"}, factor: {unit: g/kg}}\n'
    output = f'{{name: dry, formula: {formula}, unit: "{unit}", source: paper}}'
    path = write("test.yaml", f"{HEAD}{inputs}methods: {{main: {{outputs: [{output}]}}}}\n")
    (found,) = burnbook.check(path)
    assert not found.faults
    assert codes(found.warnings) == ["converts-again"] * warns
    assert all(one.message.startswith("test.yaml:6: ") for one in found.warnings)


@pytest.mark.parametrize(
    "methods",
    [
        (
            "main: {outputs: [{name: dry, unit: kg, source: paper, cases: [{when: moisture > 15,"
            " formula: wet / 2, because: Wet}, {formula: wet, because: Dry}]}]}"
        ),
        (
            "main: {outputs: [wet], source: paper, checks: [{when: 'moisture in (15, 20)', warn:"
            " Wet, code: a}]}"
        ),
        (
            "one: {outputs: [wet]}, main: {source: paper, choose: "
            "[{method: one, when: moisture < 15, because: Dry}]}"
        ),
    ],
)
def test_a_doubtful_condition_warns_whichever_way_it_falls(methods):
    method = method_from(
        f'inputs: {{wet: {{unit: kg}}, moisture: {{unit: "%"}}}}\nmethods: {{{methods}}}'
    )
    assert codes(method.evaluate({"wet": 1, "moisture": 20}).warnings) == ["converts-again"]
    assert codes(burnbook.check("test.yaml")[0].warnings) == ["converts-again"]


def test_a_new_row_that_repeats_an_output_is_the_pack_s_fault():
    added = pack("table: tier1_gases, add_row: TSP, set: {factor: 500}")
    (fault,) = problems_of(lambda: burnbook.load(packs=[added]).method("emep-11b/tier1"))
    assert (fault.location.file, fault.location.line) == ("national.yaml", 5)


def test_a_title_keeps_its_first_meaning():
    cells = "{biomass: 10, above_ground: 0.5, burning_efficiency: 0.2}"
    titled = pack(f"table: biomes, add_row: north, title: Boreal forest, set: {cells}")
    assert codes(burnbook.check(titled)[0].warnings) == ["duplicate-title"]
    method = burnbook.load(packs=[titled]).method("emep-11b/tier2")
    assert method.evaluate({"area": 1, "biome": "Boreal forest"})["CO"].value == 3900


def test_a_pack_s_sanity_fault_is_a_warning_in_a_run(run):
    fine = pack('table: tier2_particles, row: "boreal, PM2.5", set: {factor: 15}')
    data = run("area (ha),biome\n1,boreal\n", "--pack", fine, method="emep-11b/tier2")
    assert codes(data["warnings"]) == ["particle-order"]
