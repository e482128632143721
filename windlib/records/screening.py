"""Impossible values and false spikes.

Removing a real storm is worse than keeping a spike, so a value goes only if its neighbours in
time, or the file's other wind columns, rule it out.
"""

import re
from typing import Any

import numpy as np
import pandas as pd

from windlib._utils.wording import as_list
from windlib.errors import InputError
from windlib.reading.names import is_gust
from windlib.records import averaging, other_columns
from windlib.records.coverage import DAY, HOUR, seconds, time_step
from windlib.records.intake import checked, is_series

HIGHEST = 115.0  # m/s; the highest gust ever measured is 113
_MARGINS = {"faulty": 15.0, "mean": 25.0, "gust": 35.0, "sparse": 50.0}  # m/s
_FAULTY = 10  # spikes too high even for a gust, which show that a record of means is faulty
_STRONG_BREEZE, _GALE = 10.8, 17.2  # m/s, Beaufort 6 and 8
_LONGEST_SPIKE = 3  # values
REQUESTED = "dropped on request"


def screen(
    record: pd.Series, *, keep: Any = (), drop: Any = (), units: str | None = None
) -> tuple[pd.Series, pd.DataFrame]:
    """A record in m/s without its faulty values, and their time, speed and reason.

    A value is impossible below 0 or above 115 m/s. A run of one to three values is a spike if it
    exceeds a margin plus twice the mean of the values on either side. The margin is

    - 50 m/s where values are over three hours apart, since a whole storm fits between them;
    - 35 m/s for gusts, since a thunderstorm comes out of a calm (a record holds gusts if its
      name, or its column's, says gust, max or peak);
    - 25 m/s for the rest, or 15 m/s if ten spikes beyond the gusts' margin show it to be faulty.

    A value is never a spike within three hours of a gale that came before it, nor if the record
    breaks off with it after a strong breeze: anemometers fail in storms.

    A record from `read_wind` is also checked against its file's other wind columns. A value goes
    if it is over 50 m/s and four times the day's highest sustained wind, or over 25 m/s and twice
    the day's highest gust. A daily gust that the day's wind bears out is no spike.

    Parameters
    ----------
    record : Series or DataArray
        Speeds indexed by time, or maxima indexed by month or year.
    keep, drop : time or list of times
        These overrule the rules. Text begins with the year; a date stands for the whole day.
    units : str, optional
        The record's unit, if it is not m/s. One from `read_wind` is in m/s already.

    Returns
    -------
    clean : Series
        The values that stay, in m/s.
    flagged : DataFrame
        The "time", "speed" and "reason" of each of the others.

    Examples
    --------
    >>> record = pd.Series([20, 25, 900, 30], pd.date_range("2001-01-01", periods=4))
    >>> clean, flagged = screen(record, units="km/h")
    >>> flagged[["speed", "reason"]].values.tolist()
    [[250.0, 'impossible']]
    """
    record = checked(record, units)
    speeds = record.to_numpy()
    kept, dropped = select(record, keep, "keep"), select(record, drop, "drop")
    if (kept & dropped).any():
        raise InputError(
            f"{record.index[kept & dropped][0]} is in both keep and drop: give it in only one."
        )
    impossible = (speeds < 0) | (speeds > HIGHEST)
    contradicted, supported = other_columns.judge(record)
    spike = np.zeros(len(record), dtype=bool)
    if is_series(record) and not impossible.all():
        step = time_step(record)
        spike[~impossible] = _isolated(_without(record, impossible), step)
        if step > 12 * HOUR:  # a whole storm fits between two values, and they cannot judge it
            spike &= ~supported
    faults = {
        "impossible": impossible,
        "isolated spike": spike,
        "contradicted by the other wind columns": contradicted,
    }
    return _parted(record, {REQUESTED: dropped} | {k: on & ~kept for k, on in faults.items()})


def screen_if(
    wanted: bool, record: pd.Series, keep: Any = (), drop: Any = ()
) -> tuple[pd.Series, pd.DataFrame]:
    """As `screen`, but if screening is not wanted, only those in `drop` go. Some must stay."""
    if wanted:
        clean, flagged = screen(record, keep=keep, drop=drop)
    else:
        clean, flagged = _parted(record, {REQUESTED: select(record, drop, "drop")})
    if clean.empty:
        raise InputError("Screening left no values: if the speeds are not in m/s, give units.")
    return clean, flagged


def _parted(record: pd.Series, going: dict[str, np.ndarray]) -> tuple[pd.Series, pd.DataFrame]:
    """The values that stay, and a table of the others, each with the first of its reasons."""
    gone = np.logical_or.reduce(list(going.values()))
    reasons = np.select([on[gone] for on in going.values()], list(going), "")
    flagged = {"time": record.index[gone], "speed": record.to_numpy()[gone], "reason": reasons}
    return _without(record, gone), pd.DataFrame(flagged)


def _without(record: pd.Series, gone: np.ndarray) -> pd.Series:
    """A long record is not copied if nothing goes."""
    return record[~gone] if gone.any() else record.copy(deep=False)


def _isolated(record: pd.Series, step: float) -> np.ndarray:
    """Which values are spikes, at the margin for what the record measures."""
    if step > 2 * DAY:
        return np.zeros(len(record), dtype=bool)
    label = f"{record.name} {averaging.label(record)}"
    beyond_gusts = _spikes(record, step, _MARGINS["gust"])
    if is_gust(label) or re.search("max|peak", label, re.I):
        return beyond_gusts
    return _spikes(record, step, _MARGINS["faulty" if beyond_gusts.sum() >= _FAULTY else "mean"])


def _spikes(record: pd.Series, step: float, margin: float) -> np.ndarray:
    speeds = record.to_numpy()
    spike = np.zeros(len(speeds), dtype=bool)
    if speeds.max() <= margin:
        return spike
    usual = np.median(speeds)
    high = np.flatnonzero(speeds > margin + 2 * usual)
    for length in range(1, _LONGEST_SPIKE + 1):
        first = high[high + length <= len(speeds)]
        run = first[:, None] + np.arange(length)
        before, before_apart = _neighbour(record, first, -1)
        after, after_apart = _neighbour(record, run[:, -1], +1)
        sides, apart = np.c_[before, after], np.c_[before_apart, after_apart]

        close = (apart <= 3 * HOUR) & (step <= 3 * HOUR)
        near = apart <= np.where(close.any(axis=1, keepdims=True), 12 * HOUR, 2 * DAY)
        around = (sides * near).sum(axis=1) / np.maximum(near.sum(axis=1), 1)
        margins = np.where(close.any(axis=1), margin, _MARGINS["sparse"])
        stands_out = speeds[run].min(axis=1) > margins + 2 * np.maximum(around, usual)
        after_gale = close[:, 0] & (before >= _GALE)
        breaks_off = near[:, 0] & ~near[:, 1] & (before >= _STRONG_BREEZE)
        spike[run[stands_out & ~after_gale & ~breaks_off]] = True
    return spike


def _neighbour(record: pd.Series, places: np.ndarray, side: int) -> tuple[np.ndarray, np.ndarray]:
    """The speed beside each place and the seconds to it, which are infinite beyond the ends."""
    beside = np.clip(places + side, 0, len(record) - 1)
    apart = np.abs(seconds(record.index[beside]) - seconds(record.index[places]))
    return record.to_numpy()[beside], np.where(beside == places, np.inf, apart)


def select(record: pd.Series, given: Any, argument: str) -> np.ndarray:
    """Which values the user's times name. Each time must name at least one."""
    chosen = np.zeros(len(record), dtype=bool)
    for time in as_list(given):
        try:
            if record.index.dtype.kind in "iu":
                where = record.index.get_loc(int(time))
            elif isinstance(time, str) and not time.strip()[:4].isdecimal():
                raise KeyError(time)  # 01/02/2024 could be either month
            else:
                where = record.index.get_loc(time if isinstance(time, pd.Timestamp) else str(time))
            found = chosen[where].size > 0
        except (KeyError, TypeError, ValueError):
            found = False
        if not found:
            raise InputError(
                f"The record has no value at {time!r}: give {argument} as times that it has, "
                f"written like {record.index[0]}."
            )
        chosen[where] = True
    return chosen
