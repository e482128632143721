"""Choosing the threshold for storm peaks, and seeing how much the choice matters."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from windlib.core.arguments import as_number, as_numbers
from windlib.core.distributions import Array
from windlib.errors import FitError, InputError, warn
from windlib.fitting import Fit, fit
from windlib.reading.companion import daily_highest
from windlib.records import storm_peaks
from windlib.records.intake import checked, is_series
from windlib.uncertainty import parameter_errors, standard_error

USUAL = 0.98  # the quantile of the daily maxima: about seven days a year
_TRIED = (0.9, 0.93, 0.95, 0.97, USUAL, 0.99, 0.993, 0.996)
FEWEST_STORMS = 15  # for a Pareto distribution with a free shape
_LEAST_WANTED = 8
_DAYS_A_STORM = 9  # more than a storm lasts
_COLUMNS = [
    "threshold",
    "storms a year",
    "mean excess",
    "mean excess SE",
    "shape",
    "shape SE",
    "speed",
    "speed SE",
]


def threshold_diagnostics(
    record: pd.Series,
    thresholds: ArrayLike | None = None,
    *,
    separation: str | timedelta = "48h",
    return_period: float = 50,
    years: float | None = None,
) -> pd.DataFrame:
    """The Pareto distribution by likelihood on a record's storm peaks, at each threshold.

    If it holds above some threshold, it holds above every higher one with the same shape, and the
    mean excess is linear in the threshold (Coles, 2001, sections 4.3.1 and 4.3.4). So choose the
    lowest from which "shape" and "speed" stay level within their standard errors ("SE").

    Parameters
    ----------
    record : Series or DataArray
        Daily or finer speeds, indexed by time and already screened.
    thresholds : array_like, optional
        Those to try, in m/s. By default eight, which 10% to 0.4% of the days exceed.
    separation : str or timedelta
        The calm that parts two storms, as in `storm_peaks`.
    return_period : float
        That of the column "speed", in years.
    years : float, optional
        The time that the values stand for, if they are a sector or a log; see `storm_peaks`.

    Returns
    -------
    DataFrame
        A row for each threshold that has 15 storms or more and a fit. `plots.plot_thresholds`
        draws it.

    Examples
    --------
    >>> from windlib import datasets
    >>> table = threshold_diagnostics(datasets.irish_daily()["Dublin"], [11, 12])
    >>> table["threshold"].tolist()
    [11.0, 12.0]
    """
    period = as_number(return_period, "return_period", above=1)
    record = checked(record)
    if thresholds is None:
        thresholds = daily_quantiles(record, _TRIED)
    tried = np.unique(as_numbers(thresholds, "Thresholds"))
    rows = []
    for threshold in tried[tried < record.max()]:
        peaks = storm_peaks(record, threshold, separation=separation, years=years)
        if len(peaks) < FEWEST_STORMS or period * peaks.attrs["per_year"] < 1:
            continue
        try:
            rows.append(_row(fit(peaks, "gpd", "mle"), threshold, period))
        except FitError:
            continue
    if not rows:
        warn(
            f"No threshold gives {FEWEST_STORMS} separate storms and a Pareto fit: "
            "give other thresholds, or a longer record."
        )
    table = pd.DataFrame(rows, columns=_COLUMNS)
    table.attrs["return_period"] = period
    return table


def _row(storms: Fit, threshold: float, period: float) -> dict[str, float]:
    excess = storms.sample - threshold
    return {
        "threshold": threshold,
        "storms a year": storms.per_year,
        "mean excess": excess.mean(),
        "mean excess SE": excess.std(ddof=1) / np.sqrt(storms.n),
        "shape": storms.params["shape"],
        "shape SE": parameter_errors(storms)["shape"],
        "speed": storms.return_level(period),
        "speed SE": standard_error(storms, period),
    }


def threshold_for_rate(
    record: pd.Series,
    per_year: float = 4,
    *,
    separation: str | timedelta = "48h",
    years: float | None = None,
) -> float:
    """A threshold that about so many storms a year exceed, and at least about eight in all.

    Parameters
    ----------
    record : Series or DataArray
        Daily or finer speeds, indexed by time and already screened.
    per_year : float
        The number of storms wanted in each year that the record covers.
    separation : str or timedelta
        The calm that parts two storms, as in `storm_peaks`.
    years : float, optional
        The time that the values stand for, if they are a sector or a log; see `storm_peaks`.

    Returns
    -------
    float
        It lies halfway between two daily maxima that occur, to allow for rounding.

    Examples
    --------
    >>> from windlib import datasets
    >>> record = datasets.irish_daily()["Dublin"]
    >>> round(storm_peaks(record, threshold_for_rate(record, 4)).attrs["per_year"])
    4
    """
    per_year = as_number(per_year, "per_year", above=0)
    daily = _daily_maxima(checked(record))
    levels = np.unique(daily)
    if len(levels) < 2:
        raise FitError("The daily maxima are constant, so no storm stands out: check the column.")
    between = (levels[:-1] + levels[1:]) / 2

    # Storms are told apart once, at a threshold that leaves too many, and the highest are counted.
    share_of_days = min(_DAYS_A_STORM * per_year / 365, 0.5)
    lowest = _between_values(daily, [1 - share_of_days]).item()
    peaks = storm_peaks(record, lowest, separation=separation, years=years)
    span = len(peaks) / peaks.attrs["per_year"]
    wanted = max(per_year * span, _LEAST_WANTED)
    candidates = between[between >= lowest]
    counts = len(peaks) - np.searchsorted(np.sort(peaks), candidates)
    misses = np.abs(np.log(counts / wanted))
    return float(candidates[misses == misses.min()].max())


def daily_quantiles(record: pd.Series, quantiles: Sequence[float]) -> Array:
    """Quantiles of the daily maxima, each moved halfway up to the next value that occurs."""
    return _between_values(_daily_maxima(record), quantiles)


def _between_values(daily: Array, quantiles: Sequence[float]) -> Array:
    """A speed rounded to 21 knots stands for one above 20.5, so that is where its excess starts."""
    levels = np.unique(daily)
    above = np.searchsorted(levels, np.quantile(daily, quantiles), side="right")
    above = above.clip(max=len(levels) - 1)
    return (levels[above - 1] + levels[above]) / 2


def _daily_maxima(record: pd.Series) -> Array:
    if not is_series(record):
        raise InputError("Storms cannot be told apart in maxima: give daily or finer values.")
    return daily_highest(record).to_numpy()
