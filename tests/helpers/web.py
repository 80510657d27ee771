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
    """A response's text, its elements, and what its POST form would send."""

    def __init__(self, response, status=200):
        super().__init__()
        self.pieces, self.elements, self.form = [], [], MultiDict()
        self.posting, self.field = False, None
        self.address = response.request.path
        self.feed(response.text)
        self.text = " ".join("".join(self.pieces).split())
        assert response.status_code == status, self.text

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, attributes := dict(attributes)))
        if tag == "form":
            self.posting = attributes.get("method") == "post"
        elif self.posting and tag == "input" and attributes.get("type") != "file":
            if attributes.get("type") != "checkbox" or "checked" in attributes:
                self.form.add(attributes["name"], attributes.get("value", ""))
        elif self.posting and tag in ("select", "textarea"):
            self.form[attributes["name"]], self.field = "", (tag, attributes["name"])
        elif self.field and tag == "option" and "selected" in attributes:
            self.form[self.field[1]] = attributes.get("value", "")

    def handle_endtag(self, tag):
        self.field = None if tag in ("select", "textarea") else self.field
        self.pieces.append(" " * (tag in ("td", "th", "div", "p", "li")))

    def handle_data(self, data):
        self.pieces.append(data)
        if self.field and self.field[0] == "textarea":
            self.form[self.field[1]] += data

    def all(self, tag, attribute):
        return [
            found[attribute] for name, found in self.elements if name == tag and attribute in found
        ]

    def submit(self, client, fields, status=200):
        form = self.form.copy()
        for name, value in fields.items():
            form.setlist(name, value if isinstance(value, list) else [value])
        return Page(client.post(self.address, data=form, follow_redirects=True), status)


def upload(client, content=FIRES, method="emep-11b/tier2", name="fires.csv", **fields):
    fields |= {"file": file(content, name), "method": method}
    return Page(client.get("/upload")).submit(client, fields)
