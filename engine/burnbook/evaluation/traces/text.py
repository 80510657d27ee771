"""A finished trace as a tree to read."""

from collections.abc import Iterator

from burnbook.errors import InputError, Problem, quoted, suggest
from burnbook.language.values import format_number, format_value
from burnbook.types.results import (
    ChangeData,
    ConditionData,
    ErratumData,
    FigureData,
    OriginData,
    TraceData,
    TraceStepData,
)

_KIND_MARKS = {"input": "  (given)", "default": "  (default)"}


def value_text(entry: FigureData) -> str:
    if (value := entry["value"]) is None:
        return str(entry["notation"])
    return format_value(value, entry.get("unit"), grouped=entry.get("unit") != "1")


def detail_lines(entry: TraceStepData) -> Iterator[str]:
    """All that an entry says of itself, besides its name and value."""
    if entry.get("substituted", "") != entry.get("formula", "") or (
        "formula" in entry and entry["formula"] != value_text(entry)
    ):
        yield f"= {entry['formula']}"
        if entry["substituted"] not in (entry["formula"], value_text(entry).replace(",", "")):
            yield f"= {entry['substituted']}"
    if units := entry.get("in_units"):
        yield "empirical, with " + ", ".join(f"{name} in {unit}" for name, unit in units.items())
    if choice := entry.get("choice"):
        yield from map(_condition_text, choice["conditions"])
        if choice["because"] != entry.get("reason"):
            yield f"because: {choice['because']}"
    if "reason" in entry:
        yield f"reason: {entry['reason']}"
    if "surveys" in entry:
        yield surveys_text(entry)
    if "interval" in entry:
        low, high = (format_number(bound, grouped=True) for bound in entry["interval"])
        yield f"95 % interval: {low} to {high}"
    if "sd" in entry:
        yield f"standard deviation: {format_number(entry['sd'], grouped=True)}"
    if "source" in entry:
        after = f", after {entry['reference']}" if "reference" in entry else ""
        rated = f", rated {entry['rating']}" if "rating" in entry else ""
        yield f"source: {entry['source']}{after}{rated}"
    if "place" in entry:
        yield f"from {entry['place']}"
    if origin := entry.get("origin"):
        yield origin_text(origin)
    if "note" in entry:
        yield f"note: {entry['note']}"
    if erratum := entry.get("erratum"):
        yield erratum_text(erratum)
    if change := entry.get("change"):
        yield from change_lines(change)
    for other in entry.get("not_applied", ()):
        yield f"not changed here: the pack {other['pack']} applies where {other['applies']}"
    for plugin in entry.get("plugins", ()):
        yield f"computed by the plugin {plugin['name']} {plugin['version']}"
    for warning in entry.get("warnings", ()):
        yield f"warning: {warning}"


def surveys_text(entry: FigureData) -> str:
    years = [
        f"{one['year']} ({format_value(one['value'], entry.get('unit'))})"
        for one in entry["surveys"]
    ]
    if len(years) == 1:
        return f"from the survey of {years[0]}"
    return f"from the surveys of {', '.join(years[:-1])} and {years[-1]}"


def origin_text(origin: OriginData) -> str:
    if "column" not in origin:
        return str(origin["place"])
    cell = f": {origin['text']}" if "text" in origin else ""
    unit = f", read in {origin['unit']}" if origin.get("unit", "1") != "1" else ""
    share = f", times {origin['share']}" if "share" in origin else ""
    return f"from {origin['place']}, column {origin['column']}{cell}{unit}{share}"


def change_lines(change: ChangeData) -> Iterator[str]:
    where = f" where {change['applies']}" if "applies" in change else ""
    over = f", over {' and '.join(change['overrides'])}" if "overrides" in change else ""
    verb = "changed" if "default" in change else "added"
    verb += f" in {change['ruleset']}" if "ruleset" in change else ""
    yield f"{verb} by the pack {change['pack']}{where}{over}: {change['reason']}"
    if default := change.get("default"):
        yield (
            f"default: {default.get('formula') or figure_text(default) + ', ' + default['source']}"
        )


def figure_text(cell: FigureData) -> str:
    """A cell's value with its spread."""
    if len(cell.get("surveys", ())) > 1:
        return f"by year, {surveys_text(cell)}"
    if "interval" in cell:
        return f"{value_text(cell)} ({' to '.join(map(format_number, cell['interval']))})"
    return value_text(cell) + (f" (± {format_number(cell['sd'])})" if "sd" in cell else "")


def erratum_text(erratum: ErratumData) -> str:
    doubt = ", doubtful" if erratum.get("doubtful") else ""
    return f"erratum{doubt}: printed {erratum['printed']}. {erratum['note']}"


def _condition_text(condition: ConditionData) -> str:
    verdict = {True: "true", False: "false", None: "undecided"}[condition["holds"]]
    numbers = condition["substituted"]
    shown = "" if numbers in (condition["formula"], verdict) else f" → {numbers}"
    return f"if {condition['formula']}{shown} → {verdict}"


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
                yield f"check: {_condition_text(check)}"
                yield f"   {'' if check['holds'] else 'otherwise it would say: '}{check['message']}"
                yield from self.children(check.get("uses", []), "")
                yield ""
        for name, citation in self.data["sources"].items():
            yield f"{name}: {citation}"

    def branch(self, label: str, heading: str, stem: str, indent: str) -> Iterator[str]:
        entry = self.data["steps"][label]
        line = f"{stem}{heading} = {value_text(entry)}{_KIND_MARKS.get(entry['kind'], '')}"
        details, uses = list(detail_lines(entry)), entry.get("uses", [])
        if label in self.shown and (details or uses):
            yield f"{line}  (see above)"
            return
        self.shown.add(label)
        yield line
        yield from (f"{indent}{'│' if uses else ' '}  {detail}" for detail in details)
        yield from self.children(uses, indent)

    def children(self, labels: list[str], indent: str) -> Iterator[str]:
        for count, label in enumerate(labels, 1):
            stem, rail = ("└─ ", "   ") if count == len(labels) else ("├─ ", "│  ")
            yield from self.branch(label, label, indent + stem, indent + rail)
