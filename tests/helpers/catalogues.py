"""The texts that a language's catalogues must have.

`python -m tests.helpers.catalogues` brings the .po files up to date, and keeps their translations.
"""

import ast
import re
from pathlib import Path

import yaml
from babel.messages import Catalog, extract, pofile

from burnbook.markup import LANGUAGES
from burnbook.translation.catalogues import STORED

ROOT = Path(__file__).parents[2]

TEXT_KEYS = {
    *("title", "description", "because", "reason", "note", "warn", "refuse", "cure", "missing"),
    *("source", "reference", "printed", "where"),
}
OF_PLUGINS = (
    "the worst sum over the piles",
    "where the worst sum over the piles + background falls to limit for good",
    "the speed, direction and point that give the greatest sum",
    "the sum of the piles",
    (
        "The wind is {amount} from {bearing}°, and the point is {low} m east and {high} m north of"
        " the site's centre."
    ),
    "worst wind at {amount}",
    "all piles at {amount}",
    "pile {number} at {amount}",
    "pile {number} at {amount}, dispersion",
    "ggo/dispersion, {low} m downwind and {high} m aside",
)
CONTEXTS = {"_": None, "plural": None, "said": STORED}  # of each function's texts


def _in_python(path):
    """Babel's own extractor misses a call inside an f-string."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        name = isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2]
        if name in CONTEXTS and node.args and isinstance(first := node.args[0], ast.Constant):
            yield (
                CONTEXTS[name],
                (first.value, node.args[1].value) if name == "plural" else first.value,
            )


def _in_template(path):
    calls = {"_": None, "plural": (1, 2)}
    found = extract.extract_from_file(
        "jinja2.ext:babel_extract", path, calls, options={"silent": "false"}
    )
    return ((None, message) for _, message, *_ in found)


def interface_messages():
    for folder in ("engine", "web"):
        for pattern, read in (("*.py", _in_python), ("*.html", _in_template)):
            for path in sorted((ROOT / folder).rglob(pattern)):
                yield from read(path)


def _texts(part, key, language):
    if key == "title" and isinstance(part, dict):
        yield from [] if language in part else [part["en"]]
    elif key == "basis":
        for one in part.values():
            yield f"as {one['as']}" + (f" ({one['note']})" if "note" in one else "")
    elif key == "sources":
        yield from (*part, *part.values())
    elif key == "columns":
        for name, one in part.items():
            yield from [] if isinstance(one, dict) and "title" in one else [name]
            yield from _texts(one, None, language)
    elif key == "examples":  # only a discrepancy is shown
        for one in part:
            for expected in (
                one for one in one.get("expect", {}).values() if isinstance(one, dict)
            ):
                yield from filter(
                    None,
                    [
                        expected.get("because"),
                        *(one.get(key) for key in ("title", "source") if "printed" in expected),
                    ],
                )
    elif isinstance(part, dict | list):
        for inner, one in part.items() if isinstance(part, dict) else enumerate(part):
            yield from _texts(one, inner, language)
    elif key in TEXT_KEYS and isinstance(part, str):
        yield part


def ruleset_messages(language):
    for path in sorted((ROOT / "rulesets").glob("*/*.yaml")):
        document = yaml.load(path.read_text("utf-8"), yaml.CBaseLoader)
        for text in _texts(document, None, language):
            if re.search("[a-z]{3}|It is", text):
                yield None, " ".join(text.split())
    yield from ((None, text) for text in OF_PLUGINS)


def catalogues(language):
    """Each file, with the context and the text of all that it must have."""
    return {
        ROOT / f"engine/burnbook/translation/{language}.po": dict.fromkeys(interface_messages()),
        ROOT / f"rulesets/{language}.po": dict.fromkeys(ruleset_messages(language)),
    }


def read(path):
    with path.open("rb") as stream:
        return pofile.read_po(stream)


def update(language):
    for path, wanted in catalogues(language).items():
        old = read(path) if path.exists() else Catalog()
        new = Catalog(
            language, header_comment="# Model-translated.", project="Burnbook", fuzzy=False
        )
        for context, message in sorted(wanted, key=lambda one: isinstance(one[1], str)):
            known = old.get(message, context)
            new.add(message, known.string if known else "", context=context).flags.clear()
        headers = [
            one
            for one in new.mime_headers
            if one[0] in ("Language", "Plural-Forms", "Content-Type")
        ]
        head = "".join(f'"{key}: {value}\\n"\n' for key, value in headers)
        with path.open("wb") as stream:
            stream.write(f'# Model-translated.\nmsgid ""\nmsgstr ""\n{head}\n'.encode())
            pofile.write_po(stream, new, width=0, omit_header=True)
        print(
            path.relative_to(ROOT),
            sum(
                not all([one.string] if isinstance(one.string, str) else one.string)
                for one in new
                if one.id
            ),
            "to translate",
        )


if __name__ == "__main__":
    for code in LANGUAGES.keys() - {"en"}:
        update(code)
