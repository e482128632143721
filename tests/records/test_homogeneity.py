import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib.records import maxima_warnings
from windlib.records.homogeneity import has_trend, mann_kendall

STEADY = np.tile([22.0, 25, 21, 24, 23, 23, 24, 21, 25, 22], 4)  # symmetric in time: no slope


def warned(speeds, name="year"):
    first = 1961 if name == "year" else 1
    index = pd.RangeIndex(first, first + len(speeds), name=name)
    return " ".join(maxima_warnings(pd.Series(speeds, index)))


def test_twenty_steady_years_raise_no_warning():
    assert warned(STEADY[:20]) == ""
    assert "short: 19 years" in warned(STEADY[:19])


def test_a_trend_is_given_by_the_decade():
    assert "trend of -1.50 m/s a decade" in warned(STEADY - 0.15 * np.arange(40))


def test_a_step_is_dated_and_has_pettitts_p():
    # Two halves of 10 that do not overlap: K = 100 and p = 2 exp(-6 * 100^2 / 8400) = 0.0016.
    found = warned(STEADY[:20] + np.repeat([0, 6], 10))
    assert "step of +6.0 m/s from 1971 on (Pettitt p = 0.002)" in found


def test_false_alarms_keep_to_their_level():
    found = [warned(sample) for sample in np.random.default_rng(0).gumbel(22, 2, (400, 40))]
    assert 0.02 < np.mean(["trend" in text for text in found]) < 0.08
    assert np.mean(["step" in text for text in found]) < 0.08


def test_seasons_are_no_trend():
    months = pd.period_range("1990-07", periods=360, freq="M")
    seasonal = pd.Series(20 + 5 * np.cos(months.month * np.pi / 6), months).round()
    assert maxima_warnings(seasonal) == []
    rising = (seasonal + 0.1 * (months.year - 1990))["1991":"2019"]
    assert "trend of +1.00" in maxima_warnings(rising)[0]
    assert "short: 10 years" in maxima_warnings(seasonal.iloc[:120])[0]


def test_an_outlying_maximum():
    assert "50.0 m/s (year 2001), is 2.0 times the next" in warned([*STEADY, 50])


def test_undated_values():
    assert "sorted by size" in warned(np.sort(STEADY), "number")
    assert "add their times" in warned(np.tile(STEADY, 10), "number")


def test_outlying_maxima_do_not_hide_each_other():
    assert "40.0 m/s (year 2001), 40.0 m/s (year 2002), stand far" in warned([*STEADY, 40, 40])
    assert "70.0 m/s (year 2004), 50.0 m/s (year 2003), stand" in warned([*STEADY, 30, 40, 50, 70])


def test_has_trend_agrees_with_the_warning():
    years = pd.RangeIndex(1961, 2001)
    assert has_trend(pd.Series(STEADY - 0.15 * np.arange(40), years))
    assert not has_trend(pd.Series(STEADY, years))


@pytest.mark.parametrize("n", [10, 33, 34, 80])
@pytest.mark.parametrize("decimals", [0, 9])
def test_mann_kendall_agrees_with_scipy(n, decimals):
    rng = np.random.default_rng(n)
    for slope in (-0.1, 0, 0.05):
        x = (rng.gumbel(25, 3, n) + slope * np.arange(n)).round(decimals)
        assert mann_kendall(x) == pytest.approx(stats.kendalltau(np.arange(n), x).pvalue)
