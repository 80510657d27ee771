"""Helpers that are not fixtures."""

import json
import textwrap
from importlib.resources import files
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import burnbook
from burnbook.runs.folders import manifest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"

HEAD = "format: 1\nruleset: test\ntitle: Illustrative\nsources: {paper: An illustrative paper}\n"


def method_from(body, name="main", **options):
    """The method `name` of a ruleset whose other sections are `body`."""
    Path("test.yaml").write_text(HEAD + textwrap.dedent(body), encoding="utf-8")
    return burnbook.load(rulesets=["test.yaml"], **options).method(f"test/{name}")


def problems_of(action, *arguments, **options):
    with pytest.raises(burnbook.BurnbookError) as caught:
        action(*arguments, **options)
    return caught.value.problems


def codes(items):
    return [item["code"] if isinstance(item, dict) else item.code for item in items]


def close(expected, rel=1e-12):
    """Equal but for rounding. Notation keys in a dictionary must be equal exactly."""
    if isinstance(expected, dict):
        return {key: close(value, rel) for key, value in expected.items()}
    return expected if isinstance(expected, str) else pytest.approx(expected, rel=rel, abs=0)


def schemas():
    found = (path for path in files("burnbook_schemas").iterdir() if path.name.endswith(".json"))
    return {path.name: json.loads(path.read_text(encoding="utf-8")) for path in found}


def validate(data, name):
    known = schemas()
    registry = Registry().with_resources(
        (key, Resource.from_contents(one)) for key, one in known.items()
    )
    Draft202012Validator(known[f"{name}.schema.json"], registry=registry).validate(data)


def pack(*changes, name="national", ruleset="emep-11b", head=""):
    lines = "".join(
        f"  - {{ruleset: {ruleset}, source: Survey, reason: Measured., {one}}}\n" for one in changes
    )
    path = Path(f"{name}.yaml")
    path.write_text(f"format: 1\npack: {name}\n{head}\nchanges:\n{lines}", encoding="utf-8")
    return path


def groups(data, output="CO"):
    return {tuple(one["by"].values()): one["totals"][output]["value"] for one in data["groups"]}


def forge(folder):
    """What someone would do who knows how the hashes work."""
    data = json.loads((folder / "manifest.json").read_text())
    data["files"] = {name: manifest.file_hash(folder / name) for name in data["files"]}
    manifest.write_json(folder / "manifest.json", data | {"hash": manifest.digest(data)})


def replace_in(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
