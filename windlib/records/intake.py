"""What a record must be before it is used: floats in m/s, in time order."""

from datetime import date
from typing import Any

import pandas as pd

from windlib._utils.date_reader import AmbiguousDates, read_labels
from windlib.core.samples.axes import is_data_array
from windlib.errors import InputError, warn
from windlib.units import canonical, convert


def checked(record: Any, units: str | None = None) -> pd.Series:
    """A user's Series or DataArray as floats in time order, without its missing values.

    With `units`, or a DataArray's own, it is converted to m/s.
    """
    return with_unit(record, units)[0]


def with_unit(record: Any, units: str | None) -> tuple[pd.Series, str]:
    """The `checked` record, and the unit that it came in."""
    if is_data_array(record):
        units = record.attrs.get("units") if units is None else units
        record = _from_data_array(record)
    if not isinstance(record, pd.Series):
        raise InputError(
            f"The record is a {type(record).__name__}: give a pandas Series of speeds."
        )
    record = _as_floats(record)
    if (index := _as_times(record.index)) is not record.index:
        record = record.set_axis(index)
    if not is_series(record) and not _is_maxima(record):
        raise InputError(
            "The record has no times: index it by a DatetimeIndex, by month or by year."
        )
    if record.index.hasnans:
        raise InputError("Some of the record's times are missing: drop those rows or date them.")
    record = record.dropna() if record.hasnans else record
    if record.empty:
        raise InputError("The record has no speeds: give one with values.")
    if not record.index.is_monotonic_increasing:
        record = record.sort_index(kind="stable")
    unit = _present_unit(record, units)
    return (record if unit == "m/s" else _in_metres_per_second(record, unit)), unit


def is_series(record: pd.Series) -> bool:
    """Whether it is indexed by time, and not by month or year."""
    return isinstance(record.index, pd.DatetimeIndex)


def _present_unit(record: pd.Series, units: str | None) -> str:
    """`units`, unless the record has been converted from that unit already.

    attrs["units"] names the unit that was converted from, and outlives a user's arithmetic. A
    record that was multiplied back into that unit shows it by passing attrs["highest"].
    """
    unit = "m/s" if units is None else canonical(units)
    converted_from_it = unit != "m/s" and record.attrs.get("units") == unit
    if converted_from_it and record.max() <= record.attrs.get("highest", -1):
        warn(
            f"units={units!r} was not applied: this record has been converted from {unit} to m/s "
            "already. Leave units out, or clear the record's attrs if you have converted it back."
        )
        return "m/s"
    return unit


def _in_metres_per_second(record: pd.Series, unit: str) -> pd.Series:
    converted = convert(record, unit, "m/s")
    converted.attrs = record.attrs | {"units": unit, "highest": float(converted.max())}
    return converted


def _from_data_array(array: Any) -> pd.Series:
    array = array.squeeze()
    if array.ndim != 1:
        raise InputError(
            f"The DataArray has the dimensions {array.dims}: select one place, so that only time "
            "is left."
        )
    return array.to_series()


def _as_floats(record: pd.Series) -> pd.Series:
    if record.dtype.kind not in "fiuO" or isinstance(record.dtype, pd.StringDtype):
        raise InputError(f"The record holds {record.dtype} values: give speeds as numbers.")
    try:
        return record if record.dtype == "float64" else record.astype(float)
    except (TypeError, ValueError):
        raise InputError("The record holds text: give speeds as numbers.") from None


def _as_times(index: pd.Index) -> pd.Index:
    """Times, months or years from dates, text or short periods. Any other index stays."""
    if isinstance(index, pd.PeriodIndex):
        return index if index.freqstr[0] in "MY" else index.to_timestamp()
    if index.dtype.kind != "O" or index.empty:
        return index
    times = None
    try:
        if isinstance(index[0], date):
            times = pd.DatetimeIndex(index)
        elif index.inferred_type == "string":
            times = read_labels(index)
        else:
            return index
    except AmbiguousDates:
        raise InputError(
            f"The record's dates, such as {index[0]!r}, could be day first or month first: write "
            "them as 2024-01-31, or convert them with pandas.to_datetime and its dayfirst."
        ) from None
    except (TypeError, ValueError):  # several time zones, or other things among the dates
        pass
    if times is None:
        raise InputError(
            "The record's times cannot be read: write them as 2024-01-31 18:00, in one time zone, "
            "or convert them with pandas.to_datetime."
        )
    return times


def _is_maxima(record: pd.Series) -> bool:
    index = record.index
    if isinstance(index, pd.PeriodIndex):
        return True
    named = index.name in ("year", "number")
    return index.dtype.kind in "iu" and (named or bool(((index >= 1700) & (index < 2200)).all()))
