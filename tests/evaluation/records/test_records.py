from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

import burnbook
from tests.helpers import close, codes, problems_of


@pytest.fixture
def tier2(library):
    return library.method("emep-11b/tier2")


@pytest.mark.parametrize(
    "record",
    [
        {"area": 100, "biome": "boreal"},
        {"area": "1 km2", "biome": " Boreal Forest "},
        {"area": Decimal("100"), "biome": "boreal", "biomass_burnt": None, "year": 2020},
        {"Площадь": "100 га", "биом": "тайга"},
    ],
)
def test_spellings_of_one_record(tier2, record):
    result = tier2.evaluate(record)
    assert result["CO"] == burnbook.Output(390_000.0, "kg")
    assert result.warnings == ()


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ({"area": None}, "missing-input", "area is missing"),
        ({"area": -1}, "out-of-range", "at least 0 ha"),
        ({"area": float("nan")}, "not-finite", "not a finite"),
        ({"area": "inf"}, "not-finite", "not a finite"),
        ({"area": 10**400}, "not-finite", "too large"),
        ({"area": "5 kg"}, "unit-mismatch", "a mass"),
        ({"area": "1,5"}, "not-a-number", "with a point"),
        ({"area": True}, "not-a-number", "not a number"),
        ({"area": [1]}, "not-a-number", "not a number"),
        ({"area": 1e306}, "overflow", "the step"),
        ({"biome": "borael"}, "unknown-class", "Did you mean 'boreal'?"),
        ({"biome": 0}, "unknown-class", "boreal, temperate"),
        ({"biomas_burnt": 5}, "unknown-input", "Did you mean 'biomass_burnt'?"),
        ({"площадь": 5}, "duplicate-input", "given twice"),
        ({"year": 2020.5}, "not-a-number", "whole number"),
        ({"start": "yesterday"}, "not-a-date", "2021-08-03"),
    ],
)
def test_bad_input(tier2, change, code, words):
    (problem,) = problems_of(tier2.evaluate, {"area": 100, "biome": "boreal"} | change)
    assert problem.code == code
    assert words in str(problem)


def test_all_faults_of_a_record_come_at_once(tier2):
    problems = problems_of(tier2.evaluate, {"area": -1, "colour": "red"})
    assert [one.field for one in problems] == ["area", "colour", "biome"]


def test_an_input_that_nothing_reads_is_reported(library):
    of_another_method = library.method("emep-11b/tier1").evaluate({"area": 1, "biome": "boreal"})
    of_another_case = library.method("emep-3f/tier1").evaluate(
        {"residue_burnt": 1, "share_burnt": 0.1}
    )
    for result, name in ((of_another_method, "biome"), (of_another_case, "share_burnt")):
        assert codes(result.warnings) == ["unused-input"]
        assert result.warnings[0].message.startswith(name)


def test_an_optional_input_is_missed_only_where_it_is_read(library):
    method = library.method("emep-3f/tier1")
    assert method.evaluate({"residue_burnt": 1})["CO"].value == close(66.7)
    (problem,) = problems_of(method.evaluate, {"area": 1})
    assert problem.message == "crop is missing, and the step yield needs it"


def test_the_json_form(library):
    data = library.method("emep-11b/tier1").evaluate({"area": 100}).to_dict()
    assert list(data) == ["method", "outputs", "warnings"]
    assert data["outputs"]["CO"] == {"value": 300000.0, "unit": "kg"}
    assert list(data["outputs"]["PM2.5"]) == ["value", "notation", "reason"]


def test_threads_share_a_library():
    library = burnbook.load()

    def emitted(area):
        return library.method("emep-11b/tier1").evaluate({"area": area})["CO"].value

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(emitted, range(500))) == [3000.0 * area for area in range(500)]


def test_an_unknown_method_gets_a_suggestion(library):
    assert "emep-11b/tier1" in problems_of(library.method, "emep11b/tier1")[0].cure
    assert "emep-3f/auto" in problems_of(library.method, "emep-3f")[0].cure
