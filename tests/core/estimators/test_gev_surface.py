import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from windlib.core.estimators.cdf_least_squares import _half_sum_of_squares
from windlib.core.estimators.mle import _gev_negative_log_likelihood

X = np.sort(np.random.default_rng(1).uniform(-1, 3, 30))


def law(theta):
    return stats.genextreme(-theta[2], theta[0], np.exp(theta[1]))


@pytest.mark.parametrize("shape", [-0.3, 0.01, 0.4])
@pytest.mark.parametrize(
    ("objective", "definition"),
    [
        (_gev_negative_log_likelihood, lambda theta: -law(theta).logpdf(X).sum()),
        (_half_sum_of_squares, lambda t: np.sum((law(t).cdf(X) - np.arange(1, 31) / 30) ** 2) / 2),
    ],
)
def test_derivatives_are_those_of_finite_differences(objective, definition, shape):
    theta, steps = np.array([0.2, 0.3, shape]), 1e-5 * np.eye(3)
    values, gradients, hessians = objective(
        np.vstack([theta, theta + steps, theta - steps]), np.tile(X, (7, 1))
    )
    assert values[0] == pytest.approx(definition(theta))
    assert_allclose(gradients[0], (values[1:4] - values[4:]) / 2e-5, rtol=1e-6, atol=1e-7)
    assert_allclose(hessians[0], (gradients[1:4] - gradients[4:]) / 2e-5, rtol=1e-6, atol=1e-5)
