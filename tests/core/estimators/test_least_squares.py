import numpy as np
from numpy.testing import assert_allclose

from windlib.core.estimators import least_squares
from windlib.fitting import fit


def test_regresses_the_variate_on_the_speed():
    x = 25 + 4 * np.random.default_rng(1).gumbel(size=39)
    slope, intercept = np.polyfit(np.sort(x), -np.log(-np.log(np.arange(1, 40) / 40)), 1)
    params = fit(x, "gumbel", "least_squares").params
    assert_allclose([params["loc"], params["scale"]], [-intercept / slope, 1 / slope])


def test_standard_errors_of_kanyakumari_table_3():
    """The printed errors are differences of rounded speeds, so each carries about 0.1 km/h."""
    y = -np.log(-np.log(1 - 1 / np.array([2, 10, 100, 1000])))
    assert_allclose(least_squares.standard_error(15.38, 39, y), [2.9, 6.5, 12.5, 18.2], atol=0.15)
