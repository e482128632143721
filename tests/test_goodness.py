import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from windlib import InputError, fit, goodness

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)
FIT = fit(X, "gumbel")
RANKS = np.arange(1, 46)
FITTED = FIT.distribution.cdf(np.sort(X))


@pytest.mark.parametrize(
    ("formula", "alpha", "beta"),
    [("weibull", 0, 0), ("cunnane", 0.4, 0.4), ("gringorten", 0.44, 0.44), ("hosking", 0.35, 0.65)],
)
def test_plotting_positions_agree_with_scipy(formula, alpha, beta):
    expected = stats.mstats.plotting_positions(RANKS, alpha, beta)
    assert_allclose(goodness.plotting_positions(45, formula), expected)


@pytest.mark.parametrize("method", ["mle", "least_squares", "lieblein"])
@pytest.mark.parametrize("x", [X, X.round(), 100 - X])
def test_ks_agrees_with_scipy(x, method):
    one = fit(x, "gumbel", method)
    for signed, side in [(False, "two-sided"), (True, "greater")]:
        expected = stats.kstest(x, one.distribution.cdf, alternative=side).statistic
        assert goodness.ks(one, signed=signed) == pytest.approx(expected)


def test_ks_on_plotting_positions_with_and_without_its_sign():
    one = fit(X, "exponential")
    gaps = (RANKS - 0.35) / 45 - one.distribution.cdf(np.sort(X))
    assert -gaps.min() > gaps.max()
    assert goodness.ks(one, "hosking") == pytest.approx(-gaps.min())
    assert goodness.ks(one, "hosking", signed=True) == pytest.approx(gaps.max())


def test_ks_critical_is_kolmogorovs():
    assert goodness.ks_critical(39) == pytest.approx(stats.kstwobign.isf(0.05) / 39**0.5, rel=2e-3)


def test_d_index_sums_the_six_highest_misses():
    misses = np.sort(X)[-6:] - FIT.distribution.ppf(RANKS[-6:] / 46)
    assert goodness.d_index(FIT) == pytest.approx(np.abs(misses).sum() / X.mean())


def test_distances_on_cunnanes_positions():
    squares = ((RANKS - 0.4) / 45.2 - FITTED) ** 2
    assert goodness.rmse(FIT) == pytest.approx(squares.mean() ** 0.5)
    assert goodness.chi_square(FIT) == pytest.approx((squares / FITTED).sum())
    assert goodness.r_squared(FIT) == pytest.approx(1 / (1 + squares.mean() / FITTED.var()))


def scipys_anderson_darling(family, x, **known):
    return stats.goodness_of_fit(family, x, known_params=known, n_mc_samples=1).statistic


def test_anderson_darling_agrees_with_scipy():
    expected = scipys_anderson_darling(stats.gumbel_r, X, **FIT.params)
    assert goodness.anderson_darling(FIT) == pytest.approx(expected)


def test_anderson_darling_skips_the_value_that_fixes_loc_but_not_an_excluded_one():
    one = fit(X, "exponential")
    expected = scipys_anderson_darling(stats.expon, np.sort(X)[1:], **one.params)
    assert goodness.anderson_darling(one) == pytest.approx(expected)
    assert goodness.anderson_darling(fit(X, "exponential", "moments")) == np.inf


@pytest.mark.parametrize("law", ["gev", "exponential"])
@pytest.mark.parametrize(
    "name", ["ks", "d_index", "r_squared", "chi_square", "rmse", "anderson_darling"]
)
def test_a_ragged_batch_agrees_with_its_rows(name, law):
    statistic = getattr(goodness, name)
    batch = np.array([X, X, X, X])
    batch[1, 5:20], batch[2], batch[3] = np.nan, 7, np.nan
    expected = [statistic(fit(x, law)) for x in (X, np.delete(X, range(5, 20)))]
    assert_allclose(statistic(fit(batch, law)), [*expected, np.nan, np.nan], rtol=1e-6)
    assert np.isnan(statistic(fit(batch[2:], law))).all()


@pytest.mark.parametrize("step", [1e-9, 2])
def test_calibrated_tests_reject_a_true_law_at_their_level_and_the_plain_one_does_not(step):
    samples = 25 + 4 * np.random.default_rng(5).gumbel(size=(800, 40))
    fits = fit(step * np.round(samples / step), "gumbel", "lmoments")
    p = goodness.calibrated_p_values(fits, resamples=99)
    for values in (p.ks, p.anderson_darling):
        for level in (0.05, 0.5):
            error = (level * (1 - level) / 800) ** 0.5
            assert np.mean(values <= level) == pytest.approx(level, abs=3 * error)
    assert np.mean(goodness.ks(fits) > goodness.ks_critical(40)) < 0.025


@pytest.mark.parametrize("threshold", [24, 24.5, 25])
def test_rounded_peaks_are_not_rejected_for_where_the_threshold_lies_on_their_grid(threshold):
    peaks = np.round(24.5 + np.random.default_rng(5).exponential(4, (400, 45)))
    p = goodness.calibrated_p_values(
        fit(peaks, "exponential", threshold=threshold, per_year=1), resamples=99
    )
    assert np.mean(p.ks <= 0.05) == pytest.approx(0.05, abs=3 * (0.05 * 0.95 / 400) ** 0.5)
    assert np.mean(p.anderson_darling <= 0.05) < 0.05 + 3 * (0.05 * 0.95 / 400) ** 0.5
    assert not p.failed.any()


def test_resamples_of_a_positive_law_are_not_rounded_to_zero():
    one = fit(np.ceil(np.random.default_rng(0).exponential(2, 45)), "weibull")
    assert goodness.calibrated_p_values(one, resamples=99).failed == 0


def test_p_values_agree_with_scipys_parametric_bootstrap():
    ours = goodness.calibrated_p_values(fit(X, "lognormal"), resamples=4000)
    for value, name in [(ours.ks, "ks"), (ours.anderson_darling, "ad")]:
        peer = stats.goodness_of_fit(stats.norm, np.log(X), statistic=name, rng=0)
        assert value == pytest.approx(peer.pvalue, abs=0.04)


def test_a_wrong_law_gets_the_least_p_value():
    p = goodness.calibrated_p_values(fit(np.exp(X / 4), "gumbel"), resamples=99)
    assert (p.ks, p.anderson_darling, p.failed) == (0.01, 0.01, 0)


def test_failed_resamples_are_counted_and_the_seed_decides():
    short = fit(X[:10])
    first, again, other = (goodness.calibrated_p_values(short, seed=seed) for seed in (1, 1, 2))
    assert 0 < first.failed < 500
    assert first == again != other


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: goodness.plotting_positions(9, "hazen"), "use weibull"),
        (lambda: goodness.plotting_positions(X), "number of values"),
        (lambda: goodness.ks_critical(0), "at least 1"),
        (lambda: goodness.d_index(fit(X[:5], "gumbel")), "at least 6"),
        (lambda: goodness.calibrated_p_values(FIT, resamples=5), "at least 20"),
        (lambda: goodness.calibrated_p_values(FIT, seed=-1), "seed"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(("n", "fine"), [(435, 60), (45, 15)])
def test_a_change_of_rounding_is_not_taken_for_misfit(n, fine):
    exact = np.random.default_rng(3).gumbel(18, 3.3, (150, n))
    knots = (0.5144 * np.round(exact[:, :fine] / 0.5144)).round(1)
    fits = fit(np.hstack([knots, exact[:, fine:].round()]), "gumbel", per_year=1)
    p = goodness.calibrated_p_values(fits, resamples=39)
    for values in (p.ks, p.anderson_darling):
        assert np.mean(values <= 0.05) < 0.05 + 3 * (0.05 * 0.95 / 150) ** 0.5
