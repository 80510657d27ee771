"""How a file would be read, and a mapping to start from."""

from dataclasses import replace
from typing import Any

from burnbook.activity.formats import File
from burnbook.activity.formats.grid import LINE
from burnbook.activity.layout.binding import Binding, bind, constant_inputs
from burnbook.activity.layout.guessing import guess_columns, guess_layout, open_inputs
from burnbook.activity.mapping import FileMapping, column_keys, read_mapping
from burnbook.errors import BurnbookError, InputError, Problem
from burnbook.evaluation.totals.figures import add_amounts
from burnbook.runs.job import Job
from burnbook.runs.merging import merge_shares
from burnbook.runs.one_file import FileRun
from burnbook.types.rules import Document
from burnbook.types.runs import InspectionData, TrialData

_ROWS_SHOWN = 5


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
        "columns": [
            {"heading": one.label, "sample": list(one.sample[:3])} for one in header.headings
        ],
        "inputs": [
            {"input": name, "column": one.label, "unit": one.unit, "unit_basis": one.unit_basis}
            for name, one in binding.sources.items()
        ],
        "candidates": {
            name: [{"heading": one.name, "sample": list(one.heading.sample[:3])} for one in some]
            for name, some in open_inputs(binding, mapping, validator)
        },
        **trial,
        "mapping": _spelt_out(binding, mapping),
    }


def _trial(job: Job, file: File) -> TrialData:
    first_rows: list[dict[str, Any]] = []
    trial: TrialData = {
        "first_rows": first_rows,
        "counts": None,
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
        joined = merge_shares(runner.job, [runner.share])
        run = joined.to_dict()
        add_amounts(trial, joined.activity)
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
    }
