import json
import random

import pytest

import burnbook
from tests.helpers import close, validate
from tests.helpers.paths import YAML_METHODS, random_records


def steps_of(library, method, **given):
    return library.method(method).evaluate(given).trace.to_dict()["steps"]


@pytest.mark.parametrize("name", YAML_METHODS)
def test_every_number_leads_to_an_input_or_a_source(library, name):
    rng, method, traced = random.Random(1), library.method(name), 0
    for record in (one for _ in range(30) for one in random_records(rng, method, 1, faulty=False)):
        try:
            result = method.evaluate(record)
        except burnbook.BurnbookError:
            continue
        trace = json.loads(json.dumps(result.trace.to_dict(), allow_nan=False))
        if (traced := traced + 1) < 3:
            validate(trace, "trace")
        assert trace["outputs"].keys() == result.keys()
        earlier = set()
        for label, step in trace["steps"].items():
            assert set(step.get("uses", ())) <= earlier
            assert step["kind"] in ("input", "default") or step["source"], label
            earlier.add(label)
        assert str(result.trace)
    assert traced


def test_a_step_shows_its_formula_numbers_and_source(library):
    step = steps_of(library, "emep-11b/tier2-carbon", area=1, biome="boreal")["CO"]
    assert step == {
        "kind": "step",
        "value": close(3881.25),
        "unit": "kg",
        "title": "Carbon monoxide",
        "formula": "carbon * gas.ratio",
        "substituted": "16875 kg * 230 g/kg",
        "source": "guidebook section 3.3.1",
        "uses": ["carbon", "carbon_ratios[CO].ratio"],
    }


def test_a_cell_shows_its_row_interval_citation_and_erratum(library):
    cell = steps_of(library, "emep-3f/tier2", residue_burnt=1, crop="rice")[
        "tier2_factors[rice, As].factor"
    ]
    assert (cell["row"], cell["value"], cell["unit"]) == (["rice", "As"], 0.091, "mg/kg")
    assert cell["interval"] == [0.0455, 0.182]
    assert (cell["source"], cell["reference"]) == ("guidebook Table 3-6", "Turn et al. (1997)")
    assert "0.00455 to 0.0182" in cell["erratum"]["printed"]


def test_defaults_are_marked_and_choices_give_their_reason(library):
    steps = steps_of(library, "emep-3f/tier2", area=1, crop="oats", dry_matter=0.8)
    assert (steps["dry_matter"]["kind"], steps["yield"]["kind"]) == ("input", "default")
    assert "takes that of wheat" in steps["yield"]["choice"]["because"]
    assert "Tier 1 factor" in steps["CO"]["choice"]["because"]
    assert [one["holds"] for one in steps["residue_burnt"]["choice"]["conditions"]] == [
        False,
        False,
        True,
    ]


def test_auto_says_which_method_it_used_and_why(library):
    steps = steps_of(
        library,
        "emep-11b/auto",
        area=1,
        biome="boreal",
        biomass_burnt=1,
        fuel="pine",
        phase="heading",
    )
    assert (
        steps["TSP"]["choice"]["because"] == "tier3 is used. The burnt mass and the fuel are known."
    )
    assert steps["PM2.5"]["choice"]["because"].startswith("tier2 is used.")


def test_a_shared_step_unfolds_once(library):
    text = str(
        library.method("emep-11b/tier2-carbon").evaluate({"area": 1, "biome": "boreal"}).trace
    )
    assert text.count("= 1 ha * 25 kg/m2 * 0.75 * 0.2") == 1
    assert "carbon = 16,875 kg  (see above)" in text
    assert "guidebook: EMEP/EEA air pollutant emission inventory guidebook 2009" in text
