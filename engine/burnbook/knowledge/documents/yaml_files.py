"""YAML read safely, with YAML 1.2 scalars, line numbers and stated limits.

PyYAML only scans. Its own loaders would make `NO` false and `1e-3` text, and would drop a
duplicate key in silence.
"""

import codecs
import io
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import yaml

from burnbook import limits
from burnbook.errors import Location, Problem
from burnbook.knowledge.documents.located import (
    Mapping,
    Sequence,
    duplicate_key,
    read_bytes,
    refuse,
)
from burnbook.language.values import UNSIGNED_NUMBER

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS: dict[str, Any] = {"": None, "~": None} | {
    spelling: value
    for word, value in (("null", None), ("true", True), ("false", False))
    for spelling in (word, word.title(), word.upper())
}
_INTEGER = re.compile(r"[-+]?[0-9]{1,15}")
_CODE = re.compile(r"0[0-9]+")  # 0301 is a code, not a number
_FLOAT = re.compile(rf"[-+]?{UNSIGNED_NUMBER}")


def read_document(path: Path, problems: list[Problem]) -> Mapping:
    """The file's top mapping. Faults that allow reading on are added to `problems`."""
    file = str(path)
    builder, content = _Builder(file, problems), read_bytes(path)
    try:
        for event in yaml.parse(_decoded(content, path), Loader=_LOADER):
            builder.take(event)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        where = Location(file, mark.line + 1 if mark else None)
        if "nesting" in str(error.problem):  # the scanner looks ahead, and has its own limit
            _refuse_nesting(where)
        since = ""
        if error.context and error.context_mark and error.context_mark.line + 1 != where.line:
            since = f" ({error.context} begun on line {error.context_mark.line + 1})"
        cure = "Indent with spaces, close each bracket, and quote text that holds ': ' or '%'."
        refuse("yaml-syntax", f"not valid YAML: {error.problem}{since}", cure, where)
    except yaml.YAMLError:
        cure = "Save it as UTF-8 text."
        refuse("yaml-syntax", "the file holds control characters", cure, Location(file))
    if not isinstance(builder.root, Mapping):
        cure = "Start it with the line 'format: 1'."
        refuse("yaml-syntax", "the file holds no keys and values", cure, Location(file, 1))
    builder.root.content = content
    return builder.root


def _decoded(data: bytes, path: Path) -> str:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        where = Location(str(path), data.count(b"\n", 0, error.start) + 1)
        refuse("encoding", "the text is not UTF-8", "Save the file as UTF-8.", where)


@dataclass
class _Open:
    """A collection still being read."""

    collection: Mapping | Sequence
    anchor: str | None
    values_before: int
    key: tuple[str, Location] | None = None
    height: int = 1


class _Builder:
    def __init__(self, file: str, problems: list[Problem]) -> None:
        self.file, self.problems = file, problems
        self.root: Any = None
        self.open: list[_Open] = []
        self.anchors: dict[str, tuple[Any, int, int]] = {}  # value, its size and its height
        self.values = self.aliases = 0

    def take(self, event: Any) -> None:
        where = Location(self.file, event.start_mark.line + 1)
        if getattr(event, "tag", None):
            refuse("yaml-syntax", f"the tag {event.tag} is not allowed", "Remove it.", where)
        if isinstance(event, yaml.ScalarEvent):
            is_key = self.wants_key()
            value = event.value if is_key or event.style else _plain_scalar(event.value)
            if event.anchor:
                self.anchors[event.anchor] = value, 1, 0
            self.grow(1, 0, where)
            self.add(value, 0, where)
        elif isinstance(event, yaml.CollectionStartEvent):
            kind = Mapping if isinstance(event, yaml.MappingStartEvent) else Sequence
            self.grow(1, 1, where)
            self.open.append(_Open(kind(where), event.anchor, self.values - 1))
        elif isinstance(event, yaml.CollectionEndEvent):
            done = self.open.pop()
            if done.anchor:
                size = self.values - done.values_before
                self.anchors[done.anchor] = done.collection, size, done.height
            self.add(done.collection, done.height, done.collection.location)
        elif isinstance(event, yaml.AliasEvent):
            self.alias(str(event.anchor), where)

    def alias(self, anchor: str, where: Location) -> None:
        self.aliases += 1
        if self.aliases > limits.YAML_ALIASES:
            message = f"more than {limits.YAML_ALIASES:,} YAML aliases"
            refuse("limit", message, "Write the values out.", where)
        if anchor not in self.anchors:
            cure = f"Define &{anchor} earlier, or quote text that starts with *."
            refuse("yaml-syntax", f"the alias *{anchor} is not defined", cure, where)
        value, size, height = self.anchors[anchor]
        self.grow(size, height, where)
        self.add(value, height, where)

    def grow(self, size: int, height: int, where: Location) -> None:
        self.values += size
        if self.values > limits.YAML_VALUES:
            message = f"more than {limits.YAML_VALUES:,} values, with aliases expanded"
            refuse("limit", message, "Split the file, or use fewer aliases.", where)
        if len(self.open) + height > limits.YAML_NESTING:
            _refuse_nesting(where)

    def wants_key(self) -> bool:
        top = self.open[-1] if self.open else None
        return top is not None and isinstance(top.collection, Mapping) and top.key is None

    def add(self, value: Any, height: int, where: Location) -> None:
        if not self.open:
            if self.root is not None and value is not None:
                refuse("yaml-syntax", "a second document", "Give each its own file.", where)
            self.root = self.root if value is None else value
            return
        top = self.open[-1]
        top.height = max(top.height, height + 1)
        if isinstance(top.collection, Sequence):
            top.collection.put(value, where)
        elif top.key is None:
            if not isinstance(value, str):
                cure = "Quote text that starts with { or [."
                refuse("yaml-syntax", "a key must be plain text", cure, where)
            top.key = value, where
        else:
            (key, place), top.key = top.key, None
            if key in top.collection:
                self.problems.append(duplicate_key(key, place, top.collection.at(key)))
            else:
                top.collection.put(key, value, place)


def _plain_scalar(text: str) -> Any:
    if text in _WORDS:
        return _WORDS[text]
    if _CODE.fullmatch(text):
        return text
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) and math.isfinite(float(text)) else text


def _refuse_nesting(where: Location) -> NoReturn:
    message = f"nested more than {limits.YAML_NESTING} levels deep"
    refuse("limit", message, "Check the brackets and the indentation.", where)


class _Dumper(yaml.SafeDumper):
    """Writes what `read_document` reads back the same: text that looks like a number is quoted."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        style = None if isinstance(_plain_scalar(data), str) else "'"
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(str, _Dumper.represent_str)
_Dumper.add_representer(Mapping, _Dumper.represent_dict)
_Dumper.add_representer(Sequence, _Dumper.represent_list)


def to_yaml(data: dict[str, Any]) -> str:
    """The top level as a block, and the innermost parts each on one line."""
    node = _Dumper(io.StringIO(), default_flow_style=None, sort_keys=False).represent_data(data)
    assert isinstance(node, yaml.MappingNode)
    node.flow_style = False
    return str(yaml.serialize(node, Dumper=_Dumper, allow_unicode=True, width=100))
