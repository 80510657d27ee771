import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import burnbook
from tests.helpers import method_from, problems_of

COLUMNS = {"name": ["a", "b"], "area": [100, 10], "biomass_burnt": [500.0, None]}


@pytest.mark.parametrize("make", [pl.DataFrame, pd.DataFrame, pa.table, pa.record_batch])
def test_the_same_kind_comes_out(library, make):
    table = make(COLUMNS)
    result = library.method("emep-11b/tier1").evaluate_table(table)
    assert type(result) is type(table)
    frame = pl.DataFrame(result)
    assert frame["name"].to_list() == ["a", "b"]
    assert frame["CO"].to_list() == [300_000, 30_000]
    assert frame["PM2.5"].to_list() == [4500, None]
    assert frame["PM2.5_notation"].to_list() == [None, "NE"]
    assert "not given" in frame["PM2.5_reason"][1]
    assert frame["biomass_burnt_given"].to_list() == [500, None]
    assert frame["biomass_burnt"].to_list() == [500_000, None]


def test_pandas_keeps_its_index(library):
    table = pd.DataFrame(
        {"area": [1.0, 2.0], "biome": pd.Categorical(["boreal", "луг"])}, index=[7, 3]
    )
    assert library.method("emep-11b/tier2").evaluate_table(table)["CO"].to_dict() == {
        7: 3900,
        3: 746,
    }


@pytest.mark.parametrize("kind", [pl.Categorical, pl.Enum(["grassland", "Taiga", "unused"])])
def test_categorical_classes(library, kind):
    table = pl.DataFrame({"area": [1, 1], "biome": pl.Series(["Taiga", "grassland"], dtype=kind)})
    assert library.method("emep-11b/tier2").evaluate_table(table)["CO"].to_list() == [3900, 373]


def test_an_empty_table_gives_an_empty_table(library):
    table = pl.DataFrame(schema={"area": pl.Float64, "biome": pl.String})
    assert library.method("emep-11b/tier2").evaluate_table(table)["CO"].to_list() == []


def test_a_failure_names_the_step_and_the_row():
    method = method_from("""
        inputs: {x: {unit: "1"}}
        methods: {main: {outputs: [{name: inverse, formula: 1 / x}]}}
    """)
    with pytest.raises(burnbook.EvaluationError, match="row 3: the step inverse divides by zero"):
        method.evaluate_table(pl.DataFrame({"x": [1, 2, 0]}))


def test_many_bad_rows_are_counted(library):
    problems = problems_of(
        library.method("emep-11b/tier1").evaluate_table, pl.DataFrame({"area": [-1] * 25})
    )
    assert problems[-1].message == "and 15 more rows with faults"


def test_a_misspelt_optional_column_is_not_ignored(library):
    table = pl.DataFrame({"production": [1], "crop": ["rye"], "share_brunt": [0.1]})
    assert (
        "'share_brunt' is not read"
        in library.method("emep-3f/tier1").evaluate_table(table)["warnings"][0]
    )


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (pl.DataFrame({"size": [1]}), "missing-column"),
        (pl.DataFrame({"area": [1], "burnt area": [2]}), "ambiguous-column"),
        (pl.DataFrame({"area": [[1]]}), "wrong-type"),
        ([{"area": 1}], "wrong-type"),
    ],
)
def test_refused(library, table, code):
    assert problems_of(library.method("emep-11b/tier1").evaluate_table, table)[0].code == code
