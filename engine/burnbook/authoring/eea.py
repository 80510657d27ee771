"""One chapter of the EEA's emission factor database, as a ruleset."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from burnbook.authoring.eea_units import Basis, Inexpressible, read_unit
from burnbook.authoring.sheets import SheetRow, read_rows
from burnbook.errors import InputError, Location, Problem, quoted, suggest
from burnbook.knowledge.documents.schemas import FORMAT
from burnbook.knowledge.rulesets.context import EVERY_METHOD
from burnbook.knowledge.rulesets.sanity import NESTED_SIZES
from burnbook.language.parser import KEYWORDS
from burnbook.language.units import conversion
from burnbook.language.values import NOTATION_KEYS, split_quantity
from burnbook.types.rules import Document

_NEEDED = ("nfr", "sector", "table", "type", "pollutant", "value", "unit", "ci lower", "ci upper")
_DESCRIPTORS = ("technology", "fuel", "abatement", "region", "sector", "table")
_SHORT_NAMES = {
    "Benzo(a)pyrene": "BaP",
    "Benzo(b)fluoranthene": "BbF",
    "Benzo(k)fluoranthene": "BkF",
    "Indeno(1,2,3-cd)pyrene": "IcdP",
    "PCB": "PCBs",
}
_NOT_EMITTED = ("fuel consumption", "fuel use for lto")
_RESERVED = {"technology", "pollutants", *KEYWORDS, *EVERY_METHOD}


@dataclass(frozen=True)
class Factor:
    row: SheetRow
    tier: str
    setting: tuple[str, ...]  # its cells under _DESCRIPTORS
    pollutant: str
    basis: Basis
    cell: Document


@dataclass
class Chapter:
    name: str
    document: Document | None  # None if no row can be expressed
    factors: int
    skipped: list[Problem] = field(default_factory=list)


def read_database(path: Path) -> dict[str, list[SheetRow]]:
    chapters: dict[str, list[SheetRow]] = {}
    for row in read_rows(path, _NEEDED, "an export of the EEA's database"):
        chapters.setdefault(row.cells.get("nfr", ""), []).append(row)
    return chapters


def find_chapter(chapters: dict[str, list[SheetRow]], code: str, path: Path) -> str:
    """The code as the database spells it: 11B is 11.B."""
    alike = [
        one for one in chapters if one.replace(".", "").lower() == code.replace(".", "").lower()
    ]
    if code in chapters or len(alike) == 1:
        return code if code in chapters else alike[0]
    cure = suggest(code, alike or sorted(chapters), "Its codes")
    raise InputError(
        Problem("unknown-name", f"there is no NFR code {quoted(code)}", cure, Location(str(path)))
    )


def import_chapter(code: str, rows: list[SheetRow]) -> Chapter:
    skipped: dict[int, Problem] = {}

    def skip(row: SheetRow, reason: str) -> None:
        what = ", ".join(filter(None, (row.cells.get("table"), row.cells.get("pollutant"))))
        skipped[row.line] = Problem("not-imported", f"{what}: {reason}", location=row.at())

    factors = []
    for row in rows:
        try:
            factors.append(_factor(row))
        except Inexpressible as reason:
            skip(row, str(reason))
    places = Counter((one.tier, one.setting, one.pollutant) for one in factors)
    for one in factors:
        if places[one.tier, one.setting, one.pollutant] > 1:
            skip(one.row, "several rows give this pollutant for the same technology")
        elif one.basis.is_share and (
            one.basis.description == one.pollutant
            or places[one.tier, one.setting, one.basis.description] != 1
        ):
            skip(
                one.row, f"it is a share of {one.basis.description}, which its table does not give"
            )
    factors = [one for one in factors if one.row.line not in skipped]
    name = f"eea-{_slug(code.replace('.', ''), '-')}"
    document = _ruleset(name, code, factors) if factors else None
    return Chapter(name, document, len(factors), [skipped[line] for line in sorted(skipped)])


def _factor(row: SheetRow) -> Factor:
    cells = row.cells
    tier = re.fullmatch(r"Tier (\d) Emission Factor", cells.get("type", ""), re.IGNORECASE)
    pollutant = _SHORT_NAMES.get(cells.get("pollutant", ""), cells.get("pollutant", ""))
    if not tier or pollutant.lower() in _NOT_EMITTED:
        raise Inexpressible(
            f"it is no emission factor, but {cells.get('pollutant') if tier else cells.get('type')}"
        )
    if not re.fullmatch(r"[\w ./()+-]+", pollutant):
        raise Inexpressible("it names no usable pollutant")
    unit, basis = read_unit(cells.get("unit", ""), pollutant)
    setting = tuple("" if cells.get(name, "NA") == "NA" else cells[name] for name in _DESCRIPTORS)
    table = cells.get("table", "").replace("_", " ")
    cell = _figure(cells, unit) | {"source": f"database {table}".strip()}
    if "reference" in cells:
        cell["reference"] = cells["reference"]
    return Factor(row, f"tier{tier[1]}", setting, pollutant, basis, cell)


def _figure(cells: dict[str, str], unit: str) -> Document:
    printed = cells.get("value", "")
    if printed in NOTATION_KEYS and printed != "NA":  # the export also writes NA for an empty cell
        return {"notation": printed, "reason": f"The database gives {printed}."}
    value, low, high = (_number(cells.get(name, "")) for name in ("value", "ci lower", "ci upper"))
    if value is None or value < 0:
        raise Inexpressible(f"its value is {quoted(printed)}" if printed else "it has no value")
    cell: Document = {"value": value, "unit": unit}
    bounds = f"{cells.get('ci lower', 'nothing')} to {cells.get('ci upper', 'nothing')}"
    if low is not None and high is not None and low <= value <= high:
        cell["interval"] = [low, high]
    elif cells.keys() & {"ci lower", "ci upper"}:
        note = "That is not an interval round the value, so the value is kept without one."
        cell["erratum"] = {"printed": f"{printed}, from {bounds}", "note": note, "doubtful": True}
    return cell


def _number(text: str) -> float | None:
    parts = split_quantity(text)
    return parts[0] if parts and not parts[1] and abs(parts[0]) < float("inf") else None


def _slug(text: str, joiner: str = "_") -> str:
    return re.sub(r"[^a-z0-9]+", joiner, text.lower()).strip(joiner)


def _unique(wanted: str, taken: set[str]) -> str:
    name = wanted
    while name in taken:
        name = f"{wanted}_{len(taken)}" if name == wanted else f"{name}_"
    taken.add(name)
    return name


def _ruleset(name: str, code: str, factors: list[Factor]) -> Document:
    taken, names = set(_RESERVED), {}
    for basis in dict.fromkeys(one.basis for one in factors):
        slug = _slug(basis.description)
        names[basis] = _unique(slug if slug[:1].isalpha() else f"activity_{slug}", taken)
    tables: Document = {"pollutants": {"rows": {one.pollutant: {} for one in factors}}}
    methods = {
        tier: _method(tier, [one for one in factors if one.tier == tier], names, tables)
        for tier in sorted({one.tier for one in factors})
    }
    return {
        "format": FORMAT,
        "ruleset": name,
        "title": Counter(one.row.cells.get("sector", code) for one in factors).most_common(1)[0][0],
        "codes": {"nfr": code.replace(".", "")},
        "sources": {
            "database": (
                f"European Environment Agency, EMEP/EEA emission factor database, NFR {code}"
            )
        },
        "methods": methods,
        "activity": [
            {"of": name, "title": one.description, "unit": one.unit}
            for one, name in names.items()
            if not one.is_share
        ],
        "tables": tables,
    }


def _method(
    tier: str, factors: list[Factor], names: dict[Basis, str], tables: Document
) -> Document:
    classes = _classes(list(dict.fromkeys(one.setting for one in factors)))
    activities = list(dict.fromkeys(one.basis for one in factors if not one.basis.is_share))
    inputs: Document = {
        names[one]: {"title": one.description, "unit": one.unit} for one in activities
    }
    method: Document = {
        "title": f"Tier {tier[-1]}",
        "source": "database, as activity × factor",
        "inputs": inputs,
    }
    if len(activities) > 1:
        for name in inputs:
            inputs[name]["default"] = {
                "notation": "NE",
                "reason": f"The factor is per {name}, which is not given.",
            }
        test = " or ".join(f"given({name})" for name in inputs)
        method["checks"] = [
            {
                "when": f"not ({test})",
                "code": "missing-input",
                "refuse": "no activity is given",
                "cure": f"Give {' or '.join(inputs)}.",
            }
        ]
    keys = ["pollutants"]
    if len(classes) > 1:
        keys.insert(0, f"{tier}_technologies")
        inputs["technology"] = {"row_of": keys[0]}
        tables[keys[0]] = {"rows": {name: {"title": title} for name, title in classes.values()}}
    cases: dict[str, dict[Basis, dict[str, str]]] = {}
    for one in _with_errata(factors):
        table = f"{tier}_{'share_of' if one.basis.is_share else 'per'}_{names[one.basis]}"
        per = (
            "%" if one.basis.is_share else "kg" if one.basis.unit == "1" else f"kg/{one.basis.unit}"
        )
        rows = tables.setdefault(table, {"keys": keys, "columns": {"factor": per}, "rows": {}})[
            "rows"
        ]
        rows[", ".join([classes[one.setting][0], one.pollutant][-len(keys) :])] = {
            "factor": one.cell
        }
        row = f"{table}[{'technology, ' * (len(keys) - 1)}'{one.pollutant}']"
        basis = f"`{one.basis.description}`" if one.basis.is_share else names[one.basis]
        because = (
            f"The factor is {'a share of' if one.basis.is_share else 'per'} "
            f"{one.basis.description}."
        )
        cases.setdefault(one.pollutant, {})[one.basis] = {
            "when": f"listed({row})",
            "because": because,
            "formula": f"{basis} * {row}.factor",
        }
    return method | {
        "outputs": [_output(name, list(some.values())) for name, some in cases.items()]
    }


def _output(name: str, cases: list[dict[str, str]]) -> Document:
    if len(cases) == 1:
        return {"name": name, "unit": "kg", "formula": cases[0]["formula"]}
    otherwise = {"because": "The database has no factor for this technology.", "notation": "NE"}
    return {"name": name, "unit": "kg", "cases": [*cases, otherwise]}


def _classes(settings: list[tuple[str, ...]]) -> dict[tuple[str, ...], tuple[str, str]]:
    """A name and a title for each setting, from the descriptors that tell them apart."""
    varying = [at for at in range(len(_DESCRIPTORS) - 1) if len({one[at] for one in settings}) > 1]
    titles = {one: "; ".join(filter(None, (one[at] for at in varying))) for one in settings}
    counts, taken = Counter(map(_slug, titles.values())), set[str]()
    for one, title in titles.items():
        if counts[_slug(title)] > 1 or not _slug(title):
            titles[one] = f"{title}; {one[-1]}".strip("; ") or "other"
    return {
        one: (_unique(_slug(titles[one])[:150], taken), titles[one]) for one in sorted(settings)
    }


def _with_errata(factors: list[Factor]) -> list[Factor]:
    """Marks a size of particle that the database gives as more than a larger size."""
    found = {
        (one.setting, one.basis, one.pollutant): one.cell for one in factors if "value" in one.cell
    }
    for one in factors:
        for smaller, larger in combinations(NESTED_SIZES, 2):
            part, whole = one.cell, found.get((one.setting, one.basis, larger))
            if (
                one.pollutant == smaller
                and whole
                and "value" in part
                and conversion(part["unit"], whole["unit"])(part["value"]) > whole["value"]
            ):
                printed = f"{part['value']:g} {part['unit']}"
                part.setdefault(
                    "erratum",
                    {
                        "printed": printed,
                        "note": f"That is more than its {larger}; it is kept.",
                        "doubtful": True,
                    },
                )
    return sorted(factors, key=lambda one: (one.setting, one.row.line))
