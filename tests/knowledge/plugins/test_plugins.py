import json
import math
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import polars as pl
import pytest

import burnbook
from tests.helpers import HEAD, ROOT, close, codes, method_from, problems_of, validate

COMPUTED = """
inputs: {mass: {unit: t}, kind: {row_of: kinds}}
tables: {kinds: {rows: {dry: {}, wet: {}}}}
methods:
  main:
    source: paper
    computed: {from: [mass, kind], values: {CO: {unit: g, missing: Wet fuel is outside the model.}}}
    outputs: [CO]
"""


def plugin(**hooks):
    marked = {f"burnbook_{name}": burnbook.hookimpl(hook) for name, hook in hooks.items()}
    return type(
        "mine",
        (),
        {"__version__": "2.1"} | {name: staticmethod(hook) for name, hook in marked.items()},
    )()


def computing(compute):
    return method_from(
        COMPUTED, plugins=[plugin(methods=lambda: [burnbook.PluginMethod("test/main", compute)])]
    )


def test_a_python_method_in_both_paths_and_in_the_trace():
    method = computing(
        lambda given, work: {"CO": f"{given['mass']} kg" if given["kind"] == "dry" else None}
    )
    result = method.evaluate({"mass": "2000 kg", "kind": "dry"})
    assert result["CO"].value == 2
    validate(result.trace.to_dict(), "trace")
    assert "computed by the plugin mine 2.1" in str(result.trace)
    table = method.evaluate_table(
        pl.DataFrame({"mass": ["3", "4", "NO"], "kind": ["dry", "wet", "dry"]})
    )
    assert table.select("CO", "CO_notation").rows() == [(3, None), (None, "NE"), (None, "NO")]
    assert codes(problems_of(method.evaluate, {"mass": -1, "kind": "dry"})) == ["out-of-range"]


@pytest.mark.parametrize(
    ("compute", "words"),
    [
        (lambda given, work: 1 / 0, "ZeroDivisionError"),
        (lambda given, work: {"CO": math.nan}, "not a finite number"),
        (lambda given, work: {"CO": -1}, "negative"),
        (lambda given, work: {"CO": "1 ha"}, "cannot be converted"),
        (lambda given, work: {"CO2": 1}, "must return CO, but returned CO2"),
        (lambda given, work: work.step("a", 1, uses=["b"]), "has not recorded"),
    ],
)
def test_a_bad_result_names_the_plugin(compute, words):
    method = computing(compute)
    for action in (
        lambda: method.evaluate({"mass": 1, "kind": "dry"}),
        lambda: method.evaluate_table(pl.DataFrame({"mass": [1], "kind": ["dry"]})),
    ):
        with pytest.raises(burnbook.PluginError, match=rf"(?s)of the plugin mine 2\.1.*{words}"):
            action()


def test_a_method_whose_plugin_is_absent_says_so():
    assert codes(problems_of(method_from, COMPUTED)) == ["missing-plugin"]


def test_a_function_gets_its_arguments_in_its_own_units():
    inverse = burnbook.PluginFunction("inverse", lambda metres: 1 / metres, ("m",), "1/m")
    options = {"plugins": [plugin(functions=lambda: [inverse])]}
    body = """
        inputs: {x: {unit: km}}
        methods:
          main:
            source: paper
            outputs:
              - name: y
                unit: 1/m
                cases: [{when: x > 0, formula: inverse(x), because: so}, {formula: 0, because: not}]
    """
    method = method_from(body, **options)
    assert method.evaluate_table(pl.DataFrame({"x": [0, 2]}))["y"].to_list() == [0, 0.0005]
    assert method.evaluate({"x": 2}).trace.to_dict()["steps"]["y"]["plugins"] == [
        {"name": "mine", "version": "2.1"}
    ]
    assert codes(problems_of(method_from, body.replace("km", "kg"), **options)) == ["unit-mismatch"]


@pytest.mark.parametrize(
    ("hooks", "words"),
    [
        ({"rulesets": lambda: 1 / 0}, "ZeroDivisionError"),
        ({"ruleset": lambda: ["a.yaml"]}, "unknown hook"),
        ({"rulesets": lambda: ["absent.yaml"]}, "cannot be read"),
        (
            {"rulesets": lambda: [ROOT / "rulesets" / "emep-3f"]},
            "and so does the plugin shipped-rulesets",
        ),
        (
            {"functions": lambda: [burnbook.PluginFunction("min", min, (), "1")]},
            "cannot be called 'min'",
        ),
        (
            {"functions": lambda: [burnbook.PluginFunction("f", min, ("parsec",), "1")]},
            "unknown unit",
        ),
        ({"methods": lambda: [SimpleNamespace(name="a/b")]}, "is not a PluginMethod"),
    ],
)
def test_a_broken_plugin_is_named_and_can_be_switched_off(hooks, words):
    broken = plugin(**hooks)
    with pytest.raises(burnbook.PluginError, match=r"disable_plugins=\[.mine.\]") as caught:
        burnbook.load(plugins=[broken])
    assert words in str(caught.value)
    assert burnbook.load(plugins=[broken], disable_plugins=["mine"]).method("emep-11b/tier1")


def test_a_plugins_faulty_ruleset_harms_no_other(write):
    path = write("faulty.yaml", HEAD + "methods: {main: {outputs: [absent]}}")
    library = burnbook.load(plugins=[plugin(rulesets=lambda: [path])])
    assert library.method("emep-11b/tier1")
    assert codes(problems_of(library.method, "test/main")) == ["unknown-name", "broken-plugin"]


def test_the_shipped_rulesets_come_through_the_same_hook(cli):
    assert (
        "unknown method"
        in cli("show", "emep-11b/tier1", "--disable-plugin", "shipped-rulesets", status=2).stderr
    )


def test_the_example_plugin_installed_with_pip(tmp_path, cli_json):
    source = shutil.copytree(ROOT / "plugins" / "example-country", tmp_path / "source")
    install = [
        "install",
        "--quiet",
        "--no-build-isolation",
        "--no-index",
        "--target",
        "site",
        source,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)

    def burnbook_command(*arguments, status=0, **variables):
        environment = os.environ | {"PYTHONPATH": "site"} | variables
        done = subprocess.run(
            [sys.executable, "-m", "burnbook", *arguments, "--json"],
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        return done.stderr if status else json.loads(done.stdout)

    data = burnbook_command("calc", "emep-3f/tier3-example", "residue=80", "--trace")
    assert data["outputs"]["CO"]["value"] == close((40 + 20 + 10) * 50)
    steps = data["trace"]["steps"]
    assert steps["residue_burnt"]["plugins"] == [{"name": "example-country", "version": "1.0.0"}]
    assert (steps["pass 3"]["value"], steps["pass 3"]["uses"]) == (
        10,
        ["residue", "share_per_pass"],
    )
    unchosen = ("calc", "emep-3f/auto", "area=10", "crop=rice", "--trace")
    assert burnbook_command(*unchosen) == cli_json(*unchosen)
    chosen = burnbook_command(
        "calc", "emep-3f/auto", "residue=80", "residue_burnt=1", "--pack", "example-country"
    )
    assert chosen["outputs"]["CO"]["value"] == close(3500)
    assert not any(
        one["faults"]
        for one in burnbook_command("check", "site/burnbook_example_country/pack.yaml")["checked"]
    )

    (tmp_path / "site" / "burnbook_example_country" / "__init__.py").write_text(
        "import absent_library"
    )
    assert "the plugin example-country cannot be imported" in burnbook_command("list", status=2)
    assert burnbook_command("list", BURNBOOK_DISABLE_PLUGINS="example-country")["methods"]
