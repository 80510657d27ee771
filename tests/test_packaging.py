import shutil
import subprocess
import sys
import tomllib
import zipfile
from collections import Counter
from pathlib import Path

from tests.helpers import ROOT

FOLDERS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]


def test_the_wheel_has_every_file_of_a_new_package_too():
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, name)
    for folder in FOLDERS.values():
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("__pycache__"))
    Path("engine/burnbook/runs/new").mkdir()
    for name in ("__init__.py", "words.yaml"):
        Path("engine/burnbook/runs/new", name).touch()
    expected = {
        f"{package}/{path.relative_to(folder).as_posix()}"
        for package, folder in FOLDERS.items()
        for path in Path(folder).rglob("*")
        if path.is_file()
    }
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(command, check=True, capture_output=True)
    with zipfile.ZipFile(*Path("dist").glob("*.whl")) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_no_folder_of_the_engine_is_crowded():
    modules = Counter(path.parent.name for path in (ROOT / "engine").rglob("*.py"))
    assert [name for name, count in modules.items() if count > 14 and name != "cli"] == []
