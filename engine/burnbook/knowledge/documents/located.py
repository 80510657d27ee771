"""Keys and values that know where in their file they stand."""

import re
from collections.abc import Mapping as AnyMapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any, NoReturn

from burnbook import limits
from burnbook.errors import Location, Problem, RulesetError, quoted


class Mapping(dict[str, Any]):
    """A mapping that knows where it and each of its keys stand."""

    def __init__(self, location: Location) -> None:
        super().__init__()
        self.location = location
        self.places: dict[str, Location] = {}
        self.content = b""  # of its file, for the top mapping

    def at(self, key: str) -> Location:
        return self.places.get(key, self.location)

    def put(self, key: str, value: Any, location: Location) -> None:
        self[key] = value
        self.places[key] = location


class Sequence(list[Any]):
    """A list that knows where it and each of its items stand."""

    def __init__(self, location: Location) -> None:
        super().__init__()
        self.location = location
        self.places: list[Location] = []

    def at(self, index: int) -> Location:
        return self.places[index]

    def put(self, value: Any, location: Location) -> None:
        self.append(value)
        self.places.append(location)


def located(data: Any, where: Location | None = None) -> Any:
    """Plain data in the form of a document, all of it at one place."""
    where = where or Location()
    if isinstance(data, AnyMapping):
        mapping = Mapping(where)
        mapping.update({str(key): located(value, where) for key, value in data.items()})
        return mapping
    if isinstance(data, list | tuple):
        sequence = Sequence(where)
        for item in data:
            sequence.put(located(item, where), where)
        return sequence
    return data if type(data) in (str, int, float, bool, type(None)) else _plain(data)


def _plain(value: Any) -> Any:
    """A number of NumPy or a date, say, as YAML would have given it."""
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value if isinstance(value, Fraction) else str(value))
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str | PathLike):
        return str(value)
    return located(value.item()) if getattr(value, "shape", None) == () else value


def from_data(data: AnyMapping[str, Any], kind: str) -> Mapping:
    """A ruleset or a pack that is given as a dict, as if it were a file named after it."""
    name = re.sub(r"[^\w-]", "_", str(data.get(kind)))[:80]
    document: Mapping = located(data, Location(f"{name}.yaml"))
    return document


def read_bytes(path: Path) -> bytes:
    where = Location(str(path))
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.YAML_BYTES + 1)
    except OSError as error:
        refuse("unreadable-file", f"cannot be read: {error.strerror}", "Check the path.", where)
    if len(data) > limits.YAML_BYTES:
        refuse("limit", f"the file is over {limits.YAML_BYTES:,} bytes", "Split it.", where)
    return data


def duplicate_key(key: str, second: Location, first: Location) -> Problem:
    earlier = f"line {first.line}" if first.file == second.file else str(first)
    if not earlier:
        message = f"{quoted(key)} is an input that every method has already"
        return Problem("duplicate-key", message, "Remove it, or rename it.", second)
    message = f"{quoted(key)} is given twice; the first is at {earlier}"
    return Problem("duplicate-key", message, "Remove or rename one of them.", second)


def refuse(code: str, message: str, cure: str, where: Location) -> NoReturn:
    raise RulesetError(Problem(code, message, cure, where))
