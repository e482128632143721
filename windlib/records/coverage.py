"""How much time a record's values stand for."""

import numpy as np
import pandas as pd

from windlib.reading import companion
from windlib.records import other_columns

HOUR = 3600.0
DAY = 24 * HOUR
YEAR = 365.25 * DAY
_SHORT_GAP = 6 * HOUR  # the spacing of the main synoptic reports
_LATE = 1.9  # steps; a value that comes sooner leaves no gap
_NEARBY = 7  # steps on either side of a gap, which show how often the station reported then
_STUCK = 14 * DAY


def seconds(times: pd.DatetimeIndex) -> np.ndarray:
    return times.asi8 / (np.timedelta64(1, "s") / np.timedelta64(1, times.unit))


def usual_step(gaps: np.ndarray) -> float:
    """The median time in seconds from one value to the next."""
    gaps = gaps[:: _stride(len(gaps))]
    return float(np.median(gaps[gaps > 0])) if (gaps > 0).any() else 0.0


def time_step(record: pd.Series) -> float:
    """A record's `usual_step`. Gusts that are blank on calm days count as daily."""
    step = _step_of(record.index)
    return DAY if step > DAY and len(other_columns.watched_days(record)) else step


def _step_of(times: pd.DatetimeIndex) -> float:
    stride = _stride(len(times))
    return usual_step(seconds(times[1::stride]) - seconds(times[:-1:stride]))


def _stride(count: int) -> int:
    """Every so many of a long record's values are enough for a median."""
    return count // 100_000 * 2 + 1


def covered_by_day(record: pd.Series) -> pd.Series:
    """The seconds that each day's values cover, by `companion.day_numbers`.

    A record of gusts covers the whole of each day on which the station reported wind.
    """
    spans = pd.Series(_spans(record), record.index, copy=False)
    covered = companion.by_day(spans, np.add)
    watched = other_columns.watched_days(record)
    if not len(watched):
        return covered
    stuck = covered.index[covered == 0]
    return pd.Series(DAY, watched.difference(stuck)).combine_first(covered.clip(upper=DAY))


def _spans(record: pd.Series) -> np.ndarray:
    """The seconds that each value covers: up to the next value, or one step before a gap.

    Up to six hours between values is no gap. Beyond that a step is judged by those around it, so
    daily values may be followed by hourly ones.
    """
    times = record.index.tz_localize(None)
    step = _step_of(times)
    spans = np.diff(seconds(times), append=np.inf)
    long = np.flatnonzero((spans > _SHORT_GAP) & (spans >= _LATE * step))
    # Where a daily or finer record thins out beyond a value a day, it has gaps and no new step.
    local = np.minimum(_steps_around(spans[:-1], long), max(step, DAY)) if step else 0.0
    spans[long] = np.where(spans[long] < _LATE * local, spans[long], local)
    spans[_stuck(record.to_numpy(), spans, step)] = 0
    return spans


def _steps_around(gaps: np.ndarray, places: np.ndarray) -> np.ndarray:
    """The median of the gaps around each place, or at the record's ends of the nearest ones."""
    width = min(2 * _NEARBY + 1, len(gaps))
    first = np.clip(places - _NEARBY, 0, len(gaps) - width)
    around = gaps[first[:, None] + np.arange(width)]
    if (around > 0).all():
        return np.median(around, axis=1)
    return pd.DataFrame(around).where(around > 0).median(axis=1).fillna(0).to_numpy()


def _stuck(speeds: np.ndarray, spans: np.ndarray, step: float) -> np.ndarray:
    """Which values repeat one speed for over two weeks, unless most of the record is like that."""
    starts = np.flatnonzero(np.r_[True, speeds[1:] != speeds[:-1]])
    runs = np.add.reduceat(spans, starts)
    stuck = runs > max(_STUCK, 14 * step)
    if not 0 < runs[stuck].sum() < runs.sum() / 2:
        return np.zeros(len(speeds), dtype=bool)
    return np.repeat(stuck, np.diff(starts, append=len(speeds)))


def months_of(days: pd.Index) -> np.ndarray:
    """The months since January 1970, from the days since its first."""
    return days.to_numpy().astype("datetime64[D]").astype("datetime64[M]").astype(int)
