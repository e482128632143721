import pandas as pd
import pytest

from windlib import InputError, datasets, fit


def test_irish_record_is_whole_and_in_metres_a_second():
    daily = datasets.irish_daily()
    assert daily.index.equals(pd.date_range("1961-01-01", "1978-12-31"))
    assert daily.notna().all(axis=None)
    # Station means as gstat's `wind.loc` quotes them from Haslett and Raftery.
    quoted = {"Valentia": 5.48, "Malin Head": 8.03, "Kilkenny": 3.25, "Dublin": 5.05}
    assert daily.mean()[list(quoted)].to_dict() == pytest.approx(quoted, rel=0.005)


def test_every_irish_station_has_a_place_in_ireland():
    stations = datasets.irish_stations()
    assert list(stations.index) == list(datasets.irish_daily().columns)
    assert len(stations) == 12
    assert stations["latitude"].between(51.4, 55.4).all()
    assert stations["longitude"].between(-10.5, -6).all()
    assert list(stations.loc["Valentia"]) == pytest.approx([51 + 56 / 60, -10.25], abs=1e-4)


def test_dutch_gusts_are_whole_and_in_metres_a_second():
    gusts, stations = datasets.dutch_gusts(), datasets.dutch_stations()
    assert list(gusts.index) == list(range(1971, 2013))
    assert list(gusts) == list(stations.index)
    assert (gusts.shape[1], gusts.count().sum(), gusts.count().eq(42).sum()) == (35, 1065, 14)
    assert gusts.at[1971, "Valkenburg"] == 27.8  # SpatialExtremes holds 278
    assert stations["latitude"].between(50.7, 53.6).all()
    assert stations["longitude"].between(3.3, 7.3).all()


def test_the_two_suspect_gusts_are_marked_and_can_be_dropped():
    gusts, without = datasets.dutch_gusts(), datasets.dutch_gusts(drop_suspect=True)
    suspect = {"Hoek van Holland": 2005, "IJmuiden": 2012}
    assert gusts.attrs["suspect"] == suspect
    assert datasets.dutch_stations()["suspect_year"].dropna().to_dict() == suspect
    dropped = gusts[without.isna()].stack().dropna()
    assert dropped.to_dict() == {(year, name): 48.0 for name, year in suspect.items()}
    with pytest.raises(InputError, match="no Dutch station 'Dublin'"):
        datasets.dutch_gusts("Dublin")


def test_lisbon_has_thirty_years_in_metres_a_second():
    maxima = datasets.lisbon()
    assert list(maxima.index) == list(range(1941, 1971))
    assert maxima[1945] == maxima.max() == pytest.approx(132 / 3.6)


def test_reanalysis_has_every_hour_of_seventeen_years():
    hours = pd.date_range("2000-01-01", "2016-12-31 23:00", freq="h")
    speeds = datasets.merra2_hourly()
    assert speeds.index.equals(hours)
    assert speeds.between(0, 35).all()


def test_the_records_take_less_than_three_megabytes():
    assert sum(file.stat().st_size for file in datasets.MEASURED.iterdir()) < 3e6


def test_the_records_say_what_they_hold():
    assert list(datasets.irish_daily("Birr")) == ["Birr"]
    assert datasets.irish_daily()["Birr"].attrs["averaging"] == "daily mean"
    assert datasets.lisbon().attrs["kind"] == "maxima"
    with pytest.raises(InputError, match="raw record"):
        fit(datasets.merra2_hourly())
