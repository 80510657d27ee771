"""Random records, and the check that every way of evaluating them agrees."""

import polars as pl
import pytest

import burnbook
from burnbook.evaluation.interpreter import in_order
from burnbook.evaluation.tables.evaluator import Rows
from burnbook.evaluation.totals.partial_sums import Adder
from burnbook.evaluation.traces.building import Tracer
from tests.helpers import close

METHODS = [method.name for method in burnbook.load().methods()]
YAML_METHODS = [name for name in METHODS if name != "ggo/slash-site"]


def by_record(method, record):
    try:
        result = method.evaluate(record)
    except burnbook.BurnbookError as error:
        return error.problems
    outputs = {name: (one.value, one.notation, one.reason) for name, one in result.items()}
    return outputs, [f"{one.code}: {one.message}" for one in result.warnings]


def by_interpreter(method, record):
    try:
        run = method._records.interpreter(method._records.validator.validate(record)[0]).run()
    except burnbook.BurnbookError as error:
        return error.problems
    outputs = {
        name: (value, None, None) if isinstance(value, float) else (None, value.key, value.reason)
        for name, value in run.outputs.items()
    }
    return outputs, [f"{one.code}: {one.message}" for one in in_order(run.warnings)]


def by_table(method, records):
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: column([record.get(name) for record in records]) for name in names}
    rows = Rows(len(records), columns)
    batch = method._tables.evaluate(rows)
    for at, row in enumerate(batch.to_frame().iter_rows(named=True)):
        if batch.failed is not None and batch.failed[at]:
            yield method._tables.failure(rows, at).problems
            continue
        outputs = {
            name: (row[name], row.get(f"{name}_notation"), row.get(f"{name}_reason"))
            for name in batch.program.outputs
        }
        yield outputs, (row["warnings"] or "").splitlines()


def column(cells):
    if len({type(cell) for cell in cells if cell is not None}) > 1:
        cells = [None if cell is None else str(cell) for cell in cells]
    return pl.Series(cells)


def assert_paths_agree(method, records):
    """Returns how many of the records gave results."""
    results = 0
    for record, table in zip(records, by_table(method, records), strict=True):
        expected = by_record(method, record)
        assert by_interpreter(method, record) == expected, record
        if isinstance(expected[0], burnbook.Problem):
            assert {(one.code, one.field) for one in table} == {
                (one.code, one.field) for one in expected
            }, record
            continue
        results += 1
        result = method.evaluate(record)
        walked = Tracer(method._records.interpreter(result._given).run()).build()
        assert result.to_dict(trace=True)["trace"] == walked, record
        for name, one in result.to_dict()["outputs"].items():
            assert one.pop("basis", None) in (None, method._graph.basis.get(name))
            assert one == result[name].to_dict()
        assert table[1] == expected[1], record
        for name, (value, *key) in expected[0].items():
            assert table[0][name] == (value and close(value, 1e-9), *key), (name, record)
    assert_totals_agree(method, records)
    return results


def assert_totals_agree(method, records):
    """Whether rows are added up before they are evaluated, or after."""
    good = [one for one in records if not isinstance(by_record(method, one)[0], burnbook.Problem)]
    if not good:
        return
    names = dict.fromkeys(name for record in good for name in record)
    columns = {name: column([record.get(name) for record in good]) for name in names}
    adder = Adder(method._graph, [])
    adder.add(method._tables.evaluate(Rows(len(good), columns)), [])
    results = [method.evaluate(record) for record in good]
    for name, total in adder.finish()[0].totals.items():
        values = [one[name].value for one in results if one[name].value is not None]
        assert sum(rows for _, rows in total.notations) == len(good) - len(values)
        noise = 1e-9 * sum(map(abs, values))
        assert total.value == (pytest.approx(sum(values), abs=noise) if values else None)


def random_value(rng, about, faulty):
    if faulty and rng.random() < 0.03:
        return rng.choice([-1.0, float("nan"), float("inf"), 1e305, "3 m/kg", "unheard of", " "])
    if about["kind"] == "class":
        one = rng.choice(about["classes"])
        return rng.choice([one["name"], one["name"], *one["aliases"], *one["title"].values()])
    if about["kind"] == "boolean":
        return rng.random() < 0.5
    if about["kind"] == "time":
        return "2021-08-03T14:30"
    if about["kind"] == "text":
        return rng.choice(["north", "South"])
    if about["kind"] == "integer":
        return rng.randint(2005, 2015) if about["name"] == "year" else rng.randint(1, 30)
    if faulty and rng.random() < 0.05:
        return rng.choice(["NE", "NO", f"0.5 {about['unit']}".removesuffix(" 1")])
    low = about.get("min", 0)
    return low + rng.uniform(0, min(about.get("max", 1e9) - low, 10 ** rng.uniform(0, 3))) * (
        rng.random() > 0.1 or "above" in about
    )


def random_records(rng, method, count, faulty):
    inputs = method.describe()["inputs"]
    # Whole columns may be absent or full, as each is a shape of its own.
    presence = {
        one["name"]: 0.97 if one["required"] else rng.choice([0, 0.5, 0.8, 1]) for one in inputs
    }
    return [
        {
            one["name"]: random_value(rng, one, faulty)
            for one in inputs
            if rng.random() < presence[one["name"]]
        }
        for _ in range(count)
    ]
