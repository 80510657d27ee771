"""Long work in worker processes, on a server of the test's own on loopback."""

import json
import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from jsonschema import Draft202012Validator

from burnbook_web import create_app, limits
from tests.helpers import HEAD, codes
from tests.helpers.web import FIRES, PACK, Page, file, serving

LATER, BROWSER = {"Prefer": "respond-async"}, {"Accept": "text/html"}
TOKEN = "a long and random token"
PLUGIN = """
import os, time, pathlib, burnbook

def obey(order):
    pathlib.Path("started").touch()
    if order == 1:
        time.sleep(60)
    if order == 2:
        os._exit(1)
    if order == 3:
        held = b"x" * 900_000_000
        time.sleep(60)
    return order

@burnbook.hookimpl
def burnbook_functions():
    return [burnbook.PluginFunction("obey", obey, ("1",), "1")]
"""
RULES = (
    "inputs: {order: {unit: '1'}}\nmethods: {main: {outputs: [{name: y, formula: obey(order)}]}}"
)
QUICK, SLOW, FATAL, GREEDY = range(4)


@pytest.fixture
def client(write, monkeypatch):
    name = f"obedient_{abs(hash(Path.cwd()))}"
    write(f"{name}.py", PLUGIN)
    monkeypatch.syspath_prepend(Path.cwd())
    rules = write("test.yaml", HEAD + RULES)
    return create_app("workspace", rulesets=[rules], plugins=[__import__(name)]).test_client()


def order(client, what, name="job", **options):
    data = {"options": json.dumps({"name": name, "method": "test/main"})}
    return client.post("/api/v1/runs", data=data | {"file": file(f"order\n{what}\n")}, **options)


def until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_job_to_poll(client):
    accepted = order(client, QUICK, headers=LATER)
    assert accepted.status_code == 202
    until(lambda: client.get(accepted.location).json["state"] == "done")
    state = client.get(accepted.location).json
    result = client.get(state["result"])
    assert (state["rows"], result.status_code, result.json["rows"]) == (1, 201, 1)
    assert create_app("other").test_client().get(accepted.location).status_code == 404


def test_a_dead_worker_is_one_failed_job(client):
    failed = order(client, FATAL)
    assert (failed.status_code, codes(failed.json["errors"])) == (503, ["worker-died"])
    assert [*Path("workspace/runs").iterdir(), *Path("workspace/uploads").iterdir()] == []
    assert order(client, QUICK).status_code == 201


@pytest.mark.parametrize(
    ("what", "limit", "value"), [(SLOW, "JOB_SECONDS", 1), (GREEDY, "JOB_BYTES", 600_000_000)]
)
def test_caps(what, limit, value, client, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    assert codes(order(client, what).json["errors"]) == ["limit"]


def test_a_full_pool_blocks_no_page(client):
    room = limits.WORKERS + limits.WAITING_JOBS
    jobs = [order(client, SLOW, f"run-{at}", headers=LATER) for at in range(room + 1)]
    try:
        assert [one.status_code for one in jobs] == [202] * room + [429]
        assert client.get(f"{jobs[0].location}/result").status_code == 409
        assert client.get("/runs").status_code == 200
        request = {"method": "emep-11b/tier1", "inputs": {"area": 1}}
        assert client.post("/api/v1/evaluate", json=request).json["outputs"]["CO"]["value"] == 3000
    finally:
        states = [client.delete(one.location).json["state"] for one in reversed(jobs[:room])]
    assert states == ["cancelled"] * room


def test_a_page_shows_progress_and_cancels(client):
    client.get("/upload")
    token = client.get_cookie("burnbook-csrf").value
    sent = {"csrf-token": token, "method": "test/main", "file": file(f"order\n{SLOW}\n")}
    waiting = client.get(client.post("/upload", data=sent).location, headers=BROWSER)
    assert "/jobs/" in waiting.location
    until(Path("started").exists)
    assert "Working" in Page(client.get(waiting.location)).text
    client.post(waiting.location, data={"csrf-token": token})
    assert "Cancelled" in Page(client.get(waiting.location)).text


def test_a_browser_gets_its_answer_at_the_first_address(monkeypatch):
    monkeypatch.setattr("burnbook_web.jobs.routing._PATIENCE_SECONDS", 0)
    client = create_app("workspace").test_client()
    options = json.dumps({"name": "пожары", "method": "emep-11b/tier2"})
    client.post("/api/v1/runs", data={"options": options, "file": file(FIRES)})
    job = client.get("/runs/пожары/verify", headers=BROWSER).location
    until(lambda: client.get(job).status_code == 303)
    assert "is verified" in Page(client.get(client.get(job).location)).text


def test_a_restart_clears_what_is_half_written(write):
    left = [
        write("workspace/runs/.a.1f-99999999-ab.partial/rows/1", ""),
        write(f"workspace/uploads/{'a' * 32}/file-0", ""),
    ]
    kept = [
        write(f"workspace/runs/.b.1f-{os.getpid()}-ab.partial/rows/1", ""),
        write(f"workspace/uploads/{'b' * 32}/upload.json", "{}"),
    ]
    create_app("workspace")
    assert [path.exists() for path in (*left, *kept)] == [False, False, True, True]


def test_behind_a_proxy():
    forwarded = {
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Prefix": "/fires",
        "X-Forwarded-For": "127.0.0.1",
    }
    assert create_app().test_client().get("/runs", headers=forwarded).status_code == 401
    for proxy, prefix, is_secure in (("127.0.0.1", "/fires", True), ("192.0.2.1", "", False)):
        client = create_app(token=TOKEN, trusted_proxy=proxy).test_client()
        assert client.get("/runs", headers=forwarded).location.startswith(f"{prefix}/sign-in")
        assert (
            "Secure" in client.get("/sign-in", headers=forwarded).headers["Set-Cookie"]
        ) is is_secure


def test_a_job_under_a_prefix():
    client = create_app(token=TOKEN, trusted_proxy="127.0.0.1").test_client()
    headers = {"X-Forwarded-Prefix": "/a/b", "Authorization": f"Bearer {TOKEN}"}
    data = {"options": json.dumps({"name": "x", "method": "emep-11b/tier2"}), "file": file(FIRES)}
    assert client.post("/api/v1/runs", data=data, headers=headers).location == "/a/b/api/v1/runs/x"


def test_the_document_stands_alone():
    document = create_app().test_client().get("/api/v1/openapi.json").json
    assert "schema.json#" not in json.dumps(document)
    validator = Draft202012Validator(document | {"$ref": "#/components/schemas/Pack"})
    assert validator.is_valid({"name": "a", "pack": PACK, "version": None})
    assert not validator.is_valid(
        {"name": "a", "pack": PACK | {"changes": [{"set": []}]}, "version": None}
    )


def ask(address, path, body=None, **headers):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=120)
    connection.request(
        "POST" if body else "GET", path, body, {"Content-Type": "application/json"} | headers
    )
    with connection.getresponse() as response:
        return response.status, response.read()


def test_downloads_at_once_and_abandoned(cli, write):
    rows = "".join(
        f"2021-08-{day:02} 10:00,{50 + day / 9},{30 + day / 7},{day},5\n" for day in range(1, 21)
    )
    fires = write("fires.csv", f"start,latitude,longitude,area (ha),duration (h)\n{rows}")
    cli("run", "emep-11b/tier1", fires, "--out", "workspace/runs/fires")
    grid = "/api/v1/runs/fires/reports/netcdf?step=day"
    with serving("workspace") as address, ThreadPoolExecutor(4) as threads:
        place = urlsplit(address)
        wanted = [threads.submit(ask, address, grid) for _ in range(4)]
        for _ in range(8):
            with socket.create_connection((place.hostname, place.port)) as leaving:
                leaving.sendall(
                    f"GET {grid}&resolution=0.01 HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
                )
                time.sleep(0.05)
        area = 0
        while area < 20 or not all(one.done() for one in wanted):
            area += 1
            record = json.dumps({"method": "emep-11b/tier1", "inputs": {"area": area}})
            assert (
                json.loads(ask(address, "/api/v1/evaluate", record)[1])["outputs"]["CO"]["value"]
                == 3000 * area
            )
            time.sleep(0.05)
        assert {(status, body[:4]) for status, body in (one.result() for one in wanted)} == {
            (200, b"\x89HDF")
        }
        status, body = ask(address, "/api/v1/runs", "x", **{"Content-Length": str(10**9)})
        assert (status, codes(json.loads(body)["errors"])) == (413, ["limit"])
        assert ask(address, "/api/v1/methods", **{"X-Forwarded-For": "127.0.0.1"})[0] == 401
