from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from windlib import DataWarning, InputError, combine, confidence_interval, datasets, fit

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)
PEAKS = 20 + np.random.default_rng(2).exponential(2, 80)


def gumbel(loc, scale):
    return replace(fit(X, "gumbel"), params={"loc": loc, "scale": scale})


def test_two_gumbel_laws():
    whole = combine({"gales": gumbel(25, 2), "thunderstorms": gumbel(20, 4)})
    assert whole.return_level([50, 700]) == pytest.approx([36.352, 46.269], abs=5e-4)
    assert whole.return_period(whole.return_level(50)) == pytest.approx(50)


def test_one_gumbel_fitted_to_that_mixture_is_over_a_tenth_low():
    whole = combine({"gales": gumbel(25, 2), "thunderstorms": gumbel(20, 4)})
    mixture = whole.return_level(1 / (1 - (np.arange(5000) + 0.5) / 5000))
    assert fit(mixture, "gumbel", per_year=1).return_level(700) < 0.9 * 46.269


def test_maxima_months_peaks_and_ximis_each_bring_their_yearly_probability():
    line = fit(PEAKS, "gumbel", "ximis", per_year=2)
    kinds = {
        "years": gumbel(25, 2),
        "months": replace(gumbel(20, 3), per_year=3),
        "peaks": fit(PEAKS, "exponential", threshold=20, per_year=4),
        "line": line,
    }

    def yearly(x):
        storms = 4 * np.exp(-(x - 20) / (PEAKS.mean() - 20))
        blocks = stats.gumbel_r.cdf(x, 25, 2) * stats.gumbel_r.cdf(x, 20, 3) ** 3
        return blocks * np.exp(-storms) * stats.gumbel_r.cdf(x, **line.params)

    expected = optimize.brentq(lambda x: yearly(x) - 0.98, 20, 60)
    assert combine(kinds).return_level(50) == pytest.approx(expected)


def test_a_speed_below_a_rare_kinds_threshold_is_refused():
    hurricanes = fit(PEAKS + 20, "exponential", threshold=40, per_year=0.05)
    whole = combine({"gales": gumbel(25, 2), "hurricanes": hurricanes})
    assert whole.return_level(100) > 40
    with pytest.raises(InputError, match="10-year speed lies below the threshold"):
        whole.return_level([10, 100])
    assert np.isnan(whole.return_period(35))


@pytest.mark.parametrize("model", [("gumbel", "mle"), ("gev", "lmoments")])
def test_the_interval_of_one_kind_is_that_kinds_own(model):
    one = fit(X, *model)
    own = confidence_interval(one, [10, 1000], "bootstrap")
    whole = confidence_interval(combine({"only": one}), [10, 1000])
    assert np.array([*whole]) == pytest.approx(np.array([*own]))


def test_batches_keep_their_stations():
    table = pd.DataFrame({"north": X, "south": 2 * X, "empty": np.nan}, range(1981, 2011))
    half = fit(table, "gumbel")
    whole = combine({"summer": half, "winter": half})
    expected = half.return_level(50) + np.log(2) * half.params["scale"]
    pd.testing.assert_series_equal(whole.return_level(50), expected)
    low, high = confidence_interval(whole, 50, resamples=99)
    assert ((low < expected) & (expected < high)).tolist() == [True, True, False]
    with pytest.raises(InputError, match="other stations"):
        combine({"summer": half, "winter": fit(table.iloc[:, ::-1], "gumbel")})


@pytest.mark.parametrize("fits", [{}, [gumbel(25, 2)], {"gales": X}])
def test_what_is_no_fit_by_name_is_refused(fits):
    with pytest.raises(InputError, match="fit"):
        combine(fits)


@pytest.mark.parametrize("method", ["predictive", "mle"])
def test_a_kind_that_never_matters_leaves_a_predictive_interval_unchanged(method):
    lisbon = fit(datasets.lisbon(), "gev", "predictive")
    calm = fit(X / 10, "gumbel", method)
    by_quadrature = np.array([126.1, 165.9]) / 3.6
    for kinds in ({"only": lisbon}, {"calm": calm, "gales": lisbon}):
        found = confidence_interval(combine(kinds), [50, 1000])
        assert found.method == "credible"
        assert [found.low[0], found.high[0]] == pytest.approx(by_quadrature, rel=1e-3)
        assert [found.low[1], found.high[1]] == pytest.approx([38.8, 65.5], rel=1e-3)


def test_a_predictive_kind_that_never_matters_leaves_a_bootstrap_unchanged():
    gales, calm = fit(X, "gumbel"), fit(X / 10, "gev", "predictive")
    alone = confidence_interval(combine({"gales": gales}), 50)
    whole = confidence_interval(combine({"gales": gales, "calm": calm}), 50)
    assert [*whole] == pytest.approx([*alone], rel=0.003)


def test_credible_limits_agree_with_draws_from_the_posteriors():
    """Each kind's posterior is summed on a grid, with a prior flat in loc and ln scale."""
    rng = np.random.default_rng(3)
    samples = [X, rng.gumbel(27, 2.5, 20)]
    draws = []
    for x in samples:
        loc, scale = (a.ravel() for a in np.meshgrid(np.r_[20:32:200j], np.geomspace(1, 9, 200)))
        weight = stats.gumbel_r.pdf(x[:, None], loc, scale).prod(axis=0)
        chosen = rng.choice(len(loc), 100_000, p=weight / weight.sum())
        draws.append(stats.gumbel_r(loc[chosen], scale[chosen]))
    whole = combine({place: fit(x, "gumbel", "predictive") for place, x in enumerate(samples)})
    for limit, tail in zip(confidence_interval(whole, 100), [0.025, 0.975], strict=True):
        level_is_below = draws[0].cdf(limit) * draws[1].cdf(limit) > 0.99
        assert level_is_below.mean() == pytest.approx(tail, abs=0.002)


def test_predictive_peaks_have_no_limit_below_their_threshold():
    peaks = fit(PEAKS[:8], "exponential", "predictive", threshold=20, per_year=0.8)
    low, high = confidence_interval(combine({"only": peaks}), 2)
    assert low == 20 < high


def test_a_bootstrap_of_predictive_fits_still_runs_and_gives_the_credible_interval():
    whole = combine({"only": fit(X, "gev", "predictive")})
    with pytest.warns(DataWarning, match="too narrow"):
        assert confidence_interval(whole, 50, "bootstrap") == confidence_interval(whole, 50)
    with pytest.raises(InputError, match="use 'bootstrap'"):
        confidence_interval(combine({"only": fit(X, "gumbel")}), 50, "credible")
