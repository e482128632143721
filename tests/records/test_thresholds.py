import numpy as np
import pandas as pd
import pytest
from scipy import stats

from windlib.errors import DataWarning, InputError
from windlib.records import storm_peaks
from windlib.records.thresholds import daily_quantiles, threshold_diagnostics, threshold_for_rate

DAYS = pd.date_range("1981-01-01", "2010-12-31")
RECORD = pd.Series(10 * np.random.default_rng(0).weibull(2.2, len(DAYS)), DAYS)


def test_a_row_agrees_with_scipy():
    row = threshold_diagnostics(RECORD, [19], separation="0h").iloc[0]
    excess = RECORD[RECORD > 19] - 19
    shape, _, scale = stats.genpareto.fit(excess, floc=0)
    speed = 19 + stats.genpareto(shape, scale=scale).isf(30 / len(excess) / 50)
    assert row["mean excess"] == pytest.approx(excess.mean())
    assert row["mean excess SE"] == pytest.approx(stats.sem(excess))
    assert row["shape"] == pytest.approx(shape, abs=1e-3)
    assert row["speed"] == pytest.approx(speed, rel=1e-4)


def test_a_threshold_with_too_few_storms_has_no_row():
    assert list(threshold_diagnostics(RECORD, [18, 26, 99])["threshold"]) == [18]
    with pytest.warns(DataWarning, match="No threshold gives 15"):
        assert threshold_diagnostics(RECORD, [99]).empty


def test_maxima_have_no_storms():
    with pytest.raises(InputError, match="daily or finer"):
        threshold_diagnostics(RECORD.groupby(DAYS.year).max())


def test_a_threshold_falls_between_rounded_values():
    rounded = RECORD.round()
    assert daily_quantiles(rounded, [0.98]) == rounded.quantile(0.98) + 0.5


@pytest.mark.parametrize("step", [0.01, 0.5])
@pytest.mark.parametrize(("years", "rate", "storms"), [(5, 4, 20), (30, 2, 60), (1, 4, 8)])
def test_a_threshold_gives_about_the_rate_asked_for(years, rate, storms, step):
    record = (RECORD[: 365 * years] / step).round() * step
    threshold = threshold_for_rate(record, rate)
    assert len(storm_peaks(record, threshold)) == pytest.approx(storms, rel=0.25)
    assert threshold not in record.to_numpy()
