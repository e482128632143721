"""Samples with published answers, and samples that other packages get wrong."""

import numpy as np
import pandas as pd
import pytest

from windlib import FitError, InputError, confidence_interval, fit
from windlib.uncertainty import parameter_errors, standard_error


@pytest.fixture
def read(shared):
    def column(name, label="value"):
        return pd.read_csv(shared / "reference" / f"{name}.csv")[label]

    return column


def assert_printed(found, printed):
    """Within one unit of each printed number's last digit."""
    for value, text in zip(found, printed.split(), strict=True):
        assert value == pytest.approx(float(text), abs=10.0 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("name", "column", "law", "method", "printed"),
    [
        ("portpirie", "SeaLevel", "gev", "mle", "3.8747 0.1980 -0.0501"),
        ("fremantle", "SeaLevel", "gev", "mle", "1.4823 0.1413 -0.2174"),
        ("oxford_temperature", "tmax_degF", "gev", "mle", "83.839 4.260 -0.287"),
        ("hartford_albany", "Hartford", "gev", "mle", "49.934 5.019 0.004"),
        ("hartford_albany", "Albany", "gev", "mle", "44.580 4.368 0.098"),
        ("hard_fits/bounded_tail_20", "value", "gev", "mle", "297.954 75.791 -0.2095"),
        ("hard_fits/bounded_tail_2848", "value", "gev", "mle", "-6.5134 2.9396 -0.4315"),
        ("hard_fits/heavy_tail_17", "value", "gev", "mle", "391.82 424.56 0.938"),
        ("hard_fits/gev_moments_121", "value", "gev", "mle", "1.1025 0.4376 0.1148"),
        ("hard_fits/gev_moments_121", "value", "gev", "moments", "1.1323 0.5014 -0.0269"),
        ("hard_fits/weibull3_40", "value", "weibull3", "mle", "-322.09 4355.26 1.776"),
        ("hard_fits/no_maximum_20", "value", "gev", "lmoments", "2.188 0.730 0.068"),
        ("hard_fits/short_wind_10", "value", "gumbel", "mle", "19.637 1.576"),
    ],
)
def test_parameters(read, name, column, law, method, printed):
    assert_printed(fit(read(name, column), law, method, per_year=1).params.values(), printed)


def test_port_pirie_errors_and_profile_interval(read):
    one = fit(read("portpirie", "SeaLevel"))
    assert_printed(parameter_errors(one).values(), "0.0279 0.0202 0.0983")
    assert_printed([one.return_level(100), *confidence_interval(one, 100)], "4.69 4.50 5.27")


def test_rain_peaks_over_threshold(read):
    rain = read("rain_sw_england", "rain_mm")
    peaks = rain[rain > 30]
    one = fit(peaks, "gpd", threshold=30, per_year=len(peaks) / (len(rain) / 365))
    assert one.n == 152
    assert_printed([*one.params.values(), one.return_level(100)], "30 7.44 0.184 106.3")


def test_great_falls_by_moments(read):
    one = fit(read("great_falls", "fastest_mile_mph"), "gumbel", "adjusted_moments")
    assert_printed(one.return_level([50, 1000]), "76 91")
    assert_printed(standard_error(one, [50, 1000]), "3.7 6.4")


def test_a_likelihood_with_no_maximum_says_so(read):
    sample = read("hard_fits/no_maximum_20")
    with pytest.raises(FitError, match=r"no interior maximum.*L-moments"):
        fit(sample)
    assert np.isnan(fit([sample]).return_level(50)).all()


def test_a_one_year_return_period_is_undefined(read):
    with pytest.raises(InputError, match="above 1 year"):
        fit(read("hard_fits/short_wind_10"), "gumbel").return_level([1, 50])
