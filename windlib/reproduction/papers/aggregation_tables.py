"""The aggregation paper's tables, as the 0.1 notebook calls them."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from windlib import DataWarning, aggregation, confidence_interval, datasets, fit
from windlib.core.distributions import LAWS
from windlib.papers.gev_aggregation import tables
from windlib.reproduction.papers import ireland

__getattr__ = partial(getattr, tables)  # the other names are as they were
IRISH, KMH = ireland.BASIS, ireland.KMH
irish_maxima, irish_neighbours = ireland.maxima, ireland.neighbours


def fit_stations(maxima: dict) -> dict:
    return {name: fit(sample, "gev", "cdf_least_squares") for name, sample in maxima.items()}


def monte_carlo(fits: dict, draws: int, seed: int) -> dict:
    band = partial(aggregation.model_band, periods=tables.BAND_PERIODS, draws=draws, seed=seed)
    return {name: band(one) for name, one in fits.items()}


def bootstrap(fits: dict, seed: int) -> dict:
    interval = partial(confidence_interval, method="bootstrap", seed=seed)
    return {name: interval(one, tables.BAND_PERIODS) for name, one in fits.items()}


def band_table(fits: dict, period: float, draws: int, seed: int) -> Any:
    return tables.band_table(fits, period, monte_carlo(fits, draws, seed), bootstrap(fits, seed))


def coverage(lengths: list[int], trials: int, seed: int) -> Any:
    rng, model, rows = np.random.default_rng(seed), tables.printed_model(), []
    truth = LAWS["gev"].quantile(0.98, **model)
    for years in lengths:
        fits = fit(LAWS["gev"].draw(rng, (trials, years), **model), "gev", "cdf_least_squares")
        bands = [aggregation.model_band(one, 50, seed=seed + i) for (i,), one in fits.singles()]
        with warnings.catch_warnings(action="ignore", category=DataWarning):  # of failed refits
            limits = confidence_interval(fits, 50, "bootstrap", resamples=199, seed=rng)
        row = {"bias of the fit (%)": 100 * (np.nanmedian(fits.return_level(50)) / truth - 1)}
        for name, both in {"band": np.transpose(bands), "bootstrap": np.array([*limits])}.items():
            low, high = (limit[~np.isnan(limit)] for limit in both)
            row[f"{name} holds it (%)"] = 100 * np.mean((low <= truth) & (truth <= high))
            row[f"{name} width (km/h)"] = np.median(high - low)
        rows.append(row)
    return pd.DataFrame(rows, pd.Index(lengths, name="years"))


def leave_one_out(period: float) -> Any:
    fits, places = fit_stations(ireland.maxima()), datasets.irish_stations()
    trial = partial(aggregation.leave_one_out, fits, period, places=places)
    rules = {f"{rule} weights": trial(rule, nearest=4) for rule in ("equal", "distance")}
    return tables.neighbour_table(rules | {"nearest alone": trial(nearest=1)})


def from_the_others(fits: dict, period: float) -> Any:
    return tables.left_out_table(aggregation.leave_one_out(fits, period))


def cautions(fits: dict) -> list[tuple[str, str]]:
    return [found for found in aggregation.aggregate(fits).cautions(unit="km/h") if found[1]]


def refit_caution(site: Any, periods: list[float]) -> str:
    return " ".join(words for words, station in site.cautions(periods, "km/h") if not station)
