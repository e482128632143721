"""The translation paper's claims, tried on measured daily maxima and hourly means.

A simulation is scored as in the paper, on the whole record that gave its moments. Then it gets the
moments of some years only, and is scored on the maxima of the others.
"""

import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tools.papers import corpus
from tools.papers.stored_scores import from_backtest
from windlib import translation
from windlib.backtest.trials import backtest
from windlib.errors import DataWarning
from windlib.fitting import fit
from windlib.papers.polynomial_translation import printed
from windlib.papers.polynomial_translation.score_names import (
    CORRELATION,
    ERROR,
    GUMBEL,
    LONG,
    MOMENTS,
    OWN_ERROR,
    PAPERS,
    SHORT,
)
from windlib.papers.scores import NO_FIT
from windlib.records import block_maxima, read_wind, values_a_year, whole_years
from windlib.translation.simulation import median_periods

_SPLITS = {"daily": 3, "hourly": 10}
_HOURLY = ("mlrf1", "fwyf1", "46026", "42040")
_YEARS = 100  # simulated in each repeat, as in the paper

Row = dict[str, Any]


class Station(NamedTuple):
    """What the trials need of a record. An incomplete year may have a maximum, but no moments."""

    moments: pd.DataFrame
    maxima: pd.Series
    values_a_year: int


def score(shared: Path) -> pd.DataFrame:
    """Scores for the groups "daily" and "hourly", and for each with so many years of record."""
    networks = {"daily": _daily(shared / "corpus"), "hourly": _hourly(shared / "records")}
    rows: list[Row] = []
    for kind, stations in networks.items():
        found = _whole_records(stations)
        rows += [row | {"group": kind, "stations": len(stations)} for row in found]
        for years in (LONG[kind], SHORT):
            rows += _predictions(stations, kind, years)
    return pd.DataFrame(rows)


def _daily(folder: Path) -> dict[str, Station]:
    """The years that the corpus counts as complete and free of spikes."""
    annual, stations = corpus.annual_maxima(folder), {}
    for name, record in corpus.daily_maxima(folder).items():
        speeds = record[record.index.year.isin(annual[name].index)]
        maxima = speeds.groupby(speeds.index.year).max()
        stations[name] = Station(translation.yearly_moments(speeds), maxima, 365)
    return stations


def _hourly(folder: Path) -> dict[str, Station]:
    stations = {}
    for name in _HOURLY:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)  # of repeated times and incomplete years
            record = read_wind(folder / f"ndbc_{name}_hourly.csv.gz", column="wspd_ms")
            speeds, maxima = whole_years(record), block_maxima(record)
        stations[name] = Station(translation.yearly_moments(speeds), maxima, values_a_year(speeds))
    return stations


def _whole_records(stations: dict[str, Station]) -> Iterator[Row]:
    """The paper's own measures: Table 1's mean correlation, and the median of equation 9."""
    correlations, errors = [], []
    for station in stations.values():
        correlations.append(station.moments["skewness"].corr(station.moments["kurtosis"]))
        curve = _simulated_curve(station, station.moments.index.to_numpy())
        errors.append(translation.curve_error(curve, station.maxima))
    yield {"model": MOMENTS, "measure": CORRELATION, "value": np.mean(correlations)}
    yield {"model": PAPERS, "measure": OWN_ERROR, "value": np.median(errors)}


def _predictions(stations: dict[str, Station], kind: str, years: int) -> Iterator[Row]:
    """Section 4: each model's curve from so many years, against the station's other years."""
    curves = {GUMBEL: _gumbel_curve, PAPERS: _simulated_curve}
    models = {name: _Predictor(stations, curve) for name, curve in curves.items()}
    maxima = {name: station.maxima for name, station in stations.items()}
    group = f"{kind}, {years} years"
    groups = dict.fromkeys(stations, group)
    scores = from_backtest(backtest(maxima, models, years, 50, groups=groups, splits=_SPLITS[kind]))
    yield from scores[(scores["group"] == group) & (scores["measure"] != NO_FIT)].to_dict("records")

    for name, model in models.items():
        about = {"model": name, "group": group, "stations": len(stations)}
        yield about | {"measure": ERROR, "value": np.median(list(model.errors.values()))}


class _Predictor:
    """A model for `backtest`, which also keeps each station's mean error by equation 9."""

    def __init__(self, stations: dict[str, Station], curve: Callable[..., np.ndarray]) -> None:
        self.stations, self.curve = stations, curve
        self.errors: dict[str, float] = {}

    def __call__(self, name: str, splits: np.ndarray, periods: np.ndarray) -> np.ndarray:
        station, speeds, errors = self.stations[name], [], []
        for years in splits:
            curve = self.curve(station, years)
            errors.append(translation.curve_error(curve, station.maxima.drop(years)))
            speeds.append(np.interp(np.log(periods), np.log(median_periods(_YEARS)), curve))
        self.errors[name] = float(np.mean(errors))
        return np.array(speeds)


def _gumbel_curve(station: Station, years: np.ndarray) -> np.ndarray:
    gumbel = fit(station.maxima[years].to_numpy(), "gumbel", "mle")
    return gumbel.return_level(median_periods(_YEARS))


def _simulated_curve(station: Station, years: np.ndarray) -> np.ndarray:
    """By the paper's sheet, with its preferred lognormal moments wherever they are possible."""
    seen = station.moments[station.moments.index.isin(years)]
    site = translation.moment_parameters(seen)
    allowed = "lognormal" in translation.possible_laws(site)
    run = translation.simulate(
        site,
        law="lognormal" if allowed else "normal",
        values_per_year=station.values_a_year,
        years=_YEARS,
        seed=int(years.sum()),  # another for each split
        sheet=printed.sheet(),
        mirrored=True,
    )
    return run.median_curve.to_numpy()
