from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from windlib.aggregation import aggregate, distances_from, leave_one_out, model_band
from windlib.errors import InputError
from windlib.fitting import fit
from windlib.uncertainty import parameter_errors

SAMPLE = stats.genextreme(0.05, 35, 6).rvs(30, random_state=np.random.default_rng(4))
FIT = fit(SAMPLE, "gev", "cdf_least_squares")
PERIODS = np.array([2, 50, 1000])


def model(loc, scale, shape, n=30):
    return replace(FIT, params={"loc": loc, "scale": scale, "shape": shape}, n=n)


STATIONS = {"a": model(30, 4, -0.2, n=10), "b": model(40, 8, 0.2, n=30)}


@pytest.mark.parametrize("shape", [-0.9, -0.3, 0, 0.1, 0.8])
def test_with_equal_shapes_the_mean_is_exactly_gev(shape):
    fits = {i: model(loc, loc / 5, shape) for i, loc in enumerate([20, 30, 70])}
    site = aggregate(fits, {0: 2, 1: 1, 2: 1})
    assert site.params == pytest.approx({"loc": 35, "scale": 7, "shape": shape}, abs=1e-6)
    np.testing.assert_allclose(site.refit_error(PERIODS), 0, atol=1e-6)


def test_equation_6_and_the_refit_agree_with_scipy():
    def mean(p):
        return stats.genextreme(0.2, 30, 4).ppf(p) / 4 + stats.genextreme(-0.2, 40, 8).ppf(p) * 0.75

    p = np.arange(1, 1000) / 1000
    best, _ = optimize.curve_fit(stats.genextreme.cdf, mean(p), p, [0.01, 37, 7])
    refitted, averaged = stats.genextreme(*best).isf(1 / PERIODS), mean(1 - 1 / PERIODS)
    site = aggregate(STATIONS, "record_length")
    np.testing.assert_allclose(site.mean_return_level(PERIODS), averaged)
    np.testing.assert_allclose(site.return_level(PERIODS), refitted, rtol=1e-5)
    np.testing.assert_allclose(site.refit_error(PERIODS), refitted / averaged - 1, atol=1e-5)
    assert site.refit_error(1000) < -0.01


def test_the_printed_model_and_its_return_periods():
    site = aggregate({"printed": model(34.9559, 6.34007, -0.04216)})
    assert site.return_level(100) == pytest.approx(61.47, abs=0.005)
    np.testing.assert_allclose(site.return_period(site.return_level(PERIODS)), PERIODS)
    assert site.return_period(186) == np.inf  # its upper end is loc - scale / shape = 185.3


def test_the_result_does_not_depend_on_the_units():
    small = {"a": model(30e-4, 4e-4, -0.2), "b": model(40e-4, 8e-4, 0.2)}
    expected = aggregate(STATIONS).return_level(PERIODS)
    np.testing.assert_allclose(1e4 * aggregate(small).return_level(PERIODS), expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("weights", "distances", "expected"),
    [
        ("equal", None, [0.5, 0.5]),
        ("record_length", None, [0.25, 0.75]),
        ("distance", {"b": 40, "a": 10, "unused": 1}, [0.8, 0.2]),
        ("distance", {"a": 5, "b": 0}, [0, 1]),
        ({"b": 9, "a": 1}, None, [0.1, 0.9]),
        (pd.Series({"b": 9, "a": 1}), None, [0.1, 0.9]),
    ],
)
def test_weights_follow_their_rule_and_the_stations_names(weights, distances, expected):
    site = aggregate(STATIONS, weights, distances=distances)
    assert site.weights == pytest.approx(dict(zip("ab", expected, strict=True)))


def test_a_station_number_may_be_text_or_a_number():
    assert aggregate({"269": FIT, "273": FIT}, {269: 1, 273: 3}).weights["273"] == 0.75


@pytest.mark.parametrize(
    ("fits", "weights", "words"),
    [
        ({}, "equal", "at least one station"),
        ([FIT], "equal", "at least one station"),
        ({"a": SAMPLE}, "equal", "Station a needs a fit"),
        ({"a": fit([SAMPLE, SAMPLE])}, "equal", "Station a needs a fit"),
        (STATIONS, "nearest", "weights must be equal, record_length, distance"),
        (STATIONS, "distance", "distances must map each station to a number: add a, b"),
        (STATIONS, {"a": 1, "B": 1}, "add b"),
        (STATIONS, [1, 2], "must map each station"),
        (STATIONS, {"a": 2, "b": -1}, "zero or more"),
        (STATIONS, {"a": 2, "b": np.nan}, "finite"),
        (STATIONS, {"a": 2, "b": "far"}, "must be numbers"),
        (STATIONS, {"a": 0, "b": 0}, "all zero"),
    ],
)
def test_bad_stations_and_weights_are_refused(fits, weights, words):
    with pytest.raises(InputError, match=words):
        aggregate(fits, weights)


def test_distances_that_would_be_ignored_are_refused():
    with pytest.raises(InputError, match='set weights to "distance"'):
        aggregate(STATIONS, distances={"a": 5, "b": 50})


def test_a_return_period_of_one_year_is_refused():
    with pytest.raises(InputError, match="above 1 year"):
        aggregate(STATIONS).return_level([1, 50])


def test_distances_are_great_circles():
    places = pd.DataFrame({"longitude": [179, -1, 90], "latitude": [60, 60, 0]})
    degree = 6371.0088 * np.pi / 180
    found = distances_from((60, 179), places)
    assert [found[0], found[1]] == pytest.approx([0, 60 * degree])
    assert distances_from((0, 100), places)[2] == pytest.approx(10 * degree)
    for site, table in [((95, 0), places), ((1, 2, 3), places), ((0, 0), places[["latitude"]])]:
        with pytest.raises(InputError, match="latitude and a longitude"):
            distances_from(site, table)


def test_the_model_band_is_that_of_independent_normal_parameters():
    x, rng = np.sort(SAMPLE), np.random.default_rng(0)
    best, covariance = optimize.curve_fit(
        stats.genextreme.cdf, x, np.arange(1, 31) / 30, [0.01, 35, 6]
    )
    drawn = rng.normal(best, np.sqrt(np.diag(covariance)), (200_000, 3))
    levels = stats.genextreme.isf(1 / PERIODS[:, None], *drawn.T)
    band = model_band(FIT, PERIODS, level=0.9, draws=200_000, seed=1)
    np.testing.assert_allclose(band, np.quantile(levels, [0.05, 0.95], axis=1), rtol=0.003)
    assert model_band(FIT, 50, seed=1) == model_band(FIT, 50, seed=1) != model_band(FIT, 50, seed=2)


def test_the_model_band_never_draws_a_negative_scale(monkeypatch):
    errors = {"loc": 0.0, "scale": 50.0, "shape": 0.0}
    monkeypatch.setattr("windlib.aggregation.parameter_errors", lambda fit: errors)
    low, _ = model_band(FIT, 50, level=0.999, seed=0)
    assert low > FIT.params["loc"]


@pytest.mark.parametrize(
    ("fitted", "options"),
    [(fit(SAMPLE, "gumbel"), {}), (FIT, {"level": 95}), (FIT, {"draws": 0})],
)
def test_the_model_band_refuses_bad_arguments(fitted, options):
    with pytest.raises(InputError):
        model_band(fitted, 50, **options)


def sentences(site, periods=()):
    return [words for words, _ in site.cautions(periods, "km/h")]


def test_a_fit_that_rules_out_a_recorded_storm_says_so():
    stormy = np.append(stats.genextreme(0.35, 80, 10).ppf(np.arange(1, 30) / 30), 150)
    best, _ = optimize.curve_fit(stats.genextreme.cdf, stormy, np.arange(1, 31) / 30, [0.1, 80, 10])
    ceiling = stats.genextreme(*best).support()[1]
    said, name = aggregate({"a": fit(stormy, "gev", "cdf_least_squares")}).cautions(unit="km/h")[0]
    assert f"no maximum above {ceiling:.1f} km/h, yet the station recorded 150.0" in said
    assert name == "a"


def with_storms(years, storms):
    """A Gumbel law whose 50-year speed is 37.8, beside a record with so many years of 39."""
    sample = np.append(np.full(years - storms, 30.0), np.full(storms, 39.0))
    return replace(model(30, 2, 0, n=years), sample=sample)


@pytest.mark.parametrize(
    ("records", "disowned"),
    [
        ([(30, 1), (35, 1)], True),
        ([(30, 3), (35, 0)], False),
        ([(120, 2), (120, 2)], False),  # as often as it should be
        ([(120, 3), (30, 1)], True),
    ],
)
def test_a_50_year_speed_that_every_station_passes_too_often_is_disowned(records, disowned):
    site = aggregate({i: with_storms(*record) for i, record in enumerate(records)})
    expected = "37.8 km/h, lies below the record of every station (39.0 to 39.0 km/h): do not use"
    assert [expected in words and '"mle"' in words for words in sentences(site)] == [
        True
    ] * disowned


def test_each_station_is_predicted_from_its_nearest_neighbours_alone():
    fits = {name: model(loc, 4, 0.1) for name, loc in {"a": 30, "b": 40, "c": 60, "d": 90}.items()}
    places = pd.DataFrame({"latitude": [0, 1, 3, 9], "longitude": 0}, list(fits))
    rise = stats.genextreme(-0.1, 0, 4).ppf(0.98)
    everyone = leave_one_out(fits)
    np.testing.assert_allclose(everyone.loc["a", ["own", "predicted"]] - rise, [30, 190 / 3], 1e-5)
    near = leave_one_out(fits, 50, "distance", places=places, nearest=2).loc["a"]
    assert near["predicted"] - rise == pytest.approx(0.75 * 40 + 0.25 * 60, 1e-5)
    assert near["km to nearest"] == pytest.approx(111.2, abs=0.05)


@pytest.mark.parametrize(
    ("fits", "options", "words"),
    [
        ({"a": FIT}, {}, "at least two"),
        (STATIONS, {"nearest": 1}, "need places"),
        (STATIONS, {"weights": "distance"}, "need places"),
        (STATIONS, {"places": pd.DataFrame({"latitude": 0, "longitude": 0}, ["a"])}, "add b"),
        (STATIONS, {"places": pd.DataFrame({"x": 0}, ["a", "b"])}, "latitude and a longitude"),
    ],
)
def test_leaving_one_out_refuses_what_it_cannot_do(fits, options, words):
    with pytest.raises(InputError, match=words):
        leave_one_out(fits, **options)


@pytest.mark.parametrize(
    ("law", "method", "options"),
    [
        ("gev", "predictive", {}),
        ("gumbel", "predictive", {}),
        ("gumbel", "harris", {"power": 2}),
        ("gev", "mle", {"shape": -0.1}),
    ],
)
def test_every_kind_of_fit_keeps_its_own_tail(law, method, options):
    """Each of these fits scales with its sample, so the average of x and 2x is the fit of 1.5x."""
    low, middle, high = (fit(times * SAMPLE, law, method, **options) for times in (1, 1.5, 2))
    site = aggregate({"low": low, "high": high})
    speeds = middle.return_level(PERIODS)
    np.testing.assert_allclose(site.return_level(PERIODS), speeds, rtol=1e-5)
    np.testing.assert_allclose(site.return_period(speeds), PERIODS, rtol=1e-3)
    assert site.return_period(-1e3) == pytest.approx(1)
    assert site.return_period(1e30) == np.inf
    assert site.cautions(PERIODS) == []


def test_storm_peaks_by_ximis_are_refused():
    with pytest.raises(InputError, match="Station a needs a fit to its own block maxima"):
        aggregate({"a": fit(SAMPLE, "gumbel", "ximis", per_year=3)})


def test_the_model_band_of_a_power_is_the_root_of_the_powers_band():
    powered = model_band(fit(SAMPLE, "gev", "mle", power=2), PERIODS)
    expected = np.sqrt(model_band(fit(SAMPLE**2, "gev", "mle"), PERIODS))
    np.testing.assert_allclose(powered, expected, rtol=1e-4)


def test_the_model_band_draws_no_fixed_shape_and_refuses_a_predictive_fit():
    fixed = fit(SAMPLE, "gev", "mle", shape=0)
    errors, y = parameter_errors(fixed), stats.gumbel_r.ppf(0.98)
    low, high = model_band(fixed, 50, draws=100_000)
    expected = 1.96 * np.hypot(errors["loc"], y * errors["scale"])
    assert (high - low) / 2 == pytest.approx(expected, rel=0.02)
    with pytest.raises(InputError, match="by 'predictive': use confidence_interval"):
        model_band(fit(SAMPLE, "gev", "predictive"), 50)


def test_a_site_may_be_a_row_with_further_columns():
    places = pd.DataFrame({"altitude": 2, "longitude": [0, 90], "latitude": 0}, ["here", "there"])
    quarter_of_the_equator = np.pi / 2 * 6371
    found = distances_from(places.loc["here"], places)
    assert found == pytest.approx({"here": 0, "there": quarter_of_the_equator}, rel=1e-5)
