"""Sentences on what is kept but should be looked at: a unit, a change of step, a high value."""

import numpy as np
import pandas as pd

from windlib._utils.wording import listed
from windlib.reading import companion
from windlib.records import other_columns
from windlib.records.intake import is_series
from windlib.units import split_label

_WINDIEST = 50.0  # m/s; only on a few summits is the usual annual maximum higher
_LIKE_KMH = 70.0  # a usual annual maximum that few places reach in knots or mph
_FEWEST_YEARS = 5
_LEAP = 1.5  # a maximum over the next lower one
_LEAP_OF_EQUALS = 1.25
_OVER_MEDIAN = 2.0
_FEWEST_DAYS = 180
_LOWER = 0.8  # a day's only value over the highest of a day with many


def on_unit(record: pd.Series, maxima: pd.Series) -> list[str]:
    """Whether a record's annual maxima are too high for m/s."""
    usual = maxima.median()
    if not usual > _WINDIEST:
        return []
    named = split_label(str(record.name))[1]
    likely = "'km/h'" if usual > _LIKE_KMH else "'knots', 'mph' or 'km/h'"
    return [
        f"The usual annual maximum is {usual:.0f}, which is too high for m/s, and what is "
        f"impossible in m/s is screened out: if the speeds are in another unit, give units="
        f"{likely if named in (None, 'm/s') else repr(named)}."
    ]


def on_outstanding(maxima: pd.Series) -> list[str]:
    """Which annual maxima stand far above the rest.

    They are those above a leap by half among the highest quarter, and any over twice the median.
    Equal highest values need only a leap by a quarter, as they may be an instrument's limit.
    """
    if len(maxima) < _FEWEST_YEARS or not maxima.median() > 0:
        return []
    ranked = maxima.sort_values(ascending=False, kind="stable")
    top = ranked.to_numpy()[: len(ranked) // 4 + 1]
    above_a_leap = 1 + np.flatnonzero(top[:-1] > _LEAP * top[1:])
    count = max([(ranked > _OVER_MEDIAN * ranked.median()).sum(), *above_a_leap])
    equal = (top == top[0]).sum()
    if 1 < equal < len(top) and top[0] > _LEAP_OF_EQUALS * top[equal]:
        count = max(count, equal)
    if not count:
        return []
    at = maxima.index.name or "at"
    named = listed(f"{speed:.1f} m/s ({at} {time})" for time, speed in ranked[:count].items())
    if count == 1 and 1 in above_a_leap:
        claim = f"maximum, {named}, is {ranked.iloc[0] / ranked.iloc[1]:.1f} times the next"
    elif count == 1:
        claim = f"maximum, {named}, is over twice the usual one"
    else:
        claim = f"maxima, {named}, stand far above the rest"
    return [
        f"The highest {claim}, where the median is {ranked.median():.1f}: check for a fault, and "
        "for a storm of another kind than the rest."
    ]


def on_downbursts(record: pd.Series, chosen: pd.Series) -> list[str]:
    """Which of the `chosen` maxima or peaks of a record are out of proportion to their day."""
    chosen = chosen[~chosen.index.duplicated()]
    wind = other_columns.downbursts(record, chosen)
    if wind.empty:
        return []
    named = listed(
        f"{speed:.1f} m/s on {time:%Y-%m-%d} (wind {wind[time]:.1f})"
        for time, speed in chosen[wind.index].sort_values(ascending=False).items()
    )
    return [
        f"Kept, though three times the day's wind or more: {named}. Such a gust is a downburst or "
        "a fault; drop removes it."
    ]


def on_mixed_steps(record: pd.Series) -> list[str]:
    """Whether a part with one value a day holds less than each day's highest."""
    if not is_series(record):
        return []
    ones = pd.Series(np.broadcast_to(1.0, len(record)), record.index, copy=False)
    counts = companion.by_day(ones, np.add)
    daily = counts.rolling(15, center=True, min_periods=1).max() == 1
    if min(daily.sum(), (counts >= 4).sum()) < _FEWEST_DAYS:
        return []
    highest = companion.daily_highest(record)
    single, fine = highest[daily].mean(), highest[counts >= 4].mean()
    if not single < _LOWER * fine:
        return []
    first, last = pd.to_datetime(counts.index[daily][[0, -1]], unit="D")
    return [
        f"Between {first:%Y-%m-%d} and {last:%Y-%m-%d} the record has one value a day, which "
        f"averages {single:.1f} m/s where the other days' highest average {fine:.1f}. If those are "
        "means or single readings, their maxima are too low: leave that part out."
    ]
