from itertools import combinations

import numpy as np
import pytest
from lmoments3 import distr, lmom_ratios
from numpy.testing import assert_allclose
from scipy import integrate

from windlib.core.distributions import LAWS
from windlib.core.estimators import ESTIMATORS
from windlib.core.estimators.lmoments import from_lmoments, rough_gev_shape, sample_lmoments
from windlib.errors import FitError
from windlib.fitting import fit

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)
PEERS = {
    "exponential": "exp",
    "gumbel": "gum",
    "gev": "gev",
    "gpd": "gpa",
    "weibull3": "wei",
    "gamma": "gam",
    "gamma3": "pe3",
    "lognormal3": "gno",
}


def lmoments_of(quantile):
    polynomials = (lambda p: 1, lambda p: 2 * p - 1, lambda p: 6 * p * p - 6 * p + 1)
    l1, l2, l3 = (integrate.quad(lambda p, w=w: quantile(p) * w(p), 0, 1)[0] for w in polynomials)
    return l1, l2, l3 / l2


def test_sample_lmoments_follow_their_definition_and_skip_nan():
    l2 = np.mean([b - a for a, b in combinations(sorted(X), 2)]) / 2
    l3 = np.mean([c - 2 * b + a for a, b, c in combinations(sorted(X), 3)]) / 3
    assert_allclose(sample_lmoments(X), [X.mean(), l2, l3 / l2])
    assert_allclose(np.ravel(sample_lmoments([[np.nan, *X]])), [X.mean(), l2, l3 / l2])


@pytest.mark.parametrize("law", PEERS)
def test_agrees_with_lmoments3(law):
    peer, p = getattr(distr, PEERS[law]), [0.01, 0.5, 0.999]
    assert_allclose(fit(X, law, "lmoments").quantile(p), peer.ppf(p, **peer.lmom_fit(X)), rtol=1e-6)


@pytest.mark.parametrize("law", ESTIMATORS["lmoments"])
def test_the_fitted_law_has_the_samples_lmoments(law):
    k = len(LAWS[law].parameters)
    found = lmoments_of(fit(X, law, "lmoments").quantile)
    assert_allclose(found[:k], lmom_ratios(X, 3)[:k], rtol=1e-4)


def test_gev_shape_is_exact_far_from_zero_and_smooth_through_it():
    shape = np.array([-6, -1, -1e-3, -1e-7, 1e-7, 1e-3, 0.5, 0.99])
    t3 = 2 * np.expm1(shape * np.log(3)) / np.expm1(shape * np.log(2)) - 3
    found = from_lmoments("gev", 30, 3, t3)
    assert_allclose(found["shape"], shape, atol=1e-9)
    assert_allclose(found["loc"][3:5], 30 - np.euler_gamma * 3 / np.log(2), rtol=1e-7)


def test_the_rough_shape_is_as_close_as_hosking_says():
    shape = np.linspace(-0.49, 0.49, 20)
    t3 = 2 * (3**shape - 1) / (2**shape - 1) - 3
    assert_allclose(rough_gev_shape(t3), shape, atol=9e-4)


def test_excesses_keep_their_lmoments():
    found = lmoments_of(fit(X[X > 24], "gpd", "lmoments", threshold=24, per_year=1).quantile)
    assert_allclose(found[:2], lmom_ratios(X[X > 24], 2), rtol=1e-6)


@pytest.mark.parametrize("law", ["gev", "gpd", "weibull3", "gamma3", "lognormal3"])
def test_one_value_apart_from_the_rest_fixes_no_shape(law):
    with pytest.raises(FitError, match="by lmoments"):
        fit([20] * 9 + [30], law, "lmoments")


@pytest.mark.parametrize("law", ["gamma3", "lognormal3"])
def test_a_law_with_a_lower_end_refuses_a_left_skew(law):
    with pytest.raises(FitError, match="by lmoments"):
        fit(100 - X, law, "lmoments")
