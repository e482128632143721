import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from windlib import DataWarning, FitError, InputError, confidence_interval, fit_trend

YEARS = np.r_[1961:1976, 1986:2011]  # with a gap, so that a row's number is no year
NOISE = stats.genextreme.rvs(0.1, 0, 3, size=40, random_state=4)
MAXIMA = pd.Series(25 + 0.1 * (YEARS - 1961) + NOISE, YEARS)


@pytest.fixture
def fremantle(shared):
    return pd.read_csv(shared / "reference" / "fremantle.csv", index_col="Year")


def test_coles_at_fremantle(fremantle):
    trend = fit_trend(fremantle["SeaLevel"], "gev")
    printed = {"loc": 1.380, "scale": 0.124, "shape": -0.125}
    assert trend.at(year=1896).params == pytest.approx(printed, abs=5e-4)
    assert trend.params["year"] == pytest.approx(0.00203, abs=5e-6)
    assert trend.log_likelihood == pytest.approx(49.9, abs=0.05)


def test_coles_at_fremantle_with_the_southern_oscillation(fremantle):
    covariates = fremantle[["SOI"]].assign(Year=fremantle.index).iloc[::-1]
    trend = fit_trend(fremantle["SeaLevel"], "gev", covariates)
    assert trend.params["SOI"] == pytest.approx(0.055, abs=5e-4)
    assert trend.log_likelihood == pytest.approx(53.9, abs=0.05)
    assert trend.at(year=1897, SOI=0).params["loc"] == trend.params["loc"]


def depth(loc, slope, scale, shape=0):
    return -stats.genextreme.logpdf(MAXIMA, -shape, loc + slope * (YEARS - 1961), scale).sum()


def lowest(function, start):
    options = {"xatol": 1e-7, "fatol": 1e-10, "maxfev": 5000}
    return optimize.minimize(lambda p: function(*p), start, method="Nelder-Mead", options=options)


@pytest.mark.parametrize(("law", "start"), [("gumbel", [25, 0, 3]), ("gev", [25, 0, 3, 0.01])])
def test_estimates_errors_and_test_are_those_of_a_plain_search(law, start):
    trend, peer = fit_trend(MAXIMA, law), lowest(depth, start)
    assert list(trend.params.values()) == pytest.approx(peer.x, rel=1e-4)

    steps = np.diag([1e-3, 1e-4, 1e-3, 1e-3][: len(start)])

    def gradient(p):
        return [(depth(*(p + h)) - depth(*(p - h))) / (2 * h.sum()) for h in steps]

    covariance = np.linalg.inv(optimize.approx_fprime(peer.x, gradient, 1e-6))
    errors = list(trend.standard_errors.values())
    assert errors == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-2)

    steady = lowest(lambda loc, *rest: depth(loc, 0, *rest), np.delete(start, 1))
    assert trend.p_value == pytest.approx(stats.chi2(1).sf(2 * (steady.fun - peer.fun)), rel=1e-4)


def test_the_likelihood_falls_by_the_chi_square_point_at_each_limit():
    trend = fit_trend(MAXIMA, "gev")
    for limit in confidence_interval(trend.at(year=2010), 50):

        def at_limit(slope, scale, shape, limit=limit):
            loc = limit - stats.genextreme.ppf(0.98, -shape, 49 * slope, scale)
            return depth(loc, slope, scale, shape)

        drop = lowest(at_limit, [0.1, 3.5, -0.05]).fun + trend.log_likelihood
        assert 2 * drop == pytest.approx(stats.chi2(1).ppf(0.95), abs=1e-3)


def test_a_years_speed_is_that_years_quantile():
    trend = fit_trend(MAXIMA)
    loc, slope, scale = trend.params.values()
    law = stats.gumbel_r(loc + 39 * slope, scale)
    assert trend.at(year=2000).return_level([10, 50]) == pytest.approx(law.ppf([0.9, 0.98]))
    assert trend.at({"year": 2000}).return_period(40) == pytest.approx(1 / law.sf(40))


def test_order_dates_units_and_gaps_do_not_matter():
    expected = fit_trend(MAXIMA).at(year=2000).return_level(50)
    dated = MAXIMA.set_axis(pd.to_datetime(YEARS.astype(str), format="%Y"))
    for maxima in (MAXIMA.sort_values(), dated, MAXIMA.reindex(range(1950, 2020))):
        assert fit_trend(maxima).at(year=2000).return_level(50) == pytest.approx(expected)
    in_seconds = fit_trend(1e3 * MAXIMA.to_numpy(), covariates={"t": 3e7 * YEARS})
    assert in_seconds.at(t=3e7 * 2000).return_level(50) == pytest.approx(1e3 * expected)


def test_a_batch_keeps_its_stations_and_spares_the_rest():
    trend = fit_trend(pd.DataFrame({"north": MAXIMA, "south": 2 * MAXIMA, "stuck": 7}))
    one = fit_trend(MAXIMA).at(year=2000)
    speeds = trend.at(year=2000).return_level(50)
    assert speeds["south"] == pytest.approx(2 * one.return_level(50))
    high = confidence_interval(trend.at(year=2000), [50]).high
    assert high.at["north", 50] == pytest.approx(confidence_interval(one, 50).high)
    assert np.isnan(speeds["stuck"]) and "constant" in trend.reason["stuck"]


def test_a_year_far_outside_the_record_is_doubted():
    with pytest.warns(DataWarning, match="year=20 lies far outside"):
        fit_trend(MAXIMA).at(year=20)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: fit_trend(MAXIMA.reset_index(drop=True)), InputError, "no years"),
        (lambda: fit_trend(MAXIMA, "weibull"), InputError, "'gumbel' or 'gev'"),
        (lambda: fit_trend(MAXIMA[:5]), FitError, "at least 6"),
        (lambda: fit_trend(pd.Series(YEARS / 80, YEARS)), FitError, "no interior maximum"),
        (lambda: fit_trend(MAXIMA, covariates={"a": [1, 2]}), InputError, "each of 40"),
        (lambda: fit_trend(MAXIMA, covariates={"a": pd.Series(NOISE)}), FitError, "same index"),
        (lambda: fit_trend(MAXIMA, covariates={"a": YEARS, "b": 2 * YEARS}), FitError, "follows"),
        (lambda: fit_trend(MAXIMA, covariates={"a": 0 * YEARS}), FitError, "constant"),
        (lambda: fit_trend(MAXIMA).at(SOI=1), InputError, "year="),
        (
            lambda: fit_trend(MAXIMA.set_axis(pd.period_range("2000", periods=40, freq="M"))),
            InputError,
            "annual maxima",
        ),
    ],
)
def test_no_answer_is_a_named_error(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "covariates",
    [
        {"year": np.repeat(np.arange(1981, 2001), 12)},
        {"year": np.tile(np.arange(20), 12)},
        {"t": 1981 + np.arange(240) / 12},
        {"SOI": np.sin(np.arange(240)), "season": np.repeat(np.arange(1981, 2001), 12)},
    ],
)
def test_covariates_that_show_several_values_a_year_are_refused(covariates):
    with pytest.raises(InputError, match="one value a year"):
        fit_trend(np.random.default_rng(0).gumbel(20, 2, 240), covariates=covariates)


def test_a_covariate_of_decades_or_eras_dates_nothing():
    speeds, years = np.random.default_rng(0).gumbel(20, 2, 40), np.arange(1981, 2021)
    by_year = fit_trend(speeds, covariates={"year": years}).params["year"]
    by_decade = fit_trend(speeds, covariates={"year": (years - 1981) / 10}).params["year"]
    assert by_decade == pytest.approx(10 * by_year, rel=1e-4)
    assert fit_trend(speeds, covariates={"mast": np.repeat([1975, 2001], 20)}).converged
