import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from windlib.core.estimators.fixed_shape import gev_with_shape, gpd_excess_with_shape

SHAPES = [-0.8, -0.3, -0.1, 0.0, 1e-9, 0.1, 0.5, 1.5]


def tight(cost, start, args, disp):
    return optimize.fmin(cost, start, args, xtol=1e-9, ftol=1e-12, maxfun=9999, disp=disp)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("n", [5, 40])
def test_gev_agrees_with_scipy(shape, n):
    x = stats.genextreme(-shape, 25, 4).ppf(np.random.default_rng(n).random((2, n)))
    found = gev_with_shape(x, shape)
    for row, values in enumerate(x):
        _, *expected = stats.genextreme.fit(values, f0=-shape, loc=25, scale=4, optimizer=tight)
        assert_allclose([found["loc"][row], found["scale"][row]], expected, rtol=1e-5)
    assert (found["shape"] == shape).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_pareto_agrees_with_scipy(shape):
    excess = stats.genpareto(shape, 0, 4).ppf(np.random.default_rng(0).random((2, 30)))
    expected = [stats.genpareto.fit(x, f0=shape, floc=0, scale=4, optimizer=tight) for x in excess]
    assert_allclose(gpd_excess_with_shape(excess, shape)["scale"], np.array(expected)[:, 2], 1e-5)


@pytest.mark.parametrize("shape", [-0.5, -0.1, 0.1, 0.5])
@pytest.mark.parametrize("outlier", [-1e4, 1e4])
def test_gev_finds_the_maximum_beside_a_far_outlier(shape, outlier):
    x = np.append(25 + 4 * np.random.default_rng(0).gumbel(size=200), outlier)
    loc, scale, _ = (value[0] for value in gev_with_shape(x[None], shape).values())
    height = stats.genextreme.logpdf(x, -shape, loc, scale).sum()
    assert np.isfinite(height)
    for move, factor in [(1e-4, 1), (-1e-4, 1), (0, 1.0001), (0, 0.9999)]:
        moved = stats.genextreme.logpdf(x, -shape, loc + move * scale, scale * factor)
        assert moved.sum() < height


@pytest.mark.parametrize(
    ("estimator", "x", "shape"),
    [
        (gev_with_shape, [21, 22, 24, 25, 29], -1),
        (gev_with_shape, [21, 22, 24, 25, 29], -1.5),
        (gev_with_shape, [21, 21, 21, 21, 29], 0.3),
        (gpd_excess_with_shape, [1, 2, 4, 5, 9], -1),
        (gpd_excess_with_shape, [0, 0, 0, 0, 9], 0.3),
    ],
)
def test_a_likelihood_with_no_maximum_gives_nan(estimator, x, shape):
    assert np.isnan(list(estimator(np.array([x], float), shape).values())).all()
