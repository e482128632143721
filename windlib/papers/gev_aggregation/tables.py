"""The layout of the aggregation notebook's tables. Speeds are in km/h, as in the paper."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from windlib import plots
from windlib.aggregation import Aggregate
from windlib.core.distributions import LAWS, Array
from windlib.fitting import Fit
from windlib.papers.printed import read_printed
from windlib.uncertainty import Interval, parameter_errors

AVERAGE = "Average model"
#: The return periods at which the tables and figures take a band or an interval
BAND_PERIODS = np.union1d(plots.curve_periods(500, 40), [50])

Fits = Mapping[str, Fit]
Bands = Mapping[str, tuple[Array, Array]]
Intervals = Mapping[str, Interval]


def printed_model() -> dict[str, float]:
    """The loc, scale and shape of the paper's average GEV."""
    numbers = read_printed("gev_aggregation")
    return {name: numbers["text", "average model", name].value for name in LAWS["gev"].parameters}


def parameter_table(fits: Fits) -> pd.DataFrame:
    """Each station's parameters, with their standard errors."""
    rows = []
    for fit in fits.values():
        errors = parameter_errors(fit)
        row = {"years": fit.n, "largest": fit.sample.max()}
        for name, value in fit.params.items():
            row |= {name: value, f"± {name}": errors[name]}
        rows.append(row)
    return pd.DataFrame(rows, pd.Index(fits, name="station"))


def band_table(fits: Fits, period: float, bands: Bands, intervals: Intervals) -> pd.DataFrame:
    """One return level at each station, inside the Monte Carlo band and a bootstrap interval."""
    rows = []
    for name, fit in fits.items():
        curves = [*bands[name], *intervals[name]]
        limits = [np.interp(period, BAND_PERIODS, curve) for curve in curves]
        rows.append([fit.return_level(period), *limits, intervals[name].failed])
    columns = ["speed", "band low", "band high", "bootstrap low", "bootstrap high", "failed refits"]
    return pd.DataFrame(rows, pd.Index(fits, name="station"), columns)


def level_table(site: Aggregate, periods: Sequence[float]) -> pd.DataFrame:
    """Return levels of each station, of their weighted mean, and of the GEV refitted to it."""
    rows = [[site.weights[name], *fit.return_level(periods)] for name, fit in site.fits.items()]
    rows += [
        [np.nan, *site.mean_return_level(periods)],
        [np.nan, *site.return_level(periods)],
        [np.nan, *100 * site.refit_error(periods)],
    ]
    index = pd.Index([*site.fits, "Weighted mean", AVERAGE, "Error of the refit (%)"], name="model")
    return pd.DataFrame(rows, index, ["weight", *(f"{period:g} years" for period in periods)])


def model_table(site: Aggregate, periods: Sequence[float], *, with_printed: bool) -> pd.DataFrame:
    """The average model's parameters and return levels, and those of the published one."""
    models = {AVERAGE: site.params}
    if with_printed:
        models["The paper's, for its own site (printed)"] = printed_model()
    rows = []
    for params in models.values():
        levels = {f"{T:g} years": LAWS["gev"].quantile(1 - 1 / T, **params) for T in periods}
        rows.append(params | levels)
    return pd.DataFrame(rows, pd.Index(models, name="model"))


def left_out_table(trial: pd.DataFrame) -> pd.DataFrame:
    """One result of `leave_one_out`, with its units."""
    return trial.rename(columns={"own": "own fit (km/h)", "predicted": "from the others (km/h)"})


def neighbour_table(trials: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The errors of several results of `leave_one_out`, side by side."""
    errors = pd.DataFrame({rule: trial["error (%)"] for rule, trial in trials.items()})
    errors.loc["Root mean square"] = np.sqrt((errors**2).mean())
    stations = left_out_table(next(iter(trials.values())))[["own fit (km/h)", "km to nearest"]]
    return stations.join(errors, how="right")
