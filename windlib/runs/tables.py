"""A table of results as the bytes of its CSV file."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd


def by_period(columns: Mapping[str, object], periods: Sequence[float]) -> pd.DataFrame:
    """A table of these columns with a row for each return period."""
    return pd.DataFrame(columns, pd.Index(periods, dtype=object, name="return period (years)"))


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not isinstance(value, str) or not value.lstrip().startswith(("=", "+", "-", "@")):
        return value
    try:
        float(value)
    except ValueError:
        return f"'{value}"
    return value


def _cells(column: pd.Series | pd.Index, digits: int) -> list[Any]:
    """A column as `to_csv` would write it, which takes ten times as long over a small table."""
    if column.dtype.kind == "O" and pd.api.types.is_object_dtype(column.dtype):
        column = pd.Series(column.tolist())  # which gives a column of numbers their type
    values = (column.astype(str) if column.dtype.kind in "mM" else column).tolist()
    if column.dtype.kind == "f":
        values = [value if value is pd.NA else f"{value:.{digits}g}" for value in values]
    absent = pd.isna(column.array)
    return ["" if gap else _inert(value) for value, gap in zip(values, absent, strict=True)]


def csv_bytes(table: pd.DataFrame, digits: int = 7) -> bytes:
    """A table's columns, without its index, to so many significant digits."""
    columns = [_cells(column, digits) for _, column in table.items()]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, table.columns))
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue().encode("utf-8", "replace")


def table_bytes(table: pd.DataFrame, basis: str) -> bytes:
    """A table of results: its index, if named, its columns, and on each row what it rests on."""
    bare = pd.DataFrame(table)  # without its attrs, which pandas would copy at every step
    return csv_bytes(bare.reset_index(drop=table.index.names == [None]).assign(basis=basis))
