"""A wrong number of values a year gives a wrong speed that looks right."""

import datetime

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

from windlib import DataWarning, InputError, block_maxima, fit

MONTHS = pd.period_range("1991-01", "2010-12", freq="M")
MONTHLY = pd.Series(20 + 3 * np.random.default_rng(0).gumbel(size=240), MONTHS)
DAYS = pd.date_range("1991", "2010-12-31")
DAILY = pd.Series(10 + 2 * np.random.default_rng(1).gumbel(size=len(DAYS)), DAYS)


def speed(sample, **options):
    return fit(sample, "gumbel", **options).return_level(50)


def by_scipy(values, per_year):
    return stats.gumbel_r(*stats.gumbel_r.fit(values)).ppf(0.98 ** (1 / per_year))


LABELS = {
    **{
        form: MONTHS.strftime(form)
        for form in ("%Y-%m", "%Y/%m", "%Y%m", "%b %Y", "%m/%Y", "%Y-%m-15", "15/%m/%Y", "%m/15/%Y")
    },
    "with a weekday": MONTHS.strftime("%a, %d %b %Y"),
    "dates": [datetime.date(month.year, month.month, 9) for month in MONTHS],
    "whole numbers": 100 * MONTHS.year + MONTHS.month,
    "decimal years": np.round(MONTHS.year + (MONTHS.month - 1) / 12, 2),
    "mid-month years": MONTHS.year + (MONTHS.month - 0.5) / 12,
    "with a time zone": MONTHS.to_timestamp().tz_localize("Europe/Dublin"),
    "categories": pd.CategoricalIndex(MONTHS.strftime("%Y-%m")),
}


@pytest.mark.parametrize("form", LABELS)
def test_months_are_known_in_any_spelling(form):
    assert speed(MONTHLY.set_axis(LABELS[form])) == pytest.approx(by_scipy(MONTHLY, 12))


@pytest.mark.parametrize(
    "labels",
    [
        [str(year) for year in range(1991, 2011)],
        [f"{year}-{(year + 1) % 100:02}" for year in range(1991, 2011)],
        [f"{year}/{year + 1}" for year in range(1991, 2011)],
        [datetime.date(year, 1 + year % 12, 3) for year in range(1991, 2011)],
        [f"storm {letter}" for letter in "abcdefghijklmnopqrst"],
    ],
)
def test_years_and_winters_stay_annual_and_silent(labels):
    assert fit(MONTHLY[:20].set_axis(labels), "gumbel").per_year == 1


@pytest.mark.parametrize("months", [[12, 1, 2], [6, 7], [10, 11, 12, 1, 2, 3], [1, 7], [8]])
def test_a_season_has_as_many_values_a_year_as_months(months):
    monthly = block_maxima(DAILY, "month")  # marked as twelve a year
    in_season = monthly.index.month.isin(months)
    expected = by_scipy(monthly[in_season], len(months))
    assert speed(monthly[in_season]) == pytest.approx(expected)
    assert speed(monthly.where(in_season)) == pytest.approx(expected)
    days = DAILY[DAYS.month.isin(months)]
    assert speed(days.groupby([days.index.year, days.index.month]).max()) == pytest.approx(expected)
    with pytest.warns(DataWarning, match="lost their dates.*per_year="):
        speed(monthly[in_season].reset_index(drop=True))


def test_maxima_of_several_years_each_are_warned_of():
    with pytest.warns(DataWarning, match="per_year=1/2"):
        speed(DAILY.resample("2YS").max())


def test_gaps_in_monthly_maxima_are_no_season():
    rng = np.random.default_rng(3)
    assert fit(MONTHLY[rng.random(240) > 0.2], "gumbel").per_year == 12
    assert fit(pd.concat([MONTHLY[:30], MONTHLY[-30:]]), "gumbel").per_year == 12


def test_months_picked_for_being_high_are_warned_of():
    monthly = block_maxima(DAILY, "month")
    with pytest.warns(DataWarning, match="per_year="):
        speed(monthly[monthly > monthly.quantile(0.6)])


def test_a_data_arrays_time_gives_its_rate():
    monthly = xr.DataArray(MONTHLY.to_numpy(), {"time": MONTHS.to_timestamp()})
    assert speed(monthly) == pytest.approx(by_scipy(MONTHLY, 12))
    assert speed(monthly.groupby("time.year").max()) == pytest.approx(
        by_scipy(MONTHLY.groupby(MONTHS.year).max(), 1)
    )


@pytest.mark.parametrize(
    "daily", [xr.DataArray(DAILY.to_numpy(), {"time": DAYS}), DAILY.set_axis(DAYS.date)]
)
def test_daily_values_are_not_taken_as_years(daily):
    with pytest.warns(DataWarning, match="about 365 values a year.*per_year=") as caught:
        assert speed(daily) == pytest.approx(by_scipy(DAILY, 365))
    assert caught[0].filename == __file__
    assert speed(daily, per_year=365) == pytest.approx(by_scipy(DAILY, 365))


def test_labels_that_cannot_be_read_as_dates_are_warned_of():
    with pytest.warns(DataWarning, match="'Jan-91'.*per_year="):
        speed(MONTHLY.set_axis(MONTHS.strftime("%b-%y")))


def test_a_station_with_only_a_season_is_warned_of_in_a_table_of_whole_years():
    table = pd.DataFrame({"whole": MONTHLY, "winter": MONTHLY.where(MONTHS.month < 4)})
    with pytest.warns(DataWarning, match="1 of the samples.*per_year="):
        speed(table)


def test_a_raw_record_is_refused_but_its_resampled_maxima_are_not():
    record = DAILY.copy()
    record.attrs["kind"] = "series"
    with pytest.raises(InputError, match="block_maxima"):
        speed(record)
    annual = record.resample("YE").max()
    assert speed(annual) == pytest.approx(by_scipy(annual, 1))
    dated = record[record.groupby(DAYS.year).idxmax()]
    assert speed(dated) == pytest.approx(by_scipy(annual, 1))


@pytest.mark.parametrize(
    "index",
    [
        (MONTHS.year * 100 + MONTHS.month).astype(float),
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.strftime("%b")]),
        pd.MultiIndex.from_arrays([MONTHS.month, MONTHS.year], names=["mo", "yr"]),
    ],
)
def test_months_as_floats_or_in_a_level(index):
    assert speed(MONTHLY.set_axis(index)) == pytest.approx(by_scipy(MONTHLY, 12))


def test_undecoded_times_are_not_taken_for_years():
    def counted(counts, unit):
        time = ("time", counts, {"units": f"{unit} since 1991-01-01"})
        return xr.DataArray(MONTHLY.to_numpy(), {"time": time})

    days = (MONTHS.to_timestamp() - DAYS[0]).days.to_numpy()
    assert speed(counted(days, "days")) == pytest.approx(by_scipy(MONTHLY, 12))
    for unclear in (counted(np.arange(240), "months"), xr.DataArray(MONTHLY.array, dims="month")):
        with pytest.warns(DataWarning, match="give per_year="):
            speed(unclear)


STORM_YEARS = np.array([1980, 1981, 1988, 1990, 1995, 1996, 2001, 2004, 2009, 2010, 2014, 2016])
RARE = pd.Series(MONTHLY.to_numpy()[:12], STORM_YEARS)


@pytest.mark.parametrize(
    "storms",
    [
        RARE,
        RARE.set_axis(pd.to_datetime([f"{year}-09-20" for year in STORM_YEARS])),
        RARE.set_axis([f"{year}-{1 + year % 12:02}-20" for year in STORM_YEARS]),
        RARE.reindex(range(1970, 2030)),
        pd.DataFrame({"rare": RARE, "full": pd.Series(MONTHLY.to_numpy()[:37], range(1980, 2017))}),
    ],
)
def test_storms_rarer_than_one_a_year_are_warned_of(storms):
    with pytest.warns(DataWarning, match="per_year=12/37"):
        speed(storms)
    expected = stats.gumbel_r(*stats.gumbel_r.fit(RARE)).ppf(0.98 ** (37 / 12))
    assert np.ravel(speed(storms, per_year=12 / 37))[0] == pytest.approx(expected)


def test_a_record_with_most_of_its_years_is_not_warned_of():
    gappy = RARE.set_axis([*range(1980, 1986), *range(1997, 2003)])
    assert speed(gappy) == speed(gappy, per_year=1)


@pytest.mark.parametrize("bare", [np.asarray, list, pd.Series, xr.DataArray, np.atleast_2d])
def test_more_undated_values_than_any_record_has_years_are_warned_of(bare):
    values = bare(DAILY.to_numpy())
    with pytest.warns(DataWarning, match="7,305 undated values.*per_year=1"):
        guessed = speed(values)
    assert guessed == speed(values, per_year=1)
