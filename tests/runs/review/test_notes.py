"""Comments and sign-offs beside a run."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import burnbook
from tests.helpers import codes, problems_of
from tests.helpers.web import FIRES


@pytest.fixture
def run(library, write):
    library.method("emep-11b/tier1").run(write("a.csv", FIRES), out="a")
    return burnbook.open_run("a")


def test_notes_are_bound_to_the_hash(run, library):
    run.add_note(" Reviewer  A ", "Line one\nline two\u2028", about={"output": "CO"})
    run.add_note("Reviewer B", sign_off=True)
    notes = burnbook.open_run("a").notes()
    assert [(one["name"], one["kind"]) for one in notes] == [
        ("Reviewer A", "comment"),
        ("Reviewer B", "sign-off"),
    ]
    assert (notes[0]["text"], run.verify()) == ("Line one\nline two", [])
    shutil.rmtree("a")
    library.method("emep-11b/tier2").run("a.csv", out="a")
    assert burnbook.open_run("a").notes() == []


def test_no_note_is_lost_among_others(run):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda at: run.add_note("Reviewer A", f"{at} " * 500), range(40)))
    assert sorted(int(one["text"].split()[0]) for one in run.notes()) == list(range(40))


def test_what_is_refused(run):
    assert codes(problems_of(run.add_note, " ", "text")) == ["missing-input"]
    assert codes(problems_of(run.add_note, "A", "x" * 10_001)) == ["limit"]
    assert problems_of(run.add_note, "A", "text", about={"colour": "red"})
    Path("a.notes.jsonl").write_text('{"format": 1, "kind": "com')
    assert problems_of(run.notes)[0].location.line == 1
    Path("a/totals.csv").write_text("changed")
    assert codes(problems_of(burnbook.open_run("a").add_note, "A", sign_off=True)) == [
        "altered-file"
    ]
