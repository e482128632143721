import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from windlib import FitError, InputError, fit
from windlib.core.distributions import LAWS
from windlib.core.estimators import ESTIMATORS, EXCESS_ESTIMATORS

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)
PERIODS = [2, 50, 1000]
CHOICES = [
    (law, method, threshold)
    for table, threshold in [(ESTIMATORS, None), (EXCESS_ESTIMATORS, 25.0)]
    for method, laws in table.items()
    for law in laws
]
every_estimator = pytest.mark.parametrize(("law", "method", "threshold"), CHOICES)


def ragged(law):
    """Rows of 3 to 60 values with gaps anywhere, every other one rounded."""
    rng = np.random.default_rng(4)
    parent = stats.genpareto if law in ("gpd", "exponential") else stats.genextreme
    shapes = rng.uniform(-0.2, 0.2, (8, 1)) + 0.3 * (law == "gengamma")  # it needs a light tail
    batch = parent.ppf(rng.random((8, 60)), shapes, 25, 4)
    batch[::2] = batch[::2].round()
    for row, n in zip(batch, [60, 41, 41, 3, 17, 60, 9, 33], strict=True):
        row[rng.permutation(60)[n:]] = np.nan
    return batch


def test_the_papers_laws_and_methods_all_exist():
    five = {"exponential", "gumbel", "frechet", "gev", "gpd"}
    assert all(five <= set(ESTIMATORS[method]) for method in ("moments", "mle", "lmoments"))
    assert set(ESTIMATORS["mle"]) == set(LAWS)


@every_estimator
def test_a_ragged_batch_agrees_with_its_single_fits(law, method, threshold):
    batch = ragged(law)
    many = fit(batch, law, method, threshold=threshold, per_year=1)
    assert 4 <= many.converged.sum() < 8
    for i, row in enumerate(batch):
        x = row[~np.isnan(row)]
        assert many.n[i] == len(x)
        if not many.converged[i]:
            with pytest.raises(FitError) as error:
                fit(x, law, method, threshold=threshold, per_year=1)
            assert many.reason[i] == str(error.value)
            assert np.isnan([*many.return_level(PERIODS)[i], many.aic[i], many.cdf(1)[i]]).all()
            continue
        one = fit(x, law, method, threshold=threshold, per_year=1)
        assert_allclose(many.return_level(PERIODS)[i], one.return_level(PERIODS), rtol=1e-7)
        assert many.aic[i] == pytest.approx(one.aic, rel=1e-7)
        assert (many.flags[i], many.reason[i]) == (one.flags, "")


@every_estimator
def test_units_and_offset_do_not_matter(law, method, threshold):
    """A law with no loc starts at 0, so only its units can change."""
    batch, offsets = ragged(law), (-1000, 1e5) if "loc" in LAWS[law].parameters else ()
    expected = fit(batch, law, method, threshold=threshold, per_year=1).return_level(PERIODS)
    for factor, offset in [(3.6, 0), (1e-6, 0), (1e6, 0), *((1, each) for each in offsets)]:
        moved = threshold and threshold * factor + offset
        levels = fit(
            batch * factor + offset, law, method, threshold=moved, per_year=1
        ).return_level(PERIODS)
        assert_allclose((levels - offset) / factor, expected, rtol=1e-6)


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.sampled_from(CHOICES), st.lists(st.integers(25, 90), min_size=5, max_size=30))
def test_any_sample_gives_a_sound_fit_or_a_named_error(choice, speeds):
    law, method, threshold = choice
    many = fit([speeds], law, method, threshold=threshold, per_year=1)
    assert bool(many.reason[0]) != many.converged[0]
    for _, one in many.singles():
        levels = one.return_level(PERIODS)
        assert np.isfinite(levels).all()
        assert (np.diff(levels) >= 0).all()
        excluded = "the support excludes an observation" in one.flags
        assert excluded == (one.log_likelihood == -np.inf)
        assert not (excluded and method == "mle")


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(st.integers(0, 2**32), st.integers(15, 80), st.floats(-0.4, 0.5), st.sampled_from([0, 6]))
def test_no_nearby_gev_is_likelier_than_the_fit(seed, n, shape, decimals):
    rng = np.random.default_rng(seed)
    x = LAWS["gev"].draw(rng, n, loc=25, scale=4, shape=shape).round(decimals)
    for _, one in fit([x]).singles():
        loc, scale, k = (list(one.params.values()) + rng.normal(0, 1e-3, (50, 3))).T
        nearby = stats.genextreme.logpdf(x[:, None], -k, loc, scale).sum(axis=0)
        assert nearby.max() < one.log_likelihood


def test_a_batch_keeps_its_leading_axes_across_many_chunks():
    batch = 25 + 4 * np.random.default_rng(0).gumbel(size=(3, 1000, 45))
    batch[1, ::2, -1], batch[2, 999] = np.nan, X
    many = fit(batch)
    assert many.return_level([[10, 50]]).shape == (3, 1000, 1, 2)
    assert many.return_level(50)[2, 999] == pytest.approx(fit(X).return_level(50))
    assert many.return_level(50)[1, 998] == pytest.approx(fit(batch[1, 998, :-1]).return_level(50))
    assert fit(np.empty((0, 45))).return_level(50).shape == (0,)


def test_a_bad_row_has_its_own_reason_and_spares_the_rest():
    many = fit([X, np.full(45, 7), np.full(45, np.nan), [np.inf, *X[1:]], X - 30], "frechet")
    assert many.converged.tolist() == [True, False, False, False, False]
    causes = ["constant", "Too few", "infinite", "positive"]
    assert all(cause in reason for cause, reason in zip(causes, many.reason[1:], strict=True))


def test_return_periods_are_years_for_annual_and_monthly_maxima_and_peaks():
    annual, monthly = fit(X), fit(X, per_year=12)
    assert annual.distribution.sf(annual.return_level(50)) == pytest.approx(1 / 50)
    assert monthly.distribution.cdf(monthly.return_level(50)) ** 12 == pytest.approx(1 - 1 / 50)
    peaks = fit(X[X > 24], "gpd", per_year=3, threshold=24)
    assert 3 * 50 * peaks.distribution.sf(peaks.return_level(50)) == pytest.approx(1)
    for one in (annual, monthly, peaks):
        assert_allclose(one.return_period(one.return_level(PERIODS)), PERIODS)
    assert np.isnan(peaks.return_period(23))
    assert fit(100 - X).return_period(200) == np.inf


def test_a_period_too_short_to_pass_the_threshold_is_refused():
    with pytest.raises(InputError, match="once in 4 years"):
        fit(X[X > 24], "gpd", per_year=0.25, threshold=24).return_level(2)


def test_aic_counts_the_estimated_parameters():
    gev, peaks = fit(X), fit(X[X > 24], "gpd", threshold=24, per_year=1)
    assert gev.aic == pytest.approx(6 - 2 * gev.distribution.logpdf(X).sum())
    assert peaks.aic == pytest.approx(4 - 2 * peaks.distribution.logpdf(X[X > 24]).sum())


def test_flags():
    assert fit(X).flags == ()
    assert fit(X, "exponential").flags == ("on a boundary: loc is the least value",)
    assert fit(X, "exponential", threshold=10, per_year=1).flags == ()
    assert X.min() < X.mean() - X.std()  # where the exponential law by moments starts
    assert fit(X, "exponential", "moments").flags == ("the support excludes an observation",)
    heavy = stats.genextreme(-1.5, 25, 4).ppf(np.arange(1, 50) / 50)
    assert fit(heavy).flags == ("a tail so heavy that the mean is infinite",)


def test_a_fit_cannot_change_and_survives_pickling():
    x = X.copy()
    one = fit(x)
    x[:] = 0
    assert_array_equal(one.sample, X)
    with pytest.raises(dataclasses.FrozenInstanceError):
        one.law = "gumbel"
    with pytest.raises(TypeError, match="cannot be changed"):
        one.params["shape"] = 0
    with pytest.raises(ValueError, match="read-only"):
        fit([X]).params["shape"][0] = 0
    assert pickle.loads(pickle.dumps(one)).params == one.params


def test_refit_keeps_the_settings():
    settings = {"per_year": 12, "group_size": 7}
    again = fit(X, "gumbel", "lieblein", **settings).refit(X[:20])
    assert again.return_level(50) == fit(X[:20], "gumbel", "lieblein", **settings).return_level(50)


@pytest.mark.parametrize(
    ("sample", "options", "error", "message"),
    [
        (X[:4], {}, FitError, "at least 5, not 4"),
        ([], {}, FitError, "at least 5, not 0"),
        ([30] * 20, {}, FitError, "constant"),
        ([*X, np.nan], {}, FitError, "1 of the 46 values are missing"),
        ([*X, None], {}, FitError, "missing"),
        (np.ma.masked_greater(X, 35), {}, FitError, "missing"),
        ([*X, np.inf], {}, FitError, "infinite"),
        ([*X, 0], {"law": "weibull"}, FitError, "positive"),
        (X, {"law": "gpd", "threshold": 25, "per_year": 1}, FitError, "below the threshold of 25"),
        (X, {"law": "gumble"}, InputError, "no law 'gumble': choose from gumbel"),
        (X, {"law": "gengamma", "method": "moments"}, InputError, "for gengamma: use mle"),
        (X, {"threshold": 10, "per_year": 1}, InputError, "'gpd' or 'exponential'"),
        (X, {"law": "gpd", "threshold": np.nan}, InputError, "threshold must be one finite"),
        (X, {"group_size": 5}, InputError, "belongs to the method 'lieblein'"),
        (X, {"per_year": 0}, InputError, "per_year must be one finite number above 0"),
    ],
)
def test_bad_input_is_named(sample, options, error, message):
    with pytest.raises(error, match=message):
        fit(sample, **options)


@pytest.mark.parametrize("periods", [1, 0.02, -50, np.nan, np.inf, [50, 1], "50"])
def test_bad_return_periods(periods):
    with pytest.raises(InputError, match=r"[Rr]eturn period"):
        fit(X).return_level(periods)


def test_years_passed_as_a_probability_are_refused():
    with pytest.raises(InputError, match="use return_level"):
        fit(X).quantile(50)
