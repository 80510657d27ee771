import socket
from pathlib import Path

import pytest

from burnbook_web import create_app, limits
from tests.helpers.web import PACK, Page, file, upload

TOKEN = "an-illustrative-token"
MARKUP = '<img src=x id=planted>"><b id=planted>'
RECORD = {"method": "emep-11b/tier1", "inputs": {"area": 1}}


def assert_only_text(page):
    assert MARKUP in page.text
    assert not [one for _, one in page.elements if one.get("id") == "planted"]


def test_markup_in_a_file_shows_as_text(client):
    cell = '"' + MARKUP.replace('"', '""') + '"'
    content = (
        f"{cell},year,biome,area (ha)\n{cell},2020,boreal,1\nb,2021,boreal,2\nc,2021,{cell},3\n"
    )
    reading = upload(client, content, name="<i id=planted>.csv")
    assert_only_text(reading)
    run = reading.submit(client, {"run": "", "name": "marked", "by": MARKUP, "skip_invalid": "yes"})
    assert_only_text(run)
    for address in ("/runs", "/runs/marked/rows/1"):
        assert "<i id=planted>.csv" in Page(client.get(address)).text


def test_markup_in_a_pack_or_an_address_shows_as_text(client, save_pack):
    save_pack(PACK | {"changes": [PACK["changes"][0] | {"source": MARKUP, "reason": MARKUP}]})
    for address in (
        "/packs/national",
        "/methodologies/emep-11b?pack=national",
        "/change/emep-11b/biomes?row=boreal",
        "/calculate/emep-11b/tier2-carbon?area=1&biome=boreal&with-pack=national",
    ):
        assert_only_text(Page(client.get(address)))
    assert_only_text(
        Page(client.get("/calculate/emep-11b/tier2", query_string={"biome": MARKUP}), 422)
    )


@pytest.mark.parametrize("address", ["/", "/nothing", "/api/v1/methods", "/static/site.js"])
def test_every_response_has_the_policy(client, address):
    policy = client.get(address).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_only_known_host_names_are_answered():
    client = create_app("workspace", hosts=["Inventory.example"]).test_client()
    hosts = ("localhost:8000", "127.0.0.1", "[::1]:8000", "inventory.example", "other.example")
    assert [client.get("/packs", headers={"Host": host}).status_code for host in hosts] == [
        200
    ] * 4 + [400]


def test_a_form_needs_its_token_and_its_origin(client):
    page = Page(client.get("/change/emep-11b/biomes?row=boreal"))
    fields = {"value:biomass": "50", "source": "Illustrative", "reason": "Illustrative", "save": ""}
    assert "does not come from" in page.submit(client, fields | {"csrf-token": "other"}, 403).text
    for headers in (
        {"Origin": "http://other.example"},
        {"Sec-Fetch-Site": "same-site"},
        {"Origin": "null"},
    ):
        assert (
            client.post(
                page.address, data=page.form.to_dict() | fields, headers=headers
            ).status_code
            == 403
        )
        assert client.post("/api/v1/runs", headers=headers).status_code == 403
    assert not Path("workspace").exists()
    page.submit(client, fields)


def test_with_no_token_only_this_machine_is_answered(client):
    elsewhere = {"environ_base": {"REMOTE_ADDR": "192.0.2.1"}}
    assert client.get("/api/v1/packs", **elsewhere).status_code == 401
    guarded = create_app("workspace", own_access_control=True).test_client()
    assert guarded.get("/api/v1/packs", **elsewhere).status_code == 200


def test_a_token_guards_the_api_and_the_pages():
    client = create_app("workspace", token=TOKEN).test_client()
    for header, status in (("", 401), ("Bearer é", 401), (f"Bearer {TOKEN}", 200)):
        assert client.get("/api/v1/packs", headers={"Authorization": header}).status_code == status
    page = Page(client.get("/runs", follow_redirects=True))
    assert "not the token" in page.submit(client, {"token": "wrong"}, 401).text
    page.address += "?next=//other.example"
    assert page.submit(client, {"token": TOKEN}).address == "/"
    assert "There are none yet" in Page(client.get("/runs")).text


def test_serve_refuses_what_is_unsafe_or_impossible(cli):
    assert "needs an access token" in cli("serve", "--host", "0.0.0.0", status=2).stderr
    assert "under 16 characters" in cli("serve", "--token", "short", status=2).stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot listen" in cli("serve", "--port", taken.getsockname()[1], status=2).stderr


def test_a_read_only_server_calculates_and_changes_nothing(make_run):
    make_run()
    before = {path: path.stat().st_mtime_ns for path in Path("workspace").rglob("*")}
    client = create_app("workspace", read_only=True).test_client()
    assert client.post("/api/v1/evaluate", json=RECORD).status_code == 200
    assert client.get("/runs/first/download/nfr").status_code == 200
    assert (
        client.put("/api/v1/packs/national", json={"pack": PACK, "version": None}).status_code
        == 403
    )
    assert client.post("/upload").status_code == client.post("/api/v1/runs").status_code == 403
    assert not [
        one
        for one in Page(client.get("/methodologies/emep-11b")).all("a", "href")
        if "/change/" in one
    ]
    assert before == {path: path.stat().st_mtime_ns for path in Path("workspace").rglob("*")}


@pytest.mark.parametrize(
    "name", ["..", "../outside", "a/b", "a\\b", ".hidden", "", "x" * 300, "a\x00"], ids=range(8)
)
def test_a_name_is_never_a_path(make_run, name):
    assert make_run(name, status=422)["errors"][0]["code"] == "bad-name"


def test_too_large_a_request_is_refused_unread(client, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 1000)
    response = client.post("/api/v1/runs", data={"file": file("x" * 2000)})
    assert (response.status_code, response.json["errors"][0]["code"]) == (413, "limit")
    assert client.post("/api/v1/evaluate", json="x" * limits.JSON_BYTES).status_code == 413


def test_an_uploaded_pack_is_never_code(client):
    planted = "format: 1\npack: x\nchanges: !!python/object/apply:os.mkdir [planted]\n"
    Page(client.get("/packs")).submit(client, {"file": file(planted, "x.yaml")}, 422)
    assert not Path("planted").exists()
