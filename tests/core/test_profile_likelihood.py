import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from windlib import DataWarning, confidence_interval, fit
from windlib.core.distributions import LAWS

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)


def deviance(one, period, speed):
    """Twice the drop to the likeliest law with this return level, found by Nelder-Mead."""
    law, p = LAWS[one.law], one.probability(period)
    by_loc = "loc" in one.params and one.threshold is None and period < 5
    free = [name for name in one.params if name != ("loc" if by_loc else "scale")]
    free = [name for name in free if name not in one.fixed]

    def cost(values, speed):
        params = {**one.params, **dict(zip(free, values, strict=True))}
        if by_loc:
            params["loc"] = speed - law.quantile(p, **{**params, "loc": 0})
        else:
            loc = params.get("loc", 0)
            params["scale"] = (speed - loc) / (law.quantile(p, **{**params, "scale": 1}) - loc)
        return min(-law.logpdf(one.sample, **params).sum(), 1e9)

    at = [one.params[name] for name in free]
    for step in np.linspace(one.return_level(period), speed, 4)[1:] if free else ():
        options = {"xatol": 1e-4, "fatol": 1e-6}
        at = optimize.minimize(cost, at, (step,), method="Nelder-Mead", options=options).x
    return 2 * (one.log_likelihood + cost(at, speed))


@pytest.mark.parametrize(
    ("law", "shape", "options"),
    [
        ("gumbel", 0, {}),
        ("gumbel", 0, {"per_year": 12}),
        ("frechet", 0.1, {}),
        ("weibull", -0.3, {}),
        *[("gev", shape, {}) for shape in (-0.3, 0, 0.4)],
        *[("gpd", shape, {"threshold": 25, "per_year": 3}) for shape in (-0.1, 0.3)],
        ("exponential", 0, {"threshold": 25, "per_year": 3}),
        *[("gev", shape, {"shape": shape}) for shape in (-0.2, 0, 0.3)],
        *[("gpd", k, {"shape": k, "threshold": 25, "per_year": 3}) for k in (-0.1, 0.3)],
    ],
)
@pytest.mark.parametrize(("period", "level"), [(2, 0.8), (50, 0.95), (1000, 0.95)])
def test_the_deviance_at_each_limit_is_chi_squares(law, shape, options, period, level):
    parent = LAWS["gpd" if "threshold" in options else "gev"]
    x = parent.draw(np.random.default_rng(2), 60, loc=25, scale=4, shape=shape)
    one = fit(x, law, "mle", **options)
    low, high = confidence_interval(one, period, "profile", level)
    assert low < one.return_level(period) < high
    found = [deviance(one, period, limit) for limit in (low, high)]
    assert_allclose(found, stats.chi2.ppf(level, 1), atol=0.01)


def test_exponential_limits_are_lamberts():
    """With u = mean / scale the limits solve n (u - ln u - 1) = drop."""
    drop = stats.chi2.ppf(0.95, 1) / 2
    u = np.array([-special.lambertw(-np.exp(-1 - drop / 45), k).real for k in (-1, 0)])
    found = confidence_interval(fit(X, "exponential", threshold=15, per_year=1), 50)
    assert_allclose(list(found), 15 + (X.mean() - 15) / u * np.log(50), rtol=1e-4)


def test_limits_are_smooth_as_the_shape_passes_zero():
    top = optimize.brentq(lambda top: fit([*X, top]).params["shape"], 25, 90, xtol=1e-12)
    fits = fit([[*X, top + nudge] for nudge in np.linspace(-0.01, 0.01, 9)])
    for limit in confidence_interval(fits, 50):
        assert np.abs(np.diff(limit, 2)).max() < 0.005


def test_a_likelihood_that_never_falls_gives_an_infinite_limit_and_a_warning():
    one = fit([22.7, 22.8, 23.4, 23.5, 30.2, 33.4, 33.5, 34.0, 36.0, 45.0], "gev", "mle")
    with pytest.warns(DataWarning, match="no upper limit"):
        low, high = confidence_interval(one, 50)
    assert 30 < low < high == np.inf


def test_a_shape_held_near_minus_one_still_has_limits():
    """There the region runs on until the law's end cannot be told from the highest value."""
    fits = fit(X.reshape(9, 5), "gev", "mle", shape=-0.95)
    low, high = confidence_interval(fits, 50)
    assert ((low < fits.return_level(50)) & (fits.return_level(50) < high) & (high < 500)).all()


def test_a_batch_of_many_pieces_agrees_with_its_single_fits():
    samples = 25 + 4 * np.random.default_rng(0).gumbel(size=(200, 45))
    high = confidence_interval(fit(samples), 50).high
    expected = [confidence_interval(fit(x), 50).high for x in samples[::66]]
    assert_allclose(high[::66], expected, rtol=1e-7)
