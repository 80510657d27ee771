"""A real server on loopback, and a test client that fills in forms as a browser would."""

import io
import re
import subprocess
import sys
from contextlib import contextmanager
from html.parser import HTMLParser

from werkzeug.datastructures import MultiDict

# Illustrative figures.
FIRES = "Year,Biome,Burnt area (ha)\n2020,boreal,100\n2020,temperate,50\n2021,boreal,200\n"
PACK = {
    "format": 1,
    "pack": "national",
    "changes": [
        {
            "ruleset": "emep-11b",
            "table": "biomes",
            "row": "boreal",
            "set": {"biomass": "50 kg/m2"},
            "source": "Illustrative inventory",
            "reason": "Illustrative.",
        }
    ],
}


@contextmanager
def serving(workspace, *flags):
    command = [sys.executable, "-m", "burnbook", "serve", "--port", "0", "--workspace", workspace]
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0].rstrip("/")
        finally:
            server.terminate()


def file(content, name="fires.csv"):
    return io.BytesIO(content.encode() if isinstance(content, str) else content), name


class Page(HTMLParser):
    """A response's text, its elements, and what its POST forms would send.

    `form` is the first of those, and `plain` the text without what is shown only on request.
    """

    def __init__(self, response, status=200):
        super().__init__()
        self.pieces, self.elements, self.forms = [], [], []
        self.posting, self.field, self.within_code = None, None, []
        self.address = response.request.path
        self.feed(response.text)
        self.text = " ".join("".join(piece for piece, _ in self.pieces).split())
        self.plain = " ".join(
            "".join(piece for piece, is_code in self.pieces if not is_code).split()
        )
        self.form = self.forms[0][1] if self.forms else MultiDict()
        assert response.status_code == status, self.text

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, attributes := dict(attributes)))
        if self.within_code[:1] == [tag] or (
            not self.within_code and "code" in attributes.get("class", "").split()
        ):
            self.within_code.append(tag)
        form = self.posting
        if tag == "form":
            self.posting = MultiDict() if attributes.get("method") == "post" else None
            self.forms += [(attributes.get("action", ""), self.posting)] * (
                self.posting is not None
            )
        elif form is None:
            return
        elif "formaction" in attributes:
            self.forms.append((attributes["formaction"], form))
        elif tag == "input" and attributes.get("type") != "file":
            if attributes.get("type") != "checkbox" or "checked" in attributes:
                form.add(attributes["name"], attributes.get("value", ""))
        elif tag == "select":
            self.field = attributes["name"], form.getlist(attributes["name"]), []
        elif self.field and tag == "option" and ("selected" in attributes or not self.field[2]):
            self.field[2].append(attributes.get("value", ""))
            form.setlist(self.field[0], [*self.field[1], self.field[2][-1]])

    def handle_endtag(self, tag):
        self.field = None if tag == "select" else self.field
        if self.within_code[:1] == [tag]:
            self.within_code.pop()
        self.pieces.append(
            (" " * (tag in ("td", "th", "div", "p", "li", "dt", "dd", "option")), False)
        )

    def handle_data(self, data):
        self.pieces.append((data, bool(self.within_code)))

    def press(self, client, ending, status=200, **fields):
        """Send the form whose address ends so."""
        address, form = next(one for one in self.forms if one[0].endswith(ending))
        return Page(client.post(address, data={**form, **fields}, follow_redirects=True), status)

    def all(self, tag, attribute):
        return [
            found[attribute] for name, found in self.elements if name == tag and attribute in found
        ]

    def submit(self, client, fields, status=200):
        form = self.form.copy()
        for name, value in fields.items():
            form.poplist(name)
            form.update([(name, one) for one in (value if isinstance(value, list) else [value])])
        return Page(client.post(self.address, data=form, follow_redirects=True), status)


def upload(client, content=FIRES, method="emep-11b/tier2", name="fires.csv", **fields):
    fields |= {"file": file(content, name), "method": method}
    return Page(client.get("/upload")).submit(client, fields)
