import numpy as np
from numpy.testing import assert_allclose

from windlib.core.estimators.solvers import find_root, highest_peak, invert, minimise


def test_find_root_bisects_where_newton_would_diverge():
    roots = np.array([1.0, -3.0, 2.0])

    def function(t, rows):
        return np.arctan(t - roots[rows]), 1 / (1 + (t - roots[rows]) ** 2)

    assert_allclose(find_root(function, -9, 9, np.array([8, 8, np.nan])), [1, -3, np.nan])


def test_invert_gives_nan_beyond_the_range():
    assert_allclose(invert(np.exp, np.array([2, 100, -1]), 0, 3), [np.log(2), np.nan, np.nan])


def test_highest_peak_takes_the_best_interior_one_and_never_an_end():
    def profile(t, slope):
        return (np.sin(t) + slope * t)[..., 0]

    found = highest_peak(profile, np.array([[0.5], [-0.5], [2]]), np.linspace(0, 13, 30))
    assert_allclose(found, [8 * np.pi / 3, np.pi / 3, np.nan], rtol=1e-6)


def test_minimise_leaves_a_concave_start_and_does_not_report_a_saddle():
    def double_wells(theta, x):
        hessian = np.eye(3) * (3 * theta**2 - 1)[:, None]
        return ((theta**2 - 1) ** 2).sum(axis=1) / 4, theta**3 - theta, hessian

    start = np.array([[0.1, -0.2, 3], [0, 1, 1]])
    found = minimise(double_wells, start, np.zeros((2, 1)), steps=50)
    assert_allclose(found, [[1, -1, 1], [np.nan] * 3], atol=1e-8)


def test_find_root_leaves_a_cycle_of_newton_steps():
    """Newton's method on this function jumps between 1 and -1 for ever."""

    def function(t, rows):
        return np.sign(t) * np.sqrt(np.abs(t)), 0.5 / np.sqrt(np.abs(t) + 1e-300)

    assert_allclose(find_root(function, -9, 9, np.array([1.0])), 0, atol=1e-9)
