"""How a file would be read, and a mapping to start from."""

from typing import Any

from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding, bind, constant_inputs
from burnbook.activity.layout.header_rows import Heading
from burnbook.activity.layout.sources import has_unit
from burnbook.activity.layout.wide_and_long import is_year_heading
from burnbook.activity.mapping import FileMapping, column_keys, read_mapping
from burnbook.activity.unit_words import readings, unit_in
from burnbook.errors import BurnbookError
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.tables.evaluator import TableEvaluator
from burnbook.knowledge.rulesets.context import EVERY_METHOD
from burnbook.language.values import fold_name
from burnbook.runs.joining import join_shares
from burnbook.runs.one_file import FileRun, Job
from burnbook.types.rules import Document
from burnbook.types.runs import InspectionData, TrialData

_ROWS_SHOWN = 5
_VALUE_HEADINGS = ("value", "obs value", "amount", "значение")
_REMARKS = {"code", "flag", "note", "notes", "код"}


def inspect_file(evaluator: TableEvaluator, file: File, mapping: FileMapping) -> InspectionData:
    """What a run would do with the suggested mapping, which builds on the given one."""
    validator = evaluator.validator
    constants = constant_inputs(mapping, validator)[0]
    binding = bind(file, mapping, validator, constants)
    for guess in (_guess_layout, _guess_classes):
        if guessed := guess(binding, mapping, validator):
            mapping = read_mapping([guessed, mapping.data])
            binding = bind(file, mapping, validator, constants)
    header = binding.header
    return {
        "file": file.name,
        **header.grid.details(),
        "header_row": header.line or None,
        "columns": [
            {"heading": one.label, "sample": list(one.sample[:3])} for one in header.headings
        ],
        "inputs": [
            {"input": name, "column": one.label, "unit": one.unit, "unit_basis": one.unit_basis}
            for name, one in binding.sources.items()
        ],
        **_trial(evaluator, file, mapping),
        "mapping": _spelt_out(binding, mapping),
    }


def _trial(evaluator: TableEvaluator, file: File, mapping: FileMapping) -> TrialData:
    first_rows: list[dict[str, Any]] = []
    trial: TrialData = {
        "first_rows": first_rows,
        "counts": None,
        "warnings": [],
        "problems": [],
    }
    try:
        runner = FileRun(Job(evaluator, mapping, skip_invalid=True), file)
        for block in runner.blocks():
            if not first_rows:
                first_rows += (
                    block.inputs().insert_column(0, block.frame[LINE]).head(_ROWS_SHOWN).to_dicts()
                )
        problems = runner.share.rejects.summary()
        run = join_shares(runner.job, [runner.share]).to_dict()
        trial["counts"] = run["counts"]
        trial["warnings"] = [one for one in run["warnings"] if one["code"] != "rows-rejected"]
    except BurnbookError as error:
        problems = list(error.problems)
    return trial | {"problems": [problem.to_dict() for problem in problems]}


def _spelt_out(binding: Binding, mapping: FileMapping) -> Document:
    """The mapping with what was found by name written in, ready to be corrected."""
    columns = dict(mapping.section("columns"))
    for name, source in binding.sources.items():
        if name not in binding.layout.sources:
            heading = source.headings[0]
            unique = len(binding.header.matching(heading.label)) == 1
            keys = {"column": heading.label if unique else f"#{heading.index + 1}"}
            # A unit that the file states stays the file's business, in case next year's differs.
            if source.unit_basis == "assumed" and source.unit != "1":
                keys["unit"] = str(source.unit)
            keys |= column_keys(columns.get(name, {}))
            columns[name] = keys if len(keys) > 1 else keys["column"]
    sheet = binding.header.grid.sheet
    return {
        **mapping.data,
        **({"sheet": sheet} if sheet else {}),
        **({"columns": columns} if columns else {}),
    }


def _guess_layout(binding: Binding, mapping: FileMapping, validator: RecordValidator) -> Document:
    graph, headings = validator.graph, binding.header.headings
    measures = [
        name for name, rule in graph.inputs.items() if has_unit(rule) and name not in EVERY_METHOD
    ]
    if mapping.get("wide") or mapping.get("long") or not measures:
        return {}
    if long := _guess_long(headings, validator, measures):
        return {"long": long}
    if any(name in binding.sources for name in measures):
        return {}
    values = next((name for name in measures if name in graph.required), measures[0])
    if sum(is_year_heading(one.name) for one in headings) > 1:
        return {"wide": {"values": values, "as": "year", "columns": "years"}, "by": ["year"]}
    for name, classes in validator.classes.items():
        found = {
            one.label: row
            for one in headings
            for part, _ in readings(one.name)
            if (row := classes.find(part))
        }
        if len(found) > 1 and name not in binding.constants:
            return {"wide": {"values": values, "as": name, "columns": found}}
    return {}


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


def _guess_classes(binding: Binding, mapping: FileMapping, validator: RecordValidator) -> Document:
    """A column under another heading, whose cells are classes of an input that has no column."""
    used = {heading for source in binding.sources.values() for heading in source.headings}
    columns = {}
    for name, classes in validator.classes.items():
        if (
            name in binding.sources
            or name in binding.constants
            or name in mapping.section("columns")
        ):
            continue
        for heading in binding.header.headings:
            if heading not in used and any(
                len(cell) > 2 and classes.find(cell) for cell in heading.sample
            ):
                columns[name] = heading.label
                used.add(heading)
                break
    return {"columns": columns} if columns else {}
