"""Runs the snippets of the README and the docs, page by page, as a reader would.

A block whose first line is `# NAME.ext` is saved under that name. In a console block, each `$`
line is run, and what follows must be its output, where `...` stands for anything.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from burnbook import limits
from burnbook.cli import main
from burnbook_web import limits as web_limits
from support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def run_console(block):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command)
        assert program == "burnbook"
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert (result.exit_code == 0) == ("error:" not in expected), result.output
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", expected)))
        assert re.fullmatch(pattern, result.output, re.DOTALL), f"$ {command}\n{result.output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_snippets_and_links(page):
    shutil.copytree(EXAMPLES, "examples")
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if named := re.match(r"# ([\w./-]+\.\w+)\b.*\n", block):
            Path(named[1]).write_text(block[named.end() :], encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            exec(block, names)  # noqa: S102
        else:
            assert language in ("sh", "bat", "text"), "a snippet that nothing runs"
    for target in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / target).exists()


def test_each_limit_is_stated():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"\d[\d,]*\d|\d", text))
    assert {
        f"{value:,}"
        for one in (limits, web_limits)
        for name, value in vars(one).items()
        if name.isupper()
    } <= stated
