"""Runs the snippets of the README and the docs, page by page, as a reader would.

A block whose first line is `# NAME.ext` is saved under that name. In a console block, each `$`
line is run, and what follows must be its output, where `...` stands for anything. Each line of an
sh block is run as a process, but for `make`, which `.ci/run` calls.
"""

import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from click.testing import CliRunner

import burnbook
import burnbook_web
from burnbook import limits, markup
from burnbook import text as plain_text
from burnbook.cli import main
from burnbook_web import limits as web_limits
from tests.helpers import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def run_console(block):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command)
        assert program == "burnbook"
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert (result.exit_code == 0) == ("error:" not in expected), result.output
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", expected)))
        assert re.fullmatch(pattern, result.output, re.DOTALL), f"$ {command}\n{result.output}"


def run_shell(block):
    with socket.create_server(("127.0.0.1", 0)) as free:
        block = re.sub(r"\b(8000|8786)\b", str(free.getsockname()[1]), block)
    with ExitStack() as stack:
        for line in block.splitlines():
            program, *arguments = shlex.split(line.removesuffix("&"), comments=True)
            command = [sys.executable, "-m", program, *arguments]
            if program == "make":
                assert f"\nmake {arguments[0]}" in (ROOT / ".ci" / "run").read_text()
            elif program == "python":  # a maintainer's tool, which rewrites the tree it stands in
                for folder in ("engine", "web", "rulesets", "tests/helpers"):
                    shutil.copytree(ROOT / folder, folder)
                Path("tests/__init__.py").touch()
                subprocess.run([sys.executable, *arguments], check=True, timeout=120)
            elif line.endswith("&") or arguments[0] == "serve":
                server = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
                stack.callback(server.terminate)
                assert program != "burnbook" or b"is at http://" in server.stdout.readline()
            else:
                if program == "pip":
                    shutil.copytree(ROOT / arguments[1], arguments[1])
                    command += [
                        "--target",
                        "installed",
                        "--no-deps",
                        "--no-build-isolation",
                        "--no-index",
                    ]
                subprocess.run(command, check=True, timeout=120)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_snippets_and_links(page, monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    shutil.copytree(EXAMPLES, "examples")
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if named := re.match(r"# ([\w./-]+\.\w+)\b.*\n", block):
            Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[1]).write_text(block[named.end() :], encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            exec(block, names)  # noqa: S102
        elif language == "sh":
            run_shell(block)
        else:
            assert language == "text", "a snippet that nothing runs"
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
        assert (linked := page.parent / target if target else page).exists()
        assert not anchor or anchor in anchors(linked), (target, anchor)


def test_each_limit_is_stated():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"\d[\d,]*\d|\d", text))
    assert {
        f"{value:,}"
        for one in (limits, web_limits)
        for name, value in vars(one).items()
        if name.isupper()
    } <= stated


def test_every_public_name_is_documented():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    names = [*burnbook.__all__, *markup.__all__, *plain_text.__all__, *burnbook_web.__all__]
    for kind in (burnbook.Library, burnbook.Method, burnbook.RunFolder, burnbook.Trace):
        names += [name for name in vars(kind) if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", text)] == []


def test_the_readme_repeats_the_measured_speeds():
    headline = re.search(
        r"- A record takes.*?\n\n", PAGES[0].read_text(encoding="utf-8"), re.DOTALL
    )
    figures = re.findall(r"[\d.]+(?:×| s)", headline[0])
    page = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    assert figures and [one for one in figures if one not in page] == []
