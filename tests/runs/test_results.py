import csv
import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from windlib import plots
from windlib.runs import images
from windlib.runs.tables import by_period, csv_bytes, table_bytes


def test_text_is_never_a_formula_and_numbers_stay_numbers():
    table = pd.DataFrame({"=head": ["=1+1", "@a", " +b", "-c", "-999", "a=b"], "speed": -1.5})
    rows = list(csv.reader(io.StringIO(csv_bytes(table).decode())))
    assert [row[0] for row in rows] == ["'=head", "'=1+1", "'@a", "' +b", "'-c", "-999", "a=b"]
    assert rows[1][1] == "-1.5"
    assert table.iloc[0, 0] == "=1+1"


def test_numbers_in_a_column_of_objects_are_rounded_too():
    table = by_period({"note": ["=a", None]}, [10, 1 / 3])
    assert table_bytes(table, "b").splitlines()[1:] == [b"10,'=a,b", b"0.3333333,,b"]


def test_a_table_is_written_as_pandas_writes_it():
    table = pd.DataFrame(
        {
            "speed": [1 / 3, np.nan, 1e9],
            "count": pd.array([1, None, 3], "Int64"),
            "kept": [True, False, True],
            "day": pd.to_datetime(["2001-01-01", None, "2001-01-03"]),
            "time": pd.to_datetime(["2001-01-01 06:00", "2001-01-02 00:00", None], utc=True),
            "month": pd.period_range("2001-01", periods=3, freq="M"),
            "text": ['a, "b"', None, "two\nlines"],
        }
    )
    expected = table.to_csv(index=False, float_format="%.7g", lineterminator="\n")
    assert csv_bytes(table).decode() == expected


def test_a_png_holds_the_picture_that_savefig_gives():
    figure, ax = plots.figure()
    ax.plot([0, 1])
    ours, theirs = Image.open(io.BytesIO(images.image_bytes(figure, "png"))), io.BytesIO()
    figure.set_layout_engine("none")
    figure.savefig(theirs, format="png", dpi=images.DPI)
    assert np.array_equal(ours, Image.open(theirs))
    assert ours.info["dpi"] == pytest.approx((images.DPI, images.DPI), rel=1e-4)
