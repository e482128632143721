import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from windlib import DataWarning, InputError, confidence_interval, fit
from windlib.core.distributions import LAWS
from windlib.uncertainty import METHODS, parameter_errors, standard_error

X = 25 + 4 * np.random.default_rng(1).gumbel(size=45)
PERIODS = [2, 50, 1000]


def test_lognormal_errors_are_the_normal_laws():
    one, z = fit(X, "lognormal"), stats.norm.isf(1 / np.array(PERIODS))
    scale, sd = one.params.values()
    assert_allclose(
        list(parameter_errors(one).values()), [scale * sd / 45**0.5, sd / 90**0.5], 1e-5
    )
    expected = one.return_level(PERIODS) * sd * np.sqrt((1 + z**2 / 2) / 45)
    assert_allclose(standard_error(one, PERIODS), expected, rtol=1e-5)


def test_errors_of_a_loc_that_is_fixed_or_on_the_least_value():
    fixed = parameter_errors(fit(X, "exponential", threshold=15, per_year=1))
    assert fixed == pytest.approx({"loc": 0, "scale": (X.mean() - 15) / 45**0.5}, rel=1e-5)
    scale = X.mean() - X.min()
    least = parameter_errors(fit(X, "exponential"))
    assert least == pytest.approx({"loc": scale / 45, "scale": scale / 45**0.5}, rel=1e-5)


@pytest.mark.parametrize(
    ("law", "method", "truth"),
    [
        ("gumbel", "moments", (25, 4)),
        ("gumbel", "adjusted_moments", (25, 4)),
        ("gumbel", "lieblein", (25, 4)),
        ("gumbel", "mle", (25, 4)),
        ("frechet", "lieblein", (25, 7)),
        ("weibull", "mle", (25, 3)),
        ("gev", "mle", (25, 4, 0.1)),
    ],
)
def test_the_standard_error_is_the_spread_of_repeated_samples(law, method, truth):
    truth = dict(zip(LAWS[law].parameters, truth, strict=True))
    samples = LAWS[law].draw(np.random.default_rng(0), (3000, 400), **truth)
    spread = fit(samples, law, method, per_year=1).return_level(PERIODS).std(axis=0)
    errors = standard_error(fit(samples[:100], law, method, per_year=1), PERIODS)
    assert_allclose(errors.mean(axis=0), spread, rtol=0.06)


def test_papers_formulas_for_least_squares_and_frechet():
    y, line = -np.log(-np.log(0.98)), fit(X, "gumbel", "least_squares")
    expected = line.params["scale"] * np.sqrt((1.1589 + 0.1919 * y + 1.1 * y**2) / 45)
    assert standard_error(line, 50) == pytest.approx(expected)
    frechet, logs = fit(X, "frechet", "lieblein"), fit(np.log(X), "gumbel", "lieblein")
    expected = np.exp(logs.return_level(50) + standard_error(logs, 50)) - frechet.return_level(50)
    assert standard_error(frechet, 50) == pytest.approx(expected)


def test_the_normal_interval_is_the_level_and_its_errors():
    one = fit(X)
    expected = stats.norm.interval(0.9, one.return_level(PERIODS), standard_error(one, PERIODS))
    assert_allclose(list(confidence_interval(one, PERIODS, "normal", 0.9)), expected)


def test_the_bootstrap_nears_the_exact_exponential_interval():
    """2 n mean / scale is chi-square with 2 n degrees of freedom."""
    one = fit(X, "exponential", threshold=15, per_year=1)
    scales = 90 * (X.mean() - 15) / stats.chi2.ppf([0.975, 0.025], 90)
    found = confidence_interval(one, 50, "bootstrap", resamples=40_000)
    assert_allclose(list(found), 15 + scales * np.log(50), rtol=0.005)


@pytest.mark.parametrize(
    ("law", "method", "interval"),
    [("gumbel", "mle", "profile"), ("gumbel", "least_squares", "bootstrap")],
)
def test_the_default_interval_covers_as_it_claims(law, method, interval):
    samples = 25 + 4 * np.random.default_rng(7).gumbel(size=(1000, 40))
    truth = stats.gumbel_r.isf(1 / 50, 25, 4)
    found = confidence_interval(fit(samples, law, method), 50, level=0.8, resamples=99)
    assert found.method == interval
    covered = np.mean((found.low < truth) & (truth < found.high))
    assert covered == pytest.approx(0.8, abs=3 * (0.8 * 0.2 / 1000) ** 0.5)


@pytest.mark.parametrize("method", METHODS)
def test_many_periods_and_a_ragged_batch_agree_with_one(method):
    batch = np.array([X, X, np.full(45, 7)])
    batch[0, 10:15] = np.nan
    low, high = confidence_interval(fit(batch), PERIODS, method)
    assert low.shape == high.shape == (3, 3)
    one = confidence_interval(fit(np.delete(X, range(10, 15))), 50, method)
    assert isinstance(one.low, float)
    assert_allclose([low[0, 1], high[0, 1]], list(one), rtol=1e-5)
    assert (low[1] < fit(X).return_level(PERIODS)).all()
    assert (high[1] > fit(X).return_level(PERIODS)).all()
    assert np.isnan([low[2], high[2]]).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("factor", "offset"), [(1e-6, 0), (1e6, 0), (3.6, -1e4)])
def test_units_and_offset_do_not_matter(method, factor, offset):
    moved = np.array(list(confidence_interval(fit(X * factor + offset), PERIODS, method)))
    expected = list(confidence_interval(fit(X), PERIODS, method))
    assert_allclose((moved - offset) / factor, expected, rtol=1e-4)


def test_the_seed_decides_the_bootstrap():
    first, again, other = (confidence_interval(fit(X), 50, "bootstrap", seed=s) for s in (1, 1, 2))
    assert first == again != other


def test_failed_resamples_are_counted_and_warned_of():
    one = fit(X[:10])
    with pytest.warns(DataWarning, match="of 200 resamples had no fit"):
        found = confidence_interval(one, 50, "bootstrap", resamples=200, seed=3)
    resamples = one.quantile(np.random.default_rng(3).random((200, 10)))
    assert found.failed == np.sum(~fit(resamples).converged) > 5
    assert found.low < found.high


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"periods": 1}, "above 1 year"),
        ({"level": 95}, "level must be one finite number above 0 and below 1"),
        ({"method": "delta"}, "use profile, bootstrap, normal"),
        ({"method": "profile"}, "no profile interval for gev by lmoments: use 'bootstrap'"),
        ({"method": "normal"}, "no standard error for gev by lmoments"),
        ({"resamples": 20}, "too few"),
        ({"resamples": 99.5}, "whole number"),
        ({"seed": "one"}, "seed"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        confidence_interval(fit(X, "gev", "lmoments"), **{"periods": 50, **options})


def test_parameter_errors_name_the_methods_that_have_them():
    with pytest.raises(InputError, match="'mle' or 'cdf_least_squares'"):
        parameter_errors(fit(X, "gev", "lmoments"))


@pytest.mark.parametrize(
    ("law", "method", "interval", "threshold"),
    [
        ("gev", "mle", "profile", None),
        ("gev", "predictive", "credible", None),
        ("gumbel", "harris", "bootstrap", None),
        ("gpd", "mle", "profile", 15),
        ("gumbel", "ximis", "bootstrap", 15),
    ],
)
def test_with_a_power_the_interval_is_the_root_of_the_squares(law, method, interval, threshold):
    ours = fit(X, law, method, threshold=threshold, per_year=3, power=2)
    squares = fit(X**2, law, method, threshold=threshold and threshold**2, per_year=3)
    found = confidence_interval(ours, PERIODS, resamples=99)
    assert found.method == interval
    assert_allclose(list(found), np.sqrt(list(confidence_interval(squares, PERIODS, resamples=99))))


@pytest.mark.parametrize(
    ("law", "method", "options"),
    [
        ("gev", "mle", {"shape": -0.2}),
        ("gpd", "mle", {"shape": 0.2, "threshold": 25, "per_year": 4}),
        ("gev", "mle", {"power": 2}),
        ("gumbel", "moments", {"power": 2}),
        ("gev", "predictive", {"power": 2}),
        ("gumbel", "regression", {}),
        ("gumbel", "least_squares", {"positions": "gringorten"}),
    ],
)
def test_with_options_the_standard_error_is_still_the_spread(law, method, options):
    power = options.get("power", 1)
    parent = LAWS["gpd" if law == "gpd" else "gev"]
    truth = {"loc": 25**power, "scale": 4**power, "shape": options.get("shape", 0)}
    samples = parent.draw(np.random.default_rng(0), (1500, 400), **truth) ** (1 / power)
    options = {"per_year": 1} | options
    spread = fit(samples, law, method, **options).return_level(PERIODS).std(axis=0)
    errors = standard_error(fit(samples[:40], law, method, **options), PERIODS)
    assert_allclose(errors.mean(axis=0), spread, rtol=0.08)


def test_a_shape_that_was_given_has_no_error():
    errors = parameter_errors(fit(X, "gev", "mle", shape=0))
    assert errors == pytest.approx({**parameter_errors(fit(X, "gumbel")), "shape": 0}, rel=1e-4)


@pytest.mark.parametrize("method", ["harris", "ximis"])
def test_a_line_through_correlated_ranks_has_no_standard_error(method):
    with pytest.raises(InputError, match=r"no standard error.*bootstrap"):
        standard_error(fit(X, "gumbel", method, per_year=3), 50)


def test_curve_fit_errors_follow_the_plotting_positions():
    one = fit(X, "gev", "cdf_least_squares", positions="gringorten")
    _, covariance = optimize.curve_fit(
        lambda x, loc, scale, shape: stats.genextreme.cdf(x, -shape, loc, scale),
        np.sort(X),
        (np.arange(1, 46) - 0.44) / 45.12,
        list(one.params.values()),
    )
    assert_allclose(list(parameter_errors(one).values()), np.sqrt(np.diag(covariance)), rtol=1e-3)


@pytest.mark.parametrize("method", ["mle", "predictive"])
def test_results_keep_a_tables_labels(method):
    many = fit(pd.DataFrame({"a": X, "b": 2 * X}, range(1971, 2016)), "gev", method, power=2)
    one = fit(2 * X, "gev", method, power=2)
    high, errors = confidence_interval(many, PERIODS).high, standard_error(many, 50)
    assert high.loc["b", 50] == pytest.approx(confidence_interval(one, 50).high)
    assert errors["b"] == pytest.approx(standard_error(one, 50), rel=1e-4)
    assert parameter_errors(many)["loc"]["b"] == pytest.approx(parameter_errors(one)["loc"], 1e-4)


@pytest.mark.parametrize("function", [confidence_interval, standard_error])
def test_a_sample_in_place_of_its_fit_is_named(function):
    with pytest.raises(InputError, match=r"result of fit\(\), not ndarray"):
        function(X, 50)
