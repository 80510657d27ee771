"""How a file would be read, and a mapping to start from."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding, bind, constant_inputs
from burnbook.activity.layout.guessing import guess_columns, guess_layout, open_inputs
from burnbook.activity.layout.headings import Header, year_in
from burnbook.activity.mapping import FileMapping, column_keys, read_mapping
from burnbook.errors import BurnbookError, InputError, Problem
from burnbook.evaluation.records.validation import RecordValidator
from burnbook.evaluation.totals.figures import add_amounts
from burnbook.language.values import fold_cell
from burnbook.runs.job import Job
from burnbook.runs.merging import merge_shares
from burnbook.runs.one_file import FileRun
from burnbook.types.rules import Document
from burnbook.types.runs import FileColumnData, InspectionData, TrialData

_ROWS_SHOWN = 5
_VALUES_LISTED = 60


def inspect_file(job: Job, file: File) -> InspectionData:
    """What a run would do with the suggested mapping, which builds on the given one."""
    validator, mapping = job.evaluator.validator, job.mapping
    constants = constant_inputs(mapping, validator)[0]
    binding = bind(file, mapping, validator, constants, job.supplied)
    questions: list[Problem] = []
    for guess in (guess_layout, guess_columns):
        try:
            if guessed := guess(binding, mapping, validator):
                mapping = read_mapping([guessed, mapping.data])
                binding = bind(file, mapping, validator, constants, job.supplied)
        except InputError as error:
            questions += error.problems
    trial = _trial(replace(job, mapping=mapping, skip_invalid=True), file)
    if questions:
        trial["problems"] = [one.to_dict() for one in questions]
    header = binding.header
    return {
        "file": file.name,
        **header.grid.details(),
        "header_row": header.line or None,
        "columns": list(_columns(header, spelt := _spelt_out(binding, mapping, validator))),
        "first_cells": _first_cells(header),
        "inputs": [
            {"input": name, "column": one.label, "unit": one.unit, "unit_basis": one.unit_basis}
            for name, one in binding.sources.items()
        ],
        "candidates": {
            name: [{"heading": one.name, "sample": list(one.heading.sample[:3])} for one in some]
            for name, some in open_inputs(binding, mapping, validator)
        },
        **trial,
        "mapping": spelt,
    }


def _columns(header: Header, mapping: Document) -> Iterator[FileColumnData]:
    meant = {text: header.matching(text) for text in _texts(mapping)}
    for one in header.headings:
        column: FileColumnData = {
            "heading": one.label,
            "sample": list(one.sample[:3]),
            "name": header.name_for(one),
            "mapped_as": [text for text, found in meant.items() if found == [one]],
            "values": list(dict.fromkeys(one.sample))[:_VALUES_LISTED],
        }
        yield column | {"year": int(year)} if (year := year_in(one.name)) else column


def _texts(part: object) -> Iterator[str]:
    if isinstance(part, dict | list):
        inner = (*part, *part.values()) if isinstance(part, dict) else part
        yield from (text for one in inner for text in _texts(one))
    elif part is not None:
        yield str(part)


def _first_cells(header: Header) -> list[list[str]]:
    rows = (
        cells for line, cells in header.grid.preview if line >= header.first_line and any(cells)
    )
    shown = (
        [*cells[: header.width], *[""] * (header.width - len(cells)), *cells[0].split(",")]
        for cells in islice(rows, _ROWS_SHOWN)
    )
    return [
        [cells[one.index] if one.index < len(cells) else "" for one in header.headings]
        for cells in shown
    ]


def _unknown_classes(runner: FileRun) -> dict[str, dict[str, int]]:
    """A row is rejected for its first fault alone, so every rejected row is looked at."""
    rejected, reader, found = runner.share.rejects.frame(), runner.reader, {}
    for name, classes in runner.validator.classes.items():
        source = reader.binding.sources.get(name)
        if source and source.key == source.headings[0].key and source.label in rejected.columns:
            renamed = column_keys(runner.job.mapping.section("columns").get(name) or {}).get(
                "rename", ()
            )
            known = set(map(fold_cell, renamed))
            counts = Counter(rejected[source.label].drop_nulls()).most_common(_VALUES_LISTED * 10)
            unknown = [
                one for one in counts if fold_cell(one[0]) not in known and not classes.find(one[0])
            ]
            found[name] = dict(unknown[:_VALUES_LISTED])
    return {name: some for name, some in found.items() if some}


def _trial(job: Job, file: File) -> TrialData:
    first_rows: list[dict[str, Any]] = []
    trial: TrialData = {
        "first_rows": first_rows,
        "counts": None,
        "unknown_classes": {},
        "warnings": [],
        "problems": [],
    }
    try:
        runner = FileRun(job, file)
        for block in runner.blocks():
            if not first_rows:
                first_rows += (
                    block.inputs().insert_column(0, block.frame[LINE]).head(_ROWS_SHOWN).to_dicts()
                )
        problems = runner.share.rejects.summary()
        trial["unknown_classes"] = _unknown_classes(runner)
        joined = merge_shares(runner.job, [runner.share])
        run = joined.to_dict()
        add_amounts(trial, joined.activity)
        trial["counts"] = run["counts"]
        trial["warnings"] = [one for one in run["warnings"] if one["code"] != "rows-rejected"]
    except BurnbookError as error:
        problems = list(error.problems)
    return trial | {"problems": [problem.to_dict() for problem in problems]}


def _spelt_out(binding: Binding, mapping: FileMapping, validator: RecordValidator) -> Document:
    """The mapping with what was found by name written in, ready to be corrected."""
    columns, constants = (
        {validator.input_named(name) or name: one for name, one in mapping.section(key).items()}
        for key in ("columns", "set")
    )
    for name, source in binding.sources.items():
        if name not in binding.layout.sources:
            heading = source.headings[0]
            keys = {"column": binding.header.name_for(heading)}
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
        **({"set": constants} if constants else {}),
    }
