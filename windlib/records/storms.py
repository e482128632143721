"""The peaks of independent storms, for peaks over threshold."""

from datetime import timedelta
from numbers import Real

import numpy as np
import pandas as pd

from windlib.errors import InputError, warn
from windlib.reading import companion
from windlib.records import other_columns, plausibility
from windlib.records.coverage import DAY, seconds, time_step
from windlib.records.exposure import years_of_storms
from windlib.records.intake import is_series, with_unit
from windlib.records.screening import HIGHEST
from windlib.units import convert

_FEWEST_TO_JUDGE = 15  # storms


def storm_peaks(
    record: pd.Series,
    threshold: float,
    *,
    separation: str | timedelta = "48h",
    years: float | None = None,
    units: str | None = None,
) -> pd.Series:
    """The highest value of each storm that exceeds a threshold, in m/s, indexed by its time.

    This is runs declustering (Coles, An Introduction to Statistical Modeling of Extreme Values,
    5.3).

    Parameters
    ----------
    record : Series or DataArray
        Daily or finer speeds, indexed by time. It is taken as it is, so `screen` it first.
    threshold : float
        The speed that a storm exceeds.
    separation : str or timedelta
        Values above the threshold are one storm until more than this passes without one.
    years : float, optional
        The time that the values stand for. By default it is the time that they cover, gaps not
        counted. Give it for one direction sector, one season or a log of high values, where what
        was left out is no gap. A DataWarning asks for it if the record looks like one of those.
    units : str, optional
        The unit of the record and the threshold, if it is not m/s.

    Returns
    -------
    Series
        `attrs` has the "threshold" and the peaks "per_year", which `fit` reads.

    Examples
    --------
    >>> record = pd.Series([21, 25, 3, 4, 5, 22.0], pd.date_range("2001-01-01", periods=6))
    >>> storm_peaks(record, 20).tolist()
    [25.0, 22.0]
    >>> storm_peaks(record[record > 20], 20, years=0.5).attrs["per_year"]
    4.0
    """
    record, unit = with_unit(record, units)
    if not is_series(record) or (years is None and not 0 < time_step(record) <= 2 * DAY):
        raise InputError(
            "Storms cannot be told apart in maxima: give daily or finer values. For one direction "
            "sector or a log of high values, give years=, the time that they stand for."
        )
    speeds = record.to_numpy()
    is_number = isinstance(threshold, Real)
    level = convert(float(threshold), unit, "m/s") if is_number else np.nan
    if not -np.inf < level < speeds.max():
        raise InputError(
            f"No value exceeds a threshold of {threshold!r}: give a number below "
            f"{convert(speeds.max(), 'm/s', unit):g}."
        )
    above = np.flatnonzero(speeds > level)
    storms = np.cumsum(np.r_[0, np.diff(seconds(record.index[above])) > as_seconds(separation)])
    peaks = record.iloc[above[pd.Series(speeds[above]).groupby(storms).idxmax()]]
    for message in _warnings(record, peaks, level):
        warn(message)
    peaks.attrs = companion.without(record.attrs) | {
        "kind": "peaks",
        "threshold": level,
        "per_year": len(peaks) / years_of_storms(record, years),
        "count": len(peaks),
        # pandas hands attrs down to `peaks * 1.1`; by these, `fit` sees that the values changed.
        "range": (float(peaks.min()), float(peaks.mean()), float(peaks.max())),
    }
    return peaks


def _warnings(record: pd.Series, peaks: pd.Series, threshold: float) -> list[str]:
    found = plausibility.on_mixed_steps(record)
    if peaks.max() > HIGHEST:
        found.append(
            f"A peak of {peaks.max():g} m/s is impossible: screen the record first, or give units "
            "if it is not in m/s."
        )
    false = record[other_columns.judge(record).contradicted]
    if len(false):
        found.append(
            f"The file's other wind columns rule out {false.max():.1f} m/s at {false.idxmax()}: "
            "screen the record first."
        )
    if starts_far_above(threshold, record, peaks):
        found.append(
            f"The record has no value below {record.min():.1f} m/s, so it lacks the storms just "
            f"above {threshold:.1f}: give threshold as the speed from which they were logged."
        )
    return found


def starts_far_above(threshold: float, record: pd.Series, peaks: pd.Series) -> bool:
    """Whether a record was kept only from a speed well above the threshold of its peaks."""
    lowest = record.min()
    return len(peaks) >= _FEWEST_TO_JUDGE and lowest - threshold > (peaks.mean() - lowest) / 2


def as_seconds(separation: str | timedelta) -> float:
    """A bare number is refused, since pandas would take it for nanoseconds."""
    try:
        has_unit = any(map(str.isalpha, str(separation))) or isinstance(separation, timedelta)
        length = pd.Timedelta(separation).total_seconds() if has_unit else np.nan
    except ValueError:
        length = np.nan
    if not length >= 0:
        raise InputError(f"separation is {separation!r}: give a time with its unit, such as '48h'.")
    return length
