import json

import pytest


@pytest.fixture
def run(cli, write):
    """Runs a method on a file with this content, and returns the JSON, or else the error's text."""

    def run(content, *flags, method="emep-11b/tier1", status=0, name="fires.csv", mapping=None):
        if content is not None:
            write(name, content)
        if mapping:
            flags += ("--mapping", write("mapping.yaml", f"format: 1\n{mapping}"))
        result = cli("run", method, name, *flags, "--json", status=status)
        if status:
            return result.stderr
        data = json.loads(result.stdout)
        assert sum(data["counts"].values()) == 2 * data["counts"]["read"]
        return data

    return run


@pytest.fixture
def hectares(run):
    """The area that a file is read as, from Tier 1's 3,000 kg of CO per hectare."""
    return lambda *arguments, **options: run(*arguments, **options)["totals"]["CO"]["value"] / 3000


@pytest.fixture
def small_blocks(monkeypatch):
    """Makes a small file as many chunks as a large one is."""
    monkeypatch.setattr("burnbook.activity.formats.text.BLOCK_BYTES", 64)
