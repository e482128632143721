import numpy as np
import pandas as pd
import pytest

from windlib.errors import DataWarning, InputError
from windlib.records import block_maxima, block_table

STORMS = {2001: 20.0, 2002: 24.0, 2003: 22.0, 2004: 21.0, 2005: 23.0}  # upper quartile: 23


@pytest.fixture
def record():
    """Five years of daily values, with a storm on each 1 March."""
    record = pd.Series(5.0, pd.date_range("2001-01-01", "2005-12-31"))
    for year, speed in STORMS.items():
        record[f"{year}-03-01"] = speed
    return record


def test_calendar_years(record):
    maxima = block_maxima(record.sample(frac=1, random_state=0))
    assert maxima.to_dict() == STORMS
    assert maxima.attrs == {"kind": "maxima", "per_year": 1}
    table = block_table(record)
    assert table["coverage"].tolist() == [1] * 5
    assert table.loc[2002, "time"] == pd.Timestamp("2002-03-01")


def test_a_year_from_july_is_named_after_its_start(record):
    with pytest.warns(DataWarning, match=r"2 years with less than 80% .*\(2000, 2005\)"):
        maxima = block_maxima(record, start_month=7)
    assert maxima.to_dict() == {2001: 24, 2002: 22, 2003: 21, 2004: 23}
    coverage = block_table(record, start_month=7)["coverage"]
    assert coverage[[2000, 2005]].tolist() == pytest.approx([181 / 365, 184 / 365])


def test_months_and_their_years(record):
    monthly = block_maxima(record, "month")
    assert (len(monthly), monthly["2002-03"], monthly["2002-04"]) == (60, 24, 5)
    assert monthly.attrs["per_year"] == 12
    assert block_maxima(monthly).to_dict() == STORMS
    assert block_table(monthly.iloc[3:]).loc[2001, "coverage"] == 9 / 12


@pytest.mark.parametrize(("speed", "kept"), [(23.0, False), (23.1, True)])
def test_an_incomplete_year_stays_only_if_its_maximum_is_high(record, speed, kept):
    last = pd.Series([5.0] * 72 + [speed], pd.date_range("2007-01-01", periods=73))
    table = block_table(pd.concat([record, last]))
    assert table.loc[2007, ["coverage", "kept"]].tolist() == [pytest.approx(0.2), kept]
    assert table.loc[2007, "reason"] == "incomplete" + ", but its maximum is high" * kept
    assert table.loc[2006, ["coverage", "kept", "reason"]].tolist() == [0, False, "no values"]


def test_min_coverage_is_the_users(record):
    record["2001-06":"2001-08"] = np.nan
    with pytest.warns(DataWarning, match="2001"):
        assert 2001 not in block_maxima(record)
    assert block_maxima(record, min_coverage=0.7).to_dict() == STORMS


def test_a_change_in_how_often_a_station_reports_is_no_gap():
    times = pd.date_range("2001", "2002", freq="3h", inclusive="left").append(
        pd.date_range("2002", "2003", freq="30min", inclusive="left")
    )
    assert block_table(pd.Series(5.0, times))["coverage"].tolist() == pytest.approx([1, 1])


def test_local_times_fall_in_their_local_year(record):
    record["2002-01-01"] = 30
    assert block_maxima(record.tz_localize("+09:00"))[2002] == 30


def test_a_year_of_calms_is_a_stuck_anemometer(record):
    record["2003"] = 0
    assert block_table(record).loc[2003, ["kept", "reason"]].tolist() == [False, "nothing but calm"]


def test_screening_comes_first_and_can_be_overruled(record):
    record["2003-07-01"] = 90
    with pytest.warns(DataWarning, match=r"1 impossible or isolated value \(up to 90.0 m/s"):
        assert block_maxima(record)[2003] == 22
    assert block_maxima(record, keep="2003-07-01")[2003] == 90
    assert block_maxima(record, screen=False)[2003] == 90
    assert block_maxima(record, screen=False, drop="2003-07-01")[2003] == 22
    assert block_maxima(record, drop=["2003-07-01", "2003-03-01"])[2003] == 5


def test_ready_maxima_pass_through(record):
    assert block_maxima(pd.Series(STORMS)).to_dict() == STORMS
    assert block_maxima(record[record > 5]).to_dict() == STORMS
    assert 2002 not in block_maxima(pd.Series(STORMS), drop=2002)


def test_dated_maxima_of_winters_are_not_merged_into_calendar_years():
    dates = pd.to_datetime(["2001-02-01", "2001-12-20", "2003-01-10", "2004-02-02"])
    winters = pd.Series([20.0, 21, 22, 23], dates)
    with pytest.raises(InputError, match="several in 2001: give start_month"):
        block_maxima(winters)
    assert block_maxima(winters, start_month=7).tolist() == [20, 21, 22, 23]


@pytest.mark.parametrize(
    ("change", "arguments", "cause"),
    [
        (lambda r: r, {"block": "week"}, "'year' or 'month'"),
        (lambda r: r, {"start_month": 13}, "from 1 to 12"),
        (lambda r: r, {"min_coverage": 80}, "from 0 to 1"),
        (lambda r: r.iloc[:73], {}, "the best has 20%"),
        (lambda r: r * 0, {}, "nothing but calms"),
        (lambda r: r * np.nan, {}, "no speeds"),
        (lambda r: r * 100, {}, "in m/s"),
        (lambda r: r.astype(str) + "kt", {}, "as numbers"),
        (lambda r: r.to_numpy(), {}, "give a pandas Series"),
        (lambda r: r.reset_index(drop=True), {}, "no times"),
        (block_maxima, {"block": "month"}, "no monthly maxima"),
        (block_maxima, {"start_month": 7}, "cannot be regrouped"),
    ],
)
def test_bad_input(record, change, arguments, cause):
    with pytest.raises(InputError, match=cause):
        block_maxima(change(record), **arguments)
