import pytest

from tests.helpers import codes, problems_of

FIRES = "year,area (ha)\n2020,1000\n2020,NO\n2021,3.5\n"


def test_the_activity_that_was_read_is_stated(run, cli):
    data = run(FIRES, "--by", "year")
    assert data["activity"] == {"input": "area", "value": 1003.5, "unit": "ha"}
    assert [one["activity"]["value"] for one in data["groups"]] == [1000, 3.5]
    assert "3 rows, 1,003.5 ha" in cli("run", "emep-11b/tier1", "fires.csv").stdout


def test_the_activity_is_the_amount_that_was_used(run):
    data = run("crop,area (ha),production (t)\nrye,5,20\n", method="emep-3f/tier1")
    assert (data["activity"]["input"], data["other_activity"][0]["input"]) == ("production", "area")


def test_two_files_with_the_same_content(run, write):
    assert codes(run(FIRES, write("copy.csv", FIRES))["warnings"]) == ["same-content"]
    assert run(FIRES, write("other.csv", FIRES.replace("3", "4")))["warnings"] == []


@pytest.mark.parametrize("out", [None, "run"])
def test_a_file_that_changes_while_it_is_read(library, write, monkeypatch, out):
    path = write("fires.csv", FIRES)

    def append(*_):
        path.write_text(FIRES + "2022,1\n")

    monkeypatch.setattr("shutil.copyfileobj", append)
    method = library.method("emep-11b/tier1")
    assert codes(problems_of(method.run, path, out=out, progress=append)) == ["file-changed"]
