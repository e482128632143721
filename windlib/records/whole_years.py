"""Every speed of a record's complete years, for methods that use the everyday wind."""

from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import counted, listed
from windlib.errors import InputError, warn
from windlib.records.blocks import MIN_COVERAGE, block_table
from windlib.records.coverage import DAY, seconds, usual_step
from windlib.records.intake import checked, is_series
from windlib.records.screening import screen_if
from windlib.translation.moments import FEWEST_VALUES, FEWEST_YEARS

_UNEVEN = 1.6  # the factor by which a year's count of values may differ from the usual one


def whole_years(
    record: pd.Series,
    *,
    start_month: int = 1,
    min_coverage: float = MIN_COVERAGE,
    screen: bool = True,
    keep: Any = (),
    drop: Any = (),
) -> pd.Series:
    """The screened speeds of the years that are complete, as `yearly_moments` needs them.

    Parameters
    ----------
    record : Series or DataArray
        Daily or more frequent speeds in m/s, indexed by time.
    start_month, min_coverage, screen, keep, drop
        As for `block_maxima`.

    Returns
    -------
    Series
        A year that begins in another month is moved back to January.

    Warns
    -----
    DataWarning
        Of the years with far more or fewer values than the rest.

    Examples
    --------
    >>> days = pd.date_range("2001-01-01", "2004-03-31")
    >>> whole_years(pd.Series(days.day / 2, days)).index.year.unique().tolist()
    [2001, 2002, 2003]
    """
    record = checked(record)
    name = record.attrs.get("station") or "The record"
    if not is_series(record) or values_a_year(record) < FEWEST_VALUES:
        raise InputError(
            f"{name} holds maxima or too few values a year, and this method needs the everyday "
            "wind: give a time series of daily or more frequent speeds."
        )
    table = block_table(
        record,
        start_month=start_month,
        min_coverage=min_coverage,
        screen=screen,
        keep=keep,
        drop=drop,
    )
    years = table.index[table["reason"] == "complete"]
    if len(years) < FEWEST_YEARS:
        raise InputError(
            f"{name} has {counted(len(years), 'complete year')} and this method needs "
            f"{FEWEST_YEARS}: give a longer record, or lower min_coverage."
        )
    clean, _ = screen_if(screen, record, keep, drop)
    times = clean.index.tz_localize(None)
    if start_month != 1:
        times = times - pd.DateOffset(months=start_month - 1)
    speeds = clean.set_axis(times)[times.year.isin(years)]
    _warn_if_uneven(speeds)
    return speeds


def values_a_year(record: pd.Series) -> int:
    """The number of values that a whole year of a record holds.

    Parameters
    ----------
    record : Series
        Indexed by time.

    Returns
    -------
    int
        365 days over the usual time step; 0 if there is only one time.

    Examples
    --------
    >>> times = pd.date_range("2001-01-01", periods=99, freq="10min")
    >>> values_a_year(pd.Series(5.0, times))
    52560
    """
    if not isinstance(record, pd.Series) or not is_series(record):
        raise InputError("Only a Series that is indexed by time has a time step.")
    step = usual_step(np.diff(np.sort(seconds(record.index))))
    return round(365 * DAY / step) if step else 0


def _warn_if_uneven(speeds: pd.Series) -> None:
    usual = values_a_year(speeds)
    ratio = speeds.groupby(speeds.index.year).size() / usual
    uneven = ratio.index[~ratio.between(1 / _UNEVEN, _UNEVEN)]
    if len(uneven):
        warn(
            f"The usual time step gives {usual:,} values a year, but there are far more or fewer "
            f"in {listed(uneven)}: resample the record to one step, or set values_per_year."
        )
