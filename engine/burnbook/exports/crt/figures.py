"""The sums of one row of a table, and the cells that follow from them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from burnbook.errors import InputError, Location, Problem
from burnbook.knowledge.documents.yaml_files import read_document
from burnbook.knowledge.graph import Activity
from burnbook.language.units import conversion
from burnbook.language.values import HIDING_KEYS, NOTATION_KEYS, notation_key
from burnbook.runs.review.dossier import Dossier

UNITS = {"area": "ha"}  # of the sums; any other is a mass in kg
MEASURES = ("area", "mass", "fuel")


@cache
def layout() -> dict[str, Any]:
    with as_file(files(__package__) / "crt.yaml") as path:
        return read_document(Path(path), [])


def crt_code(dossier: Dossier) -> str:
    written = dossier.graph.codes.get("crt", "")
    for code in layout()["tables"]:
        if code.replace(".", "").casefold() == written.replace(".", "").casefold():
            return str(code)
    message = f"{dossier.graph.name} has no CRT code of {' or '.join(layout()['tables'])}"
    where = Location(str(dossier.run.folder))
    raise InputError(Problem("no-crt-code", message, "Report it as html or xlsx.", where))


def gases_of(table: Mapping[str, Any]) -> list[str]:
    shown = {about.get("is") for about in table["columns"].values()}
    return [name for name in layout()["outputs"] if name in shown]


def is_burnt(table: Mapping[str, Any], measure: Activity) -> bool:
    """The activity of a method for crops may as well be the harvest."""
    text = f"{measure.name} {measure.title}".casefold()
    return any(word in text for word in table.get("burnt", [""]))


@dataclass(frozen=True)
class Figure:
    value: float | None = None
    keys: frozenset[str] = frozenset()  # of the parts that have no number
    lacks: bool = False  # some activity that the other figures of its row cover

    def __add__(self, other: "Figure") -> "Figure":
        numbers = [one.value for one in (self, other) if one.value is not None]
        return Figure(
            sum(numbers) if numbers else None, self.keys | other.keys, self.lacks or other.lacks
        )

    @property
    def is_partial(self) -> bool:
        return self.value is not None and self.lacks

    @property
    def notation(self) -> str:
        return "NE" if self.is_partial else ",".join(sorted(self.keys)) or "NE"


@dataclass
class Sums:
    figures: dict[str, Figure] = field(default_factory=dict)
    is_filled: bool = False
    has_rejects: bool = False  # its source has, in this year

    def __getitem__(self, name: str) -> Figure:
        return self.figures.get(name, Figure())

    def __add__(self, other: "Sums") -> "Sums":
        names = dict.fromkeys([*self.figures, *other.figures])
        figures = {name: self[name] + other[name] for name in names}
        return Sums(
            figures, self.is_filled or other.is_filled, self.has_rejects or other.has_rejects
        )

    @staticmethod
    def keyed(key: str) -> "Sums":
        return Sums(
            dict.fromkeys((*MEASURES, *layout()["outputs"]), Figure(None, frozenset([key])))
        )

    def partial(self, table: Mapping[str, Any]) -> list[str]:
        return [name for name in gases_of(table) if self[name].is_partial]


def cells_of(
    sums: Sums, table: Mapping[str, Any], columns: Iterable[str]
) -> dict[str, float | str]:
    options = table.get("activity", {})
    whole = (name for name in options if sums[name].value is not None and not sums[name].is_partial)
    has_number = any(sums[name].value is not None for name in options)
    chosen = next(whole, None if has_number else next(iter(options), None))
    return {column: _cell(sums, table["columns"][column], chosen, options) for column in columns}


def _cell(
    sums: Sums, about: Mapping[str, Any], activity: str | None, options: Mapping[str, Any]
) -> float | str:
    if activity is None and ("says" in about or "activity" in (about.get("is"), about.get("per"))):
        return "NA"  # its parts have different measures
    if "says" in about:
        return str(options[activity or ""][about["says"]])
    top, under = (
        str(activity if one == "activity" else one) for one in (about["is"], about.get("per"))
    )
    unit = about.get("unit") or options[top]["unit"]
    if (value := sums[top].value) is None or (top in MEASURES and sums[top].is_partial):
        return sums[top].notation
    if "per" not in about:
        return conversion(UNITS.get(top, "kg"), unit)(value)
    is_unequal = sums[top].is_partial and sums[under].keys.isdisjoint(HIDING_KEYS)
    if not (divisor := sums[under].value) or sums[under].is_partial or is_unequal:
        return sums[under].notation if divisor is None else "NA"
    unit += f"/{options[under]['unit']}" if about["per"] == "activity" else ""
    return conversion(f"kg/{UNITS.get(under, 'kg')}", unit)(value / divisor)


def sums_in(cells: Mapping[str, Any], table: Mapping[str, Any]) -> Sums:
    """What a row of a country's own workbook holds already. `cells` are by column."""
    sums, columns = Sums(), table["columns"]
    said = {str(cells.get(column, "")).strip() for column in columns if "says" in columns[column]}
    for column, about in columns.items():
        if (cell := cells.get(column)) is None or "is" not in about or "per" in about:
            continue
        options = table["activity"] if about["is"] == "activity" else {about["is"]: about}
        for name, own in options.items():
            if not isinstance(cell, int | float):
                keys = {
                    key for key in NOTATION_KEYS if notation_key(str(cell)) and key in str(cell)
                }
                sums.figures[name] = Figure(None, frozenset(keys))
            elif about["is"] != "activity" or own["printed_unit"] in said:
                sums.figures[name] = Figure(conversion(own["unit"], UNITS.get(name, "kg"))(cell))
            else:
                sums.figures[name] = Figure(None, frozenset(["NE"]), lacks=True)
    return sums
