"""The zip that holds an xlsx, xlsb or ods workbook."""

import copy
import posixpath
import sys
import zipfile
from collections.abc import Collection, Iterator
from typing import NoReturn
from urllib.parse import unquote
from xml.etree import ElementTree

from burnbook import limits
from burnbook.activity.formats.content import Content
from burnbook.activity.formats.grid import refuse
from burnbook.errors import Location

_PIECE_BYTES = 4 << 20


class Package:
    def __init__(self, content: Content, file: str) -> None:
        self.content, self.file = content, file
        with content.open("rb") as stream:
            parts = zipfile.ZipFile(stream).infolist()
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        self._sizes = {name: part.file_size for name, part in self._parts.items()}
        self._check_size()

    def __contains__(self, name: str) -> bool:
        return name in self._parts

    def pieces(self, name: str) -> Iterator[bytes]:
        """A part to its true end, which is how far calamine reads, whatever size it claims."""
        part, size = copy.copy(self._parts[name]), 0
        part.file_size = sys.maxsize
        with self.content.open("rb") as packed, zipfile.ZipFile(packed).open(part) as stream:
            while piece := stream.read(_PIECE_BYTES):
                if (size := size + len(piece)) > self._sizes[name]:
                    self._sizes[name] = size
                    self._check_size()
                yield piece

    def read(self, name: str) -> bytes:
        return b"".join(self.pieces(name)) if name in self else b""

    def measure(self, *, but: Collection[str]) -> None:
        """Hold to the limit the parts that calamine may read as it opens the workbook."""
        for name in self._parts:
            if name.endswith((".xml", ".bin", ".rels")) and name not in but:
                for _ in self.pieces(name):
                    pass

    def elements(self, name: str, tag: str) -> list[ElementTree.Element]:
        """Under any namespace, as Strict OOXML has its own."""
        xml = self.read(name).lstrip()
        return ElementTree.fromstring(xml).findall(f".//{{*}}{tag}") if xml else []

    def relations(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by its id."""
        folder, base = posixpath.split(name)
        found = {}
        for one in self.elements(posixpath.join(folder, "_rels", f"{base}.rels"), "Relationship"):
            path = posixpath.normpath(posixpath.join(folder, one.get("Target", "")))
            path = path.lstrip("/").lower()
            kind = one.get("Type", "").rpartition("/")[2]
            found[one.get("Id", "")] = kind, path if path in self else unquote(path).lower()
        return found

    def main_part(self) -> str:
        named = dict(self.relations("").values()).get("officeDocument", "")
        for name in (named, "xl/workbook.xml", "xl/workbook.bin"):
            if name in self and not name.startswith(("word/", "ppt/", "visio/")):
                return name
        refuse_document(self.file)

    def _check_size(self) -> None:
        if sum(self._sizes.values()) > limits.UNPACKED_WORKBOOK_BYTES:
            refuse_size(Location(self.file))


def refuse_size(where: Location) -> NoReturn:
    message = f"the workbook unpacks to over {limits.UNPACKED_WORKBOOK_BYTES:,} bytes"
    refuse("limit", message, "Save the sheet as CSV.", where)


def refuse_document(file: str) -> NoReturn:
    cure = "Export the table as CSV or xlsx."
    refuse("unknown-format", "this is a document, not a workbook", cure, Location(file))


def refuse_password(file: str) -> NoReturn:
    cure = "Open it in a spreadsheet, and save it without one."
    refuse("damaged-file", "this workbook is protected by a password", cure, Location(file))
