import numpy as np
import pandas as pd
import pytest

import windlib as wl
from windlib.records import block_table, screen

DAYS = pd.date_range("2001", "2012-12-31", name="time")
GUSTS = pd.Series(12 * np.random.default_rng(0).weibull(2, len(DAYS)), DAYS)  # up to 36 m/s
MAXIMA = GUSTS.groupby(DAYS.year).max().to_dict()
SIZES = {"km/h": 1 / 3.6, "knots": 1852 / 3600, "mph": 0.44704}


@pytest.mark.parametrize("unit", SIZES)
def test_units_give_results_in_metres_a_second(unit):
    record = GUSTS / SIZES[unit]
    assert wl.block_maxima(record, units=unit).to_dict() == pytest.approx(MAXIMA)
    assert block_table(record, units=unit)["maximum"].to_dict() == pytest.approx(MAXIMA)
    np.testing.assert_allclose(screen(record, units=unit)[0], GUSTS)
    peaks = wl.storm_peaks(record, 25 / SIZES[unit], units=unit)
    np.testing.assert_allclose(peaks, wl.storm_peaks(GUSTS, 25))
    assert peaks.attrs["threshold"] == pytest.approx(25)


@pytest.mark.parametrize("unit", SIZES)
def test_the_unit_is_suggested(unit):
    with pytest.warns(wl.DataWarning, match=f"give units=.*'{unit}'"):
        wl.block_maxima(GUSTS / SIZES[unit])


def test_a_unit_is_not_applied_twice():
    monthly = wl.block_maxima(GUSTS * 3.6, "month", units="km/h")
    with pytest.warns(wl.DataWarning, match="converted from km/h to m/s already"):
        assert wl.block_maxima(monthly, units="kph").to_dict() == pytest.approx(MAXIMA)
    assert wl.block_maxima(monthly * 3.6, units="km/h").to_dict() == pytest.approx(MAXIMA)


@pytest.mark.parametrize("index", [DAYS.date, DAYS.strftime("%Y-%m-%d"), DAYS.to_period("D")])
def test_days_in_other_forms(index):
    assert wl.block_maxima(GUSTS.set_axis(index)).to_dict() == MAXIMA


def test_months_and_years_as_text():
    assert wl.block_maxima(GUSTS.groupby(DAYS.strftime("%Y-%m")).max()).to_dict() == MAXIMA
    assert wl.block_maxima(pd.Series(MAXIMA).rename(str)).to_dict() == MAXIMA
    with pytest.raises(wl.InputError, match="times cannot be read"):
        wl.block_maxima(GUSTS.set_axis(DAYS.strftime("%d/%m/%y")))


def test_a_data_array_brings_its_times_and_its_unit():
    xarray = pytest.importorskip("xarray")
    array = xarray.DataArray(GUSTS * 3.6, attrs={"units": "km h-1"})
    assert wl.block_maxima(array.expand_dims(lat=[52])).to_dict() == pytest.approx(MAXIMA)
    with pytest.raises(wl.InputError, match="select one place"):
        wl.block_maxima(array.expand_dims(lat=[52, 53]))
