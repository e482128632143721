import numpy as np
import pandas as pd
import pytest

from windlib import InputError, fit

X = 25 + 4 * np.random.default_rng(1).gumbel(size=48)
MONTHS = pd.date_range("2000", periods=48, freq="MS")


def marked(values, index=None, **attrs):
    series = pd.Series(values, index)
    series.attrs = attrs
    return series


@pytest.mark.parametrize("form", [list, tuple, pd.Series, np.int16, np.uint8, np.float32])
def test_any_container_of_numbers_gives_the_same_fit(form):
    assert fit(form(X.round())).params == fit(X.round()).params


@pytest.mark.parametrize(
    ("index", "per_year"),
    [
        (None, 1),
        (range(1970, 2018), 1),
        (pd.date_range("1970", periods=48, freq="YS-JUL"), 1),
        (pd.date_range("1970", periods=48, freq="YS") + pd.to_timedelta(X * 99 % 360, "D"), 1),
        (pd.MultiIndex.from_product([["north"], range(1970, 2018)]), 1),
        (MONTHS, 12),
        (pd.date_range("2000", periods=48, freq="QS"), 4),
        (pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month]), 12),
        (MONTHS[::-1].to_period("M"), 12),
        (pd.date_range("2000", periods=50, freq="MS").delete([3, 20]), 12),
    ],
)
def test_the_index_gives_the_values_a_year(index, per_year):
    assert fit(pd.Series(X, index)).per_year == per_year


@pytest.mark.parametrize(
    "index", [pd.date_range("2000", periods=48), MONTHS.year], ids=["days", "repeated years"]
)
def test_an_unclear_rate_is_asked_for(index):
    with pytest.raises(InputError, match="per_year="):
        fit(pd.Series(X, index))
    assert fit(pd.Series(X, index), per_year=4).per_year == 4


def test_yearly_maxima_do_not_inherit_the_rate_of_monthly_ones():
    assert fit(marked(X, per_year=12)).per_year == 12
    assert fit(marked(X, range(1970, 2018), per_year=12)).per_year == 1


def test_peaks_carry_their_threshold_and_rate():
    values = 20 + np.random.default_rng(0).exponential(3, 48)
    peaks = marked(values, kind="peaks", threshold=20, per_year=2.5)
    expected = 20 + (values.mean() - 20) * np.log(2.5 * 50)
    assert fit(peaks, "exponential").return_level(50) == pytest.approx(expected)
    with pytest.raises(InputError, match="unit had changed"):
        fit(marked(3.6 * values, **peaks.attrs), "exponential")
    with pytest.raises(InputError, match="threshold="):
        fit(marked(values, kind="peaks"), "exponential")


@pytest.mark.parametrize(
    ("sample", "message"),
    [
        (30, "not a single value"),
        ("maxima.csv", "must be numbers"),
        (["21", "calm", "25", "22", "30"], "must be numbers"),
        (X > 25, "must be numbers"),
        (MONTHS, "must be numbers"),
        ([X, X[:9]], "pad with NaN"),
        (marked(X, pd.date_range("2000", periods=48, freq="h"), kind="series"), "block_maxima"),
    ],
)
def test_what_is_no_sample_is_refused(sample, message):
    with pytest.raises(InputError, match=message):
        fit(sample)
