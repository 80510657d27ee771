"""The paper's tables are examples in the ruleset, which test_emep.py has `check` run."""

import random

import pytest

import burnbook
from tests.helpers import close, codes, problems_of

ELEMENTS = ("carbon", "hydrogen", "oxygen", "nitrogen")


def test_mass_balances_for_any_valid_composition(library):
    rng, method = random.Random(4), library.method("lgm/stoichiometry")
    for _ in range(300):
        cuts = sorted(rng.uniform(0, 100) for _ in range(3))
        shares = [
            high - low
            for low, high in zip(
                [0, *cuts], [*cuts, rng.choice([100, rng.uniform(cuts[2], 100)])], strict=True
            )
        ]
        given = dict(zip(ELEMENTS, shares, strict=True))
        given |= {
            "fuel_burnt": rng.uniform(0, 1e4),
            "underburn": rng.random(),
            "moisture": rng.uniform(0, 2),
        }
        if 8 / 3 * shares[0] + 8 * shares[1] < shares[2]:
            assert codes(problems_of(method.evaluate, given)) == ["composition"]
            continue
        kg = {name: one.value for name, one in method.evaluate(given).items()}
        unused_oxygen = 8 / 3 * kg["dispersed_carbon"]
        products = sum(kg[name] for name in ("CO2", "N2", "Ar", "dispersed_carbon", "H2O", "ash"))
        assert products + unused_oxygen == close(
            given["fuel_burnt"] * (1 + given["moisture"]) + kg["air_demand"], 1e-4
        )
        assert kg["organic_carbon"] is None


def test_a_composition_over_100_per_cent_is_refused(library):
    given = {"fuel_burnt": 1, "fuel": "lichen", "carbon": 60}
    assert codes(problems_of(library.method("lgm/stoichiometry").evaluate, given)) == [
        "composition"
    ]


def test_the_balance_check_catches_a_pack_that_breaks_it(write):
    path = write(
        "p.yaml",
        "format: 1\npack: p\nchanges:\n  - {ruleset: lgm, constant: oxygen_in_air, set: 0.21, "
        "source: Illustrative, reason: By volume.}\n",
    )
    method = burnbook.load([path]).method("lgm/stoichiometry")
    assert codes(problems_of(method.evaluate, {"fuel": "sedge", "fuel_burnt": 1})) == [
        "mass-balance"
    ]


@pytest.mark.parametrize(
    ("intensity", "moss", "moss_co", "lichen", "lichen_gases", "carbon_share"),
    [
        ("low", 11_853, 4391, 3022, [1014, 3177, 83, 12, 2, 6, 4, 3], 1.01),
        ("high", 12_591, 4112, 2396, [709, 2325, 52, 6, 0.5, 4, 3, 1], 0.91),
    ],
)
def test_the_moss_gives_the_lichen(
    library, intensity, moss, moss_co, lichen, lichen_gases, carbon_share
):
    method = library.method("lgm/fire")
    assert method.evaluate({"fuel": "moss", "fuel_burnt": moss, "intensity": intensity})[
        "CO"
    ].value == close(moss_co)
    result = method.evaluate({"fuel": "lichen", "fuel_burnt": lichen, "intensity": intensity})
    assert [one.value for one in result.values()] == pytest.approx(lichen_gases, abs=1)
    assert codes(result.warnings) == ["carbon-balance"]
    assert (
        round(result.trace.to_dict()["steps"]["carbon_in_gases"]["value"] / (lichen * 0.454), 2)
        == carbon_share
    )


def test_check_and_show_say_where_the_print_differs(cli):
    for command in (["check"], ["show", "lgm/stoichiometry"]):
        assert "printed 1.43 kg. The formula gives 1.401 kg." in " ".join(
            cli(*command).stdout.split()
        )


def test_fractions_read_as_per_cent(library):
    given = {"fuel_burnt": 1, "carbon": 0.5, "hydrogen": 0.06, "oxygen": 0.4, "nitrogen": 0.01}
    result = library.method("lgm/stoichiometry").evaluate(given)
    assert [one.code for one in result.warnings] == ["fractions-as-per-cent"]
