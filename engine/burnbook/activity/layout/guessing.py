"""A mapping to start from. Where the file gives no evidence, the guess is a question."""

from collections.abc import Iterator

from burnbook.activity.layout.binding import Binding
from burnbook.activity.layout.candidates import Candidate, candidates, suggesting
from burnbook.activity.layout.headings import Heading, is_numeric, year_in
from burnbook.activity.layout.sources import has_unit
from burnbook.activity.mapping import FileMapping, where_keys
from burnbook.activity.unit_words import mention, readings, unit_in
from burnbook.activity.vocabulary import word_pattern
from burnbook.errors import InputError, Problem, listing
from burnbook.evaluation.amounts import adds_up
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.knowledge.rulesets.context import EVERY_METHOD, is_carried
from burnbook.language.values import fold_name
from burnbook.types.rules import Document

_VALUE_HEADINGS = ("value", "obs value", "amount", "значение")
_REMARKS = {"code", "flag", "note", "notes", "код"}


def _guess_long(
    headings: tuple[Heading, ...], validator: RecordValidator, measures: list[str]
) -> Document:
    value = next((one for one in headings if fold_name(one.name) in _VALUE_HEADINGS), None)
    for quantity in headings if value else ():
        inputs = {
            cell: name
            for cell in quantity.sample
            if (name := validator.input_named(cell)) in measures
        }
        if inputs and value:
            long: Document = {"quantity": quantity.label, "value": value.label}
            units = [
                one
                for one in headings
                if one.sample and any(map(unit_in, one.sample)) and "unit" in fold_name(one.name)
            ]
            long |= ({"unit": units[0].label} if units else {}) | {"inputs": inputs}
            if len(inputs) > 1:
                others = (one for one in headings if one not in (quantity, value, *units))
                long["keys"] = [
                    one.label for one in others if not _REMARKS & set(fold_name(one.name).split())
                ]
            return long
    return {}


def guess_layout(binding: Binding, mapping: FileMapping, validator: RecordValidator) -> Document:
    """Raises InputError where the cells of a wide table could be any of several quantities."""
    graph, headings = validator.graph, binding.header.headings
    measures = [
        name
        for name, rule in graph.inputs.items()
        if has_unit(rule) and name not in EVERY_METHOD and not is_carried(rule)
    ]
    if mapping.get("wide") or mapping.get("long") or not measures:
        return {}
    if long := _guess_long(headings, validator, measures):
        return {"long": long}
    years = [one for one in headings if year_in(one.name)]
    read = [
        name
        for name in measures
        if name in binding.sources
        and any(map(is_numeric, binding.sources[name].headings[0].sample))
    ]
    if read:
        return {}
    if len(years) > 1:
        values = _quantity(binding, mapping, validator, years)
        return {"wide": {"values": values, "as": "year", "columns": "years"}, "by": ["year"]}
    for name, classes in validator.classes.items():
        found = {
            one: row
            for one in headings
            for part, _ in readings(one.name)
            if (row := classes.find(part))
        }
        if len(found) > 1 and name not in binding.constants:
            values = _quantity(binding, mapping, validator, list(found))
            columns = {binding.header.name_for(one): row for one, row in found.items()}
            return {"wide": {"values": values, "as": name, "columns": columns}}
    return {}


def _quantity(
    binding: Binding, mapping: FileMapping, validator: RecordValidator, columns: list[Heading]
) -> str:
    """What the cells hold, by the words and the units around them."""
    header, inputs = binding.header, validator.graph.inputs
    options = [
        name
        for name, rule in inputs.items()
        if has_unit(rule)
        and name not in (*EVERY_METHOD, *binding.constants)
        and not is_carried(rule)
    ]
    if asked := [name for name in options if mapping.section("columns").get(name)]:
        return asked[0]
    options = [name for name in options if adds_up(inputs[name])] or options
    texts = [
        *header.titles,
        header.grid.sheet or "",
        *(text for one in columns for text in (one.name, *one.groups, one.unit or "")),
    ]
    texts += [
        cell
        for one in header.headings
        if one not in columns
        for cell in set(one.sample)
        if len(set(one.sample)) == 1 and len(one.sample) > 1
    ]
    texts += [
        str(one)
        for tests in mapping.section("where").values()
        for one in where_keys(tests).get("is", ())
    ]
    options = [
        name
        for name in options
        if any(mention(text, inputs[name].unit or "1").unit for text in texts)
    ] or options
    options = [name for name in options if suggesting(" / ".join(texts), inputs[name])] or options
    options = [name for name in options if name in validator.graph.required] or options
    if len(options) > 1:
        message = f"nothing says whether the cells hold {listing(options)}"
        cure = f"Say which, by giving its unit: --unit {options[-1]}={inputs[options[-1]].unit}."
        raise InputError(Problem("ambiguous-quantity", message, cure, header.location))
    return options[0]


def open_inputs(
    binding: Binding, mapping: FileMapping, validator: RecordValidator
) -> Iterator[tuple[str, list[Candidate]]]:
    """Each input that has no column yet, with the unread columns that may be it."""
    sources = [one for source in binding.sources.values() for one in (source, source.share) if one]
    taken = {*binding.layout.consumed, *(heading for one in sources for heading in one.headings)}
    for name, rule in validator.graph.inputs.items():
        is_settled = (
            name in (*binding.sources, *binding.constants, *binding.elsewhere)
            or is_carried(rule)
            or mapping.section("columns").get(name, {}) is None
        )
        if not is_settled and (some := candidates(binding.header, rule, validator, taken)):
            yield name, some


def guess_columns(binding: Binding, mapping: FileMapping, validator: RecordValidator) -> Document:
    """A column for an input only where neither has an equal rival."""
    inputs, ranked = validator.graph.inputs, dict(open_inputs(binding, mapping, validator))
    has_amount = any(adds_up(source.rule) for source in binding.sources.values())
    columns = {}
    for name, (best, *others) in ranked.items():
        rule = inputs[name]
        rivals = [
            *others,
            *(
                one
                for other, some in ranked.items()
                if other != name
                for one in some
                if one.heading == best.heading
            ),
        ]
        if rule.kind == "class":
            is_shown = best.cells_fit
        elif adds_up(rule):
            is_shown = (
                bool(best.unit)
                and _stands_alone(best, others)
                and not has_amount
                and (name in validator.graph.required or best.words > 0)
            )
        else:
            is_shown = name == "year" and best.words > 0
        if is_shown and all(one.merit < best.merit for one in rivals):
            columns[name] = best.name
    return {"columns": columns} if columns else {}


def _stands_alone(best: Candidate, others: list[Candidate]) -> bool:
    """It is no mean or record, and no other column in such a unit is called the total."""

    def says(one: Candidate, *kinds: str) -> bool:
        text = " ".join((one.heading.name, *one.heading.groups)).replace("_", " ")
        return word_pattern(*kinds).search(text) is not None

    unlikely = ("statistic", "doubtful_statistic", "other_measure")
    rivals = [one for one in others if one.unit and not says(one, *unlikely)]
    return not says(best, *unlikely) and all(not says(one, "total") for one in rivals)
