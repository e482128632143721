import numpy as np
import pandas as pd
import pytest

from tools.papers.polynomial_translation import scoring
from windlib.translation import yearly_moments


@pytest.fixture(scope="module")
def station():
    """Independent normal days, for which the method is exact."""
    days = pd.date_range("1901-01-01", "2000-12-31")
    speeds = pd.Series(np.random.default_rng(0).normal(10, 2, len(days)), days)
    return scoring.Station(yearly_moments(speeds), speeds.groupby(days.year).max(), 365)


def test_a_curve_knows_nothing_of_the_years_that_it_is_scored_on(station):
    seen = np.arange(1901, 1921)
    changed = station.moments.copy()
    changed.loc[1921:, "mean"] *= 2
    curves = [
        scoring._simulated_curve(s, seen) for s in (station, station._replace(moments=changed))
    ]
    np.testing.assert_array_equal(*curves)


def test_only_unseen_years_count_in_the_error(station):
    seen = np.arange(1901, 1921)

    def error(maxima):
        stations = {"a": station._replace(maxima=maxima)}
        predictor = scoring._Predictor(stations, scoring._simulated_curve)
        predictor("a", seen[None], np.array([50.0]))
        return predictor.errors["a"]

    is_seen = station.maxima.index.isin(seen)
    assert error(station.maxima * np.where(is_seen, 2, 1)) == error(station.maxima) < 3
    assert error(station.maxima * np.where(is_seen, 1, 2)) == pytest.approx(50, abs=2)
