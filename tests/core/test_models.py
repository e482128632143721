"""The options of `fit`, and the wind engineer's straight lines."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from windlib import DataWarning, FitError, InputError, fit
from windlib.comparison import fit_models
from windlib.core.estimators.least_squares import variate_moments
from windlib.goodness import d_index, ks, rmse

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)
PEAKS = 20 + np.random.default_rng(2).exponential(2, 80)
OF_PEAKS = {"threshold": 20, "per_year": 4}
GRINGORTEN = (np.arange(1, 31) - 0.44) / 30.12


def reference(shared, name):
    return pd.read_csv(shared / "reference" / f"{name}.csv").iloc[:, -1]


@pytest.mark.parametrize(
    ("positions", "printed"), [("weibull", [38.2, 46.2]), ("gringorten", [37.6, 45.2])]
)
def test_holmes_at_east_sale(shared, positions, printed):
    line = fit(reference(shared, "east_sale"), "gumbel", "regression", positions=positions)
    assert line.return_level([50, 1000]) == pytest.approx(printed, abs=0.05)


def test_harris_at_honington(shared):
    line = fit(reference(shared, "honington"), "gumbel", "harris", power=2)
    assert line.params["loc"] == pytest.approx(271.6, abs=0.05)
    assert 1 / line.params["scale"] == pytest.approx(0.01437, abs=1e-5)  # Harris cuts 0.014376
    assert line.return_level([50, 1000]) == pytest.approx([23.30, 27.42], abs=0.005)


def test_ximis_on_the_reanalysis(shared):
    peaks = reference(shared, "merra2_storm_peaks_over_20")
    line = fit(peaks, "gumbel", "ximis", power=2, per_year=len(peaks) / 17)
    assert line.return_level([50, 1000]) == pytest.approx([33.225, 38.632], abs=5e-4)


def test_key_wests_default_fit_is_flagged_and_warned_of(shared):
    with pytest.warns(DataWarning, match=r"0\.80.*record of 90.*method='predictive'"):
        assert "far heavier" in fit(reference(shared, "key_west")).flags[0]


def test_a_tail_too_heavy_for_wind_is_flagged_and_warned_of_unless_the_method_was_chosen():
    heavy = stats.genextreme(-0.8, 25, 4).ppf(np.arange(1, 30) / 30)
    with pytest.warns(DataWarning, match="method="):
        fit(heavy)
    assert "far heavier" in fit(heavy, "gev", "mle").flags[0]
    assert "far heavier" in fit(heavy - heavy.min() + 2, "frechet", "lmoments").flags[0]


def test_the_two_lines_are_numpys_on_the_given_positions():
    y, x = -np.log(-np.log(GRINGORTEN)), np.sort(X)
    classical = fit(X, "gumbel", "regression", positions="gringorten").params
    assert [classical["scale"], classical["loc"]] == pytest.approx(np.polyfit(y, x, 1))
    loc, scale = fit(X, "gumbel", "least_squares", positions="gringorten").params.values()
    assert [1 / scale, -loc / scale] == pytest.approx(np.polyfit(x, y, 1))


def test_the_curve_fit_recovers_a_law_sampled_at_the_given_positions():
    x = stats.genextreme(0.1, 25, 4).ppf(GRINGORTEN)
    found = fit(x, "gev", "cdf_least_squares", positions="gringorten")
    assert list(found.params.values()) == pytest.approx([25, 4, -0.1], abs=1e-5)
    assert d_index(found, "gringorten") + rmse(found, "gringorten") == pytest.approx(0, abs=1e-5)
    assert d_index(found) > 0.01


@pytest.mark.parametrize("n", [5, 21, 2000])
def test_the_ranks_variates_have_gumbels_moments(n):
    mean, variance = variate_moments(n)
    assert [mean[-1], variance[-1]] == pytest.approx([np.euler_gamma + np.log(n), np.pi**2 / 6])
    assert mean.mean() == pytest.approx(np.euler_gamma)
    second = stats.beta(2, n - 1)
    exact = integrate.quad(lambda u: -np.log(-np.log(second.ppf(u))), 0, 1)[0]
    assert mean[1] == pytest.approx(exact)


def test_harris_is_a_weighted_line():
    mean, variance = variate_moments(30)
    slope, intercept = np.polyfit(np.sort(X), mean, 1, w=variance**-0.5)
    assert fit(X, "gumbel", "harris").params == pytest.approx(
        {"loc": -intercept / slope, "scale": 1 / slope}
    )


def test_ximis_gives_the_annual_law_of_a_poisson_stream_of_exponential_peaks():
    expected_peaks = 30 + 2 * (np.log(20) - special.digamma(np.arange(1, 81)))
    found = fit([expected_peaks, 2 * expected_peaks], "gumbel", "ximis", per_year=4)
    annual = stats.gumbel_r(30, 2)
    assert found.return_level(50) == pytest.approx(annual.ppf(0.98) * np.array([1, 2]))
    _, one = next(found.singles())
    assert one.return_period(35) == pytest.approx(1 / annual.sf(35))
    assert one.distribution.sf(35) == pytest.approx(np.exp(-5 / 2) / 4)
    assert one.flags == ()


def test_a_power_is_fitted_and_speeds_come_back():
    squared, peer = fit(X, "gumbel", power=2), stats.gumbel_r(*stats.gumbel_r.fit(X**2))
    assert squared.return_level(50) == pytest.approx(np.sqrt(peer.ppf(0.98)))
    assert squared.return_period(40) == pytest.approx(1 / peer.sf(1600))
    assert squared.log_likelihood == pytest.approx(np.log(2 * X * peer.pdf(X**2)).sum())
    assert squared.distribution.cdf([30, 40]) == pytest.approx(peer.cdf([900, 1600]))
    assert ks(squared) == pytest.approx(stats.kstest(X**2, peer.cdf).statistic)
    assert squared.refit(2 * X).return_level(50) == pytest.approx(2 * squared.return_level(50))


def test_a_power_applies_to_the_threshold_too():
    expected = np.sqrt(400 + np.mean(PEAKS**2 - 400) * np.log(4 * 50))
    found = fit(PEAKS, "exponential", power=2, **OF_PEAKS)
    assert found.return_level(50) == pytest.approx(expected)


def test_a_fixed_shape_by_likelihood_is_scipys_and_is_not_counted():
    found = fit(X, "gev", shape=-0.1)
    _, loc, scale = stats.genextreme.fit(X, fc=0.1, loc=25, scale=4)
    assert list(found.params.values()) == pytest.approx([loc, scale, -0.1], rel=1e-4)
    assert found.aic == pytest.approx(4 - 2 * found.log_likelihood)
    peaks = fit(PEAKS, "gpd", shape=-0.1, **OF_PEAKS)
    scale = stats.genpareto.fit(PEAKS, fc=-0.1, floc=20)[2]
    assert peaks.params["scale"] == pytest.approx(scale, rel=1e-4)


@pytest.mark.parametrize("law", ["gev", "gpd"])
@pytest.mark.parametrize("shape", [-0.1, 0, 0.2])
def test_a_fixed_shape_by_lmoments_keeps_the_first_two(law, shape):
    found = fit(X, law, "lmoments", shape=shape)
    l2 = integrate.quad(lambda p: found.quantile(p) * (2 * p - 1), 0, 1)[0]
    assert_allclose([found.distribution.mean(), l2], stats.lmoment(X, [1, 2]), rtol=1e-6)
    assert found.params["shape"] == shape
    peaks = fit(PEAKS, "gpd", "lmoments", shape=shape, **OF_PEAKS)
    assert peaks.distribution.mean() == pytest.approx(PEAKS.mean())


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (("gumbel", "mle"), {"shape": 0.1}, "belongs to the law 'gev' or 'gpd'"),
        (("gev", "moments"), {"shape": 0.1}, "belongs to the method 'mle' or 'lmoments'"),
        (("gev", "mle"), {"shape": 1}, "shape must be"),
        (("gev", "mle"), {"positions": "weibull"}, "positions belongs"),
        (("gumbel", "regression"), {"positions": "gringo"}, "no plotting position"),
        (("gumbel", "mle"), {"power": 0}, "power must be"),
        (("gev", "harris"), {}, "no method 'harris' for gev"),
        (("gumbel", "ximis"), {}, "for storm peaks"),
        (("gpd", "ximis"), OF_PEAKS, "fits the law 'gumbel'"),
        (("gumbel", "harris"), OF_PEAKS, "'ximis'"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(model, options, message):
    with pytest.raises(InputError, match=message):
        fit(PEAKS, *model, **options)


def test_a_negative_value_has_no_power():
    with pytest.raises(FitError, match="negative"):
        fit(X - 25, "gumbel", power=2)


def test_named_models_share_settings_and_each_gap_is_explained():
    named = {
        "line": ["gumbel", "regression"],
        "own": ("gumbel", "regression", {"positions": "hosking"}),
        "plain": ("gumbel", "mle"),
        "storms": ("gumbel", "ximis"),
    }
    with pytest.warns(DataWarning, match="storms is left out.*storm peaks"):
        fits = fit_models(X, named, positions="gringorten", group_size=6)
    assert {name: dict(one.options) for name, one in fits.items()} == {
        "line": {"positions": "gringorten"},
        "own": {"positions": "hosking"},
        "plain": {},
    }


@pytest.mark.parametrize(
    "model", ["gev", ("gumble", "mle"), ("gev", "mel"), ("gev", "mle", {"k": 0})]
)
def test_a_misspelt_model_is_refused_by_name(model):
    with pytest.raises(InputError, match="Model Mine"):
        fit_models(X, {"Mine": model})
