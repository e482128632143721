import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from windlib.fitting import fit
from windlib.uncertainty import parameter_errors


@pytest.mark.parametrize(("n", "shape"), [(18, -0.3), (35, 0.0), (35, 0.3), (80, -0.1)])
@pytest.mark.parametrize("decimals", [0, 6])
def test_parameters_and_errors_are_those_of_curve_fit(n, shape, decimals):
    x = stats.genextreme(-shape, 25, 4).ppf(np.random.default_rng(n).random(n)).round(decimals)
    expected, covariance = optimize.curve_fit(
        lambda x, loc, scale, k: stats.genextreme.cdf(x, -k, loc, scale),
        np.sort(x),
        np.arange(1, n + 1) / n,
        p0=[25, 4, 0.1],
        ftol=1e-13,
    )
    found = fit(x, "gev", "cdf_least_squares")
    assert_allclose(list(found.params.values()), expected, atol=1e-4)
    assert_allclose(list(parameter_errors(found).values()), np.diag(covariance) ** 0.5, rtol=1e-3)
