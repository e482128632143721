"""A record that lists only the storms above some speed, and so shows no year's coverage."""

from datetime import timedelta

import numpy as np
import pandas as pd

from windlib.core.arguments import as_number
from windlib.core.samples.rates import regular_rate
from windlib.core.samples.times import times_of
from windlib.errors import InputError, warn
from windlib.reading import companion
from windlib.records.coverage import DAY, seconds, time_step
from windlib.records.intake import is_series
from windlib.records.storms import as_seconds, starts_far_above, storm_peaks

_CLOSE = 0.1  # the share of a list's storms that may follow another closely by chance
_SLACK = 1e-9  # for a speed that equals the threshold, but for a change of unit


def is_one(record: pd.Series, threshold: float | None, years: float | None) -> bool:
    """Whether `threshold` and `years` were given for a list, and not for a continuous record."""
    if threshold is None or years is None or isinstance(record.index, pd.PeriodIndex):
        return False
    if not is_series(record) or record.min() >= as_number(threshold, "threshold") - _SLACK:
        return True
    times = times_of(record.index)
    return time_step(record) > 2 * DAY and not (times and regular_rate(times) == 12)


def peaks(
    record: pd.Series, threshold: float, separation: str | timedelta, years: float
) -> pd.Series:
    """The listed storms that reach the threshold, marked as `storm_peaks` marks its own.

    Each row is a storm, unless many lie within `separation`, as in a log of all the high values.
    """
    years = as_number(years, "years", above=0)
    storms = record[record >= threshold - _SLACK].clip(lower=threshold)
    if storms.empty:
        raise InputError(f"No storm reaches the threshold: give one below {record.max():g} m/s.")
    if is_series(storms):
        gaps = np.diff(seconds(storms.index))
        if np.sum(gaps <= as_seconds(separation)) > _CLOSE * len(storms):
            below = np.nextafter(threshold, 0)
            return storm_peaks(storms, below, separation=separation, years=years)
    if starts_far_above(threshold, record, storms):
        warn(
            f"The list has no storm below {record.min():.1f} m/s, so it lacks those just above "
            f"{threshold:.1f}: give threshold as the speed from which they were listed."
        )
    if (times := times_of(record.index)) and years < np.ptp(times.years) / 2:
        warn(
            f"years is {years:g}, but the storms run from {times.years.min()} to "
            f"{times.years.max()}: count the years with no storm too."
        )
    marks = {"kind": "peaks", "threshold": threshold, "per_year": len(storms) / years}
    storms.attrs = companion.without(record.attrs) | marks | {"count": len(storms)}
    return storms


def by_year(record: pd.Series) -> pd.DataFrame:
    """Each year's highest listed storm, as `block_table` lays it out. None is an annual maximum."""
    times = times_of(record.index)
    labels = record.index if times is None else pd.Index(times.years, name="year")
    about = {"time": pd.NaT, "coverage": np.nan, "kept": False, "reason": "a list of storms"}
    return record.groupby(labels).max().to_frame("maximum").assign(**about)
