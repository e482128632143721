"""data/backtest.csv: that it is what the code gives, and what the manual says of it."""

import importlib
import re

import numpy as np
import pandas as pd
import pytest

from tools.papers import corpus


@pytest.fixture(scope="module")
def stored(root):
    return pd.read_csv(root / "data" / "backtest.csv", index_col=list(range(5))).sort_index()


@pytest.fixture
def tool(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    return lambda name: importlib.import_module(f"tools.backtest.{name}")


def test_the_predictive_speed_comes_once_in_fifty_years(stored):
    row = stored.loc["annual", 20, "all", "Predictive GEV", 50]
    assert 45 <= row["realised_period"] <= 55
    assert (row["stations"], row["no_fit"]) == (485, 0)


@pytest.mark.parametrize(
    ("model", "period", "loss"),
    [
        ("Gumbel by likelihood", 34, 1.00),
        ("GEV by likelihood", 23, 1.15),
        ("Gumbel by likelihood, on speed to the power 2", 24, 1.04),
        ("Gumbel by least squares", 56, 1.02),
        ("The least D-index of 15", 29, 1.12),
        ("GEV by L-moments", 26, 1.10),
        ("GEV by cdf least squares", 14, 1.35),
        ("Predictive GEV", 48, 0.99),
    ],
)
def test_the_scores_agree_with_an_independent_trial(stored, model, period, loss):
    """That trial drew other years, and its figures are rounded."""
    row = stored.loc["annual", 20, "all", model, 50]
    assert row["realised_period"] == pytest.approx(period, rel=0.05)
    assert row["relative_loss"] == pytest.approx(loss, abs=0.02)


@pytest.mark.parametrize(
    ("series", "years", "chosen"),
    [
        ("annual", 20, "Predictive GEV$|AIC|Harris|shape"),
        ("monthly", 10, "monthly"),
        ("daily", 5, "Predictive GEV"),
    ],
)
def test_the_stored_scores_are_what_the_corpus_gives(shared, stored, tool, series, years, chosen):
    contests, folder = tool("contests"), shared / "corpus"
    maxima, models = contests.CONTESTS[series][0](folder)
    assert set(models) == set(stored.loc[series, years].index.unique("model"))
    first, *others = models
    names = [first, *(name for name in others if re.search(chosen, name))]
    assert len(names) > 1
    found = contests.score(folder, maxima, {name: models[name] for name in names}, years)
    expected = stored.loc[series, years].loc[found.index]
    pd.testing.assert_frame_equal(found, expected, rtol=2e-3, atol=1e-4, check_dtype=False)


def test_the_stored_scores_of_storm_peaks_in_one_climate(shared, stored, tool):
    """Finding the storms in every draw is slow, so the other stations are given no speeds."""
    contests, folder = tool("contests"), shared / "corpus"
    name, climate = "Storm peaks: Predictive Pareto", "thunderstorm_mixed"
    maxima, models = contests.daily(folder)
    climates = corpus.stations(folder)["climate"]

    def in_that_climate(station, years, periods):
        if climates[station] == climate:
            return models[name](station, years, periods)
        return np.full((len(years), len(periods)), np.nan)

    found = contests.score(folder, maxima, {name: in_that_climate}, 5).loc[climate, name, 50]
    expected = stored.loc["daily", 5, climate, name, 50]
    for column in ("realised_period", "loss"):
        assert found[column] == pytest.approx(expected[column], rel=2e-3)


def test_the_picture_shows_the_stored_scores(stored, tool):
    periods, losses = tool("picture").draw(stored).axes
    row = stored.loc["annual", 20, "all", "Predictive GEV", 50]
    assert (row["realised_period"], 0) in [text.get_position() for text in periods.texts]
    assert losses.texts[0].get_text() == f"{row['relative_loss']:.2f}"
