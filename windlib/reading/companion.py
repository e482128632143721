"""What a file's other wind columns say of each day. It travels with a record, in its `attrs`.

They tell a false spike from a storm, and a calm day, on which no gust is reported, from a gap.
Only each day's highest values are kept, so forty years take under a megabyte at any time step.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from windlib.reading.carried import CarriedTable
from windlib.reading.names import is_gust, plain

KEY = "companion"  # its place in a record's attrs
_OWN = "own"
_KINDS = ["gust", "sustained", "mean"]
_MEAN = re.compile(r"\b(mean|average|avg)|平均")
_HIGHEST = re.compile("max|peak|high|fastest|extreme|最大")
_CHUNK = 2**20  # rows


class Companion(CarriedTable):
    """Each day's highest speed in the record's own column, and in each kind of other column.

    pandas hands `attrs` down to a slice or a multiple of the record, so each answer is checked
    against the record as it now is.
    """

    def __repr__(self) -> str:
        return f"<the file's other wind columns on {len(self.rows):,} days>"

    def beside(self, highest: pd.Series) -> pd.DataFrame:
        """The "gust", "sustained" and "mean" wind on the days of a record's `daily_highest`.

        A day whose highest speed is no longer the one that was read has NaN.
        """
        days = self.rows.reindex(highest.index)
        unchanged = np.isclose(days[_OWN], highest)
        return days.loc[unchanged, _KINDS].reindex(highest.index)

    def wind_around(self, present: pd.Index) -> pd.Series:
        """The highest other wind on the days that a record has now, and on blank days among them.

        A run of blank days is given only while the days on either side of it are `present`, so it
        leaves with the part that a user cuts away.
        """
        remains = pd.Series(self.rows.index.isin(present), self.rows.index, float)
        remains = remains.where(self.rows[_OWN].notna())
        cut_away = (remains.ffill() == 0) | (remains.bfill() == 0)
        return self.rows.loc[~cut_away, _KINDS].max(axis=1).dropna()


def summarise(speeds: pd.Series, others: Mapping[str, pd.Series]) -> Companion | None:
    """The companion of a column of speeds. There is none without times, or without other columns.

    speeds: the chosen column in m/s, by time, in any order. Missing values are NaN or absent.
    others: the other wind columns in the same form, by their name or averaging time, which says
        whether each holds gusts, means or (otherwise) the highest sustained wind.
    """
    others = {label: column for label, column in others.items() if len(column)}
    if not isinstance(speeds.index, pd.DatetimeIndex) or not others:
        return None
    parts = []
    for label, column in others.items():
        highest = daily_highest(column)
        parts.append(highest.to_frame(_kind(label, several_a_day=len(column) > 2 * len(highest))))
    if len(speeds):
        parts.append(daily_highest(speeds).to_frame(_OWN))
    return Companion(_highest_of(parts).reindex(columns=[_OWN, *_KINDS]))


def merge(companions: Iterable[Companion | None]) -> Companion | None:
    """One companion for the pieces of one record."""
    tables = [each.rows for each in companions if each is not None]
    return Companion(_highest_of(tables)) if tables else None


def without(attrs: Mapping[Any, Any]) -> dict[Any, Any]:
    """A record's attrs for its maxima or peaks, which have no use for the companion."""
    return {key: value for key, value in attrs.items() if key != KEY}


def daily_highest(record: pd.Series) -> pd.Series:
    """The highest value of each day, by its `day_numbers`."""
    return by_day(record, np.fmax)


def by_day(values: pd.Series, combine: np.ufunc) -> pd.Series:
    """Each day's values as one, by `np.fmax` or `np.add`. It needs little memory at any length."""
    days, found = [], []
    for first in range(0, len(values), _CHUNK):
        rows = values.iloc[first : first + _CHUNK]
        part = _combine_runs(day_numbers(rows.index), rows.to_numpy(float), combine)
        days.append(part.index)
        found.append(part.to_numpy())
    every_day = np.concatenate(days)
    order = np.argsort(every_day, kind="stable")
    return _combine_runs(every_day[order], np.concatenate(found)[order], combine)


def _combine_runs(days: np.ndarray, values: np.ndarray, combine: np.ufunc) -> pd.Series:
    starts = np.flatnonzero(np.r_[True, days[1:] != days[:-1]])
    if len(starts) == len(days):  # as in a daily record
        return pd.Series(values, days)
    return pd.Series(combine.reduceat(values, starts), days[starts])


def day_numbers(times: pd.DatetimeIndex) -> np.ndarray:
    """The days since 1 January 1970, by the record's own clock."""
    ticks_a_day = np.timedelta64(1, "D") // np.timedelta64(1, times.unit)
    return times.tz_localize(None).asi8 // ticks_a_day


def _highest_of(tables: list[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables).groupby(level=0).max()


def _kind(label: str, *, several_a_day: bool) -> str:
    """The highest of a day's hourly means is a sustained wind; only the day's own is a "mean"."""
    if is_gust(label):
        return "gust"
    words = plain(label)
    is_mean = _MEAN.search(words) and not _HIGHEST.search(words)
    return "mean" if is_mean and not several_a_day else "sustained"
