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
