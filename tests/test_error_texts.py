"""Each file in a bad/ folder gives exactly the text kept beside it.

After a deliberate change of wording, run with BURNBOOK_UPDATE_GOLDEN=1 and read the diff.
"""

import os
import re

import pytest

from tests.helpers import ROOT

BAD_FILES = sorted(path for path in ROOT.glob("tests/**/bad/*") if path.suffix != ".txt")


@pytest.mark.parametrize("path", BAD_FILES, ids=lambda path: f"{path.parts[-3]}/{path.name}")
def test_error_text(path, cli, monkeypatch):
    monkeypatch.chdir(path.parent)
    text = cli("check", path.name, status=1).stderr.replace(f"{ROOT}{os.sep}", "")
    text = re.sub(r"(rulesets/\S+yaml):\d+", r"\1", text)
    golden = path.with_suffix(".txt")
    if os.environ.get("BURNBOOK_UPDATE_GOLDEN"):
        golden.write_text(text, encoding="utf-8")
    assert text == golden.read_text(encoding="utf-8")
