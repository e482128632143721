import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from windlib import FitError, InputError, confidence_interval, fit, goodness
from windlib.core import flags, predictive
from windlib.core.distributions import LAWS
from windlib.uncertainty import parameter_errors, standard_error

X = 25 + 4 * np.random.default_rng(1).gumbel(size=30)
PEAKS = 20 + 3 * np.random.default_rng(2).exponential(size=20)
PERIODS = np.array([2, 50, 1000])


def of_peaks(law="gpd", peaks=PEAKS, **options):
    return fit(peaks, law, "predictive", threshold=20, per_year=4, **options)


KINDS = {
    "gev": lambda: fit(X, "gev", "predictive"),
    "gumbel": lambda: fit(X, "gumbel", "predictive"),
    "monthly": lambda: fit(X, "gev", "predictive", per_year=12),
    "squared": lambda: fit(X, "gev", "predictive", power=2),
    "gpd": of_peaks,
    "exponential": lambda: of_peaks("exponential"),
    "squared peaks": lambda: of_peaks(power=2),
}
every_kind = pytest.mark.parametrize("kind", KINDS)


def assert_known_answer(x, levels, limits):
    one = fit(x, "gev", "predictive")
    interval = confidence_interval(one, 50)
    assert_allclose(one.return_level([50, 1000]), levels, rtol=0.003)
    assert_allclose(list(interval), limits, rtol=0.003)
    assert interval.method == "credible"


def test_lisbon(root):
    x = pd.read_csv(root / "data/measured/lisbon_annual_maximum.csv").iloc[:, -1]
    assert_known_answer(x, [142.28, 185.7], [126.1, 165.9])


@pytest.mark.parametrize(
    ("name", "levels", "limits"),
    [
        ("east_sale", [38.08, 47.96], [35.3, 42.1]),
        ("great_falls", [77.91, 98.96], [70.8, 88.4]),
        ("key_west", [96.58, 163.2], [74.1, 127.4]),
    ],
)
def test_reference_samples(shared, name, levels, limits):
    x = pd.read_csv(shared / "reference" / f"{name}.csv").iloc[:, -1]
    assert_known_answer(x, levels, limits)


@pytest.fixture(scope="module")
def lattice():
    """scipy's GEV at the points of a plain lattice in loc, ln scale and shape, and its weights."""
    axes = np.linspace(19, 31, 37), np.geomspace(1.3, 11, 37), np.linspace(-0.55, 0.55, 28)
    loc, scale, shape = (each.ravel() for each in np.meshgrid(*axes))
    laws = stats.genextreme(-shape, loc, scale)
    weight = special.softmax(laws.logpdf(X[:, None]).sum(axis=0) + stats.norm.logpdf(shape, 0, 0.1))
    return laws, weight, {"loc": loc, "scale": scale, "shape": shape}


@pytest.mark.parametrize("per_year", [1, 12])
def test_a_year_exceeds_the_level_with_chance_one_in_t(lattice, per_year):
    """The months of a year share their parameters, so the power is inside the average."""
    laws, weight, _ = lattice
    levels = fit(X, "gev", "predictive", per_year=per_year).return_level(PERIODS)
    assert_allclose(1 - laws.cdf(levels[:, None]) ** per_year @ weight, 1 / PERIODS, rtol=1e-3)


def test_one_value_has_the_averaged_law(lattice):
    laws, weight, _ = lattice
    one, speeds = fit(X, "gev", "predictive", per_year=12), np.array([18, 25, 40])
    assert_allclose(one.cdf(speeds), laws.cdf(speeds[:, None]) @ weight, rtol=1e-3)
    assert_allclose(one.pdf(speeds), laws.pdf(speeds[:, None]) @ weight, rtol=1e-3)
    assert one.log_likelihood == pytest.approx(np.log(laws.pdf(X[:, None]) @ weight).sum(), 1e-4)


def test_params_and_errors_are_posterior_means_and_deviations(lattice):
    laws, weight, params = lattice
    one = fit(X, "gev", "predictive")

    def deviation(values):
        return np.sqrt((values - values @ weight) ** 2 @ weight)

    assert one.params == pytest.approx({k: v @ weight for k, v in params.items()}, abs=1e-3)
    assert parameter_errors(one) == pytest.approx(
        {k: deviation(v) for k, v in params.items()}, 1e-3
    )
    assert standard_error(one, 50) == pytest.approx(deviation(laws.isf(0.02)), 1e-3)


def test_peaks_average_over_scale_shape_and_the_rate_of_storms():
    axes = np.geomspace(0.7, 20, 150), np.linspace(-0.55, 0.55, 56)
    scale, shape = (each.ravel() for each in np.meshgrid(*axes))
    laws, rate = stats.genpareto(shape, 20, scale), stats.gamma(20, scale=1 / 5)  # 20 in 5 years
    weight = special.softmax(laws.logpdf(PEAKS[:, None]).sum(0) + stats.norm.logpdf(shape, 0, 0.1))
    rates = np.linspace(0.5, 12, 60)
    one, periods = of_peaks(), np.array([1, 50, 1000])

    for period, level in zip(periods, one.return_level(periods), strict=True):
        calm_year = np.exp(-rates[:, None] * laws.sf(level)) @ weight
        calm_year = np.average(calm_year, weights=rate.pdf(rates))
        assert -np.log(calm_year) == pytest.approx(1 / period, rel=1e-3)
    assert one.cdf(26) == pytest.approx(laws.cdf(26) @ weight, rel=1e-4)
    with np.errstate(divide="ignore"):
        below = [rate.cdf(1 / 50 / laws.sf(end)) @ weight for end in confidence_interval(one, 50)]
    assert_allclose(below, [0.025, 0.975], atol=2e-4)


def test_an_exponential_peak_is_lomax():
    one, exact = of_peaks("exponential"), stats.lomax(20, 20, np.sum(PEAKS - 20))
    speeds = [19, 20.001, 25, 60]
    assert_allclose(
        [one.cdf(speeds), one.pdf(speeds)], [exact.cdf(speeds), exact.pdf(speeds)], 1e-6
    )
    assert_allclose(one.quantile([0, 0.5, 0.9999, 1]), exact.ppf([0, 0.5, 0.9999, 1]), rtol=1e-6)


@pytest.mark.parametrize(
    ("law", "n", "per_year"),
    [("gumbel", 5, 1), ("gumbel", 20, 1), ("gev", 8, 1), ("gev", 30, 1), ("gev", 24, 12)],
)
def test_the_true_law_exceeds_the_level_once_in_t_years(law, n, per_year):
    """Exactly so, over Gumbel samples, and over GEV samples whose shapes come from the prior."""
    rng, count, periods = np.random.default_rng(n), 8000, np.array([10, 50])
    truth = {"loc": 25, "scale": 4, "shape": rng.normal(0, 0.1 * (law == "gev"), (count, 1))}
    samples = LAWS["gev"].draw(rng, (count, n), **truth)
    levels = fit(samples, law, "predictive", per_year=per_year).return_level(periods)
    chance = 1 - LAWS["gev"].cdf(levels, **truth) ** per_year
    error = chance.std(axis=0) / np.sqrt(count)
    assert (np.abs(chance.mean(axis=0) - 1 / periods) < 3 * error).all()
    assert (error < 0.04 / periods).all()


def test_the_interval_covers_when_shapes_come_from_the_prior():
    rng, count = np.random.default_rng(0), 500
    truth = {"loc": 25, "scale": 4, "shape": rng.normal(0, 0.1, (count, 1))}
    fits = fit(LAWS["gev"].draw(rng, (count, 12), **truth), "gev", "predictive")
    low, high = confidence_interval(fits, 50, level=0.6)
    level = LAWS["gev"].quantile(0.98, **truth)[:, 0]
    assert_allclose([np.mean(level < low), np.mean(level > high)], 0.2, atol=0.054)  # 3 errors


@every_kind
def test_functions_are_each_others_inverses(kind):
    one, p = KINDS[kind](), np.array([1e-3, 0.3, 0.999999])
    assert_allclose(one.return_period(one.return_level(PERIODS)), PERIODS, rtol=1e-9)
    assert_allclose(one.cdf(one.quantile(p)), p, rtol=1e-9)
    assert_allclose(one.quantile(one.probability(PERIODS)), one.return_level(PERIODS), rtol=1e-9)
    area, _ = integrate.fixed_quad(one.pdf, 22, 35, n=30)
    assert area == pytest.approx(one.cdf(35) - one.cdf(22))


@every_kind
def test_the_ends_and_nan(kind):
    one = KINDS[kind]()
    assert_allclose(one.cdf([-np.inf, np.nan, np.inf]), [0, np.nan, 1])
    assert_allclose(one.pdf([-1e9, np.nan, 1e9]), [0, np.nan, 0], atol=1e-15)
    assert_allclose(one.quantile([np.nan, 1]), [np.nan, np.inf])
    assert one.quantile(0) == (20 if one.is_of_peaks else 0 if kind == "squared" else -np.inf)
    assert one.return_level([]).shape == confidence_interval(one, []).low.shape == (0,)


@every_kind
def test_it_is_a_fit_like_any_other(kind):
    one = KINDS[kind]()
    level, (low, high) = one.return_level(50), confidence_interval(one, 50)
    assert low < level < high
    assert one.distribution.ppf(0.98) == pytest.approx(one.quantile(0.98))
    assert pickle.loads(pickle.dumps(one)).return_level(50) == level
    assert len(pickle.dumps(one)) < 2000
    assert one.refit(one.sample).return_level(50) == level
    assert one.flags == ()
    assert goodness.ks(one) == pytest.approx(stats.kstest(one.sample, one.cdf).statistic)
    assert goodness.calibrated_p_values(one, resamples=50).anderson_darling > 0.05
    assert one.summary([50]).loc["50-year", "high"] == pytest.approx(high)


def test_the_level_is_above_that_of_the_law_at_params():
    one = fit(X, "gev", "predictive")
    assert one.return_level(1000) > 1.03 * LAWS["gev"].quantile(0.999, **one.params)


def test_a_prior_of_no_width_fixes_the_shape():
    gumbel = fit(X, "gumbel", "predictive")
    fixed = fit(X, "gev", "predictive", shape_prior=(0, 0))
    assert_allclose(fixed.return_level(PERIODS), gumbel.return_level(PERIODS))
    assert fixed.aic == pytest.approx(gumbel.aic)
    bounded = fit(X, "gev", "predictive", shape_prior=(-0.1, 0))
    assert (bounded.params["shape"], parameter_errors(bounded)["shape"]) == (-0.1, 0)


def test_a_long_record_gives_the_likelihood_fit():
    x = LAWS["gev"].draw(np.random.default_rng(0), 5000, loc=25, scale=4, shape=0.05)
    ours, likeliest = (fit(x, "gev", method, per_year=1) for method in ("predictive", "mle"))
    assert ours.return_level(50) == pytest.approx(likeliest.return_level(50), rel=1e-3)
    assert_allclose(*(list(confidence_interval(f, 50)) for f in (ours, likeliest)), rtol=1e-3)


@pytest.mark.parametrize("rows_kept", [0, 100])
def test_a_ragged_labelled_batch_agrees_with_its_single_fits(monkeypatch, rows_kept):
    monkeypatch.setattr(predictive, "_MOST_ROWS_KEPT", rows_kept)
    columns = {"whole": X, "short": X[:7], "constant": np.full(30, 9.0), "spike": [*X[1:], 1e6]}
    table = pd.DataFrame({name: pd.Series(x) for name, x in columns.items()})
    many = fit(table.set_axis(range(1991, 2021)), "gev", "predictive", missing="none")
    levels, highs = many.return_level(PERIODS), confidence_interval(many, PERIODS).high
    for name in ("whole", "short", "spike"):
        one = fit(columns[name], "gev", "predictive", missing="none")
        assert_allclose(levels.loc[name], one.return_level(PERIODS), rtol=1e-9)
        assert_allclose(highs.loc[name], confidence_interval(one, PERIODS).high, rtol=1e-9)
    assert levels.loc["constant"].isna().all()
    assert highs.loc["constant"].isna().all()
    assert many.flags["spike"] == (flags.OVERRULED,)
    assert [one.return_level(50) for _, one in many.singles()] == pytest.approx(
        levels[50].dropna().tolist()
    )


def test_so_many_ties_that_there_is_no_posterior_are_named():
    with pytest.raises(FitError, match=r"Too few values differ.*shape_prior"):
        fit([20, 20, 20, 20, 21], "gev", "predictive")
    assert fit([20, 20, 20, 20, 21], "gumbel", "predictive").return_level(50) > 21


@pytest.mark.parametrize("method", ["profile", "bootstrap"])
def test_intervals_that_are_for_a_fitted_curve_are_refused(method):
    with pytest.raises(InputError, match="use 'credible'"):
        confidence_interval(fit(X, "gev", "predictive"), 50, method)
    with pytest.raises(InputError, match="no credible interval for gev by mle: use 'profile'"):
        confidence_interval(fit(X), 50, "credible")


@pytest.mark.parametrize("periods", [50, [10, 50], [[10, 50, 100]]])
def test_a_batchs_probability_has_a_value_for_each_sample_and_period(periods):
    months = np.random.default_rng(0).gumbel(20, 3, (4, 60))
    batch = fit(months, "gumbel", "predictive", per_year=12)
    alone = fit(months[2], "gumbel", "predictive", per_year=12)
    assert batch.probability(periods).shape == (4, *np.shape(periods))
    np.testing.assert_allclose(
        batch.probability(periods)[2], alone.cdf(alone.return_level(periods))
    )
