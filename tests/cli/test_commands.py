from pathlib import Path

import pytest

import burnbook
from tests.helpers import EXAMPLES, ROOT, validate
from tests.helpers.paths import METHODS


def test_list(cli, cli_json):
    assert "emep-3f/tier2" in cli("list").stdout
    assert sum(one["method"].startswith("emep-11b/") for one in cli_json("list")["methods"]) == 6


@pytest.mark.parametrize("method", METHODS)
def test_show_has_inputs_and_sources(cli, method):
    text = cli("show", method).stdout
    assert "\nInputs\n" in text
    assert "\nSources\n" in text


def test_show_lists_factors_and_errata(cli):
    text = " ".join(cli("show", "emep-3f/tier2").stdout.split())
    assert "[maize, CO].factor 0.0388 kg/kg 0.0374 to 0.0401 guidebook Table 3-5" in text
    assert "erratum, doubtful: printed 0.56 as the upper bound" in text


def test_calc(cli, cli_json):
    assert "CO 3,600,000 kg" in " ".join(
        cli("calc", "emep-11b/tier1", "area=12 km2").stdout.split()
    )
    data = cli_json("calc", "emep-11b/tier1", "area=100", "--trace")
    assert data["outputs"]["CO"] == {"value": 300000.0, "unit": "kg"}
    validate(data["trace"], "trace")


def test_calc_warns_on_standard_error(cli):
    result = cli("calc", "emep-3f/tier1", "area=1", "crop=rye")
    assert "every field is assumed to be burnt" in result.stderr
    assert "assumed" not in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["calc", "emep-11b/tier1"], "area is missing"),
        (["calc", "emep-11b/tier1", "area=12", "km2"], "Put quotes"),
        (["calc", "emep-11b/tier1", "area=1", "area=2"], "given twice"),
        (["calc", "emep-11b/tier1", "area=1", "biomass_burnt="], "has no value"),
        (["calc", "emep-11b/tier1", "area=1", "--output", "C0"], "no output"),
        (["calc", "emep-11b/tier1", "area=\x1b[2J"], "\\x1b[2J"),
        (["show", "emep-11b/tier9"], "Did you mean"),
        (["run", "emep-11b/tier1", "absent.csv"], "absent.csv: cannot be read"),
        (["run", "emep-11b/tier1", "."], "cannot be read"),
        (["check", "absent.yaml"], "does not exist"),
        (["check", "."], "nothing to check"),
    ],
)
def test_bad_usage_is_exit_2_on_standard_error(cli, arguments, words):
    result = cli(*arguments, status=2)
    assert words in result.stderr
    assert result.stdout == ""


@pytest.mark.parametrize("path", ["rulesets", "rulesets/emep-3f", "rulesets/emep-3f/factors.yaml"])
def test_check_finds_the_ruleset_that_a_path_means(cli, path):
    assert "emep-3f: ok" in cli("check", ROOT / path).stdout


def test_run_gives_the_json_of_the_design(cli_json):
    data = cli_json("run", "emep-11b/tier2", EXAMPLES / "fires.csv", "--by", "Year")
    assert (data["method"], data["rows"], data["warnings"]) == ("emep-11b/tier2", 6, [])
    assert data["totals"]["CO"] == {
        "value": 1200 * 3900 + 800 * 5400 + 2000 * 2900 + 450 * 2500 + 300 * 373,
        "unit": "kg",
    }
    assert [(group["by"], group["rows"]) for group in data["groups"]] == [
        ({"Year": 2022}, 3),
        ({"Year": 2023}, 3),
    ]


def test_what_the_commands_do_is_public(library, write):
    counts, flags = [], {"set": {"biome": "boreal"}}
    file = write("fires.csv", "area (ha),biome\n1,desert\n-1,desert\n")
    mapping = write("mapping.yaml", "format: 1\nset: {biome: temperate}")
    method = library.method("emep-11b/tier2")
    run = method.run(file, mapping=[mapping, flags], skip_invalid=True, progress=counts.append)
    assert (run.totals["CO"].value, sum(counts)) == (3900, 2)
    run.write_rejected("rejected.csv")
    assert "out-of-range" in Path("rejected.csv").read_text()
    assert [one.faults for one in burnbook.check(EXAMPLES / "packs/national.yaml")] == [()]
    assert {"name": "slash-site", "version": burnbook.__version__} in library.plugins()
