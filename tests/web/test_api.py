"""Expected figures are the guidebook's: 3,881.25 kg of CO from a hectare of boreal forest."""

import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from flask import Flask

from burnbook_web import create_app, create_blueprint, limits
from tests.helpers.web import FIRES, PACK, Page

BOREAL = {"method": "emep-11b/tier2-carbon", "inputs": {"area": 1, "biome": "boreal"}}


def evaluate(client, **keys):
    return client.post("/api/v1/evaluate", json=BOREAL | keys)


def test_evaluate_gives_what_calc_prints(client, cli_json):
    answer = evaluate(client, trace=True, uncertainty=True).json
    assert answer["outputs"]["CO"]["value"] == pytest.approx(3881.25)
    assert answer == cli_json(
        "calc", BOREAL["method"], "area=1", "biome=boreal", "--trace", "--uncertainty"
    )


@pytest.mark.parametrize(
    ("keys", "status", "code", "field"),
    [
        ({"inputs": {"area": -1, "biome": "boreal"}}, 422, "out-of-range", "area"),
        ({"inputs": {"area": 10**400, "biome": "boreal"}}, 422, "not-finite", "area"),
        ({"inputs": {"area": 1}}, 422, "missing-input", "biome"),
        ({"inputs": {"area": [1]}}, 422, "schema", "inputs.area"),
        ({"method": "emep-11b/tier9"}, 404, "unknown-method", None),
        ({"packs": ["absent"]}, 404, "unknown-pack", "packs"),
        ({"packs": ["../outside"]}, 422, "bad-name", "pack"),
        ({"pack": ["national"]}, 422, "schema", "pack"),
        ({"uncertainty": {"draws": 10**9}}, 422, "schema", "uncertainty.draws"),
    ],
)
def test_each_error_has_the_one_shape(client, keys, status, code, field):
    response = evaluate(client, **keys)
    (error,) = response.json["errors"]
    assert (response.status_code, error["code"], error.get("field")) == (status, code, field)
    assert error["message"]


@pytest.mark.parametrize(
    "text",
    ["{", '{"a": 1, "a": 2}', '{"a": NaN}', "[" * 100_000, "[" * 40 + "]" * 40, '"\\ud800"'],
    ids=range(6),
)
def test_faulty_json_is_refused(client, text):
    response = client.post("/api/v1/evaluate", data=text, content_type="application/json")
    assert (response.status_code, response.json["errors"][0]["code"]) == (400, "bad-json")


def test_unknown_addresses_and_verbs_have_the_same_shape(client):
    assert client.get("/api/v1/nothing").json["errors"][0]["code"] == "not-found"
    response = client.delete("/api/v1/evaluate")
    assert (response.status_code, "POST" in response.allow) == (405, True)


def test_a_batch_gives_every_result_or_every_fault(client):
    def batch(rows):
        return client.post("/api/v1/batches", json={"method": BOREAL["method"], "rows": rows})

    rows = [{"area": area, "biome": "boreal"} for area in (1, 2)]
    assert [one["outputs"]["CO"]["value"] for one in batch(rows).json["results"]] == pytest.approx(
        [3881.25, 7762.5]
    )
    errors = batch([{"area": 1}, *rows, {"area": "x", "biome": "boreal"}]).json["errors"]
    assert [(one["row"], one["field"]) for one in errors] == [(1, "biome"), (4, "area")]
    assert batch([{}] * (limits.BATCH_ROWS + 1)).json["errors"][0]["code"] == "limit"


def test_methods_and_factors(client, cli_json):
    assert "ggo/dispersion" in [
        one["method"] for one in client.get("/api/v1/methods").json["methods"]
    ]
    assert client.get("/api/v1/methods/emep-3f/tier2").json == cli_json("show", "emep-3f/tier2")
    found = client.get("/api/v1/factors?q=Boreal+burning_efficiency&ruleset=emep-11b").json
    assert [one["value"] for one in found["factors"]] == [0.2]


def test_a_saved_pack_applies_at_once_and_on_the_command_line(client, save_pack, cli_json):
    saved = save_pack()
    assert saved["pack"] == PACK
    assert evaluate(client, packs=["national"]).json["outputs"]["CO"]["value"] == pytest.approx(
        7762.5
    )
    tripled = PACK | {"changes": [PACK["changes"][0] | {"set": {"biomass": "75 kg/m2"}}]}
    save_pack(tripled, saved["version"])
    answer = evaluate(client, packs=["national"]).json
    assert answer["outputs"]["CO"]["value"] == pytest.approx(11643.75)
    assert answer == cli_json(
        "calc",
        BOREAL["method"],
        "area=1",
        "biome=boreal",
        "--pack",
        "workspace/packs/national.yaml",
    )
    (kept,) = Path("workspace/packs/history/national").iterdir()
    assert "50 kg/m2" in kept.read_text()


def test_a_pack_is_saved_only_over_the_version_that_was_seen(save_pack):
    first = save_pack()["version"]
    save_pack(status=409)
    save_pack(PACK | {"title": "Second"}, first)
    assert save_pack(PACK | {"title": "Third"}, first, 409)["errors"][0]["code"] == "conflict"
    assert "Second" in Path("workspace/packs/national.yaml").read_text()


def test_a_faulty_pack_is_not_saved(save_pack):
    faulty = PACK | {"changes": [PACK["changes"][0] | {"set": {"biomass": "5 s"}}]}
    assert save_pack(faulty, status=422)["errors"][0]["code"] == "unit-mismatch"
    assert not Path("workspace/packs/national.yaml").exists()


def test_a_run_with_its_rows_traces_and_reports(client, make_run, cli):
    run = make_run(mapping={"where": {"Biome": "boreal"}, "by": ["Year"]})
    assert run["totals"]["CO"]["value"] == pytest.approx(300 * 3881.25)
    assert client.get("/api/v1/runs").json["runs"][0]["files"] == ["fires.csv"]
    (row,) = client.get("/api/v1/runs/first/rows?offset=1&count=1").json["rows"]
    assert (row["row"], row["line"], row["CO"]) == (2, 4, pytest.approx(200 * 3881.25))
    trace = client.get("/api/v1/runs/first/rows/2").json["trace"]
    assert trace["steps"]["area"]["origin"]["place"].startswith("fires.csv:4")
    assert client.get("/api/v1/runs/first/explanation?output=CO").status_code == 200
    book = openpyxl.load_workbook(io.BytesIO(client.get("/api/v1/runs/first/reports/nfr").data))
    assert book.sheetnames == ["2020", "2021"]
    zipfile.ZipFile(io.BytesIO(client.get("/api/v1/runs/first/reports/folder").data)).extractall()
    cli("verify", "first")
    assert make_run(status=409)["errors"][0]["field"] == "name"
    assert not list(Path("workspace/uploads").iterdir())


def test_a_bad_file_names_its_own_line(make_run):
    errors = make_run(content=FIRES + "2021,boreal,-1\n", status=422)["errors"]
    assert (errors[0]["file"], errors[0]["line"]) == ("fires.csv", 5)


def test_runs_are_compared_and_verified(client, make_run, save_pack):
    save_pack()
    make_run()
    make_run("second", packs=["national"])
    total = next(
        one
        for one in client.get("/api/v1/runs/first/diff/second").json["totals"]
        if one["output"] == "CO"
    )
    assert list(total["factors"].values()) == pytest.approx([300 * 3881.25])
    assert client.get("/api/v1/runs/first/verification").json == {"verified": True, "faults": []}
    Path("workspace/runs/first/totals.json").write_text("{}")
    fault = client.get("/api/v1/runs/first/verification").json["faults"][0]
    assert Path(fault["file"]) == Path("runs/first/totals.json")
    assert client.get("/api/v1/runs/first").json["errors"][0]["code"] == "altered-file"


def test_the_document_has_every_route():
    app = create_app("workspace")
    document = app.test_client().get("/api/v1/openapi.json").json
    routes = {
        (re.sub(r"<(\w+)>", r"{\1}", rule.rule.removeprefix("/api/v1")), verb.lower())
        for rule in app.url_map.iter_rules()
        for verb in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/v1") and "openapi" not in rule.rule
    }
    paths = document["paths"]
    assert routes == {
        (path, verb) for path in paths for verb in paths[path] if verb != "parameters"
    }
    assert f'"maxItems": {limits.BATCH_ROWS}' in json.dumps(document)


def test_the_blueprint_mounts_under_a_prefix():
    app = Flask(__name__)
    app.register_blueprint(create_blueprint("workspace"), url_prefix="/fire", name="fire")
    client = app.test_client()
    assert client.post("/fire/api/v1/evaluate", json=BOREAL).status_code == 200
    assert client.get("/fire/api/v1/openapi.json").json["servers"] == [{"url": "/fire/api/v1"}]
    for address in Page(client.get("/fire/")).all("link", "href"):
        assert (address[:6], client.get(address).status_code) == ("/fire/", 200)
