from datetime import datetime, timedelta
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.activity.formats.making import cells_of

GEOMETRY = {"ARROW:extension:name": "geoarrow.wkb", "ARROW:extension:metadata": "{}"}


def periods(frequency):
    return pa.array(pd.Series(pd.period_range("2020-03-04", periods=1, freq=frequency)))


@pytest.mark.parametrize(
    ("column", "metadata", "text"),
    [
        (periods("Y"), None, "2020"),
        (periods("M"), None, "2020-03"),
        (periods("D"), None, "2020-03-04"),
        (periods("Q"), None, "<Period 200 of Q-DEC>"),
        (pa.array([b"\x01\xff"]), GEOMETRY, "<Binary>"),
        (pa.array([timedelta(hours=1)]), None, "3600 s"),
        (pa.array(pd.Series(pd.interval_range(0, 1))), None, "<Struct>"),
        (pa.array([Decimal("1.10")]), None, "1.1"),
        (pa.array([Decimal("12345678901234567890")]), None, "12345678901234567890"),
        (pa.array([Decimal("1.10")], pa.decimal256(50, 2)), None, "<Decimal>"),
        (
            pa.array([datetime(2020, 12, 31, 20)], pa.timestamp("ms", "+05:30")),
            None,
            "2021-01-01 01:30:00.000+05:30",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_column_of_any_type(hectares, column, metadata, text):
    schema = pa.schema([("area (ha)", pa.int8()), pa.field("other", column.type, True, metadata)])
    pq.write_table(pa.table([pa.array([3], pa.int8()), column], schema=schema), "fires.parquet")
    assert hectares(None, name="fires.parquet") == 3
    assert cells_of("fires.parquet")[1] == ["3", text]
