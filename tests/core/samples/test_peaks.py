"""pandas hands `attrs` down, so the marks of `storm_peaks` can outlive their truth."""

import numpy as np
import pandas as pd
import pytest

from windlib import DataWarning, InputError, fit, storm_peaks

DAYS = pd.date_range("1991", "2010-12-31")
PEAKS = storm_peaks(pd.Series(10 + 2 * np.random.default_rng(1).gumbel(size=7305), DAYS), 18)
RATE = len(PEAKS) / 20


def speed(peaks, period=50, **options):
    return fit(peaks, "exponential", **options).return_level(period)


def exact(period=50, rate=RATE):
    return 18 + (PEAKS.mean() - 18) * np.log(rate * period)


@pytest.mark.parametrize(("factor", "offset"), [(1.1, 0), (1.01, 0), (0.8, 0), (3.6, 0), (1, 2)])
def test_the_threshold_follows_a_change_of_scale(factor, offset):
    assert speed(PEAKS * factor + offset) == pytest.approx(exact() * factor + offset)


@pytest.mark.parametrize(
    "changed", [PEAKS + (PEAKS - 18) ** 2 / 9, PEAKS * np.linspace(1.05, 1.1, len(PEAKS))]
)
def test_any_other_change_is_warned_of(changed):
    with pytest.warns(DataWarning, match="threshold="):
        speed(changed)


def test_rounding_sorting_or_a_span_of_years_is_no_change():
    assert speed(PEAKS.round(2)) == pytest.approx(exact(), rel=1e-3)
    assert speed((1.1 * PEAKS).round(2)) == pytest.approx(1.1 * exact(), rel=1e-3)
    assert speed(PEAKS.sort_values()) == pytest.approx(exact())
    assert fit(PEAKS["2000":], "exponential", per_year=RATE).threshold == 18


@pytest.mark.parametrize("part", [PEAKS[PEAKS > 19], PEAKS.where(PEAKS > 19)])
def test_the_higher_peaks_have_another_rate_and_threshold(part):
    with pytest.raises(InputError, match="per_year="):
        speed(part, threshold=19)
    with pytest.warns(DataWarning, match="threshold="):
        speed(part, per_year=3)


def test_a_threshold_below_the_one_picked_at_is_warned_of():
    with pytest.warns(DataWarning, match="picked above 18"):
        speed(PEAKS, threshold=16)
    assert speed(PEAKS * 3.6, threshold=18 * 3.6) == pytest.approx(3.6 * exact())


def test_a_threshold_with_no_rate_is_warned_of():
    with pytest.warns(DataWarning, match="one storm a year.*per_year="):
        assert speed(PEAKS.to_numpy(), threshold=18) == pytest.approx(exact(rate=1))
    dated = pd.Series(PEAKS.to_numpy(), PEAKS.index.date)
    with pytest.warns(DataWarning, match="from their dates.*per_year="):
        assert speed(dated, threshold=18) == pytest.approx(exact())


def test_high_annual_maxima_do_not_come_once_a_year():
    maxima = pd.Series(np.linspace(20, 30, 40), range(1971, 2011))
    maxima.attrs = {"kind": "maxima", "per_year": 1}
    with pytest.warns(DataWarning, match="0.5 storms a year"):
        speed(maxima.iloc[[*range(0, 38, 2), 39]], threshold=19)


def test_peaks_have_levels_for_a_year_and_less():
    assert speed(PEAKS, [0.5, 1]) == pytest.approx(exact(np.array([0.5, 1])))
    with pytest.raises(InputError, match="above 0"):
        speed(PEAKS, 0)
