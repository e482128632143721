"""Signs that a series of maxima is too short, or is not a sample of one unchanging climate."""

import math
from functools import reduce

import numpy as np
import pandas as pd

from windlib._utils.wording import counted
from windlib.core.samples.rates import LONGEST_RECORD, most_years_lacking
from windlib.records import plausibility
from windlib.records.intake import checked

_SHORT = 20  # years
_FEWEST_TO_TEST = 10
_LEVEL = 0.05
_MOST_EXACT = 33


def maxima_warnings(maxima: pd.Series) -> list[str]:
    """What to know about annual or monthly maxima before trusting a fit to them.

    It looks for a short record, maxima far above the rest, a trend (Mann-Kendall) and a step
    (Pettitt). The tests are at 5%. Monthly maxima are tested by their yearly means, after taking
    off each calendar month's mean.

    Parameters
    ----------
    maxima : Series
        In m/s, indexed by year or by month, as `block_maxima` gives it.

    Returns
    -------
    list of str
        A sentence for each finding.
    """
    return list(findings(maxima).values())


def findings(maxima: pd.Series) -> dict[str, str]:
    """Each of `maxima_warnings` by its cause."""
    maxima = checked(maxima)
    monthly = maxima.index.dtype == "period[M]"
    years = len(maxima) / (12 if monthly else maxima.attrs.get("per_year", 1))
    found = {}
    if years < _SHORT:
        found["short"] = (
            f"The record is short: {counted(years, 'year')} of maxima, where {_SHORT} or more are "
            "wanted, so speeds for long return periods are very uncertain."
        )
    if years > LONGEST_RECORD and maxima.index.name == "number":
        found["undated"] = (
            f"The {len(maxima)} undated values were taken as annual maxima, but no wind record is "
            "so long: if they are a time series, add their times."
        )
    dated = maxima.index.dtype.kind not in "iu"
    annual = maxima.groupby(maxima.index.year.rename("year")).max() if dated else maxima
    if sparse := most_years_lacking(np.ones((1, len(annual)), bool), annual.index.to_numpy()):
        found["gaps"] = (
            f"Only {sparse[0]} of the record's {sparse[1]} years have a maximum. If the others had "
            "no storm worth listing, and are no gaps, the speeds are too high: for such a list "
            "of storms, give the site report threshold and years."
        )
    for words in plausibility.on_outstanding(annual):
        found["outstanding"] = words
    levels = _yearly_levels(maxima)
    if not _can_be_tested(levels):
        return found
    if _is_ranked(levels):
        found["sorted"] = (
            "The undated maxima are sorted by size, so a trend or step cannot be seen."
        )
    elif changes := _trend(levels) + _step(levels):
        found["change"] = (
            f"The maxima show {', or '.join(changes)}, but the fits assume no change: check the "
            "station's exposure, and whether the anemometer was moved or replaced."
        )
    return found


def has_trend(maxima: pd.Series) -> bool:
    """Whether `maxima_warnings` warns of a trend."""
    levels = _yearly_levels(checked(maxima))
    return _can_be_tested(levels) and not _is_ranked(levels) and bool(_trend(levels))


def _yearly_levels(maxima: pd.Series) -> pd.Series:
    """One value a year: its maximum, or the mean of its months' departures from the usual."""
    if maxima.index.dtype.kind in "iu":
        return maxima
    if maxima.index.dtype != "period[M]":
        return maxima.groupby(maxima.index.year).max()
    departures = maxima - maxima.groupby(maxima.index.month).transform("mean")
    return departures.groupby(maxima.index.year).mean()


def _can_be_tested(levels: pd.Series) -> bool:
    return len(levels) >= _FEWEST_TO_TEST and levels.nunique() > 1


def _is_ranked(levels: pd.Series) -> bool:
    is_sorted = levels.is_monotonic_increasing or levels.is_monotonic_decreasing
    return levels.index.name == "number" and is_sorted


def _trend(maxima: pd.Series) -> list[str]:
    years, speeds = maxima.index.to_numpy(), maxima.to_numpy()
    p = mann_kendall(speeds)
    if p >= _LEVEL:
        return []
    slope = np.polyfit(years, speeds, 1)[0]
    return [f"a trend of {10 * slope:+.2f} m/s a decade (Mann-Kendall {_p(p)})"]


def mann_kendall(x: np.ndarray) -> float:
    """The two-sided p of S, the pairs that rise less those that fall, among values in time order.

    It is exact for up to 33 values with no ties, and otherwise normal with Kendall's correction
    for ties, as in `scipy.stats.kendalltau`, which takes half a second to import.
    """
    n, ties = len(x), np.unique(x, return_counts=True)[1]
    s = abs(sum(np.sign(x[later:] - x[later - 1]).sum() for later in range(1, n)))
    if n <= _MOST_EXACT and ties.max() == 1:
        # The k-th value of a random order lies below 0 to k - 1 earlier ones, with equal chances.
        falls = reduce(np.convolve, (np.full(k, 1 / k) for k in range(1, n + 1)))
        fewer = round((n * (n - 1) / 2 - s) / 2)
        return min(1.0, 2 * falls[: fewer + 1].sum())
    variance = (n * (n - 1) * (2 * n + 5) - np.sum(ties * (ties - 1) * (2 * ties + 5))) / 18
    return math.erfc(s / math.sqrt(2 * variance))


def _step(maxima: pd.Series) -> list[str]:
    """Pettitt (1979): K = max |2 (sum of the first t ranks) - t (n + 1)| over t, and
    p = 2 exp(-6 K^2 / (n^3 + n^2)).
    """
    n = len(maxima)
    sums = np.abs(2 * np.cumsum(maxima.rank().to_numpy()) - np.arange(1, n + 1) * (n + 1))
    p = 2 * np.exp(-6 * sums.max() ** 2 / (n**3 + n**2))
    if p >= _LEVEL:
        return []
    first = int(sums.argmax()) + 1
    size = maxima.iloc[first:].mean() - maxima.iloc[:first].mean()
    label = maxima.index[first]
    where = f"value {label}" if maxima.index.name == "number" else label
    return [f"a step of {size:+.1f} m/s from {where} on (Pettitt {_p(p)})"]


def _p(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
