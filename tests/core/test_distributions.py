import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from windlib.core.distributions import LAWS
from windlib.errors import InputError

CASES = [
    ("gumbel", (20, 3), stats.gumbel_r(20, 3)),
    ("exponential", (20, 3), stats.expon(20, 3)),
    ("frechet", (20, 6), stats.invweibull(6, scale=20)),
    ("weibull", (20, 2.5), stats.weibull_min(2.5, scale=20)),
    ("weibull3", (12, 9, 0.8), stats.weibull_min(0.8, 12, 9)),
    ("gamma", (3, 7), stats.gamma(7, scale=3)),
    ("gamma3", (12, 3, 2), stats.gamma(2, 12, 3)),
    ("lognormal", (20, 0.3), stats.lognorm(0.3, scale=20)),
    ("lognormal3", (12, 8, 0.5), stats.lognorm(0.5, 12, 8)),
    ("gengamma", (9, 3, 1.5), stats.gengamma(3, 1.5, scale=9)),
    *[("gev", (20, 3, k), stats.genextreme(-k, 20, 3)) for k in (-1.3, -0.3, 0, 0.4)],
    *[("gpd", (20, 3, k), stats.genpareto(k, 20, 3)) for k in (-1.3, -0.3, 0, 0.4)],
]
SPEEDS = np.linspace(-5.1, 70, 60)
PROBABILITIES = [0, 1e-6, 0.1, 0.5, 0.98, 1 - 1e-6, 1]


@pytest.mark.parametrize(("name", "values", "peer"), CASES)
def test_agrees_with_scipy_inside_and_outside_the_support(name, values, peer):
    law = LAWS[name]
    params = dict(zip(law.parameters, values, strict=True))
    assert_allclose(law.cdf(SPEEDS, **params), peer.cdf(SPEEDS), atol=1e-13)
    assert_allclose(law.quantile(PROBABILITIES, **params), peer.ppf(PROBABILITIES), rtol=1e-9)
    inner = peer.logpdf(SPEEDS) > -600  # beyond this scipy's own logarithm underflows
    assert_allclose(law.logpdf(SPEEDS, **params)[inner], peer.logpdf(SPEEDS)[inner], rtol=1e-9)
    assert (law.logpdf(SPEEDS, **params)[~inner] < -600).all()
    assert_allclose(law.frozen(**params).cdf(SPEEDS), peer.cdf(SPEEDS))
    draws = law.draw(np.random.default_rng(0), 5000, **params)
    assert stats.kstest(draws, peer.cdf).pvalue > 0.001


@pytest.mark.parametrize(("name", "values", "peer"), CASES)
def test_nan_stays_nan(name, values, peer):
    law = LAWS[name]
    params = dict(zip(law.parameters, values, strict=True))
    for function in (law.cdf, law.quantile, law.logpdf):
        assert np.isnan(function(np.nan, **params))
        for missing in params:
            assert np.isnan(function(0.5, **{**params, missing: np.nan}))


@pytest.mark.parametrize(("name", "limit"), [("gev", "gumbel"), ("gpd", "exponential")])
@pytest.mark.parametrize("shape", [-1e-9, -1e-300, 0, 1e-16, 1e-9])
def test_smooth_through_shape_zero(name, limit, shape):
    for function, at in [("cdf", [21, 40]), ("logpdf", [21, 40]), ("quantile", [0.1, 0.999])]:
        near = getattr(LAWS[name], function)(at, loc=20, scale=3, shape=shape)
        assert_allclose(near, getattr(LAWS[limit], function)(at, loc=20, scale=3), rtol=1e-8)


def test_gengamma_is_stacys_density():
    a, d, p, v = 9.0, 4.0, 2.0, 13.0  # Gamma(d / p) = 1
    ours = LAWS["gengamma"].logpdf(v, scale=a, shape=d / p, power=p)
    assert np.exp(ours) == pytest.approx(p / a**d * v ** (d - 1) * np.exp(-((v / a) ** p)))


def test_wrong_parameters_are_named():
    with pytest.raises(InputError, match="takes loc, scale, not loc, scale, shape"):
        LAWS["gumbel"].cdf(1, loc=0, scale=1, shape=0.1)
    with pytest.raises(InputError, match="above 0"):
        LAWS["gumbel"].cdf(1, loc=0, scale=-1)
    with pytest.raises(InputError, match="shape of the Weibull distribution must be above 0"):
        LAWS["weibull"].quantile(0.98, scale=20, shape=-2)
