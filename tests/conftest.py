import json
import os
import tempfile
import textwrap
from pathlib import Path

import pytest
from click.testing import CliRunner

import burnbook
from burnbook.cli import main


@pytest.fixture(scope="session")
def library():
    return burnbook.load()


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write():
    """Writes a file in the test's folder, and returns its relative path."""

    def write(name, content, encoding="utf-8"):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        is_text = isinstance(content, str)
        path.write_bytes(textwrap.dedent(content).encode(encoding) if is_text else content)
        return path

    return write


@pytest.fixture
def cli():
    """Runs a command, and checks its exit status. No command may end in a traceback."""

    def run(*arguments, status=0, stdin=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def cli_json(cli):
    return lambda *arguments, **options: json.loads(cli(*arguments, "--json", **options).stdout)


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("BURNBOOK_REAL_DATA")
    if not folder:
        pytest.skip("BURNBOOK_REAL_DATA does not name the folder of agencies' files")
    return Path(folder)


def pytest_configure(config):
    """Before any test module is imported, as some load the library then."""
    folder = tempfile.TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    os.environ["BURNBOOK_CACHE"] = folder.name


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


@pytest.fixture
def saved(cli, write):
    """Runs a file with this content into the folder `name`."""

    def saved(name, content, *flags, method="emep-11b/tier2"):
        cli("run", method, write(f"{name}.csv", content), *flags, "--out", name)
        return name

    return saved
