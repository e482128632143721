"""data/backtest.csv: that it is what the code gives, and what the manual says of it."""

import re

import numpy as np
import pandas as pd
import pytest

import windlib as wl
from tools.backtest import comparisons, picture
from tools.papers import corpus
from windlib.backtest.schemes import SCHEMES


@pytest.fixture(scope="module")
def stored(root):
    return pd.read_csv(root / "data" / "backtest.csv", index_col=list(range(6))).sort_index()


def test_the_predictive_speed_from_random_years_is_exceeded_once_in_fifty(stored):
    row = stored.loc["annual", 20, "random", "all", "Predictive GEV", 50]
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
    row = stored.loc["annual", 20, "random", "all", model, 50]
    assert row["realised_period"] == pytest.approx(period, rel=0.05)
    assert row["relative_loss"] == pytest.approx(loss, abs=0.02)


@pytest.mark.parametrize(
    ("series", "years", "scheme", "chosen"),
    [
        ("annual", 20, "random", "Predictive GEV$|AIC|Harris|shape"),
        ("annual", 20, "consecutive", "Harris"),
        ("backwards", 20, "forward", "Predictive"),
        ("monthly", 10, "random", "monthly"),
        ("daily", 5, "random", "Predictive GEV"),
    ],
)
def test_the_stored_scores_are_what_the_corpus_gives(shared, stored, series, years, scheme, chosen):
    folder = shared / "corpus"
    maxima, models = comparisons.COMPARISONS[series][0](folder)
    assert set(models) == set(stored.loc[series, years, scheme].index.unique("model"))
    first, *others = models
    names = [first, *(name for name in others if re.search(chosen, name))]
    assert len(names) > 1
    found = comparisons.score(folder, maxima, {name: models[name] for name in names}, years, scheme)
    expected = stored.loc[series, years, scheme].loc[found.index]
    pd.testing.assert_frame_equal(found, expected, rtol=2e-3, atol=1e-4, check_dtype=False)


def test_the_stored_scores_of_storm_peaks_in_one_climate(shared, stored):
    """Finding the storms in every draw is slow, so the other stations are given no speeds."""
    folder = shared / "corpus"
    name, climate = "Storm peaks: Predictive Pareto", "thunderstorm_mixed"
    maxima, models = comparisons.daily(folder)
    climates = corpus.stations(folder)["climate"]

    def in_that_climate(station, years, periods):
        if climates[station] == climate:
            return models[name](station, years, periods)
        return np.full((len(years), len(periods)), np.nan)

    found = comparisons.score(folder, maxima, {name: in_that_climate}, 5, "random").loc[
        climate, name, 50
    ]
    expected = stored.loc["daily", 5, "random", climate, name, 50]
    for column in ("realised_period", "loss"):
        assert found[column] == pytest.approx(expected[column], rel=2e-3)


@pytest.mark.parametrize(
    ("series", "scheme", "model", "least", "most"),
    [
        ("annual", "consecutive", "Predictive GEV", 31, 34),
        ("annual", "consecutive", "Gumbel by likelihood", 23, 25),
        ("annual", "consecutive", "GEV by likelihood", 17, 18),
        ("backwards", "forward", "Predictive GEV", 17, 17),
        ("shuffled", "consecutive", "Predictive GEV", 45, 55),
    ],
)
def test_years_in_order_agree_with_an_independent_trial(stored, series, scheme, model, least, most):
    """Shuffled years have no order, so they must score as random years do."""
    row = stored.loc[series, 20, scheme, "all", model, 50]
    assert least <= round(row["realised_period"]) <= most


def test_the_readme_and_the_site_report_quote_the_stored_scores(stored, root):
    explanation = wl.analyse_site(wl.datasets.lisbon()).explanation
    readme = (root / "README.md").read_text(encoding="utf-8")
    for scheme in SCHEMES:
        period = stored.loc["annual", 20, scheme, "all", "Predictive GEV", 50]["realised_period"]
        assert f"once in {period:.0f}" in explanation
        assert f"| {period:.0f} |" in readme.replace("*", "")


def test_the_picture_shows_the_stored_scores(stored):
    *panels, losses = picture.draw(stored).axes
    for ax, scheme in zip(panels, ["consecutive", "random", "forward"], strict=True):
        row = stored.loc["annual", 20, scheme, "all", "Predictive GEV", 50]
        assert (row["realised_period"], 0) in [text.get_position() for text in ax.texts]
    row = stored.loc["annual", 20, "consecutive", "all", "Predictive GEV", 50]
    assert losses.texts[0].get_text() == f"{row['relative_loss']:.2f}"
