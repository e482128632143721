"""Which models are scored, on which of the corpus's series, and with how many years of record."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import windlib as wl
from tools.papers import corpus
from windlib.backtest.trials import BestOf, backtest
from windlib.core.distributions import Array
from windlib.core.models import name_of
from windlib.records import screen
from windlib.records.thresholds import threshold_for_rate

Comparison = tuple[dict[str, pd.Series], dict[str, Any]]  # the maxima to score, and the models

GUMBEL, PREDICTIVE = ("gumbel", "mle"), ("gev", "predictive")
FOR_CYCLONES = ("gev", "predictive", {"shape_prior": (0.1, 0.1)})
BY_AIC, BY_D_INDEX = "Gumbel or GEV by AIC", "The least D-index of 15"
STORMS_A_YEAR = 4
SUMMER = [4, 5, 6, 7, 8, 9]

_FIVE_DISTRIBUTIONS = [
    (law, method)
    for law in ("gumbel", "gev", "frechet", "gpd", "exponential")
    for method in ("mle", "lmoments", "adjusted_moments")
]
_OTHER_PAPERS = [
    ("gumbel", "least_squares"),
    ("gumbel", "lieblein"),
    ("frechet", "lieblein"),
    ("weibull", "mle"),
    ("weibull3", "mle"),
    ("gev", "cdf_least_squares"),
]
_TEXTBOOKS = [
    ("gev", "mle", {"shape": -0.1}),
    ("gev", "lmoments", {"shape": -0.1}),
    ("gumbel", "regression"),
    ("gumbel", "regression", {"positions": "gringorten"}),
    ("gumbel", "mle", {"power": 2}),
    ("gumbel", "harris"),
    ("gumbel", "harris", {"power": 2}),
]
_OF_PEAKS = [
    ("gpd", "predictive"),
    ("exponential", "predictive"),
    ("gpd", "mle"),
    ("gumbel", "ximis"),
    ("gumbel", "ximis", {"power": 2}),
]


def score(
    folder: Path, maxima: dict[str, pd.Series], models: dict[str, Any], years: int, scheme: str
) -> pd.DataFrame:
    """The scores of the 50-year speed by climate, and of the 200-year speed over all stations."""
    long_enough = {station: own for station, own in maxima.items() if len(own) > years}
    climates = corpus.stations(folder)["climate"]
    scores = backtest(long_enough, models, years, scheme=scheme, groups=climates)
    wanted = scores.index.isin(["all"], "group") | scores.index.isin([50], "return_period")
    return scores[wanted].drop(columns=["loss_low", "loss_high"])


def annual(folder: Path) -> Comparison:
    """Every station, and the models that need only its annual maxima."""
    pairs = [GUMBEL, PREDICTIVE, ("gumbel", "predictive"), FOR_CYCLONES]
    rules = {
        BY_AIC: BestOf([GUMBEL, ("gev", "mle")], by="aic"),
        BY_D_INDEX: BestOf(_FIVE_DISTRIBUTIONS, by="d_index"),
    }
    models = _by_name([*pairs, *_FIVE_DISTRIBUTIONS, *_OTHER_PAPERS, *_TEXTBOOKS]) | rules
    return corpus.annual_maxima(folder), models


def shuffled(folder: Path) -> Comparison:
    """Each station's maxima in a random order, which shows what their real order costs."""
    random = np.random.default_rng(0)
    maxima = {
        station: pd.Series(random.permutation(own), own.index)
        for station, own in corpus.annual_maxima(folder).items()
    }
    return maxima, _by_name([GUMBEL, PREDICTIVE])


def detrended(folder: Path) -> Comparison:
    """Each station's maxima less their straight trend, which shows how much of that is drift."""

    def without_trend(own: pd.Series) -> pd.Series:
        years = own.index.to_numpy()
        slope, _ = np.polyfit(years, own, 1)
        return own - slope * (years - years.mean())

    maxima = {station: without_trend(own) for station, own in corpus.annual_maxima(folder).items()}
    return maxima, _by_name([GUMBEL, PREDICTIVE])


def backwards(folder: Path) -> Comparison:
    """The years mirrored about 2000, so that "forward" fits the last of them."""
    maxima = {
        station: own.set_axis(4000 - own.index)
        for station, own in corpus.annual_maxima(folder).items()
    }
    return maxima, _by_name([GUMBEL, PREDICTIVE])


def monthly(folder: Path) -> Comparison:
    """The years that have twelve monthly maxima, fitted month by month or in two seasons."""
    months = corpus.monthly_maxima(folder)

    def all_months(station: str, years: Array, periods: Array) -> Array:
        samples = months[station].loc[years.ravel()].to_numpy().reshape(len(years), -1)
        return wl.fit(samples, "gev", "mle", per_year=12).return_level(periods)

    def two_seasons(model: Any, station: str, years: Array, periods: Array) -> Array:
        table = months[station].loc[years.ravel()]
        seasons = {"summer": table[SUMMER], "winter": table.drop(columns=SUMMER)}
        fits = {
            name: wl.fit(season.max(axis=1).to_numpy().reshape(years.shape), *model)
            for name, season in seasons.items()
        }
        return wl.combine(fits).return_level(periods)

    models = _by_name([GUMBEL, PREDICTIVE]) | {
        "GEV by likelihood, on monthly maxima": all_months,
        "Gumbel by likelihood, two seasons combined": partial(two_seasons, GUMBEL),
    }
    return {station: table.max(axis=1) for station, table in months.items()}, models


def daily(folder: Path) -> Comparison:
    """The stations that have daily maxima, whose storms are found as the site report finds them."""
    records = {name: screen(record)[0] for name, record in corpus.daily_maxima(folder).items()}

    @cache
    def storms(station: str, years: tuple[int, ...]) -> pd.Series:
        """The threshold too comes from the fitted years alone."""
        record = records[station]
        seen = record[record.index.year.isin(years)]
        return wl.storm_peaks(seen, threshold_for_rate(seen, STORMS_A_YEAR))

    def of_storms(model: Any, station: str, years: Array, periods: Array) -> Array:
        return np.array([_speeds(storms(station, tuple(row)), periods, *model) for row in years])

    models = _by_name([GUMBEL, PREDICTIVE])
    for name, model in _by_name(_OF_PEAKS).items():
        models[f"Storm peaks: {name}"] = partial(of_storms, model)
    maxima = corpus.annual_maxima(folder)
    return {station: maxima[station] for station in records}, models


def _speeds(peaks: pd.Series, periods: Array, law: str, method: str, options: Any = None) -> Array:
    try:
        fit = wl.fit(peaks, law, method, **options or {})
    except wl.FitError:
        return np.full(len(periods), np.nan)
    return fit.return_level(periods)


def _by_name(models: list[Any]) -> dict[str, Any]:
    return {name_of(*model): model for model in models}


def _random(*lengths: int) -> list[tuple[int, str]]:
    return [(years, "random") for years in lengths]


_IN_ORDER = [(20, "consecutive"), (20, "forward")]
_OTHER_RUNS = [(10, "consecutive"), (30, "consecutive")]

#: For each kind of series, its maxima and models, and each number of years fitted with its scheme.
COMPARISONS: dict[str, tuple[Callable[[Path], Comparison], list[tuple[int, str]]]] = {
    "annual": (
        annual,
        [*_random(10, 20, 30), *_IN_ORDER, *_OTHER_RUNS],
    ),
    "shuffled": (shuffled, _IN_ORDER),
    "detrended": (detrended, _IN_ORDER),
    "backwards": (backwards, [(20, "forward")]),
    "monthly": (monthly, _random(10, 20, 30)),
    "daily": (daily, _random(5, 10, 20, 30)),
}
