import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

from windlib.core.distributions import LAWS
from windlib.core.estimators import mle
from windlib.core.estimators.gev_surface import descend
from windlib.errors import FitError
from windlib.fitting import fit

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)


def climb(x, law, start, fixed=()):
    """The log-likelihood at which Nelder-Mead stops, and where."""
    free = [name for name in start if name not in fixed]

    def cost(values):
        params = {**start, **dict(zip(free, values, strict=True))}
        total = LAWS[law].logpdf(x, **params).sum() if params["scale"] > 0 else np.nan
        return -total if np.isfinite(total) else 1e10

    options = {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 3000}
    run = optimize.minimize(cost, [start[k] for k in free], method="Nelder-Mead", options=options)
    return -run.fun, dict(zip(free, run.x, strict=True))


@pytest.mark.parametrize(
    ("law", "peer", "fixed"),
    [
        ("gumbel", stats.gumbel_r, {}),
        ("exponential", stats.expon, {}),
        ("frechet", stats.invweibull, {"floc": 0}),
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("gamma", stats.gamma, {"floc": 0}),
    ],
)
def test_two_parameter_laws_agree_with_scipy(law, peer, fixed):
    p = [0.01, 0.5, 0.99]
    assert_allclose(fit(X, law).quantile(p), peer.ppf(p, *peer.fit(X, **fixed)), rtol=1e-5)


@pytest.mark.parametrize("shape", [0.05, 1, 30, 3000, 1e6])
def test_gamma_solves_its_likelihood_equation(shape):
    x = np.random.default_rng(0).gamma(shape, size=50)
    k = fit(x, "gamma").params["shape"]
    assert np.log(k) - special.digamma(k) == pytest.approx(-np.log(x / x.mean()).mean(), rel=1e-6)


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        ("gev", (25, 4, -0.4)),
        ("gev", (25, 4, 0.5)),
        ("gpd", (25, 4, -0.3)),
        ("gpd", (25, 4, 0.4)),
        ("weibull3", (15, 12, 2.2)),
        ("gamma3", (15, 3, 3.5)),
        ("lognormal3", (15, 10, 0.5)),
        ("gengamma", (20, 2, 2.5)),
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_reaches_what_a_search_from_the_true_law_reaches(law, truth, seed):
    truth = dict(zip(LAWS[law].parameters, truth, strict=True))
    x = LAWS[law].quantile(np.random.default_rng(seed).random(120), **truth)
    x = x.round() if seed % 2 else x
    fixed = ["loc"] * (law == "gpd")
    height, _ = climb(x, law, {**truth, **dict.fromkeys(fixed, x.min())}, fixed)
    assert fit(x, law, "mle").log_likelihood == pytest.approx(height, abs=1e-6)


@pytest.mark.parametrize(
    "x",
    [
        [23.3, 23.4, 23.6, 25.7, 27.4, 33.3, 33.8, 37.3, 37.7, 41.0],
        [22.7, 22.8, 23.4, 23.5, 30.2, 33.4, 33.5, 34.0, 36.0, 45.0],
        np.repeat([19, 20, 21, 22, 34, 35, 36, 38, 39, 41, 43], [4, 9, 1, 1, 3, 2, 1, 1, 5, 2, 1]),
    ],
    ids=["short and flat", "short", "two-humped"],
)
def test_takes_the_higher_of_two_gev_maxima(x):
    x = np.array(x, float)
    light, _ = climb(x, "gev", {"loc": x.mean(), "scale": 1.3 * x.std(), "shape": -0.3})
    heavy, _ = climb(x, "gev", {"loc": x.min() + 0.8, "scale": 2, "shape": 2})
    assert heavy > light + 0.5
    assert fit(x, "gev", "mle").log_likelihood == pytest.approx(heavy, abs=1e-6)


def test_gev_is_smooth_as_its_shape_passes_zero():
    def with_top(top):
        return np.append(X, top)

    top = optimize.brentq(lambda top: fit(with_top(top)).params["shape"], 25, 90, xtol=1e-12)
    nudges = np.linspace(-1e-3, 1e-3, 41)
    fits = fit([with_top(top + nudge) for nudge in nudges])
    assert np.abs(np.diff(fits.params["shape"], 2)).max() < 1e-8
    assert fits.params["scale"][20] == pytest.approx(stats.gumbel_r.fit(with_top(top))[1], rel=1e-7)


@pytest.mark.parametrize(
    ("law", "x"),
    [
        ("gev", [20, 24, 27, 28, 29, 30, 30, 30, 30, 30]),
        ("gev", [20, 20, 20, 20, 20, 20, 21, 22, 25, 31]),
        ("gpd", np.linspace(20, 30, 15)),
        ("weibull3", 20 + np.geomspace(0.01, 30, 15)),
        ("gamma3", 100 - X),
        ("lognormal3", 100 - X),
    ],
)
def test_no_interior_maximum_is_said_with_a_mend(law, x):
    with pytest.raises(FitError, match=r"no interior maximum.*L-moments"):
        fit(x, law)
    assert not fit([x], law).converged[0]


def test_shifted_gamma_of_a_nearly_normal_sample():
    x = stats.gamma(400).ppf((np.arange(200) + 0.5) / 200)
    best = optimize.minimize_scalar(
        lambda loc: stats.gamma.nnlf(stats.gamma.fit(x, floc=loc), x), bounds=(-300, 300)
    )
    assert fit(x, "gamma3").params["loc"] == pytest.approx(best.x, abs=0.5)


def test_excesses_agree_with_scipy():
    peaks, p = X[X > 22], [0.1, 0.5, 0.99]
    for law, peer in [("gpd", stats.genpareto), ("exponential", stats.expon)]:
        expected = peer.ppf(p, *peer.fit(peaks, floc=22))
        assert_allclose(fit(peaks, law, threshold=22, per_year=1).quantile(p), expected, rtol=1e-4)


@pytest.mark.parametrize("shape", [-0.4, -0.1, 0.1, 0.5])
def test_newton_alone_and_the_search_alone_find_the_same_gev(shape):
    """Each covers for the other in `fit`, which would hide a fault in either."""
    x = stats.genextreme(-shape, 25, 4).ppf(np.random.default_rng(3).random((30, 60)))
    with np.errstate(all="ignore"):
        newton = descend(mle._gev_negative_log_likelihood, x, steps=12)
        searched = mle._gev_by_search(x)
    assert_allclose(list(newton.values()), list(searched.values()), atol=1e-5, equal_nan=False)


def test_gengamma_names_its_lognormal_limit():
    with pytest.raises(FitError, match="lognormal"):
        fit(np.exp(X / 10), "gengamma")


def uniform_to_the_top(x):
    return stats.uniform.logpdf(x, x.min(), np.ptp(x) + 1e-12).sum()


def exponential_from_the_least(x):
    return stats.expon.logpdf(x, x.min(), x.mean() - x.min()).sum()


@pytest.mark.parametrize(
    ("law", "parent", "edge"),
    [
        ("gev", stats.genextreme(0.5, 25, 4), lambda x: exponential_from_the_least(-x)),
        ("gpd", stats.genpareto(-0.3, 25, 4), uniform_to_the_top),
        ("weibull3", stats.weibull_min(2, 25, 4), exponential_from_the_least),
        ("gamma3", stats.gamma(4, 25, 4), exponential_from_the_least),
    ],
)
def test_a_maximum_below_the_boundarys_likelihood_is_flagged(law, parent, edge):
    samples = parent.ppf(np.random.default_rng(0).random((200, 15)))
    fits = fit(samples, law)
    flagged = np.array(["local maximum" in "".join(flags) for flags in fits.flags])
    assert 0 < flagged.sum() < fits.converged.sum()
    assert (flagged == ([edge(x) for x in samples] > fits.log_likelihood)).all()


@pytest.mark.parametrize("n", [10, 20, 28])
def test_the_screen_for_a_second_maximum_loses_none_that_the_full_search_finds(n):
    """Two-humped samples have a second maximum most often."""
    rng = np.random.default_rng(n)
    x = 25 + 2 * rng.gumbel(size=(3000, n)) + 14 * (rng.random((3000, n)) < 0.5)
    with np.errstate(all="ignore"):
        newton = descend(mle._gev_negative_log_likelihood, x, steps=25)
        found = newton, mle._gev_by_search(x), mle.gev(x)
    first, searched, ours = (LAWS["gev"].logpdf(x.T, **params).sum(axis=0) for params in found)
    assert np.sum(searched > first + 1e-6) >= 5
    assert not (searched > ours + 1e-6).any()
