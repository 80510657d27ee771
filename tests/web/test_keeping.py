"""Names, the bin, and the history of a pack."""

from pathlib import Path

import pytest

import burnbook
from tests.helpers.web import PACK, Page, upload


@pytest.mark.parametrize(
    "title", ["../../x", "Пожары: 2021/22", "वन अग्नि", "🔥", "CON", "a" * 200, "<b>"]
)
def test_any_name_is_accepted(client, title):
    assert title in upload(client).submit(client, {"name": title, "run": ""}).text
    (folder,) = Path("workspace/runs").iterdir()
    assert client.get(f"/api/v1/runs/{folder.name}").status_code == 200
    fields = {
        "value:biomass": "50",
        "source": "Illustrative",
        "reason": "Illustrative.",
        "pack": title,
    }
    for _ in range(2):
        page = Page(client.get("/change/emep-11b/biomes?row=boreal")).submit(
            client, fields | {"save": ""}
        )
    assert title in page.text
    assert len(list(Path("workspace/packs").glob("*.yaml"))) == 1


def test_a_renamed_run_keeps_its_notes_and_its_old_address(client, make_run):
    make_run()
    Page(client.get("/runs/first")).press(client, "/notes", reviewer="Reviewer A", sign="")
    page = Page(client.get("/runs/first")).press(client, "/rename", name="Леса 2020")
    assert (page.address, "Леса 2020 signed off by Reviewer A" in page.text) == (
        "/runs/Леса-2020",
        True,
    )
    assert "Row 1" in Page(client.get("/runs/first/rows?sort=row", follow_redirects=True)).text


def test_the_bin_overwrites_nothing(client, make_run):
    first = make_run()["manifest"]["hash"]
    the_bin = Page(client.get("/runs/first")).press(client, "/bin")
    assert client.get("/api/v1/runs").json["runs"] == []
    second = make_run(method="emep-11b/tier1")["manifest"]["hash"]
    assert (
        "first (2)" in the_bin.submit(client, {"restore": the_bin.all("button", "value")[0]}).text
    )
    hashes = [
        burnbook.open_run(f"workspace/runs/{name}").manifest["hash"]
        for name in ("first", "first-2")
    ]
    assert (hashes, "The bin is empty" in Page(client.get("/bin")).text) == ([second, first], True)


def test_a_pack_is_renamed_and_an_earlier_version_restored(client, save_pack):
    doubled = PACK | {"changes": [PACK["changes"][0] | {"set": {"biomass": "100 kg/m2"}}]}
    save_pack(doubled, save_pack()["version"])
    Page(client.get("/packs/national")).press(client, "/rename", name="森林")

    def co(pack):
        asked = {
            "method": "emep-11b/tier2-carbon",
            "inputs": {"area": 1, "biome": "boreal"},
            "packs": [pack],
        }
        answer = client.post("/api/v1/evaluate", json=asked).json
        return answer["packs"], round(answer["outputs"]["CO"]["value"] / 3881.25)

    assert co("森林") == co("national") == (["森林"], 4)
    links = [
        one
        for one in Page(client.get("/packs/森林/history")).all("a", "href")
        if "replaced=" in one
    ]
    oldest = Page(client.get(links[-1]))
    assert "50 kg" in oldest.text
    oldest.submit(client, {})
    assert co("森林") == (["森林"], 2)
    oldest.submit(client, {}, 409)
