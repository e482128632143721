"""The aggregation paper's claims, tried on the corpus's annual maxima.

Each station in turn plays the site with no record. Its four neighbours are fitted on 20 calendar
years, and the site is scored on the other years only, since neighbours share storms.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tools.papers import corpus
from tools.papers.stored_scores import from_backtest
from windlib.aggregation import aggregate, distances_from
from windlib.backtest.trials import backtest
from windlib.fitting import Fit, fit
from windlib.papers.gev_aggregation.score_names import (
    GUMBEL,
    IN_FITTED_YEARS,
    LIKELIHOOD,
    NEAREST,
    OWN,
    PAPERS,
    PREDICTIVE,
    YEARS,
)
from windlib.papers.scores import NO_FIT

_SPLITS = 10
_NEIGHBOURS = 4
_FARTHEST = 100  # km
_FEWEST_SHARED = 25  # years that a site and all its neighbours have
_LEAST_SQUARES = ("gev", "cdf_least_squares")

Row = dict[str, Any]


class Site(NamedTuple):
    """A station and its neighbours, nearest first, in the years that all of them have."""

    maxima: pd.Series
    neighbours: pd.DataFrame
    km: np.ndarray


def score(shared: Path) -> pd.DataFrame:
    """Scores on unseen years (group "all", and by climate), and checks of the "average"."""
    folder = shared / "corpus"
    stations, maxima = corpus.stations(folder), corpus.annual_maxima(folder)
    sites = _sites(stations, maxima)
    return pd.DataFrame([*_predictions(sites, stations["climate"]), *_averages(sites)])


def _sites(stations: pd.DataFrame, maxima: dict[str, pd.Series]) -> dict[str, Site]:
    """Those with four neighbours that measure the same quantity, and share enough years."""
    located = stations[stations["same_site_as"].isna()].dropna(subset=["lat", "lon"])
    located = located.rename(columns={"lat": "latitude", "lon": "longitude"})
    sites = {}
    for _, alike in located.groupby(["source", "quantity"]):
        places = alike[["latitude", "longitude"]]
        for name in places.index:
            km = pd.Series(distances_from(places.loc[name], places)).drop(name).sort_values()
            years, chosen = maxima[name].index, list[str]()
            for other in km.index[km <= _FARTHEST]:
                shared = years.intersection(maxima[other].index)
                if len(chosen) < _NEIGHBOURS and len(shared) >= _FEWEST_SHARED:
                    years, chosen = shared, [*chosen, other]
            if len(chosen) == _NEIGHBOURS:
                neighbours = pd.DataFrame({other: maxima[other][years] for other in chosen})
                sites[name] = Site(maxima[name][years], neighbours, km[chosen].to_numpy())
    return sites


def _predictions(sites: dict[str, Site], climates: pd.Series) -> Iterator[Row]:
    """The weighted mean of equation 6, before the refit, beside fits of the site's own years."""
    levels: dict[tuple[str, str], np.ndarray] = {}

    def predict(method: str, rule: str, name: str, years: np.ndarray, periods: Any) -> np.ndarray:
        site = sites[name]
        if (method, name) not in levels:  # every model is given the same years
            samples = np.stack([site.neighbours.loc[split].to_numpy().T for split in years])
            levels[method, name] = fit(samples, "gev", method).return_level(periods)
        weights = {"equal": np.ones(_NEIGHBOURS), "distance": 1 / site.km}
        weights["nearest"] = np.eye(_NEIGHBOURS)[0]
        return np.average(levels[method, name], axis=1, weights=weights[rule])

    models = {
        GUMBEL: ("gumbel", "mle"),
        OWN: _LEAST_SQUARES,
        PAPERS: partial(predict, "cdf_least_squares", "equal"),
        "The same, weighted by distance": partial(predict, "cdf_least_squares", "distance"),
        NEAREST: partial(predict, "cdf_least_squares", "nearest"),
        LIKELIHOOD: partial(predict, "mle", "equal"),
        PREDICTIVE: partial(predict, "predictive", "equal"),
    }
    maxima = {name: site.maxima for name, site in sites.items()}
    scores = from_backtest(backtest(maxima, models, YEARS, 50, groups=climates, splits=_SPLITS))
    wanted = (scores["group"] == "all") | (scores["measure"] != NO_FIT)
    yield from scores[wanted].to_dict("records")


def _averages(sites: dict[str, Site]) -> Iterator[Row]:
    """What the paper says of the average model itself, from all the neighbours' shared years."""
    found, exceeded = [], []
    for site in sites.values():
        fits = dict(fit(site.neighbours.to_numpy().T, *_LEAST_SQUARES).singles())
        if len(fits) < _NEIGHBOURS:
            continue
        average = aggregate(fits)
        exceeded.append(site.maxima > average.mean_return_level(50))
        off_at_50, off_at_1000 = abs(average.refit_error([50, 1000]))
        found.append(
            {
                "refit within 5% at 50 years (%)": off_at_50 <= 0.05,
                "refit within 5% at 1000 years (%)": off_at_1000 <= 0.05,
                "tenfold at the 2-year speed (%)": _tenfold(fits, average.return_level(2)),
                "tenfold at the 50-year speed (%)": _tenfold(fits, average.return_level(50)),
            }
        )
    about = {"model": PAPERS, "group": "average", "stations": len(found)}
    for measure, share in pd.DataFrame(found).mean().items():
        yield about | {"measure": measure, "value": 100 * share}
    yield about | {"measure": IN_FITTED_YEARS} | _observed_period(pd.concat(exceeded))
    km = np.median([site.km for site in sites.values()])
    yield about | {"measure": "median km to a neighbour", "value": km}


def _observed_period(exceeded: pd.Series) -> Row:
    """Station-years for each exceedance, with 95% limits from resampling whole years."""
    years, hits = exceeded.groupby(level=0).agg(["size", "sum"]).to_numpy().T
    drawn = np.random.default_rng(0).integers(len(years), size=(1000, len(years)))
    low, high = np.quantile(years[drawn].sum(axis=1) / hits[drawn].sum(axis=1), [0.025, 0.975])
    return {"value": years.sum() / hits.sum(), "low": low, "high": high}


def _tenfold(fits: dict[Any, Fit], speed: float) -> bool:
    """Whether the stations' return periods of a speed differ by a factor of ten."""
    periods = [one.return_period(speed) for one in fits.values()]
    return max(periods) >= 10 * min(periods)
