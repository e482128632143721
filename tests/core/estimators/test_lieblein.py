import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from windlib.core.estimators import lieblein
from windlib.errors import FitError, InputError
from windlib.fitting import fit

X = 25 + 4 * np.random.default_rng(1).gumbel(size=14)
A5 = [0.418934, 0.246282, 0.167609, 0.108824, 0.058350]
B5 = [-0.503127, 0.006534, 0.130455, 0.181656, 0.184483]
A4 = [0.510998, 0.263943, 0.153680, 0.071380]
B4 = [-0.558619, 0.085903, 0.223919, 0.248797]


def test_weights_and_variances_are_the_printed_ones():
    assert_allclose(lieblein.weights(5), [A5, B5], atol=1e-6)
    assert_allclose(lieblein.weights(4), [A4, B4], atol=1e-6)
    assert_allclose(lieblein.variance_coefficients(2), [0.71186, -0.12864, 0.65955], atol=1e-5)
    assert_allclose(lieblein.variance_coefficients(6), [0.13196, 0.06275, 0.19117], atol=1e-5)


def test_weights_match_the_bureau_of_standards(shared):
    table = pd.read_csv(shared / "reference" / "lieblein_blue_n2_16.csv")
    for n, rows in table.groupby("n"):
        assert_allclose(lieblein.weights(n), rows[["a", "b"]].T, atol=2e-6, err_msg=f"n = {n}")


def test_a_large_group_nears_the_cramer_rao_bound():
    bound = np.array([6, 12 * (1 - np.euler_gamma), np.pi**2 + 6 * (1 - np.euler_gamma) ** 2])
    assert_allclose(100 * np.array(lieblein.variance_coefficients(100)), bound / np.pi**2, 0.03)


def test_groups_are_taken_in_time_order_with_a_remainder():
    fives, rest = np.sort(X[:5]) + np.sort(X[5:10]), np.sort(X[10:])
    expected = 10 / 14 * np.dot([A5, B5], fives) / 2 + 4 / 14 * np.dot([A4, B4], rest)
    assert_allclose(list(fit(X, "gumbel", "lieblein").params.values()), expected, atol=1e-4)
    frechet = fit(np.exp(X), "frechet", "lieblein").params
    assert_allclose([np.log(frechet["scale"]), 1 / frechet["shape"]], expected, atol=1e-4)


@pytest.mark.parametrize(("n", "size"), [(39, None), (41, None), (13, 6), (7, 20)])
def test_is_unbiased_with_the_stated_standard_error(n, size):
    samples = 25 + 4 * np.random.default_rng(2).gumbel(size=(20_000, n))
    levels = fit(samples, "gumbel", "lieblein", group_size=size).return_level(50)
    y = -np.log(-np.log(0.98))
    error = lieblein.standard_error(4, n, y, group_size=size)
    assert levels.mean() == pytest.approx(25 + 4 * y, abs=4 * error / 20_000**0.5)
    assert levels.std() == pytest.approx(error, rel=0.025)


def test_standard_error_follows_from_the_printed_variances():
    """Two groups of six and a remainder of two."""
    y = np.array([0, 4])
    six, two = (
        np.polyval([0.13196, 0.06275, 0.19117], y),
        np.polyval([0.71186, -0.12864, 0.65955], y),
    )
    expected = 4 * np.sqrt(2 * (6 / 14) ** 2 * six + (2 / 14) ** 2 * two)
    assert_allclose(lieblein.standard_error(4, 14, y, group_size=6), expected, rtol=1e-4)


def test_sorted_values_are_flagged():
    assert fit(X, "gumbel", "lieblein").flags == ()
    assert "time order" in fit(np.sort(X), "gumbel", "lieblein").flags[0]
    assert fit(np.sort(X), "gumbel", "lieblein", group_size=14).flags == ()


def test_groups_with_no_spread_have_no_fit():
    with pytest.raises(FitError):
        fit([20] * 5 + [30] * 5, "gumbel", "lieblein")


@pytest.mark.parametrize("size", [1, 0, 2.5, "5", 101])
def test_bad_group_size(size):
    with pytest.raises(InputError, match="from 2 to 100"):
        fit(X, "gumbel", "lieblein", group_size=size)
