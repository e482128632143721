import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from windlib.core.distributions import LAWS
from windlib.core.estimators.moments import from_moments, sample_moments
from windlib.errors import InputError
from windlib.fitting import fit
from windlib.uncertainty import standard_error

X = pd.Series(25 + 4 * np.random.default_rng(1).gumbel(size=45))
PERIODS = np.array([2, 50, 1000])


def test_sample_moments_are_a_spreadsheets_and_skip_nan():
    expected = [X.mean(), X.std(), X.skew(), X.kurt()]
    assert_allclose(sample_moments(X), expected)
    assert_allclose(np.ravel(sample_moments([[np.nan, *X]])), expected)


@pytest.mark.parametrize("law", ["exponential", "gumbel", "frechet", "gev", "gpd"])
def test_the_fitted_law_has_the_samples_moments(law):
    k, d = len(LAWS[law].parameters), X - X.mean()
    own = [X.mean(), (d**2).mean(), (d**3).mean() / (d**2).mean() ** 1.5]
    assert_allclose(fit(X, law, "moments").distribution.stats("mvs")[:k], own[:k], rtol=1e-7)
    adjusted = fit(X, law, "adjusted_moments").distribution.stats("mvs")
    assert_allclose(adjusted[:k], [X.mean(), X.var(), X.skew()][:k], rtol=1e-7)


@pytest.mark.parametrize("shape", [-2, -0.4, -0.021, -0.019, 0.019, 0.021, 0.2, 0.32])
@pytest.mark.parametrize("law", ["gev", "gpd"])
def test_recovers_a_known_law(law, shape):
    mean, variance, skewness = LAWS[law].frozen(loc=25, scale=4, shape=shape).stats("mvs")
    found = from_moments(law, mean, variance**0.5, skewness)
    assert_allclose(list(found.values()), [25, 4, shape], atol=1e-6)


def test_gev_is_smooth_through_gumbels_skewness():
    nudges = np.array([-1e-4, -1e-8, 0, 1e-8, 1e-4])
    found = from_moments("gev", 30, 5, 1.1395470994046486 + nudges)
    assert_allclose(found["shape"], nudges / 5.9666, rtol=1e-3, atol=1e-10)
    assert found["scale"][2] == pytest.approx(5 * 6**0.5 / np.pi, rel=1e-9)


@pytest.mark.parametrize(
    ("law", "printed"),
    [
        ("exponential", [39.2, 70.5, 99.3]),
        ("gumbel", [40.6, 67.3, 89.9]),
        ("frechet", [39.9, 69.1, 110.1]),
        ("gev", [39.9, 69.1, 109.7]),
        ("gpd", [39.2, 70.9, 107.9]),
    ],
)
def test_kanyakumari_table_4_follows_from_table_2(law, printed):
    """A cell carries 0.18 km/h of rounding, and the rounded mean and deviation add 0.35 more."""
    params = from_moments(law, 42.2, 9.7, 2.546)
    assert_allclose(LAWS[law].quantile(1 - 1 / PERIODS, **params), printed, atol=0.53)


def test_gumbels_standard_error_follows_from_its_skewness_and_kurtosis():
    """The variance of mean + K sd is sd^2 (1 + K skewness + K^2 (kurtosis + 2) / 4) / n."""
    one = fit(X, "gumbel", "moments")
    mean, variance, skewness, kurtosis = one.distribution.stats("mvsk")
    k = (one.return_level(PERIODS) - mean) / variance**0.5
    expected = variance * (1 + k * skewness + k**2 * (kurtosis + 2) / 4) / len(X)
    assert_allclose(standard_error(one, PERIODS) ** 2, expected)


def test_excesses_keep_their_mean_and_variance():
    found = fit(X[X > 24], "gpd", "moments", threshold=24, per_year=1).distribution
    assert_allclose(found.stats("mv"), [X[X > 24].mean(), X[X > 24].var(ddof=0)])


def test_impossible_moments_give_nan_and_an_unknown_law_an_error():
    assert np.isnan(from_moments("gumbel", 30, 0)["scale"])
    assert np.isnan(from_moments("frechet", -30, 5)["shape"])
    with pytest.raises(InputError, match="gumbel"):
        from_moments("normal", 30, 5)
