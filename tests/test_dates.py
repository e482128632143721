"""Every way into the library reads a written date alike, and none guesses its order in silence."""

import numpy as np
import pandas as pd
import pytest

import windlib as wl
from windlib.comparison import backtest
from windlib.records import block_table, screen, whole_years

DAYS = pd.date_range("1987-10-16", "1991-12-31")
DAILY = pd.Series(10 + 2 * np.random.default_rng(0).gumbel(size=len(DAYS)), DAYS)
SIXTEENTHS = DAILY[DAYS.day == 16]
FIRSTS = DAILY[DAYS.day == 1]
ANNUAL = DAILY[:30].set_axis(pd.to_datetime([f"{year}-10-16" for year in range(1987, 2017)]))
GUMBEL = [("gumbel", "lmoments")]

spellings = pytest.mark.parametrize(
    "form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%Y-%m-%d", "%Y%m%d"]
)


def written(series, form):
    return series.set_axis(series.index.strftime(form))


def read(series):
    return wl.read_wind(series.rename_axis("date").rename("gust (m/s)").reset_index())


@spellings
def test_read_wind(form):
    assert read(written(DAILY, form)).to_dict() == DAILY.to_dict()


@spellings
def test_the_functions_of_records(form):
    record = written(DAILY, form)
    assert screen(record)[0].to_dict() == DAILY.to_dict()
    assert whole_years(record).to_dict() == DAILY["1988":].to_dict()
    assert block_table(record)["time"].tolist() == DAILY.groupby(DAYS.year).idxmax().tolist()
    assert wl.storm_peaks(record, 18).idxmax() == DAILY.idxmax()


@spellings
def test_fit(form):
    winter = SIXTEENTHS[SIXTEENTHS.index.month.isin([10, 11, 12, 1])]
    assert wl.fit(written(SIXTEENTHS, form), "gumbel").per_year == 12
    assert wl.fit(written(winter, form), "gumbel").per_year == 4


@spellings
def test_backtest(form):
    by_year = ANNUAL.set_axis(range(1987, 2017))
    found = backtest({"A": written(ANNUAL, form), "B": by_year + 1}, GUMBEL, splits=3)
    expected = backtest({"A": by_year, "B": by_year + 1}, GUMBEL, splits=3)
    pd.testing.assert_frame_equal(found, expected)


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y"])
def test_an_order_that_no_date_shows_is_refused_or_warned_of(form):
    unclear = written(FIRSTS, form)
    for function in (read, screen, block_table, wl.block_maxima, whole_years):
        with pytest.raises(wl.InputError, match="day first or month first"):
            function(unclear)
    with pytest.warns(wl.DataWarning, match="day first or month first.*per_year="):
        assert wl.fit(unclear, "gumbel").per_year == 12
    with pytest.raises(wl.InputError, match="written like 1987-10-16"):
        screen(DAILY, drop=unclear.index[0])


def test_the_order_is_not_asked_for_where_nothing_rests_on_it():
    unclear = ANNUAL.set_axis([f"01/06/{year}" for year in ANNUAL.index.year])
    assert wl.fit(unclear, "gumbel").per_year == 1
    assert wl.fit(written(FIRSTS, "%d/%m/%Y"), "gumbel", per_year=12).per_year == 12
    found, expected = (backtest({"A": each}, GUMBEL, splits=3) for each in (unclear, ANNUAL))
    pd.testing.assert_frame_equal(found, expected)


@pytest.mark.parametrize(
    "labels",
    [
        ["15/10/1987", "16/10/1987", "10/17/1987"],
        ["16/10/1987", "16/10/88"],
        ["16/10/1987 06:00+01:00", "17/10/1987 06:00"],
        ["32066", "32067"],
    ],
    ids=["both orders", "no century", "one time zone", "numbers"],
)
def test_labels_with_no_one_reading_are_refused(labels):
    with pytest.raises(wl.InputError, match="times cannot be read"):
        screen(pd.Series(20.0, labels))


def test_backtest_does_not_take_numbered_months_for_years():
    monthly = FIRSTS.set_axis(100 * FIRSTS.index.year + FIRSTS.index.month)
    with pytest.raises(wl.InputError, match="several values a year"):
        backtest({"A": monthly}, GUMBEL)
