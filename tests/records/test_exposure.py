"""The yearly rate of storms in a record that was filtered, has gaps, or changes its step."""

import numpy as np
import pandas as pd
import pytest

import windlib as wl
from windlib.records import block_table

RANDOM = np.random.default_rng(0)
HOURS = pd.date_range("2001", "2013", freq="h", inclusive="left")  # twelve years
LEVEL = np.repeat(8 * RANDOM.weibull(2, len(HOURS) // 24), 24)
HOURLY = pd.Series(LEVEL * RANDOM.uniform(0.7, 1, len(HOURS)), HOURS)
DAILY = HOURLY.resample("D").max()
WESTERLY = RANDOM.random(len(DAILY)) < 0.3
PARTS = {
    "daily sector": DAILY[np.repeat(WESTERLY, 3)[: len(DAILY)]],
    "hourly sector": HOURLY.where(np.repeat(WESTERLY, 24)),
    "winter": DAILY[DAILY.index.month.isin([12, 1, 2])],
    "summer set to zero": DAILY.where(~DAILY.index.month.isin([5, 6, 7, 8]), 0),
    "log": HOURLY[HOURLY > 15],
}


def years_of(peaks):
    return len(peaks) / peaks.attrs["per_year"]


@pytest.mark.parametrize("part", PARTS)
def test_a_filtered_record_asks_for_years(part):
    assert years_of(wl.storm_peaks(PARTS[part], 15, years=12)) == pytest.approx(12)
    with pytest.warns(wl.DataWarning, match="give years="):
        assert years_of(wl.storm_peaks(PARTS[part], 15)) == pytest.approx(12, rel=0.02)


def test_a_sparse_log_is_taken_only_with_years():
    log = DAILY[DAILY > 15]
    with pytest.raises(wl.InputError, match="give years="):
        wl.storm_peaks(log, 15)
    assert wl.storm_peaks(log, 15, years=12).equals(wl.storm_peaks(DAILY, 15))
    with pytest.warns(wl.DataWarning, match="no value below 15.0"):
        wl.storm_peaks(log, 10, years=12)


@pytest.mark.parametrize(
    "missing",
    [
        RANDOM.random(len(DAILY)) < 0.25,
        DAILY.index.year.isin(range(2003, 2011)),
        (DAILY.index.year % 2 == 0) & (DAILY.index.month > 3),
        DAILY.index.day_of_week >= 5,
    ],
    ids=["odd days", "eight years", "outages", "weekends"],
)
def test_ordinary_gaps_are_not_counted_and_raise_no_warning(missing):
    assert years_of(wl.storm_peaks(DAILY[~missing], 15)) == pytest.approx((~missing).sum() / 365.25)


def test_years_must_be_possible():
    with pytest.raises(wl.InputError, match="years must be"):
        wl.storm_peaks(DAILY, 15, years=0)
    with pytest.warns(wl.DataWarning, match="years is 1, but .* cover 12"):
        wl.storm_peaks(DAILY, 15, years=1)


@pytest.mark.parametrize(
    "parts", [(DAILY[:"2006"], HOURLY["2007":]), (HOURLY[:"2002"], DAILY["2003":])]
)
def test_daily_maxima_may_share_a_record_with_hourly_values(parts):
    mixed = pd.concat(parts)
    assert years_of(wl.storm_peaks(mixed, 15)) == pytest.approx(12, rel=1e-3)
    assert block_table(mixed)["coverage"].tolist() == pytest.approx([1] * 12, abs=0.003)
    assert wl.block_maxima(mixed).equals(wl.block_maxima(HOURLY))


def test_a_daily_part_that_holds_no_maxima_is_warned_of():
    mixed = pd.concat([0.7 * DAILY[:"2006"], HOURLY["2007":]])
    for extremes in (wl.block_maxima, lambda record: wl.storm_peaks(record, 15)):
        with pytest.warns(wl.DataWarning, match="Between 2001-01-01 and 2006-12-.. .* too low"):
            extremes(mixed)


def test_a_record_that_thins_out_has_gaps():
    thinned = pd.concat([DAILY[:"2011"], DAILY["2012":][::10]])
    assert block_table(thinned).loc[2012, "coverage"] == pytest.approx(37 / 366)


def test_a_wide_sector_is_not_taken_for_gaps_in_silence():
    hours = pd.date_range("2001", "2005", freq="h", inclusive="left")
    rng = np.random.default_rng(0)
    speeds = pd.Series(8 * rng.weibull(2, len(hours)), hours)
    sector = speeds[np.repeat(rng.uniform(0, 360, len(hours) // 12), 12) < 270]
    with pytest.warns(wl.DataWarning, match="short gaps take 2.% .* years="):
        peaks = wl.storm_peaks(sector, 20)
    assert years_of(peaks) == pytest.approx(len(sector) / 8766, rel=0.01)
    assert years_of(wl.storm_peaks(sector, 20, years=4)) == pytest.approx(4)
