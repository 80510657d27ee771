"""A program written against any release keeps working: things are added, and never taken away."""

import json
from pathlib import Path

import pytest

from tests.releases.surface import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def sides(request):
    return json.loads((request.param / "surface.json").read_text()), surface(request.param)


def test_every_call_still_fits(sides):
    then, now = (side["names"] for side in sides)
    assert sorted(then.keys() - now.keys()) == []
    for name, parameters in then.items():
        if parameters is None:
            continue
        placed = [one for one in parameters if one[1] in BY_PLACE]
        assert now[name][: len(placed)] == placed, name
        assert [one for one in parameters if one not in now[name]] == [], name
        needed = [one for one in now[name] if one[2] is None and one not in parameters]
        assert needed == [] or name.startswith("macro "), name


def test_every_command_line_still_fits(sides):
    then, now = (set(side["flags"]) for side in sides)
    assert sorted(then - now) == []
    commands = {line.partition(" --")[0] for line in then}
    needed = (line.partition(" needs ") for line in now - then)
    assert [command for command, needs, _ in needed if needs and command in commands] == []


def test_every_route_is_still_there(sides):
    then, now = (set(side["routes"]) for side in sides)
    assert sorted(then - now) == []


def test_every_json_field_is_still_there(sides):
    then, now = (side["fields"] for side in sides)
    lost = {name: set(paths) - set(now[name]) for name, paths in then.items()}
    assert {name: paths for name, paths in lost.items() if paths} == {}
