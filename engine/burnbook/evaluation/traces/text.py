"""A finished trace as a tree to read."""

from collections.abc import Iterator

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.language.values import format_number, format_value
from burnbook.translation import _, localised, translated, unit_symbols
from burnbook.types.results import (
    ChangeData,
    ConditionData,
    ErratumData,
    FigureData,
    OriginData,
    TraceData,
    TraceStepData,
)


def _amount(value: float | bool | str, unit: str | None, *, grouped: bool = False) -> str:
    if isinstance(value, bool):
        return _("true") if value else _("false")
    text = format_value(value, unit and unit_symbols(unit), grouped=grouped)
    return text if isinstance(value, str) else localised(text)


def _range(ends: list[float], *, grouped: bool = False) -> str:
    low, high = (localised(format_number(end, grouped=grouped)) for end in ends)
    return _("{low} to {high}", low=low, high=high)


def value_text(entry: FigureData) -> str:
    if (value := entry["value"]) is None:
        return str(entry["notation"])
    return _amount(value, entry.get("unit"), grouped=entry.get("unit") != "1")


def _formula_lines(entry: TraceStepData) -> Iterator[str]:
    """Formulas keep the spelling of the rules in every language."""
    value, unit = entry["value"], entry.get("unit")
    results = [
        entry["notation"] if value is None else format_value(value, unit, grouped=grouped)
        for grouped in (unit != "1", False)
    ]
    if entry.get("substituted", "") != entry.get("formula", "") or (
        "formula" in entry and entry["formula"] != results[0]
    ):
        yield f"= {translated(entry['formula']) if ' ' in entry['formula'] else entry['formula']}"
        if entry["substituted"] not in (entry["formula"], results[1]):
            yield f"= {entry['substituted']}"


def detail_lines(entry: TraceStepData) -> Iterator[str]:
    """All that an entry says of itself, besides its name and value."""
    yield from _formula_lines(entry)
    if units := entry.get("in_units"):
        pairs = (_("{name} in {unit}", name=name, unit=unit) for name, unit in units.items())
        yield _("empirical, with {units}", units=", ".join(pairs))
    if choice := entry.get("choice"):
        yield from map(_condition_text, choice["conditions"])
        if choice["because"] != entry.get("reason"):
            yield _("because: {text}", text=translated(choice["because"]))
    if "reason" in entry:
        yield _("reason: {text}", text=translated(entry["reason"]))
    if "surveys" in entry:
        yield surveys_text(entry)
    if "interval" in entry:
        yield f"{_('95 % interval')}: {_range(entry['interval'], grouped=True)}"
    if "sd" in entry:
        yield _("standard deviation: {value}", value=_amount(entry["sd"], None, grouped=True))
    if "source" in entry:
        parts = [translated(entry["source"])]
        if "reference" in entry:
            parts.append(_("after {reference}", reference=translated(entry["reference"])))
        if "rating" in entry:
            parts.append(_("rated {rating}", rating=entry["rating"]))
        yield _("source: {text}", text=", ".join(parts))
    if "place" in entry:
        yield _("from {place}", place=entry["place"])
    if origin := entry.get("origin"):
        yield origin_text(origin)
    if "note" in entry:
        yield _("note: {text}", text=translated(entry["note"]))
    if erratum := entry.get("erratum"):
        yield erratum_text(erratum)
    if change := entry.get("change"):
        yield from change_lines(change)
    for other in entry.get("not_applied", ()):
        yield _("not changed here: the pack {pack} applies where {applies}", **other)
    for plugin in entry.get("plugins", ()):
        yield _("computed by the plugin {name} {version}", **plugin)
    for warning in entry.get("warnings", ()):
        yield _("warning: {text}", text=translated(warning))


def surveys_text(entry: FigureData) -> str:
    *earlier, last = (
        f"{one['year']} ({_amount(one['value'], entry.get('unit'))})" for one in entry["surveys"]
    )
    if not earlier:
        return _("from the survey of {year}", year=last)
    return _("from the surveys of {years} and {year}", years=", ".join(earlier), year=last)


def origin_text(origin: OriginData) -> str:
    if "column" not in origin:
        return translated(origin["place"])
    text = _("from {place}, column {name}", place=origin["place"], name=origin["column"])
    parts = [text + (f": {origin['text']}" if "text" in origin else "")]
    if origin.get("unit", "1") != "1":
        parts.append(_("read in {unit}", unit=unit_symbols(origin["unit"])))
    if "share" in origin:
        parts.append(_("times {share}", share=translated(origin["share"])))
    return ", ".join(parts)


def change_lines(change: ChangeData) -> Iterator[str]:
    place = " " + _("in {ruleset}", ruleset=change["ruleset"]) if "ruleset" in change else ""
    text = (
        _("changed{place} by the pack {pack}", place=place, pack=change["pack"])
        if "default" in change
        else _("added{place} by the pack {pack}", place=place, pack=change["pack"])
    )
    if "applies" in change:
        text += f" {_('where')} {change['applies']}"
    if "overrides" in change:
        text += ", " + _("over {packs}", packs=f" {_('and')} ".join(change["overrides"]))
    yield f"{text}: {translated(change['reason'])}"
    if default := change.get("default"):
        said = default.get("formula") or f"{figure_text(default)}, {translated(default['source'])}"
        yield _("default: {text}", text=said)


def figure_text(cell: FigureData) -> str:
    """A cell's value with its spread."""
    if len(cell.get("surveys", ())) > 1:
        return _("by year, {surveys}", surveys=surveys_text(cell))
    if "interval" in cell:
        return f"{value_text(cell)} ({_range(cell['interval'])})"
    return value_text(cell) + (f" (± {_amount(cell['sd'], None)})" if "sd" in cell else "")


def erratum_text(erratum: ErratumData) -> str:
    kind = _("erratum, doubtful") if erratum.get("doubtful") else _("erratum")
    printed = _("printed {text}.", text=translated(erratum["printed"]))
    return f"{kind}: {printed} {translated(erratum['note'])}"


def _condition_text(condition: ConditionData) -> str:
    holds, numbers = condition["holds"], condition["substituted"]
    shown = "" if numbers in (condition["formula"], str(holds).lower()) else f" → {numbers}"
    verdict = _("undecided") if holds is None else _amount(holds, None)
    return f"{_('if')} {condition['formula']}{shown} → {verdict}"


class Tree:
    def __init__(self, data: TraceData) -> None:
        self.data = data
        self.shown: set[str] = set()

    def lines(self, outputs: tuple[str, ...]) -> Iterator[str]:
        known = self.data["outputs"]
        roots: dict[str, list[str]] = {}
        for name in outputs or known:
            if name not in known:
                message = f"{self.data['method']} has no output {quoted(name)}"
                raise InputError(
                    Problem("unknown-output", message, suggest(name, known, "Its outputs"))
                )
            roots.setdefault(known[name], []).append(name)
        for label, names in roots.items():
            yield from self.branch(label, ", ".join(names), "", "")
            yield ""
        for check in self.data["checks"]:
            if not outputs or check["holds"]:
                message = translated(check["message"])
                unsaid = _("otherwise it would say: {text}", text=message)
                yield _("check: {text}", text=_condition_text(check))
                yield f"   {message if check['holds'] else unsaid}"
                yield from self.children(check.get("uses", []), "")
                yield ""
        for name, citation in self.data["sources"].items():
            yield f"{translated(name)}: {translated(citation)}"

    def branch(self, label: str, heading: str, stem: str, indent: str) -> Iterator[str]:
        entry = self.data["steps"][label]
        mark = {"input": _("given"), "default": _("default")}.get(entry["kind"])
        line = f"{stem}{heading} = {value_text(entry)}" + f"  ({mark})" * bool(mark)
        details, uses = list(detail_lines(entry)), entry.get("uses", [])
        if label in self.shown and (details or uses):
            yield f"{line}  ({_('see above')})"
            return
        self.shown.add(label)
        yield line
        yield from (f"{indent}{'│' if uses else ' '}  {detail}" for detail in details)
        yield from self.children(uses, indent)

    def children(self, labels: list[str], indent: str) -> Iterator[str]:
        for count, label in enumerate(labels, 1):
            stem, rail = ("└─ ", "   ") if count == len(labels) else ("├─ ", "│  ")
            yield from self.branch(label, label, indent + stem, indent + rail)
